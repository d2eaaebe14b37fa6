// The base: the form of a 2-CNF that its searches work on. Section numbers are the paper's.
//
// - An *element* is a strong component of the implications: variables that decide each other.
// - Some variables are *switched*: they are true when their element is 0. The switches are chosen
//   so that all elements can be 0 at once, which makes the formula Horn.
// - Two kinds of clause are then left. a=1 → b=1 says that b is below a in the *base poset*.
//   a=1 → b=0 says that ab is an edge of the *base graph*.
// - An *ideal* is a set that holds all that is below its members, and a *filter* all that is above.
//   An element's ideal, or filter, is the least one that holds it.
// - An *anticlique* is a set with no edge inside. A model is an ideal that is an anticlique, namely
//   the set of elements that are 1.
// - A *shelling* is an order of the elements in which each comes after all that are below it.

#pragma once

#include <optional>
#include <string>

#include "support/column.hpp"
#include "support/input.hpp"
#include "two_cnf/formula/assignment.hpp"

namespace allsat2 {

// A satisfiable 2-CNF as an acyclic Horn 2-CNF (§4, §5), with the way back to its variables.
// Elements are numbered in a shelling.
struct Base {
    // The poset and the graph. An element that holds both ends of an edge (§4.2.1) has a loop.
    Implications implications;
    // By element. A hidden element, one that a projection leaves out, has none.
    Lists<Column> columns;
    // A row in which only the columns forced by unit clauses are meaningful.
    std::string forced_pattern;

    std::size_t elements() const { return columns.size(); }
    bool shown(Element element) const { return !columns[element].empty(); }
    // Whether it has several columns. Those decide each other, so they cannot be written as
    // don't-cares (§4.3).
    bool tied(Element element) const { return columns[element].size() > 1; }

    // For assertions.
    bool is_horn_and_shelled() const;
    bool shows_all() const;
};

// Throws std::invalid_argument if the formula is not a 2-CNF.
Implications read_implications(const Input&, Heartbeat&);

// False if the unit clauses contradict each other, or if a clause is empty.
bool assign_units(const Input&, const Implications&, Assignment&, Heartbeat&);

// Empty if the formula has no model. Throws std::invalid_argument if it is not a 2-CNF.
// With `zeros_first`, no variable is switched if all can be 0 at once.
std::optional<Base> reduce_to_base(const Input&, Heartbeat&, bool zeros_first = false);

}  // namespace allsat2
