// Makes a formula countable (see countable.hpp), and keeps the way back to its columns.

#include "cnf/count/countable.hpp"

#include <cassert>

#include "cnf/formula/remainder.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

// Adds a variable that is true just if one of the literals is, and returns it.
Literal add_or_gate(Cnf& cnf, Model& model, LiteralSpan inputs) {
    const Literal gate = Literal::of(static_cast<Variable>(cnf.variables()), true);
    cnf.shown.push_back(
        std::ranges::all_of(inputs, [&](Literal input) { return cnf.shown[input.variable()]; }));
    model.append(std::ranges::any_of(inputs, [&](Literal input) { return model.holds(input); }));
    for (const Literal input : inputs) cnf.clauses.add_list(std::array{~input, gate});
    cnf.clauses.add_list(inputs);
    cnf.clauses.append(~gate);
    return gate;
}

void add_in_pieces(Cnf& cnf, Model& model, LiteralSpan clause, std::size_t longest) {
    if (clause.size() <= longest) return cnf.clauses.add_list(clause);
    const std::size_t inputs = std::min(tuning::cnf_count::most_gate_inputs, longest);
    std::vector<Literal> gates;
    for (std::size_t start = 0; start < clause.size(); start += inputs) {
        const LiteralSpan piece = clause.subspan(start, std::min(inputs, clause.size() - start));
        gates.push_back(add_or_gate(cnf, model, piece));
    }
    add_in_pieces(cnf, model, gates, inputs);
}

}  // namespace

Countable::Countable(const Simplified& formula, std::size_t longest_clause, Heartbeat& heartbeat) {
    assert(longest_clause >= 2);
    Remainder remainder(formula.cnf, heartbeat);
    remainder.force_units();
    Cnf gated{{}, formula.cnf.shown};
    Model model = formula.model;
    remainder.for_each_live_clause(
        [&](LiteralSpan clause) { add_in_pieces(gated, model, clause, longest_clause); });
    std::vector<std::uint8_t> occurs(gated.variables());
    for (ClauseId clause = 0; clause < gated.clauses.size(); ++clause) {
        for (const Literal literal : gated.clauses[clause]) occurs[literal.variable()] = true;
    }

    // A variable is switched if the model has it true.
    lifting_.all_zero = formula.pattern;
    const auto add_element = [&](Variable variable) {
        lifting_.columns.open_list();
        if (variable >= formula.columns.size()) return;  // It is a gate.
        for (const Column column : formula.columns[variable]) {
            lifting_.columns.append({column.index, lifting_.all_zero[column.index] == '1'});
        }
    };
    for (Variable variable = 0; variable < formula.columns.size(); ++variable) {
        for (const Column column : formula.columns[variable]) {
            lifting_.all_zero[column.index] = column.symbol(model.literal_of(variable).value());
        }
    }
    std::vector<Variable> numbers(gated.variables());
    for (const bool is_counted : {true, false}) {
        for (Variable variable = 0; variable < gated.variables(); ++variable) {
            if (!occurs[variable] || gated.shown[variable] != is_counted) continue;
            numbers[variable] = static_cast<Variable>(cnf_.variables());
            cnf_.shown.push_back(is_counted);
            if (is_counted) add_element(variable);
        }
    }
    counted_ = static_cast<Variable>(lifting_.columns.size());
    for (Variable variable = 0; variable < formula.columns.size(); ++variable) {
        if (occurs[variable] || remainder.decided(variable)) continue;
        if (!formula.columns[variable].empty()) add_element(variable);
    }

    std::vector<Literal> literals;
    for (ClauseId clause = 0; clause < gated.clauses.size(); ++clause) {
        assert(gated.clauses[clause].size() >= 2);
        heartbeat.tick(gated.clauses[clause].size());
        literals.clear();
        for (const Literal literal : gated.clauses[clause]) {
            literals.push_back(Literal::of(numbers[literal.variable()], !model.holds(literal)));
        }
        cnf_.add_clause(literals);
    }
    assert(Model(cnf_.variables()).satisfies(cnf_));
    assert(std::ranges::is_sorted(cnf_.shown, std::greater{}));
}

std::size_t Countable::free() const {
    return lifting_.columns.size() - counted_ + std::ranges::count(lifting_.all_zero, '2');
}

Diagram::Lifting Countable::lifting() const {
    Diagram::Lifting lifting = lifting_;
    for (std::uint32_t index = 0; index < lifting.all_zero.size(); ++index) {
        if (lifting.all_zero[index] != '2') continue;
        lifting.all_zero[index] = '0';
        lifting.columns.open_list();
        lifting.columns.append({index, false});
    }
    return lifting;
}

}  // namespace allsat2
