// The module allsat2_plugins._native._kernel. Each bind_*.cpp adds some classes to it. Their Python
// signatures are in _kernel.pyi.

#include "bindings/python.hpp"

NB_MODULE(_kernel, module) {
    // A program may end while a generator still holds a search. That is no leak to report.
    nanobind::set_leak_warnings(false);

    allsat2::bind_blocks(module);
    allsat2::bind_models(module);
    allsat2::bind_rows(module);
    allsat2::bind_cnf_rows(module);
    allsat2::bind_diagram(module);
    allsat2::bind_walks(module);
    allsat2::bind_extremes(module);
    allsat2::bind_sizes(module);
    allsat2::bind_two_cnf_count(module);
    allsat2::bind_cnf_count(module);
    allsat2::bind_structure(module);
    allsat2::bind_outline(module);
}
