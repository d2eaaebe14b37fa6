#include "count/cache.hpp"

#include <algorithm>
#include <cstring>

#include "support/cpu.hpp"

namespace allsat2 {
namespace {

constexpr unsigned address_bits = 40;
constexpr Word address_mask = (Word{1} << address_bits) - 1;
constexpr std::size_t least_slots = 256;
constexpr std::size_t least_page_words = 1 << 9;
constexpr std::size_t most_page_words = 1 << 18;
constexpr std::size_t shared_parts = 64;

// Never 0, which marks an empty slot.
Word tag_of(Word hash) { return (hash | Word{1} << address_bits) & ~address_mask; }

}  // namespace

CacheTable::CacheTable(std::size_t budget_bytes, Heartbeat* heartbeat)
    : budget_words_(budget_bytes / sizeof(Word)),
      page_words_(
          std::bit_floor(std::clamp(budget_words_ / 64, least_page_words, most_page_words))),
      heartbeat_(heartbeat),
      slots_(least_slots) {}

WordSpan CacheTable::find(Words key, Word hash) const {
    for (Word probe = hash;; ++probe) {
        const Word slot = slots_[probe & (slots_.size() - 1)];
        if (slot == 0) return {};
        if ((slot & ~address_mask) != tag_of(hash)) continue;
        const std::size_t address = slot & address_mask;
        const Word* entry =
            &pages_[address >> std::countr_zero(page_words_)].words[address & (page_words_ - 1)];
        const auto head = std::bit_cast<Head>(*entry);
        if (std::ranges::equal(key, Words(entry + 1, head.key_words))) {
            return {entry + 1 + key.size(), head.value_words};
        }
    }
}

void CacheTable::store(Words key, Word hash, Words value, std::uint64_t cost) {
    const Head head{key.size(), value.size(), static_cast<Word>(std::bit_width(cost))};
    if (head.words() > page_words_) return;
    if (!make_room(head.words())) {
        drop_cheaper_half();
        if (!make_room(head.words())) return;
    }
    Page& page = pages_.back();
    Word* entry = &page.words[page.used];
    *entry = std::bit_cast<Word>(head);
    std::ranges::copy(value, std::ranges::copy(key, entry + 1).out);
    index(hash, (pages_.size() - 1) * page_words_ + page.used);
    page.used += head.words();
    ++entries_;
}

bool CacheTable::make_room(std::size_t entry_words) {
    const auto affords = [&](std::size_t more) {
        return bytes() / sizeof(Word) + more <= budget_words_;
    };
    if (entries_ >= slots_.size() / 8 * 5) {
        if (!affords(slots_.size())) return false;
        rebuild_slots(2 * slots_.size());
    }
    if (pages_.empty() || pages_.back().used + entry_words > page_words_) {
        if (!affords(page_words_)) return false;
        pages_.push_back({std::unique_ptr<Word[]>(new Word[page_words_])});
    }
    return true;
}

template <class Visit>
void CacheTable::for_each_entry(Visit visit) {
    for (std::size_t number = 0; number < pages_.size(); ++number) {
        for (std::size_t offset = 0; offset < pages_[number].used;) {
            Word* entry = &pages_[number].words[offset];
            const auto head = std::bit_cast<Head>(*entry);
            tick(head.words());
            visit(head, entry, number * page_words_ + offset);
            offset += head.words();
        }
    }
}

// Within one class of cost the older entries go first. Survivors drop a class, so that results
// which were dear once do not stay for ever.
void CacheTable::drop_cheaper_half() {
    if (pages_.empty()) return;
    std::array<std::size_t, word_bits + 1> words_by_class{};
    std::size_t to_drop = 0;
    for_each_entry([&](Head head, Word*, std::size_t) {
        words_by_class[head.cost_class] += head.words();
        to_drop += head.words();
    });
    to_drop = (to_drop + 1) / 2;
    unsigned border = 0;
    for (; words_by_class[border] < to_drop; ++border) to_drop -= words_by_class[border];

    std::vector<std::size_t> used{0};
    entries_ = 0;
    for_each_entry([&](Head head, Word* entry, std::size_t) {
        if (head.cost_class < border) return;
        if (head.cost_class == border && to_drop > 0) {
            to_drop -= std::min(to_drop, head.words());
            return;
        }
        if (used.back() + head.words() > page_words_) used.push_back(0);
        head.cost_class -= head.cost_class > 0;
        *entry = std::bit_cast<Word>(head);
        std::memmove(&pages_[used.size() - 1].words[used.back()], entry,
                     head.words() * sizeof(Word));
        used.back() += head.words();
        ++entries_;
    });
    pages_.resize(used.size());
    for (std::size_t number = 0; number < used.size(); ++number) pages_[number].used = used[number];
    rebuild_slots(slots_.size());
}

void CacheTable::rebuild_slots(std::size_t size) {
    slots_ = {};  // First, so that the two tables never take room together.
    slots_.shrink_to_fit();
    slots_.reserve(size);
    while (slots_.size() < size) {
        tick(most_page_words / 8);
        slots_.resize(std::min(size, slots_.size() + most_page_words));
    }
    // Each slot is fetched some entries before it is written.
    std::array<std::pair<Word, std::size_t>, 16> waiting;
    std::size_t seen = 0;
    for_each_entry([&](Head head, Word* entry, std::size_t address) {
        auto& oldest = waiting[seen % waiting.size()];
        if (seen++ >= waiting.size()) index(oldest.first, oldest.second);
        oldest = {Cache::hash_of({entry + 1, head.key_words}), address};
        prefetch(&slots_[oldest.first & (size - 1)]);
    });
    for (const auto& [hash, address] : std::span(waiting.data(), std::min(seen, waiting.size()))) {
        index(hash, address);
    }
}

void CacheTable::index(Word hash, std::size_t address) {
    Word probe = hash;
    while (slots_[probe & (slots_.size() - 1)] != 0) ++probe;
    slots_[probe & (slots_.size() - 1)] = tag_of(hash) | address;
}

Cache::Cache(std::size_t budget_bytes, bool shared, Heartbeat& heartbeat) {
    const std::size_t parts = shared ? shared_parts : 1;
    while (parts_.size() < parts)
        parts_.push_back(
            std::make_unique<Part>(budget_bytes / parts, shared ? nullptr : &heartbeat));
}

void Cache::store(Words key, Words value, std::uint64_t cost) {
    const Word hash = hash_of(key);
    const Access access(*this, hash);
    CacheTable& table = access.part.table;
    if (parts_.size() == 1 || table.find(key, hash).empty()) table.store(key, hash, value, cost);
}

std::size_t Cache::bytes() {
    std::size_t total = 0;
    for (Word part = 0; part < parts_.size(); ++part)
        total += Access(*this, part << 32).part.table.bytes();
    return total;
}

Word Cache::hash_of(Words key) {
    Word hash = 0;
    for (const Word word : key) {
        hash = (hash ^ word ^ word >> 32) * 0x9E3779B97F4A7C15;
        hash = (hash ^ hash >> 29) * 0xBF58476D1CE4E5B9;
    }
    return hash ^ hash >> 32;
}

}  // namespace allsat2
