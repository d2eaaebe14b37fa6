// Turns a circuit (see circuit.hpp) into a diagram.
//
// A circuit leaves free variables out, while a diagram lists them. So this tracks each node's
// *scope*, the variables mentioned under it. One that is in the scope of only one side of a
// decision is free on the other.

#include "diagram/nnf.hpp"

#include <algorithm>
#include <cassert>
#include <iterator>
#include <numeric>

#include "diagram/circuit.hpp"
#include "diagram/diagram_recorder.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

class Converter {
  public:
    Converter(const Circuit& circuit, DiagramRecorder& recorder, Heartbeat& heartbeat)
        : circuit_(circuit),
          recorder_(recorder),
          heartbeat_(heartbeat),
          arcs_(circuit.kinds.size(), heartbeat,
                [&](auto add) {
                    for (std::uint32_t arc = 0; arc < circuit.arcs.size(); ++arc) {
                        add(circuit.arcs[arc].parent, arc);
                    }
                }),
          images_(circuit.kinds.size()) {
        for (const auto arc : circuit.arcs) ++images_[arc.child].parents_left;
    }

    // The diagram's root, or nothing if there is no model.
    std::optional<DiagramRecorder::Value> convert(std::size_t width) {
        // Depth first. A node is seen twice: to push its children, and then to be converted.
        std::vector<std::uint32_t> stack{Circuit::root};
        while (!stack.empty()) {
            const std::uint32_t node = stack.back();
            Image& image = images_[node];
            if (image.opened) {
                if (!image.done) convert_node(node);
                image.done = true;
                stack.pop_back();
                continue;
            }
            image.opened = true;
            for (const std::uint32_t arc : arcs_[node]) {
                const std::uint32_t child = circuit_.arcs[arc].child;
                require_dnnf(images_[child].done || !images_[child].opened, "it has a cycle");
                if (!images_[child].done) stack.push_back(child);
            }
        }
        if (!images_[Circuit::root].satisfiable) return std::nullopt;

        // Variables that occur nowhere are free.
        Scope all(width);
        std::iota(all.begin(), all.end(), 0);
        auto term = recorder_.open();
        recorder_.add_factor(term, images_[Circuit::root].node);
        add_free(term, all, images_[Circuit::root].scope);
        return recorder_.close(term);
    }

  private:
    using Scope = std::vector<Element>;  // sorted
    using Arcs = std::span<const std::uint32_t>;

    // What a circuit's node has become.
    struct Image {
        DiagramRecorder::Value node = 0;
        Scope scope;
        std::uint32_t parents_left = 0;  // that still need the scope
        bool opened = false;
        bool done = false;
        bool satisfiable = false;
    };

    Image& child_of(std::uint32_t arc) { return images_[circuit_.arcs[arc].child]; }

    void convert_node(std::uint32_t node) {
        const Circuit::Kind kind = circuit_.kinds[node];
        const bool is_or = kind == Circuit::Kind::or_node;
        std::vector<std::uint32_t> live;  // the arcs to children that have models
        for (const std::uint32_t arc : arcs_[node]) {
            assert(child_of(arc).done && child_of(arc).parents_left > 0);
            if (child_of(arc).satisfiable) live.push_back(arc);
        }
        Image& image = images_[node];
        // A true leaf is like an and-node without children.
        const bool all_live = live.size() == arcs_[node].size();
        image.satisfiable = is_or ? !live.empty() : kind != Circuit::Kind::false_leaf && all_live;
        if (image.satisfiable && is_or && live.size() > 1) {
            require_dnnf(live.size() == 2, "an or-node has more than two children");
            convert_decision(image, live[0], live[1]);
        } else if (image.satisfiable) {
            image.scope = scope_of(live);
            auto term = open_term(live, none);
            image.node = recorder_.close(term);
        }
        for (const std::uint32_t arc : arcs_[node]) {
            Image& child = child_of(arc);
            --child.parents_left;
            if (child.parents_left == 0) child.scope = Scope();  // frees its memory
        }
    }

    void convert_decision(Image& image, std::uint32_t one_arc, std::uint32_t zero_arc) {
        const auto literals = circuit_.literals[one_arc];
        const auto decision = std::ranges::find_first_of(
            literals, circuit_.literals[zero_arc], [](Literal a, Literal b) { return a == ~b; });
        require_dnnf(decision != literals.end(), "an or-node decides no variable");
        if (!decision->value()) std::swap(one_arc, zero_arc);
        const Scope one_scope = scope_of({&one_arc, 1});
        const Scope zero_scope = scope_of({&zero_arc, 1});
        std::ranges::set_union(one_scope, zero_scope, std::back_inserter(image.scope));
        auto one = open_term({&one_arc, 1}, decision->variable());
        add_free(one, image.scope, one_scope);
        auto zero = open_term({&zero_arc, 1}, decision->variable());
        add_free(zero, image.scope, zero_scope);
        image.node = recorder_.close_choice(decision->variable(), one, zero);
    }

    Scope scope_of(Arcs arcs) {
        Scope scope;
        for (const std::uint32_t arc : arcs) {
            for (const Literal literal : circuit_.literals[arc]) {
                scope.push_back(literal.variable());
            }
            scope.insert(scope.end(), child_of(arc).scope.begin(), child_of(arc).scope.end());
        }
        heartbeat_.tick(1 + tuning::diagram::work_to_sort_one * scope.size());
        std::ranges::stable_sort(scope);
        require_dnnf(std::ranges::adjacent_find(scope) == scope.end(),
                     "two factors share a variable");
        return scope;
    }

    // A term for the conjunction of these arcs, without the element that a choice has `decided`.
    DiagramRecorder::Term open_term(Arcs arcs, Element decided) {
        auto term = recorder_.open();
        for (const std::uint32_t arc : arcs) {
            for (const Literal literal : circuit_.literals[arc]) {
                if (literal.value() && literal.variable() != decided) {
                    recorder_.add_one(term, literal.variable());
                }
            }
            if (!child_of(arc).scope.empty()) recorder_.add_factor(term, child_of(arc).node);
        }
        return term;
    }

    // Adds the elements that are wanted but not present.
    void add_free(DiagramRecorder::Term& term, const Scope& wanted, const Scope& present) {
        assert(std::ranges::includes(wanted, present));
        Scope missing;
        std::ranges::set_difference(wanted, present, std::back_inserter(missing));
        for (const Element element : missing) recorder_.add_free(term, element);
    }

    const Circuit& circuit_;
    DiagramRecorder& recorder_;
    Heartbeat& heartbeat_;
    Lists<std::uint32_t> arcs_;  // by parent
    std::vector<Image> images_;
};

}  // namespace

void load_nnf(Diagram& diagram, std::string_view text, Variable counted, std::size_t most_bytes,
              Heartbeat& heartbeat) {
    assert(diagram.root() == none && counted <= diagram.elements());
    DiagramRecorder recorder(diagram, most_bytes);
    const Circuit circuit = parse_circuit(text, counted, heartbeat);
    if (const auto root = Converter(circuit, recorder, heartbeat).convert(diagram.elements())) {
        diagram.set_root(static_cast<Diagram::NodeId>(*root));
    }
}

}  // namespace allsat2
