// See attempt.hpp. Each function here changes the attempt only after its last heartbeat.

#include "obdd/attempt.hpp"

#include "obdd/operations.hpp"

namespace allsat2 {

Attempt::Attempt(const Structure& structure, const Netlist& netlist, InputOrder order, Goal goal,
                 std::size_t most_nodes, Heartbeat& heartbeat)
    : structure_(structure),
      netlist_(netlist),
      order_(std::move(order)),
      goal_(goal),
      nodes_(most_nodes, heartbeat),
      levels_(netlist.size(), none),
      last_users_(netlist.size(), none),
      has_goal_(!goal.is_extreme) {
    for (Level level = 0; level < levels(); ++level) levels_[order_[level]] = level;
    for (std::uint32_t gate = 0; gate < netlist.size(); ++gate) {
        for (const Literal wire : netlist.operands[gate]) last_users_[wire.variable()] = gate;
    }
}

void Attempt::run() {
    while (!steps_.empty() || values_.size() < netlist_.size()) {
        steps_.empty() ? begin_gate() : take_step();
        ++progress_;
        if (nodes_.size() >= next_collection_) collect_garbage();
    }
    if (!has_goal_)
        values_.back() = minimal_models(nodes_, result(), goal_.most_true, rising_levels());
    has_goal_ = true;
    collect_garbage();
}

// A variable is *rising* if every path from it to the root has an even number of negations.
std::vector<std::uint8_t> Attempt::rising_levels() const {
    std::vector<std::uint8_t> helps(2 * netlist_.size());  // by wire: whether it may help the root
    std::vector<std::uint8_t> is_rising(levels());
    helps[Literal::of(netlist_.root(), true).code] = true;
    for (std::uint32_t gate = netlist_.size(); gate-- > 0;) {
        const Literal output = Literal::of(gate, true);
        const bool is_parity = netlist_.gates[gate].kind == Netlist::Kind::parity;
        for (const Literal wire : netlist_.operands[gate]) {
            helps[wire.code] |= is_parity || helps[output.code];
            helps[(~wire).code] |= is_parity || helps[(~output).code];
        }
        if (levels_[gate] == none) continue;
        is_rising[levels_[gate]] = !helps[Literal::of(gate, goal_.is_switched).code];
    }
    return is_rising;
}

Edge Attempt::bound_of(std::uint32_t gate) {
    const Bound& bound = structure_.bounds[netlist_.gates[gate].id];
    std::vector<SumTerm> terms;
    for (const Literal wire : netlist_.operands[gate]) {
        terms.push_back({levels_[wire.variable()], wire.value() != goal_.is_switched,
                         bound.weights[terms.size()]});
    }
    return sum_reaches(nodes_, std::move(terms), bound.least);
}

void Attempt::begin_gate() {
    const auto gate = static_cast<std::uint32_t>(values_.size());
    const Netlist::Kind kind = netlist_.gates[gate].kind;
    if (kind == Netlist::Kind::input) {
        return values_.push_back(nodes_.function(levels_[gate], never, always) ^ goal_.is_switched);
    }
    if (kind == Netlist::Kind::bound) return values_.push_back(bound_of(gate));

    // The deepest operand is taken first. Then most later ones are only put on top of the result.
    std::vector<Literal> wires(netlist_.operands[gate].begin(), netlist_.operands[gate].end());
    std::ranges::stable_sort(wires, {}, [&](Literal wire) { return nodes_.level(value_of(wire)); });
    nodes_.heartbeat().tick(tuning::obdd::work_of_a_split * wires.size());
    std::vector<Step> steps;
    std::vector<std::uint8_t> seen(gate == netlist_.root() ? netlist_.size() : 0);
    for (const Literal wire : wires) {
        Step& step = steps.emplace_back(Step{value_of(wire)});
        if (seen.empty()) continue;
        std::vector<Level> hidden;
        walk_depth_first(netlist_.operands, wire.variable(), seen, nodes_.heartbeat(),
                         [&](auto at) {
                             if (levels_[at] == none || structure_.is_shown(netlist_.gates[at].id))
                                 return;
                             hidden.push_back(levels_[at]);
                         });
        std::ranges::sort(hidden, std::greater{});
        for (const Level level : hidden) step.hidden = nodes_.function(level, never, step.hidden);
    }
    steps_ = std::move(steps);
    values_.push_back(kind == Netlist::Kind::all_of ? always : never);
}

void Attempt::take_step() {
    const auto combine =
        netlist_.gates[values_.size() - 1].kind == Netlist::Kind::all_of ? both : differ;
    const Step step = steps_.back();
    values_.back() = for_some(nodes_, combine(nodes_, values_.back(), step.operand), step.hidden);
    steps_.pop_back();
}

void Attempt::collect_garbage() {
    std::vector<Edge*> roots;
    for (std::size_t gate = 0; gate < values_.size(); ++gate) {
        if (last_users_[gate] >= values_.size()) roots.push_back(&values_[gate]);
    }
    for (Step& step : steps_) roots.insert(roots.end(), {&step.operand, &step.hidden});
    nodes_.keep_only(roots);
    next_collection_ =
        std::max(next_collection_, tuning::obdd::growth_between_collections * nodes_.size());
}

}  // namespace allsat2
