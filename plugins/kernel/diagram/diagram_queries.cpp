#include <algorithm>
#include <ranges>

#include "diagram/diagram.hpp"

namespace allsat2 {

void Diagram::append_model(Natural rank, std::string& patterns, Heartbeat& heartbeat) const {
    patterns += lifting_.all_zero;
    char* pattern = patterns.data() + patterns.size() - width();
    const auto set_to_one = [&](Element element) {
        for (const Column column : lifting_.columns[element]) pattern[column.index] ^= 1;
    };
    std::vector<std::pair<NodeId, Natural>> waiting;
    for (NodeId node = root_; node != none;) {
        const Natural zero_count = unpack(nodes_[node].zero_count);
        const bool value = rank >= zero_count;
        if (value) {
            rank -= zero_count;
            set_to_one(nodes_[node].element);
        }
        const auto items = term(node, value);
        heartbeat.tick(items.size() + rank.words().size() * rank.words().size());
        std::size_t free = 0;
        for (const Item item : items) {
            if (item.kind == Item::one || (item.kind == Item::free && rank.bit(free++))) {
                set_to_one(item.id);
            }
        }
        rank >>= free;
        // What is left of the rank after the other parts belongs to the last.
        node = none;
        for (const Item item : items) {
            if (item.kind != Item::part) continue;
            if (node != none) waiting.emplace_back(node, rank.divide_by(count_of(node)));
            node = item.id;
        }
        if (node == none && !waiting.empty()) {
            std::tie(node, rank) = std::move(waiting.back());
            waiting.pop_back();
        }
    }
}

std::optional<std::vector<std::uint8_t>> Diagram::element_values(std::string_view pattern) const {
    std::vector<std::uint8_t> values(lifting_.columns.size(), 2);
    std::string fixed = lifting_.all_zero;
    for (Element element = 0; element < values.size(); ++element) {
        for (const Column column : lifting_.columns[element]) {
            fixed[column.index] = pattern[column.index];
            if (pattern[column.index] == '2') continue;
            const bool value = pattern[column.index] != lifting_.all_zero[column.index];
            if (std::exchange(values[element], value) == !value) return std::nullopt;
        }
    }
    for (std::size_t index = 0; index < width(); ++index) {
        if (pattern[index] != '2' && pattern[index] != fixed[index]) return std::nullopt;
    }
    return values;
}

std::optional<Natural> Diagram::rank_of(std::string_view pattern, Heartbeat& heartbeat) const {
    const auto values = element_values(pattern);
    if (root_ == none || !values) return std::nullopt;
    const auto is_one = [&](Element element) { return element != none && (*values)[element] == 1; };

    // The nodes that the pattern leads to, each before its parts; then their ranks, in reverse.
    std::vector<NodeId> visited;
    for (std::vector<NodeId> waiting{root_}; !waiting.empty();) {
        visited.push_back(waiting.back());
        waiting.pop_back();
        for (const Item item : term(visited.back(), is_one(nodes_[visited.back()].element))) {
            if (item.kind == Item::part) waiting.push_back(item.id);
        }
    }
    std::vector<Natural> ranks;
    for (auto node = visited.rbegin(); node != visited.rend(); ++node) {
        const bool value = is_one(nodes_[*node].element);
        const auto items = term(*node, value);
        Natural rank;
        for (auto item = items.rbegin(); item != items.rend(); ++item) {
            if (item->kind != Item::part) continue;
            (rank *= count_of(item->id)) += ranks.back();
            ranks.pop_back();
        }
        std::vector<Word> bits(items.size() / word_bits + 1);
        std::size_t free = 0;
        for (const Item item : items) {
            if (item.kind != Item::free) continue;
            bits[free / word_bits] |= Word{is_one(item.id)} << free % word_bits;
            ++free;
        }
        (rank <<= free) += Natural(bits);
        if (value) rank += term_count(*node, false);
        heartbeat.tick(items.size() + rank.words().size());
        ranks.push_back(std::move(rank));
    }

    // Only choices and free elements were looked at, so any pattern has come this far.
    std::string model;
    append_model(ranks.back(), model, heartbeat);
    return model == pattern ? std::optional(ranks.back()) : std::nullopt;
}

std::vector<Natural> Diagram::true_counts(Heartbeat& heartbeat) const {
    if (root_ == none) return std::vector<Natural>(width());
    std::vector<Natural> ones(lifting_.columns.size());
    // In how many ways the rest of a model can be chosen, for each model of a node.
    std::vector<Natural> contexts(root_ + 1);
    contexts[root_] = 1;
    for (NodeId node = root_ + 1; node-- > 0;) {
        const Natural context = std::exchange(contexts[node], {});
        if (context.is_zero()) continue;
        for (const bool value : {false, true}) {
            const Natural within = term_count(node, value);
            if (within.is_zero()) continue;
            Natural models = context;
            models *= within;
            Natural half = models;
            half >>= 1;
            if (value) ones[nodes_[node].element] += models;
            for (const Item item : term(node, value)) {
                heartbeat.tick(models.words().size() * within.words().size());
                if (item.kind != Item::part) {
                    ones[item.id] += item.kind == Item::one ? models : half;
                    continue;
                }
                Natural others = within;
                others.divide_by(count_of(item.id));
                contexts[item.id] += others *= context;
            }
        }
    }

    std::vector<Natural> counts(width());
    for (std::size_t index = 0; index < width(); ++index) {
        heartbeat.tick(count().words().size());
        if (lifting_.all_zero[index] == '1') counts[index] = count();
    }
    for (Element element = 0; element < ones.size(); ++element) {
        const Natural models = std::exchange(ones[element], {});
        for (const Column column : lifting_.columns[element]) {
            heartbeat.tick(models.words().size());
            column.switched ? counts[column.index] -= models : counts[column.index] += models;
        }
    }
    return counts;
}

// Terms do not list their zeros, so a required 1 cannot be checked in place. Instead each node
// keeps the terms that meet the most required 1s, and the root must meet them all.
Diagram Diagram::given(std::string_view pattern, Heartbeat& heartbeat) const {
    Diagram result(lifting_);
    const auto values = element_values(pattern);
    if (root_ == none || !values) return result;

    constexpr std::int32_t impossible = -1;
    struct Image {
        NodeId node = none;
        std::int32_t ones_met = impossible;
    };
    std::vector<Image> images(root_ + 1);
    const auto restrict_term = [&](NodeId node, bool value, std::vector<Item>& kept) {
        const Element element = nodes_[node].element;
        std::int32_t met = 0;
        if (value && (element == none || (met = (*values)[element]) == 0)) return impossible;
        met = met == 1;
        kept.clear();
        for (const Item item : term(node, value)) {
            heartbeat.tick();
            if (item.kind == Item::part) {
                if (images[item.id].node == none) return impossible;
                met += images[item.id].ones_met;
                kept.push_back({Item::part, images[item.id].node});
            } else if (const auto required = (*values)[item.id]; required == 1) {
                ++met;
                kept.push_back({Item::one, item.id});
            } else if (required == 2) {
                kept.push_back(item);
            } else if (item.kind == Item::one) {
                return impossible;
            }
        }
        return met;
    };

    std::vector<Item> zero;
    std::vector<Item> one;
    for (NodeId node = 0; node <= root_; ++node) {
        const std::int32_t by_zero = restrict_term(node, false, zero);
        const std::int32_t by_one = restrict_term(node, true, one);
        if (by_one > by_zero) {
            one.push_back({Item::one, nodes_[node].element});
            images[node] = {result.add_term(one), by_one};
        } else if (by_zero > by_one) {
            images[node] = {result.add_term(zero), by_zero};
        } else if (by_zero != impossible) {
            images[node] = {result.add_choice(nodes_[node].element, zero, one), by_zero};
        }
    }
    if (images[root_].ones_met == std::ranges::count(*values, 1))
        result.set_root(images[root_].node);
    return result;
}

}  // namespace allsat2
