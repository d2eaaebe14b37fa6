// An arithmetic (see walk.hpp) whose operations write lines. In d4's text a variable that is not
// mentioned is free, so each 0 that a term leaves out is spelt out here.

#include "diagram/walks/d4_text.hpp"

#include "diagram/walks/scope.hpp"

namespace allsat2 {
namespace {

class TextArithmetic {
  public:
    // An arc that has no parent yet.
    struct Value {
        std::uint32_t child = true_leaf;
        std::string literals;
        Scope scope;
    };

    TextArithmetic(const Diagram::Lifting& lifting, WalkBudget budget)
        : lifting_(lifting), budget_(budget) {}

    void set_unit(Value& value) const { value = {}; }

    void multiply(Value& product, const Value& left, const Value& right) {
        join('a', product, left, right);
    }

    void set_ones(Value& value, std::span<const Element> ones) {
        // Else each term of a long chain would repeat the literals of all before it.
        if (!value.literals.empty()) join('a', value, value, {});
        for (const Element element : ones) {
            append(value, element, true);
            value.scope.insert(element);
        }
    }

    void add(Value& sum, Value& other) {
        other.scope.for_each_beyond(sum.scope, [&](Element zero) { append(sum, zero, false); });
        sum.scope.for_each_beyond(other.scope, [&](Element zero) { append(other, zero, false); });
        join('o', sum, sum, other);
    }

    std::size_t bytes(const Value& value) const {
        return value.literals.capacity() + value.scope.bytes();
    }

    std::string finish(Value value) {
        std::string pattern = lifting_.all_zero;
        value.scope.for_each_beyond({}, [&](Element element) {
            for (const Column column : lifting_.columns[element]) pattern[column.index] = '2';
        });
        for (std::size_t index = 0; index < pattern.size(); ++index) {
            if (pattern[index] != '2') append_literal(value, index, pattern[index]);
        }
        write_arc(root, value);
        return std::move(text_);
    }

  private:
    static constexpr std::uint32_t root = 1;
    static constexpr std::uint32_t true_leaf = 2;

    static void append_literal(Value& value, std::size_t index, char symbol) {
        value.literals.append(symbol == '1' ? " " : " -").append(std::to_string(index + 1));
    }

    void append(Value& value, Element element, bool is_one) const {
        for (const Column column : lifting_.columns[element]) {
            append_literal(value, column.index, column.symbol(is_one));
        }
    }

    void join(char kind, Value& result, const Value& left, const Value& right) {
        const std::uint32_t node = ++last_node_;
        text_.append({kind, ' '}).append(std::to_string(node)).append(" 0\n");
        for (const Value* arc : {&left, &right}) {
            const bool says_nothing = arc->child == true_leaf && arc->literals.empty();
            if (kind == 'o' || arc == &left || !says_nothing) write_arc(node, *arc);
        }
        spare_.become_union(left.scope, right.scope);
        result.child = node;
        result.literals.clear();
        result.scope = spare_;
    }

    void write_arc(std::uint32_t parent, const Value& arc) {
        text_.append(std::to_string(parent)).append(" ").append(std::to_string(arc.child));
        text_.append(arc.literals).append(" 0\n");
        budget_.heartbeat.tick(arc.literals.size());
        if (text_.size() > budget_.most_bytes) throw std::bad_alloc();
    }

    const Diagram::Lifting& lifting_;
    const WalkBudget budget_;
    std::string text_ = "a 1 0\nt 2 0\n";
    std::uint32_t last_node_ = true_leaf;
    Scope spare_;
};

}  // namespace

std::string write_d4_text(const Gates& gates, WalkBudget budget) {
    // ddnnife does not take a false leaf for the root.
    if (gates.size() == 0) return "o 1 0\nf 2 0\n1 2 0\n";
    TextArithmetic arithmetic(gates.lifting(), budget);
    return arithmetic.finish(Walk(gates, arithmetic, Keep::root, budget)[gates.root()]);
}

}  // namespace allsat2
