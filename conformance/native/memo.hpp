// Remembers what has been proved, by whole keys. When it is full, it forgets everything.

#pragma once

#include <string>
#include <unordered_set>
#include <vector>

namespace checker {

template <class Number>
class Memo {
  public:
    bool contains(const std::vector<Number>& key) const { return keys_.contains(text_of(key)); }

    void add(const std::vector<Number>& key) {
        if (bytes_ > most_bytes) {
            keys_.clear();
            bytes_ = 0;
        }
        bytes_ += bytes_in_entry + keys_.insert(text_of(key)).first->size();
    }

  private:
    static constexpr std::size_t most_bytes = 1 << 23;
    static constexpr std::size_t bytes_in_entry = 64;

    // A string, since the standard library can hash that.
    static std::string text_of(const std::vector<Number>& key) {
        const auto* bytes = reinterpret_cast<const char*>(key.data());
        return std::string(bytes, bytes + key.size() * sizeof(Number));
    }

    std::unordered_set<std::string> keys_;
    std::size_t bytes_ = 0;
};

}  // namespace checker
