// How a diagram (see diagram.hpp) stores its nodes and their counts. Its queries are in
// ranking.cpp, marginals.cpp, shares.cpp and conditioning.cpp.

#include "diagram/diagram.hpp"

#include <algorithm>
#include <cassert>
#include <new>

#include "support/tuning.hpp"

namespace allsat2 {

// Whether each item names an element, or a node that is there.
bool Diagram::knows_all(std::span<const Item> items) const {
    return std::ranges::all_of(items, [&](Item item) {
        return item.id < (item.kind == Item::factor ? nodes_.size() : elements());
    });
}

Diagram::NodeId Diagram::add_term(std::span<const Item> items) {
    return add_choice(none, items, {});
}

Diagram::NodeId Diagram::add_choice(Element element, std::span<const Item> zero,
                                    std::span<const Item> one) {
    assert(!is_unpacked());
    assert(element == none ? one.empty() : element < elements());
    assert(knows_all(zero) && knows_all(one));
    if (nodes_.size() >= std::size_t{1} << Item::id_bits) throw std::bad_alloc();
    Node node{items_.size(), element, static_cast<std::uint32_t>(zero.size()), 0, 0};
    count_node(node, zero, one);
    has_unseen_choice_ |= element != none && lifting_.columns[element].empty();
    items_.insert(items_.end(), zero.begin(), zero.end());
    items_.insert(items_.end(), one.begin(), one.end());
    nodes_.push_back(node);
    return static_cast<NodeId>(nodes_.size() - 1);
}

void Diagram::count_node(Node& node, std::span<const Item> zero, std::span<const Item> one) {
    Natural zeros = product(zero);
    if (node.element == none) {
        node.count = node.zero_count = pack(std::move(zeros));
        return;
    }
    Natural total = product(one);
    total += zeros;
    node.zero_count = pack(std::move(zeros));
    node.count = pack(std::move(total));
}

std::size_t Diagram::bytes() const {
    return nodes_.size() * sizeof(Node) + items_.size() * sizeof(Item) +
           large_counts_.size() * sizeof(Natural) + large_words_ * sizeof(Word);
}

std::span<const Diagram::Item> Diagram::term(NodeId id, bool value) const {
    const Node& node = nodes_[id];
    const std::size_t end = id + 1 < nodes_.size() ? nodes_[id + 1].first_item : items_.size();
    const std::span<const Item> both(items_.data() + node.first_item, items_.data() + end);
    return value ? both.subspan(node.zero_items) : both.first(node.zero_items);
}

std::vector<bool> Diagram::nodes_in_use(Heartbeat& heartbeat) const {
    if (root_ == none) return {};
    std::vector<bool> is_used(root_ + 1);
    is_used[root_] = true;
    for (NodeId node = root_ + 1; node-- > 0;) {
        if (!is_used[node]) continue;
        for (const bool value : {false, true}) {
            const auto items = term(node, value);
            heartbeat.tick(1 + items.size());
            for (const Item item : items) {
                if (item.kind == Item::factor) is_used[item.id] = true;
            }
        }
    }
    return is_used;
}

// The number of models of a term.
Natural Diagram::product(std::span<const Item> items) const {
    Natural result = 1;
    std::size_t free = 0;
    for (const Item item : items) {
        if (item.kind == Item::free) ++free;
        if (item.kind == Item::factor) result *= count_of(item.id);
    }
    result <<= free;
    return result;
}

Natural Diagram::term_count(NodeId id, bool value) const {
    Natural zero_count = unpack(nodes_[id].zero_count);
    if (!value) return zero_count;
    Natural one_count = count_of(id);
    one_count -= zero_count;
    return one_count;
}

Diagram::PackedCount Diagram::pack(Natural number) {
    assert(!number.is_zero());  // Every term has a model.
    if (number < Natural(large_flag)) return number.words()[0];
    large_words_ += number.words().size() + tuning::diagram::allocators_words;
    large_counts_.push_back(std::move(number));
    return large_flag | (large_counts_.size() - 1);
}

}  // namespace allsat2
