// outline: the facts for `allsat2 explain`. two_cnf/formula/outline.hpp has the definitions.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "bindings/python.hpp"
#include "two_cnf/formula/outline.hpp"

namespace allsat2 {
namespace {

std::optional<Outline> outline(std::int32_t num_vars, nb::handle literals, Callback check) {
    const CheckedInput checked(num_vars, literals, nb::none());
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    return without_gil([&] { return outline_of(checked.input, heartbeat); });
}

}  // namespace

void bind_outline(nb::module_& module) {
    nb::class_<Outline>(module, "Outline")
        .def_ro("switched", &Outline::switched)
        .def_ro("cycles", &Outline::cycles)
        .def_ro("doomed", &Outline::doomed)
        .def_ro("elements", &Outline::elements)
        .def_ro("relations", &Outline::relations)
        .def_ro("edges", &Outline::edges)
        .def_ro("is_renamable_to_negative", &Outline::is_renamable_to_negative)
        .def_ro("is_renamable_to_mixed", &Outline::is_renamable_to_mixed);
    module.def("outline", outline);
}

}  // namespace allsat2
