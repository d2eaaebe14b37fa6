// Counts a piece (see piece.hpp) by several *strategies* in turns, until one has finished. One can
// be a hundred times faster than another, and no test tells which beforehand.
//
// Turns are measured in steps, so the same strategy wins every time.

#pragma once

#include <cassert>

#include "cnf/count/piece_counter.hpp"
#include "cnf/count/variable_order.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

// `Recorder` is as for a PieceCounter.
template <class Recorder>
class Race {
  public:
    Race(const Piece& piece, const Recorder& recorder, CnfCountSettings settings,
         Heartbeat& heartbeat)
        : piece_(piece), recorder_(recorder), settings_(settings), heartbeat_(heartbeat) {
        // Each strategy has a cache, and so has the counter of 2-CNF.
        settings_.cache_bytes /= strategies + 1;
        // Most pieces are easy, and are done before the others have been set up.
        const Steps length = settings.turn_steps > 0 ? piece.cnf.length() : 0;
        runners_[look_ahead].clock = runners_[as_written].clock =
            tuning::cnf_count::set_up_steps_for_a_literal * length;
        runners_[by_elimination].clock = tuning::cnf_count::ordering_steps_for_a_literal * length;
        runners_[toward_two_cnf].clock =
            is_nearly_two_cnf() ? runners_[look_ahead].clock : unlimited;
    }

    typename Recorder::Value run() {
        while (true) {
            const Strategy strategy = next_strategy();
            Runner& runner = runners_[strategy];
            assert(runner.clock < unlimited || settings_.strategy == strategy);
            if (!runner.counter) set_up(strategy);
            const Steps speed = strategy == favourite() ? tuning::cnf_count::favourites_lead : 1;
            const Steps before = heartbeat_.work();
            const Steps turn =
                settings_.turn_steps + runner.clock / tuning::cnf_count::turns_to_double;
            if (auto value = runner.counter->run(speed * turn)) return std::move(*value);
            runner.spent += heartbeat_.work() - before;
            runner.clock += 1 + (heartbeat_.work() - before) / speed;
            runner.models = runner.counter->models_so_far();
            if (settings_.progress) settings_.progress->note(runner.counter->share_done());
            if (runner.counter->is_too_deep()) retire(strategy);
        }
    }

  private:
    enum Strategy : unsigned {
        busiest,         // for loose formulas, such as feature models
        look_ahead,      // for puzzles and tight formulas
        as_written,      // for counters and adders, whose variables follow their structure
        by_elimination,  // for narrow formulas; see variable_order.hpp
        toward_two_cnf,  // for a large 2-CNF with a few long clauses
        strategies
    };

    struct Runner {
        std::unique_ptr<PieceCounter<Recorder>> counter;
        Steps clock = 0;  // The runner whose clock is furthest behind is next.
        Steps spent = 1;
        Word models = 0;

        double pace() const { return static_cast<double>(models) / static_cast<double>(spent); }
    };

    bool is_nearly_two_cnf() const {
        if (piece_.cnf.variables() <= settings_.two_cnf_limit) return false;
        std::size_t long_clauses = 0;
        for (ClauseId clause = 0; clause < piece_.cnf.clauses.size(); ++clause) {
            long_clauses += piece_.cnf.clauses[clause].size() > 2;
        }
        return long_clauses <= tuning::cnf_count::few_long_clauses;
    }

    Strategy next_strategy() const {
        if (settings_.strategy < strategies) return static_cast<Strategy>(settings_.strategy);
        return strategy_of(std::ranges::min_element(runners_, {}, &Runner::clock));
    }

    // All count the same models, so the one that finds them fastest is likely to finish first.
    // Where there are too many to tell, there is no favourite.
    Strategy favourite() const {
        if (is_narrow_) return by_elimination;
        const Word most = std::ranges::max_element(runners_, {}, &Runner::models)->models;
        if (most == 0 || most == many_models) return strategies;
        return strategy_of(std::ranges::max_element(runners_, {}, &Runner::pace));
    }

    Strategy strategy_of(auto runner) const {
        return static_cast<Strategy>(runner - runners_.begin());
    }

    void retire(Strategy strategy) {
        runners_[strategy] = {};
        runners_[strategy].clock = unlimited;
        if (runners_[next_strategy()].clock >= unlimited) throw OverBudget();
    }

    void set_up(Strategy strategy) {
        constexpr PivotRule rules[strategies] = {PivotRule::busiest, PivotRule::look_ahead,
                                                 PivotRule::in_order, PivotRule::in_order,
                                                 PivotRule::in_long_clause};
        runners_[strategy].counter = std::make_unique<PieceCounter<Recorder>>(
            strategy == by_elimination ? in_elimination_order() : piece_, rules[strategy],
            recorder_, settings_, heartbeat_);
    }

    Piece in_elimination_order() {
        const VariableOrder order = find_variable_order(piece_.cnf, heartbeat_);
        // Hidden variables must wait for the shown ones, whatever the order says.
        is_narrow_ = order.width <= tuning::cnf_count::small_width && piece_.cnf.shown.back();
        return piece_.renumbered(order.variables, heartbeat_);
    }

    const Piece& piece_;
    const Recorder& recorder_;
    CnfCountSettings settings_;
    Heartbeat& heartbeat_;
    std::array<Runner, strategies> runners_;
    bool is_narrow_ = false;
};

}  // namespace allsat2
