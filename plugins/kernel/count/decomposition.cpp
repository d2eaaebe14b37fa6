#include "count/decomposition.hpp"

#include <bit>

namespace allsat2 {
namespace {

constexpr std::uint64_t most_states = std::uint64_t{1} << 36;
constexpr std::size_t longest_frontier = 96;
constexpr std::uint32_t least_cached_subtree = 4;
constexpr std::uint32_t most_tries = 200;
constexpr std::uint64_t cost_of_a_try = 400;  // for each vertex

// The elimination tree of an order, with vertices renamed to their places in it.
class TreeBuilder {
  public:
    TreeBuilder(const Graph& graph, const Order& order, Heartbeat& heartbeat)
        : order_(order), heartbeat_(heartbeat), parents_(order.size(), none) {
        std::vector<std::uint32_t> places(order.size());
        for (std::uint32_t node = 0; node < order.size(); ++node) places[order[node]] = node;
        graph_ = Graph(order.size(), heartbeat, [&](auto add) {
            for (std::uint32_t node = 0; node < order.size(); ++node) {
                for (const Variable neighbour : graph[order[node]]) add(places[neighbour], node);
            }
        });
        link_parents();
        tree_.children = Lists<std::uint32_t>(order.size(), heartbeat, [&](auto add) {
            for (std::uint32_t node = 0; node + 1 < order.size(); ++node) add(parents_[node], node);
        });
    }

    // Subtrees next to more than `most_width` ancestors are not cached if `insist` is set.
    std::optional<Decomposition> finish(std::span<const Element> elements, unsigned most_width,
                                        bool insist) && {
        for (const Variable vertex : order_) tree_.elements.push_back(elements[vertex]);
        subtrees_.resize(order_.size());
        for (std::uint32_t node = 0; node < order_.size(); ++node) {
            const Subtree& subtree = join_children(node, most_width);
            if (subtree.too_wide && !insist) return std::nullopt;
            add_key(subtree);
            // Long counts make each step dearer.
            const std::uint64_t states =
                subtree.too_wide ? most_states : count_states(subtree.separator);
            tree_.cost =
                std::min(tree_.cost + states * (1 + subtree.size / 512), most_states << 20);
        }
        return std::move(tree_);
    }

  private:
    struct Subtree {
        std::vector<std::uint32_t> separator;  // the ancestors next to it
        std::vector<std::uint32_t> frontier;   // its nodes next to them
        std::uint32_t size = 1;
        bool too_wide = false;
        bool frontier_too_long = false;
    };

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

    const Subtree& join_children(std::uint32_t node, unsigned most_width) {
        Subtree& joined = subtrees_[node];
        auto& [separator, frontier, size, too_wide, frontier_too_long] = joined;
        separator.assign(graph_[node].begin(), graph_[node].end());
        frontier = {node};
        for (const std::uint32_t id : tree_.children[node]) {
            const Subtree child = std::move(subtrees_[id]);
            separator.insert(separator.end(), child.separator.begin(), child.separator.end());
            frontier.insert(frontier.end(), child.frontier.begin(), child.frontier.end());
            size += child.size;
            too_wide |= child.too_wide;
            frontier_too_long |= child.frontier_too_long;
        }
        heartbeat_.tick(16 + separator.size() + frontier.size());
        std::erase_if(separator, [&](std::uint32_t other) { return other <= node; });
        std::ranges::sort(separator);
        separator.erase(std::unique(separator.begin(), separator.end()), separator.end());
        std::erase_if(frontier, [&](std::uint32_t own) {
            return graph_[own].empty() || graph_[own].back() <= node;
        });
        if ((too_wide |= separator.size() > most_width)) separator = {};
        if ((frontier_too_long |= frontier.size() > longest_frontier)) frontier = {};
        return joined;
    }

    // Different values on the separator often leave the frontier in the same state, so that is the
    // better key while it is short.
    void add_key(const Subtree& subtree) {
        tree_.keys.open_list();
        if (subtree.size < least_cached_subtree) return;
        const bool by_frontier =
            !subtree.frontier_too_long &&
            (subtree.too_wide || subtree.frontier.size() <= 6 * subtree.separator.size());
        for (const std::uint32_t node : by_frontier ? subtree.frontier : subtree.separator) {
            tree_.keys.append(tree_.elements[node]);
        }
    }

    // A bound on the separator's consistent assignments: k pairwise adjacent elements have k + 1.
    std::uint64_t count_states(std::vector<std::uint32_t> rest) const {
        if (rest.size() <= 4) return std::uint64_t{1} << rest.size();
        heartbeat_.tick(rest.size() * rest.size());
        std::uint64_t states = 1;
        for (std::vector<std::uint32_t> clique; !rest.empty(); clique.clear()) {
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

    const Order& order_;
    Heartbeat& heartbeat_;
    Graph graph_;
    std::vector<std::uint32_t> parents_;
    std::vector<Subtree> subtrees_;
    Decomposition tree_;
};

// The vertices that an order lacks come last, the hubs at the very end.
void complete(Order& order, const Graph& graph) {
    std::vector<bool> placed(graph.size());
    for (const Variable vertex : order) placed[vertex] = true;
    const std::size_t before = order.size();
    for (Variable vertex = 0; vertex < graph.size(); ++vertex) {
        if (!placed[vertex]) order.push_back(vertex);
    }
    std::ranges::stable_sort(std::span(order).subspan(before), {},
                             [&](Variable vertex) { return graph[vertex].size(); });
}

}  // namespace

std::optional<Decomposition> decompose(const Graph& graph, std::span<const Element> elements,
                                       std::size_t poset_height, unsigned most_width, bool insist,
                                       Heartbeat& heartbeat) {
    // With dynamic pivots the cost grows by about a sixth of a bit for each element of a sparse
    // graph, and in a deep poset only for each element of about three levels.
    const std::size_t rival_bits = graph.size() * 3 / std::max<std::size_t>(poset_height, 3) / 6;
    std::optional<Decomposition> best;
    const auto consider = [&](Order order, bool whatever_its_width) {
        if (order.size() < graph.size() && !whatever_its_width) return;
        complete(order, graph);
        auto tree =
            TreeBuilder(graph, order, heartbeat).finish(elements, most_width, whatever_its_width);
        if (tree) tree->promising = std::cmp_less_equal(std::bit_width(tree->cost), rival_bits);
        if (tree && (!best || tree->cost < best->cost)) best = std::move(tree);
    };
    consider(least_fill_order(graph, most_width, 0, heartbeat), insist);
    if (best && best->cost <= 16 * graph.size()) return best;
    consider(sweep_order(graph, heartbeat), false);
    // More tries, for as long as they cost a small part of the count that they may shorten.
    for (std::uint32_t seed = 1; seed <= most_tries && best && best->promising &&
                                 best->cost > seed * cost_of_a_try * graph.size();
         ++seed) {
        consider(least_fill_order(graph, most_width, seed, heartbeat), false);
    }
    return best;
}

}  // namespace allsat2
