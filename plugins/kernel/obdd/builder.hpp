// The ordered diagram of a formula: its attempts (see attempt.hpp) take turns until one is done.

#pragma once

#include <memory>

#include "diagram/diagram.hpp"
#include "obdd/attempt.hpp"

namespace allsat2 {

class ObddBuilder {
  public:
    // The attempts together hold at most about so many nodes.
    ObddBuilder(const Structure&, Wanted, Goal, std::size_t most_nodes, Heartbeat&);

    // Works on until it has spent about so many steps in all. Where it is stopped has no effect on
    // its result. Throws OverBudget once no attempt has room.
    bool is_done_within(Steps, Heartbeat&);

    // These need it to be done. A shown variable that is not wanted is 0 in the diagram.
    Diagram diagram(std::size_t most_bytes, Heartbeat&) const;
    double rows(Heartbeat&) const;

  private:
    struct TurnIsOver {};
    struct Entrant {
        std::unique_ptr<Attempt> attempt;
        Steps spent = 0;
        std::vector<std::uint64_t> progress{0};  // by its turns so far
    };

    std::vector<Entrant>::iterator next_entrant();
    void take_turn();

    const Structure& structure_;
    const Wanted wanted_;
    const Goal goal_;
    const Netlist netlist_;
    const std::size_t most_nodes_;
    Heartbeat* outer_ = nullptr;
    Heartbeat meter_;
    Steps turn_ends_at_ = 0;
    std::vector<Entrant> entrants_;
    std::unique_ptr<Attempt> winner_;
};

}  // namespace allsat2
