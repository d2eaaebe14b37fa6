// A short proof that a row of one member has no rival: its better literals force all its others by
// propagation, as those of a maximal clique do.

#pragma once

#include "../regions.hpp"
#include "../solver.hpp"
#include "selection.hpp"

namespace checker {

class ForcingProof final : public Visitor {
  public:
    ForcingProof(const Rows& rows, const Clauses& formula, Only only, Pulse& pulse)
        : is_proved(rows.size()), rows_(rows), only_(only), solver_(formula, rows.width(), pulse) {
        Walk(rows, *this, Tangles::keep, pulse).run();
    }

    std::vector<bool> is_proved;

  private:
    void enter(Literal literal) override {
        if (literal == better_literal(variable_of(literal), only_)) solver_.assume(literal);
    }

    void share(Literal literal) override { enter(literal); }
    std::size_t mark() const override { return solver_.depth(); }
    void leave(std::size_t mark) override { solver_.retract(mark); }
    bool is_done() const override { return false; }

    void settle(std::span<const RowIndex> group) override {
        if (group.size() != 1 || !solver_.propagate()) return;
        std::size_t forced = 0;
        rows_[group[0]].for_each_literal([&](Literal x) { forced += solver_.is_true(x); });
        is_proved[group[0]] = forced == rows_.width();
    }

    const Rows& rows_;
    Only only_;
    Solver solver_;
};

}  // namespace checker
