// A small remainder (see cnf/formula/remainder.hpp) as bitsets. It is to a general CNF what a
// closure table is to a 2-CNF. Within a table, variables and clauses are known by their *places*.
//
// A clause of two shown literals needs no place: it is a pair of implications, and is live while
// both variables are undecided.
//
// A clause is *blocked* by one of its hidden literals if all its resolvents on that literal are
// tautologies. It can then go, for flipping that literal satisfies it and breaks no other clause.
// That is how the gates of a circuit vanish once their outputs no longer matter.

#pragma once

#include <cassert>
#include <optional>

#include "cnf/formula/remainder.hpp"
#include "cnf/split/splitter.hpp"
#include "support/bits.hpp"
#include "support/cpu.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

template <unsigned VariableWords, unsigned ClauseWords>
class ClauseTable {
  public:
    using Variables = Bits<VariableWords>;
    using Clauses = Bits<ClauseWords>;

    // A component, or several.
    struct Subformula {
        Variables undecided;
        Clauses live;
    };

    // What a literal does at once.
    struct Effect {
        Variables ones;
        Variables zeros;
        Clauses satisfied;
    };

    // What a variable is connected with.
    struct Links {
        Variables neighbours;  // by implications
        Clauses clauses;
    };

    // What some literals have done, with all that follows from them.
    struct Consequences {
        Variables ones;
        Clauses shortened;
    };

    static bool fits(const Remainder& remainder) {
        return remainder.undecided() <= Variables::capacity &&
               remainder.long_clauses() + remainder.short_hidden_clauses() <= Clauses::capacity;
    }

    ClauseTable(const Remainder& remainder, const SplitterSetup& setup)
        : places_(remainder.cnf().variables(), none) {
        assert(fits(remainder));
        for (Variable variable = 0; variable < places_.size(); ++variable) {
            if (remainder.decided(variable)) continue;
            const auto place = static_cast<unsigned>(variables_.size());
            places_[variable] = place;
            variables_.push_back(variable);
            if (!remainder.cnf().shown[variable]) continue;
            shown.insert(place);
            if (setup.is_tied(variable)) tied.insert(place);
        }
        effects_.resize(2 * variables_.size());
        reaches_.resize(effects_.size());
        links_.resize(variables_.size());
        remainder.for_each_live_clause([&](LiteralSpan literals) { add_clause(literals); });
        has_hidden_ = shown.size() < variables_.size();
        find_double_clashes(setup.heartbeat);
    }

    Subformula whole() const {
        return {Variables::first_few(variables_.size()), Clauses::first_few(members_.size())};
    }
    Variable variable_at(unsigned place) const { return variables_[place]; }
    unsigned place_of(Variable variable) const { return places_[variable]; }
    const Effect& effect(unsigned place, bool value) const { return effects_[2 * place + value]; }
    const Links& links(unsigned place) const { return links_[place]; }
    const Variables& members(unsigned clause) const { return members_[clause]; }
    const Variables& positives(unsigned clause) const { return positives_[clause]; }
    bool value_in(unsigned clause, unsigned place) const {
        return positives_[clause].contains(place);
    }
    bool has_hidden() const { return has_hidden_; }

    unsigned length(const Subformula& subformula, unsigned clause) const {
        return (members_[clause] & subformula.undecided).size();
    }
    // Whether nothing in the subformula constrains the variable.
    bool is_free(const Subformula& subformula, unsigned place) const {
        const auto& [neighbours, clauses] = links_[place];
        return (neighbours & subformula.undecided).empty() && (clauses & subformula.live).empty();
    }

    // All work so far, which is reported in operations on sets.
    Steps steps() const { return operations_ * steps_for_an_operation; }
    void count_steps(unsigned operations) { operations_ += operations; }

