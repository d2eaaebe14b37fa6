// Clauses that allow only the models which no change of one column improves.
//
// In a minimal model, each true column is the only true literal of some clause, whatever the hidden
// values are; in a maximal model, each false one. For cliques and hitting sets that is enough too.

#pragma once

#include "encoder.hpp"
#include "selection.hpp"

namespace checker {

inline void require_support(const Clauses& formula, std::size_t width, Only only,
                            Encoder& encoder) {
    const auto needs_support = [&](Literal x) {
        return variable_of(x) < width && x != better_literal(variable_of(x), only);
    };
    // For each column, literals that say that the rest of one of its clauses is false.
    std::vector<Literals> supports(width);
    for (std::size_t index = 0; index < formula.size(); ++index) {
        const Clause clause = formula[index];
        if (std::none_of(clause.begin(), clause.end(), needs_support)) continue;
        // Two chains, so that a long clause costs no more than its length.
        Literals false_before(clause.size(), none), false_after(clause.size(), none);
        for (std::size_t at = 1; at < clause.size(); ++at) {
            const std::size_t back = clause.size() - at;
            false_before[at] = encoder.both(false_before[at - 1], negation(clause[at - 1]));
            false_after[back - 1] = encoder.both(false_after[back], negation(clause[back]));
        }
        for (std::size_t at = 0; at < clause.size(); ++at) {
            if (!needs_support(clause[at])) continue;
            const Literal support = encoder.both(false_before[at], false_after[at]);
            // A unit clause always supports its literal.
            supports[variable_of(clause[at])].push_back(support == none ? clause[at] : support);
        }
    }
    for (Variable column = 0; column < width; ++column) {
        supports[column].push_back(better_literal(column, only));
        encoder.add(std::move(supports[column]));
    }
}

}  // namespace checker
