// A *recorder* is told what a counting search finds. This one keeps it all, as a diagram;
// diagram.hpp says what terms, factors and choices are.
//
// For each branch the search opens a term, and adds to it. Then it closes the term, alone or with
// its sibling as a choice. That gives a *value*, which it may cache, and add as a factor to the
// term above. Terms nest: only the latest open one is added to, and they are closed in reverse
// order.

#pragma once

#include <cassert>

#include "diagram/diagram.hpp"

namespace allsat2 {

class DiagramRecorder {
  public:
    using Value = Word;        // a NodeId
    using Term = std::size_t;  // where its items start in items_
    // Whether it matters which elements are 1 or free, and not just how many models there are.
    static constexpr bool needs_elements = true;

    // Throws OverBudget when the diagram outgrows `most_bytes`.
    DiagramRecorder(Diagram& diagram, std::size_t most_bytes)
        : diagram_(diagram), most_bytes_(most_bytes) {}

    // A recorder for a search with numbers of its own: its element i is the diagram's elements[i].
    DiagramRecorder for_elements(std::span<const Element> elements) const {
        DiagramRecorder other(diagram_, most_bytes_);
        other.elements_ = elements;
        return other;
    }

    Term open() { return items_.size(); }
    void add_one(Term&, Element element) { items_.push_back({Item::one, image(element)}); }
    void add_free(Term&, Element element) { items_.push_back({Item::free, image(element)}); }
    void add_factor(Term&, Value node) {
        items_.push_back({Item::factor, static_cast<Diagram::NodeId>(node)});
    }

    Value close(Term&);
    Value close_choice(Element, Term& one, Term& zero);

    // For giving up a search: `abandon` forgets the terms opened since `open_mark`.
    std::size_t open_mark() const { return items_.size(); }
    void abandon(std::size_t mark) {
        assert(mark <= items_.size());
        items_.resize(mark);
    }

    Natural models_of(Value node) const {
        return diagram_.count_of(static_cast<Diagram::NodeId>(node));
    }

    // A value as the cache stores it.
    static WordSpan to_words(const Value& value) { return {&value, 1}; }
    static Value from_words(WordSpan words) {
        assert(words.size() == 1);
        return words[0];
    }

  private:
    using Item = Diagram::Item;

    Element image(Element element) const {
        return elements_.empty() ? element : elements_[element];
    }
    std::span<const Item> grouped(std::size_t first, std::size_t last);
    Value finish(Diagram::NodeId, std::size_t first_item);

    Diagram& diagram_;
    const std::size_t most_bytes_;
    std::span<const Element> elements_;  // empty if they are the diagram's own
    std::vector<Item> items_;            // of the open terms
};

}  // namespace allsat2
