// The search for rows on adjacency lists, and moving about in it. row_search.hpp has the outline,
// and split_stack.hpp says what splits are.

#include "two_cnf/rows/row_search.hpp"

#include <algorithm>
#include <cassert>

#include "support/tuning.hpp"
#include "two_cnf/formula/doomed_filter.hpp"

namespace allsat2 {

RowSearch::RowSearch(Base base, PartialRow& row, Settings settings, Heartbeat& heartbeat)
    : base_(std::move(base)),
      bitset_limit_(std::min(settings.bitset_limit, BitsetSearch::capacity)),
      wildcards_(settings.wildcards),
      heartbeat_(heartbeat),
      assignment_(base_.elements()),
      row_(row),
      root_row_mark_(row.mark()),
      bitset_search_(base_, row_, heartbeat, settings.wildcards, settings.accelerated) {
    order_.reserve(base_.elements());
    for (Element element = 0; element < base_.elements(); ++element) {
        if (base_.shown(element)) order_.push_back(element);
    }
    unwritten_ = static_cast<std::uint32_t>(order_.size());
    if (unwritten_ > bitset_limit_) {  // Otherwise the closures will show what is doomed.
        remove_doomed_filter(base_, assignment_, heartbeat_);
        write_decided_since(0);
        order_by_degree();
    }
    root_unwritten_ = unwritten_;
    root_mark_ = assignment_.mark();
}

// Cuts the stacks of both searches, as one, at the first split for which `is_border` holds. It is
// given the literal of the second branch, and how many elements were unwritten.
template <class Test>
void RowSearch::cut_stack(Test is_border, Border border) {
    const auto test = [&](const Split& split) { return is_border(split.literal, split.unwritten); };
    if (cut_stack_at(stack_, test, border)) {
        bitset_search_.drop_all_splits();
    } else {
        bitset_search_.cut_stack(is_border, border);
    }
}

void RowSearch::rewind() {
    stack_.clear();
    bitset_search_.drop_all_splits();
    assignment_.undo(root_mark_);
    cursor_ = 0;
    unwritten_ = root_unwritten_;
    row_.return_to(root_row_mark_);
    started_ = false;
}

void RowSearch::drop_splits(unsigned most_unwritten) {
    cut_stack([&](Literal, unsigned unwritten) { return unwritten <= most_unwritten; },
              Border::dropped);
}

bool RowSearch::seek(std::string_view pattern) {
    if (pattern.size() != row_.pattern().size()) return false;
    row_.set_guide(pattern);
    // If the row is still to come, it is under the first split whose second branch it agrees
    // with.
    cut_stack([&](Literal literal, unsigned) { return guide_allows(literal); }, Border::kept);
    bool found = advance() && row_.pattern() == pattern;
    if (!found) {  // It may lie behind us.
        rewind();
        found = advance() && row_.pattern() == pattern;
    }
    row_.set_guide({});
    return found;
}

bool RowSearch::advance() {
    if (bitset_search_.advance()) return true;
    if (started_ && !backtrack()) return false;
    started_ = true;
    while (!descend()) {
        if (!backtrack()) return false;
    }
    return true;
}

// Hubs come first, as deciding them makes the most don't-cares. Elements without any arc go even
// before them, so that they use up none of the bitsets' room. A bucket sort keeps this linear.
void RowSearch::order_by_degree() {
    using namespace tuning::two_cnf_rows;
    const Lists<Element> by_degree(degree_buckets, heartbeat_, [&](auto add) {
        for (const Element element : order_) {
            const std::size_t degree = base_.implications[Literal::of(element, false).code].size() +
                                       base_.implications[Literal::of(element, true).code].size();
            add(degree == 0 ? 0 : degree_buckets - std::min(degree, degree_buckets - 1), element);
        }
    });
    order_.clear();
    for (std::size_t bucket = 0; bucket < degree_buckets; ++bucket) {
        order_.insert(order_.end(), by_degree[bucket].begin(), by_degree[bucket].end());
    }
}

RowSearch::Neighbours RowSearch::undecided_neighbours(Element element) {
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
            ++neighbours.shown;
            if (neighbours.shown == 2) return neighbours;
        }
    }
    return neighbours;
}

// The first branch of a split that gets on with `element`, or no literal if it is a don't-care.
// A 0 is tried first where possible: it cannot fail in a Horn formula.
Literal RowSearch::first_branch(Element element) {
    assert(base_.shown(element) && !assignment_.decided(element));
    const Neighbours neighbours = undecided_neighbours(element);
    // Splitting on the only neighbour leaves `element` a don't-care in one of the branches.
    if (neighbours.shown == 1) return Literal::of(neighbours.last_shown, false);
    if (neighbours.shown > 1 || (!wildcards_ && base_.tied(element))) {
        return Literal::of(element, false);
    }
    if (!neighbours.hidden) return no_literal;
    const Literal branch = probe_through_hidden(Literal::of(element, true));
    return branch != no_literal ? branch : probe_through_hidden(Literal::of(element, false));
}

