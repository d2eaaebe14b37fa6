// What a caller can choose about the count of a general CNF. All but the first four are for tests.

#pragma once

#include "cnf/formula/oracle.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

// In shares of all the work. Each piece stands for its share of the variables.
struct Progress {
    double earlier_pieces = 0;
    double piece = 0;
    double done = 0;

    void begin_piece(double share) { done = earlier_pieces += std::exchange(piece, share); }
    void note(double of_piece) { done = std::max(done, earlier_pieces + piece * of_piece); }
};

struct CnfCountSettings {
    std::size_t cache_bytes;
    bool accelerated;                    // see support/cpu.hpp
    std::size_t most_diagram_bytes = 0;  // for those that a weighted count makes of 2-CNFs
    Progress* progress = nullptr;

    // A piece with more variables does not go to a clause table.
    unsigned table_limit = none;
    // A component without long clauses goes to the 2-CNF counter if it has more counted variables.
    unsigned two_cnf_limit = tuning::cnf_count::two_cnf_limit;
    // The first turn of each strategy.
    Steps turn_steps = tuning::cnf_count::turn_steps;
    // The number of the only strategy to use.
    unsigned strategy = none;
};

}  // namespace allsat2
