// A formula as the circuit that it may have been made of.
//
// A *definition* is a set of clauses which say that one literal, its *output*, is a function of
// some other variables, and nothing more. The output is true just if one of the clauses that have
// it has no other true literal. A variable has at most one definition, and none depends on itself.
// The variables without one are the *inputs*, and the clauses outside of all are the *constraints*.
//
// A variable is *determined* if it is a shown input, or defined by determined ones.

#pragma once

#include <string>

#include "cnf/formula/cnf.hpp"
#include "support/input.hpp"

namespace allsat2 {

// The weights of the true literals add up to `least` or more. They are positive.
struct Bound {
    std::vector<std::int64_t> weights;
    std::int64_t least;
};

// Lists of clauses that each define an output.
struct Definitions {
    std::vector<Literal> outputs;
    Lists<ClauseId> clauses;

    std::uint32_t size() const { return static_cast<std::uint32_t>(outputs.size()); }
    void add(Literal output, std::span<const ClauseId> its_clauses) {
        outputs.push_back(output);
        clauses.add_list(its_clauses);
    }
};

// By variable, whether its value matters. That of a hidden one never does.
using Wanted = std::vector<std::uint8_t>;

struct Structure {
    // The input's last lists are no clauses: so many are parities, and then each bound has one.
    Structure(const Input&, std::size_t parities, std::vector<Bound>, Heartbeat&);

    std::size_t variables() const { return ids.size(); }
    bool is_shown(Variable variable) const { return columns[variable] != none; }
    std::int32_t id_of(Literal literal) const {
        return literal.value() ? ids[literal.variable()] : -ids[literal.variable()];
    }

    // All shown variables; or for a total, the inputs, the undetermined and the `weighed` ids.
    Wanted wanted(bool is_for_a_total, std::span<const std::int32_t> weighed) const;

    // By clause, whether it is a constraint, or in a definition that is wanted or used.
    std::vector<std::uint8_t> needed_clauses(const Wanted&, Heartbeat&) const;

    // Writes the columns of the defined variables that are determined, from those of the inputs.
    void complete(std::string& pattern, Heartbeat&) const;

    std::vector<std::int32_t> ids;       // by variable
    std::vector<std::uint32_t> columns;  // by variable; `none` if it is hidden
    std::size_t width;

    Lists<Literal> clauses;   // Their literals keep their order, which tells of the circuit's.
    Lists<Literal> parities;  // An odd number of each are true.
    Lists<Literal> terms;     // by bound
    std::vector<Bound> bounds;

    Definitions definitions;                  // each after those of its inputs
    std::vector<std::uint8_t> is_constraint;  // by clause
    std::vector<std::uint8_t> is_input, is_determined;
    bool has_parities = false;  // whether some clauses look like one of three or more variables
};

}  // namespace allsat2
