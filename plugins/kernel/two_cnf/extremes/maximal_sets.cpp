// Bron and Kerbosch's search, with the pivots of Tomita, Tanaka and Takahashi.
//
// At a node some vertices are chosen. Of those without a chosen neighbour, the *candidates* may
// still be chosen, and the *barred* ones may not, as they had their turn. A maximal set holds each
// of them or one of its neighbours. So it is enough to branch on a *pivot* and its neighbours among
// the candidates, and the pivot with the fewest is taken.
//
// Nearly all nodes have at most 64 such vertices. From the first of those on, the search goes on
// with the vertices numbered anew, and a word for each set.

#include "two_cnf/extremes/maximal_sets.hpp"

#include <cassert>
#include <random>

#include "support/bits.hpp"
#include "support/cpu.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

// The nodes from the root down, with sets of any size.
class WideNodes {
  public:
    WideNodes(const ConflictGraph& graph, Heartbeat& heartbeat)
        : words_(graph.vertices() / word_bits + 1),
          least_size_(graph.least_size),
          heartbeat_(heartbeat),
          matrix_(words_ * graph.vertices()),
          sets_(sets_in_a_node * words_) {
        for (std::uint32_t vertex = 0; vertex < graph.vertices(); ++vertex) {
            heartbeat.tick(words_ + graph.neighbours[vertex].size());
            Word* const near = &matrix_[vertex * words_];
            near[vertex / word_bits] |= bit_of(vertex);
            for (const auto other : graph.neighbours[vertex]) {
                near[other / word_bits] |= bit_of(other);
            }
            sets_[vertex / word_bits] |= bit_of(vertex);
        }
    }

    std::size_t depth() const { return depth_; }
    std::size_t words() const { return words_; }
    // A vertex and its neighbours.
    const Word* near(std::uint32_t vertex) const { return &matrix_[vertex * words_]; }
    // These are of the deepest node.
    Word* candidates() { return &sets_[depth_ * sets_in_a_node * words_]; }
    Word* barred() { return candidates() + words_; }
    Word* branches() { return barred() + words_; }

    std::size_t vertices() {
        std::size_t number = 0;
        for (std::size_t at = 0; at < words_; ++at) {
            number += std::popcount(candidates()[at] | barred()[at]);
        }
        return number;
    }

    // Whether the chosen vertices and all candidates together would be too few.
    bool is_too_small() {
        std::size_t most = depth_;
        for (std::size_t at = 0; at < words_ && most < least_size_; ++at) {
            most += std::popcount(candidates()[at]);
        }
        return most < least_size_;
    }

    // Returns how many branches there are.
    std::size_t choose_pivot() {
        assert(vertices() > 0);
        const Word* const open = candidates();
        std::size_t fewest = none;
        const Word* best = nullptr;
        for (std::size_t index = 0; index < words_ && fewest > 1; ++index) {
            for_each_bit(open[index] | barred()[index], index, [&](std::uint32_t vertex) {
                std::size_t number = 0;
                for (std::size_t at = 0; at < words_; ++at) {
                    number += std::popcount(open[at] & near(vertex)[at]);
                }
                if (number < fewest) {
                    fewest = number;
                    best = near(vertex);
                }
            });
            heartbeat_.tick(words_ * std::popcount(open[index] | barred()[index]));
        }
        for (std::size_t at = 0; at < words_; ++at) branches()[at] = open[at] & best[at];
        return fewest;
    }

    // Takes the next branch off, and bars its vertex. `none` if there is no more.
    std::uint32_t next_branch() {
        for (std::size_t at = 0; at < words_; ++at) {
            if (branches()[at] == 0) continue;
            const auto vertex =
                static_cast<std::uint32_t>(at * word_bits + std::countr_zero(branches()[at]));
            assert((candidates()[at] & ~barred()[at] & bit_of(vertex)) != 0);
            for (Word* set : {branches(), candidates(), barred()}) set[at] ^= bit_of(vertex);
            return vertex;
        }
        return none;
    }

