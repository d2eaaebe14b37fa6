// The checker's SAT solver: plain conflict-driven clause learning, with no preprocessing.
//
// Its assumptions are a stack, and what follows from them is kept from one call to the next. That
// is why the checker has a solver of its own: it asks millions of questions that differ in a
// literal or two. Assumption i is the decision of level i + 1. Every learned clause is derived by
// resolution from the added clauses alone, so it holds under any assumptions.

#pragma once

#include <algorithm>
#include <bit>
#include <new>
#include <utility>
#include <vector>

#include "activity.hpp"
#include "clauses.hpp"
#include "pulse.hpp"

namespace checker {

class Solver {
  public:
    Solver(std::size_t variables, Pulse& pulse) : pulse_(&pulse) { grow(variables); }

    Solver(const Clauses& clauses, std::size_t least_variables, Pulse& pulse)
        : Solver(std::max<std::size_t>(clauses.variable_limit(), least_variables), pulse) {
        for (std::size_t index = 0; index < clauses.size(); ++index) add_clause(clauses[index]);
    }

    // The positive literal of a new variable.
    Literal new_literal() {
        grow(levels_.size() + 1);
        return literal_of(static_cast<Variable>(levels_.size() - 1), true);
    }

    // A new literal that implies that the clause is false.
    Literal new_falsifier(Clause clause) {
        const Literal falsifier = new_literal();
        for (const Literal literal : clause) add_clause({negation(falsifier), negation(literal)});
        return falsifier;
    }

    void add_clause(std::initializer_list<Literal> clause) { add_clause(Clause(clause)); }

    void add_clause(Clause clause) {
        pulse_->tick(1 + clause.size());
        backtrack(0);
        clause_.assign(clause.begin(), clause.end());
        std::erase_if(clause_, [&](Literal literal) { return is_false(literal); });
        const auto satisfies = [&](Literal literal) { return is_true(literal); };
        if (!tidy(clause_) || std::any_of(clause_.begin(), clause_.end(), satisfies)) return;
        if (clause_.empty()) {
            is_contradictory_ = true;
        } else if (clause_.size() == 1) {
            assign(clause_[0], none);
        } else {
            store(clause_, 0);
            ++added_;
        }
    }

    const Literals& assumptions() const { return assumptions_; }
    std::size_t depth() const { return assumptions_.size(); }

    void assume(Literal literal) {
        backtrack(depth());
        assumptions_.push_back(literal);
    }

    // Keeps only the first `kept` assumptions.
    void retract(std::size_t kept) {
        assumptions_.resize(kept);
        backtrack(kept);
    }

    // False if the assumptions prove to have no model. Else `is_true` tells what they imply.
    bool propagate() { return search(false); }

    // Whether the assumptions have a model. If so, `is_true` tells it.
    bool solve() { return search(true); }

    // The value to try first for the literal's variable, until it next loses one.
    void prefer(Literal literal) { phases_[variable_of(literal)] = literal; }

    // Right after `solve` has found one: a literal for each variable, in their order.
    Literals model() const {
        Literals model(trail_.size());
        for (const Literal literal : trail_) model[variable_of(literal)] = literal;
        return model;
    }

    // All that is true.
    const Literals& trail() const { return trail_; }
    bool is_true(Literal literal) const { return is_true_[literal]; }
    bool is_false(Literal literal) const { return is_true_[negation(literal)]; }
    double activity(Variable variable) const { return order_.activity(variable); }

    // Right after a call that returned false: some of the assumptions that have no model.
    Literals failed_assumptions() const {
        if (is_contradictory_) return {};
        Literals failed{assumptions_[level()]};
        std::vector<char> is_cause(levels_.size());
        is_cause[variable_of(failed[0])] = true;
        for (std::size_t at = trail_.size(); at-- > 0;) {
            const Variable variable = variable_of(trail_[at]);
            if (!is_cause[variable] || levels_[variable] == 0) continue;
            if (reasons_[variable] == none) {
                failed.push_back(trail_[at]);
                continue;
            }
            for (const Literal x : literals(reasons_[variable])) is_cause[variable_of(x)] = true;
        }
        return failed;
    }

  private:
    // A clause's place in the arena. There it has three words, and then its literals, of which the
    // first two are watched. Its glue is the number of levels that it had when it was learned, or 0
    // if it was added. Its cursor is where the last search for a literal to watch has ended.
    using Place = std::uint32_t;
    enum Field { size_field, glue_field, cursor_field, first_literal };

    struct Watch {
        // Another literal of the clause. While it is true, the clause need not be looked at.
        Literal blocker;
        Place place : 31;
        Place is_binary : 1;
    };

