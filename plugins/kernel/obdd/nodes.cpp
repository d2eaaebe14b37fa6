// The table that keeps the nodes of nodes.hpp unique, and the collection of their garbage.

#include "obdd/nodes.hpp"

#include "support/pages.hpp"

namespace allsat2 {
namespace {

template <class Item>
std::vector<Item> empty_table(std::size_t size) {
    std::vector<Item> table;
    reserve_large(table, size);
    table.resize(size);
    return table;
}

}  // namespace

Nodes::Nodes(std::size_t most, Heartbeat& heartbeat)
    : most_(std::min<std::size_t>(most, none / 4)),
      heartbeat_(heartbeat),
      nodes_{{none, {never, never}}},
      slots_(tuning::obdd::least_slots),
      memos_(tuning::obdd::least_slots / tuning::obdd::slots_for_a_memo) {}

Edge Nodes::node(Level own_level, Edge low, Edge high) {
    assert(own_level < level(low) && own_level < level(high));
    const std::uint32_t hash = hash_of(own_level, low, high);
    const std::size_t mask = slots_.size() - 1;
    std::size_t place = hash & mask;
    for (; slots_[place].node != 0; place = (place + 1) & mask) {
        if (slots_[place].hash != hash) continue;
        const Node& known = nodes_[slots_[place].node];
        if (known.level == own_level && known.children[0] == low && known.children[1] == high) {
            return 2 * slots_[place].node;
        }
    }
    if (size() >= most_) throw OverBudget();
    const auto number = static_cast<std::uint32_t>(size());
    nodes_.push_back({own_level, {low, high}});
    slots_[place] = {hash, number};
    if (2 * size() >= slots_.size()) grow();
    return 2 * number;
}

void Nodes::enter(Slot slot) {
    const std::size_t mask = slots_.size() - 1;
    std::size_t place = slot.hash & mask;
    while (slots_[place].node != 0) place = (place + 1) & mask;
    slots_[place] = slot;
}

void Nodes::grow() {
    for (const Slot slot : std::exchange(slots_, empty_table<Slot>(2 * slots_.size()))) {
        if (slot.node != 0) enter(slot);
    }
    for (const Memo& memo : std::exchange(memos_, empty_table<Memo>(2 * memos_.size()))) {
        if (memo.rule != none) memo_of(memo.rule, memo.left, memo.right) = memo;
    }
    std::vector<Node> moved;
    reserve_large(moved, slots_.size() / 2);
    moved.assign(nodes_.begin(), nodes_.end());
    nodes_ = std::move(moved);
}

// It reports its work only at the end, as it must not be stopped halfway.
void Nodes::keep_only(std::span<Edge* const> roots) {
    std::vector<Edge> images(size());
    for (const Edge* root : roots) images[*root / 2] = true;
    for (std::size_t number = size(); number-- > 1;) {
        if (!images[number]) continue;
        for (const Edge child : nodes_[number].children) images[child / 2] = true;
    }
    std::ranges::fill(slots_, Slot{});
    std::ranges::fill(memos_, Memo{});
    images[0] = 0;
    const auto renumber = [&](Edge& edge) { edge = images[edge / 2] ^ edge % 2; };
    std::uint32_t kept = 1;
    for (std::size_t number = 1; number < size(); ++number) {
        if (!images[number]) continue;
        Node& moved = nodes_[kept] = nodes_[number];
        std::ranges::for_each(moved.children, renumber);
        enter({hash_of(moved.level, moved.children[0], moved.children[1]), kept});
        images[number] = 2 * kept++;
    }
    nodes_.resize(kept);
    for (Edge* root : roots) renumber(*root);
    heartbeat_.tick(images.size());
}

}  // namespace allsat2
