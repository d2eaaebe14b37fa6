// TwoCnfCounter: counts or compiles a 2-CNF. two_cnf/count/count_run.hpp is what it runs.

#include <nanobind/stl/optional.h>

#include "bindings/python.hpp"
#include "support/cpu.hpp"
#include "two_cnf/count/count_run.hpp"

namespace allsat2 {
namespace {

// Holds the settings for counts. Each call is a run of its own, with a new cache.
class TwoCnfCounter {
  public:
    // `check` is called with the number of decisions so far and the cache's size in bytes.
    TwoCnfCounter(std::size_t cache_bytes, Callback check, CountMethod method, unsigned threads,
                  bool portable)
        : settings_{cache_bytes, threads, method, !portable && cpu_is_accelerated()},
          check_(std::move(check)) {}

    nb::object count(std::int32_t num_vars, nb::handle literals, nb::handle projection) const {
        const CheckedInput checked(num_vars, literals, projection);
        return to_python(*in_new_run({}, [&](CountRun& run) { return run.count(checked.input); }));
    }

    std::optional<Diagram> compile(std::int32_t num_vars, nb::handle literals,
                                   nb::handle projection, std::size_t most_bytes,
                                   std::optional<std::uint64_t> most_steps) const {
        const CheckedInput checked(num_vars, literals, projection);
        return in_new_run(most_steps,
                          [&](CountRun& run) { return run.compile(checked.input, most_bytes); });
    }

  private:
    template <class Work>
    std::optional<std::invoke_result_t<Work, CountRun&>> in_new_run(
        std::optional<std::uint64_t> most_steps, Work work) const {
        // The run needs the heartbeat, and the heartbeat reads the run. So the run starts out
        // empty.
        std::optional<CountRun> run;
        const auto check = [&](std::uint64_t) { check_(run->decisions(), run->cache_bytes()); };
        return within(most_steps, check, [&](Heartbeat& heartbeat) {
            return work(run.emplace(settings_, heartbeat));
        });
    }

    CountSettings settings_;
    Callback check_;
};

}  // namespace

void bind_two_cnf_count(nb::module_& module) {
    nb::enum_<CountMethod>(module, "Method")
        .value("AUTOMATIC", CountMethod::automatic)
        .value("TREE", CountMethod::tree)
        .value("DYNAMIC", CountMethod::dynamic)
        .value("ORDERED", CountMethod::ordered);

    nb::class_<TwoCnfCounter>(module, "TwoCnfCounter")
        .def(nb::init<std::size_t, Callback, CountMethod, unsigned, bool>(), "cache_bytes"_a,
             "check"_a, "method"_a = CountMethod::automatic, "threads"_a = 1, "portable"_a = false)
        .def("count", &TwoCnfCounter::count, "num_vars"_a, "literals"_a, "projection"_a.none())
        .def("compile", &TwoCnfCounter::compile, "num_vars"_a, "literals"_a, "projection"_a.none(),
             "most_bytes"_a, "most_steps"_a.none() = nb::none());
}

}  // namespace allsat2