    static constexpr std::size_t largest_arena = std::size_t{1} << 31;
    static constexpr std::size_t conflicts_in_shortest_run = 100;
    static constexpr std::size_t least_learned_limit = 500;
    static constexpr std::size_t learned_limit_step = 5;
    // Forgetting takes a pass over all clauses, so a large formula does it less often.
    static constexpr std::size_t added_for_each_learned = 16;

    bool search(bool wants_model) {
        backtrack(depth());
        std::size_t run = 1, conflicts = 0;
        while (!is_contradictory_) {
            if (const Place conflict = propagate_units(); conflict != none) {
                learn_from(conflict);
                ++conflicts;
            } else if (learned_ > learned_limit_ + added_ / added_for_each_learned) {
                forget_half();
            } else if (level() < depth()) {
                const Literal assumption = assumptions_[level()];
                if (is_false(assumption)) return false;
                decide(assumption);
            } else if (!wants_model || trail_.size() == levels_.size()) {
                return true;
            } else if (conflicts > (conflicts_in_shortest_run << std::countr_zero(run))) {
                // Runs have the lengths 1, 2, 1, 4, 1, 2, 1, 8, ...
                ++run;
                conflicts = 0;
                backtrack(depth());
            } else {
                decide(next_decision());
            }
        }
        return false;
    }

    Literal next_decision() {
        for (;;) {
            const Literal literal = phases_[order_.pop()];
            if (!is_true(literal) && !is_false(literal)) return literal;
        }
    }

    void decide(Literal literal) {
        pulse_->tick();
        level_starts_.push_back(trail_.size());
        if (!is_true(literal)) assign(literal, none);
    }

    void assign(Literal literal, Place reason) {
        is_true_[literal] = true;
        levels_[variable_of(literal)] = static_cast<std::uint32_t>(level());
        reasons_[variable_of(literal)] = reason;
        trail_.push_back(literal);
    }

    void backtrack(std::size_t kept_levels) {
        if (level() <= kept_levels) return;
        propagated_ = level_starts_[kept_levels];
        for (; trail_.size() > propagated_; trail_.pop_back()) {
            const Literal literal = trail_.back();
            is_true_[literal] = false;
            phases_[variable_of(literal)] = literal;
            order_.insert(variable_of(literal));
        }
        level_starts_.resize(kept_levels);
    }

    // Returns a clause that is false, or `none`.
    Place propagate_units() {
        Place conflict = none;
        while (conflict == none && propagated_ < trail_.size()) {
            const Literal falsified = negation(trail_[propagated_++]);
            std::vector<Watch>& watches = watches_[falsified];
            pulse_->tick(1 + watches.size());
            auto kept = watches.begin();
            for (Watch watch : watches) {
                if (!is_true(watch.blocker) && conflict == none) {
                    if (!watch.is_binary && move_watch(watch, falsified)) continue;
                    // All literals but the blocker are false, unless it is true.
                    if (is_false(watch.blocker)) {
                        conflict = watch.place;
                    } else if (!is_true(watch.blocker)) {
                        assign(watch.blocker, watch.place);
                    }
                }
                *kept++ = watch;
            }
            watches.erase(kept, watches.end());
        }
        return conflict;
    }

    // Makes the other watched literal the blocker. Unless that is true, it tries to watch a literal
    // that is not false in place of `falsified`.
    bool move_watch(Watch& watch, Literal falsified) {
        Literal* const clause = &arena_[watch.place + first_literal];
        watch.blocker = clause[0] == falsified ? clause[1] : clause[0];
        if (is_true(watch.blocker)) return false;
        const std::uint32_t size = arena_[watch.place + size_field];
        std::uint32_t at = arena_[watch.place + cursor_field];
        for (std::uint32_t left = size - 2; left > 0; --left) {
            if (!is_false(clause[at])) {
                clause[0] = watch.blocker;
                clause[1] = clause[at];
                clause[at] = falsified;
                arena_[watch.place + cursor_field] = at;
                watches_[clause[1]].push_back(watch);
                return true;
            }
            at = at + 1 == size ? 2 : at + 1;
        }
        return false;
    }

    // Learns a clause, and goes back to the level at which it is a unit.
    void learn_from(Place conflict) {
        if (level() == 0) {
            is_contradictory_ = true;
            return;
        }
        resolve_to_one_literal_of_this_level(conflict);
        drop_implied_literals();
        order_.age();
        std::sort(clause_.begin() + 1, clause_.end(),
                  [&](Literal a, Literal b) { return level_of(a) > level_of(b); });
        std::uint32_t glue = 1;
        for (std::size_t at = 1; at < clause_.size(); ++at) {
            glue += level_of(clause_[at]) != level_of(clause_[at - 1]);
        }
        const bool is_unit = clause_.size() == 1;
        backtrack(is_unit ? 0 : level_of(clause_[1]));
        assign(clause_[0], is_unit ? none : store(clause_, glue));
        learned_ += !is_unit;
    }

