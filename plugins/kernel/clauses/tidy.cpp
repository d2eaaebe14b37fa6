// Propagates on a sorted copy, and then filters the clauses as they were written.

#include "clauses/tidy.hpp"

#include "cnf/formula/numbering.hpp"
#include "cnf/formula/remainder.hpp"

namespace allsat2 {
namespace {

bool is_tidy(const Input& input, const Cnf& cnf) {
    // The copy lacks tautologies and repeats, and the 0 of each clause.
    if (cnf.clauses.total_items() + cnf.clauses.size() < input.literals.size()) return false;
    for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
        if (cnf.clauses[clause].size() < 2) return false;
    }
    return true;
}

}  // namespace

std::optional<std::vector<std::int32_t>> tidy(const Input& input, Heartbeat& heartbeat) {
    const Numbering numbering(input, heartbeat);
    const Cnf cnf = numbering.cnf_of(input, heartbeat);
    if (is_tidy(input, cnf)) return std::nullopt;
    Remainder remainder(cnf, heartbeat);
    if (!remainder.assign_units()) return std::vector<std::int32_t>{0};

    std::vector<std::int32_t> ids;
    numbering.for_each_id([&](std::int32_t id) {
        const Literal one = numbering.literal(id);
        if (!remainder.decided(one.variable())) return;
        ids.insert(ids.end(), {remainder.holds(one) ? id : -id, 0});
    });
    std::vector<ClauseId> last_seen_in(2 * cnf.variables(), none);  // by literal code
    ClauseId clause = 0;
    input.for_each_clause([&](auto written) {
        heartbeat.tick(1 + written.size());
        const std::size_t start = ids.size();
        ++clause;
        for (const std::int32_t id : written) {
            const Literal literal = numbering.literal(id);
            if (remainder.holds(literal) || last_seen_in[(~literal).code] == clause) {
                return ids.resize(start);
            }
            const bool is_new = std::exchange(last_seen_in[literal.code], clause) != clause;
            if (is_new && !remainder.holds(~literal)) ids.push_back(id);
        }
        ids.push_back(0);
    });
    return ids;
}

}  // namespace allsat2
