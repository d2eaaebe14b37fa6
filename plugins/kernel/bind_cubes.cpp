#include "cube_tree.hpp"
#include "python.hpp"

namespace allsat2 {
namespace {

class CubeSource {
  public:
    CubeSource(std::int32_t num_vars, nb::handle literals, nb::handle projection,
               nb::callable check)
        : heartbeat_(heartbeat_calling(std::move(check))),
          tree_(CheckedInput(num_vars, literals, projection).input, heartbeat_) {}

    nb::bytes descend(nb::list model) {
        // PySAT's models end at the largest variable that the solver has seen.
        const auto literals = tree_.descend([&](Variable variable) {
            return variable < model.size() && nb::cast<std::int32_t>(model[variable]) > 0;
        });
        return nb::bytes(literals.data(), literals.size() * sizeof(std::int32_t));
    }

    nb::list next_branch() {
        nb::list clause;
        for (const std::int32_t literal : tree_.next_branch()) clause.append(literal);
        return clause;
    }

  private:
    Heartbeat heartbeat_;
    CubeTree tree_;
};

}  // namespace

void bind_cubes(nb::module_& module) {
    nb::class_<CubeSource>(module, "CubeSource")
        .def(nb::init<std::int32_t, nb::handle, nb::handle, nb::callable>(), "num_vars"_a,
             "literals"_a, "projection"_a.none(), "check"_a)
        .def("descend", &CubeSource::descend)
        .def("next_branch", &CubeSource::next_branch);
}

}  // namespace allsat2
