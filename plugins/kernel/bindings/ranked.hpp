// What diagrams and urns share: they give models by their ranks.

#pragma once

#include "bindings/python.hpp"
#include "support/rows/row_block.hpp"

namespace allsat2 {

inline void require_pattern(std::size_t width, std::string_view pattern, std::string_view symbols) {
    if (pattern.size() != width || pattern.find_first_not_of(symbols) != pattern.npos) {
        throw std::invalid_argument("the pattern does not fit the diagram");
    }
}

// The models with these ranks, as rows without don't-cares.
template <class Ranked>
RowBlock models_at(const Ranked& ranked, nb::iterable ranks, Callback check) {
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    const Natural count = ranked.count();
    std::vector<Natural> numbers;
    for (const nb::handle rank : ranks) {
        numbers.push_back(from_python(rank));
        if (numbers.back() >= count) throw nb::index_error("there is no model with this number");
    }
    return without_gil([&] {
        RowBlock block;
        block.width = ranked.width();
        block.change_counts.resize(numbers.size(), RowBlock::whole);
        block.dont_cares.resize(numbers.size());
        for (Natural& rank : numbers) {
            ranked.append_model(std::move(rank), block.whole_patterns, heartbeat);
        }
        return block;
    });
}

}  // namespace allsat2