    // The new node has no branches yet.
    void descend(std::uint32_t vertex) {
        const std::size_t node_words = sets_in_a_node * words_;
        sets_.resize(std::max(sets_.size(), (++depth_ + 1) * node_words));
        for (std::size_t at = 0; at < words_; ++at) {
            candidates()[at] = (candidates() - node_words)[at] & ~near(vertex)[at];
            barred()[at] = (barred() - node_words)[at] & ~near(vertex)[at];
            branches()[at] = 0;
        }
        heartbeat_.tick(node_words);
    }
    void ascend() {
        assert(depth_ > 0);
        --depth_;
    }

    void start_over() {
        depth_ = 0;
        for (std::size_t at = 0; at < words_; ++at) {
            candidates()[at] |= std::exchange(barred()[at], 0);
        }
    }

  private:
    static constexpr std::size_t sets_in_a_node = 3;

    const std::size_t words_;
    const std::size_t least_size_;
    Heartbeat& heartbeat_;
    std::vector<Word> matrix_;
    std::vector<Word> sets_;
    std::size_t depth_ = 0;
};

class MaximalSets final : public RowMaker {
  public:
    MaximalSets(const ConflictGraph& graph, Heartbeat& heartbeat)
        : RowMaker(graph.pattern),
          graph_(graph),
          heartbeat_(heartbeat),
          wide_(graph, heartbeat),
          narrow_ids_(graph.vertices()) {}

    bool advance() override { return is_accelerated_ ? search_accelerated() : search(); }

  private:
    struct NarrowNode {
        Word candidates, barred, branches;
    };

    ALLSAT2_ACCELERATED bool search_accelerated() { return search(); }

    bool search() {
        if (std::exchange(is_at_start_, false) && enter_wide_node()) return emit();
        while (!search_narrow()) {
            std::uint32_t vertex;
            while ((vertex = wide_.next_branch()) == none) {
                if (wide_.depth() == 0) return false;
                wide_.ascend();
            }
            chosen_.resize(wide_.depth() + word_bits + 1);
            choose(wide_.depth(), graph_.columns[vertex]);
            wide_.descend(vertex);
            if (enter_wide_node()) break;
        }
        return emit();
    }

    // Returns whether the chosen vertices are a maximal set.
    bool enter_wide_node() {
        chosen_.resize(wide_.depth() + word_bits + 1);
        if (wide_.is_too_small()) return false;
        const std::size_t vertices = wide_.vertices();
        if (vertices > word_bits) {
            wide_.choose_pivot();
        } else if (vertices > 0) {
            go_narrow();
        }
        return vertices == 0;
    }

    void go_narrow() {
        assert(narrow_depth_ == 0 && wide_.vertices() <= word_bits);
        const Word *const candidates = wide_.candidates(), *const barred = wide_.barred();
        std::array<std::uint32_t, word_bits> vertices;
        NarrowNode node{};
        std::uint8_t size = 0;
        for (std::size_t at = 0; at < wide_.words(); ++at) {
            for_each_bit(candidates[at] | barred[at], at, [&](std::uint32_t vertex) {
                Word& own_set = candidates[at] & bit_of(vertex) ? node.candidates : node.barred;
                own_set |= bit_of(size);
                narrow_columns_[size] = graph_.columns[vertex];
                narrow_near_[size] = 0;
                narrow_ids_[vertex] = size;
                vertices[size++] = vertex;
            });
        }
        for (std::size_t at = 0; at < wide_.words(); ++at) {
            const Word members = candidates[at] | barred[at];
            for (std::size_t id = 0; members != 0 && id < size; ++id) {
                for_each_bit(wide_.near(vertices[id])[at] & members, at, [&](std::uint32_t other) {
                    narrow_near_[id] |= bit_of(narrow_ids_[other]);
                });
            }
        }
        heartbeat_.tick(size * size);
        push_narrow(node.candidates, node.barred);
    }

