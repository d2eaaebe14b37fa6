// Grows the diagram of component_cache.hpp, and searches it for models.

#include "cnf/rows/component_cache.hpp"

#include <cassert>
#include <utility>

#include "support/hash.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

std::uint32_t hash_of_key(WordSpan key) {
    Word hash = 0;
    for (const Word word : key) hash = (std::rotl(hash, 29) ^ word) * golden_multiplier;
    // The product's low bits know only the low bits of the last word.
    return static_cast<std::uint32_t>(((hash ^ (hash >> 32)) * golden_multiplier) >> 32);
}

}  // namespace

ComponentCache::ComponentCache(const GeneralContext& context, Splitter& splitter, PivotRule rule)
    : context_(context),
      splitter_(splitter),
      rule_(rule),
      // Beside its changes, a branch has at most one item for each variable.
      scratch_(HeaderCells{}.size() + context.formula.columns.total_items() +
               context.formula.cnf.variables()) {
    clear();
}

void ComponentCache::clear() {
    nodes_.clear();
    keys_.clear();
    contents_.clear();
    slots_.assign(tuning::cnf_rows::first_slots, {});
    root_ = none;
    bytes_ = 0;
}

ComponentCache::Branch ComponentCache::root() {
    if (root_ == none) {
        splitter_.split_root(outcome_);
        find_children();
        root_ = store_branch();
    }
    return branch_at(root_);
}

void ComponentCache::choose_pivot(NodeId id) {
    const Steps before = splitter_.steps();
    nodes_[id].first = context_.first_branch(splitter_.choose_pivot(key(id), rule_));
    assert(context_.formula.cnf.shown[nodes_[id].first.variable()] == (shown(id) > 0));
    context_.heartbeat.tick(splitter_.steps() - before);
}

bool ComponentCache::split(NodeId id, bool value) {
    assert(nodes_[id].branches[value] == none && verdict(id, value) == Verdict::unknown);
    const Literal literal = Literal::of(pivot(id), value);
    const Steps before = splitter_.steps();
    const bool is_consistent = splitter_.split(key(id), literal, outcome_);
    context_.heartbeat.tick(tuning::cnf_rows::work_of_storing_a_split + splitter_.steps() - before);
    if (is_consistent) {
        find_children();
        if (std::ranges::none_of(children_,
                                 [&](NodeId child) { return nodes_[child].is_dead(); })) {
            nodes_[id].branches[value] = store_branch();
            return true;
        }
    }
    refute(id, value);
    return false;
}

void ComponentCache::find_children() {
    outcome_.put_small_components_first();
    children_.clear();
    for (const Outcome::Component component : outcome_.components) {
        children_.push_back(find_or_add(outcome_.key(component), component.shown));
    }
}

std::uint32_t ComponentCache::store_branch() {
    const Simplified& formula = context_.formula;
    BranchHeader header{};
    // The lists are written through a pointer, which is twice as fast as appending each item.
    std::uint32_t* const lists = scratch_.data() + HeaderCells{}.size();
    std::uint32_t* out = lists;
    for (const Literal literal : outcome_.literals) {
        for (const Column column : formula.columns[literal.variable()]) {
            *out++ = Change(column.index, column.symbol(literal.value())).code();
        }
    }
    for (const Variable variable : outcome_.dont_cares) {
        if (formula.tied(variable)) continue;
        *out++ = Change(formula.columns[variable].front().index, '2').code();
        ++header.dont_cares;
    }
    header.changes = static_cast<std::uint32_t>(out - lists);
    header.children = static_cast<std::uint16_t>(children_.size());
    for (const NodeId child : children_) *out++ = child;
    if (context_.settings.wildcards) {
        for (const Variable variable : outcome_.dont_cares) {
            if (formula.tied(variable)) *out++ = variable;
        }
        for (const Literal literal : outcome_.literals) *out++ = literal.code;
        header.tied = static_cast<std::uint16_t>(outcome_.dont_cares.size() - header.dont_cares);
        header.literals = static_cast<std::uint16_t>(outcome_.literals.size());
    }
    assert(out <= scratch_.data() + scratch_.size());
    std::memcpy(scratch_.data(), &header, sizeof header);

    const auto start = static_cast<std::uint32_t>(contents_.size());
    contents_.insert(contents_.end(), scratch_.data(), out);
    bytes_ += (contents_.size() - start) * sizeof(std::uint32_t);
    return start;
}

