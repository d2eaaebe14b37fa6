// Padoa's test for determined variables (see determined.hpp). It takes two copies of the formula
// that share the shown variables, and asks if a hidden variable and its *twin* can differ.

#include "cnf/simplify/determined.hpp"

#include <cassert>

#include "support/tuning.hpp"

namespace allsat2 {
namespace {

// The twins get new numbers. `twins` is by variable, and a shown one is its own.
Cnf with_twins(const Cnf& cnf, std::vector<Variable>& twins, Heartbeat& heartbeat) {
    Cnf both = cnf;
    for (Variable variable = 0; variable < cnf.variables(); ++variable) {
        twins.push_back(cnf.shown[variable] ? variable : static_cast<Variable>(both.variables()));
        if (!cnf.shown[variable]) both.shown.push_back(false);
    }
    std::vector<Literal> literals;
    for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
        heartbeat.tick(cnf.clauses[clause].size());
        literals.clear();
        for (const Literal literal : cnf.clauses[clause]) {
            literals.push_back(Literal::of(twins[literal.variable()], literal.value()));
        }
        if (!std::ranges::equal(literals, cnf.clauses[clause])) both.add_clause(literals);
    }
    return both;
}

}  // namespace

void show_determined(Cnf& cnf, Steps budget, Oracle& oracle, Heartbeat& heartbeat) {
    std::vector<Variable> waiting;
    for (Variable variable = 0; variable < cnf.variables(); ++variable) {
        if (!cnf.shown[variable]) waiting.push_back(variable);
    }
    if (waiting.empty()) return;
    std::vector<Variable> twins;
    const Cnf both = with_twins(cnf, twins, heartbeat);
    oracle.focus_on(both);
    Model model(both.variables());
    std::vector<std::uint8_t> can_differ(cnf.variables());

    Steps spent = 0;
    for (Steps most = tuning::simplify::steps_of_a_first_question; !waiting.empty();
         most *= tuning::simplify::growth_in_a_round) {
        for (const Variable variable : waiting) {
            if (spent >= budget) return;
            if (can_differ[variable]) continue;
            assert(twins[variable] != variable);

            // The copies are alike, so one of the two ways to differ stands for both.
            const Literal one = Literal::of(variable, true);
            const Literal twin_zero = Literal::of(twins[variable], false);
            const auto [verdict, steps, conflicts] =
                oracle.ask(std::array{one, twin_zero}, std::min(most, budget - spent), model);
            spent += steps;
            if (verdict == Verdict::unsatisfiable) {
                cnf.shown[variable] = true;
                oracle.learn(std::array{one, twin_zero});
                oracle.learn(std::array{~one, ~twin_zero});
            } else if (verdict == Verdict::satisfiable) {
                for (const Variable other : waiting) {
                    can_differ[other] |=
                        model.literal_of(other).value() != model.literal_of(twins[other]).value();
                }
                can_differ[variable] = true;
            }
        }
        std::erase_if(waiting, [&](Variable variable) {
            return cnf.shown[variable] || can_differ[variable];
        });
    }
}

}  // namespace allsat2
