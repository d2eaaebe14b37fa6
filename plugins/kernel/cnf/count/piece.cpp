// Finds the pieces of a formula (see piece.hpp) by union and find.

#include "cnf/count/piece.hpp"

#include <cassert>

namespace allsat2 {
namespace {

// By variable, the number of its piece. They are numbered in the order of their first variables.
std::vector<std::uint32_t> number_pieces(const Cnf& cnf, Heartbeat& heartbeat) {
    // Each variable points to a lower one of its piece, and the lowest to itself.
    std::vector<Variable> parents(cnf.variables());
    std::iota(parents.begin(), parents.end(), 0);
    const auto lowest = [&](Variable variable) {
        while (parents[variable] != variable) {
            parents[variable] = parents[parents[variable]];  // This halves the path.
            variable = parents[variable];
        }
        return variable;
    };
    for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
        heartbeat.tick(cnf.clauses[clause].size());
        for (const Literal literal : cnf.clauses[clause]) {
            const Variable one = lowest(cnf.clauses[clause].front().variable());
            const Variable other = lowest(literal.variable());
            parents[std::max(one, other)] = std::min(one, other);
        }
    }
    std::vector<std::uint32_t> numbers(cnf.variables());
    std::uint32_t pieces = 0;
    for (Variable variable = 0; variable < cnf.variables(); ++variable) {
        numbers[variable] = parents[variable] == variable ? pieces++ : numbers[parents[variable]];
    }
    return numbers;
}

}  // namespace

Piece Piece::renumbered(std::span<const Variable> order, Heartbeat& heartbeat) const {
    assert(order.size() == cnf.variables());
    Piece result;
    std::vector<Variable> places(order.size());
    for (Variable place = 0; place < order.size(); ++place) {
        places[order[place]] = place;
        result.cnf.shown.push_back(cnf.shown[order[place]]);
        result.originals.push_back(originals[order[place]]);
    }
    std::vector<Literal> literals;
    for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
        heartbeat.tick(cnf.clauses[clause].size());
        literals.clear();
        for (const Literal literal : cnf.clauses[clause]) {
            literals.push_back(Literal::of(places[literal.variable()], literal.value()));
        }
        result.cnf.add_clause(literals);
    }
    return result;
}

Pieces::Pieces(const Cnf& cnf, Heartbeat& heartbeat)
    : cnf_(cnf), heartbeat_(heartbeat), places_(cnf.variables()) {
    const std::vector<std::uint32_t> numbers = number_pieces(cnf, heartbeat);
    const std::size_t pieces = numbers.empty() ? 0 : std::ranges::max(numbers) + 1;
    variables_ = Lists<Variable>(pieces, heartbeat, [&](auto add) {
        for (Variable variable = 0; variable < cnf.variables(); ++variable) {
            add(numbers[variable], variable);
        }
    });
    clauses_ = Lists<ClauseId>(pieces, heartbeat, [&](auto add) {
        for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
            add(numbers[cnf.clauses[clause].front().variable()], clause);
        }
    });
    for (std::size_t index = 0; index < pieces; ++index) {
        assert(!clauses_[index].empty());  // Every variable occurs.
        Variable place = 0;
        for (const Variable variable : variables_[index]) places_[variable] = place++;
    }
}

Piece Pieces::operator[](std::size_t index) const {
    Piece piece;
    piece.originals.assign(variables_[index].begin(), variables_[index].end());
    for (const Variable variable : piece.originals) piece.cnf.shown.push_back(cnf_.shown[variable]);
    for (const ClauseId clause : clauses_[index]) {
        heartbeat_.tick(cnf_.clauses[clause].size());
        piece.cnf.clauses.open_list();
        for (const Literal literal : cnf_.clauses[clause]) {
            piece.cnf.clauses.append(Literal::of(places_[literal.variable()], literal.value()));
        }
    }
    assert(piece.cnf.is_normal());
    return piece;
}

}  // namespace allsat2
