// The cache of a count: the values of subproblems, within a memory budget. Keys and values are
// lists of words. Keys are stored whole and compared exactly, so a clash of hashes cannot spoil a
// count.

#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "support/bits.hpp"
#include "support/cpu.hpp"
#include "support/heartbeat.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

// A hash table for one thread. *Entries* lie back to back in *pages*, and *slots* point to them.
// When the budget is used up, the half of the entries that were cheapest to compute is dropped.
class CacheTable {
  public:
    CacheTable(std::size_t budget_bytes, Heartbeat*);

    // The stored value, valid until the next `store`; empty if there is none.
    WordSpan find(WordSpan key, Word hash) const;

    // `cost` is the work that the value took.
    void store(WordSpan key, Word hash, WordSpan value, std::uint64_t cost);

    // These two may be called while another thread works on the table.
    std::size_t bytes() const { return bytes_.load(std::memory_order_relaxed); }
    void prefetch_slot(Word hash) const {
        const std::size_t slot = hash & slot_mask_.load(std::memory_order_relaxed);
        prefetch(reinterpret_cast<const void*>(first_slot_.load(std::memory_order_relaxed) +
                                               slot * sizeof(Word)));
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
    std::size_t words() const { return pages_.size() * page_words_ + slots_.size(); }
    void publish_sizes();
    bool make_room(std::size_t entry_words);
    void drop_cheaper_half();
    void rebuild_slots(std::size_t size);
    void add_slot(Word hash, std::size_t address);
    template <class Visit>
    void for_each_entry(Visit);

    // First, as it changes with every entry: it then shares a line of memory with the lock.
    std::size_t entries_ = 0;
    const std::size_t budget_words_;
    const std::size_t page_words_;  // a power of two
    Heartbeat* heartbeat_;          // null where threads share the table
    std::vector<Page> pages_;
    std::vector<Word> slots_;  // 0, or some bits of the hash and the entry's address
    // Copies, for threads that do not hold the lock.
    std::atomic<std::size_t> bytes_;
    std::atomic<std::uintptr_t> first_slot_;
    std::atomic<std::size_t> slot_mask_;
};

// For one thread, one table. For several, many *stripes*: tables behind locks. No thread waits long
// for a stripe, as while another rebuilds it. It finds or stores nothing there instead, which costs
// about one decision, since the smaller subproblems lie in other stripes.
class Cache {
  public:
    Cache(std::size_t budget_bytes, bool shared, Heartbeat&);

    // Calls `use` with the stored value, if there is one.
    template <class Use>
    bool find(WordSpan key, Use use) {
        const Word hash = hash_of(key);
        Stripe& stripe = stripe_of(hash);
        const auto lock = lock_if_shared(stripe, hash);
        if (shared() && !lock) return false;
        const WordSpan value = stripe.table.find(key, hash);
        if (!value.empty()) use(value);
        return !value.empty();
    }

    // Makes a `find` for this key quicker, if some other work comes in between.
    void prefetch(WordSpan key) {
        const Word hash = hash_of(key);
        stripe_of(hash).table.prefetch_slot(hash);
    }

    ALLSAT2_APART void store(WordSpan key, WordSpan value, std::uint64_t cost);
    std::size_t bytes();

    // The first of so many numbers in a row that this cache has not given out before. Searches that
    // start their keys with these cannot mistake each other's entries for their own.
    Word new_labels(std::size_t count) { return next_label_.fetch_add(count); }

    static Word hash_of(WordSpan key);

  private:
    class SpinLock {
      public:
        // Waits for as long as a few look-ups take.
        bool try_lock() {
            unsigned spins = 0;
            while (held_.exchange(true, std::memory_order_acquire)) {
                while (held_.load(std::memory_order_relaxed)) {
                    if (++spins > tuning::cache::most_spins) return false;
                }
            }
            return true;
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

    // The lock is often in another core's cache, and the slot in none. The two waits overlap.
    std::unique_lock<SpinLock> lock_if_shared(Stripe& stripe, Word hash) const {
        if (!shared()) return {};
        stripe.table.prefetch_slot(hash);
        return {stripe.lock, std::try_to_lock};
    }

    std::vector<std::unique_ptr<Stripe>> stripes_;  // a power of two
    std::atomic<Word> next_label_ = 0;
};

}  // namespace allsat2
