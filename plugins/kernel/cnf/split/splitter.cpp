// The splitter (see splitter.hpp) on a clause table of some size, and the choice of that size.

#include "cnf/split/splitter.hpp"

#include <cassert>

#include "cnf/split/table_pivot.hpp"
#include "support/cpu.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

template <unsigned VariableWords, unsigned ClauseWords>
class TableSplitter final : public Splitter {
  public:
    using Table = ClauseTable<VariableWords, ClauseWords>;

    TableSplitter(const Remainder& remainder, const SplitterSetup& setup)
        : accelerated_(setup.accelerated), table_(remainder, setup), pivots_(table_) {}

    void split_root(Outcome& outcome) override {
        Subformula rest = table_.whole();
        table_.remove_blocked(rest, rest.live);
        outcome.literals.clear();
        take_apart(rest, outcome);
    }

    Variable choose_pivot(WordSpan key, PivotRule rule) override {
        return table_.variable_at(accelerated_ ? choose_accelerated(key, rule)
                                               : pivots_.choose(subformula_of(key), rule));
    }

    bool has_long_clause(WordSpan key) override {
        const Subformula subformula = subformula_of(key);
        return subformula.live.any_of(
            [&](unsigned clause) { return table_.length(subformula, clause) > 2; });
    }

    bool has_hidden() const override { return table_.has_hidden(); }

    bool is_rigid() const override { return pivots_.are_rigid(table_.shown); }

    bool split(WordSpan key, Literal literal, Outcome& outcome) override {
        return accelerated_ ? split_accelerated(key, literal, outcome)
                            : split_component(subformula_of(key), literal, outcome);
    }

    void collect(WordSpan key, TwoCnfPart& collected) override {
        const Subformula subformula = subformula_of(key);
        const auto literal = [&](unsigned place, bool value) {
            return Literal::of(table_.variable_at(place), value);
        };
        subformula.undecided.for_each(
            [&](unsigned at) { collected.add_variable(table_.variable_at(at)); });
        subformula.live.for_each([&](unsigned clause) {
            const auto pair = table_.members(clause) & subformula.undecided;
            assert(pair.size() == 2);
            collected.add_clause(literal(pair.first(), table_.value_in(clause, pair.first())),
                                 literal(pair.last(), table_.value_in(clause, pair.last())));
        });
        // Each clause is two implications. Only the one to the later place is taken.
        auto later = subformula.undecided;
        subformula.undecided.for_each([&](unsigned tail_place) {
            later.erase(tail_place);
            for (const bool value : {false, true}) {
                const auto& effect = table_.effect(tail_place, value);
                for (const bool implied : {false, true}) {
                    ((implied ? effect.ones : effect.zeros) & later).for_each([&](unsigned head) {
                        collected.add_clause(literal(tail_place, !value), literal(head, implied));
                    });
                }
            }
        });
    }

    Steps steps() const override { return table_.steps(); }

  private:
    using Subformula = Table::Subformula;

    // A key is the words of a subformula that are not 0, after a word that says which those are.
    static constexpr unsigned set_words = VariableWords + ClauseWords;
    using SetWords = std::array<Word, set_words>;
    static_assert(set_words <= word_bits);

    static Subformula subformula_of(WordSpan key) {
        assert(key.size() == 1u + std::popcount(key.front()));
        SetWords words{};
        const Word* next = key.data() + 1;
        for_each_bit(key.front(), 0, [&](unsigned index) { words[index] = *next++; });
        return std::bit_cast<Subformula>(words);
    }

    void add_component(const Subformula& subformula, unsigned shown, Outcome& outcome) {
        assert(!subformula.undecided.empty());
        const auto words = std::bit_cast<SetWords>(subformula);
        std::array<Word, 1 + set_words> key;
        Word present = 0;
        unsigned size = 1;
        for (unsigned index = 0; index < set_words; ++index) {
            // Every word is written, but only counted if it is not 0. That needs no branch.
            key[size] = words[index];
            size += words[index] != 0;
            present |= Word{words[index] != 0} << index;
        }
        key[0] = present;
        outcome.components.push_back(
            {static_cast<std::uint32_t>(outcome.keys.size()), size, shown});
        outcome.keys.insert(outcome.keys.end(), key.begin(), key.begin() + size);
    }

    ALLSAT2_ACCELERATED unsigned choose_accelerated(WordSpan key, PivotRule rule) {
        return pivots_.choose(subformula_of(key), rule);
    }
    ALLSAT2_ACCELERATED bool split_accelerated(WordSpan key, Literal literal, Outcome& outcome) {
        return split_component(subformula_of(key), literal, outcome);
    }

    bool split_component(const Subformula& subformula, Literal literal, Outcome& outcome) {
        table_.count_steps(tuning::split::operations_of_a_split);
        Subformula rest = subformula;
        typename Table::Consequences consequences;
        const unsigned pivot = table_.place_of(literal.variable());
        assert(pivot != none);
        if (!table_.propagate(rest, pivot, literal.value(), consequences)) return false;
        table_.remove_blocked(rest, subformula.live - rest.live);
        outcome.literals.clear();
        ((subformula.undecided - rest.undecided) & table_.shown).for_each([&](unsigned place) {
            outcome.literals.push_back(
                Literal::of(table_.variable_at(place), consequences.ones.contains(place)));
        });
        take_apart(rest, outcome);
        return true;
    }

    void take_apart(Subformula rest, Outcome& outcome) {
        outcome.dont_cares.clear();
        outcome.components.clear();
        outcome.keys.clear();
        while (!rest.undecided.empty()) {
            const unsigned first = rest.undecided.first();
            if (table_.is_free(rest, first) && !table_.tied.contains(first)) {
                // Rule R3, as in A-I-I. A hidden variable just goes.
                rest.undecided.erase(first);
                if (table_.shown.contains(first)) {
                    outcome.dont_cares.push_back(table_.variable_at(first));
                }
                continue;
            }
            const Subformula component = table_.take_component(rest);
            add_component(component, (component.undecided & table_.shown).size(), outcome);
        }
        assert(rest.live.empty());
    }

    const bool accelerated_;
    Table table_;
    TablePivots<Table> pivots_;
};

using SmallSplitter =
    TableSplitter<tuning::split::small_table.variables, tuning::split::small_table.clauses>;
using MediumSplitter =
    TableSplitter<tuning::split::medium_table.variables, tuning::split::medium_table.clauses>;
using LargeSplitter =
    TableSplitter<tuning::split::large_table.variables, tuning::split::large_table.clauses>;

}  // namespace

bool Splitter::fits(const Remainder& remainder) { return LargeSplitter::Table::fits(remainder); }

std::unique_ptr<Splitter> Splitter::make(const Remainder& remainder, const SplitterSetup& setup) {
    if (SmallSplitter::Table::fits(remainder)) {
        return std::make_unique<SmallSplitter>(remainder, setup);
    }
    if (MediumSplitter::Table::fits(remainder)) {
        return std::make_unique<MediumSplitter>(remainder, setup);
    }
    return std::make_unique<LargeSplitter>(remainder, setup);
}

}  // namespace allsat2
