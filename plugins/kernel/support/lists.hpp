// Many short lists in two allocations, such as a graph's adjacency lists.

#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "support/cpu.hpp"
#include "support/heartbeat.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

// One list for each key 0..size-1, stored back to back.
template <class Item>
class Lists {
  public:
    Lists() = default;

    // `produce(add)` must call `add(key, item)` for every item. It runs twice: to count, to fill.
    template <class Produce>
    Lists(std::size_t keys, Heartbeat& heartbeat, Produce produce) : starts_(keys + 2) {
        // Count each list two places to the right. Summing up then leaves its start one place to
        // the right, in starts_[key + 1].
        in_batches(produce, heartbeat, [&](std::span<const Entry> batch) {
            for (const Entry& entry : batch) ++starts_[entry.key + 2];
        });
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        items_.resize(starts_.back());

        // Fill each list, with starts_[key + 1] as its cursor. That ends at the next list's start,
        // which is what belongs there.
        in_batches(produce, heartbeat, [&](std::span<const Entry> batch) {
            std::array<std::uint32_t, tuning::memory::items_in_a_batch> places;
            for (std::size_t index = 0; index < batch.size(); ++index) {
                places[index] = starts_[batch[index].key + 1]++;
                prefetch(&items_[places[index]]);
            }
            for (std::size_t index = 0; index < batch.size(); ++index) {
                items_[places[index]] = batch[index].item;
            }
        });
        assert(starts_[keys] == items_.size());  // Both runs gave the same.
        starts_.pop_back();
    }

    // Adds the next key, with an empty list.
    void open_list() { starts_.push_back(starts_.back()); }

    // Adds the next key, with this list.
    void add_list(std::span<const Item> items) {
        items_.insert(items_.end(), items.begin(), items.end());
        starts_.push_back(static_cast<std::uint32_t>(items_.size()));
    }

    // Adds to the list of the last key.
    void append(Item item) {
        assert(size() > 0);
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
                const bool repeated_next = item + 1 != last && *item == *(item + 1);
                if (!repeated_next) *kept++ = *item;
            }
        }
        items_.erase(kept, items_.end());
        starts_.back() = static_cast<std::uint32_t>(items_.size());
    }

    std::size_t size() const { return starts_.size() - 1; }
    std::size_t total_items() const { return items_.size(); }

    std::span<const Item> operator[](std::size_t key) const {
        assert(key < size());
        return {items_.data() + starts_[key], items_.data() + starts_[key + 1]};
    }

    void prefetch_key(std::size_t key) const { prefetch(&starts_[key]); }

  private:
    struct Entry {
        std::uint32_t key;
        Item item;
    };

    // On large inputs nearly every key misses the processor's cache. Prefetching for a whole batch
    // lets those waits overlap.
    template <class Produce, class Consume>
    void in_batches(Produce& produce, Heartbeat& heartbeat, Consume consume) {
        std::array<Entry, tuning::memory::items_in_a_batch> batch;
        std::size_t size = 0;
        produce([&](std::size_t key, Item item) {
            assert(key + 2 < starts_.size());
            prefetch_key(key + 1);
            batch[size++] = {static_cast<std::uint32_t>(key), item};
            if (size < batch.size()) return;
            heartbeat.tick(size);
            consume(batch);
            size = 0;
        });
        consume(std::span(batch.data(), size));
    }

    std::vector<std::uint32_t> starts_{0};
    std::vector<Item> items_;
};

}  // namespace allsat2
