// The arithmetic of the estimate in model_estimate.hpp.

#include "two_cnf/formula/model_estimate.hpp"

#include <algorithm>
#include <cassert>

#include "support/tuning.hpp"
#include "two_cnf/formula/closure_table.hpp"

namespace allsat2 {
namespace {

// Squaring a number doubles its logarithm, which brings out the next bit of the fraction.
ModelEstimate::Log log_of(std::uint64_t number) {
    assert(number > 0);
    constexpr unsigned point = 30;
    ModelEstimate::Log log = std::bit_width(number) - 1;
    std::uint64_t mantissa = (number << point) >> log;
    for (unsigned bit = 0; bit < ModelEstimate::fraction_bits; ++bit) {
        mantissa = (mantissa * mantissa) >> point;
        const unsigned reached_two = static_cast<unsigned>(mantissa >> (point + 1));
        mantissa >>= reached_two;
        log = 2 * log + reached_two;
    }
    return log;
}

}  // namespace

// Only the words that are not 0. In a large component those are few.
struct ModelEstimate::SparseSet {
    std::array<Word, most_closure_words> words;
    std::array<unsigned, most_closure_words> indices;
    unsigned used = 0;
};

ModelEstimate::ModelEstimate(std::vector<Word> related_sets, std::size_t members, bool accelerated)
    : related_sets_(std::move(related_sets)),
      words_(related_sets_.size() / members),
      accelerated_(accelerated) {
    assert(words_ <= most_closure_words && members <= words_ * word_bits);
    for (std::size_t degree = 0; degree < members; ++degree) {
        shares_.push_back(log_of(degree + 2) / (degree + 1));
    }
}

ModelEstimate::Log ModelEstimate::log_of_models(WordSpan places, Heartbeat& heartbeat) const {
    assert(places.size() == words_);
    SparseSet set;
    std::size_t size = 0;
    for (unsigned index = 0; index < words_; ++index) {
        if (places[index] == 0) continue;
        set.words[set.used] = places[index];
        set.indices[set.used++] = index;
        size += std::popcount(places[index]);
    }
    heartbeat.tick(size + size * set.used / tuning::order_search::words_in_a_step);
    return accelerated_ ? mean_of_both_accelerated(set) : mean_of_both(set);
}

// Between two whole powers it follows a straight line.
std::uint64_t ModelEstimate::power_of_two(Log log) {
    log = std::min(log, most_bits * one_bit);
    const std::uint64_t mantissa = one_bit + log % one_bit;
    const Log whole = log / one_bit;
    return whole > fraction_bits ? mantissa << (whole - fraction_bits)
                                 : mantissa >> (fraction_bits - whole);
}

ModelEstimate::Log ModelEstimate::mean_of_both(const SparseSet& set) const {
    return (by_cliques(set) + by_degrees(set)) / 2;
}

ModelEstimate::Log ModelEstimate::mean_of_both_accelerated(const SparseSet& set) const {
    return mean_of_both(set);
}

ModelEstimate::Log ModelEstimate::by_cliques(const SparseSet& set) const {
    std::array<Word, most_closure_words> uncovered, candidates;
    std::copy_n(set.words.begin(), set.used, uncovered.begin());
    // Covers a clique that starts in this word, and returns its size.
    const auto cover_clique = [&](unsigned first) {
        for (unsigned word = first; word < set.used; ++word) candidates[word] = uncovered[word];
        std::size_t size = 0;
        for (unsigned word = first; word < set.used; ++word) {
            for (; candidates[word] != 0; ++size) {
                const unsigned bit = std::countr_zero(candidates[word]);
                uncovered[word] &= ~bit_of(bit);
                const Word* related = related_to(set.indices[word] * word_bits + bit);
                for (unsigned later = word; later < set.used; ++later) {
                    candidates[later] &= related[set.indices[later]];
                }
            }
        }
        return size;
    };
    Log sum = 0;
    for (unsigned word = 0; word < set.used; ++word) {
        while (uncovered[word] != 0) {
            const std::size_t size = cover_clique(word);
            sum += size * shares_[size - 1];
        }
    }
    return sum;
}

ModelEstimate::Log ModelEstimate::by_degrees(const SparseSet& set) const {
    Log sum = 0;
    for (unsigned word = 0; word < set.used; ++word) {
        for_each_bit(set.words[word], set.indices[word], [&](unsigned place) {
            const Word* related = related_to(place);
            unsigned degree = 0;
            for (unsigned other = 0; other < set.used; ++other) {
                degree += std::popcount(related[set.indices[other]] & set.words[other]);
            }
            sum += shares_[degree];
        });
    }
    return sum;
}

}  // namespace allsat2
