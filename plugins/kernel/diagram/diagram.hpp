#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/base.hpp"
#include "support/natural.hpp"

namespace allsat2 {

// A search kept as a graph, with the number of models at each node. A node is a term, or a choice
// on an element between two terms. A term lists the elements that are 1, those that are free, and
// nodes for independent parts; every element that a model's terms do not list is 0.
//
// Models are numbered: a choice's 0-term comes first, and within a term the free elements and then
// the parts are the digits of the number. Drawing a number uniformly draws a model uniformly.
class Diagram {
  public:
    using NodeId = std::uint32_t;

    struct Item {
        enum Kind : std::uint32_t { one, free, part };
        std::uint32_t kind : 2;
        std::uint32_t id : 30;  // an element, or for a part an earlier node
    };

    // How elements show in a model.
    struct Lifting {
        Lists<Column> columns;
        std::string all_zero;  // the pattern in which every element is 0
    };

    // It has no models until a root is set.
    explicit Diagram(Lifting lifting) : lifting_(std::move(lifting)) {}

    NodeId add_term(std::span<const Item>);
    NodeId add_choice(Element, std::span<const Item> zero, std::span<const Item> one);
    void set_root(NodeId root) { root_ = root; }

    std::size_t width() const { return lifting_.all_zero.size(); }
    std::size_t bytes() const;
    Natural count() const { return root_ == none ? 0 : count_of(root_); }

    // Appends the pattern of the model with this number, which must be below count().
    void append_model(Natural rank, std::string& patterns, Heartbeat&) const;

    // The number of the model with this pattern, if it is one.
    std::optional<Natural> rank_of(std::string_view pattern, Heartbeat&) const;

    // For each column, the number of models that have a 1 there.
    std::vector<Natural> true_counts(Heartbeat&) const;

    // The models that match a pattern of 0, 1 and 2.
    Diagram given(std::string_view pattern, Heartbeat&) const;

  private:
    struct Node {
        std::uint64_t first_item;
        Element element;  // `none` if there is only a 0-term
        std::uint32_t zero_items;
        Word count;  // these two are packed
        Word zero_count;
    };

    std::span<const Item> term(NodeId, bool value) const;
    Natural product(std::span<const Item>) const;
    Natural count_of(NodeId node) const { return unpack(nodes_[node].count); }
    Natural term_count(NodeId, bool value) const;
    Word pack(Natural);
    Natural unpack(Word packed) const {
        return packed & large_flag ? large_[packed & ~large_flag] : Natural(packed);
    }
    // The value of each element, 2 where the pattern leaves it open; empty if they clash.
    std::optional<std::vector<std::uint8_t>> element_values(std::string_view pattern) const;

    static constexpr Word large_flag = Word{1} << (word_bits - 1);

    Lifting lifting_;
    std::vector<Node> nodes_;
    std::vector<Item> items_;
    std::vector<Natural> large_;
    std::size_t large_words_ = 0;
    NodeId root_ = none;
};

// Has the members of Tally, and adds what it is told to a diagram.
class DiagramBuilder {
  public:
    using Value = Word;  // a NodeId
    using Term = std::size_t;
    static constexpr bool needs_elements = true;

    // Throws std::bad_alloc when the diagram outgrows `most_bytes`.
    DiagramBuilder(Diagram& diagram, std::size_t most_bytes)
        : diagram_(diagram), most_bytes_(most_bytes) {}

    Term open() { return items_.size(); }
    void add_one(Term&, Element element) { items_.push_back({Item::one, element}); }
    void add_free(Term&, Element element) { items_.push_back({Item::free, element}); }
    void add_factor(Term&, Value node) {
        items_.push_back({Item::part, static_cast<Diagram::NodeId>(node)});
    }

    Value close(Term&);
    Value close_choice(Element, Term& one, Term& zero);

    std::size_t open_mark() const { return items_.size(); }
    void abandon(std::size_t mark) { items_.resize(mark); }

    static std::span<const Word> to_words(const Value& value) { return {&value, 1}; }
    static Value from_words(std::span<const Word> words) { return words[0]; }

  private:
    using Item = Diagram::Item;

    std::span<const Item> grouped(std::size_t first, std::size_t last);
    Value finish(Diagram::NodeId, std::size_t first_item);

    Diagram& diagram_;
    const std::size_t most_bytes_;
    std::vector<Item> items_;  // of the open terms
};

}  // namespace allsat2
