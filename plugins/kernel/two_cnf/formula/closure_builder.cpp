// Computes closures by passing words along the arcs of the base, in shelling order and against it.

#include "two_cnf/formula/closure_builder.hpp"

#include <algorithm>
#include <cassert>

#include "support/tuning.hpp"

namespace allsat2 {

std::vector<Word> ClosureBuilder::related_sets(std::span<const Element> members,
                                               const Assignment& assignment, Heartbeat& heartbeat) {
    focus_on(members, assignment, heartbeat);
    const std::size_t words = (members.size() + word_bits - 1) / word_bits;
    std::vector<Word> sets(members.size() * words);
    for (unsigned word = 0; word < words; ++word) {
        const auto slices = slice(word, heartbeat);
        for (unsigned place = 0; place < members.size(); ++place) {
            const Word self = place / word_bits == word ? bit_of(place) : 0;
            const auto [filter, ideal, excluded] = slices[place];
            sets[place * words + word] = (filter | ideal | excluded) & ~self;
        }
    }
    return sets;
}

void ClosureBuilder::focus_on(std::span<const Element> members, const Assignment& assignment,
                              Heartbeat& heartbeat) {
    for (const Element element : reached_) place_[element] = none;
    reached_.clear();

    // Give places to the members, and then to all that they reach.
    const auto reach = [&](Element element) {
        if (place_[element] != none || assignment.decided(element)) return;
        place_[element] = static_cast<std::uint32_t>(reached_.size());
        reached_.push_back(element);
    };
    member_count_ = members.size();
    for (const Element member : members) reach(member);
    assert(reached_.size() == members.size());  // They are distinct and undecided.
    for (std::size_t next = 0; next < reached_.size(); ++next) {
        for (const bool value : {false, true}) {
            const auto arcs = base_.implications[Literal::of(reached_[next], value).code];
            heartbeat.tick(1 + arcs.size());
            for (const Literal head : arcs) reach(head.variable());
        }
    }

    // Put them in shelling order. If many were reached, a scan of all elements is no slower than a
    // sort.
    if (reached_.size() > place_.size() / tuning::base::cost_of_sorting) {
        reached_.clear();
        for (Element element = 0; element < place_.size(); ++element) {
            if (place_[element] != none) reached_.push_back(element);
        }
    } else {
        std::sort(reached_.begin(), reached_.end());
    }

    // Collect the arcs among them.
    descents_.clear();
    edges_.clear();
    for (const Element element : reached_) {
        const auto arcs = base_.implications[Literal::of(element, true).code];
        heartbeat.tick(1 + arcs.size());
        for (const Literal head : arcs) {
            const Arc arc{place_[element], place_[head.variable()]};
            if (arc.head == none) continue;
            std::vector<Arc>& arcs_of_its_kind = head.value() ? descents_ : edges_;
            arcs_of_its_kind.push_back(arc);
        }
    }
}

std::span<const ClosureBuilder::Slice> ClosureBuilder::slice(unsigned word, Heartbeat& heartbeat) {
    assert(word * word_bits < member_count_);
    heartbeat.tick(reached_.size() + descents_.size() + edges_.size());
    slices_.assign(reached_.size(), {});
    const std::size_t first = std::size_t{word} * word_bits;
    const std::size_t end = std::min(member_count_, first + word_bits);
    for (std::size_t member = first; member < end; ++member) {
        slices_[member].filter = slices_[member].ideal = bit_of(member);
    }
    // Filters grow from the top down.
    for (auto arc = descents_.rbegin(); arc != descents_.rend(); ++arc) {
        slices_[arc->head].filter |= slices_[arc->tail].filter;
    }
    // A 1 excludes each neighbour in the base graph, and with it the neighbour's filter.
    for (const Arc arc : edges_) slices_[arc.tail].excluded |= slices_[arc.head].filter;
    // Ideals grow from the bottom up, and so does what they exclude.
    for (const Arc arc : descents_) {
        slices_[arc.tail].ideal |= slices_[arc.head].ideal;
        slices_[arc.tail].excluded |= slices_[arc.head].excluded;
    }
    return std::span(slices_).first(member_count_);
}

}  // namespace allsat2
