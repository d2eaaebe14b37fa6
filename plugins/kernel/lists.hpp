#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "heartbeat.hpp"

namespace allsat2 {

// One list for each key 0..size-1, stored back to back.
template <class Item>
class Lists {
  public:
    Lists() = default;

    // `produce(add)` must call `add(key, item)` for every item. It runs twice: to count, to fill.
    template <class Produce>
    Lists(std::size_t keys, Heartbeat& heartbeat, Produce produce) : starts_(keys + 2) {
        produce([&](std::size_t key, Item) {
            heartbeat.tick();
            ++starts_[key + 2];
        });
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        items_.resize(starts_.back());
        produce([&](std::size_t key, Item item) {
            heartbeat.tick();
            items_[starts_[key + 1]++] = item;
        });
        starts_.pop_back();
    }

    // Adds the next key, with an empty list.
    void open_list() { starts_.push_back(starts_.back()); }

    // Adds to the list of the last key.
    void append(Item item) {
        items_.push_back(item);
        ++starts_.back();
    }

    void reserve(std::size_t keys, std::size_t items) {
        starts_.reserve(keys + 1);
        items_.reserve(items);
    }

    std::size_t size() const { return starts_.size() - 1; }
    std::size_t total_items() const { return items_.size(); }

    std::span<const Item> operator[](std::size_t key) const {
        return {items_.data() + starts_[key], items_.data() + starts_[key + 1]};
    }

  private:
    std::vector<std::uint32_t> starts_{0};
    std::vector<Item> items_;
};

}  // namespace allsat2
