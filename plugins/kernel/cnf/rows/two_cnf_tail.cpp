// Makes a base of a row's tail (see two_cnf_tail.hpp), whose elements write into that row.

#include "cnf/rows/two_cnf_tail.hpp"

#include <cassert>

namespace allsat2 {

void TwoCnfTail::start() {
    assert(!is_running());
    if (!part_.shown().empty()) {
        Base base = reduce_to_base(part_.input(), context_.heartbeat).value();
        // There is no unit clause, so each shown variable belongs to an element.
        assert(base.columns.total_items() == part_.shown().size());
        base.columns = columns_in_row(base);
        const RowSearch::Settings settings{BitsetSearch::capacity, context_.settings.wildcards,
                                           context_.settings.accelerated};
        search_.emplace(std::move(base), context_.row, settings, context_.heartbeat);
        [[maybe_unused]] const bool has_row = search_->advance();
        assert(has_row);
    }
    part_.clear();
}

// The base's columns are those of the part. Each stands for the row's columns of that variable.
Lists<Column> TwoCnfTail::columns_in_row(const Base& base) const {
    Lists<Column> columns;
    for (Element element = 0; element < base.elements(); ++element) {
        columns.open_list();
        for (const Column place : base.columns[element]) {
            const Variable variable = part_.shown()[place.index];
            for (const Column column : context_.formula.columns[variable]) {
                columns.append({column.index, column.switched != place.switched});
            }
        }
    }
    return columns;
}

}  // namespace allsat2
