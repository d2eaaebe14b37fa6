// Turns closed terms into nodes of a diagram; diagram_recorder.hpp has the definitions.

#include "diagram/diagram_recorder.hpp"

#include <algorithm>
#include <cassert>
#include <functional>

#include "support/tuning.hpp"

namespace allsat2 {

DiagramRecorder::Value DiagramRecorder::close(Term& term) {
    assert(term <= items_.size());
    // A term that is just one factor needs no node of its own.
    if (items_.size() == term + 1 && items_.back().kind == Item::factor) {
        return finish(items_.back().id, term);
    }
    return finish(diagram_.add_term(grouped(term, items_.size())), term);
}

DiagramRecorder::Value DiagramRecorder::close_choice(Element element, Term& one, Term& zero) {
    assert(one <= zero && zero <= items_.size());  // `one` was opened first.
    const auto zero_items = grouped(zero, items_.size());
    const auto one_items = grouped(one, zero);
    return finish(diagram_.add_choice(image(element), zero_items, one_items), one);
}

// Drops the items that have gone into a node.
DiagramRecorder::Value DiagramRecorder::finish(Diagram::NodeId node, std::size_t first_item) {
    if (diagram_.bytes() > most_bytes_) throw OverBudget();
    items_.resize(first_item);
    return node;
}

// The items from `first` to `last`, with their factors gathered into a tree of terms if they are
// many. Splitting a rank among factors takes a division for each, and in a tree most of those
// divide short numbers.
std::span<const Diagram::Item> DiagramRecorder::grouped(std::size_t first, std::size_t last) {
    using namespace tuning::diagram;
    const auto is_factor = [](Item item) { return item.kind == Item::factor; };
    const auto begin = items_.begin() + first;
    auto end = items_.begin() + last;
    if (end - begin <= most_factors_in_a_term ||
        std::count_if(begin, end, is_factor) <= most_factors_in_a_term) {
        return {begin, end};
    }
    const auto factors = std::stable_partition(begin, end, std::not_fn(is_factor));
    while (end - factors > most_factors_in_a_term) {
        // Replace each group of factors by one that stands for them all.
        auto out = factors;
        auto group = factors;
        while (group != end) {
            const auto group_end = group + std::min(most_factors_in_a_term, end - group);
            *out++ = {Item::factor, diagram_.add_term({group, group_end})};
            group = group_end;
        }
        end = out;
    }
    return {begin, end};
}

}  // namespace allsat2
