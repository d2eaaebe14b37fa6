// Building a diagram. Its queries are in diagram_queries.cpp.

#include "diagram/diagram.hpp"

#include <algorithm>
#include <new>

namespace allsat2 {

Diagram::NodeId Diagram::add_term(std::span<const Item> items) {
    return add_choice(none, items, {});
}

Diagram::NodeId Diagram::add_choice(Element element, std::span<const Item> zero,
                                    std::span<const Item> one) {
    if (nodes_.size() >> 30) throw std::bad_alloc();
    Node node{items_.size(), element, static_cast<std::uint32_t>(zero.size()), 0, 0};
    Natural total = product(zero);
    node.count = node.zero_count = pack(total);
    if (element != none) node.count = pack(std::move(total += product(one)));
    items_.insert(items_.end(), zero.begin(), zero.end());
    items_.insert(items_.end(), one.begin(), one.end());
    nodes_.push_back(node);
    return static_cast<NodeId>(nodes_.size() - 1);
}

std::size_t Diagram::bytes() const {
    return nodes_.size() * sizeof(Node) + items_.size() * sizeof(Item) +
           large_.size() * sizeof(Natural) + large_words_ * sizeof(Word);
}

std::span<const Diagram::Item> Diagram::term(NodeId id, bool value) const {
    const Node& node = nodes_[id];
    const std::size_t end = id + 1 < nodes_.size() ? nodes_[id + 1].first_item : items_.size();
    const std::span<const Item> both(items_.data() + node.first_item, items_.data() + end);
    return value ? both.subspan(node.zero_items) : both.first(node.zero_items);
}

Natural Diagram::product(std::span<const Item> items) const {
    Natural result = 1;
    std::size_t free = 0;
    for (const Item item : items) {
        free += item.kind == Item::free;
        if (item.kind == Item::part) result *= count_of(item.id);
    }
    result <<= free;
    return result;
}

Natural Diagram::term_count(NodeId id, bool value) const {
    Natural zero = unpack(nodes_[id].zero_count);
    return value ? std::move(count_of(id) -= zero) : zero;
}

Word Diagram::pack(Natural number) {
    if (number < Natural(large_flag)) return number.words()[0];
    large_words_ += number.words().size() + 2;
    large_.push_back(std::move(number));
    return large_flag | (large_.size() - 1);
}

DiagramBuilder::Value DiagramBuilder::close(Term& term) {
    if (items_.size() == term + 1 && items_.back().kind == Item::part) {
        return finish(items_.back().id, term);
    }
    return finish(diagram_.add_term(grouped(term, items_.size())), term);
}

DiagramBuilder::Value DiagramBuilder::close_choice(Element element, Term& one, Term& zero) {
    const auto zero_items = grouped(zero, items_.size());
    const auto one_items = grouped(one, zero);
    return finish(diagram_.add_choice(element, zero_items, one_items), one);
}

DiagramBuilder::Value DiagramBuilder::finish(Diagram::NodeId node, std::size_t first_item) {
    if (diagram_.bytes() > most_bytes_) throw std::bad_alloc();
    items_.resize(first_item);
    return node;
}

// Gathers a term's parts into a tree of terms, if they are many. Splitting a model's number among
// them takes a division each, and most of those numbers should be short.
std::span<const Diagram::Item> DiagramBuilder::grouped(std::size_t first, std::size_t last) {
    constexpr std::ptrdiff_t most_parts = 8;
    const auto is_part = [](Item item) { return item.kind == Item::part; };
    const auto begin = items_.begin() + first;
    auto end = items_.begin() + last;
    if (end - begin <= most_parts || std::count_if(begin, end, is_part) <= most_parts)
        return {begin, end};
    const auto parts = std::stable_partition(begin, end, std::not_fn(is_part));
    while (end - parts > most_parts) {
        auto out = parts;
        for (auto group = parts; group != end;) {
            const auto group_end = group + std::min(most_parts, end - group);
            *out++ = {Item::part, diagram_.add_term({group, group_end})};
            group = group_end;
        }
        end = out;
    }
    return {begin, end};
}

}  // namespace allsat2
