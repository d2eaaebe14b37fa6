// The cache's hash table (see cache.hpp), with linear probing.
//
// A slot has an entry's *address* in its low bits: its position in words, as if all pages were one.
// The high bits are a *tag*, taken from the hash, which rules out most other keys without a look at
// the entry.

#include "support/count/cache.hpp"

#include <algorithm>
#include <cassert>
#include <cstring>

#include "support/cpu.hpp"
#include "support/hash.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

constexpr unsigned address_bits = 40;
constexpr Word address_mask = (Word{1} << address_bits) - 1;

// Never 0, which marks an empty slot.
Word tag_of(Word hash) { return (hash | (Word{1} << address_bits)) & ~address_mask; }

}  // namespace

CacheTable::CacheTable(std::size_t budget_bytes, Heartbeat* heartbeat)
    : budget_words_(budget_bytes / sizeof(Word)),
      page_words_(std::bit_floor(std::clamp(budget_words_ / tuning::cache::pages_in_budget,
                                            tuning::cache::least_page_words,
                                            tuning::cache::most_page_words))),
      heartbeat_(heartbeat),
      slots_(tuning::cache::least_slots) {
    publish_sizes();
}

WordSpan CacheTable::find(WordSpan key, Word hash) const {
    for (Word probe = hash;; ++probe) {
        const Word slot = slots_[probe & (slots_.size() - 1)];
        if (slot == 0) return {};
        if ((slot & ~address_mask) != tag_of(hash)) continue;
        const std::size_t address = slot & address_mask;
        const Page& page = pages_[address >> std::countr_zero(page_words_)];
        const Word* entry = &page.words[address & (page_words_ - 1)];
        const auto header = std::bit_cast<Header>(*entry);
        if (std::ranges::equal(key, WordSpan(entry + 1, header.key_words))) {
            return {entry + 1 + key.size(), header.value_words};
        }
    }
}

void CacheTable::store(WordSpan key, Word hash, WordSpan value, std::uint64_t cost) {
    assert(!key.empty() && !value.empty());
    assert(hash == Cache::hash_of(key));
    assert(find(key, hash).empty());
    const Header header{key.size(), value.size(), static_cast<Word>(std::bit_width(cost))};
    if (header.words() > page_words_) return;
    if (!make_room(header.words())) {
        drop_cheaper_half();
        if (!make_room(header.words())) return;
    }
    Page& page = pages_.back();
    assert(page.used + header.words() <= page_words_);
    Word* entry = &page.words[page.used];
    *entry = std::bit_cast<Word>(header);
    std::ranges::copy(key, entry + 1);
    std::ranges::copy(value, entry + 1 + key.size());
    add_slot(hash, (pages_.size() - 1) * page_words_ + page.used);
    page.used += header.words();
    ++entries_;
}

void CacheTable::publish_sizes() {
    bytes_.store(words() * sizeof(Word), std::memory_order_relaxed);
    first_slot_.store(reinterpret_cast<std::uintptr_t>(slots_.data()), std::memory_order_relaxed);
    slot_mask_.store(slots_.size() - 1, std::memory_order_relaxed);
}

// Grows the slots and the pages for one more entry, or returns false if the budget forbids it.
bool CacheTable::make_room(std::size_t entry_words) {
    const auto affords = [&](std::size_t more) { return words() + more <= budget_words_; };
    if (entries_ >= slots_.size() / 8 * tuning::cache::most_eighths_filled) {
        if (!affords(slots_.size())) return false;
        rebuild_slots(2 * slots_.size());
    }
    if (pages_.empty() || pages_.back().used + entry_words > page_words_) {
        if (!affords(page_words_)) return false;
        pages_.push_back({std::unique_ptr<Word[]>(new Word[page_words_])});
        publish_sizes();
    }
    return true;
}

// Calls `visit(header, entry, address)`, oldest first.
template <class Visit>
void CacheTable::for_each_entry(Visit visit) {
    for (std::size_t number = 0; number < pages_.size(); ++number) {
        std::size_t offset = 0;
        while (offset < pages_[number].used) {
            Word* entry = &pages_[number].words[offset];
            const auto header = std::bit_cast<Header>(*entry);
            tick(header.words());
            visit(header, entry, number * page_words_ + offset);
            offset += header.words();
        }
    }
}

