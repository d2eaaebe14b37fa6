// From a formula to its count or diagram: it is reduced to its base, projected, and then searched.

#include "two_cnf/count/count_run.hpp"

#include <thread>

#include "diagram/diagram_recorder.hpp"
#include "support/count/count_recorder.hpp"
#include "two_cnf/count/base_counter.hpp"
#include "two_cnf/formula/projection.hpp"

namespace allsat2 {
namespace {

Diagram::Lifting lifting_of(const Base& base) {
    Diagram::Lifting lifting{base.columns, base.forced_pattern};
    for (Element element = 0; element < base.elements(); ++element) {
        for (const Column column : base.columns[element]) {
            lifting.all_zero[column.index] = column.switched ? '1' : '0';
        }
    }
    return lifting;
}

}  // namespace

Natural CountRun::count(const Input& input) {
    auto base = reduce_to_base(input, effort_.heartbeat());
    if (!base) return 0;
    const Base projected = without_hidden(std::move(*base), effort_.heartbeat());
    return count_in_threads(projected);
}

// The calling thread gives the answer. The others only fill the cache ahead of it, so whatever
// stops one of them, even lack of memory, does no harm.
Natural CountRun::count_in_threads(const Base& base) {
    // Stops and joins the threads however this function is left.
    struct Helpers {
        PlanBoard board;
        std::vector<std::thread> threads;
        ~Helpers() {
            board.close();
            for (std::thread& thread : threads) thread.join();
        }
    } helpers;

    const auto help = [&](unsigned thread) {
        try {
            SharedPlan plan;
            // To `follow`, a new plan on the board is like the end of a turn.
            Heartbeat heartbeat([&] {
                if (helpers.board.is_outdated(plan)) throw Effort::Exhausted{};
            });
            Effort effort(heartbeat, thread);
            CountRecorder recorder;
            BaseCounter counter(base, settings_, recorder, cache_, effort);
            while ((plan = helpers.board.next_after(plan))) counter.follow(*plan);
        } catch (...) {
        }
    };
    for (unsigned thread = 1; thread < settings_.threads; ++thread) {
        helpers.threads.emplace_back(help, thread);
    }
    CountRecorder recorder;
    return BaseCounter(base, settings_, recorder, cache_, effort_).count(&helpers.board);
}

Diagram CountRun::compile(const Input& input, std::size_t most_bytes) {
    auto base = reduce_to_base(input, effort_.heartbeat());
    if (!base) return Diagram({{}, std::string(input.shown.size(), '0')});
    const Base projected = without_hidden(std::move(*base), effort_.heartbeat());
    Diagram diagram(lifting_of(projected));
    DiagramRecorder recorder(diagram, most_bytes);
    const auto root = BaseCounter(projected, settings_, recorder, cache_, effort_).count();
    diagram.set_root(static_cast<Diagram::NodeId>(root));
    return diagram;
}

}  // namespace allsat2
