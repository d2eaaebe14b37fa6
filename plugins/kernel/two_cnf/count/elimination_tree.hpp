// The tree of an elimination order (see decomposition.hpp), in a form that local moves can improve.
//
// A search along the tree meets a subtree in at most one state for each model of its separator. A
// vertex's *cost* is an estimate of the work on those, and the tree's is the sum. To *rotate* a
// vertex is to let it take its parent's place. That changes just one separator, so its effect on
// the cost is quickly known.

#pragma once

#include <cassert>

#include "support/count/elimination_order.hpp"
#include "support/literal.hpp"
#include "support/tuning.hpp"
#include "two_cnf/formula/model_estimate.hpp"

namespace allsat2 {

class EliminationTree {
  public:
    EliminationTree(const ConstraintGraph& graph, const ModelEstimate& estimate,
                    const EliminationOrder& order, Heartbeat& heartbeat)
        : graph_(graph),
          estimate_(estimate),
          heartbeat_(heartbeat),
          nodes_(graph.size()),
          separators_(graph.size() * estimate.words()),
          root_(order.back()) {
        assert(is_complete(order, graph));
        const std::vector<std::uint32_t> turns = places_in(order, graph.size());
        for (const Vertex vertex : order) {
            gather_subtree(vertex, [&](Vertex other) { return turns[other] > turns[vertex]; });
            nodes_[vertex].cost = estimate_cost(vertex);
            cost_ += nodes_[vertex].cost;
            if (vertex == root_) break;
            // The parent is the first of the separator to be eliminated.
            std::uint32_t first_turn = none;
            const WordSpan words = separator(vertex);
            for (std::size_t index = 0; index < words.size(); ++index) {
                for_each_bit(words[index], index, [&](Vertex other) {
                    first_turn = std::min(first_turn, turns[other]);
                });
            }
            assert(first_turn != none);  // The graph is connected.
            adopt(order[first_turn], vertex);
        }
    }

    std::uint64_t cost() const { return cost_; }

    // Moves a vertex up, and then down, each time to the best place that it passes.
    void sift(Vertex vertex) {
        heartbeat_.tick();
        // Little is to be gained in a small subtree whose root costs far less than the mean.
        const Node& node = nodes_[vertex];
        if (node.vertices < nodes_.size() / tuning::order_search::small_part &&
            node.cost < cost_ / nodes_.size() / tuning::order_search::small_part) {
            return;
        }
        move_to_best_place([&] { return vertex == root_ ? none : vertex; });
        move_to_best_place([&] { return dearest_child(vertex); });
        assert(nodes_[root_].vertices == nodes_.size());
    }

    // An order with this tree, in which each subtree lies in one piece.
    EliminationOrder order() const {
        EliminationOrder order;
        std::vector<Vertex> waiting{root_};
        while (!waiting.empty()) {
            order.push_back(waiting.back());
            waiting.pop_back();
            for (const Vertex child : nodes_[order.back()].children) waiting.push_back(child);
        }
        std::ranges::reverse(order);
        assert(is_complete(order, graph_));
        return order;
    }

  private:
    struct Node {
        Vertex parent = none;
        std::vector<Vertex> children;
        std::uint32_t vertices = 1;  // in its subtree
        std::uint64_t cost = 0;
    };

    // Rotating the vertex that was sunk takes a rotation back.
    struct Rotation {
        Vertex sunk;
        std::uint64_t cost_before;  // of the vertex that rose
    };

    // `next_to_rise` returns the vertex to rotate, or none.
    template <class Next>
    void move_to_best_place(Next next_to_rise) {
        rotations_.clear();
        const std::uint64_t cost_before = cost_;
        std::uint64_t best_cost = cost_;
        std::size_t best_length = 0;
        std::uint64_t dearest = 0;
        while (rotations_.size() < tuning::order_search::longest_move &&
               cost_ <= cost_before + tuning::order_search::most_setback * dearest) {
            const Vertex rising = next_to_rise();
            if (rising == none) break;
            dearest = std::max(dearest, nodes_[rising].cost);
            rotations_.push_back({nodes_[rising].parent, nodes_[rising].cost});
            const Vertex sunk = rotate(rising);
            set_cost(sunk, estimate_cost(sunk));
            // Moves that change nothing are taken too, as they may open the way for better ones.
            if (cost_ <= best_cost) {
                best_cost = cost_;
                best_length = rotations_.size();
            }
        }
        for (; rotations_.size() > best_length; rotations_.pop_back()) {
            set_cost(rotate(rotations_.back().sunk), rotations_.back().cost_before);
        }
        assert(cost_ == best_cost);
    }

