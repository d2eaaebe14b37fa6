// Remembers how each component (see cnf/split/splitter.hpp) splits, and which branches have models.
// So a component that comes again is not searched again.
//
// It is a decision diagram that grows only where it is asked: a *node* is a component, and its two
// *branches* lead to literals, don't-cares and further nodes. It can be emptied at any time, and
// will give the same answers afterwards.

#pragma once

#include <cassert>
#include <cstring>

#include "cnf/rows/context.hpp"
#include "cnf/split/splitter.hpp"
#include "support/cpu.hpp"

namespace allsat2 {

class ComponentCache {
  public:
    using NodeId = std::uint32_t;

    // A view, valid until the cache next grows.
    struct Branch {
        std::span<const std::uint32_t> changes;   // by their codes; see PartialRow::write_changes
        std::span<const NodeId> children;         // by rising number of shown variables
        std::span<const Variable> tied;           // don't-cares that take a wildcard
        std::span<const std::uint32_t> literals;  // by their codes; only kept for wildcards
        std::uint32_t dont_cares;                 // among the changes
    };

    ComponentCache(const GeneralContext&, Splitter&, PivotRule);

    void clear();
    std::size_t size() const { return nodes_.size(); }
    std::size_t bytes() const { return bytes_; }

    // The branch that stands for the whole remainder.
    Branch root();

    WordSpan key(NodeId id) const {
        return std::span(keys_).subspan(nodes_[id].key_start, nodes_[id].key_size);
    }
    unsigned shown(NodeId id) const { return nodes_[id].shown; }
    // The pivot's literal in the first branch.
    Literal first(NodeId id) {
        if (nodes_[id].first == no_literal) choose_pivot(id);
        return nodes_[id].first;
    }
    Variable pivot(NodeId id) { return first(id).variable(); }

    // Whether a branch has models, as far as is known.
    Verdict verdict(NodeId id, bool value) const { return nodes_[id].verdicts[value]; }
    // Notes a verdict from elsewhere. A branch that is known to have models has been expanded.
    void confirm(NodeId id, bool value) {
        [[maybe_unused]] const bool is_consistent = expand(id, value);
        assert(is_consistent);
        nodes_[id].verdicts[value] = Verdict::satisfiable;
    }
    void refute(NodeId id, bool value) {
        assert(verdict(id, value) != Verdict::satisfiable);
        nodes_[id].verdicts[value] = Verdict::unsatisfiable;
    }

    // Works out the branch if need be. False if that shows it to have no model.
    bool expand(NodeId id, bool value) {
        return verdict(id, value) != Verdict::unsatisfiable &&
               (nodes_[id].branches[value] != none || split(id, value));
    }
    Branch branch(NodeId id, bool value) const {
        assert(nodes_[id].branches[value] != none);  // It has been expanded.
        return branch_at(nodes_[id].branches[value]);
    }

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
        Literal first = no_literal;
        std::uint32_t branches[2] = {none, none};  // where they start in contents_
        Verdict verdicts[2] = {Verdict::unknown, Verdict::unknown};

        bool is_dead() const {
            return verdicts[0] == Verdict::unsatisfiable && verdicts[1] == Verdict::unsatisfiable;
        }
    };

    struct Slot {
        std::uint32_t hash;
        NodeId node = none;
    };

    struct BranchHeader {
        std::uint32_t changes;
        std::uint16_t children;
        std::uint16_t tied;
        std::uint16_t literals;
        std::uint16_t dont_cares;
    };
    using HeaderCells = std::array<std::uint32_t, sizeof(BranchHeader) / sizeof(std::uint32_t)>;

    Branch branch_at(std::uint32_t start) const {
        BranchHeader header;
        std::memcpy(&header, &contents_[start], sizeof header);
        const std::uint32_t* next = contents_.data() + start + HeaderCells{}.size();
        const auto take = [&](std::size_t size) {
            return std::span(std::exchange(next, next + size), size);
        };
        return {take(header.changes), take(header.children), take(header.tied),
                take(header.literals), header.dont_cares};
    }

    ALLSAT2_APART void choose_pivot(NodeId);
    ALLSAT2_APART bool split(NodeId, bool value);
    void find_children();
    std::uint32_t store_branch();
    NodeId find_or_add(WordSpan key, unsigned shown);
    void grow_slots();
    Verdict search_branch(NodeId, bool value, const Attempt&);
    Verdict search_node(NodeId, const Attempt&);

    const GeneralContext& context_;
    Splitter& splitter_;
    const PivotRule rule_;
    std::vector<Node> nodes_;
    std::vector<Word> keys_;
    // For each branch, its header and then its lists.
    std::vector<std::uint32_t> contents_;
    std::vector<Slot> slots_;  // a hash table with linear probing, of the nodes by their keys
    std::uint32_t root_ = none;
    std::size_t bytes_ = 0;

    Outcome outcome_;                     // room for a split
    std::vector<NodeId> children_;        // of outcome_
    std::vector<std::uint32_t> scratch_;  // room for the largest branch
    Steps give_up_at_ = 0;                // in the splitter's steps
};

}  // namespace allsat2
