// d4 writes a line "KIND ID 0" for each node, KIND being o, a, t or f, and a line
// "PARENT CHILD LITERAL... 0" for each arc. Node 1 is the root.

#include "diagram/nnf.hpp"

#include <charconv>
#include <iterator>
#include <numeric>
#include <stdexcept>
#include <unordered_map>

namespace allsat2 {
namespace {

void require(bool condition, const char* fault) {
    if (!condition) throw std::invalid_argument(std::string("not a decision-DNNF: ") + fault);
}

struct Circuit {
    struct Arc {
        std::uint32_t parent;
        std::uint32_t child;
    };

    std::string kinds;  // by node, counted from 0
    std::vector<Arc> arcs;
    Lists<Literal> literals;  // by arc, over columns
};

Circuit parse(std::string_view text, std::span<const std::int32_t> columns, Heartbeat& heartbeat) {
    std::unordered_map<std::int64_t, Element> element_of;
    for (Element element = 0; element < columns.size(); ++element)
        element_of[columns[element]] = element;
    const auto skip_blanks = [&] {
        text.remove_prefix(std::min(text.find_first_not_of(" \r\n"), text.size()));
    };
    const auto next_number = [&] {
        heartbeat.tick();
        skip_blanks();
        std::int32_t number = 0;
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
        require(error == std::errc{}, "a number is missing");
        text.remove_prefix(end - text.data());
        return std::int64_t{number};
    };

    Circuit circuit;
    const auto next_node = [&] {
        const std::int64_t id = next_number();
        require(id >= 1 && std::cmp_less_equal(id, circuit.kinds.size()),
                "an arc has an unknown end");
        return static_cast<std::uint32_t>(id - 1);
    };
    for (skip_blanks(); !text.empty(); skip_blanks()) {
        if (std::string_view("oatf").find(text.front()) != text.npos) {
            circuit.kinds += text.front();
            text.remove_prefix(1);
            require(std::cmp_equal(next_number(), circuit.kinds.size()) && next_number() == 0,
                    "the nodes are not numbered in order");
            continue;
        }
        circuit.arcs.push_back({next_node(), next_node()});
        circuit.literals.open_list();
        while (const std::int64_t id = next_number()) {
            if (const auto found = element_of.find(std::abs(id)); found != element_of.end()) {
                circuit.literals.append(Literal::of(found->second, id > 0));
            }
        }
    }
    require(!circuit.kinds.empty(), "it is empty");
    return circuit;
}

// Turns a circuit into a diagram. A circuit leaves free variables out, so this tracks the scope of
// each node: a variable that only one side of a decision mentions is free on the other.
class Converter {
  public:
    Converter(const Circuit& circuit, DiagramBuilder& builder, Heartbeat& heartbeat)
        : circuit_(circuit),
          builder_(builder),
          heartbeat_(heartbeat),
          arcs_(circuit.kinds.size(), heartbeat,
                [&](auto add) {
                    for (std::uint32_t arc = 0; arc < circuit.arcs.size(); ++arc)
                        add(circuit.arcs[arc].parent, arc);
                }),
          images_(circuit.kinds.size()) {
        for (const auto arc : circuit.arcs) ++images_[arc.child].parents_left;
    }

    std::optional<DiagramBuilder::Value> convert(std::size_t width) {
        std::vector<std::uint32_t> stack{0};
        while (!stack.empty()) {
            const std::uint32_t node = stack.back();
            if (std::exchange(images_[node].opened, true)) {
                if (!std::exchange(images_[node].done, true)) convert_node(node);
                stack.pop_back();
                continue;
            }
            for (const std::uint32_t arc : arcs_[node]) {
                const std::uint32_t child = circuit_.arcs[arc].child;
                require(images_[child].done || !images_[child].opened, "it has a cycle");
                if (!images_[child].done) stack.push_back(child);
            }
        }
        if (!images_[0].satisfiable) return std::nullopt;
        Scope all(width);
        std::iota(all.begin(), all.end(), 0);
        auto term = builder_.open();
        builder_.add_factor(term, images_[0].node);
        add_free(term, all, images_[0].scope);
        return builder_.close(term);
    }

  private:
    using Scope = std::vector<Element>;  // sorted
    using Arcs = std::span<const std::uint32_t>;

