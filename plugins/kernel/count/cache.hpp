// The cache of a count: the values of subproblems, within a memory budget. Keys and values are
// lists of words. Keys are stored whole and compared exactly, so a clash of hashes cannot spoil a
// count.

#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <span>
#include <thread>
#include <vector>

#include "support/bits.hpp"
#include "support/cpu.hpp"
#include "support/heartbeat.hpp"

namespace allsat2 {

// A hash table for one thread. *Entries* lie back to back in *pages*, and *slots* point to them.
// When the budget is used up, the half of the entries that were cheapest to compute is dropped.
class CacheTable {
  public:
    CacheTable(std::size_t budget_bytes, Heartbeat*);

    // The stored value, valid until the next `store`; empty if there is none.
    WordSpan find(WordSpan key, Word hash) const;

    // `cost` is the work that the value took. The key must be new.
    void store(WordSpan key, Word hash, WordSpan value, std::uint64_t cost);

    std::size_t bytes() const {
        return (pages_.size() * page_words_ + slots_.size()) * sizeof(Word);
    }

  private:
    // An entry is this word, then its key, then its value.
    struct Header {
        Word key_words : 26;
        Word value_words : 30;
        Word cost_class : 8;  // the number of bits in its cost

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
    void add_slot(Word hash, std::size_t address);
    template <class Visit>
    void for_each_entry(Visit);

    const std::size_t budget_words_;
    const std::size_t page_words_;  // a power of two
    Heartbeat* heartbeat_;          // null where threads share the table
    std::vector<Page> pages_;
    std::vector<Word> slots_;  // 0, or some bits of the hash and the entry's address
    std::size_t entries_ = 0;
};

// For one thread, one table. For several, many *stripes*: tables behind locks, each small enough to
// be rebuilt without holding up the others for long.
class Cache {
  public:
    Cache(std::size_t budget_bytes, bool shared, Heartbeat&);

    // Calls `use` with the stored value, if there is one.
    template <class Use>
    bool find(WordSpan key, Use use) {
        const Word hash = hash_of(key);
        Stripe& stripe = stripe_of(hash);
        const auto lock = lock_if_shared(stripe);
        const WordSpan value = stripe.table.find(key, hash);
        if (!value.empty()) use(value);
        return !value.empty();
    }

    ALLSAT2_APART void store(WordSpan key, WordSpan value, std::uint64_t cost);
    std::size_t bytes();

    // The first of so many numbers in a row that this cache has not given out before. Searches that
    // start their keys with these cannot mistake each other's entries for their own.
    Word new_labels(std::size_t count) { return next_label_.fetch_add(count); }

    static Word hash_of(WordSpan key);

  private:
    // A stripe is mostly held for one look-up, which is too short to be worth a mutex.
    class SpinLock {
      public:
        void lock() {
            constexpr unsigned spins_before_yielding = 1 << 10;
            while (held_.exchange(true, std::memory_order_acquire)) {
                for (unsigned spins = 0; held_.load(std::memory_order_relaxed); ++spins) {
                    if (spins >= spins_before_yielding) std::this_thread::yield();
                }
            }
        }
        void unlock() { held_.store(false, std::memory_order_release); }

      private:
        std::atomic<bool> held_ = false;
    };

    // Aligned to the processor's cache lines, so that threads do not contend for one.
    struct alignas(64) Stripe {
        Stripe(std::size_t budget_bytes, Heartbeat* heartbeat) : table(budget_bytes, heartbeat) {}
        SpinLock lock;
        CacheTable table;
    };

    // The low bits of a hash pick the slot, so the high half picks the stripe.
    Stripe& stripe_of(Word hash) {
        return *stripes_[(hash >> (word_bits / 2)) & (stripes_.size() - 1)];
    }

    bool shared() const { return stripes_.size() > 1; }

    std::unique_lock<SpinLock> lock_if_shared(Stripe& stripe) const {
        return shared() ? std::unique_lock(stripe.lock) : std::unique_lock<SpinLock>();
    }

    std::vector<std::unique_ptr<Stripe>> stripes_;  // a power of two
    std::atomic<Word> next_label_ = 0;
};

}  // namespace allsat2
