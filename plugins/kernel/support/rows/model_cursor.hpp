// Expands rows without bonds into single models. row_block.hpp has the definitions.

#pragma once

#include "support/rows/row_block.hpp"

namespace allsat2 {

// The models of a block, row by row, and within a row in lexicographic order.
class ModelCursor {
  public:
    explicit ModelCursor(const RowBlock& block) : rows_(block) {}

    // Moves to the next model, or returns false if there is none.
    bool advance();

    // A pattern of 0 and 1.
    std::string_view model() const { return model_; }

  private:
    PatternReader rows_;
    std::string model_;
    std::vector<std::uint32_t> dont_care_columns_;
};

}  // namespace allsat2
