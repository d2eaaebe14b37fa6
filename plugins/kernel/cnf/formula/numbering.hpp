// Numbers the variables that occur from 0, in the order of their ids. It needs a bit for each id.

#pragma once

#include <vector>

#include "cnf/formula/cnf.hpp"
#include "support/bits.hpp"
#include "support/heartbeat.hpp"
#include "support/input.hpp"
#include "support/literal.hpp"

namespace allsat2 {

class Numbering {
  public:
    Numbering(const Input& input, Heartbeat& heartbeat) : occurs_(input.num_vars / word_bits + 1) {
        for (const std::int32_t id : input.literals) {
            heartbeat.tick();
            if (id != 0) occurs_[std::abs(id) / word_bits] |= bit_of(std::abs(id));
        }
        for (const Word word : occurs_) {
            earlier_.push_back(size_);
            size_ += std::popcount(word);
        }
    }

    Variable size() const { return size_; }

    // No literal if the variable does not occur.
    Literal literal(std::int32_t id) const {
        const std::size_t index = std::abs(id) / word_bits;
        const Word bit = bit_of(std::abs(id));
        if ((occurs_[index] & bit) == 0) return no_literal;
        return Literal::of(earlier_[index] + std::popcount(occurs_[index] & (bit - 1)), id > 0);
    }

    // In rising order.
    template <class Visit>
    void for_each_id(Visit visit) const {
        for (std::size_t index = 0; index < occurs_.size(); ++index) {
            for_each_bit(occurs_[index], index, visit);
        }
    }

    // The input's clauses in these numbers. No variable is shown yet.
    Cnf cnf_of(const Input& input, Heartbeat& heartbeat) const {
        Cnf cnf{{}, std::vector<std::uint8_t>(size_)};
        std::vector<Literal> literals;
        input.for_each_clause([&](auto clause) {
            heartbeat.tick(1 + clause.size());
            literals.clear();
            for (const std::int32_t id : clause) literals.push_back(literal(id));
            cnf.add_clause(literals);
        });
        return cnf;
    }

  private:
    std::vector<Word> occurs_;
    std::vector<Variable> earlier_;  // by word, how many occur before it
    Variable size_ = 0;
};

}  // namespace allsat2