    // Decides a variable and all that follows, which leave the subformula. False on a conflict.
    bool propagate(Subformula& subformula, unsigned pivot, bool value, Consequences& result) {
        assert(subformula.undecided.contains(pivot));
        const Reach& first = reach(pivot, value);
        Reach all = first;
        Clauses unchecked = first.shortened;
        while ((all.ones & all.zeros).empty()) {
            subformula = {subformula.undecided - (all.ones | all.zeros),
                          subformula.live - all.satisfied};
            const Clauses units = short_clauses(subformula, unchecked & subformula.live);
            if (units.empty()) {
                assert(!subformula.undecided.contains(pivot));
                result = {all.ones, all.shortened};
                return true;
            }
            unchecked = {};
            const bool any_empty = units.any_of([&](unsigned clause) {
                if (all.satisfied.contains(clause)) return false;
                const Variables last = members_[clause] & subformula.undecided;
                if (last.empty()) return true;
                const Reach& next = reach(last.first(), !(last & positives_[clause]).empty());
                all.add(next);
                unchecked = unchecked | next.shortened;
                count_steps(tuning::split::operations_for_a_unit);
                return false;
            });
            if (any_empty) return false;
        }
        return false;
    }

    // Removes the clauses that have become blocked since some others were removed.
    void remove_blocked(Subformula& subformula, Clauses removed) {
        if (!has_hidden_) return;
        const Variables hidden = subformula.undecided - shown;
        while (!hidden.empty() && !removed.empty()) {
            const Clauses before = subformula.live;
            (members_of(removed) & hidden).for_each([&](unsigned place) {
                remove_blocked_by(subformula, place, false);
                remove_blocked_by(subformula, place, true);
            });
            removed = before - subformula.live;
        }
    }

    Variables members_of(const Clauses& clauses) {
        Variables all;
        clauses.for_each([&](unsigned clause) {
            all = all | members_[clause];
            count_steps(1);
        });
        return all;
    }

    // Takes the component of the first variable out of `rest`, breadth first.
    Subformula take_component(Subformula& rest) {
        const Subformula all = rest;
        Variables frontier = Variables::single(rest.undecided.first());
        Variables outside = rest.undecided - frontier;
        Clauses reached;
        // Most often there is just one component, and a few variables reach all the others.
        const auto reaches_all = [&](unsigned place) {
            count_steps(1);
            outside = outside - links_[place].neighbours;
            reached = reached | links_[place].clauses;
            return outside.empty();
        };
        while (!frontier.empty()) {
            const Variables before = outside;
            if (outside.empty() || frontier.any_of(reaches_all)) {
                rest = {};
                return all;
            }
            // Implications are cheaper, so clauses wait until those have run out.
            if ((before - outside).empty()) {
                outside = outside - members_of(reached & rest.live);
                rest.live = rest.live - reached;
            }
            frontier = before - outside;
        }
        rest.undecided = outside;
        return {all.undecided - outside, all.live - rest.live};
    }

    Variables shown;
    Variables tied;  // must be split even when nothing constrains them

  private:
    // What a literal does by implications alone, over any number of steps: its closure, as in
    // A-I-I.
    struct Reach {
        Variables ones;
        Variables zeros;
        Clauses satisfied;
        Clauses shortened;

        void add(const Reach& other) {
            ones = ones | other.ones;
            zeros = zeros | other.zeros;
            satisfied = satisfied | other.satisfied;
            shortened = shortened | other.shortened;
        }
    };

    static constexpr Steps steps_for_an_operation =
        tuning::split::least_steps_of_an_operation +
        (VariableWords + ClauseWords) / tuning::split::words_in_a_step;