    // Returns the old parent, whose cost the caller must set. It keeps its other children, and
    // takes those of the rising vertex that it has arcs to.
    Vertex rotate(Vertex rising) {
        assert(rising != root_);
        const Vertex sinking = nodes_[rising].parent;
        Node& upper = nodes_[rising];
        Node& lower = nodes_[sinking];
        heartbeat_.tick(upper.children.size());

        upper.parent = lower.parent;
        if (sinking == root_) {
            root_ = rising;
        } else {
            heartbeat_.tick(nodes_[upper.parent].children.size() /
                            tuning::order_search::children_in_a_step);
            *std::ranges::find(nodes_[upper.parent].children, sinking) = rising;
        }
        upper.vertices = lower.vertices;
        std::swap(upper.cost, lower.cost);
        std::ranges::copy(separator(sinking), separator(rising).begin());

        std::erase(lower.children, rising);
        std::erase_if(upper.children, [&](Vertex child) {
            if (!in_separator(child, sinking)) return false;
            adopt(sinking, child);
            return true;
        });
        adopt(rising, sinking);
        gather_subtree(
            sinking, [&](Vertex other) { return other == rising || in_separator(rising, other); });
        return sinking;
    }

    // Sets a vertex's number of vertices and its separator from those of its children.
    template <class IsAncestor>
    void gather_subtree(Vertex vertex, IsAncestor is_ancestor) {
        Node& node = nodes_[vertex];
        const std::span<Word> own = separator(vertex);
        const std::size_t words = graph_[vertex].size() + own.size() * (1 + node.children.size());
        heartbeat_.tick(tuning::order_search::work_of_a_subtree +
                        words / tuning::order_search::words_in_a_step);
        std::ranges::fill(own, 0);
        for (const Vertex other : graph_[vertex]) {
            own[other / word_bits] |= bit_of(other) * is_ancestor(other);
        }
        node.vertices = 1;
        for (const Vertex child : node.children) {
            node.vertices += nodes_[child].vertices;
            const WordSpan inherited = separator(child);
            for (std::size_t index = 0; index < own.size(); ++index) own[index] |= inherited[index];
        }
        own[vertex / word_bits] &= ~bit_of(vertex);
    }

    // A small subtree has few states, however large its separator. In a large one each state takes
    // longer, as its sets and its counts are long.
    std::uint64_t estimate_cost(Vertex vertex) {
        const std::uint64_t vertices = nodes_[vertex].vertices;
        const ModelEstimate::Log by_vertices = vertices * ModelEstimate::one_bit / 2;
        const ModelEstimate::Log by_separator =
            estimate_.log_of_models(separator(vertex), heartbeat_);
        const std::uint64_t states =
            ModelEstimate::power_of_two(std::min(by_vertices, by_separator));
        return states + states * vertices / tuning::order_search::vertices_that_double_a_state;
    }

    void set_cost(Vertex vertex, std::uint64_t cost) {
        cost_ = cost_ - nodes_[vertex].cost + cost;
        nodes_[vertex].cost = cost;
    }

    Vertex dearest_child(Vertex vertex) const {
        const auto& children = nodes_[vertex].children;
        if (children.empty()) return none;
        return *std::ranges::max_element(children, {},
                                         [&](Vertex child) { return nodes_[child].cost; });
    }

    void adopt(Vertex parent, Vertex child) {
        nodes_[parent].children.push_back(child);
        nodes_[child].parent = parent;
    }

    std::span<Word> separator(Vertex vertex) {
        return std::span(separators_).subspan(vertex * estimate_.words(), estimate_.words());
    }
    bool in_separator(Vertex vertex, Vertex other) {
        return (separator(vertex)[other / word_bits] & bit_of(other)) != 0;
    }

    const ConstraintGraph& graph_;
    const ModelEstimate& estimate_;
    Heartbeat& heartbeat_;
    std::vector<Node> nodes_;
    std::vector<Word> separators_;  // by vertex, a set of vertices
    std::vector<Rotation> rotations_;
    Vertex root_;
    std::uint64_t cost_ = 0;
};

}  // namespace allsat2
