// The rules (see Nodes::apply) of the operations in operations.hpp.

#include "obdd/operations.hpp"

#include <algorithm>
#include <map>

namespace allsat2 {
namespace {

enum RuleId : std::uint32_t {
    of_both,
    of_differ,
    of_for_some,
    of_unabsorbed,
    of_without,
    of_minimal
};

// Splits two functions on the first variable of either.
struct PairRule {
    Nodes& nodes;

    Edge at(Edge edge, Level level, bool value) const {
        return nodes.level(edge) == level ? nodes.child(edge, value) : edge;
    }
    Nodes::Split split(Edge left, Edge right) const {
        const Level level = std::min(nodes.level(left), nodes.level(right));
        return {level,
                {at(left, level, false), at(right, level, false)},
                {at(left, level, true), at(right, level, true)}};
    }
    Edge join(Level level, Edge low, Edge high) const { return nodes.function(level, low, high); }
};

struct BothRule : PairRule {
    static constexpr RuleId id = of_both;

    Edge shortcut(Edge& left, Edge& right) const {
        if (left > right) std::swap(left, right);
        if (left == never || left == negated(right)) return never;
        return left == always || left == right ? right : none;
    }
};

struct DifferRule : PairRule {
    static constexpr RuleId id = of_differ;

    Edge shortcut(Edge& left, Edge& right) const {
        if (left > right) std::swap(left, right);
        return left <= always || left / 2 == right / 2 ? left ^ right : none;
    }
};

struct ForSomeRule {
    static constexpr RuleId id = of_for_some;
    Nodes& nodes;
    const std::vector<Level>& hidden_levels;  // rising

    Edge shortcut(Edge function, Edge) const {
        return nodes.level(function) > hidden_levels.back() ? function : none;
    }
    Nodes::Split split(Edge function, Edge hidden) const {
        return {nodes.level(function),
                {nodes.child(function, false), hidden},
                {nodes.child(function, true), hidden}};
    }
    Edge join(Level level, Edge low, Edge high) const {
        if (!std::ranges::binary_search(hidden_levels, level)) {
            return nodes.function(level, low, high);
        }
        return negated(both(nodes, negated(low), negated(high)));
    }
};

// The sets of one family that hold no set of another. In neither does one set hold another.
struct UnabsorbedRule {
    static constexpr RuleId id = of_unabsorbed;
    Nodes& nodes;

    Edge shortcut(Edge sets, Edge& others) const {
        if (sets == never || others == always) return never;
        return sets == always ? always : from_the_same_level(sets, others);
    }
    Edge from_the_same_level(Edge sets, Edge& others) const {
        // No set has a variable above its family's first, and so none holds another that has.
        for (; nodes.level(others) < nodes.level(sets); others = nodes.child(others, false)) {
            nodes.heartbeat().tick();
        }
        return others == never ? sets : others == sets ? never : none;
    }
    Nodes::Split split(Edge sets, Edge others) const {
        const Level level = nodes.level(sets);
        const Edge without = nodes.child(sets, false), with = nodes.child(sets, true);
        if (nodes.level(others) > level) return {level, {without, others}, {with, others}};
        const Edge others_without = nodes.child(others, false);
        return {
            level, {without, others_without}, {with, nodes.child(others, true)}, others_without};
    }
    Edge join(Level level, Edge low, Edge high) const { return nodes.family(level, low, high); }
};

// The sets of one family that are not in another.
struct WithoutRule : UnabsorbedRule {
    static constexpr RuleId id = of_without;

    Edge shortcut(Edge sets, Edge& others) const {
        return sets == never ? never : from_the_same_level(sets, others);
    }
    Nodes::Split split(Edge sets, Edge others) const {
        const Level level = nodes.level(sets);
        const Edge without = nodes.child(sets, false), with = nodes.child(sets, true);
        if (nodes.level(others) > level) return {level, {without, others}, {with, never}};
        return {level, {without, nodes.child(others, false)}, {with, nodes.child(others, true)}};
    }
};

// Those without the first variable, and those with it that hold none of these (Rauzy, 1993).
struct MinimalRule {
    static constexpr RuleId id = of_minimal;
    Nodes& nodes;
    std::span<const std::uint8_t> is_rising;

