// A depth-first search that first chooses a variable, and then leaves it out.
//
// While there is a demand, the variable is one that meets it. Otherwise the chosen ones are a
// model, and the next undecided variable is taken. Leaving that out chooses nothing, so it gives no
// new model. Cliques, independent sets and ideals never have a demand.

#include "cnf/sizes/small_sets.hpp"

#include <bit>
#include <cassert>
#include <random>

#include "support/tuning.hpp"

namespace allsat2 {
namespace {

bool may_reach(Growth& growth, SetSizes sizes, Heartbeat& heartbeat) {
    const std::size_t size = growth.chosen().size();
    heartbeat.tick(tuning::sizes::work_of_a_set);
    return !growth.has_conflict() && size + growth.has_demand() <= sizes.most &&
           size + growth.undecided() >= sizes.least &&
           size + growth.disjoint_demands(heartbeat) <= sizes.most;
}

// Finds the *stems*: all models of at most the largest size, but for those that a stem one smaller
// gives with one more variable.
class Stems {
  public:
    Stems(Growth start, SetSizes sizes, Heartbeat& heartbeat)
        : growth(std::move(start)), sizes_(sizes), heartbeat_(heartbeat) {}

    bool advance() {
        bool is_new = std::exchange(is_at_start_, false);
        while (true) {
            const bool goes_on = may_reach(growth, sizes_, heartbeat_);
            if (goes_on && growth.has_demand()) {
                growth.find_tightest_demand(variables_, heartbeat_);
                choose(variables_[0], true);
                is_new = true;
            } else if (goes_on && is_new) {
                return true;
            } else if (goes_on && growth.chosen().size() + 1 < sizes_.most &&
                       growth.undecided() > 0) {
                first_undecided_ = growth.next_undecided(first_undecided_);
                choose(first_undecided_, false);
                is_new = true;
            } else if (choices_.empty()) {
                return false;
            } else {
                is_new = choices_.back().meets_a_demand;
                leave_out_last();
            }
        }
    }

    bool is_wanted() const { return growth.chosen().size() >= sizes_.least; }
    bool is_one_short() const { return growth.chosen().size() + 1 == sizes_.most; }

    // Of a stem that is one short, the first variable from this one on that makes another model.
    Variable next_tip(Variable from) {
        assert(is_one_short() && !growth.has_demand());
        Variable tip = growth.next_undecided(from);
        while (tip < growth.width() && !completes(tip)) tip = growth.next_undecided(tip + 1);
        return tip;
    }

    Growth growth;

  private:
    struct Choice {
        Variable variable, first_undecided;
        std::size_t mark;
        bool meets_a_demand;
    };

    void choose(Variable variable, bool meets_a_demand) {
        choices_.push_back({variable, first_undecided_, growth.mark(), meets_a_demand});
        growth.assign(Literal::of(variable, true), heartbeat_);
    }

    void leave_out_last() {
        const Choice choice = choices_.back();
        choices_.pop_back();
        growth.undo(choice.mark);
        first_undecided_ = choice.first_undecided;
        growth.assign(Literal::of(choice.variable, false), heartbeat_);
    }

    bool completes(Variable tip) {
        heartbeat_.tick();
        if (growth.is_harmless(tip)) return true;
        const std::size_t mark = growth.mark();
        growth.assign(Literal::of(tip, true), heartbeat_);
        const bool is_model = may_reach(growth, sizes_, heartbeat_);
        growth.undo(mark);
        return is_model;
    }

    const SetSizes sizes_;
    Heartbeat& heartbeat_;
    bool is_at_start_ = true;
    Variable first_undecided_ = 0;  // none before it is
    std::vector<Choice> choices_;
    std::vector<Variable> variables_;
};

std::size_t count_tips(Stems& stems) {
    if (!stems.is_one_short()) return 0;
    if (stems.growth.are_all_harmless()) return stems.growth.undecided();
    std::size_t tips = 0;
    const std::size_t width = stems.growth.width();
    for (Variable tip = stems.next_tip(0); tip < width; tip = stems.next_tip(tip + 1)) ++tips;
    return tips;
}

class SmallSets final : public RowMaker {
  public:
    SmallSets(Growth growth, SetSizes sizes, Heartbeat& heartbeat)
        : RowMaker(std::string(growth.width(), growth.rare_value() ? '0' : '1')),
          stems_(std::move(growth), sizes, heartbeat) {}

    bool advance() override {
        if (tip_ != none) write(std::exchange(tip_, none), false);
        while (true) {
            if (next_tip_ != none) tip_ = stems_.next_tip(next_tip_);
            if (tip_ < stems_.growth.width()) {
                next_tip_ = tip_ + 1;
                write_stem();
                write(tip_, true);
                return true;
            }
            tip_ = none;
            if (!stems_.advance()) return false;
            is_stem_written_ = false;
            next_tip_ = stems_.is_one_short() ? 0 : none;
            if (stems_.is_wanted()) {
                write_stem();
                return true;
            }
        }
    }

  private:
    void write(Variable variable, bool is_chosen) {
        const Column column{variable, !stems_.growth.rare_value()};
        row.write({&column, 1}, is_chosen);
    }

