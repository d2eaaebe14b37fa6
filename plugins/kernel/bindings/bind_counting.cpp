#include "bindings/python.hpp"
#include "count/counting.hpp"
#include "diagram/nnf.hpp"
#include "rows/row_block.hpp"
#include "support/cpu.hpp"

namespace allsat2 {
namespace {

Natural from_python(nb::handle number) {
    if (Word word; nb::try_cast(number, word)) return word;
    std::vector<Word> words(nb::cast<std::size_t>(number.attr("bit_length")()) / word_bits + 1);
    const nb::bytes bytes(number.attr("to_bytes")(words.size() * sizeof(Word), "little"));
    std::memcpy(words.data(), bytes.data(), bytes.size());
    return Natural(words);
}

class Counter {
  public:
    // `check` is called with the number of decisions so far and the cache's size in bytes.
    Counter(std::size_t cache_bytes, nb::callable check, Counting::Method method, unsigned threads,
            bool portable)
        : settings_{cache_bytes, threads, method, !portable && cpu_is_accelerated()},
          check_(std::move(check)) {}

    nb::object count(std::int32_t num_vars, nb::handle literals, nb::handle projection) const {
        const CheckedInput checked(num_vars, literals, projection);
        return to_python(run([&](Counting& counting) { return counting.count(checked.input); }));
    }

    Diagram compile(std::int32_t num_vars, nb::handle literals, nb::handle projection,
                    std::size_t most_bytes) const {
        const CheckedInput checked(num_vars, literals, projection);
        return run([&](Counting& counting) { return counting.compile(checked.input, most_bytes); });
    }

  private:
    template <class Work>
    std::invoke_result_t<Work, Counting&> run(Work work) const {
        std::optional<Counting> counting;
        Heartbeat heartbeat =
            heartbeat_calling([&] { check_(counting->decisions(), counting->cache_bytes()); });
        return without_gil([&] { return work(counting.emplace(settings_, heartbeat)); });
    }

    Counting::Settings settings_;
    nb::callable check_;
};

void require_pattern(const Diagram& diagram, std::string_view pattern, std::string_view symbols) {
    if (pattern.size() != diagram.width() || pattern.find_first_not_of(symbols) != pattern.npos) {
        throw std::invalid_argument("the pattern does not fit the diagram");
    }
}

RowBlock models_at(const Diagram& diagram, nb::iterable ranks, nb::callable check) {
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    const Natural count = diagram.count();
    std::vector<Natural> numbers;
    for (const nb::handle rank : ranks) {
        numbers.push_back(from_python(rank));
        if (numbers.back() >= count) throw nb::index_error("there is no model with this number");
    }
    return without_gil([&] {
        RowBlock block;
        block.width = diagram.width();
        block.change_counts.resize(numbers.size(), RowBlock::whole);
        block.dont_cares.resize(numbers.size());
        for (Natural& rank : numbers)
            diagram.append_model(std::move(rank), block.whole_patterns, heartbeat);
        return block;
    });
}

nb::object rank_of(const Diagram& diagram, std::string_view pattern, nb::callable check) {
    require_pattern(diagram, pattern, "01");
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    const auto rank = diagram.rank_of(pattern, heartbeat);
    return rank ? to_python(*rank) : nb::none();
}

nb::list true_counts(const Diagram& diagram, nb::callable check) {
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    nb::list counts;
    for (Natural& count : diagram.true_counts(heartbeat)) {
        heartbeat.tick(8 * count.words().size());
        counts.append(to_python(std::exchange(count, {})));
    }
    return counts;
}

Diagram given(const Diagram& diagram, std::string_view pattern, nb::callable check) {
    require_pattern(diagram, pattern, "012");
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    return diagram.given(pattern, heartbeat);
}

Diagram read_nnf(nb::bytes text, nb::iterable variables, std::size_t most_bytes,
                 nb::callable check) {
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    return load_nnf({text.c_str(), text.size()}, read_columns(variables, 0), most_bytes, heartbeat);
}

}  // namespace

void bind_counting(nb::module_& module) {
    nb::enum_<Counting::Method>(module, "Method")
        .value("AUTOMATIC", Counting::Method::automatic)
        .value("TREE", Counting::Method::tree)
        .value("BITSETS", Counting::Method::bitsets);

    nb::class_<Diagram>(module, "Diagram")
        .def("count", [](const Diagram& diagram) { return to_python(diagram.count()); })
        .def("models_at", models_at)
        .def("rank_of", rank_of)
        .def("true_counts", true_counts)
        .def("given", given);

    nb::class_<Counter>(module, "Counter")
        .def(nb::init<std::size_t, nb::callable, Counting::Method, unsigned, bool>(),
             "cache_bytes"_a, "check"_a, "method"_a = Counting::Method::automatic, "threads"_a = 1,
             "portable"_a = false)
        .def("count", &Counter::count, "num_vars"_a, "literals"_a, "projection"_a.none())
        .def("compile", &Counter::compile, "num_vars"_a, "literals"_a, "projection"_a.none(),
             "most_bytes"_a);

    module.def("read_nnf", read_nnf);
}

}  // namespace allsat2
