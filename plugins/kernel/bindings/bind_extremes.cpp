// Conflicts: the minimal or maximal models of a 2-CNF. two_cnf/extremes/conflict_graph.hpp has the
// definitions. And Cliques, those of a sparse graph.

#include <nanobind/stl/optional.h>

#include "bindings/row_feed.hpp"
#include "two_cnf/extremes/maximal_sets.hpp"
#include "two_cnf/extremes/sparse_cliques.hpp"

namespace allsat2 {
namespace {

struct Conflicts {
    std::shared_ptr<const ConflictGraph> graph;
    std::vector<std::int32_t> shown;

    RowFeed* rows(Callback check) const {
        return new RowFeed(graph, std::move(check), [&](Heartbeat& heartbeat) {
            return list_maximal_sets(*graph, heartbeat);
        });
    }

    std::uint64_t count(Callback check) const {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        return without_gil([&] {
            std::uint64_t sets = 0;
            for (const auto maker = list_maximal_sets(*graph, heartbeat); maker->advance();) ++sets;
            return sets;
        });
    }

    double search_nodes(Callback check) const {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        return without_gil([&] { return estimate_search_nodes(*graph, heartbeat); });
    }
};

std::optional<Conflicts> conflicts_of(std::int32_t num_vars, nb::handle literals,
                                      nb::handle projection, bool maximal,
                                      std::optional<std::size_t> most_rare, std::size_t most_bytes,
                                      Callback check) {
    const CheckedInput checked(num_vars, literals, projection);
    const Input& input = checked.input;
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    auto graph = without_gil([&] { return find_conflicts(input, maximal, most_bytes, heartbeat); });
    if (!graph) return std::nullopt;
    const std::size_t low = std::ranges::count(graph->pattern, maximal ? '0' : '1');
    graph->least_size = low - std::min(low, most_rare.value_or(low));
    return Conflicts{std::make_shared<ConflictGraph>(std::move(*graph)),
                     {input.shown.begin(), input.shown.end()}};
}

class Cliques {
  public:
    Cliques(std::int32_t vertices, nb::handle ends, bool only_maximal, Callback check)
        : heartbeat_(heartbeat_calling(std::move(check))),
          search_(std::max(vertices, 0), checked(Integers(ends), vertices), only_maximal,
                  heartbeat_) {}

    // For each of the next rows its members, and its optional vertices. Both are empty at the end.
    nb::tuple next_rows(std::size_t most) {
        return exclusive_([&] {
            std::array<nb::list, 2> lists;
            const std::uint64_t ends_at = heartbeat_.work() + tuning::blocks::most_work;
            for (; most > 0 && heartbeat_.work() < ends_at && search_.advance(); --most) {
                for (const bool optional : {false, true}) {
                    search_.get_vertices(optional, vertices_);
                    for (Variable& vertex : vertices_) ++vertex;
                    lists[optional].append(nb::tuple(to_list(vertices_)));
                }
            }
            return nb::make_tuple(lists[0], lists[1]);
        });
    }

  private:
    static std::span<const std::int32_t> checked(const Integers& ends, std::int32_t vertices) {
        if (std::ranges::any_of(ends.span(), [&](auto end) { return end < 1 || end > vertices; })) {
            throw std::invalid_argument("the edges do not fit the number of vertices");
        }
        return ends.span();
    }

    Heartbeat heartbeat_;
    SparseCliques search_;
    std::vector<Variable> vertices_;
    Exclusive exclusive_;
};

}  // namespace

void bind_extremes(nb::module_& module) {
    nb::class_<Cliques>(module, "Cliques")
        .def(nb::init<std::int32_t, nb::handle, bool, Callback>())
        .def("next_rows", &Cliques::next_rows);
    nb::class_<Conflicts>(module, "Conflicts")
        .def_prop_ro("vertices", [](const Conflicts& own) { return own.graph->vertices(); })
        .def_prop_ro("edges",
                     [](const Conflicts& own) { return own.graph->neighbours.total_items() / 2; })
        .def("flat",
             [](const Conflicts& own) { return int_bytes(as_clauses(*own.graph, own.shown)); })
        .def("rows", &Conflicts::rows)
        .def("count", &Conflicts::count)
        .def("search_nodes", &Conflicts::search_nodes);
    module.def("conflicts", conflicts_of, "num_vars"_a, "literals"_a, "projection"_a.none(),
               "maximal"_a, "most_rare"_a.none(), "most_bytes"_a, "check"_a);
}

}  // namespace allsat2
