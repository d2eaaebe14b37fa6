// Lists the rows of a general CNF: A-I-I with long clauses. cnf/formula/remainder.hpp has the
// definitions.
//
// Like A-I-I, it splits the row on a shown variable, writes all that follows, and writes a 2 for
// each variable that is in no live clause. The rows are the leaves of one tree, and so disjoint.
// A row passes through up to three stages:
//
// 1. While the remainder is large, this search splits it on occurrence lists, in linear memory.
// 2. Once it fits a clause table, ComponentSearch goes on with bitsets, components and a cache.
// 3. Where no clause is long, plain A-I-I finishes the row (two_cnf_tail.hpp).
//
// Unlike in a 2-CNF, a branch may have no model. The kernel looks for one first, and asks the
// oracle where dead ends pile up. Either can only show that a branch is empty; the tree depends on
// the formula and its first model alone. So all jobs and shards see the same tree.

#pragma once

#include "cnf/formula/witness.hpp"
#include "cnf/rows/component_search.hpp"

namespace allsat2 {

class GeneralSearch final : public Search {
  public:
    // The survey must be the one with which the formula was simplified.
    GeneralSearch(Simplified, PartialRow&, GeneralSettings, Survey&, Heartbeat&);
    GeneralSearch(const GeneralSearch&) = delete;  // Its members refer to each other.

    bool advance() override;
    bool seek(std::string_view pattern) override;
    void drop_splits(unsigned most_unwritten) override;
    void rewind() override { started_ = false; }
    unsigned unwritten_at_root() const override { return root_unwritten_; }

    // Known from the first row on.
    bool takes_a_puzzle_in_order() const {
        return lasting_.rule == PivotRule::in_order &&
               std::ranges::count(formula_.cnf.shown, false) == 0;
    }

  private:
    // All that must be restored to go back to a split.
    struct State {
        std::size_t trail_mark;
        std::uint32_t cursor;
        std::uint32_t unwritten;
        PartialRow::Mark row_mark;
    };

    struct Split {
        State state;
        bool is_open;  // whether the other branch is still to come
    };

    State state() const { return {remainder_.mark(), cursor_, unwritten_, context_.row.mark()}; }
    void return_to_split(std::size_t depth);
    void order_variables();
    Variable choose_pivot();
    bool has_models(Literal);
    void split_on(Literal, bool is_open);
    void write_since(std::size_t trail_mark);
    ALLSAT2_APART bool backtrack();
    void descend();
    void descend_from_root();
    void start_tail();

    const Simplified formula_;
    const GeneralContext context_;
    Remainder remainder_;
    Witness witness_;
    ComponentSearch::Lasting lasting_;
    TwoCnfTail& tail_ = lasting_.tail;
    std::optional<ComponentSearch> components_;

    std::vector<Variable> order_;  // the shown variables; those before cursor_ are written
    std::uint32_t cursor_ = 0;
    std::uint32_t unwritten_ = 0;  // how many shown variables are not yet written
    std::uint32_t root_unwritten_ = 0;
    PartialRow::Mark path_row_mark_;  // before the later stages wrote anything
    std::vector<Split> splits_;
    std::vector<Literal> decisions_;  // by split, the literal of the branch that is under way
    bool started_ = false;
};

}  // namespace allsat2