    struct Image {
        DiagramBuilder::Value node = 0;
        Scope scope;
        std::uint32_t parents_left = 0;
        bool opened = false;
        bool done = false;
        bool satisfiable = false;
    };

    Image& child_of(std::uint32_t arc) { return images_[circuit_.arcs[arc].child]; }

    void convert_node(std::uint32_t node) {
        const char kind = circuit_.kinds[node];
        std::vector<std::uint32_t> live;
        for (const std::uint32_t arc : arcs_[node]) {
            if (child_of(arc).satisfiable) live.push_back(arc);
        }
        Image& image = images_[node];
        image.satisfiable =
            kind == 'o' ? !live.empty() : kind != 'f' && live.size() == arcs_[node].size();
        if (image.satisfiable && kind == 'o' && live.size() > 1) {
            require(live.size() == 2, "an or-node has more than two children");
            convert_decision(image, live[0], live[1]);
        } else if (image.satisfiable) {
            image.scope = scope_of(live);
            auto term = open_term(live, none);
            image.node = builder_.close(term);
        }
        for (const std::uint32_t arc : arcs_[node]) {
            if (--child_of(arc).parents_left == 0) Scope().swap(child_of(arc).scope);
        }
    }

    void convert_decision(Image& image, std::uint32_t one_arc, std::uint32_t zero_arc) {
        const auto literals = circuit_.literals[one_arc];
        const auto decision = std::ranges::find_first_of(
            literals, circuit_.literals[zero_arc], [](Literal a, Literal b) { return a == ~b; });
        require(decision != literals.end(), "an or-node decides no variable");
        if (!decision->value()) std::swap(one_arc, zero_arc);
        const Scope one_scope = scope_of({&one_arc, 1});
        const Scope zero_scope = scope_of({&zero_arc, 1});
        std::ranges::set_union(one_scope, zero_scope, std::back_inserter(image.scope));
        auto one = open_term({&one_arc, 1}, decision->variable());
        add_free(one, image.scope, one_scope);
        auto zero = open_term({&zero_arc, 1}, decision->variable());
        add_free(zero, image.scope, zero_scope);
        image.node = builder_.close_choice(decision->variable(), one, zero);
    }

    Scope scope_of(Arcs arcs) {
        Scope scope;
        for (const std::uint32_t arc : arcs) {
            for (const Literal literal : circuit_.literals[arc])
                scope.push_back(literal.variable());
            scope.insert(scope.end(), child_of(arc).scope.begin(), child_of(arc).scope.end());
        }
        heartbeat_.tick(8 * scope.size() + 1);
        std::ranges::stable_sort(scope);
        require(std::ranges::adjacent_find(scope) == scope.end(), "two factors share a variable");
        return scope;
    }

    DiagramBuilder::Term open_term(Arcs arcs, Element decided) {
        auto term = builder_.open();
        for (const std::uint32_t arc : arcs) {
            for (const Literal literal : circuit_.literals[arc]) {
                if (literal.value() && literal.variable() != decided)
                    builder_.add_one(term, literal.variable());
            }
            if (!child_of(arc).scope.empty()) builder_.add_factor(term, child_of(arc).node);
        }
        return term;
    }

    void add_free(DiagramBuilder::Term& term, const Scope& wanted, const Scope& present) {
        Scope missing;
        std::ranges::set_difference(wanted, present, std::back_inserter(missing));
        for (const Element element : missing) builder_.add_free(term, element);
    }

    const Circuit& circuit_;
    DiagramBuilder& builder_;
    Heartbeat& heartbeat_;
    Lists<std::uint32_t> arcs_;  // by parent
    std::vector<Image> images_;
};

}  // namespace

Diagram load_nnf(std::string_view text, std::span<const std::int32_t> columns,
                 std::size_t most_bytes, Heartbeat& heartbeat) {
    Diagram::Lifting lifting{{}, std::string(columns.size(), '0')};
    for (std::uint32_t index = 0; index < columns.size(); ++index) {
        lifting.columns.open_list();
        lifting.columns.append({index, false});
    }
    Diagram diagram(std::move(lifting));
    DiagramBuilder builder(diagram, most_bytes);
    const Circuit circuit = parse(text, columns, heartbeat);
    if (const auto root = Converter(circuit, builder, heartbeat).convert(columns.size())) {
        diagram.set_root(static_cast<Diagram::NodeId>(*root));
    }
    return diagram;
}

}  // namespace allsat2
