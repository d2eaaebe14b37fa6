// For each column, the shares of the models that have a 0 and a 1 there, in floating point. Exact
// counts can have as many bits as there are columns. diagram.hpp has the definitions.
//
// A term's *flow* is the share of all models that pass through it. An element's share of 1s is the
// sum of the flows of the terms in which it is 1, and of half of those in which it is free. Nothing
// is subtracted and nothing underflows, so a share is 0 exactly if it should be.

#include <algorithm>
#include <cassert>

#include "diagram/diagram.hpp"
#include "support/share.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

// Terms are numbered 2 * node + value here.
class Diagram::ShareFinder {
  public:
    ShareFinder(const Diagram& diagram, Heartbeat& heartbeat)
        : diagram_(diagram),
          heartbeat_(heartbeat),
          flows_(2 * (std::size_t{diagram.root_} + 1)),
          ones_(diagram.elements()) {
        std::vector<Share> entering(diagram.root_ + 1);
        entering[diagram.root_] = 1;
        for (NodeId node = diagram.root_ + 1; node-- > 0;) {
            if (entering[node].is_zero()) continue;
            const Natural count = diagram.count_of(node);
            heartbeat.tick(count.words().size());
            for (const bool value : {false, true}) {
                const Share flow =
                    entering[node] * Share::of(diagram.term_count(node, value), count);
                flows_[2 * node + value] = flow;
                for_each_item(2 * node + value, [&](Item item) {
                    if (item.kind == Item::factor) entering[item.id] += flow;
                    if (item.kind == Item::one) ones_[item.id] += flow;
                    if (item.kind == Item::free) ones_[item.id] += flow * 0.5;
                });
            }
        }
    }

    Share ones(Element element) const { return ones_[element]; }

    Share zeros(Element element) {
        // Each step above may round, by 2^-53. What is left must stand well clear of that.
        const auto steps = static_cast<double>(diagram_.nodes_.size() + diagram_.items_.size());
        const double rest = 1 - ones_[element].value();
        const double least = std::max(tuning::diagram::least_rest,
                                      steps * tuning::diagram::least_rest_for_a_rounding);
        return rest > least ? rest : zeros_by_sum(element);
    }

  private:
    // Its choice counts as an item that is 1. A term without flow has none.
    template <class Visit>
    void for_each_item(std::uint32_t term, Visit visit) const {
        if (flows_[term].is_zero()) return;
        const NodeId node = term / 2;
        const bool value = term % 2;
        if (value) visit(Item{Item::one, diagram_.nodes_[node].element});
        const auto items = diagram_.term(node, value);
        heartbeat_.tick(items.size());
        for (const Item item : items) visit(item);
    }

    // A term *leads to* an element if it mentions it, or has a factor with such a term. Follow a
    // model from the root along those. It has a 0 if it turns into another term, or into half of
    // one in which the element is free. Here the element is mostly 1, so the root leads to it.
    Share zeros_by_sum(Element element) {
        if (last_led_to_.empty()) index_the_terms();
        Share zeros;
        std::vector<NodeId> nodes;
        const auto mark = [&](std::uint32_t term) {
            const bool is_new_node =
                last_led_to_[term] != element && last_led_to_[term ^ 1] != element;
            if (is_new_node) nodes.push_back(term / 2);
            last_led_to_[term] = element;
        };
        for (const Mention mention : mentions_[element]) {
            if (mention.is_free) zeros += flows_[mention.term] * 0.5;
            mark(mention.term);
        }
        for (std::size_t next = 0; next < nodes.size(); ++next) {
            const auto users = users_[nodes[next]];
            heartbeat_.tick(1 + users.size());
            for (const std::uint32_t term : users) mark(term);
        }
        for (const NodeId node : nodes) {
            for (const std::uint32_t term : {2 * node, 2 * node + 1}) {
                if (last_led_to_[term] != element) zeros += flows_[term];
            }
        }
        return zeros;
    }

    void index_the_terms() {
        last_led_to_.assign(flows_.size(), none);
        mentions_ = Lists<Mention>(ones_.size(), heartbeat_, [&](auto add) {
            for (std::uint32_t term = 0; term < flows_.size(); ++term) {
                for_each_item(term, [&](Item item) {
                    if (item.kind != Item::factor) add(item.id, {term, item.kind == Item::free});
                });
            }
        });
        users_ = Lists<std::uint32_t>(flows_.size() / 2, heartbeat_, [&](auto add) {
            for (std::uint32_t term = 0; term < flows_.size(); ++term) {
                for_each_item(term, [&](Item item) {
                    if (item.kind == Item::factor) add(item.id, term);
                });
            }
        });
    }

    struct Mention {
        std::uint32_t term : 31;
        std::uint32_t is_free : 1;
    };

    const Diagram& diagram_;
    Heartbeat& heartbeat_;
    std::vector<Share> flows_;          // by term
    std::vector<Share> ones_;           // by element
    Lists<Mention> mentions_;           // by element
    Lists<std::uint32_t> users_;        // by node, the terms that have it for a factor
    std::vector<Element> last_led_to_;  // by term
};

std::vector<Diagram::LogShares> Diagram::log_shares(Heartbeat& heartbeat) const {
    assert(has_counts());
    std::vector<LogShares> shares;
    const double of_none = Share(0).log2();
    for (const char symbol : lifting_.all_zero) {
        shares.push_back(symbol == '1' ? LogShares{of_none, 0} : LogShares{0, of_none});
    }
    if (count().is_zero()) return shares;
    ShareFinder finder(*this, heartbeat);
    for (Element element = 0; element < elements(); ++element) {
        if (lifting_.columns[element].empty()) continue;
        const double zero = finder.zeros(element).log2(), one = finder.ones(element).log2();
        for (const Column column : lifting_.columns[element]) {
            heartbeat.tick();
            shares[column.index] = column.switched ? LogShares{one, zero} : LogShares{zero, one};
        }
    }
    return shares;
}

}  // namespace allsat2
