// In how many models each column is 1, by one pass from the root down. diagram.hpp has the
// definitions.
//
// A node's *context* is the number of ways to complete one of its models to a model of the root.
// So context times count is how many models pass through a term. An element of the term that is 1
// is so in all of those, and a free one in half.
//
// diagram/walks/totals.cpp gives the same numbers, also with sizes and weights. Without those, this
// is faster, as it needs no gates and finds the counts at the nodes.

#include <cassert>
#include <utility>

#include "diagram/diagram.hpp"

namespace allsat2 {

std::vector<Natural> Diagram::true_counts(Heartbeat& heartbeat) const {
    assert(has_counts());
    if (root_ == none) return std::vector<Natural>(width());
    std::vector<Natural> ones(lifting_.columns.size());  // by element
    std::vector<Natural> contexts(root_ + 1);
    contexts[root_] = 1;
    for (NodeId node = root_ + 1; node-- > 0;) {
        const Natural context = std::exchange(contexts[node], {});
        if (context.is_zero()) continue;
        for (const bool value : {false, true}) {
            const Natural within = term_count(node, value);
            if (within.is_zero()) continue;
            Natural models = context;
            models *= within;
            Natural half = models;
            half >>= 1;
            if (value) ones[nodes_[node].element] += models;
            for (const Item item : term(node, value)) {
                heartbeat.tick(models.words().size() * within.words().size());
                if (item.kind != Item::factor) {
                    ones[item.id] += item.kind == Item::one ? models : half;
                    continue;
                }
                // A factor's context also has the choices within the rest of its term.
                Natural others = within;
                [[maybe_unused]] const Natural rest = others.divide_by(count_of(item.id));
                assert(rest.is_zero());
                others *= context;
                contexts[item.id] += others;
            }
        }
    }

    // From elements to columns. A switched column is 1 in all models but those where its element
    // is.
    std::vector<Natural> counts(width());
    for (std::size_t index = 0; index < width(); ++index) {
        heartbeat.tick(count().words().size());
        if (lifting_.all_zero[index] == '1') counts[index] = count();
    }
    for (Element element = 0; element < ones.size(); ++element) {
        const Natural models = std::exchange(ones[element], {});
        for (const Column column : lifting_.columns[element]) {
            heartbeat.tick(models.words().size());
            if (column.switched) {
                // Unpacking lets a model pass that mentions an element twice.
                if (models > counts[column.index]) {
                    throw UnsoundDiagram();
                }
                counts[column.index] -= models;
            } else {
                counts[column.index] += models;
            }
        }
    }
    return counts;
}

}  // namespace allsat2
