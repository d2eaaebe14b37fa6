// Literals and clauses in the checker's own numbers: column p of a row is variable p, and the
// hidden variables come after the columns.

#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <unordered_map>
#include <vector>

namespace checker {

using Variable = std::uint32_t;
// Twice the variable, plus one if it is negated.
using Literal = std::uint32_t;
using Literals = std::vector<Literal>;
using Clause = std::span<const Literal>;

constexpr std::uint32_t none = ~std::uint32_t{0};

constexpr Literal literal_of(Variable variable, bool value) { return 2 * variable + !value; }
constexpr Variable variable_of(Literal literal) { return literal / 2; }
constexpr bool is_positive(Literal literal) { return literal % 2 == 0; }
constexpr Literal negation(Literal literal) { return literal ^ 1; }

// Sorts a clause and drops repeated literals. False if it is a tautology.
inline bool tidy(Literals& clause) {
    std::sort(clause.begin(), clause.end());
    clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
    const auto opposed = [](Literal a, Literal b) { return a == negation(b); };
    return std::adjacent_find(clause.begin(), clause.end(), opposed) == clause.end();
}

// Gives the numbers 0, 1, 2, ... to the formula's variables, in the order of `add`.
class Numbering {
  public:
    std::size_t size() const { return outer_.size(); }

    // `none` if it has not been added.
    Variable find(std::uint32_t outer) const {
        if (outer < table_.size()) return table_[outer];
        const auto found = beyond_table_.find(outer);
        return found == beyond_table_.end() ? none : found->second;
    }

    Variable add(std::uint32_t outer) {
        if (const Variable known = find(outer); known != none) return known;
        const auto variable = static_cast<Variable>(size());
        outer_.push_back(outer);
        // The table reaches only as far as the variables are dense, so that memory stays linear.
        if (beyond_table_.empty() && outer < least_reach + 8 * size()) {
            if (outer >= table_.size()) table_.resize(outer + 1, none);
        }
        return (outer < table_.size() ? table_[outer] : beyond_table_[outer]) = variable;
    }

    int outer_literal(Literal literal) const {
        const auto outer = static_cast<int>(outer_[variable_of(literal)]);
        return is_positive(literal) ? outer : -outer;
    }

  private:
    static constexpr std::size_t least_reach = 1 << 20;

    std::vector<std::uint32_t> outer_;
    std::vector<Variable> table_;
    std::unordered_map<std::uint32_t, Variable> beyond_table_;
};

// A list of tidy clauses.
class Clauses {
  public:
    std::size_t size() const { return starts_.size() - 1; }
    // All variables in the clauses are below this.
    Variable variable_limit() const { return variable_limit_; }

    Clause operator[](std::size_t index) const {
        return {literals_.data() + starts_[index], literals_.data() + starts_[index + 1]};
    }

    void add(Clause tidy_clause) {
        literals_.insert(literals_.end(), tidy_clause.begin(), tidy_clause.end());
        starts_.push_back(literals_.size());
        if (tidy_clause.empty()) return;
        variable_limit_ = std::max(variable_limit_, variable_of(tidy_clause.back()) + 1);
    }

    // Those whose index passes the test.
    template <class Test>
    Clauses where(Test passes) const {
        Clauses chosen;
        for (std::size_t index = 0; index < size(); ++index) {
            if (passes(index)) chosen.add((*this)[index]);
        }
        return chosen;
    }

  private:
    Literals literals_;
    std::vector<std::size_t> starts_{0};
    Variable variable_limit_ = 0;
};

// For each literal, the indices of the clauses that have it.
class Occurrences {
  public:
    explicit Occurrences(const Clauses& clauses) : starts_(2 * clauses.variable_limit() + 1) {
        for (std::size_t index = 0; index < clauses.size(); ++index) {
            for (const Literal literal : clauses[index]) ++starts_[literal];
        }
        for (std::size_t at = 1; at < starts_.size(); ++at) starts_[at] += starts_[at - 1];
        indices_.resize(starts_.back());
        for (auto index = static_cast<std::uint32_t>(clauses.size()); index-- > 0;) {
            for (const Literal literal : clauses[index]) indices_[--starts_[literal]] = index;
        }
    }

    std::span<const std::uint32_t> of_literal(Literal literal) const {
        return between(literal, literal + 1);
    }

    std::span<const std::uint32_t> of_variable(Variable variable) const {
        return between(2 * variable, 2 * variable + 2);
    }

  private:
    std::span<const std::uint32_t> between(Literal first, Literal end) const {
        if (end >= starts_.size()) return {};
        return {indices_.data() + starts_[first], indices_.data() + starts_[end]};
    }

    std::vector<std::size_t> starts_;
    std::vector<std::uint32_t> indices_;
};

}  // namespace checker
