// Merges the literals of each strong component (§4.1) of the clauses with two literals.

#include <cassert>

#include "cnf/simplify/draft.hpp"
#include "two_cnf/formula/strong_components.hpp"

namespace allsat2 {
namespace {

// By literal code, the literal that stands for its component: that of the lowest shown variable, or
// else of the lowest.
std::vector<Literal> representatives(const Cnf& cnf, Heartbeat& heartbeat) {
    const StrongComponents components = find_strong_components(
        implications_of(cnf, heartbeat), Assignment(cnf.variables()), heartbeat);
    std::vector<Literal> by_literal(2 * cnf.variables());
    std::vector<Literal> by_component(
        by_literal.empty() ? 0 : std::size_t{std::ranges::max(components.number)} + 1);
    for (Literal literal{0}; literal.code < by_literal.size(); ++literal.code) {
        // The formula has a model.
        assert(components.number[literal.code] != components.number[(~literal).code]);
        Literal& best = by_component[components.number[literal.code]];
        if (best == no_literal || (cnf.shown[literal.variable()] && !cnf.shown[best.variable()])) {
            best = literal;
        }
    }
    for (std::size_t code = 0; code < by_literal.size(); ++code) {
        by_literal[code] = by_component[components.number[code]];
    }
    return by_literal;
}

}  // namespace

bool merge_equivalents(Draft& draft, StepBudget& budget) {
    Cnf& cnf = draft.cnf;
    budget.spend(cnf.length());
    const std::vector<Literal> merged = representatives(cnf, budget.heartbeat());
    bool any_merged = false;
    for (std::size_t code = 0; code < merged.size(); ++code) {
        any_merged |= merged[code].code != code;
    }
    if (!any_merged) return false;

    Cnf result{{}, std::vector<std::uint8_t>(cnf.variables())};
    for (Literal& image : draft.images) {
        if (image == no_literal) continue;
        image = merged[image.code];
        result.shown[image.variable()] = true;
    }
    std::vector<Literal> literals;
    for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
        budget.spend(cnf.clauses[clause].size());
        literals.clear();
        for (const Literal literal : cnf.clauses[clause]) literals.push_back(merged[literal.code]);
        result.add_clause(literals);
    }
    cnf = std::move(result);
    assert(draft.model.satisfies(cnf));
    return true;
}

}  // namespace allsat2
