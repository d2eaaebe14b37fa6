// Looks for the patterns of patterns.hpp. A *family* is two or more short clauses over the same
// variables. Each small function but a conjunction is made of a few families.

#include "cnf/gates/patterns.hpp"

#include <cassert>

#include "cnf/formula/truth_table.hpp"
#include "support/hash.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

bool has_variable(LiteralSpan clause, Variable variable) {
    return std::ranges::find(clause, variable, &Literal::variable) != clause.end();
}

Lists<ClauseId> find_families(const Lists<Literal>& clauses, std::size_t shortest,
                              Heartbeat& heartbeat) {
    std::vector<std::pair<Word, ClauseId>> hashes;
    for (ClauseId clause = 0; clause < clauses.size(); ++clause) {
        const LiteralSpan literals = clauses[clause];
        heartbeat.tick();
        if (literals.size() < shortest || literals.size() > most_table_inputs) continue;
        Word hash = 0;
        for (const Literal literal : literals) {
            const Word spread = (literal.variable() + Word{1}) * golden_multiplier;
            hash += spread * (spread >> (word_bits / 2));
        }
        hashes.emplace_back(hash, clause);
    }
    std::ranges::sort(hashes);

    Lists<ClauseId> families;
    std::vector<ClauseId> family;
    for (std::size_t start = 0, end = 0; start < hashes.size(); start = end) {
        const LiteralSpan first = clauses[hashes[start].second];
        const auto is_in_first = [&](Literal own) { return has_variable(first, own.variable()); };
        family.clear();
        for (; end < hashes.size() && hashes[end].first == hashes[start].first; ++end) {
            const LiteralSpan literals = clauses[hashes[end].second];
            heartbeat.tick(literals.size());
            if (literals.size() == first.size() && std::ranges::all_of(literals, is_in_first)) {
                family.push_back(hashes[end].second);
            }
        }
        if (family.size() > 1) families.add_list(family);
    }
    return families;
}

class CandidateFinder {
  public:
    CandidateFinder(const Lists<Literal>& clauses, std::size_t variables, Heartbeat& heartbeat)
        : clauses_(clauses), variables_(variables), heartbeat_(heartbeat) {}

    Candidates run() && {
        find_conjunctions();
        find_small_functions();
        return std::move(found_);
    }

  private:
    // A clause (x ∨ a ∨ b ∨ ...) defines x with the pairs (¬x ∨ ¬a), (¬x ∨ ¬b), ...
    void find_conjunctions() {
        const Lists<ClauseId> having = occurrences_in(clauses_, variables_, heartbeat_);
        std::vector<ClauseId> pair_with(2 * variables_, none);  // by the code of a
        for (Literal output{0}; output.code < 2 * variables_; ++output.code) {
            const auto for_each_pair = [&](auto visit) {
                heartbeat_.tick(1 + having[(~output).code].size());
                for (const ClauseId clause : having[(~output).code]) {
                    const LiteralSpan pair = clauses_[clause];
                    if (pair.size() == 2) visit(~pair[pair[0] == ~output], clause);
                }
            };
            for_each_pair([&](Literal other, ClauseId pair) { pair_with[other.code] = pair; });
            unsigned found = 0;
            for (const ClauseId clause : having[output.code]) {
                const LiteralSpan literals = clauses_[clause];
                // Both literals of a variable would find the same equivalence.
                if (literals.size() < (output.value() ? 2 : 3)) continue;
                chosen_.assign(1, clause);
                for (const Literal other : literals) {
                    if (other == output) continue;
                    if (pair_with[other.code] == none) break;
                    chosen_.push_back(pair_with[other.code]);
                }
                heartbeat_.tick(chosen_.size());
                if (chosen_.size() < literals.size()) continue;
                add(output, literals.size() == 2);
                if (literals.size() > 2 && ++found == tuning::gates::most_conjunctions) break;
            }
            for_each_pair([&](Literal other, ClauseId) { pair_with[other.code] = none; });
        }
    }

