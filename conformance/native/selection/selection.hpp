// Which of the models are meant: the minimal or maximal ones, and of those the ones of some sizes.
// Both go by the true columns alone.

#pragma once

#include "../clauses.hpp"

namespace checker {

enum class Only { all, minimal, maximal };

// The literal that takes a model nearer to being minimal, or maximal.
constexpr Literal better_literal(Variable column, Only only) {
    return literal_of(column, only == Only::maximal);
}

// `most` is at most the width. If no size fits, `least` is above it.
struct Sizes {
    std::size_t least, most;

    bool contain(std::size_t size) const { return least <= size && size <= most; }
};

// `shown` has a literal for each column.
inline std::size_t size_of(Clause shown) {
    return std::count_if(shown.begin(), shown.end(), is_positive);
}

struct Selection {
    Only only;
    Sizes sizes;
};

}  // namespace checker
