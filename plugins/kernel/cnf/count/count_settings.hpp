// What a caller can choose about the count of a general CNF. All but the first two are for tests.

#pragma once

#include "cnf/formula/oracle.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

struct CnfCountSettings {
    std::size_t cache_bytes;
    bool accelerated;  // see support/cpu.hpp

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
