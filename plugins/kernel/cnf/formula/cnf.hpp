// A general CNF in the kernel's own numbering. For shown and hidden variables, see
// support/input.hpp.

#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "two_cnf/formula/assignment.hpp"

namespace allsat2 {

using ClauseId = std::uint32_t;
using LiteralSpan = std::span<const Literal>;

// The literals must be sorted.
inline bool is_tautology(LiteralSpan literals) {
    const auto opposite = [](Literal left, Literal right) { return left == ~right; };
    return std::ranges::adjacent_find(literals, opposite) != literals.end();
}

inline bool has_rising_variables(LiteralSpan literals) {
    return std::ranges::adjacent_find(literals, std::greater_equal{}, &Literal::variable) ==
           literals.end();
}

struct Cnf {
    // Each is sorted, and has no variable twice.
    Lists<Literal> clauses;
    std::vector<std::uint8_t> shown;  // by variable

    std::size_t variables() const { return shown.size(); }
    // How much there is to go through.
    std::size_t length() const { return variables() + clauses.total_items(); }

    // For assertions: whether the clauses are as they should be.
    bool is_normal() const {
        for (ClauseId clause = 0; clause < clauses.size(); ++clause) {
            const LiteralSpan literals = clauses[clause];
            if (!has_rising_variables(literals)) return false;
            if (!literals.empty() && literals.back().variable() >= variables()) return false;
        }
        return true;
    }

    // Sorts the literals and adds them without repeats, unless they are a tautology.
    void add_clause(std::vector<Literal>& literals) {
        std::ranges::sort(literals);
        literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
        if (!is_tautology(literals)) clauses.add_list(literals);
    }

    // The clauses as in DIMACS, each ended by 0.
    std::vector<std::int32_t> dimacs() const {
        std::vector<std::int32_t> ids;
        ids.reserve(clauses.total_items() + clauses.size());
        for (ClauseId clause = 0; clause < clauses.size(); ++clause) {
            for (const Literal literal : clauses[clause]) ids.push_back(literal.dimacs());
            ids.push_back(0);
        }
        return ids;
    }
};

// By literal code, the clauses that have it.
inline Lists<ClauseId> occurrences_in(const Lists<Literal>& clauses, std::size_t variables,
                                      Heartbeat& heartbeat) {
    return Lists<ClauseId>(2 * variables, heartbeat, [&](auto add) {
        for (ClauseId clause = 0; clause < clauses.size(); ++clause) {
            for (const Literal literal : clauses[clause]) add(literal.code, clause);
        }
    });
}

// Those of the clauses with two literals.
inline Implications implications_of(const Cnf& cnf, Heartbeat& heartbeat) {
    return Implications(2 * cnf.variables(), heartbeat, [&](auto add) {
        for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
            const LiteralSpan literals = cnf.clauses[clause];
            if (literals.size() != 2) continue;
            add((~literals[0]).code, literals[1]);
            add((~literals[1]).code, literals[0]);
        }
    });
}

// A value for each variable.
class Model {
  public:
    explicit Model(std::size_t variables = 0) : values_(variables) {}

    std::size_t size() const { return values_.size(); }
    bool holds(Literal literal) const { return values_[literal.variable()] == literal.value(); }
    Literal literal_of(Variable variable) const { return Literal::of(variable, values_[variable]); }
    void set(Literal literal) { values_[literal.variable()] = literal.value(); }
    void append(bool value) { values_.push_back(value); }

    // For assertions.
    bool satisfies(const Cnf& cnf) const {
        const auto is_true = [&](Literal literal) { return holds(literal); };
        for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
            if (std::ranges::none_of(cnf.clauses[clause], is_true)) return false;
        }
        return true;
    }

  private:
    std::vector<std::uint8_t> values_;
};

enum class Verdict : std::uint8_t { unknown, satisfiable, unsatisfiable };

}  // namespace allsat2
