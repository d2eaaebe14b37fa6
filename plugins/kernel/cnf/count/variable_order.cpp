// Orders variables along a tree of bags; variable_order.hpp says why.
//
// A variable's *bag* is itself and its neighbours at its elimination. Its parent in the tree is the
// neighbour that goes first. Deciding a bag parts the variables on its different sides.

#include "cnf/count/variable_order.hpp"

#include <cassert>

#include "support/count/elimination_order.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

// Variables are neighbours if they share a clause.
ConstraintGraph graph_of(const Cnf& cnf, Heartbeat& heartbeat) {
    ConstraintGraph graph(cnf.variables(), heartbeat, [&](auto add) {
        for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
            const LiteralSpan literals = cnf.clauses[clause];
            // So many neighbours keep a variable out of all bags, and more would only cost time.
            const std::size_t reach =
                std::min<std::size_t>(literals.size() / 2, tuning::cnf_count::widest_bag);
            for (std::size_t place = 0; place < literals.size(); ++place) {
                for (std::size_t offset = 1; offset <= reach; ++offset) {
                    const Variable other = literals[(place + offset) % literals.size()].variable();
                    add(literals[place].variable(), other);
                    add(other, literals[place].variable());
                }
            }
        }
    });
    graph.sort_and_remove_repeats(heartbeat);
    return graph;
}

// Bags are known by their places in the elimination order. The variables that it lacks are the
// *core*, and make one last bag.
//
// The tree of two_cnf/count/decomposition.hpp has no core, and does not keep its bags.
class BagTree {
  public:
    BagTree(const ConstraintGraph& graph, const EliminationOrder& order, Heartbeat& heartbeat)
        : heartbeat_(heartbeat), bags_(order.size()), is_placed_(graph.size()) {
        const auto core = static_cast<std::uint32_t>(order.size());
        const std::vector<std::uint32_t> places = places_in(order, graph.size());
        if (core < graph.size()) bags_.emplace_back();
        for (Variable variable = 0; variable < graph.size(); ++variable) {
            if (places[variable] == core) bags_.back().push_back(variable);
        }
        // Within a bag, those that are eliminated last come first, and of the core the busiest.
        const auto comes_before = [&](Variable left, Variable right) {
            return std::tuple(places[left], graph[left].size(), right) >
                   std::tuple(places[right], graph[right].size(), left);
        };
        std::vector<std::uint32_t> parents(bags_.size(), none);
        for (std::uint32_t place = 0; place < bags_.size(); ++place) {
            std::vector<Variable>& bag = bags_[place];
            if (place < core) {
                bag.push_back(order[place]);
                for (const Variable other : graph[order[place]]) {
                    if (places[other] > place) bag.push_back(other);
                }
            }
            heartbeat.tick(bag.size() * std::bit_width(bag.size()));
            std::ranges::sort(bag, comes_before);
            bag.erase(std::unique(bag.begin(), bag.end()), bag.end());
            assert(place == core || bag.back() == order[place]);
            width_ = std::max(width_, bag.size() - 1);
            if (place == core || bag.size() == 1) continue;
            // The bag ends with its own variable, and before that comes the next to be eliminated.
            const std::uint32_t parent = places[bag[bag.size() - 2]];
            parents[place] = parent;
            if (parent < core) {
                bags_[parent].insert(bags_[parent].end(), bag.begin(), bag.end() - 1);
            }
        }
        links_ = Lists<std::uint32_t>(bags_.size(), heartbeat, [&](auto add) {
            for (std::uint32_t place = 0; place < bags_.size(); ++place) {
                if (parents[place] == none) continue;
                add(place, parents[place]);
                add(parents[place], place);
            }
        });
    }

    VariableOrder order() && {
        is_cut_.resize(bags_.size());
        sources_.resize(bags_.size());
        bags_behind_.resize(bags_.size());
        const auto last = static_cast<std::uint32_t>(bags_.size() - 1);
        place_region(width_ > tuning::cnf_count::widest_bag ? last
                                                            : centre_of(region_around(last)));
        assert(variables_.size() == is_placed_.size());  // The formula is connected.
        return {std::move(variables_), width_};
    }

  private:
    // The bags that are reached without crossing a cut one, each after its source.
    std::vector<std::uint32_t> region_around(std::uint32_t start) {
        std::vector<std::uint32_t> region;
        std::vector<std::uint32_t> waiting{start};
        sources_[start] = none;
        while (!waiting.empty()) {
            const std::uint32_t bag = region.emplace_back(waiting.back());
            waiting.pop_back();
            heartbeat_.tick(1 + links_[bag].size());
            for (const std::uint32_t other : links_[bag]) {
                if (other == sources_[bag] || is_cut_[other]) continue;
                sources_[other] = bag;
                waiting.push_back(other);
            }
        }
        return region;
    }

    // The bag that has at most half of the region on each side.
    std::uint32_t centre_of(const std::vector<std::uint32_t>& region) {
        for (const std::uint32_t bag : region) bags_behind_[bag] = 1;
        auto bag = region.rbegin();
        for (; 2 * bags_behind_[*bag] <= region.size(); ++bag) {
            bags_behind_[sources_[*bag]] += bags_behind_[*bag];
        }
        return *bag;
    }

    void place_bag(std::uint32_t bag) {
        for (const Variable variable : bags_[bag]) {
            if (!std::exchange(is_placed_[variable], true)) variables_.push_back(variable);
        }
    }

    // Each call halves the region, so the recursion is shallow.
    void place_region(std::uint32_t centre) {
        assert(!is_cut_[centre]);
        place_bag(centre);
        is_cut_[centre] = true;
        for (const std::uint32_t start : links_[centre]) {
            if (is_cut_[start]) continue;
            const std::vector<std::uint32_t> region = region_around(start);
            if (width_ <= tuning::cnf_count::widest_halved_tree &&
                region.size() >= tuning::cnf_count::bags_for_a_state << width_) {
                place_region(centre_of(region));
            } else {
                for (const std::uint32_t bag : region) place_bag(bag);
            }
        }
    }

    Heartbeat& heartbeat_;
    std::vector<std::vector<Variable>> bags_;
    Lists<std::uint32_t> links_;  // by bag, its parent and children
    std::size_t width_ = 0;
    std::vector<std::uint8_t> is_placed_;  // by variable
    std::vector<Variable> variables_;      // those that are placed
    // These are by bag.
    std::vector<std::uint8_t> is_cut_;
    std::vector<std::uint32_t> sources_;
    std::vector<std::size_t> bags_behind_;
};

}  // namespace

VariableOrder find_variable_order(const Cnf& cnf, Heartbeat& heartbeat) {
    const ConstraintGraph graph = graph_of(cnf, heartbeat);
    const EliminationOrder order =
        least_fill_order(graph, tuning::cnf_count::widest_bag, 0, heartbeat);
    return BagTree(graph, order, heartbeat).order();
}

}  // namespace allsat2
