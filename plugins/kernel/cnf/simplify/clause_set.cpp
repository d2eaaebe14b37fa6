// Subsumption on occurrence lists; clause_set.hpp says what it does.

#include "cnf/simplify/clause_set.hpp"

#include <cassert>

namespace allsat2 {
namespace {

Word signature_of(LiteralSpan literals) {
    Word signature = 0;
    for (const Literal literal : literals) signature |= bit_of(literal.variable());
    return signature;
}

// If `large` has all literals of `small`, no literal. If it has all but one, and the opposite of
// that one, this opposite. Else nothing.
std::optional<Literal> compare_clauses(LiteralSpan small, LiteralSpan large) {
    Literal opposite = no_literal;
    auto other = large.begin();
    for (const Literal literal : small) {
        while (other != large.end() && other->variable() < literal.variable()) ++other;
        if (other == large.end() || other->variable() != literal.variable()) return std::nullopt;
        if (*other == literal) continue;
        if (opposite != no_literal) return std::nullopt;
        opposite = *other;
    }
    return opposite;
}

}  // namespace

ClauseSet::ClauseSet(const Cnf& cnf, StepBudget& budget)
    : budget_(budget), occurrences_(2 * cnf.variables()), last_change_(cnf.variables()) {
    for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) store(cnf.clauses[clause]);
    // The queue is taken from its end, and short clauses subsume the most.
    std::ranges::stable_sort(queue_, std::greater{},
                             [&](ClauseId id) { return clauses_[id].size; });
}

std::span<const ClauseId> ClauseSet::clauses_with(Literal literal) {
    std::vector<ClauseId>& ids = occurrences_[literal.code];
    budget_.spend(1 + ids.size());
    std::erase_if(ids, [&](ClauseId id) { return clauses_[id].size == 0; });
    return ids;
}

void ClauseSet::store(LiteralSpan added) {
    assert(!added.empty() && has_rising_variables(added));
    budget_.spend(added.size());
    const auto id = static_cast<ClauseId>(clauses_.size());
    clauses_.push_back(
        {literals_.size(), static_cast<std::uint32_t>(added.size()), false, signature_of(added)});
    literals_.insert(literals_.end(), added.begin(), added.end());
    for (const Literal literal : added) occurrences_[literal.code].push_back(id);
    enqueue(id);
}

void ClauseSet::add(LiteralSpan added) {
    if (is_subsumed(added)) return;
    store(added);
    note_change(added);
}

void ClauseSet::remove(ClauseId id) {
    assert(clauses_[id].size > 0);
    note_change(literals(id));
    clauses_[id].size = 0;
}

void ClauseSet::shorten(ClauseId id, Literal needless) {
    assert(clauses_[id].size > 1 && std::ranges::binary_search(literals(id), needless));
    note_change(literals(id));
    Clause& clause = clauses_[id];
    const auto first = literals_.begin() + clause.start;
    clause.size =
        static_cast<std::uint32_t>(std::remove(first, first + clause.size, needless) - first);
    clause.signature = signature_of(literals(id));
    budget_.spend(occurrences_[needless.code].size());
    std::erase(occurrences_[needless.code], id);
    enqueue(id);
}

void ClauseSet::enqueue(ClauseId id) {
    if (!std::exchange(clauses_[id].is_queued, true)) queue_.push_back(id);
}

void ClauseSet::note_change(LiteralSpan changed) {
    ++changes_;
    budget_.spend(changed.size());
    for (const Literal literal : changed) last_change_[literal.variable()] = changes_;
}

bool ClauseSet::is_subsumed(LiteralSpan large) {
    const Word signature = signature_of(large);
    for (const Literal literal : large) {
        if (budget_.is_spent()) break;
        for (const ClauseId id : clauses_with(literal)) {
            if ((clauses_[id].signature & ~signature) != 0) continue;
            budget_.spend(large.size());
            if (compare_clauses(literals(id), large) == no_literal) return true;
        }
    }
    return false;
}

void ClauseSet::subsume() {
    while (!queue_.empty() && !budget_.is_spent()) {
        const ClauseId id = queue_.back();
        queue_.pop_back();
        clauses_[id].is_queued = false;
        if (clauses_[id].size > 0) subsume_by(id);
    }
}

void ClauseSet::subsume_by(ClauseId id) {
    // All candidates have each variable of this clause, so the rarest one finds them all.
    const LiteralSpan small = literals(id);
    const Literal rarest = std::ranges::min(small, {}, [&](Literal literal) {
        return occurrences_[literal.code].size() + occurrences_[(~literal).code].size();
    });
    const Word signature = clauses_[id].signature;
    candidates_.clear();
    for (const Literal literal : {rarest, ~rarest}) {
        budget_.spend(small.size() + occurrences_[literal.code].size());
        for (const ClauseId other : occurrences_[literal.code]) {
            const bool may_fit = (signature & ~clauses_[other].signature) == 0;
            if (may_fit && other != id) candidates_.push_back(other);
        }
    }
    for (const ClauseId other : candidates_) {
        budget_.spend(clauses_[other].size);
        const std::optional<Literal> opposite = compare_clauses(small, literals(other));
        if (opposite == no_literal) {
            remove(other);
        } else if (opposite) {
            shorten(other, *opposite);
        }
    }
}

Lists<Literal> ClauseSet::all() const {
    Lists<Literal> kept;
    for (ClauseId id = 0; id < clauses_.size(); ++id) {
        if (clauses_[id].size > 0) kept.add_list(literals(id));
    }
    return kept;
}

}  // namespace allsat2
