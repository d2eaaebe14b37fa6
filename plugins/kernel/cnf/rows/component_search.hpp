// Completes a row whose remainder fits a clause table, in all ways. general_search.hpp has the
// outline.
//
// It walks the component cache depth first. The *agenda* is the components that the row still
// lacks. The largest goes first, so that the small ones, which the cache holds, change the most
// often. A branch is entered only once it is known to have models, so the walk has no dead end.

#pragma once

#include "cnf/rows/component_cache.hpp"
#include "cnf/rows/turns.hpp"
#include "cnf/rows/two_cnf_tail.hpp"
#include "support/cpu.hpp"

namespace allsat2 {

class ComponentSearch {
  public:
    // What lasts from one clause table to the next.
    struct Lasting {
        TwoCnfTail tail;
        Turns turns;
        std::optional<PivotRule> rule;  // the first table settles it
    };

    // The remainder must follow from `decisions`, and `witness` be a model of it.
    ComponentSearch(const GeneralContext&, const Remainder&, LiteralSpan decisions,
                    const Model& witness, Lasting&);
    ComponentSearch(const ComponentSearch&) = delete;  // Its members refer to each other.

    // Completes the row in the first way, or in that which the guide leads to.
    void start();

    // Completes it in the next way, or returns false if there is none.
    bool advance();

    // See Search::drop_splits.
    void drop_splits(unsigned most_unwritten);

  private:
    using NodeId = ComponentCache::NodeId;

    // The agenda is a linked list, so that a split can keep its own.
    struct Cell {
        NodeId node;
        std::uint32_t next;
    };

    // All that must be restored to go back to a split.
    struct State {
        std::uint32_t agenda = none;  // its first cell
        std::uint32_t cells = 0;      // how many are in use
        std::uint32_t left_to_tail = 0;
        std::uint32_t unwritten = 0;
    };

    struct Split {
        NodeId node;
        bool value;    // of the pivot, in the branch that is under way
        bool is_open;  // whether the other branch is still to come
        State state;
        PartialRow::Mark row_mark;
    };

    void go_to_root();
    void descend();
    NodeId next_to_split();
    void enter(const Split&);
    void write(const ComponentCache::Branch&);
    ALLSAT2_APART bool write_bond(NodeId);
    // Whether the branch of the latest split has any.
    bool has_models(const Split& latest) {
        const Verdict known = cache_.verdict(latest.node, latest.value);
        return known == Verdict::unknown ? search_for_models() : known == Verdict::satisfiable;
    }
    ALLSAT2_APART bool search_for_models();
    ALLSAT2_APART void empty_cache();
    ALLSAT2_APART void start_tail();

    const GeneralContext& context_;
    Turns& turns_;
    TwoCnfTail& tail_;
    const std::vector<Literal> decisions_;
    Model phases_;
    const std::unique_ptr<Splitter> splitter_;
    ComponentCache cache_;
    const PartialRow::Mark root_row_mark_;

    State state_;
    std::vector<Split> splits_;
    std::vector<Cell> cells_;
    std::vector<NodeId> left_to_tail_;
    std::vector<Literal> conclusions_;  // room for write_bond
};

}  // namespace allsat2