    void write_stem() {
        if (std::exchange(is_stem_written_, true)) return;
        const std::vector<Variable>& chosen = stems_.growth.chosen();
        const std::size_t kept = std::ranges::mismatch(written_, chosen).in1 - written_.begin();
        for (; written_.size() > kept; written_.pop_back()) write(written_.back(), false);
        while (written_.size() < chosen.size()) {
            write(written_.emplace_back(chosen[written_.size()]), true);
        }
    }

    Stems stems_;
    Variable tip_ = none, next_tip_ = none;
    bool is_stem_written_ = false;
    std::vector<Variable> written_;  // the stem that the row has
};

// Knuth's estimate: along a random path, each node stands for all that were as likely to be met.
class Forecaster {
  public:
    Forecaster(Growth growth, SetSizes sizes, Heartbeat& heartbeat)
        : growth_(std::move(growth)), sizes_(sizes), heartbeat_(heartbeat) {}

    SetForecast run() {
        if (growth_.has_conflict()) return {};
        const std::uint64_t ends_at = heartbeat_.work() + tuning::sizes::most_forecast_work;
        const std::size_t root = growth_.mark();
        std::size_t paths = 0;
        const auto wants_more = [&] {
            return paths <= sizes_.most ||
                   (paths < tuning::sizes::most_paths && heartbeat_.work() < ends_at);
        };
        while (wants_more() && sum_.work < hopeless) {
            walk(paths++ % (sizes_.most + 1));
            growth_.undo(root);
        }
        return {sum_.work / paths, sum_.models / paths};
    }

  private:
    static constexpr double hopeless = 1e100;

    // Early branches leave more variables, and hold nearly all large sets. So a path that aims at
    // a size takes the earliest of as many random branches as it lacks variables.
    void walk(std::size_t aim) {
        std::uint64_t accounted = heartbeat_.work();
        for (double alike = 1;;) {
            const bool goes_on = may_reach(growth_, sizes_, heartbeat_);
            sum_.work += alike * static_cast<double>(heartbeat_.work() - accounted);
            if (!goes_on) return;
            const std::size_t size = growth_.chosen().size();
            std::size_t draws = 1;
            if (growth_.has_demand()) {
                growth_.find_tightest_demand(branches_, heartbeat_);
            } else {
                sum_.models += alike * (size >= sizes_.least);
                if (size == sizes_.most || growth_.undecided() == 0) return;
                if (size + 1 == sizes_.most && growth_.are_all_harmless()) {
                    sum_.models += alike * static_cast<double>(growth_.undecided());
                    return;
                }
                list_undecided();
                if (aim > size) draws = aim - size;
            }
            const std::size_t branch = pick(draws, alike);
            if (!leave_out_before(branch)) return;
            accounted = heartbeat_.work();
            growth_.assign(Literal::of(branches_[branch], true), heartbeat_);
        }
    }

    void list_undecided() {
        heartbeat_.tick(growth_.undecided());
        branches_.clear();
        for (Variable at = 0; (at = growth_.next_undecided(at)) < growth_.width(); ++at) {
            branches_.push_back(at);
        }
    }

    // The earliest of so many random branches.
    std::size_t pick(std::size_t draws, double& alike) {
        assert(draws > 0 && !branches_.empty());
        const auto number = static_cast<double>(branches_.size());
        // Not by std::pow, whose last digit differs among machines.
        const auto chance_from = [&](std::size_t branch) {
            double chance = 1;
            for (std::size_t draw = 0; draw < draws; ++draw) {
                chance *= 1 - static_cast<double>(branch) / number;
            }
            return chance;
        };
        const double uniform = static_cast<double>(random_()) / (random_.max() + 1.0);
        std::size_t branch = 0;
        for (std::size_t step = std::bit_floor(branches_.size()); step > 0; step /= 2) {
            const std::size_t later = branch + step;
            if (later < branches_.size() && chance_from(later) >= uniform) branch = later;
        }
        alike /= chance_from(branch) - chance_from(branch + 1);
        return branch;
    }

    // Returns whether the branch is still there.
    bool leave_out_before(std::size_t branch) {
        for (const Variable variable : std::span(branches_).first(branch)) {
            if (!growth_.is_undecided(variable)) continue;
            growth_.assign(Literal::of(variable, false), heartbeat_);
            if (growth_.has_conflict()) return false;
        }
        return growth_.is_undecided(branches_[branch]);
    }

    Growth growth_;
    const SetSizes sizes_;
    Heartbeat& heartbeat_;
    std::minstd_rand random_;
    std::vector<Variable> branches_;
    SetForecast sum_;
};

}  // namespace

std::unique_ptr<RowMaker> list_small_sets(Growth growth, SetSizes sizes, Heartbeat& heartbeat) {
    return std::make_unique<SmallSets>(std::move(growth), sizes, heartbeat);
}

Natural count_small_sets(Growth growth, SetSizes sizes, Heartbeat& heartbeat) {
    Natural total;
    for (Stems stems(std::move(growth), sizes, heartbeat); stems.advance();) {
        total += count_tips(stems) + (stems.is_wanted() ? 1 : 0);
    }
    return total;
}

SetForecast forecast_small_sets(Growth growth, SetSizes sizes, Heartbeat& heartbeat) {
    return Forecaster(std::move(growth), sizes, heartbeat).run();
}

}  // namespace allsat2