    Edge shortcut(Edge function, std::uint32_t most_true) const {
        if (function % 2 == 1) return always;
        return function == never || most_true == 0 ? never : none;
    }
    Nodes::Split split(Edge function, std::uint32_t most_true) const {
        return {nodes.level(function),
                {nodes.child(function, false), most_true},
                {nodes.child(function, true), most_true == none ? none : most_true - 1}};
    }
    Edge join(Level level, Edge low, Edge high) const {
        // There each set of `low` is a model with the variable too, so `high` has none above it.
        if (is_rising[level]) {
            return nodes.family(level, low, nodes.apply(WithoutRule{{nodes}}, high, low));
        }
        return nodes.family(level, low, nodes.apply(UnabsorbedRule{nodes}, high, low));
    }
};

}  // namespace

Edge both(Nodes& nodes, Edge left, Edge right) {
    return nodes.apply(BothRule{{nodes}}, left, right);
}

Edge differ(Nodes& nodes, Edge left, Edge right) {
    return nodes.apply(DifferRule{{nodes}}, left, right);
}

Edge for_some(Nodes& nodes, Edge function, Edge hidden) {
    std::vector<Level> levels;
    for (Edge rest = hidden; rest != always; rest = nodes.child(rest, true)) {
        levels.push_back(nodes.level(rest));
    }
    return levels.empty() ? function : nodes.apply(ForSomeRule{nodes, levels}, function, hidden);
}

Edge minimal_models(Nodes& nodes, Edge function, std::uint32_t most_true,
                    std::span<const std::uint8_t> is_rising) {
    return nodes.apply(MinimalRule{nodes, is_rising}, function, most_true);
}

// A node says that the terms from its own on reach some *need*. A whole range of needs means the
// same, so each term keeps the ranges that it has a node for (Abío et al., 2012).
Edge sum_reaches(Nodes& nodes, std::vector<SumTerm> terms, std::int64_t least) {
    struct Known {
        std::int64_t least, most;
        Edge edge;
    };
    constexpr std::int64_t beyond = std::int64_t{1} << 62;
    std::ranges::sort(terms, {}, &SumTerm::level);
    std::vector<std::int64_t> reach(terms.size() + 1);
    for (std::size_t at = terms.size(); at-- > 0;) reach[at] = reach[at + 1] + terms[at].weight;
    std::vector<std::map<std::int64_t, Known>> by_most(terms.size());
    const auto known = [&](std::size_t at, std::int64_t need) -> Known {
        if (need <= 0) return {-beyond, 0, always};
        if (need > reach[at]) return {reach[at] + 1, beyond, never};
        const auto found = by_most[at].lower_bound(need);
        if (found == by_most[at].end() || found->second.least > need) return {0, 0, none};
        return found->second;
    };

    std::vector<std::int64_t> needs;  // by term, on the way down
    if (known(0, least).edge == none) needs.push_back(least);
    while (!needs.empty()) {
        nodes.heartbeat().tick(tuning::obdd::work_of_a_split);
        const std::size_t at = needs.size() - 1;
        const auto [level, value, weight] = terms[at];
        const Known without = known(at + 1, needs[at]), with = known(at + 1, needs[at] - weight);
        if (without.edge == none || with.edge == none) {
            needs.push_back(without.edge == none ? needs[at] : needs[at] - weight);
            continue;
        }
        const Edge edge = value ? nodes.function(level, without.edge, with.edge)
                                : nodes.function(level, with.edge, without.edge);
        const std::int64_t most = std::min(without.most, with.most + weight);
        by_most[at][most] = {std::max(without.least, with.least + weight), most, edge};
        needs.pop_back();
    }
    return known(0, least).edge;
}

}  // namespace allsat2
