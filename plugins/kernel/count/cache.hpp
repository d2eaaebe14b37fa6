#pragma once

#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "support/bits.hpp"
#include "support/heartbeat.hpp"

namespace allsat2 {

// The results of subproblems, within a memory budget. Keys are stored whole and compared exactly.
// When the budget is used up, the half of the entries that were cheapest to compute is dropped.
class CacheTable {
  public:
    using Words = std::span<const Word>;

    CacheTable(std::size_t budget_bytes, Heartbeat*);

    // The stored value, valid until the next `store`; empty if there is none.
    Words find(Words key, Word hash) const;

    // `cost` is the work that the value took. The key must be new.
    void store(Words key, Word hash, Words value, std::uint64_t cost);

    std::size_t bytes() const {
        return (pages_.size() * page_words_ + slots_.size()) * sizeof(Word);
    }

  private:
    // An entry is this word, then its key, then its value.
    struct Head {
        Word key_words : 26;
        Word value_words : 30;
        Word cost_class : 8;

        std::size_t words() const { return 1 + key_words + value_words; }
    };

    struct Page {
        std::unique_ptr<Word[]> words;
        std::size_t used = 0;
    };

    void tick(std::size_t work) {
        if (heartbeat_) heartbeat_->tick(work);
    }
    bool make_room(std::size_t entry_words);
    void drop_cheaper_half();
    void rebuild_slots(std::size_t size);
    void index(Word hash, std::size_t address);
    template <class Visit>
    void for_each_entry(Visit);

    const std::size_t budget_words_;
    const std::size_t page_words_;  // a power of two
    Heartbeat* heartbeat_;          // null where threads share the table
    std::vector<Page> pages_;
    std::vector<Word> slots_;  // 0, or some bits of the hash and the entry's address
    std::size_t entries_ = 0;
};

// One table; or, for several threads, many behind locks, each small enough to be rebuilt at once.
class Cache {
  public:
    using Words = WordSpan;

    Cache(std::size_t budget_bytes, bool shared, Heartbeat&);

    // Calls `use` with the stored value, if there is one.
    template <class Use>
    bool find(Words key, Use use) {
        const Word hash = hash_of(key);
        const Access access(*this, hash);
        const Words value = access.part.table.find(key, hash);
        if (!value.empty()) use(value);
        return !value.empty();
    }

    void store(Words key, Words value, std::uint64_t cost);
    std::size_t bytes();

    static Word hash_of(Words key);

  private:
    struct alignas(64) Part {
        Part(std::size_t budget_bytes, Heartbeat* heartbeat) : table(budget_bytes, heartbeat) {}
        std::mutex mutex;
        CacheTable table;
    };

    struct Access {
        Access(Cache& cache, Word hash)
            : part(*cache.parts_[hash >> 32 & (cache.parts_.size() - 1)]),
              lock(part.mutex, std::defer_lock) {
            if (cache.parts_.size() > 1) lock.lock();
        }
        Part& part;
        std::unique_lock<std::mutex> lock;
    };

    std::vector<std::unique_ptr<Part>> parts_;
};

}  // namespace allsat2
