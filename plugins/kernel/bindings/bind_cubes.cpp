// CubeSource: the tree of cubes for a general CNF. general/cube_tree.hpp says what its methods do.

#include "bindings/python.hpp"
#include "general/cube_tree.hpp"

namespace allsat2 {
namespace {

// A model is a list with a literal for each variable from 1. PySAT's models stop at the last
// variable that it has seen, and any later ones count as false.
CubeTree::Values values_in(const nb::list& model) {
    return [&](Variable variable) {
        return variable < model.size() && nb::cast<std::int32_t>(model[variable]) > 0;
    };
}

class CubeSource {
  public:
    CubeSource(std::int32_t num_vars, nb::handle literals, nb::handle projection,
               nb::callable check, nb::list reference)
        : heartbeat_(heartbeat_calling(std::move(check))),
          tree_(CheckedInput(num_vars, literals, projection).input, values_in(reference),
                heartbeat_) {}
    CubeSource(const CubeSource&) = delete;  // The tree refers to the heartbeat.

    std::size_t size() const { return tree_.root_excess(); }

    // The leaf's 2-CNF, or None if the model led to no leaf.
    nb::object descend(nb::list model) {
        return exclusive_([&]() -> nb::object {
            if (!tree_.descend(values_in(model))) return nb::none();
            const auto literals = tree_.two_cnf();
            return nb::bytes(literals.data(), literals.size() * sizeof(std::int32_t));
        });
    }

    nb::list seek(nb::list row) {
        return exclusive_([&] {
            nb::list clauses;
            for (const auto& clause : tree_.seek(values_in(row))) clauses.append(to_list(clause));
            return clauses;
        });
    }

    nb::list next_branch(std::size_t most_excess) {
        return exclusive_([&] { return to_list(tree_.next_branch(most_excess)); });
    }
    nb::list open_decisions() {
        return exclusive_([&] { return to_list(tree_.open_decisions()); });
    }
    bool agrees_with(nb::list row) {
        return exclusive_([&] { return tree_.agrees_with(values_in(row)); });
    }

  private:
    Heartbeat heartbeat_;
    Exclusive exclusive_;
    CubeTree tree_;
};

}  // namespace

void bind_cubes(nb::module_& module) {
    nb::class_<CubeSource>(module, "CubeSource")
        .def(nb::init<std::int32_t, nb::handle, nb::handle, nb::callable, nb::list>(), "num_vars"_a,
             "literals"_a, "projection"_a.none(), "check"_a, "reference"_a = nb::list())
        .def_prop_ro("size", &CubeSource::size)
        .def("descend", &CubeSource::descend)
        .def("seek", &CubeSource::seek)
        .def("next_branch", &CubeSource::next_branch)
        .def("open_decisions", &CubeSource::open_decisions)
        .def("agrees_with", &CubeSource::agrees_with);
}

}  // namespace allsat2
