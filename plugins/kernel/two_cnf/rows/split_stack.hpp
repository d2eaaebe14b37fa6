// Both searches for rows keep a stack of *splits*. A split is a decision whose first branch is
// under way, and whose second branch is still to come. Dropping a split skips all rows of that
// branch.

#pragma once

#include <vector>

namespace allsat2 {

// What becomes of the split at which a stack is cut.
enum class Border { dropped, kept };

// Finds the first split from the root for which `is_border` holds, and drops all that came after
// it. Returns whether there was one.
template <class Split, class Test>
bool cut_stack_at(std::vector<Split>& stack, Test is_border, Border border) {
    for (auto split = stack.begin(); split != stack.end(); ++split) {
        if (!is_border(*split)) continue;
        stack.erase(border == Border::kept ? split + 1 : split, stack.end());
        return true;
    }
    return false;
}

}  // namespace allsat2
