// Makes a base of a row's tail (see two_cnf_tail.hpp), whose elements write into that row.

#include "general/two_cnf_tail.hpp"

namespace allsat2 {

void TwoCnfTail::add_variable(Variable variable) {
    variables_.push_back(variable);
    numbers_[variable] = static_cast<std::int32_t>(variables_.size());
    if (context_.formula.cnf.shown[variable]) shown_.push_back(numbers_[variable]);
}

void TwoCnfTail::add_clause(LiteralSpan clause) {
    for (const Literal literal : clause) {
        const std::int32_t id = numbers_[literal.variable()];
        literals_.push_back(literal.value() ? id : -id);
    }
    literals_.push_back(0);
}

void TwoCnfTail::start() {
    if (!shown_.empty()) {
        const Input input{static_cast<std::uint32_t>(variables_.size()), literals_, shown_};
        // There is no unit clause, so each shown variable belongs to an element.
        Base base = reduce_to_base(input, context_.heartbeat).value();
        base.columns = columns_in_row(base);
        const RowSearch::Settings settings{BitsetSearch::capacity, context_.settings.wildcards,
                                           context_.settings.accelerated};
        search_.emplace(std::move(base), context_.row, settings, context_.heartbeat);
        search_->advance();
    }
    variables_.clear();
    shown_.clear();
    literals_.clear();
}

// The base's columns are places in shown_. Each stands for the row's columns of that variable.
Lists<Column> TwoCnfTail::columns_in_row(const Base& base) const {
    Lists<Column> columns;
    for (Element element = 0; element < base.size(); ++element) {
        columns.open_list();
        for (const Column place : base.columns[element]) {
            const Variable variable = variables_[shown_[place.index] - 1];
            for (const Column column : context_.formula.columns[variable]) {
                columns.append({column.index, column.switched != place.switched});
            }
        }
    }
    return columns;
}

}  // namespace allsat2
