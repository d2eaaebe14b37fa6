// Finds a decomposition (see decomposition.hpp). It builds the trees of several elimination orders,
// estimates what a count along each would cost, and keeps the cheapest.

#include "two_cnf/count/decomposition.hpp"

#include <cassert>

#include "support/tuning.hpp"

namespace allsat2 {
namespace {

// Estimates stop growing here, beyond all that could be counted, so that they cannot overflow.
constexpr std::uint64_t most_states = std::uint64_t{1} << 36;
constexpr std::uint64_t most_cost = std::uint64_t{1} << 56;

// Builds the tree of an elimination order. The vertex that is eliminated i-th becomes node i.
class TreeBuilder {
  public:
    TreeBuilder(const ConstraintGraph& graph, const EliminationOrder& order, Heartbeat& heartbeat)
        : order_(order), heartbeat_(heartbeat), parents_(order.size(), none) {
        assert(is_complete(order, graph));
        const std::vector<std::uint32_t> places = places_in(order, graph.size());
        graph_ = ConstraintGraph(order.size(), heartbeat, [&](auto add) {
            for (std::uint32_t node = 0; node < order.size(); ++node) {
                for (const Vertex neighbour : graph[order[node]]) add(places[neighbour], node);
            }
        });
        link_parents();
        assert(std::ranges::count(parents_, none) == 1);  // The graph is connected.
        tree_.children = Lists<std::uint32_t>(order.size(), heartbeat, [&](auto add) {
            for (std::uint32_t node = 0; node + 1 < order.size(); ++node) add(parents_[node], node);
        });
    }

    // Adds keys and the cost, from the leaves up. Gives up at a separator of over `most_width`
    // nodes, unless `insist` is set.
    std::optional<Decomposition> finish(std::span<const Element> elements, unsigned most_width,
                                        bool insist) && {
        assert(elements.size() == order_.size());
        for (const Vertex vertex : order_) tree_.elements.push_back(elements[vertex]);
        subtrees_.resize(order_.size());
        for (std::uint32_t node = 0; node < order_.size(); ++node) {
            const Subtree& subtree = join_children(node, most_width);
            if (subtree.too_wide && !insist) return std::nullopt;
            add_key(subtree);
            const std::uint64_t states =
                subtree.too_wide ? most_states : count_states(subtree.separator);
            const std::uint64_t steps_per_state =
                1 + subtree.nodes / tuning::decomposition::nodes_per_extra_step;
            tree_.cost = std::min(tree_.cost + states * steps_per_state, most_cost);
        }
        assert(subtrees_.back().separator.empty() && subtrees_.back().nodes == order_.size());
        return std::move(tree_);
    }

  private:
    struct Subtree {
        std::vector<std::uint32_t> separator;  // empty if too_wide
        std::vector<std::uint32_t> frontier;   // empty if frontier_too_long
        std::uint32_t nodes = 1;
        bool too_wide = false;
        bool frontier_too_long = false;
    };

    // Each node becomes the parent of the trees so far that hold one of its lower neighbours. The
    // way up to their roots is shortened as it is walked, by noting the highest ancestor known.
    void link_parents() {
        std::vector<std::uint32_t> known_ancestors(order_.size(), none);
        for (std::uint32_t node = 0; node < order_.size(); ++node) {
            for (std::uint32_t lower : graph_[node]) {
                while (lower < node) {
                    heartbeat_.tick();
                    const std::uint32_t next = std::exchange(known_ancestors[lower], node);
                    if (next == none) parents_[lower] = node;
                    lower = next;
                }
            }
        }
    }

