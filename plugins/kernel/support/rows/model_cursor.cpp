// Goes through the models of a row by counting in binary on its don't-cares.

#include "support/rows/model_cursor.hpp"

namespace allsat2 {

bool ModelCursor::advance() {
    // Add one: the last 0 becomes 1, and the 1s after it become 0.
    for (auto column = dont_care_columns_.rbegin(); column != dont_care_columns_.rend(); ++column) {
        char& symbol = model_[*column];
        if (symbol == '0') {
            symbol = '1';
            return true;
        }
        symbol = '0';
    }

    // There was no 0, so the row is done. Start the next with 0 for each don't-care.
    dont_care_columns_.clear();
    if (!rows_.has_next()) return false;
    model_ = rows_.next();
    for (auto column = model_.find('2'); column != model_.npos; column = model_.find('2', column)) {
        model_[column] = '0';
        dont_care_columns_.push_back(static_cast<std::uint32_t>(column));
    }
    return true;
}

}  // namespace allsat2
