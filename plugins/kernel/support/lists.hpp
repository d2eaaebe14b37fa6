#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "support/cpu.hpp"
#include "support/heartbeat.hpp"

namespace allsat2 {

// One list for each key 0..size-1, stored back to back.
template <class Item>
class Lists {
  public:
    Lists() = default;

    // `produce(add)` must call `add(key, item)` for every item. It runs twice: to count, to fill.
    template <class Produce>
    Lists(std::size_t keys, Heartbeat& heartbeat, Produce produce) : starts_(keys + 2) {
        in_batches(produce, heartbeat, [&](std::span<Entry> batch) {
            for (const Entry& entry : batch) ++starts_[entry.key + 2];
        });
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        items_.resize(starts_.back());
        in_batches(produce, heartbeat, [&](std::span<Entry> batch) {
            for (Entry& entry : batch) {
                entry.key = starts_[entry.key + 1]++;
                prefetch(&items_[entry.key]);
            }
            for (const Entry& entry : batch) items_[entry.key] = entry.item;
        });
        starts_.pop_back();
    }

    // Adds the next key, with an empty list.
    void open_list() { starts_.push_back(starts_.back()); }

    void add_list(std::span<const Item> items) {
        items_.insert(items_.end(), items.begin(), items.end());
        starts_.push_back(static_cast<std::uint32_t>(items_.size()));
    }

    // Adds to the list of the last key.
    void append(Item item) {
        items_.push_back(item);
        ++starts_.back();
    }

    void sort_and_remove_repeats(Heartbeat& heartbeat) {
        auto kept = items_.begin();
        for (std::size_t key = 0; key < size(); ++key) {
            const auto first = items_.begin() + starts_[key];
            const auto last = items_.begin() + starts_[key + 1];
            heartbeat.tick(1 + (last - first));
            starts_[key] = static_cast<std::uint32_t>(kept - items_.begin());
            if (last - first > 1) std::sort(first, last);
            for (auto item = first; item != last; ++item) {
                if (item + 1 == last || *item != item[1]) *kept++ = *item;
            }
        }
        items_.erase(kept, items_.end());
        starts_.back() = static_cast<std::uint32_t>(items_.size());
    }

    std::size_t size() const { return starts_.size() - 1; }
    std::size_t total_items() const { return items_.size(); }

    std::span<const Item> operator[](std::size_t key) const {
        return {items_.data() + starts_[key], items_.data() + starts_[key + 1]};
    }

    void prefetch_key(std::size_t key) const { prefetch(&starts_[key]); }

  private:
    struct Entry {
        std::uint32_t key;
        Item item;
    };

    // On large inputs nearly every key misses the cache. A batch waits for all its misses at once.
    template <class Produce, class Consume>
    void in_batches(Produce& produce, Heartbeat& heartbeat, Consume consume) {
        std::array<Entry, 64> batch;
        std::size_t size = 0;
        produce([&](std::size_t key, Item item) {
            prefetch_key(key + 1);
            batch[size++] = {static_cast<std::uint32_t>(key), item};
            if (size < batch.size()) return;
            heartbeat.tick(size);
            consume(std::span(batch.data(), std::exchange(size, 0)));
        });
        consume(std::span(batch.data(), size));
    }

    std::vector<std::uint32_t> starts_{0};
    std::vector<Item> items_;
};

}  // namespace allsat2
