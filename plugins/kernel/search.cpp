#include "search.hpp"

#include <algorithm>

#include "doomed_filter.hpp"

namespace allsat2 {

Search::Search(Base base, Settings settings, Heartbeat& heartbeat)
    : base_(std::move(base)),
      bitset_limit_(std::min(settings.bitset_limit, BitsetSearch::capacity)),
      heartbeat_(heartbeat),
      assignment_(base_.size()),
      row_(base_),
      bitset_search_(base_, row_, heartbeat, settings.accelerated) {
    order_.reserve(base_.size());
    for (Element element = 0; element < base_.size(); ++element) {
        if (base_.visible(element)) order_.push_back(element);
    }
    open_ = static_cast<std::uint32_t>(order_.size());
    if (open_ <= bitset_limit_) return;  // The closures will show what is doomed.
    remove_doomed_filter(base_, assignment_, heartbeat_);
    write_decided_since(0);
    order_by_degree();
}

bool Search::advance() {
    if (bitset_search_.advance()) return true;
    if (std::exchange(started_, true) && !backtrack()) return false;
    while (!descend()) {
        if (!backtrack()) return false;
    }
    return true;
}

// Hubs come first, as deciding them sets the most elements free. Elements without any arc go even
// before them, so that they use up none of the bitsets' room. A bucket sort keeps this linear.
void Search::order_by_degree() {
    constexpr std::size_t buckets = 1 << 12;
    const Lists<Element> by_degree(buckets, heartbeat_, [&](auto add) {
        for (const Element element : order_) {
            const std::size_t degree = base_.implications[Literal::of(element, false).code].size() +
                                       base_.implications[Literal::of(element, true).code].size();
            add(degree == 0 ? 0 : buckets - std::min(degree, buckets - 1), element);
        }
    });
    order_.clear();
    for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
        order_.insert(order_.end(), by_degree[bucket].begin(), by_degree[bucket].end());
    }
}

Search::Neighbours Search::undecided_neighbours(Element element) {
    Neighbours neighbours;
    for (const bool value : {false, true}) {
        for (const Literal head : base_.implications[Literal::of(element, value).code]) {
            heartbeat_.tick();
            if (assignment_.decided(head.variable())) continue;
            if (!base_.visible(head.variable())) {
                neighbours.hidden = true;
                continue;
            }
            neighbours.last_visible = head.variable();
            if (++neighbours.visible == 2) return neighbours;
        }
    }
    return neighbours;
}

// The literal to split on in order to get on with `element`, or no literal if it is a don't-care.
// A 0 is tried first where possible: it cannot fail in a Horn formula.
Literal Search::first_branch(Element element) {
    const Neighbours neighbours = undecided_neighbours(element);
    if (neighbours.visible == 1) return Literal::of(neighbours.last_visible, false);
    if (neighbours.visible > 1 || base_.tied(element)) return Literal::of(element, false);
    if (!neighbours.hidden) return {};
    const Literal split = probe_through_hidden(Literal::of(element, true));
    return split != Literal{} ? split : probe_through_hidden(Literal::of(element, false));
}

// The same answer, for one literal whose consequences run through hidden elements. If they decide
// nothing visible, they stay: they exclude no row, and need not be followed again.
Literal Search::probe_through_hidden(Literal literal) {
    const std::size_t mark = assignment_.mark();
    Literal split = ~literal;
    if (assignment_.assign(literal, base_.implications, heartbeat_)) {
        const auto consequences = assignment_.since(mark + 1);
        const auto is_visible = [&](Literal other) { return base_.visible(other.variable()); };
        const auto visible = std::ranges::count_if(consequences, is_visible);
        if (visible == 0) {
            assignment_.retract(literal);
            return {};
        }
        split = visible == 1 ? *std::ranges::find_if(consequences, is_visible) : literal;
    }
    assignment_.undo(mark);
    return split;
}

void Search::write_decided_since(std::size_t trail_mark) {
    for (const Literal literal : assignment_.since(trail_mark)) {
        row_.write(literal.variable(), literal.value());
        open_ -= base_.visible(literal.variable());
    }
}

bool Search::decide(Literal literal) {
    const std::size_t mark = assignment_.mark();
    if (!assignment_.assign(literal, base_.implications, heartbeat_)) return false;
    write_decided_since(mark);
    return true;
}

// Enters the latest branch that is still to come and is consistent.
bool Search::backtrack() {
    while (!stack_.empty()) {
        const Split split = stack_.back();
        stack_.pop_back();
        assignment_.undo(split.trail_mark);
        cursor_ = split.cursor;
        open_ = split.open;
        row_.dont_cares = split.dont_cares;
        if (decide(split.literal)) return true;
    }
    return false;
}

// Completes the row, or returns false on meeting a doomed element that was not known.
bool Search::descend() {
    while (open_ > bitset_limit_) {
        heartbeat_.tick();
        const Element element = order_[cursor_];
        if (assignment_.decided(element)) {
            ++cursor_;
        } else if (const Literal literal = first_branch(element); literal == Literal{}) {
            row_.write_dont_care(element);
            ++cursor_;
            --open_;
        } else {
            const auto mark = static_cast<std::uint32_t>(assignment_.mark());
            stack_.push_back({~literal, mark, cursor_, open_, row_.dont_cares});
            if (!decide(literal)) return false;
        }
    }
    hand_over();
    return true;
}

void Search::hand_over() {
    members_.clear();
    for (std::uint32_t next = cursor_; members_.size() < open_; ++next) {
        if (!assignment_.decided(order_[next])) members_.push_back(order_[next]);
    }
    bitset_search_.start(members_, assignment_);
}

}  // namespace allsat2