    void find_small_functions() {
        const Lists<ClauseId> families = find_families(clauses_, 3, heartbeat_);
        const auto first_of = [&](std::uint32_t family) { return clauses_[families[family][0]]; };
        const Lists<std::uint32_t> having(variables_, heartbeat_, [&](auto add) {
            for (std::uint32_t family = 0; family < families.size(); ++family) {
                for (const Literal literal : first_of(family)) add(literal.variable(), family);
            }
        });
        std::vector<std::uint32_t> triples;
        for (Variable output = 0; output < variables_; ++output) {
            triples.clear();
            for (const std::uint32_t family : having[output]) {
                take_inputs(output, {first_of(family)});
                chosen_.assign(families[family].begin(), families[family].end());
                if (is_definition(output)) {
                    add(Literal::of(output, true), true);
                } else if (inputs_.size() == 2 && triples.size() < tuning::gates::most_triples) {
                    triples.push_back(family);
                }
            }
            // A multiplexer is two triples that share an input, and a majority has a third.
            const auto defines_with = [&](std::uint32_t one, std::uint32_t other) {
                take_inputs(output, {first_of(one), first_of(other)});
                if (one >= other || inputs_.size() != 3) return false;
                chosen_.clear();
                for (const std::uint32_t family : triples) {
                    if (!table_of(first_of(family), output, inputs_)) continue;
                    chosen_.insert(chosen_.end(), families[family].begin(), families[family].end());
                }
                return is_definition(output);
            };
            for (const std::uint32_t one : triples) {
                heartbeat_.tick(triples.size() * triples.size());
                for (const std::uint32_t other : triples) {
                    if (defines_with(one, other)) add(Literal::of(output, true), false);
                }
            }
        }
    }

    void take_inputs(Variable output, std::initializer_list<LiteralSpan> clauses) {
        inputs_.clear();
        for (const LiteralSpan clause : clauses) {
            for (const Literal literal : clause) {
                const Variable input = literal.variable();
                if (input != output && !std::ranges::count(inputs_, input))
                    inputs_.push_back(input);
            }
        }
    }

    // Whether the chosen clauses leave the output just one value, for all values of the inputs.
    bool is_definition(Variable output) {
        Word allows[2] = {~Word{0}, ~Word{0}};
        for (const ClauseId clause : chosen_) {
            const LiteralSpan literals = clauses_[clause];
            heartbeat_.tick(literals.size());
            const bool value = std::ranges::find(literals, output, &Literal::variable)->value();
            allows[!value] &= table_of(literals, output, inputs_).value();
        }
        return allows[0] == ~allows[1];
    }

    void add(Literal output, bool is_reversible) {
        found_.definitions.add(output, chosen_);
        found_.is_reversible.push_back(is_reversible);
    }

    const Lists<Literal>& clauses_;
    const std::size_t variables_;
    Heartbeat& heartbeat_;
    Candidates found_;
    std::vector<ClauseId> chosen_;
    std::vector<Variable> inputs_;
};

}  // namespace

Candidates find_candidates(const Lists<Literal>& clauses, std::size_t variables,
                           Heartbeat& heartbeat) {
    return CandidateFinder(clauses, variables, heartbeat).run();
}

FoundParities find_parities(const Lists<Literal>& clauses, Heartbeat& heartbeat) {
    FoundParities found{{}, std::vector<std::uint8_t>(clauses.size())};
    const Lists<ClauseId> families = find_families(clauses, 2, heartbeat);
    std::vector<Variable> variables;
    for (std::size_t family = 0; family < families.size(); ++family) {
        const LiteralSpan first = clauses[families[family][0]];
        variables.clear();
        for (const Literal literal : first) variables.push_back(literal.variable());
        // An odd number of a clause's literals are true in each model of a parity that has it.
        Word models = ~Word{0}, odd = 0;
        for (const Literal& literal : first) odd ^= *table_of({&literal, 1}, none, variables);
        for (const ClauseId clause : families[family]) {
            heartbeat.tick(first.size());
            models &= *table_of(clauses[clause], none, variables);
        }
        if (models != odd) continue;
        found.parities.add_list(first);
        for (const ClauseId clause : families[family]) found.covers[clause] = true;
    }
    return found;
}

}  // namespace allsat2
