// Looks for an elimination order along which a count has little to do. It goes in small steps, so
// that the caller can weigh its time against that of the count.
//
// A *try* starts from an order of support/count/elimination_order.hpp. Then it sifts all vertices
// of that order's tree (see elimination_tree.hpp) in *passes*, for as long as that looks promising.

#pragma once

#include <cassert>
#include <limits>
#include <optional>

#include "support/hash.hpp"
#include "support/tuning.hpp"
#include "two_cnf/count/elimination_tree.hpp"

namespace allsat2 {

class OrderSearch {
  public:
    // The vertices must be numbered in a shelling.
    OrderSearch(ConstraintGraph graph, ModelEstimate estimate, Heartbeat& heartbeat)
        : graph_(std::move(graph)), estimate_(std::move(estimate)), heartbeat_(heartbeat) {
        start_round();
    }

    // Goes on for about so much of the heartbeat's work.
    void advance(std::uint64_t work) {
        const std::uint64_t end = heartbeat_.work() + work;
        while (heartbeat_.work() < end) {
            if (sifts_left_ > 0) {
                --sifts_left_;
                tree_->sift(next_vertex());
                continue;
            }
            keep_if_best();
            if (deserves_another_pass()) {
                start_pass();
            } else {
                start_round();
            }
        }
        keep_if_best();
    }

    const ConstraintGraph& graph() const { return graph_; }
    const EliminationOrder& best_order() const { return best_order_; }
    // See elimination_tree.hpp.
    std::uint64_t best_cost() const { return best_cost_; }

  private:
    // The first try takes the best of several rounds of starts, the cheapest first. Later tries
    // have one round each, as sifting gains more on some kinds of start than on others.
    void start_round() {
        using namespace tuning::order_search;
        if (rounds_ >= rounds_in_first_try) tree_.reset();
        if (rounds_ == 0) {
            offer(climbing_order(graph_, heartbeat_));
            offer(smooth_sweep_order(graph_, sweep_order(graph_, heartbeat_).back(), heartbeat_));
            offer_least_fill(most_first_fill_neighbours, 0);
        } else if (rounds_ % 2 == 0) {
            offer_least_fill(most_fill_neighbours, rounds_);
        } else {
            for (unsigned sweep = 0; sweep < sweeps_in_a_round; ++sweep) {
                offer(smooth_sweep_order(graph_, next_vertex(), heartbeat_));
            }
        }
        ++rounds_;
        keep_if_best();
        cost_before_pass_ = tree_->cost();
        if (rounds_ >= rounds_in_first_try) sifts_left_ = graph_.size();
    }

    void offer_least_fill(unsigned most_neighbours, std::uint32_t seed) {
        EliminationOrder order = least_fill_order(graph_, most_neighbours, seed, heartbeat_);
        complete_order(order, graph_);
        offer(order);
    }

    void offer(const EliminationOrder& order) {
        EliminationTree tree(graph_, estimate_, order, heartbeat_);
        if (!tree_ || tree.cost() < tree_->cost()) tree_.emplace(std::move(tree));
    }

    void start_pass() {
        cost_before_pass_ = tree_->cost();
        sifts_left_ = graph_.size();
    }

    bool deserves_another_pass() const {
        const std::uint64_t cost = tree_->cost();
        assert(cost <= cost_before_pass_);  // Sifting takes back each move that costs more.
        const std::uint64_t gain = cost_before_pass_ - cost;
        return gain > cost / tuning::order_search::least_gain_divisor &&
               cost <= best_cost_ + tuning::order_search::passes_to_catch_up * gain;
    }

    void keep_if_best() {
        if (tree_->cost() >= best_cost_) return;
        best_cost_ = tree_->cost();
        best_order_ = tree_->order();
    }

    // Successive vertices lie far apart, and in the long run all come up equally often.
    Vertex next_vertex() {
        position_ += golden_multiplier_32;
        return static_cast<Vertex>((std::uint64_t{position_} * graph_.size()) >> 32);
    }

    const ConstraintGraph graph_;
    const ModelEstimate estimate_;
    Heartbeat& heartbeat_;
    std::uint32_t rounds_ = 0;
    std::uint32_t position_ = 0;           // a fraction of the vertices, in units of 2^-32
    std::optional<EliminationTree> tree_;  // of the try under way
    std::size_t sifts_left_ = 0;
    std::uint64_t cost_before_pass_ = 0;
    EliminationOrder best_order_;
    std::uint64_t best_cost_ = std::numeric_limits<std::uint64_t>::max();
};

}  // namespace allsat2
