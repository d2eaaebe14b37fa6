#pragma once

#include <optional>
#include <string>

#include "base/assignment.hpp"

namespace allsat2 {

// A strong component of the formula, as an element of the base poset and graph.
using Element = Variable;

// A position in the rows, and whether it shows the opposite of its element's value.
struct Column {
    std::uint32_t index : 31;
    std::uint32_t switched : 1;
};

// A satisfiable 2-CNF as an acyclic Horn 2-CNF (§4, §5), with the way back to its variables.
// Elements are numbered in a shelling: a lower element has the smaller number.
struct Base {
    // a=1 → b=1 says that b is below a in the base poset, a=1 → b=0 that ab is an edge of the
    // base graph. An element that is no anticlique (§4.2.1) has a loop.
    Implications implications;
    // By element. A hidden element, one that a projection leaves out, has none.
    Lists<Column> columns;
    // A row in which only the columns forced by unit clauses are meaningful.
    std::string forced_pattern;

    std::size_t size() const { return columns.size(); }
    bool visible(Element element) const { return !columns[element].empty(); }
    // Columns that must agree cannot be written as don't-cares (§4.3).
    bool tied(Element element) const { return columns[element].size() > 1; }
};

// Empty if the formula has no model. Throws std::invalid_argument if it is not a 2-CNF.
std::optional<Base> reduce_to_base(const Input&, Heartbeat&);

}  // namespace allsat2
