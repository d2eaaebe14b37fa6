// Bonds: what binds the w positions of a row (docs/row-format.md).
//
// A variable is in at most one `implies` and one `equal`, and of an `equal` only the leader may be
// in an `implies`. `Rows` takes no other bonds, and all that follows relies on it.

#pragma once

#include <span>
#include <vector>

#include "clauses.hpp"

namespace checker {

// An `implies` is a head and its body; an `equal` is a leader and its followers.
struct Bond {
    bool is_equal;
    Literal first;
    Clause rest;
};

// A row's bonds as they are stored: for each, a word with its size and kind, then its literals.
using Bonds = std::span<const std::uint32_t>;

inline void append_bond(std::vector<std::uint32_t>& bonds, bool is_equal, Clause literals) {
    bonds.push_back(static_cast<std::uint32_t>(2 * literals.size() + is_equal));
    bonds.insert(bonds.end(), literals.begin(), literals.end());
}

template <class Action>
void for_each_bond(Bonds bonds, Action act) {
    while (!bonds.empty()) {
        const std::size_t size = bonds[0] / 2;
        act(Bond{bonds[0] % 2 == 1, bonds[1], bonds.subspan(2, size - 1)});
        bonds = bonds.subspan(1 + size);
    }
}

// Together, these implications say what the bonds say. Those of one premise come in a run.
template <class Action>
void for_each_implication(Bonds bonds, Action act) {
    for_each_bond(bonds, [&](Bond bond) {
        for (const Literal other : bond.rest) act(bond.first, other);
        if (!bond.is_equal) return;
        for (const Literal other : bond.rest) act(negation(bond.first), negation(other));
    });
}

// The bonds of one row at a time, for looking up a literal.
class BondIndex {
  public:
    explicit BondIndex(std::size_t width) : width_(width) {}

    void load(Bonds bonds) {
        if (!bonds.empty() && leaders_.empty()) {
            leaders_.resize(2 * width_, none);
            heads_.resize(2 * width_, none);
            is_in_clause_.resize(2 * width_);
        }
        for_each_implication(loaded_, [&](Literal, Literal x) { leaders_[x] = heads_[x] = none; });
        loaded_ = bonds;
        for_each_bond(bonds, [&](Bond bond) {
            for (const Literal other : bond.rest) {
                (bond.is_equal ? leaders_ : heads_)[other] = bond.first;
                if (bond.is_equal) leaders_[negation(other)] = negation(bond.first);
            }
        });
    }

    // The literal of its `equal`'s leader that has the same value, or else the literal itself.
    Literal leader(Literal literal) const {
        return loaded_.empty() || leaders_[literal] == none ? literal : leaders_[literal];
    }

    // The head of the `implies` whose body has this literal, or `none`.
    Literal head(Literal literal) const { return loaded_.empty() ? none : heads_[literal]; }

    // Whether the bonds alone make a clause over the columns true. With leaders put for their
    // followers, that takes opposite literals, or a negated head with a literal of its body.
    bool entail(Clause clause) {
        if (loaded_.empty()) return false;
        for (const Literal literal : clause) is_in_clause_[leader(literal)] = true;
        bool is_entailed = false;
        for (const Literal literal : clause) {
            const Literal own = leader(literal);
            is_entailed |= is_in_clause_[negation(own)] ||
                           (head(own) != none && is_in_clause_[negation(head(own))]);
        }
        for (const Literal literal : clause) is_in_clause_[leader(literal)] = false;
        return is_entailed;
    }

  private:
    std::size_t width_;
    Bonds loaded_;
    Literals leaders_, heads_;
    std::vector<char> is_in_clause_;
};

}  // namespace checker
