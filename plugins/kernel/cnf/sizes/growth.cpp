// Propagation by counters, which also tell the demands; growth.hpp has the definitions.

#include "cnf/sizes/growth.hpp"

#include <cassert>
#include <cstring>

namespace allsat2 {

std::optional<Growth> Growth::of(const Input& input, bool rare_value, Heartbeat& heartbeat) {
    std::vector<Variable> columns(input.num_vars, none);
    for (Variable column = 0; column < input.shown.size(); ++column) {
        columns[input.shown[column] - 1] = column;
    }
    Cnf cnf;
    std::vector<Literal> clause;
    bool has_hidden = false;
    input.for_each_clause([&](std::span<const std::int32_t> ids) {
        heartbeat.tick(1 + ids.size());
        clause.clear();
        for (const std::int32_t id : ids) {
            const Variable column = columns[std::abs(id) - 1];
            has_hidden |= column == none;
            clause.push_back(Literal::of(column, (id > 0) == rare_value));
        }
        cnf.add_clause(clause);
    });
    if (has_hidden) return std::nullopt;
    return Growth(cnf.clauses, input.shown.size(), rare_value, heartbeat);
}

Growth::Growth(const Lists<Literal>& clauses, std::size_t width, bool rare_value,
               Heartbeat& heartbeat)
    : rare_value_(rare_value),
      is_harmless_(width, true),
      states_(width, State::undecided),
      taken_in_round_(width) {
    const auto positives = [](std::span<const Literal> clause) {
        return static_cast<std::size_t>(std::ranges::count_if(clause, &Literal::value));
    };
    const auto is_implication = [&](std::span<const Literal> clause) {
        return clause.size() == 2 && positives(clause) < 2;
    };
    implications_ = Lists<Literal>(2 * width, heartbeat, [&](auto add) {
        for (std::size_t index = 0; index < clauses.size(); ++index) {
            if (!is_implication(clauses[index])) continue;
            add((~clauses[index][0]).code, clauses[index][1]);
            add((~clauses[index][1]).code, clauses[index][0]);
        }
    });
    for (std::size_t index = 0; index < clauses.size(); ++index) {
        const auto clause = clauses[index];
        const std::size_t positive = positives(clause);
        heartbeat.tick(1 + clause.size());
        for (const Literal literal : clause) {
            if (positive == 0 || literal.value()) continue;
            is_harmless_[literal.variable()] = false;
            are_all_harmless_ = false;
        }
        if (is_implication(clause)) continue;
        clauses_.add_list(clause);
        unfalsified_.push_back(static_cast<std::uint32_t>(clause.size()));
        excuses_.push_back(static_cast<std::uint32_t>(clause.size() - positive));
    }
    occurrences_ = occurrences_in(clauses_, width, heartbeat);
    demand_places_.resize(clauses_.size());
    for (ClauseId id = 0; id < clauses_.size(); ++id) {
        if (excuses_[id] == 0) add_demand(id);
        if (clauses_[id].size() <= 1) examine(id, heartbeat);
    }
    propagate(heartbeat);
}

Variable Growth::next_undecided(Variable from) const {
    if (from >= width()) return static_cast<Variable>(width());
    const auto* found = static_cast<const State*>(
        std::memchr(&states_[from], static_cast<int>(State::undecided), width() - from));
    return static_cast<Variable>(found ? found - states_.data() : width());
}

void Growth::find_tightest_demand(std::vector<Variable>& variables, Heartbeat& heartbeat) const {
    assert(has_demand() && !has_conflict_);
    heartbeat.tick(demands_.size());
    const ClauseId tightest =
        std::ranges::min(demands_, {}, [&](ClauseId id) { return unfalsified_[id]; });
    variables.clear();
    for (const Literal literal : clauses_[tightest]) {
        if (is_undecided(literal.variable())) variables.push_back(literal.variable());
    }
    assert(variables.size() >= 2 && variables.size() == unfalsified_[tightest]);
}

std::size_t Growth::disjoint_demands(Heartbeat& heartbeat) {
    ++round_;
    std::size_t number = 0;
    const auto is_taken = [&](Literal x) {
        return is_undecided(x.variable()) && taken_in_round_[x.variable()] == round_;
    };
    for (const ClauseId id : demands_) {
        heartbeat.tick(1 + clauses_[id].size());
        if (std::ranges::any_of(clauses_[id], is_taken)) continue;
        for (const Literal literal : clauses_[id]) taken_in_round_[literal.variable()] = round_;
        ++number;
    }
    return number;
}

void Growth::assign(Literal literal, Heartbeat& heartbeat) {
    assert(!has_conflict_ && is_undecided(literal.variable()));
    enqueue(literal);
    propagate(heartbeat);
}

void Growth::enqueue(Literal literal) {
    has_conflict_ |= is_false(literal);
    if (!is_undecided(literal.variable())) return;
    states_[literal.variable()] = static_cast<State>(literal.value());
    trail_.push_back(literal);
    if (literal.value()) chosen_.push_back(literal.variable());
}

void Growth::propagate(Heartbeat& heartbeat) {
    while (!has_conflict_ && propagated_ < trail_.size()) {
        const Literal literal = trail_[propagated_++];
        const auto implied = implications_[literal.code];
        const auto weakened = occurrences_[(~literal).code];
        heartbeat.tick(2 + implied.size() + weakened.size());
        for (const Literal other : implied) enqueue(other);
        for (const ClauseId id : weakened) {
            if (--unfalsified_[id] <= 1) examine(id, heartbeat);
        }
        if (!literal.value()) continue;
        heartbeat.tick(occurrences_[literal.code].size());
        for (const ClauseId id : occurrences_[literal.code]) add_excuse(id);
        for (const ClauseId id : weakened) remove_excuse(id);
    }
}

void Growth::examine(ClauseId id, Heartbeat& heartbeat) {
    assert(unfalsified_[id] <= 1);
    heartbeat.tick(clauses_[id].size());
    const auto last = std::ranges::find_if(clauses_[id], [&](Literal x) { return !is_false(x); });
    if (last == clauses_[id].end()) {
        has_conflict_ = true;
    } else {
        enqueue(*last);
    }
}

void Growth::undo(std::size_t mark) {
    has_conflict_ = false;
    for (; trail_.size() > mark; trail_.pop_back()) {
        const Literal literal = trail_.back();
        states_[literal.variable()] = State::undecided;
        if (literal.value()) chosen_.pop_back();
        if (trail_.size() > propagated_) continue;
        --propagated_;
        for (const ClauseId id : occurrences_[(~literal).code]) ++unfalsified_[id];
        if (!literal.value()) continue;
        for (const ClauseId id : occurrences_[(~literal).code]) add_excuse(id);
        for (const ClauseId id : occurrences_[literal.code]) remove_excuse(id);
    }
    assert(trail_.size() == mark && propagated_ == mark);
}

void Growth::add_excuse(ClauseId id) {
    if (excuses_[id]++ > 0) return;
    const std::uint32_t place = demand_places_[id];
    assert(demands_[place] == id);
    const ClauseId last = demands_.back();
    demands_[place] = last;
    demand_places_[last] = place;
    demands_.pop_back();
}

void Growth::remove_excuse(ClauseId id) {
    assert(excuses_[id] > 0);
    if (--excuses_[id] == 0) add_demand(id);
}

void Growth::add_demand(ClauseId id) {
    demand_places_[id] = static_cast<std::uint32_t>(demands_.size());
    demands_.push_back(id);
}

}  // namespace allsat2