    // A node's subtree, from those of its children, which are used up.
    const Subtree& join_children(std::uint32_t node, unsigned most_width) {
        Subtree& joined = subtrees_[node];
        auto& [separator, frontier, nodes, too_wide, frontier_too_long] = joined;
        separator.assign(graph_[node].begin(), graph_[node].end());
        frontier = {node};
        for (const std::uint32_t id : tree_.children[node]) {
            const Subtree child = std::move(subtrees_[id]);
            separator.insert(separator.end(), child.separator.begin(), child.separator.end());
            frontier.insert(frontier.end(), child.frontier.begin(), child.frontier.end());
            nodes += child.nodes;
            too_wide |= child.too_wide;
            frontier_too_long |= child.frontier_too_long;
        }
        heartbeat_.tick(tuning::decomposition::work_of_allocating + separator.size() +
                        frontier.size());

        // Only the nodes above this one, and only those with arcs to them, still belong.
        std::erase_if(separator, [&](std::uint32_t other) { return other <= node; });
        std::sort(separator.begin(), separator.end());
        separator.erase(std::unique(separator.begin(), separator.end()), separator.end());
        std::erase_if(frontier, [&](std::uint32_t own) {
            return graph_[own].empty() || graph_[own].back() <= node;
        });
        too_wide |= separator.size() > most_width;
        frontier_too_long |= frontier.size() > tuning::decomposition::longest_frontier;
        if (too_wide) separator.clear();
        if (frontier_too_long) frontier.clear();
        return joined;
    }

    // Different values on the separator often leave the frontier in the same state, so that is the
    // better key while it is short.
    void add_key(const Subtree& subtree) {
        tree_.keys.open_list();
        if (subtree.nodes < tuning::decomposition::least_cached_subtree) return;
        const bool by_frontier =
            !subtree.frontier_too_long &&
            (subtree.too_wide ||
             subtree.frontier.size() <=
                 tuning::decomposition::most_frontier_per_separator * subtree.separator.size());
        for (const std::uint32_t node : by_frontier ? subtree.frontier : subtree.separator) {
            tree_.keys.append(tree_.elements[node]);
        }
    }

    // Estimates a separator's *states*, its consistent assignments. It is greedily cut into
    // cliques, and one of k elements counts as k + 1 states.
    std::uint64_t count_states(std::vector<std::uint32_t> rest) const {
        if (rest.size() <= tuning::decomposition::small_separator) {
            return std::uint64_t{1} << rest.size();
        }
        heartbeat_.tick(rest.size() * rest.size());
        std::uint64_t states = 1;
        std::vector<std::uint32_t> clique;
        while (!rest.empty()) {
            clique.clear();
            std::erase_if(rest, [&](std::uint32_t node) {
                const bool joins = std::ranges::all_of(clique, [&](std::uint32_t member) {
                    return std::ranges::binary_search(graph_[node], member);
                });
                if (joins) clique.push_back(node);
                return joins;
            });
            states = std::min(states * (clique.size() + 1), most_states);
        }
        return states;
    }

    const EliminationOrder& order_;
    Heartbeat& heartbeat_;
    ConstraintGraph graph_;
    std::vector<std::uint32_t> parents_;
    std::vector<Subtree> subtrees_;
    Decomposition tree_;
};

}  // namespace

std::optional<Decomposition> decompose_along(const EliminationOrder& order,
                                             const ConstraintGraph& graph,
                                             std::span<const Element> elements, unsigned most_width,
                                             Heartbeat& heartbeat) {
    return TreeBuilder(graph, order, heartbeat).finish(elements, most_width, false);
}

std::optional<Decomposition> decompose(const ConstraintGraph& graph,
                                       std::span<const Element> elements, unsigned most_width,
                                       bool insist, Heartbeat& heartbeat) {
    using namespace tuning::decomposition;
    std::optional<Decomposition> best;
    const auto consider = [&](EliminationOrder order, bool whatever_its_width) {
        if (order.size() < graph.size() && !whatever_its_width) return;
        complete_order(order, graph);
        auto tree =
            TreeBuilder(graph, order, heartbeat).finish(elements, most_width, whatever_its_width);
        if (tree && (!best || tree->cost < best->cost)) best = std::move(tree);
    };
    consider(least_fill_order(graph, most_width, 0, heartbeat), insist);
    if (best && best->cost <= cheap_enough * graph.size()) return best;
    consider(sweep_order(graph, heartbeat), false);
    // More tries, for as long as they cost a small part of the count that they may shorten.
    for (std::uint32_t seed = 1; seed <= most_tries; ++seed) {
        const std::uint64_t cost_of_tries = seed * cost_of_a_try * graph.size();
        if (!best || best->cost <= cost_of_tries) break;
        consider(least_fill_order(graph, most_width, seed, heartbeat), false);
    }
    assert(best || !insist);
    return best;
}

}  // namespace allsat2