    void add_clause(LiteralSpan literals) {
        assert(literals.size() >= 2);  // All units have been propagated.
        const auto place = [&](Literal literal) { return places_[literal.variable()]; };
        const auto is_shown = [&](Literal literal) { return shown.contains(place(literal)); };
        if (literals.size() == 2 && is_shown(literals[0]) && is_shown(literals[1])) {
            for (const bool side : {false, true}) {
                const Literal failed = literals[side], other = literals[!side];
                Effect& forced = effects_[2 * place(failed) + !failed.value()];
                (other.value() ? forced.ones : forced.zeros).insert(place(other));
                links_[place(failed)].neighbours.insert(place(other));
            }
            return;
        }
        const auto clause = static_cast<unsigned>(members_.size());
        members_.emplace_back();
        positives_.emplace_back();
        for (const Literal literal : literals) {
            members_.back().insert(place(literal));
            if (literal.value()) positives_.back().insert(place(literal));
            effects_[2 * place(literal) + literal.value()].satisfied.insert(clause);
            links_[place(literal)].clauses.insert(clause);
        }
    }

    void find_double_clashes(Heartbeat& heartbeat) {
        if (!has_hidden_) return;
        double_clashes_.resize(members_.size());
        for (unsigned clause = 0; clause < members_.size(); ++clause) {
            Clauses once;
            members_[clause].for_each([&](unsigned place) {
                heartbeat.tick(ClauseWords);
                const Clauses& opposed = effect(place, !value_in(clause, place)).satisfied;
                double_clashes_[clause] = double_clashes_[clause] | (once & opposed);
                once = once | opposed;
            });
        }
    }

    const Reach& reach(unsigned place, bool value) {
        const std::optional<Reach>& known = reaches_[2 * place + value];
        return known ? *known : find_reach(place, value);
    }

    // Breadth first. It is done only when needed, since many tables are soon left.
    ALLSAT2_APART const Reach& find_reach(unsigned start, bool value) {
        assert(!reaches_[2 * start + value]);
        Reach all;
        (value ? all.ones : all.zeros).insert(start);
        Variables done;
        for (Variables fresh = Variables::single(start); !fresh.empty();
             fresh = (all.ones | all.zeros) - done) {
            done = done | fresh;
            fresh.for_each([&](unsigned place) {
                count_steps(1);
                const bool is_one = all.ones.contains(place);
                const auto& [ones, zeros, satisfied] = effect(place, is_one);
                all.add({ones, zeros, satisfied, effect(place, !is_one).satisfied});
            });
        }
        return reaches_[2 * start + value].emplace(all);
    }

    // Those of some live clauses that have at most one undecided variable.
    Clauses short_clauses(const Subformula& subformula, Clauses clauses) {
        const unsigned by_clause = clauses.size() * tuning::split::operations_for_a_length;
        const unsigned by_variable = subformula.undecided.size();
        count_steps(std::min(by_clause, by_variable) / 2);
        if (by_clause * VariableWords < by_variable * ClauseWords) {
            Clauses(clauses).for_each(
                [&](unsigned clause) { clauses.erase_if(length(subformula, clause) > 1, clause); });
            return clauses;
        }
        // Counts to two in all clauses at once.
        Clauses once, twice;
        subformula.undecided.for_each([&](unsigned place) {
            twice = twice | (once & links_[place].clauses);
            once = once | links_[place].clauses;
        });
        return clauses - twice;
    }

    void remove_blocked_by(Subformula& subformula, unsigned place, bool value) {
        assert(!shown.contains(place));
        const Clauses opposed = effect(place, !value).satisfied & subformula.live;
        (effect(place, value).satisfied & subformula.live).for_each([&](unsigned clause) {
            count_steps(1);
            if ((opposed - double_clashes_[clause]).empty()) subformula.live.erase(clause);
        });
    }

    std::vector<Variable> variables_;            // by place
    std::vector<unsigned> places_;               // by variable
    std::vector<Effect> effects_;                // by 2 * place + value
    std::vector<std::optional<Reach>> reaches_;  // likewise
    std::vector<Links> links_;
    std::vector<Variables> members_;    // by clause
    std::vector<Variables> positives_;  // by clause, the members that it has without a negation
    // By clause, those that have the opposites of two of its literals. Empty if nothing is hidden.
    std::vector<Clauses> double_clashes_;
    bool has_hidden_;
    Steps operations_ = 0;
};

}  // namespace allsat2
