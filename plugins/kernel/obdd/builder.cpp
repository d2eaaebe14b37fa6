// Who gets the next turn; see builder.hpp.

#include "obdd/builder.hpp"

namespace allsat2 {

ObddBuilder::ObddBuilder(const Structure& structure, Wanted wanted, Goal goal,
                         std::size_t most_nodes, Heartbeat& heartbeat)
    : structure_(structure),
      wanted_(std::move(wanted)),
      goal_(goal),
      netlist_(structure, wanted_, heartbeat),
      most_nodes_(most_nodes),
      meter_([this] {
          outer_->tick(tuning::heartbeat::work_between_polls);
          if (meter_.work() >= turn_ends_at_) throw TurnIsOver();
      }) {
    for (const InputOrder& order : input_orders(netlist_, heartbeat)) {
        entrants_.push_back(
            {std::make_unique<Attempt>(structure, netlist_, order, goal, most_nodes, meter_)});
    }
}

bool ObddBuilder::is_done_within(Steps steps, Heartbeat& heartbeat) {
    outer_ = &heartbeat;
    while (!winner_ && meter_.work() < steps) {
        if (entrants_.empty()) throw OverBudget();
        take_turn();
    }
    return winner_ != nullptr;
}

// Whoever has come furthest may spend more than the others. They are compared after equally many
// turns, or else a leader would stay ahead only because it leads.
std::vector<ObddBuilder::Entrant>::iterator ObddBuilder::next_entrant() {
    const Entrant& leader =
        *std::ranges::max_element(entrants_, [](const Entrant& one, const Entrant& other) {
            const std::size_t turns = std::min(one.progress.size(), other.progress.size()) - 1;
            return one.progress[turns] < other.progress[turns];
        });
    return std::ranges::min_element(entrants_, {}, [&](const Entrant& entrant) {
        return entrant.spent / (&entrant == &leader ? tuning::obdd::lead : 1);
    });
}

void ObddBuilder::take_turn() {
    const auto entrant = next_entrant();
    const Steps start = meter_.work();
    turn_ends_at_ =
        start + tuning::obdd::first_turn + entrant->spent / tuning::obdd::turns_in_a_doubling;
    try {
        entrant->attempt->run();
        winner_ = std::move(entrant->attempt);
        entrants_.clear();
    } catch (const TurnIsOver&) {
        entrant->spent += meter_.work() - start;
        entrant->progress.push_back(entrant->attempt->progress());
    } catch (const OverBudget&) {
        entrants_.erase(entrant);
    }
    std::size_t nodes = 0;
    for (const Entrant& other : entrants_) nodes += other.attempt->nodes().size();
    if (nodes <= most_nodes_) return;
    const auto progress = [](const Entrant& other) { return other.attempt->progress(); };
    entrants_.erase(std::ranges::min_element(entrants_, {}, progress));
}

}  // namespace allsat2
