// Runs the steps of simplified.hpp, and numbers the variables before and after them.

#include <cassert>

#include "cnf/formula/numbering.hpp"
#include "cnf/simplify/draft.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

Draft read_draft(const Input& input, Heartbeat& heartbeat) {
    const Numbering numbering(input, heartbeat);
    Draft draft;
    draft.cnf = numbering.cnf_of(input, heartbeat);
    draft.model = Model(numbering.size());
    draft.pattern.assign(input.shown.size(), '2');
    for (const std::int32_t id : input.shown) {
        heartbeat.tick();
        const Literal image = draft.images.emplace_back(numbering.literal(id));
        if (image != no_literal) draft.cnf.shown[image.variable()] = true;
    }
    return draft;
}

// By variable, whether it is shown, or a chain of clauses links it to one that is. The other
// variables keep their values in the model whatever the shown ones are, so their clauses can go.
std::vector<std::uint8_t> linked_to_shown(const Cnf& cnf, Heartbeat& heartbeat) {
    std::vector<std::uint8_t> linked = cnf.shown;
    if (std::ranges::find(linked, 0) == linked.end()) return linked;
    const Lists<ClauseId> clauses_with(cnf.variables(), heartbeat, [&](auto add) {
        for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
            for (const Literal literal : cnf.clauses[clause]) add(literal.variable(), clause);
        }
    });
    std::vector<Variable> queue;
    for (Variable variable = 0; variable < cnf.variables(); ++variable) {
        if (linked[variable]) queue.push_back(variable);
    }
    std::vector<std::uint8_t> is_visited(cnf.clauses.size());
    for (std::size_t next = 0; next < queue.size(); ++next) {
        for (const ClauseId clause : clauses_with[queue[next]]) {
            heartbeat.tick();
            if (std::exchange(is_visited[clause], true)) continue;
            for (const Literal literal : cnf.clauses[clause]) {
                if (!std::exchange(linked[literal.variable()], true)) {
                    queue.push_back(literal.variable());
                }
            }
        }
    }
    return linked;
}

// Keeps the variables that still matter, and numbers them from 0.
Simplified finish_draft(Draft draft, Heartbeat& heartbeat) {
    const Cnf& old = draft.cnf;
    const std::vector<std::uint8_t> is_kept = linked_to_shown(old, heartbeat);
    Simplified result;
    std::vector<Variable> numbers(old.variables(), none);
    for (Variable variable = 0; variable < old.variables(); ++variable) {
        if (!is_kept[variable]) continue;
        numbers[variable] = static_cast<Variable>(result.cnf.variables());
        result.cnf.shown.push_back(old.shown[variable]);
        result.originals.push_back(variable);
    }
    const auto renumbered = [&](Literal literal) {
        return Literal::of(numbers[literal.variable()], literal.value());
    };

    result.model = Model(result.cnf.variables());
    for (Variable variable = 0; variable < old.variables(); ++variable) {
        if (is_kept[variable]) result.model.set(renumbered(draft.model.literal_of(variable)));
    }
    for (ClauseId clause = 0; clause < old.clauses.size(); ++clause) {
        heartbeat.tick(old.clauses[clause].size());
        if (!is_kept[old.clauses[clause].front().variable()]) continue;
        result.cnf.clauses.open_list();
        for (const Literal literal : old.clauses[clause]) {
            result.cnf.clauses.append(renumbered(literal));
        }
    }
    result.columns = Lists<Column>(result.cnf.variables(), heartbeat, [&](auto add) {
        for (std::uint32_t index = 0; index < draft.images.size(); ++index) {
            const Literal image = draft.images[index];
            if (image == no_literal) continue;
            assert(old.shown[image.variable()]);
            add(numbers[image.variable()], Column{index, !image.value()});
            draft.pattern[index] = '0';  // A search will write it.
        }
    });
    result.pattern = std::move(draft.pattern);
    assert(result.cnf.is_normal() && result.model.satisfies(result.cnf));
    return result;
}

std::optional<Simplified> run_steps(Draft draft, SimplifyBudgets budgets, Survey& oracle,
                                    Heartbeat& heartbeat) {
    if (!remove_backbone(draft, budgets, oracle, heartbeat)) return std::nullopt;
    StepBudget budget(budgets.reduction, heartbeat);
    for (unsigned round = 0; round < tuning::simplify::most_rounds && !budget.is_spent(); ++round) {
        if (!merge_equivalents(draft, budget) && round > 0) break;
        if (!reduce_clauses(draft.cnf, budget)) break;
    }
    return finish_draft(std::move(draft), heartbeat);
}

}  // namespace

SimplifyBudgets SimplifyBudgets::usual(std::size_t literals, bool has_hidden, unsigned effort) {
    using namespace tuning::simplify;
    const Steps for_size = other_steps_for_a_literal * literals;
    const Steps for_hidden = has_hidden ? usual_elimination_steps : 0;
    return {usual_repair_steps + repair_steps_for_a_literal * literals,
            effort * (usual_backbone_steps + for_size),
            effort * (usual_subsumption_steps + for_hidden + for_size)};
}

std::optional<Simplified> simplify(const Input& input, SimplifyBudgets budgets, Survey& oracle,
                                   Heartbeat& heartbeat) {
    return run_steps(read_draft(input, heartbeat), budgets, oracle, heartbeat);
}

Simplified simplify_further(const Simplified& formula, SimplifyBudgets budgets, Survey& oracle,
                            Heartbeat& heartbeat) {
    Draft draft{formula.cnf, formula.model, std::vector<Literal>(formula.pattern.size()),
                formula.pattern};
    for (Variable variable = 0; variable < formula.cnf.variables(); ++variable) {
        for (const Column column : formula.columns[variable]) {
            draft.images[column.index] = Literal::of(variable, !column.switched);
        }
    }
    return run_steps(std::move(draft), budgets, oracle, heartbeat).value();
}

}  // namespace allsat2
