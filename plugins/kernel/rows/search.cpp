#include "rows/search.hpp"

#include <algorithm>
#include <ranges>

#include "base/doomed_filter.hpp"

namespace allsat2 {

Search::Search(Base base, Settings settings, Heartbeat& heartbeat)
    : base_(std::move(base)),
      bitset_limit_(std::min(settings.bitset_limit, BitsetSearch::capacity)),
      wildcards_(settings.wildcards),
      heartbeat_(heartbeat),
      assignment_(base_.size()),
      row_(base_),
      bitset_search_(base_, row_, heartbeat, settings.wildcards, settings.accelerated) {
    order_.reserve(base_.size());
    for (Element element = 0; element < base_.size(); ++element) {
        if (base_.shown(element)) order_.push_back(element);
    }
    open_ = static_cast<std::uint32_t>(order_.size());
    if (open_ > bitset_limit_) {  // Otherwise the closures will show what is doomed.
        remove_doomed_filter(base_, assignment_, heartbeat_);
        write_decided_since(0);
        order_by_degree();
    }
    root_open_ = open_;
    root_mark_ = assignment_.mark();
}

// Drops the splits after the first one, from the root, for which `is_border(literal, size)` holds.
template <class Test>
void Search::cut_stack(Test is_border, bool keep_border) {
    const auto border = std::ranges::find_if(
        stack_, [&](const Split& split) { return is_border(split.literal, split.open); });
    const bool found = border != stack_.end();
    if (found) stack_.erase(border + keep_border, stack_.end());
    bitset_search_.cut_stack(is_border, keep_border, found);
}

void Search::rewind() {
    cut_stack([](Literal, unsigned) { return true; }, false);
    assignment_.undo(root_mark_);
    cursor_ = 0;
    open_ = root_open_;
    row_.return_to({});
    started_ = false;
}

bool Search::skip(unsigned size) {
    cut_stack([&](Literal, unsigned undecided) { return undecided <= size; }, false);
    return advance();
}

bool Search::seek(std::string_view pattern) {
    if (pattern.size() != row_.pattern.size()) return false;
    row_.guide = pattern;
    // A row ahead lies under the first branch to come that it agrees with. For others, start anew.
    cut_stack([&](Literal literal,
                  unsigned) { return row_.guided_value(literal.variable()) == literal.value(); },
              true);
    bool found = advance() && row_.pattern == pattern;
    if (!found) {
        rewind();
        found = advance() && row_.pattern == pattern;
    }
    row_.guide = {};
    return found;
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
            if (!base_.shown(head.variable())) {
                neighbours.hidden = true;
                continue;
            }
            neighbours.last_shown = head.variable();
            if (++neighbours.shown == 2) return neighbours;
        }
    }
    return neighbours;
}

// The literal to split on in order to get on with `element`, or no literal if it is a don't-care.
// A 0 is tried first where possible: it cannot fail in a Horn formula.
Literal Search::first_branch(Element element) {
    const Neighbours neighbours = undecided_neighbours(element);
    if (neighbours.shown == 1) return Literal::of(neighbours.last_shown, false);
    if (neighbours.shown > 1 || (!wildcards_ && base_.tied(element)))
        return Literal::of(element, false);
    if (!neighbours.hidden) return {};
    const Literal split = probe_through_hidden(Literal::of(element, true));
    return split != no_literal ? split : probe_through_hidden(Literal::of(element, false));
}

// The same answer, for one literal whose consequences run through hidden elements. If they decide
// nothing shown, they stay: they exclude no row, and need not be followed again.
Literal Search::probe_through_hidden(Literal literal) {
    const std::size_t mark = assignment_.mark();
    Literal split = ~literal;
    if (assignment_.assign(literal, base_.implications, heartbeat_)) {
        const auto consequences = assignment_.since(mark + 1);
        const auto is_shown = [&](Literal other) { return base_.shown(other.variable()); };
        const auto shown = std::ranges::count_if(consequences, is_shown);
        if (shown == 0) {
            assignment_.retract(literal);
            return {};
        }
        split = shown == 1 ? *std::ranges::find_if(consequences, is_shown) : literal;
    }
    assignment_.undo(mark);
    return split;
}

void Search::write_decided_since(std::size_t trail_mark) {
    for (const Literal literal : assignment_.since(trail_mark)) {
        row_.write(literal.variable(), literal.value());
        open_ -= base_.shown(literal.variable());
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
        row_.return_to(split.row_mark);
        if (decide(split.literal)) return true;
    }
    return false;
}

// If one value of `centre` decides its neighbours, and they have no others, they are one `implies`.
bool Search::write_star(Element centre) {
    const auto undecided = [&](Literal head) { return !assignment_.decided(head.variable()); };
    const auto conclusions = [&](Literal premise) {
        return base_.implications[premise.code] | std::views::filter(undecided);
    };
    const auto is_leaf = [&](Literal head) {
        const Neighbours neighbours = undecided_neighbours(head.variable());
        return base_.shown(head.variable()) && head.variable() != centre && neighbours.shown == 1 &&
               !neighbours.hidden;
    };
    Literal premise = Literal::of(centre, true);
    if (conclusions(premise).empty()) premise = ~premise;
    if (conclusions(premise).empty() || !conclusions(~premise).empty() ||
        !std::ranges::all_of(conclusions(premise), is_leaf))
        return false;

    row_.write_implication(premise,
                           [&](auto visit) { std::ranges::for_each(conclusions(premise), visit); });
    // Any values will do to mark them as written, for nothing else is related to them.
    const std::size_t mark = assignment_.mark();
    assignment_.assign(premise, base_.implications, heartbeat_);
    open_ -= static_cast<std::uint32_t>(assignment_.mark() - mark);
    return true;
}

// Completes the row, or returns false on meeting a doomed element that was not known.
bool Search::descend() {
    while (open_ > bitset_limit_) {
        heartbeat_.tick();
        const Element element = order_[cursor_];
        if (assignment_.decided(element)) {
            ++cursor_;
        } else if (const Literal literal = first_branch(element); literal == no_literal) {
            row_.write_dont_care(element);
            ++cursor_;
            --open_;
        } else if (!wildcards_ || !write_star(literal.variable())) {
            const bool wanted =
                row_.guide.empty() || row_.guided_value(literal.variable()) == literal.value();
            const auto mark = static_cast<std::uint32_t>(assignment_.mark());
            if (wanted) stack_.push_back({~literal, mark, cursor_, open_, row_.mark()});
            if (!decide(wanted ? literal : ~literal)) return false;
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
