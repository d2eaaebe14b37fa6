// The search of sparse_cliques.hpp.

#include "two_cnf/extremes/sparse_cliques.hpp"

#include <cassert>

namespace allsat2 {

SparseCliques::SparseCliques(std::uint32_t vertices, std::span<const std::int32_t> ends,
                             bool only_maximal, Heartbeat& heartbeat)
    : only_maximal_(only_maximal), heartbeat_(heartbeat), places_(vertices, none) {
    std::vector<std::uint32_t> degrees(vertices);
    for (const std::int32_t end : ends) ++degrees[end - 1];
    later_ = Lists<Variable>(vertices, heartbeat, [&](auto add) {
        for (std::size_t at = 0; at + 1 < ends.size(); at += 2) {
            Variable first = ends[at] - 1, second = ends[at + 1] - 1;
            if (std::pair(degrees[first], first) > std::pair(degrees[second], second)) {
                std::swap(first, second);
            }
            if (first != second) add(first, second);
        }
    });
    later_.sort_and_remove_repeats(heartbeat);
    earlier_ = Lists<Variable>(vertices, heartbeat, [&](auto add) {
        for (Variable vertex = 0; only_maximal && vertex < vertices; ++vertex) {
            for (const Variable other : later_[vertex]) add(other, vertex);
        }
    });
}

bool SparseCliques::advance() {
    while (true) {
        while (depth_ > 0 && nodes_[depth_ - 1].branches.empty()) --depth_;
        if (depth_ > 0) {
            enter_branch();
        } else if (next_vertex_ < later_.size()) {
            enter_vertex(next_vertex_++);
        } else {
            return false;
        }
        if (is_a_row(nodes_[depth_ - 1])) return true;
    }
}

void SparseCliques::get_vertices(bool optional, std::vector<Variable>& vertices) const {
    vertices.clear();
    for (const Node& node : std::span(nodes_).first(depth_)) {
        if (node.is_optional == optional) vertices.push_back(node.vertex);
    }
    std::ranges::sort(vertices);
}

// It may move the other nodes.
SparseCliques::Node& SparseCliques::push(Variable vertex, bool is_optional) {
    if (depth_ == nodes_.size()) nodes_.emplace_back();
    Node& node = nodes_[depth_++];
    node.vertex = vertex;
    node.is_optional = is_optional;
    node.candidates.assign(words_, 0);
    node.barred.clear();
    node.branches.clear();
    return node;
}

void SparseCliques::enter_vertex(Variable vertex) {
    const auto later = later_[vertex], earlier = earlier_[vertex];
    words_ = later.size() / word_bits + 1;
    rows_.assign((later.size() + earlier.size()) * words_, 0);
    Node& root = push(vertex, false);
    for (std::uint32_t place = 0; place < later.size(); ++place) {
        places_[later[place]] = place;
        root.candidates[place / word_bits] |= bit_of(place);
    }
    const auto link = [&](std::uint32_t place, std::uint32_t other) {
        rows_[place * words_ + other / word_bits] |= bit_of(other);
    };
    for (std::uint32_t place = 0; place < later.size() + earlier.size(); ++place) {
        const bool is_later = place < later.size();
        const auto neighbours = later_[is_later ? later[place] : earlier[place - later.size()]];
        heartbeat_.tick(words_ + neighbours.size());
        for (const Variable other : neighbours) {
            if (places_[other] == none) continue;
            link(place, places_[other]);
            if (is_later) link(places_[other], place);
        }
        if (!is_later) root.barred.push_back(place);
    }
    for (const Variable other : later) places_[other] = none;
}

void SparseCliques::enter_branch() {
    const std::uint32_t place = nodes_[depth_ - 1].branches.back();
    const bool is_optional = !only_maximal_ && place == nodes_[depth_ - 1].pivot;
    Node& child = push(later_[nodes_.front().vertex][place], is_optional);
    Node& parent = nodes_[depth_ - 2];
    assert(parent.candidates[place / word_bits] & bit_of(place));
    for (std::size_t at = 0; at < words_; ++at) {
        child.candidates[at] = parent.candidates[at] & row(place)[at];
    }
    for (const std::uint32_t other : parent.barred) {
        if (row(other)[place / word_bits] & bit_of(place)) child.barred.push_back(other);
    }
    heartbeat_.tick(words_ + parent.barred.size());
    parent.branches.pop_back();
    parent.candidates[place / word_bits] ^= bit_of(place);
    if (only_maximal_) parent.barred.push_back(place);
}

// If it has candidates, it gets its branches.
bool SparseCliques::is_a_row(Node& node) {
    if (std::ranges::count(node.candidates, Word{0}) == std::ssize(node.candidates)) {
        return node.barred.empty();
    }
    int most = -1;
    const auto try_as_pivot = [&](std::uint32_t place) {
        heartbeat_.tick(words_);
        int neighbours = 0;
        for (std::size_t at = 0; at < words_; ++at) {
            neighbours += std::popcount(node.candidates[at] & row(place)[at]);
        }
        if (neighbours > most) node.pivot = place;
        most = std::max(most, neighbours);
    };
    std::ranges::for_each(node.barred, try_as_pivot);
    for (std::size_t at = 0; at < words_; ++at) for_each_bit(node.candidates[at], at, try_as_pivot);
    for (std::size_t at = 0; at < words_; ++at) {
        for_each_bit(node.candidates[at] & ~row(node.pivot)[at], at,
                     [&](std::uint32_t place) { node.branches.push_back(place); });
    }
    return false;
}

}  // namespace allsat2
