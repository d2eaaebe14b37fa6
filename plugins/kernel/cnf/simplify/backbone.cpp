// Finds the backbone: the literals that all models have. A literal of the first model is a
// candidate until some other model lacks it.

#include <cassert>

#include "cnf/formula/witness.hpp"
#include "cnf/simplify/draft.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

void assign_backbone(Remainder& remainder, Witness& witness, Survey& oracle, Steps budget) {
    using namespace tuning::simplify;
    const Model first = witness.model();
    const auto spent = [&] { return remainder.steps() + witness.oracle_steps(); };
    const Steps allowed = budget + backbone_for_first_model * witness.oracle_steps();
    const Steps latest_end = spent() + std::max(most_backbone_growth * allowed, backbone_ceiling);
    const Steps for_size = backbone_for_a_hard_literal * remainder.cnf().length();
    Steps end =
        std::min(latest_end, spent() + allowed + (witness.oracle_steps() > 0 ? for_size : 0));
    std::vector<Literal> candidates;
    for (auto variable = static_cast<Variable>(first.size()); variable-- > 0;) {
        candidates.push_back(first.literal_of(variable));
    }
    const auto is_settled = [&](Literal literal) {
        return remainder.decided(literal.variable()) || !witness.model().holds(literal);
    };
    Steps next_sweep = spent();
    while (!candidates.empty()) {
        const Literal candidate = candidates.back();
        candidates.pop_back();
        if (!is_settled(candidate) && oracle.rules_out(~candidate)) remainder.force(candidate);
        if (is_settled(candidate) || spent() >= end) continue;
        const Steps before = spent();
        // A repair should not cost much more than asking would.
        const Steps for_repair = std::min(budget / repairs_in_budget, oracle.overhead());
        // One hard candidate must not take all, unless there is hardly enough to ask.
        const Steps left = end - spent();
        const Steps for_oracle = std::max(left / 2, std::min(left, oracle.overhead()));
        if (witness.find_with(~candidate, {}, for_repair, for_oracle) == Verdict::unsatisfiable) {
            remainder.force(candidate);
            end = std::min(latest_end, end + reward_for_success * (spent() - before));
        }
        // Sweeping after every small repair would take quadratic time.
        if (spent() >= next_sweep) {
            std::erase_if(candidates, is_settled);
            next_sweep = spent() + candidates.size();
        }
    }
}

}  // namespace

bool remove_backbone(Draft& draft, SimplifyBudgets budgets, Survey& oracle, Heartbeat& heartbeat) {
    Remainder remainder(draft.cnf, heartbeat);
    Witness witness(remainder, oracle, draft.model);
    oracle.focus_on(draft.cnf);
    if (!remainder.assign_units() || !witness.find_first(budgets.repair)) return false;
    draft.model = witness.model();
    if (budgets.backbone > 0) assign_backbone(remainder, witness, oracle, budgets.backbone);

    for (std::size_t column = 0; column < draft.images.size(); ++column) {
        Literal& image = draft.images[column];
        if (image == no_literal || !remainder.decided(image.variable())) continue;
        draft.pattern[column] = remainder.holds(image) ? '1' : '0';
        draft.cnf.shown[image.variable()] = false;
        image = no_literal;
    }
    Lists<Literal> left;
    remainder.for_each_live_clause([&](LiteralSpan literals) { left.add_list(literals); });
    draft.cnf.clauses = std::move(left);
    assert(draft.model.satisfies(draft.cnf));
    return true;
}

}  // namespace allsat2
