// The *tail* of a row is what is left when no clause is long. Plain A-I-I lists its ways.

#pragma once

#include "cnf/formula/two_cnf_part.hpp"
#include "cnf/rows/context.hpp"
#include "two_cnf/rows/row_search.hpp"

namespace allsat2 {

class TwoCnfTail {
  public:
    explicit TwoCnfTail(const GeneralContext& context)
        : context_(context), part_(context.formula.cnf) {}

    // To be filled before `start`.
    TwoCnfPart& part() { return part_; }

    // Completes the row in the first way. The collected 2-CNF must have a model.
    void start();

    // Completes it in the next way, or returns false if there is none.
    bool advance() {
        if (search_ && !search_->advance()) search_.reset();
        return search_.has_value();
    }

    // See Search::drop_splits.
    void drop_splits(unsigned most_unwritten) {
        if (search_) search_->drop_splits(most_unwritten);
    }
    void stop() { search_.reset(); }
    bool is_running() const { return search_.has_value(); }

  private:
    Lists<Column> columns_in_row(const Base&) const;

    const GeneralContext& context_;
    TwoCnfPart part_;
    std::optional<RowSearch> search_;
};

}  // namespace allsat2
