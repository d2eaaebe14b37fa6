#pragma once

#include "general/clause_table.hpp"
#include "general/splitter.hpp"

namespace allsat2 {

template <class Table>
class TablePivots {
  public:
    using Part = Table::Part;
    using Variables = Table::Variables;
    using Clauses = Table::Clauses;

    explicit TablePivots(Table& table) : table_(table), rigid_(table.tied) {
        table.whole().live.for_each([&](unsigned clause) {
            if (is_exactly_one(clause)) rigid_ = rigid_ | table.members(clause);
        });
    }

    Splitter::Choice choose(const Part& part) {
        const Variables shown = part.undecided & table_.shown;
        const Variables allowed = shown.empty() ? part.undecided : shown;
        Clauses pairs;
        unsigned shortest = none, least = none;
        part.live.for_each([&](unsigned clause) {
            const Variables left = table_.members(clause) & part.undecided;
            const unsigned length = left.size();
            pairs.words[clause / word_bits] |= Word{length == 2} << (clause % word_bits);
            const unsigned rank = (left & allowed).empty() ? none : length;
            shortest = rank < least ? clause : shortest;
            least = std::min(least, rank);
        });
        const Clauses longs = part.live - pairs;
        unsigned place;
        if ((shown - rigid_).empty() || shown.size() == 1) {
            place = busiest(part, shortest == none ? allowed : table_.members(shortest) & allowed);
        } else if (KNOB("HID", 0) == 1 && !(part.undecided - shown).empty()) {
            place = shown.first();
        } else if (KNOB("HID", 0) == 2 && !(part.undecided - shown).empty()) {
            place = busiest(part, shown);
        } else {
            place = look_ahead(part, shown, pairs, longs);
        }
        return {table_.variable_at(place), !longs.empty()};
    }

  private:
    bool is_exactly_one(unsigned clause) const {
        Variables positive;
        const Variables& members = table_.members(clause);
        members.for_each([&](unsigned place) { if (table_.value_in(clause, place)) positive.insert(place); });
        bool all = true;
        members.for_each([&](unsigned place) {
            const auto& effect = table_.effect(place, positive.contains(place));
            const Variables falsified = (effect.zeros & positive) | (effect.ones - positive);
            all &= (members - falsified).size() == 1;
        });
        return all;
    }

    unsigned busiest(const Part& part, const Variables& places) const {
        if (KNOB("FIRST", 0)) return places.first();
        unsigned best = 0, most = 0;
        places.for_each([&](unsigned place) {
            const auto& links = table_.links(place);
            const unsigned degree = 1 + (links.neighbours & part.undecided).size() + (links.clauses & part.live).size();
            if (degree > most) { most = degree; best = place; }
        });
        return best;
    }

    struct Candidate { std::uint64_t score = 0; unsigned place = 0; };

    unsigned look_ahead(const Part& part, const Variables& shown, const Clauses& pairs, const Clauses& longs) {
        const unsigned length = KNOB("K", 4);
        std::array<Candidate, 32> list;
        shown.for_each([&](unsigned place) {
            std::uint64_t w[2];
            const unsigned in_long = (table_.links(place).clauses & longs).size();
            unsigned degree = in_long;
            for (const bool value : {false, true}) {
                const auto& effect = table_.effect(place, value);
                const unsigned implied = ((effect.ones | effect.zeros) & part.undecided).size() + (table_.effect(place, !value).satisfied & pairs).size();
                w[value] = implied;
                degree += implied;
            }
            weights_[place] = KNOB("WV", 60) * KNOB("H", 5) / (KNOB("H", 5) + degree);
            const auto a = KNOB("S0", 4) + KNOB("SL", 4) * in_long;
            Candidate c{(a + KNOB("SI", 8) * w[0] + KNOB("SO", 2) * w[1]) * (a + KNOB("SI", 8) * w[1] + KNOB("SO", 2) * w[0]), place};
            table_.steps += 8;
            if (c.score <= list[length - 1].score) return;
            unsigned position = length - 1;
            while (position > 0 && list[position - 1].score < c.score) { list[position] = list[position - 1]; --position; }
            list[position] = c;
        });
        if (length == 1) return list[0].place;
        Candidate best;
        for (unsigned i = 0; i < length && list[i].score; ++i) {
            std::uint64_t score = 1;
            for (const bool value : {false, true}) {
                Part rest = part;
                typename Table::Consequences result;
                if (!table_.propagate(rest, list[i].place, value, result)) return list[i].place;
                if (KNOB("LBCE", 1)) table_.remove_blocked(rest, part.live - rest.live);
                std::uint64_t progress = KNOB("P0", 1);
                progress += KNOB("PL", 10) * (longs - rest.live).size();
                progress += KNOB("PS", 5) * (longs & rest.live & result.shortened).size();
                progress += KNOB("PP", 0) * (pairs - rest.live).size();
                Variables constrained;
                (rest.undecided & shown).for_each([&](unsigned place) {
                    const auto& links = table_.links(place);
                    const bool c = !(links.neighbours & rest.undecided).empty() | !(links.clauses & rest.live).empty();
                    progress += c ? 0 : weights_[place] + KNOB("PD", 0);
                });
                (shown - rest.undecided).for_each([&](unsigned place) { progress += (place == list[i].place ? KNOB("PV", 30) : weights_[place] + KNOB("PA", 0)); });
                score *= progress;
            }
            if (score > best.score) best = {score, list[i].place};
        }
        return best.place;
    }

    Table& table_;
    Variables rigid_;
    std::array<std::uint16_t, Variables::capacity> weights_;
};

}  // namespace allsat2
