// From a rank to its model, and back; diagram.hpp has the definitions.
//
// In a choice, the models of the 0-term come first. Within a term, a rank is read as a number of
// mixed radix. Its lowest digits are one bit for each free element. Then comes a digit for each
// factor, whose radix is the factor's count, and which is a rank within that factor.
//
// An urn (diagram/walks/urn.hpp) also ranks by size and weight, but more slowly and in another
// order.

#include <cassert>
#include <utility>

#include "diagram/diagram.hpp"

namespace allsat2 {

void Diagram::append_model(Natural rank, std::string& patterns, Heartbeat& heartbeat) const {
    assert(has_counts() && rank < count());
    patterns += lifting_.all_zero;
    char* pattern = patterns.data() + patterns.size() - width();
    const auto set_to_one = [&](Element element) {
        // This turns '0' into '1', and for a switched column '1' into '0'.
        for (const Column column : lifting_.columns[element]) pattern[column.index] ^= 1;
    };
    std::vector<std::pair<NodeId, Natural>> waiting;  // factors, each with its rank
    NodeId node = root_;
    while (node != none) {
        assert(rank < count_of(node));

        // Make the choice.
        const Natural zero_count = unpack(nodes_[node].zero_count);
        const bool value = rank >= zero_count;
        if (value) {
            rank -= zero_count;
            set_to_one(nodes_[node].element);
        }
        const auto items = term(node, value);
        heartbeat.tick(items.size() + rank.words().size() * rank.words().size());

        // Write the term's own elements.
        std::size_t free = 0;
        for (const Item item : items) {
            if (item.kind == Item::one) set_to_one(item.id);
            if (item.kind == Item::free) {
                if (rank.bit(free)) set_to_one(item.id);
                ++free;
            }
        }
        rank >>= free;

        // Split off a digit for each factor but the last. Go on in that, with what is left.
        NodeId last_factor = none;
        for (const Item item : items) {
            if (item.kind != Item::factor) continue;
            if (last_factor != none) {
                waiting.emplace_back(last_factor, rank.divide_by(count_of(last_factor)));
            }
            last_factor = item.id;
        }
        node = last_factor;
        assert(node != none || rank.is_zero());
        if (node == none && !waiting.empty()) {
            node = waiting.back().first;
            rank = std::move(waiting.back().second);
            waiting.pop_back();
        }
    }
}

std::optional<Natural> Diagram::rank_of(std::string_view pattern, Heartbeat& heartbeat) const {
    assert(has_counts());
    const auto values = values_in(pattern, heartbeat);
    if (!values) return std::nullopt;
    const auto is_one = [&](Element element) { return element != none && (*values)[element]; };

    // List the nodes that the pattern leads to, each before its factors.
    std::vector<NodeId> visited;
    std::vector<NodeId> waiting{root_};
    while (!waiting.empty()) {
        const NodeId node = waiting.back();
        waiting.pop_back();
        visited.push_back(node);
        for (const Item item : term(node, is_one(nodes_[node].element))) {
            if (item.kind == Item::factor) waiting.push_back(item.id);
        }
    }

    // Rank them in reverse, so that each finds the ranks of its factors on top of this stack.
    std::vector<Natural> ranks;
    for (auto node = visited.rbegin(); node != visited.rend(); ++node) {
        const bool value = is_one(nodes_[*node].element);
        const auto items = term(*node, value);
        Natural rank;
        for (auto item = items.rbegin(); item != items.rend(); ++item) {
            if (item->kind != Item::factor) continue;
            rank *= count_of(item->id);
            rank += ranks.back();
            ranks.pop_back();
        }
        std::vector<Word> bits(items.size() / word_bits + 1);
        std::size_t free = 0;
        for (const Item item : items) {
            if (item.kind != Item::free) continue;
            if (is_one(item.id)) bits[free / word_bits] |= bit_of(free);
            ++free;
        }
        rank <<= free;
        rank += Natural(bits);
        if (value) rank += term_count(*node, false);
        heartbeat.tick(items.size() + rank.words().size());
        assert(rank < count_of(*node));
        ranks.push_back(std::move(rank));
    }
    assert(ranks.size() == 1);

    // Only choices and free elements were looked at, so a pattern that is no model gets a rank too.
    // It is one if that rank leads back to it.
    std::string model;
    append_model(ranks.back(), model, heartbeat);
    return model == pattern ? std::optional(ranks.back()) : std::nullopt;
}

}  // namespace allsat2
