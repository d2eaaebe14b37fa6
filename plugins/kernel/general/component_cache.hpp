// Remembers how each component (see splitter.hpp) splits, and which branches have models. So a
// component that comes again is not searched again.
//
// It is a decision diagram that grows only where it is asked: a *node* is a component, and its two
// *branches* lead to literals, don't-cares and further nodes. It can be emptied at any time, and
// will give the same answers afterwards.

#pragma once

#include "general/splitter.hpp"

namespace allsat2 {

class ComponentCache {
  public:
    using NodeId = std::uint32_t;

    // A view, valid until the cache next grows.
    struct Branch {
        std::span<const std::uint32_t> literal_codes;
        std::span<const Variable> dont_cares;
        std::span<const NodeId> children;  // by rising number of shown variables
    };

    ComponentCache(Splitter& splitter, Heartbeat& heartbeat)
        : splitter_(splitter), heartbeat_(heartbeat) {
        clear();
    }

    void clear();
    std::size_t bytes() const {
        return nodes_.size() * sizeof(Node) + (keys_.size() + slots_.size()) * sizeof(Word) +
               contents_.size() * sizeof(std::uint32_t);
    }

    // The branch that stands for the whole remainder.
    Branch root();

    WordSpan key(NodeId id) const {
        return std::span(keys_).subspan(nodes_[id].key_start, nodes_[id].key_size);
    }
    unsigned shown(NodeId id) const { return nodes_[id].shown; }
    Variable pivot(NodeId id) { return chosen(id).pivot; }
    bool has_long_clause(NodeId id) { return chosen(id).has_long_clause; }

    // Whether a branch has models, as far as is known.
    Verdict verdict(NodeId id, bool value) const { return nodes_[id].verdicts[value]; }
    void set_verdict(NodeId id, bool value, Verdict verdict) { nodes_[id].verdicts[value] = verdict; }

    // Works out the branch if need be. False if that shows it to have no model.
    bool expand(NodeId id, bool value) {
        return verdict(id, value) != Verdict::unsatisfiable &&
               (nodes_[id].branches[value] != none || split(id, value));
    }
    // It must have been expanded.
    Branch branch(NodeId id, bool value) const { return branch_at(nodes_[id].branches[value]); }

    // How a search for a verdict goes about it.
    struct Attempt {
        const Model& phases;  // the values to try first
        Steps most_steps;     // from the first dead end on
        std::size_t most_bytes;
    };

    // Searches depth first for a model of the branch. What it finds out on the way stays known.
    Verdict search(NodeId, bool value, const Attempt&);

  private:
    struct Node {
        std::uint32_t key_start;
        std::uint16_t key_size;
        std::uint16_t shown;
        Variable pivot = none;
        std::uint32_t branches[2] = {none, none};  // where they start in contents_
        Verdict verdicts[2] = {Verdict::unknown, Verdict::unknown};
        bool has_long_clause = false;

        bool is_dead() const {
            return verdicts[0] == Verdict::unsatisfiable && verdicts[1] == Verdict::unsatisfiable;
        }
    };

    struct Slot {
        std::uint32_t hash;
        NodeId node = none;
    };

    const Node& chosen(NodeId id) {
        if (nodes_[id].pivot == none) choose_pivot(id);
        return nodes_[id];
    }
    Branch branch_at(std::uint32_t start) const {
        const std::uint32_t* sizes = contents_.data() + start;
        const std::uint32_t* items = sizes + 3;
        return {{items, sizes[0]}, {items + sizes[0], sizes[1]}, {items + sizes[0] + sizes[1], sizes[2]}};
    }

    void choose_pivot(NodeId);
    bool split(NodeId, bool value);
    void find_children();
    std::uint32_t store_branch();
    NodeId find_or_add(WordSpan key, unsigned shown);
    void grow_slots();
    Verdict search_branch(NodeId, bool value, const Attempt&);
    Verdict search_node(NodeId, const Attempt&);

    Splitter& splitter_;
    Heartbeat& heartbeat_;
    std::vector<Node> nodes_;
    std::vector<Word> keys_;
    // For each branch, the sizes of its three lists, and then the lists.
    std::vector<std::uint32_t> contents_;
    std::vector<Slot> slots_;  // a hash table with linear probing, of the nodes by their keys
    std::uint32_t root_ = none;

    Outcome outcome_;               // room for a split
    std::vector<NodeId> children_;  // of outcome_
    Steps give_up_at_ = 0;          // in the splitter's steps
};

}  // namespace allsat2
