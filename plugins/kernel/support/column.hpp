// How what a search decides shows in its rows and models.
//
// An *element* is a set of variables that decide each other, and is 0 or 1. Each of its shown
// variables has a *column*, which is *switched* if the variable is true when the element is 0.

#pragma once

#include <cstdint>

#include "support/literal.hpp"

namespace allsat2 {

using Element = Variable;

struct Column {
    std::uint32_t index : 31;
    std::uint32_t switched : 1;

    char symbol(bool value) const { return static_cast<char>('0' + (value ^ switched)); }
};

}  // namespace allsat2
