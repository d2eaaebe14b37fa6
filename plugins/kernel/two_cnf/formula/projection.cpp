// Projects a base, by a search from each shown literal that passes through hidden ones and stops at
// shown ones.

#include "two_cnf/formula/projection.hpp"

#include <cassert>

namespace allsat2 {
namespace {

// For each literal, one that leads to the same shown literals, or no literal if it leads to none.
// This lets many searches skip the same hidden chain or dead end.
std::vector<Literal> find_shortcuts(const Base& base, Heartbeat& heartbeat) {
    std::vector<Literal> shortcuts(base.implications.size());
    const auto settle = [&](Literal literal) {
        Literal& shortcut = shortcuts[literal.code];
        if (base.shown(literal.variable())) {
            shortcut = literal;
            return;
        }
        for (const Literal head : base.implications[literal.code]) {
            heartbeat.tick();
            const Literal target = shortcuts[head.code];
            if (target == no_literal || target == shortcut) continue;
            // If the arcs lead to two different places, this literal cannot be skipped.
            shortcut = shortcut == no_literal ? target : literal;
        }
    };
    // Heads before tails: a 0 implies only higher 0s, and a 1 implies 0s and lower 1s.
    for (auto element = static_cast<Element>(base.elements()); element-- > 0;) {
        settle(Literal::of(element, false));
    }
    for (Element element = 0; element < base.elements(); ++element) {
        settle(Literal::of(element, true));
    }
    return shortcuts;
}

}  // namespace

Base without_hidden(Base base, Heartbeat& heartbeat) {
    // Number the shown elements anew, in the same order.
    std::vector<Element> images(base.elements(), none);
    Element shown = 0;
    for (Element element = 0; element < base.elements(); ++element) {
        if (base.shown(element)) images[element] = shown++;
    }
    if (shown == base.elements()) return base;

    const std::vector<Literal> shortcuts = find_shortcuts(base, heartbeat);
    Base projected{{}, {}, std::move(base.forced_pattern)};
    std::vector<Literal> reached_from(shortcuts.size());  // the last search that met a literal
    std::vector<Literal> waiting;
    const auto add_implications_of = [&](Literal start) {
        projected.implications.open_list();
        waiting.push_back(start);
        while (!waiting.empty()) {
            const auto arcs = base.implications[waiting.back().code];
            waiting.pop_back();
            heartbeat.tick(1 + arcs.size());
            for (const Literal arc : arcs) {
                const Literal head = shortcuts[arc.code];
                if (head == no_literal || reached_from[head.code] == start) continue;
                reached_from[head.code] = start;
                if (base.shown(head.variable())) {
                    projected.implications.append(
                        Literal::of(images[head.variable()], head.value()));
                } else {
                    waiting.push_back(head);
                }
            }
        }
    };
    for (Element element = 0; element < base.elements(); ++element) {
        if (!base.shown(element)) continue;
        projected.columns.add_list(base.columns[element]);
        for (const bool value : {false, true}) add_implications_of(Literal::of(element, value));
    }
    assert(projected.is_horn_and_shelled() && projected.shows_all());
    return projected;
}

}  // namespace allsat2
