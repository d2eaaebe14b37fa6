// Which variable to split a component of a clause table on. splitter.hpp names the rules.
//
// A variable is *rigid* if flipping it alone can never turn a model into another, as in a clause of
// which exactly one literal may hold. It is a don't-care in no row. Where all shown variables are
// rigid, as in most puzzles, each model is a row whatever the pivots are. Then the pivot comes from
// the shortest clause, which keeps the search small.
//
// Elsewhere the choice decides how many rows there will be. As in two_cnf/rows/pivot.hpp, a cheap
// score draws up a shortlist, a look one step ahead picks from it, and all arithmetic is on
// integers.

#pragma once

#include <cassert>

#include "cnf/split/clause_table.hpp"
#include "cnf/split/splitter.hpp"
#include "support/shortlist.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

template <class Table>
class TablePivots {
  public:
    using Subformula = Table::Subformula;
    using Variables = Table::Variables;
    using Clauses = Table::Clauses;

    explicit TablePivots(Table& table) : table_(table), rigid_(table.tied) {
        table.whole().live.for_each([&](unsigned clause) {
            if (allows_only_one(clause)) rigid_ = rigid_ | table.members(clause);
        });
    }

    bool are_rigid(const Variables& places) const { return (places - rigid_).empty(); }

    // The pivot's place.
    unsigned choose(const Subformula& component, PivotRule rule) {
        const Variables shown = component.undecided & table_.shown;
        if (shown.empty()) {
            return busiest(component, in_shortest_clause(component, component.undecided));
        }
        if (rule == PivotRule::in_order || shown.size() == 1) return shown.first();
        if (rule != PivotRule::look_ahead) {
            table_.count_steps(shown.size());
            return busiest(component,
                           rule == PivotRule::busiest ? shown : in_long_clause(component, shown));
        }
        if (are_rigid(shown)) return in_shortest_clause(component, shown).first();
        return is_one_clause(component) ? shown.first() : look_ahead(component, shown);
    }

  private:
    // Whether each literal of the clause implies that all its others are false.
    bool allows_only_one(unsigned clause) const {
        const Variables& members = table_.members(clause);
        const Variables& positive = table_.positives(clause);
        return !members.any_of([&](unsigned place) {
            const auto& effect = table_.effect(place, positive.contains(place));
            const Variables falsified = (effect.zeros & positive) | (effect.ones - positive);
            return (members - falsified).size() > 1;
        });
    }

    // Then all its variables are alike.
    bool is_one_clause(const Subformula& component) const {
        return component.live.size() == 1 && !component.undecided.any_of([&](unsigned place) {
            return !(table_.links(place).neighbours & component.undecided).empty();
        });
    }

    // The allowed variables of the first shortest clause that has any; else all that are allowed.
    Variables in_shortest_clause(const Subformula& component, const Variables& allowed) {
        Variables best = allowed;
        unsigned least_length = none;
        component.live.any_of([&](unsigned clause) {
            table_.count_steps(1);
            const unsigned length = table_.length(component, clause);
            if (length >= least_length || (table_.members(clause) & allowed).empty()) return false;
            best = table_.members(clause) & allowed;
            least_length = length;
            return length == 2;  // None is shorter.
        });
        return best;
    }

    // The same for the first long clause.
    Variables in_long_clause(const Subformula& component, const Variables& allowed) const {
        Variables found = allowed;
        component.live.any_of([&](unsigned clause) {
            const Variables members = table_.members(clause) & allowed;
            if (members.empty() || table_.length(component, clause) <= 2) return false;
            found = members;
            return true;
        });
        return found;
    }

    unsigned busiest(const Subformula& component, const Variables& places) const {
        assert(!places.empty() && (places - component.undecided).empty());
        Candidate best;
        places.for_each([&](unsigned place) {
            const auto& [neighbours, clauses] = table_.links(place);
            const unsigned score =
                1 + (neighbours & component.undecided).size() + (clauses & component.live).size();
            if (score > best.score) best = {score, place};
        });
        return best.place;
    }

    unsigned look_ahead(const Subformula& component, const Variables& shown) {
        assert(shown.size() >= 2);
        Clauses long_clauses = component.live;
        component.live.for_each([&](unsigned clause) {
            table_.count_steps(1);
            long_clauses.erase_if(table_.length(component, clause) == 2, clause);
        });
        Shortlist<tuning::split::shortlist_length> shortlist;
        shown.for_each([&](unsigned place) {
            shortlist.offer({cheap_score(component, long_clauses, place), place});
        });

        // A product prefers pivots that get far in both branches.
        Candidate best;
        for (const auto& [cheap, place] : shortlist) {
            if (cheap == 0) break;  // There were fewer candidates.
            const std::uint64_t zero = progress(component, long_clauses, place, false);
            const std::uint64_t score =
                zero == 0 ? 0 : zero * progress(component, long_clauses, place, true);
            if (score == 0) return place;  // Its value is forced, so it costs no row.
            if (score > best.score) best = {score, place};
        }
        return best.place;
    }

    // Also sets the variable's weight.
    std::uint64_t cheap_score(const Subformula& component, const Clauses& long_clauses,
                              unsigned place) {
        using namespace tuning::split;
        table_.count_steps(operations_for_a_score);
        const auto implications = [&](bool value) -> std::uint64_t {
            const auto& effect = table_.effect(place, value);
            const Clauses pairs =
                table_.effect(place, !value).satisfied & (component.live - long_clauses);
            return ((effect.ones | effect.zeros) & component.undecided).size() + pairs.size();
        };
        const std::uint64_t by_zero = implications(false), by_one = implications(true);
        const std::uint64_t in_long = (table_.links(place).clauses & long_clauses).size();
        const auto degree = static_cast<unsigned>(in_long + by_zero + by_one);
        weights_[place] =
            weight_of_lonely_variable * degree_of_half_weight / (degree_of_half_weight + degree);
        const std::uint64_t common = 2 + in_long;
        return (common + own_implication * by_zero + opposite_implication * by_one) *
               (common + own_implication * by_one + opposite_implication * by_zero);
    }

    // The weight of what one branch decides, sets free, satisfies and shortens. 0 on a conflict.
    std::uint64_t progress(const Subformula& component, const Clauses& long_clauses, unsigned pivot,
                           bool value) {
        using namespace tuning::split;
        Subformula rest = component;
        typename Table::Consequences consequences;
        if (!table_.propagate(rest, pivot, value, consequences)) return 0;
        table_.remove_blocked(rest, component.live - rest.live);
        std::uint64_t weight =
            weight_of_pivot + weight_of_satisfied_clause * (long_clauses - rest.live).size() +
            weight_of_shortened_clause * (long_clauses & rest.live & consequences.shortened).size();
        Variables others = component.undecided & table_.shown;
        others.erase(pivot);
        (others - rest.undecided).for_each([&](unsigned place) { weight += weights_[place]; });
        (others & rest.undecided).for_each([&](unsigned place) {
            table_.count_steps(1);
            weight += table_.is_free(rest, place) ? weights_[place] : 0;
        });
        return weight;
    }

    Table& table_;
    Variables rigid_;
    std::array<std::uint8_t, Variables::capacity> weights_;  // set for the component only
};

}  // namespace allsat2