// Within one class of cost the older entries go first. Survivors drop a class, so that results
// which were dear once do not stay for ever.
void CacheTable::drop_cheaper_half() {
    if (pages_.empty()) return;

    // Find the class that straddles the half, and how many of its words must go.
    std::array<std::size_t, word_bits + 1> words_by_class{};
    std::size_t to_drop = 0;
    for_each_entry([&](Header header, Word*, std::size_t) {
        words_by_class[header.cost_class] += header.words();
        to_drop += header.words();
    });
    to_drop = (to_drop + 1) / 2;
    unsigned border = 0;
    while (words_by_class[border] < to_drop) {
        to_drop -= words_by_class[border];
        ++border;
    }

    // Move the survivors to the front.
    std::vector<std::size_t> used{0};  // by page
    entries_ = 0;
    for_each_entry([&](Header header, Word* entry, std::size_t) {
        if (header.cost_class < border) return;
        if (header.cost_class == border && to_drop > 0) {
            to_drop -= std::min(to_drop, header.words());
            return;
        }
        if (used.back() + header.words() > page_words_) used.push_back(0);
        if (header.cost_class > 0) --header.cost_class;
        *entry = std::bit_cast<Word>(header);
        std::memmove(&pages_[used.size() - 1].words[used.back()], entry,
                     header.words() * sizeof(Word));
        used.back() += header.words();
        ++entries_;
    });
    assert(to_drop == 0 && used.size() <= pages_.size());
    pages_.resize(used.size());
    for (std::size_t number = 0; number < used.size(); ++number) pages_[number].used = used[number];
    rebuild_slots(slots_.size());
}

void CacheTable::rebuild_slots(std::size_t size) {
    using namespace tuning::memory;
    assert(std::has_single_bit(size) && entries_ < size);
    slots_ = {};  // First, so that the two tables never take room together.
    slots_.shrink_to_fit();
    slots_.reserve(size);
    // Clearing gigabytes takes long, so it is done in pieces, with a chance to stop after each.
    constexpr std::size_t words_in_cache_line = 8;
    while (slots_.size() < size) {
        tick(tuning::cache::most_page_words / words_in_cache_line);
        slots_.resize(std::min(size, slots_.size() + tuning::cache::most_page_words));
    }
    publish_sizes();

    // Nearly every slot misses the processor's cache. So an entry waits in a ring for a few turns,
    // while its slot is fetched.
    struct Waiting {
        Word hash;
        std::size_t address;
    };
    std::array<Waiting, slots_ahead> ring;
    std::size_t seen = 0;
    for_each_entry([&](Header header, Word* entry, std::size_t address) {
        Waiting& oldest = ring[seen % slots_ahead];
        if (seen >= slots_ahead) add_slot(oldest.hash, oldest.address);
        oldest = {Cache::hash_of({entry + 1, header.key_words}), address};
        prefetch(&slots_[oldest.hash & (size - 1)]);
        ++seen;
    });
    assert(seen == entries_);
    for (const Waiting& last : std::span(ring.data(), std::min(seen, slots_ahead))) {
        add_slot(last.hash, last.address);
    }
}

void CacheTable::add_slot(Word hash, std::size_t address) {
    assert(address <= address_mask);
    Word probe = hash;
    while (slots_[probe & (slots_.size() - 1)] != 0) ++probe;
    slots_[probe & (slots_.size() - 1)] = tag_of(hash) | address;
}

Cache::Cache(std::size_t budget_bytes, bool shared, Heartbeat& heartbeat) {
    const std::size_t stripes = shared ? tuning::cache::shared_stripes : 1;
    while (stripes_.size() < stripes) {
        stripes_.push_back(
            std::make_unique<Stripe>(budget_bytes / stripes, shared ? nullptr : &heartbeat));
    }
}

void Cache::store(WordSpan key, WordSpan value, std::uint64_t cost) {
    const Word hash = hash_of(key);
    Stripe& stripe = stripe_of(hash);
    const auto lock = lock_if_shared(stripe, hash);
    // Another thread may have been quicker.
    if (shared() && (!lock || !stripe.table.find(key, hash).empty())) return;
    stripe.table.store(key, hash, value, cost);
}

std::size_t Cache::bytes() {
    std::size_t total = 0;
    for (const auto& stripe : stripes_) total += stripe->table.bytes();
    return total;
}

// Multiplying spreads each bit upwards, and shifting brings the high bits down again.
Word Cache::hash_of(WordSpan key) {
    constexpr Word splitmix_multiplier = 0xBF58476D1CE4E5B9;
    Word hash = 0;
    for (const Word word : key) {
        hash = (hash ^ word ^ (word >> 32)) * golden_multiplier;
        hash = (hash ^ (hash >> 29)) * splitmix_multiplier;
    }
    return hash ^ (hash >> 32);
}

}  // namespace allsat2
