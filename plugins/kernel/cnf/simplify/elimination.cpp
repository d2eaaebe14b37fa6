// Eliminates hidden variables: replaces the clauses of one by all their resolvents on it, if those
// are no more. The other variables then have the same models as before. Letting the clauses grow
// would eliminate more, but saves no rows.
//
// If some of its clauses define the variable as a function of others, they are a *gate*. Then only
// resolvents of a gate clause with a clause outside the gate are needed, as they imply the rest.

#include <cassert>

#include "cnf/formula/truth_table.hpp"
#include "cnf/simplify/clause_set.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

class Eliminator {
  public:
    Eliminator(ClauseSet& set, StepBudget& budget) : set_(set), budget_(budget) {}

    void try_to_eliminate(Variable variable) {
        pivot_ = variable;
        for (const bool value : {false, true}) {
            sides_[value].clear();
            for (const ClauseId id : set_.clauses_with(Literal::of(variable, value))) {
                sides_[value].push_back({id, false});
            }
        }
        if (sides_[0].size() * sides_[1].size() > tuning::simplify::most_pairs) return;
        if (!resolve_all(sides_[0].size() + sides_[1].size())) return;
        for (const auto& side : sides_) {
            for (const Parent parent : side) set_.remove(parent.id);
        }
        for (std::size_t index = 0; index < resolvents_.size(); ++index) {
            set_.add(resolvents_[index]);
        }
        assert(resolvents_.size() <= sides_[0].size() + sides_[1].size());
        set_.subsume();
    }

  private:
    struct Parent {
        ClauseId id;
        bool in_gate;
    };

    // False if there are over `most` resolvents.
    bool resolve_all(std::size_t most) {
        const bool has_gate = mark_gate();
        resolvents_ = {};
        for (const Parent negative : sides_[0]) {
            for (const Parent positive : sides_[1]) {
                // Two gate clauses give a tautology, unless the gate also binds its inputs.
                if (has_gate && !negative.in_gate && !positive.in_gate) continue;
                if (resolve(set_.literals(negative.id), set_.literals(positive.id))) {
                    if (resolvents_.size() == most || budget_.is_spent()) return false;
                    resolvents_.add_list(resolvent_);
                }
            }
        }
        return true;
    }

    // Fills resolvent_. False for a tautology.
    bool resolve(LiteralSpan left, LiteralSpan right) {
        assert(std::ranges::binary_search(left, Literal::of(pivot_, false)));
        assert(std::ranges::binary_search(right, Literal::of(pivot_, true)));
        budget_.spend(left.size() + right.size());
        resolvent_.clear();
        std::ranges::set_union(left, right, std::back_inserter(resolvent_));
        std::erase_if(resolvent_, [&](Literal literal) { return literal.variable() == pivot_; });
        return !is_tautology(resolvent_);
    }

    // Tries the variables of each clause as the inputs of a gate.
    bool mark_gate() {
        for (const bool value : {false, true}) {
            for (Parent& parent : sides_[value]) {
                if (budget_.is_spent()) return false;
                if (mark_and_gate(parent, sides_[!value]) || mark_table_gate(parent)) return true;
            }
        }
        return false;
    }

    // A clause (x ∨ a ∨ b ∨ ...) is a gate with the clauses (¬x ∨ ¬a), (¬x ∨ ¬b), ...
    bool mark_and_gate(Parent& base, std::vector<Parent>& opposite_side) {
        const LiteralSpan literals = set_.literals(base.id);
        budget_.spend(opposite_side.size());
        inputs_.clear();
        for (Parent& parent : opposite_side) {
            const LiteralSpan pair = set_.literals(parent.id);
            const Literal other = pair.front().variable() == pivot_ ? pair.back() : pair.front();
            // A repeated clause must not count as another input.
            parent.in_gate = pair.size() == 2 && std::ranges::binary_search(literals, ~other) &&
                             std::ranges::find(inputs_, other.variable()) == inputs_.end();
            if (parent.in_gate) inputs_.push_back(other.variable());
        }
        base.in_gate = inputs_.size() + 1 == literals.size();
        if (!base.in_gate) unmark_all();
        return base.in_gate;
    }

    // The clauses over the variables of `base` are a gate if, for all values of the inputs, one of
    // them has no true literal but the pivot's.
    bool mark_table_gate(const Parent& base) {
        if (set_.literals(base.id).size() > most_table_inputs + 1) return false;
        inputs_.clear();
        for (const Literal literal : set_.literals(base.id)) {
            if (literal.variable() != pivot_) inputs_.push_back(literal.variable());
        }
        Word leaves_pivot_open = ~Word{0};
        for (auto& side : sides_) {
            budget_.spend(side.size() * inputs_.size());
            for (Parent& parent : side) {
                const auto table = table_of(set_.literals(parent.id), pivot_, inputs_);
                parent.in_gate = table.has_value();
                if (table) leaves_pivot_open &= *table;
            }
        }
        if (leaves_pivot_open != 0) unmark_all();
        return leaves_pivot_open == 0;
    }

    void unmark_all() {
        for (auto& side : sides_) {
            for (Parent& parent : side) parent.in_gate = false;
        }
    }

    ClauseSet& set_;
    StepBudget& budget_;
    Variable pivot_ = none;
    std::vector<Parent> sides_[2];  // the clauses with the pivot, by its value in them
    std::vector<Variable> inputs_;
    std::vector<Literal> resolvent_;
    Lists<Literal> resolvents_;
};

// The hidden variables whose clauses have changed at or after a time, the cheapest first.
std::vector<Variable> hidden_by_cost(const Cnf& cnf, ClauseSet& set, std::size_t since) {
    std::vector<std::pair<std::size_t, Variable>> costs;
    for (Variable variable = 0; variable < cnf.variables(); ++variable) {
        if (cnf.shown[variable] || set.last_change(variable) < since) continue;
        const std::size_t negative = set.clauses_with(Literal::of(variable, false)).size();
        const std::size_t positive = set.clauses_with(Literal::of(variable, true)).size();
        if (negative + positive > 0) costs.emplace_back(negative * positive, variable);
    }
    std::ranges::sort(costs);
    std::vector<Variable> variables;
    for (const auto& [cost, variable] : costs) variables.push_back(variable);
    return variables;
}

void eliminate_hidden(const Cnf& cnf, ClauseSet& set, StepBudget& budget) {
    Eliminator eliminator(set, budget);
    std::size_t since = 0;
    while (since <= set.changes() && !budget.is_spent()) {
        budget.spend(cnf.variables());
        const std::vector<Variable> variables = hidden_by_cost(cnf, set, since);
        since = set.changes() + 1;
        for (const Variable variable : variables) {
            if (budget.is_spent()) return;
            eliminator.try_to_eliminate(variable);
        }
    }
}

}  // namespace

bool reduce_clauses(Cnf& cnf, StepBudget& budget) {
    ClauseSet set(cnf, budget);
    set.subsume();
    eliminate_hidden(cnf, set, budget);
    cnf.clauses = set.all();
    return set.changes() > 0;
}

}  // namespace allsat2