// Like first_branch, for an element whose neighbours are all hidden: tries one of its values, to
// see what that decides beyond them. No literal if it decides nothing shown.
Literal RowSearch::probe_through_hidden(Literal literal) {
    assert(!assignment_.decided(literal.variable()));
    const std::size_t mark = assignment_.mark();
    if (!assignment_.assign(literal, base_.implications, heartbeat_)) {
        assignment_.undo(mark);
        return ~literal;
    }
    const auto consequences = assignment_.since(mark + 1);
    const auto is_shown = [&](Literal other) { return base_.shown(other.variable()); };
    const auto shown = std::ranges::count_if(consequences, is_shown);
    if (shown == 0) {
        // The hidden consequences may stay. They exclude no row, and need not be followed again.
        assignment_.retract(literal);
        return no_literal;
    }
    const Literal branch = shown == 1 ? *std::ranges::find_if(consequences, is_shown) : literal;
    assignment_.undo(mark);
    return branch;
}

void RowSearch::write_decided_since(std::size_t trail_mark) {
    for (const Literal literal : assignment_.since(trail_mark)) {
        row_.write(base_.columns[literal.variable()], literal.value());
        assert(unwritten_ > 0 || !base_.shown(literal.variable()));
        if (base_.shown(literal.variable())) --unwritten_;
    }
}

// Assigns and writes a literal with all that follows. False on a conflict.
bool RowSearch::decide(Literal literal) {
    const std::size_t mark = assignment_.mark();
    if (!assignment_.assign(literal, base_.implications, heartbeat_)) return false;
    write_decided_since(mark);
    return true;
}

// Enters the first branch of a new split, or the second if a guide leads there. False on a
// conflict.
bool RowSearch::split_on(Literal first) {
    assert(base_.shown(first.variable()) && !assignment_.decided(first.variable()));
    if (!guide_allows(first)) return decide(~first);
    const auto mark = static_cast<std::uint32_t>(assignment_.mark());
    stack_.push_back({~first, mark, cursor_, unwritten_, row_.mark()});
    return decide(first);
}

// Enters the latest branch that is still to come and is consistent.
bool RowSearch::backtrack() {
    while (!stack_.empty()) {
        const Split split = stack_.back();
        stack_.pop_back();
        assignment_.undo(split.trail_mark);
        cursor_ = split.cursor;
        unwritten_ = split.unwritten;
        row_.return_to(split.row_mark);
        if (decide(split.literal)) return true;
    }
    return false;
}

// If one value of `centre` decides all its neighbours, and they have no others, they are a *star*.
// Then this writes them as one `implies`, and returns true.
bool RowSearch::write_star(Element centre) {
    const auto is_undecided = [&](Literal head) { return !assignment_.decided(head.variable()); };
    const auto decides_any = [&](bool value) {
        return std::ranges::any_of(base_.implications[Literal::of(centre, value).code],
                                   is_undecided);
    };
    const auto is_leaf = [&](Element element) {
        const Neighbours neighbours = undecided_neighbours(element);
        return base_.shown(element) && element != centre && neighbours.shown == 1 &&
               !neighbours.hidden;
    };
    const bool one_decides = decides_any(true);
    if (one_decides == decides_any(false)) return false;
    const Literal premise = Literal::of(centre, one_decides);
    conclusions_.clear();
    for (const Literal head : base_.implications[premise.code]) {
        if (!is_undecided(head)) continue;
        if (!is_leaf(head.variable())) return false;
        conclusions_.push_back(head);
    }

    row_.write_implication(base_.columns, premise, conclusions_);
    // Any values will do to mark them as written, for nothing else is related to them.
    const std::size_t mark = assignment_.mark();
    assignment_.force(premise, base_.implications, heartbeat_);
    assert(assignment_.mark() - mark == 1 + conclusions_.size());
    unwritten_ -= static_cast<std::uint32_t>(assignment_.mark() - mark);
    return true;
}

// Completes the row, or returns false on meeting a doomed element that was not known.
bool RowSearch::descend() {
    while (unwritten_ > bitset_limit_) {
        heartbeat_.tick();
        assert(cursor_ + unwritten_ <= order_.size());
        const Element element = order_[cursor_];
        if (assignment_.decided(element)) {
            ++cursor_;
            continue;
        }
        const Literal first = first_branch(element);
        if (first == no_literal) {
            row_.write_dont_care(base_.columns[element]);
            ++cursor_;
            --unwritten_;
            continue;
        }
        if (wildcards_ && write_star(first.variable())) continue;
        if (!split_on(first)) return false;
    }
    hand_over();
    return true;
}

// Lets BitsetSearch complete the row.
void RowSearch::hand_over() {
    assert(unwritten_ <= bitset_limit_);
    members_.clear();
    for (std::uint32_t next = cursor_; members_.size() < unwritten_; ++next) {
        if (!assignment_.decided(order_[next])) members_.push_back(order_[next]);
    }
    bitset_search_.start(members_, assignment_);
}

}  // namespace allsat2
