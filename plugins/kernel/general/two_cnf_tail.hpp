// The *tail* of a row is what is left when no clause is long. Plain A-I-I lists its ways.

#pragma once

#include "general/context.hpp"
#include "rows/row_search.hpp"

namespace allsat2 {

class TwoCnfTail {
  public:
    explicit TwoCnfTail(const GeneralContext& context)
        : context_(context), numbers_(context.formula.cnf.variables()) {}

    // Collect the variables of a tail, and then its clauses of two literals, before `start`.
    void add_variable(Variable);
    void add_clause(LiteralSpan);

    // Completes the row in the first way. The collected 2-CNF must have a model.
    void start();

    // Completes it in the next way, or returns false if there is none.
    bool advance() {
        if (search_ && !search_->advance()) search_.reset();
        return search_.has_value();
    }

    // See Search::drop_splits.
    void drop_splits(unsigned size) {
        if (search_) search_->drop_splits(size);
    }
    void stop() { search_.reset(); }

  private:
    Lists<Column> columns_in_row(const Base&) const;

    const GeneralContext& context_;
    std::vector<std::int32_t> numbers_;  // by variable, its DIMACS id in the tail
    std::vector<Variable> variables_;
    std::vector<std::int32_t> shown_;
    std::vector<std::int32_t> literals_;
    std::optional<RowSearch> search_;
};

}  // namespace allsat2