    void push_narrow(Word candidates, Word barred) {
        assert((candidates | barred) != 0 && (candidates & barred) == 0);
        // The least key has the fewest branches. That needs no jump, which would be hard to
        // predict.
        unsigned least = none;
        for_each_bit(candidates | barred, 0, [&](std::uint32_t id) {
            least = std::min(least, std::popcount(candidates & narrow_near_[id]) * word_bits + id);
        });
        narrow_[narrow_depth_++] = {candidates, barred,
                                    candidates & narrow_near_[least % word_bits]};
    }

    // Returns whether it has found a maximal set.
    bool search_narrow() {
        while (narrow_depth_ > 0) {
            NarrowNode& node = narrow_[narrow_depth_ - 1];
            if (node.branches == 0) {
                --narrow_depth_;
                continue;
            }
            heartbeat_.tick(tuning::extremes::work_of_a_node);
            const unsigned id = std::countr_zero(node.branches);
            node.branches ^= bit_of(id);
            node.candidates ^= bit_of(id);
            node.barred ^= bit_of(id);
            const Word candidates = node.candidates & ~narrow_near_[id];
            const Word barred = node.barred & ~narrow_near_[id];
            if (candidates == 0 && barred != 0) continue;
            const std::size_t chosen = wide_.depth() + narrow_depth_;
            if (chosen + std::popcount(candidates) < graph_.least_size) continue;
            choose(chosen - 1, narrow_columns_[id]);
            if (candidates == 0) return true;
            push_narrow(candidates, barred);
        }
        return false;
    }

    void choose(std::size_t place, Column column) {
        chosen_[place] = column;
        chosen_size_ = place + 1;
        unchanged_ = std::min(unchanged_, place);
    }

    // Brings the row up to date. That waits until here, since many nodes lead to no set.
    bool emit() {
        for (; written_.size() > unchanged_; written_.pop_back()) {
            row.write({&written_.back(), 1}, false);
        }
        for (; unchanged_ < chosen_size_; ++unchanged_) {
            row.write({&written_.emplace_back(chosen_[unchanged_]), 1}, true);
        }
        return true;
    }

    const ConflictGraph& graph_;
    Heartbeat& heartbeat_;
    const bool is_accelerated_ = cpu_is_accelerated();
    bool is_at_start_ = true;
    WideNodes wide_;

    std::vector<std::uint8_t> narrow_ids_;  // by vertex
    std::array<Column, word_bits> narrow_columns_;
    std::array<Word, word_bits> narrow_near_;
    std::array<NarrowNode, word_bits + 1> narrow_;
    std::size_t narrow_depth_ = 0;

    std::vector<Column> chosen_;  // by depth, with room to spare
    std::size_t chosen_size_ = 0;
    std::vector<Column> written_;  // those of the last row
    std::size_t unchanged_ = 0;    // how many of the first of them are still chosen
};

}  // namespace

std::unique_ptr<RowMaker> list_maximal_sets(const ConflictGraph& graph, Heartbeat& heartbeat) {
    return std::make_unique<MaximalSets>(graph, heartbeat);
}

// Knuth's estimate: along a random path, each node stands for all that its ancestors' branches
// give.
double estimate_search_nodes(const ConflictGraph& graph, Heartbeat& heartbeat) {
    constexpr double hopeless = 1e18;
    std::minstd_rand random;
    WideNodes nodes(graph, heartbeat);
    double sum = 0;
    for (int path = 0; path < tuning::extremes::paths_of_an_estimate && sum < hopeless; ++path) {
        nodes.start_over();
        for (double alike = 1; nodes.vertices() > 0 && sum < hopeless; sum += alike) {
            const std::size_t branches = nodes.is_too_small() ? 0 : nodes.choose_pivot();
            if (branches == 0) break;
            alike *= static_cast<double>(branches);
            for (std::size_t skipped = random() % branches; skipped > 0; --skipped) {
                nodes.next_branch();
            }
            nodes.descend(nodes.next_branch());
        }
    }
    return sum / tuning::extremes::paths_of_an_estimate;
}

}  // namespace allsat2
