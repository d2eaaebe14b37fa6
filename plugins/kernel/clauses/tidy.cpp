// Sweeps over the clauses while that takes much away, as it does with many units. What a sweep
// would only find step by step is then propagated on a sorted copy.

#include "clauses/tidy.hpp"

#include "cnf/formula/numbering.hpp"
#include "cnf/formula/remainder.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

using Ids = std::vector<std::int32_t>;

class Tidier {
  public:
    Tidier(const Input& input, Heartbeat& heartbeat)
        : heartbeat_(heartbeat), numbering_(input, heartbeat), marks_(2 * numbering_.size()) {}

    bool has_conflict() const { return has_conflict_; }
    bool has_units() const { return has_units_; }

    // The clauses of two literals or more that the units so far leave. It notes the new units.
    Ids sweep(std::span<const std::int32_t> ids) {
        Ids kept;
        kept.reserve(ids.size());
        Input{0, ids, {}}.for_each_clause([&](auto clause) {
            heartbeat_.tick(1 + clause.size());
            const std::size_t start = kept.size();
            const bool is_needed = append_open_literals(clause, kept);
            const std::size_t length = kept.size() - start;
            if (is_needed && length >= 2) return kept.push_back(0);
            if (is_needed && length == 1) set(numbering_.literal(kept.back()));
            has_conflict_ |= is_needed && length == 0;
            kept.resize(start);
        });
        return kept;
    }

    void propagate(std::span<const std::int32_t> ids) {
        const Cnf cnf = numbering_.cnf_of({0, ids, {}}, heartbeat_);
        Remainder remainder(cnf, heartbeat_);
        for (Literal literal{0}; literal.code < marks_.size() && !has_conflict_; ++literal.code) {
            has_conflict_ = marks_[literal.code] == is_true && !remainder.assign(literal);
        }
        for (const Literal literal : remainder.since(0)) set(literal);
    }

    Ids units() const {
        Ids ids;
        numbering_.for_each_id([&](std::int32_t id) {
            const Literal one = numbering_.literal(id);
            if (marks_[one.code] == is_true) ids.insert(ids.end(), {id, 0});
            if (marks_[one.code] == is_false) ids.insert(ids.end(), {-id, 0});
        });
        return ids;
    }

  private:
    enum Mark : std::uint8_t { is_open, is_true, is_false, is_in_the_clause };

    void set(Literal literal) {
        marks_[literal.code] = is_true;
        marks_[(~literal).code] = is_false;
        has_units_ = true;
    }

    // Each only once. False if the clause holds anyway.
    bool append_open_literals(std::span<const std::int32_t> clause, Ids& kept) {
        const std::size_t start = kept.size();
        bool holds = false;
        for (const std::int32_t id : clause) {
            const Literal literal = numbering_.literal(id);
            holds |= marks_[literal.code] == is_true || marks_[(~literal).code] == is_in_the_clause;
            if (marks_[literal.code] != is_open) continue;
            marks_[literal.code] = is_in_the_clause;
            kept.push_back(id);
        }
        for (const std::int32_t id : std::span(kept).subspan(start)) {
            marks_[numbering_.literal(id).code] = is_open;
        }
        return !holds;
    }

    Heartbeat& heartbeat_;
    const Numbering numbering_;
    std::vector<Mark> marks_;  // by literal code
    bool has_units_ = false;
    bool has_conflict_ = false;
};

}  // namespace

std::optional<std::vector<std::int32_t>> tidy(const Input& input, Heartbeat& heartbeat) {
    Tidier tidier(input, heartbeat);
    Ids clauses = tidier.sweep(input.literals);
    if (clauses.size() == input.literals.size()) return std::nullopt;
    for (bool has_shrunk = tidier.has_units(); has_shrunk && !tidier.has_conflict();) {
        const std::size_t before = clauses.size();
        clauses = tidier.sweep(clauses);
        has_shrunk = clauses.size() < before - before / tuning::tidy::least_part_for_a_sweep;
        if (has_shrunk || clauses.size() == before) continue;
        tidier.propagate(clauses);
        clauses = tidier.sweep(clauses);
    }
    if (tidier.has_conflict()) return Ids{0};
    Ids all = tidier.units();
    all.insert(all.end(), clauses.begin(), clauses.end());
    return all;
}

}  // namespace allsat2
