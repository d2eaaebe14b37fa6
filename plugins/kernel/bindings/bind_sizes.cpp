// SmallSets: the models in which few variables have some value. See cnf/sizes/small_sets.hpp.

#include <nanobind/stl/optional.h>

#include "bindings/row_feed.hpp"
#include "cnf/sizes/small_sets.hpp"

namespace allsat2 {
namespace {

// Each call searches on a copy of its own.
struct SmallSetSearch {
    Growth start;
    SetSizes sizes;

    RowFeed* rows(Callback check) const {
        return new RowFeed(nullptr, std::move(check), [&](Heartbeat& heartbeat) {
            return list_small_sets(start, sizes, heartbeat);
        });
    }

    nb::object count(Callback check) const {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        return to_python(without_gil([&] { return count_small_sets(start, sizes, heartbeat); }));
    }

    nb::tuple forecast(Callback check) const {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        const auto [work, models] =
            without_gil([&] { return forecast_small_sets(start, sizes, heartbeat); });
        return nb::make_tuple(work, models);
    }
};

std::optional<SmallSetSearch> small_sets_of(std::int32_t num_vars, nb::handle literals,
                                            nb::handle projection, bool rare_value,
                                            std::uint32_t least, std::uint32_t most,
                                            Callback check) {
    if (least > most) throw std::invalid_argument("there is no such size");
    const CheckedInput checked(num_vars, literals, projection);
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    auto growth = without_gil([&] { return Growth::of(checked.input, rare_value, heartbeat); });
    if (!growth) return std::nullopt;
    return SmallSetSearch{std::move(*growth), {least, most}};
}

}  // namespace

void bind_sizes(nb::module_& module) {
    nb::class_<SmallSetSearch>(module, "SmallSets")
        .def("rows", &SmallSetSearch::rows)
        .def("count", &SmallSetSearch::count)
        .def("forecast", &SmallSetSearch::forecast);
    module.def("small_sets", small_sets_of, "num_vars"_a, "literals"_a, "projection"_a.none(),
               "rare_value"_a, "least"_a, "most"_a, "check"_a);
}

}  // namespace allsat2
