// A small remainder (see sat/remainder.hpp) as bitsets. It is to a general CNF what a closure table
// is to a 2-CNF. Within a table, variables and clauses are known by their *places*.
//
// A clause of two shown literals needs no place: it is a pair of implications, and is live while
// both variables are undecided.
//
// A clause is *blocked* by one of its hidden literals if all its resolvents on that literal are
// tautologies. It can then go, for flipping that literal satisfies it and breaks no other clause.
// That is how the gates of a circuit vanish once their outputs no longer matter.

#pragma once

#include "general/context.hpp"
#include "sat/remainder.hpp"
#include "support/bits.hpp"

namespace allsat2 {

template <unsigned VariableWords, unsigned ClauseWords>
class ClauseTable {
  public:
    using Variables = Bits<VariableWords>;
    using Clauses = Bits<ClauseWords>;

    // A component, or several.
    struct Part {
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

    ClauseTable(const Remainder& remainder, const GeneralContext& context)
        : places_(remainder.cnf().variables(), none) {
        for (Variable variable = 0; variable < places_.size(); ++variable) {
            if (remainder.decided(variable)) continue;
            const auto place = static_cast<unsigned>(variables_.size());
            places_[variable] = place;
            variables_.push_back(variable);
            if (!remainder.cnf().shown[variable]) continue;
            shown.insert(place);
            if (!context.can_be_dont_care(variable)) tied.insert(place);
        }
        effects_.resize(2 * variables_.size());
        links_.resize(variables_.size());
        remainder.for_each_live_clause([&](LiteralSpan literals) { add_clause(literals); });
        has_hidden_ = shown.size() < variables_.size();
        find_double_clashes(context.heartbeat);
    }

    Part whole() const {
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

    unsigned length(const Part& part, unsigned clause) const {
        return (members_[clause] & part.undecided).size();
    }
    // Whether nothing in the part constrains the variable.
    bool is_free(const Part& part, unsigned place) const {
        const auto& [neighbours, clauses] = links_[place];
        return (neighbours & part.undecided).empty() && (clauses & part.live).empty();
    }

    // All work so far, which is reported in operations on sets.
    Steps steps() const { return operations_ * steps_for_an_operation; }
    void count_steps(unsigned operations) { operations_ += operations; }

    // Decides a variable and all that follows, which leave the part. False on a conflict.
    bool propagate(Part& part, unsigned pivot, bool value, Consequences& result) {
        Variables ones = Variables::single(pivot).only_if(value);
        Variables zeros = Variables::single(pivot).only_if(!value);
        Clauses shortened, unchecked;
        while (true) {
            const Variables fresh = (ones | zeros) & part.undecided;
            if (!fresh.empty()) {
                part.undecided = part.undecided - fresh;
                const Variables fresh_ones = ones;
                fresh.for_each([&](unsigned place) {
                    const bool is_one = fresh_ones.contains(place);
                    ones = ones | effect(place, is_one).ones;
                    zeros = zeros | effect(place, is_one).zeros;
                    part.live = part.live - effect(place, is_one).satisfied;
                    unchecked = unchecked | effect(place, !is_one).satisfied;
                    count_steps(1);
                });
                if (!(ones & zeros).empty()) return false;
                continue;
            }
            // Implications are cheaper, so clauses wait until those have run out.
            unchecked = unchecked & part.live;
            if (unchecked.empty()) break;
            if (!find_units(part, unchecked, ones, zeros)) return false;
            shortened = shortened | unchecked;
            unchecked = {};
        }
        result = {ones, shortened};
        return true;
    }

    // Removes the clauses that have become blocked since some others were removed.
    void remove_blocked(Part& part, Clauses removed) {
        if (!has_hidden_) return;
        const Variables hidden = part.undecided - shown;
        while (!hidden.empty() && !removed.empty()) {
            const Clauses before = part.live;
            (members_of(removed) & hidden).for_each([&](unsigned place) {
                remove_blocked_by(part, place, false);
                remove_blocked_by(part, place, true);
            });
            removed = before - part.live;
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
    Part take_component(Part& rest) {
        const Part all = rest;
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
    static constexpr Steps steps_for_an_operation = 4 + (VariableWords + ClauseWords) / 4;

    void add_clause(LiteralSpan literals) {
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

    // Adds the last literal of each of these clauses that has only one. False if one has none.
    bool find_units(const Part& part, const Clauses& clauses, Variables& ones, Variables& zeros) {
        bool any_empty = false;
        clauses.for_each([&](unsigned clause) {
            count_steps(1);
            const Variables left = members_[clause] & part.undecided;
            const unsigned size = left.size();
            const Variables unit = left.only_if(size == 1);
            ones = ones | (unit & positives_[clause]);
            zeros = zeros | (unit - positives_[clause]);
            any_empty |= size == 0;
        });
        return !any_empty;
    }

    void remove_blocked_by(Part& part, unsigned place, bool value) {
        const Clauses opposed = effect(place, !value).satisfied & part.live;
        (effect(place, value).satisfied & part.live).for_each([&](unsigned clause) {
            count_steps(1);
            if ((opposed - double_clashes_[clause]).empty()) part.live.erase(clause);
        });
    }

    std::vector<Variable> variables_;  // by place
    std::vector<unsigned> places_;     // by variable
    std::vector<Effect> effects_;      // by 2 * place + value
    std::vector<Links> links_;
    std::vector<Variables> members_;    // by clause
    std::vector<Variables> positives_;  // by clause, the members that it has without a negation
    // By clause, those that have the opposites of two of its literals. Empty if nothing is hidden.
    std::vector<Clauses> double_clashes_;
    bool has_hidden_;
    Steps operations_ = 0;
};

}  // namespace allsat2