    // Leaves the resolvent in `clause_`, with that literal first. Each variable met is `seen_`.
    void resolve_to_one_literal_of_this_level(Place conflict) {
        clause_.assign(1, none);
        std::size_t at = trail_.size(), unresolved = 0;
        for (Place reason = conflict;; reason = reasons_[variable_of(trail_[at])]) {
            pulse_->tick(literals(reason).size());
            for (const Literal literal : literals(reason)) {
                if (is_seen_[variable_of(literal)] || level_of(literal) == 0) continue;
                see(variable_of(literal));
                order_.bump(variable_of(literal));
                if (level_of(literal) == level()) {
                    ++unresolved;
                } else {
                    clause_.push_back(literal);
                }
            }
            do --at;
            while (!is_seen_[variable_of(trail_[at])]);
            if (--unresolved == 0) break;
        }
        clause_[0] = negation(trail_[at]);
    }

    // A literal can go if the rest of its reason is in the clause, or false for good.
    void drop_implied_literals() {
        const auto is_covered = [&](Literal x) { return is_seen_[variable_of(x)] || !level_of(x); };
        const auto is_implied = [&](Literal literal) {
            const Place reason = reasons_[variable_of(literal)];
            if (reason == none) return false;
            return std::all_of(literals(reason).begin(), literals(reason).end(), is_covered);
        };
        clause_.erase(std::remove_if(clause_.begin() + 1, clause_.end(), is_implied),
                      clause_.end());
        for (const Variable variable : seen_) is_seen_[variable] = false;
        seen_.clear();
    }

    void see(Variable variable) {
        is_seen_[variable] = true;
        seen_.push_back(variable);
    }

    // Keeps the half of the learned clauses that has the least glue. At level 0 no reason is in
    // use, so the clauses can move; each goes on watching the same literals.
    void forget_half() {
        backtrack(0);
        std::vector<Place> added, learned;
        for (Place at = 0; at < arena_.size(); at += first_literal + arena_[at + size_field]) {
            (arena_[at + glue_field] == 0 ? added : learned).push_back(at);
        }
        std::sort(learned.begin(), learned.end(), [&](Place a, Place b) {
            return std::pair(arena_[a + glue_field], b) < std::pair(arena_[b + glue_field], a);
        });
        learned_ = learned.size() / 2;
        learned_limit_ += learned_limit_step;
        added.insert(added.end(), learned.begin(), learned.begin() + learned_);
        std::sort(added.begin(), added.end());
        const std::vector<std::uint32_t> old = std::exchange(arena_, {});
        for (std::vector<Watch>& watches : watches_) watches.clear();
        for (const Place at : added) {
            store({&old[at + first_literal], old[at + size_field]}, old[at + glue_field]);
        }
        pulse_->tick(old.size());
    }

    Place store(Clause clause, std::uint32_t glue) {
        if (arena_.size() + first_literal + clause.size() >= largest_arena) throw std::bad_alloc();
        const auto place = static_cast<Place>(arena_.size());
        arena_.insert(arena_.end(), {static_cast<std::uint32_t>(clause.size()), glue, 2});
        arena_.insert(arena_.end(), clause.begin(), clause.end());
        watches_[clause[0]].push_back({clause[1], place, clause.size() == 2});
        watches_[clause[1]].push_back({clause[0], place, clause.size() == 2});
        return place;
    }

    void grow(std::size_t variables) {
        while (phases_.size() < variables) {
            phases_.push_back(literal_of(static_cast<Variable>(phases_.size()), false));
        }
        is_true_.resize(2 * variables);
        watches_.resize(2 * variables);
        levels_.resize(variables);
        reasons_.resize(variables);
        is_seen_.resize(variables);
        order_.grow(variables);
    }

    Clause literals(Place place) const {
        return {&arena_[place + first_literal], arena_[place + size_field]};
    }

    std::size_t level() const { return level_starts_.size(); }
    std::uint32_t level_of(Literal literal) const { return levels_[variable_of(literal)]; }

    Pulse* pulse_;
    bool is_contradictory_ = false;
    Literals assumptions_;

    std::vector<std::uint32_t> arena_;
    std::vector<std::vector<Watch>> watches_;
    std::size_t added_ = 0, learned_ = 0, learned_limit_ = least_learned_limit;

    Literals trail_;
    std::size_t propagated_ = 0;
    std::vector<std::size_t> level_starts_;
    std::vector<char> is_true_;
    std::vector<std::uint32_t> levels_;
    std::vector<Place> reasons_;

    ActivityHeap order_;
    Literals phases_;

    Literals clause_;
    std::vector<char> is_seen_;
    std::vector<Variable> seen_;
};

}  // namespace checker
