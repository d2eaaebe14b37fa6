// Repairs a witness, or has the oracle find a new one. witness.hpp has the definitions.

#include "cnf/formula/witness.hpp"

#include <cassert>
#include <ranges>

namespace allsat2 {

bool Witness::find_first(Steps most_for_repair) {
    const std::size_t mark = remainder_.mark();
    adopt_since(0);
    const auto clauses = static_cast<ClauseId>(remainder_.cnf().clauses.size());
    Verdict verdict = repair({clauses, mark}, most_for_repair);
    remainder_.undo(mark);
    if (verdict == Verdict::unknown) verdict = ask_oracle({}, unlimited);
    assert(verdict != Verdict::satisfiable || model_.satisfies(remainder_.cnf()));
    return verdict == Verdict::satisfiable;
}

Verdict Witness::find_with(Literal literal, LiteralSpan decisions, Steps most_for_repair,
                           Steps most_for_oracle) {
    assert(!remainder_.decided(literal.variable()));
    if (model_.holds(literal)) return Verdict::satisfiable;
    const std::size_t mark = remainder_.mark();
    const Verdict verdict =
        remainder_.assign(literal) ? repair({0, mark}, most_for_repair) : Verdict::unsatisfiable;
    remainder_.undo(mark);
    if (verdict != Verdict::unknown || most_for_oracle < oracle_.overhead()) return verdict;

    std::vector<Literal> assumptions(decisions.begin(), decisions.end());
    assumptions.push_back(literal);
    return ask_oracle(assumptions, most_for_oracle);
}

Verdict Witness::ask_oracle(LiteralSpan assumptions, Steps most) {
    const auto [verdict, steps, conflicts] = oracle_.ask(assumptions, most, model_);
    oracle_steps_ += steps;
    // The oracle knows nothing of the pure literals, and may have set them the other way.
    if (verdict == Verdict::satisfiable) adopt_since(0);
    return verdict;
}

void Witness::adopt_since(std::size_t mark) {
    for (const Literal literal : remainder_.since(mark)) model_.set(literal);
}

// The model changes only if this succeeds. The caller must undo the trail.
Verdict Witness::repair(Scan scan, Steps most) {
    const std::size_t mark = scan.on_trail;
    const Steps end = remainder_.steps() + most;
    choices_.clear();
    for (ClauseId clause = next_broken(scan); clause != none; clause = next_broken(scan)) {
        if (remainder_.steps() >= end) return Verdict::unknown;
        choices_.push_back({least_harmful(clause), remainder_.mark(), scan});
        assert(!remainder_.decided(choices_.back().literal.variable()));
        bool consistent = remainder_.assign(choices_.back().literal);
        while (!consistent) {
            if (choices_.empty()) return Verdict::unsatisfiable;
            const Choice choice = choices_.back();
            choices_.pop_back();
            remainder_.undo(choice.trail_mark);
            scan = choice.scan;
            consistent = remainder_.assign(~choice.literal);
        }
    }
    adopt_since(mark);
    return Verdict::satisfiable;
}

// The scan stays on the clause that is returned. None at its end.
ClauseId Witness::next_broken(Scan& scan) {
    // What a change breaks is mended first, so that a dead end shows close to its cause.
    for (; scan.on_trail < remainder_.mark(); ++scan.on_trail, scan.occurrence = 0) {
        const Literal literal = remainder_.since(scan.on_trail).front();
        if (model_.holds(literal)) continue;
        const auto clauses = remainder_.clauses_with(~literal);
        for (; scan.occurrence < clauses.size(); ++scan.occurrence) {
            if (is_broken(clauses[scan.occurrence])) return clauses[scan.occurrence];
        }
    }
    const auto all = static_cast<ClauseId>(remainder_.cnf().clauses.size());
    for (; scan.unchecked > 0; --scan.unchecked) {
        if (is_broken(all - scan.unchecked)) return all - scan.unchecked;
    }
    return none;
}

// Whether neither the trail nor the model's values of the undecided variables satisfy it.
bool Witness::is_broken(ClauseId clause) {
    if (!remainder_.is_live(clause)) return false;
    const LiteralSpan literals = remainder_.cnf().clauses[clause];
    remainder_.count_steps(literals.size());
    return std::ranges::none_of(literals, [&](Literal literal) {
        return model_.holds(literal) && !remainder_.decided(literal.variable());
    });
}

// The undecided literal that shortens the fewest live clauses. Ties go to the last: pivots are
// taken from the front, and a long clause would else have to be mended again after each.
Literal Witness::least_harmful(ClauseId clause) const {
    return std::ranges::min(
        remainder_.cnf().clauses[clause] | std::views::reverse, {}, [&](Literal literal) {
            return remainder_.decided(literal.variable()) ? none
                                                          : remainder_.live_clauses_with(~literal);
        });
}

}  // namespace allsat2
