// A *diagram* is a counting search kept as a graph, with the number of models at each node. It
// answers questions about the models without searching again. For elements, see support/column.hpp.
//
// A *term* is a list of items: elements that are 1, elements that are *free* to be 0 or 1, and
// *factors*, which are nodes over disjoint sets of other elements. A node is a single term, or a
// *choice* on an element between a 0-term and a 1-term. In a model, every element that its terms
// and choices do not mention is 0. An element may have no column, if the others determine it.
//
// The models are numbered from 0, and a model's number is its *rank*. So drawing a rank uniformly
// draws a model uniformly.

#pragma once

#include <cassert>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "support/column.hpp"
#include "support/lists.hpp"
#include "support/natural.hpp"

namespace allsat2 {

// A fault of a stored diagram that unpacking does not look for, and that a query has met.
struct UnsoundDiagram : std::exception {};

class Diagram {
  public:
    using NodeId = std::uint32_t;

    struct Item {
        enum Kind : std::uint32_t { one, free, factor };
        static constexpr unsigned id_bits = 30;

        std::uint32_t kind : 2;
        std::uint32_t id : id_bits;  // an element, or for a factor an earlier node
    };

    // How elements show in a model's pattern, which has a 0 or 1 for each column (§4.3).
    struct Lifting {
        Lists<Column> columns;  // by element
        std::string all_zero;   // the pattern in which every element is 0
    };

    // It has no models until a root is set.
    explicit Diagram(Lifting lifting) : lifting_(std::move(lifting)) {}

    NodeId add_term(std::span<const Item>);
    NodeId add_choice(Element, std::span<const Item> zero, std::span<const Item> one);
    void set_root(NodeId root) {
        assert(root < nodes_.size());
        root_ = root;
    }
    // An unpacked diagram (see storage.hpp) knows only `count()`. It needs this before `count_of`,
    // ranks, true counts and shares. Throws std::invalid_argument if that count proves wrong.
    void count_nodes(Heartbeat&);
    bool is_unpacked() const { return stored_ != nullptr; }

    std::size_t width() const { return lifting_.all_zero.size(); }
    std::size_t elements() const { return lifting_.columns.size(); }
    const Lifting& lifting() const { return lifting_; }
    NodeId root() const { return root_; }  // `none` if there is no model
    // `none` if the node is a single term, which then is its 0-term.
    Element choice_of(NodeId node) const { return nodes_[node].element; }
    std::span<const Item> term(NodeId, bool value) const;
    // By node up to the root. Searches that were given up leave nodes that no model uses.
    std::vector<bool> nodes_in_use(Heartbeat&) const;
    std::size_t bytes() const;
    Natural count() const {
        if (stored_) return stored_->count;
        return root_ == none ? 0 : count_of(root_);
    }
    Natural count_of(NodeId node) const { return unpack(nodes_[node].count); }

    // Appends the pattern of the model with this rank, which must be below count().
    void append_model(Natural rank, std::string& patterns, Heartbeat&) const;

    // The rank of the model with this pattern, if it is one.
    std::optional<Natural> rank_of(std::string_view pattern, Heartbeat&) const;

    // By element, the values in the model with this pattern. For a pattern that is no model, it
    // gives nothing or any values.
    std::optional<std::vector<bool>> values_in(std::string_view pattern, Heartbeat&) const;

    // For each column, the number of models that have a 1 there.
    std::vector<Natural> true_counts(Heartbeat&) const;

    // For each column, log2 of the shares of the models that have a 0 and a 1 there.
    struct LogShares {
        double zero, one;
    };
    std::vector<LogShares> log_shares(Heartbeat&) const;

    // The models that match a pattern of 0, 1 and 2, where 2 matches both.
    Diagram given(std::string_view pattern, Heartbeat&) const;

    class Unpacker;

  private:
    // A count below large_flag; or that flag, and an index into large_counts_.
    using PackedCount = Word;
    static constexpr Word large_flag = Word{1} << (word_bits - 1);

    // Its items start at first_item: those of the 0-term, then those of the 1-term.
    struct Node {
        std::uint64_t first_item;
        Element element;  // `none` if it is a single term, which is stored as a 0-term
        std::uint32_t zero_items;
        PackedCount count;
        PackedCount zero_count;
    };

    // What a pattern asks of an element.
    enum class Required : std::uint8_t { zero, one, nothing };

    struct Stored {
        Natural count;
        std::size_t most_bytes = 0;
        std::mutex mutex;
        bool are_nodes_counted = false;
    };

    class Conditioner;
    class ShareFinder;

    // For assertions.
    bool has_counts() const { return !stored_ || stored_->are_nodes_counted; }
    bool knows_all(std::span<const Item>) const;

    void count_node(Node&, std::span<const Item> zero, std::span<const Item> one);
    PackedCount small_product(std::span<const Item>) const;
    Natural product(std::span<const Item>) const;
    Natural term_count(NodeId, bool value) const;
    PackedCount pack(Natural);
    Natural unpack(PackedCount packed) const {
        return packed & large_flag ? large_counts_[packed & ~large_flag] : Natural(packed);
    }
    // By element. Empty if the pattern contradicts a forced column, or itself within an element.
    std::optional<std::vector<Required>> requirements(std::string_view pattern) const;
    // Fills in the elements without a column. False if no model meets the requirements.
    bool determine_others(std::vector<Required>&, Heartbeat&) const;

    Lifting lifting_;
    std::vector<Node> nodes_;  // each after its factors
    std::vector<Item> items_;
    std::vector<Natural> large_counts_;
    std::size_t large_words_ = 0;
    NodeId root_ = none;
    bool has_unseen_choice_ = false;  // on an element without a column
    std::shared_ptr<Stored> stored_;  // if it was unpacked
};

}  // namespace allsat2
