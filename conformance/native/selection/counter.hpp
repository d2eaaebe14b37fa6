// Clauses that allow only some sizes.
//
// A count is in unary: its literal i is true exactly if more than i of the counted ones are. It may
// be cut off at a limit. Two halves are counted, and their counts are added.

#pragma once

#include "encoder.hpp"
#include "selection.hpp"

namespace checker {

class Counter {
  public:
    explicit Counter(Encoder& encoder) : encoder_(encoder) {}

    // It counts the true columns or the false ones, whichever needs the lower limit.
    void require(Sizes sizes, std::size_t width) {
        if (sizes.least > sizes.most) return encoder_.add({});
        if (sizes.least == 0 && sizes.most == width) return;
        const auto limit = [&](Sizes one) { return one.most < width ? one.most + 1 : one.least; };
        const Sizes of_false{width - sizes.most, width - sizes.least};
        const bool value = limit(sizes) <= limit(of_false);
        const Sizes allowed = value ? sizes : of_false;
        Literals counted;
        for (Variable column = 0; column < width; ++column)
            counted.push_back(literal_of(column, value));
        const Literals more_than = count(counted, limit(allowed));
        if (allowed.least > 0) encoder_.add({more_than[allowed.least - 1]});
        if (allowed.most < width) encoder_.add({negation(more_than[allowed.most])});
    }

  private:
    // A direct sum is the easier to reason with, but it has clauses for each pair of digits.
    static constexpr std::size_t most_direct_pairs = 1024;

    Literals count(Clause literals, std::size_t limit) {
        if (literals.size() == 1) return {literals[0]};
        const Literals first = count(literals.first(literals.size() / 2), limit);
        return sum(first, count(literals.subspan(literals.size() / 2), limit), limit);
    }

    Literals sum(Literals a, Literals b, std::size_t limit) {
        a.resize(std::min(a.size(), limit));
        b.resize(std::min(b.size(), limit));
        if (a.empty() || b.empty()) return a.empty() ? b : a;
        const bool is_small = a.size() * b.size() <= most_direct_pairs;
        return is_small ? direct_sum(a, b, limit) : merged_sum(a, b, limit);
    }

    Literals direct_sum(const Literals& a, const Literals& b, std::size_t limit) {
        Literals total(std::min(a.size() + b.size(), limit));
        for (Literal& digit : total) digit = encoder_.new_literal();
        for (std::size_t i = 0; i <= a.size(); ++i) {
            for (std::size_t j = 0; j <= b.size(); ++j) {
                if (0 < i + j && i + j <= total.size()) {
                    Literals at_least{total[i + j - 1]};
                    if (i > 0) at_least.push_back(negation(a[i - 1]));
                    if (j > 0) at_least.push_back(negation(b[j - 1]));
                    encoder_.add(std::move(at_least));
                }
                if (i + j < total.size()) {
                    Literals at_most{negation(total[i + j])};
                    if (i < a.size()) at_most.push_back(a[i]);
                    if (j < b.size()) at_most.push_back(b[j]);
                    encoder_.add(std::move(at_most));
                }
            }
        }
        return total;
    }

    // Batcher's odd-even merge.
    Literals merged_sum(const Literals& a, const Literals& b, std::size_t limit) {
        const Literals even = sum(every_other(a, 0), every_other(b, 0), limit / 2 + 1);
        const Literals odd = sum(every_other(a, 1), every_other(b, 1), limit / 2);
        const auto digit = [](const Literals& digits, std::size_t at) {
            return at < digits.size() ? Literals{digits[at]} : Literals{};
        };
        Literals total{even[0]};
        for (std::size_t at = 0; total.size() < std::min(a.size() + b.size(), limit); ++at) {
            const Literals next = sum(digit(odd, at), digit(even, at + 1), limit - total.size());
            total.insert(total.end(), next.begin(), next.end());
        }
        return total;
    }

    static Literals every_other(const Literals& digits, std::size_t first) {
        Literals chosen;
        for (std::size_t at = first; at < digits.size(); at += 2) chosen.push_back(digits[at]);
        return chosen;
    }

    Encoder& encoder_;
};

}  // namespace checker