ComponentCache::NodeId ComponentCache::find_or_add(WordSpan wanted, unsigned shown) {
    assert(std::in_range<std::uint16_t>(wanted.size()) && std::in_range<std::uint16_t>(shown));
    if (2 * nodes_.size() >= slots_.size()) grow_slots();
    const std::uint32_t hash = hash_of_key(wanted);
    const std::size_t mask = slots_.size() - 1;
    std::size_t index = hash & mask;
    for (; slots_[index].node != none; index = (index + 1) & mask) {
        const Slot slot = slots_[index];
        if (slot.hash == hash && std::ranges::equal(key(slot.node), wanted)) return slot.node;
    }
    slots_[index] = {hash, static_cast<NodeId>(nodes_.size())};
    nodes_.push_back({static_cast<std::uint32_t>(keys_.size()),
                      static_cast<std::uint16_t>(wanted.size()),
                      static_cast<std::uint16_t>(shown)});
    keys_.insert(keys_.end(), wanted.begin(), wanted.end());
    // The table is between a quarter and a half full.
    bytes_ += sizeof(Node) + wanted.size_bytes() + 3 * sizeof(Slot);
    return slots_[index].node;
}

void ComponentCache::grow_slots() {
    assert(std::has_single_bit(slots_.size()));
    std::vector<Slot> grown(2 * slots_.size());
    const std::size_t mask = grown.size() - 1;
    for (const Slot slot : slots_) {
        if (slot.node == none) continue;
        std::size_t index = slot.hash & mask;
        while (grown[index].node != none) index = (index + 1) & mask;
        grown[index] = slot;
    }
    slots_ = std::move(grown);
    if (slots_.size() == tuning::cnf_rows::slots_of_a_large_cache) {
        const std::size_t most =
            std::min(context_.settings.cache_bytes, tuning::cnf_rows::most_reserved_bytes);
        nodes_.reserve(most / sizeof(Node));
        keys_.reserve(most / sizeof(Word));
        contents_.reserve(most / sizeof(std::uint32_t));
    }
}

Verdict ComponentCache::search(NodeId id, bool value, const Attempt& attempt) {
    give_up_at_ = unlimited;
    return search_branch(id, value, attempt);
}

// The recursion is no deeper than a table has variables.
Verdict ComponentCache::search_branch(NodeId id, bool value, const Attempt& attempt) {
    if (verdict(id, value) != Verdict::unknown) return verdict(id, value);
    if (splitter_.steps() >= give_up_at_) return Verdict::unknown;
    if (!expand(id, value)) {
        const Steps allowed = bytes() > attempt.most_bytes ? 0 : attempt.most_steps;
        give_up_at_ = std::min(give_up_at_, splitter_.steps() + allowed);
        return Verdict::unsatisfiable;
    }
    Verdict result = Verdict::satisfiable;
    const std::size_t children = branch(id, value).children.size();
    for (std::size_t child = 0; child < children && result == Verdict::satisfiable; ++child) {
        result = search_node(branch(id, value).children[child], attempt);
    }
    nodes_[id].verdicts[value] = result;
    return result;
}

Verdict ComponentCache::search_node(NodeId id, const Attempt& attempt) {
    if (verdict(id, false) == Verdict::satisfiable || verdict(id, true) == Verdict::satisfiable) {
        return Verdict::satisfiable;
    }
    const bool first = attempt.phases.literal_of(pivot(id)).value();
    const Verdict result = search_branch(id, first, attempt);
    return result == Verdict::unsatisfiable ? search_branch(id, !first, attempt) : result;
}

}  // namespace allsat2
