// Joins rows as a binary counter carries; row_union.hpp has the definitions.

#include "diagram/row_union.hpp"

#include <cassert>
#include <iterator>
#include <map>
#include <new>
#include <ranges>

namespace allsat2 {
namespace {

Diagram::Lifting with_selectors(std::size_t width) {
    // A diagram has fewer nodes than a tree of this height.
    constexpr unsigned selectors = Diagram::Item::id_bits + 1;
    Diagram::Lifting lifting{{}, std::string(width, '0')};
    for (std::uint32_t index = 0; index < width + selectors; ++index) {
        lifting.columns.open_list();
        if (index < width) lifting.columns.append({index, false});
    }
    return lifting;
}

}  // namespace

RowUnion::RowUnion(std::size_t width, std::size_t most_bytes)
    : diagram_(with_selectors(width)), most_bytes_(most_bytes) {}

void RowUnion::add(std::string_view pattern, std::span<const Bond> implies,
                   std::span<const Bond> equal) {
    assert(pattern.size() == width());
    Tree& row = trees_.emplace_back();
    for (auto at = pattern.find('1'); at != pattern.npos; at = pattern.find('1', at + 1)) {
        row.ones.push_back(static_cast<Element>(at));
    }
    for (auto at = pattern.find('2'); at != pattern.npos; at = pattern.find('2', at + 1)) {
        row.others.push_back({Item::free, static_cast<Element>(at)});
    }
    // A row's last don't-care is the lowest bit of a rank.
    std::ranges::reverse(row.others);
    if (!implies.empty() || !equal.empty()) add_bonds(implies, equal, row.others);
    carry();
}

void RowUnion::add_sparse(std::vector<Element> ones, std::span<const Element> dont_cares) {
    Tree& row = trees_.emplace_back(Tree{0, std::move(ones), {}});
    for (const Element element : dont_cares | std::views::reverse) {
        row.others.push_back({Item::free, element});
    }
    carry();
}

void RowUnion::carry() {
    while (trees_.size() > 1 && trees_.end()[-2].height == trees_.back().height) join_last_two();
}

void RowUnion::add_bonds(std::span<const Bond> implies, std::span<const Bond> equal, Items& row) {
    std::map<Variable, const Bond*> groups;  // by leader
    for (const Bond& group : equal) groups[group.front().variable()] = &group;
    // Adds the 1s that follow from a literal, but for its own.
    const auto add_followers = [&](Literal literal, Items& items) {
        const auto group = groups.find(literal.variable());
        if (group == groups.end()) return;
        const bool holds = group->second->front() == literal;
        for (const Literal follower : std::span(*group->second).subspan(1)) {
            if (follower.value() == holds) items.push_back({Item::one, follower.variable()});
        }
    };
    // A factor that chooses between a literal with one term, and its negation with the other.
    const auto choice = [&](Literal literal, Items if_so, Items if_not) -> Item {
        add_followers(literal, if_so);
        add_followers(~literal, if_not);
        groups.erase(literal.variable());
        if (!literal.value()) std::swap(if_so, if_not);
        return {Item::factor, diagram_.add_choice(literal.variable(), if_not, if_so)};
    };

    for (const Bond& implication : implies) {
        Items forced, free;
        for (const Literal literal : std::span(implication).subspan(1)) {
            if (literal.value()) forced.push_back({Item::one, literal.variable()});
            add_followers(literal, forced);
            const bool leads = groups.contains(literal.variable());
            free.push_back(leads ? choice(literal, {}, {}) : Item{Item::free, literal.variable()});
        }
        row.push_back(choice(implication.front(), forced, free));
    }
    while (!groups.empty()) row.push_back(choice(groups.begin()->second->front(), {}, {}));
}

void RowUnion::join_last_two() {
    Tree &earlier = trees_.end()[-2], &later = trees_.back();
    assert(earlier.height >= later.height);
    assert(std::ranges::is_sorted(earlier.ones) && std::ranges::is_sorted(later.ones));
    std::vector<Element> shared;
    std::ranges::set_intersection(earlier.ones, later.ones, std::back_inserter(shared));
    for (Tree* tree : {&earlier, &later}) {
        auto next_shared = shared.begin();
        for (const Element element : tree->ones) {
            if (next_shared != shared.end() && *next_shared == element) {
                ++next_shared;
            } else {
                tree->others.push_back({Item::one, element});
            }
        }
    }
    const auto selector = static_cast<Element>(width() + earlier.height++);
    earlier.others = {{Item::factor, diagram_.add_choice(selector, earlier.others, later.others)}};
    earlier.ones = std::move(shared);
    trees_.pop_back();
    if (diagram_.bytes() > most_bytes_) throw std::bad_alloc();
}

Diagram RowUnion::finish() {
    while (trees_.size() > 1) join_last_two();
    for (Tree& all : trees_) {
        for (const Element element : all.ones) all.others.push_back({Item::one, element});
        diagram_.set_root(diagram_.add_term(all.others));
    }
    trees_.clear();
    return std::exchange(diagram_, Diagram(with_selectors(0)));
}

}  // namespace allsat2
