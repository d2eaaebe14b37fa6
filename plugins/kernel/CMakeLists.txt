# Builds the kernel. docs/development.md says what its folders hold.

find_package(Threads REQUIRED)

add_native_module(_kernel allsat2_plugins/_native)
target_include_directories(_kernel PRIVATE .)
target_link_libraries(_kernel PRIVATE Threads::Threads)
set_target_properties(_kernel PROPERTIES UNITY_BUILD_MODE GROUP)

# add_unit(NAME FOLDER...) compiles the files of these folders as one.
function(add_unit name)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  target_sources(_kernel PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${name})
endfunction()

# Fewer units would save little more, and would leave cores idle.
add_unit(two_cnf_count support/count two_cnf/count)
add_unit(two_cnf_rows support/rows two_cnf/rows)
add_unit(bindings bindings)
add_unit(cnf_rows cnf/split cnf/rows)
add_unit(cnf_count cnf/count)
add_unit(obdd cnf/gates obdd)
add_unit(walks diagram/walks two_cnf/extremes cnf/sizes)
add_unit(rest support two_cnf/formula diagram cnf/formula cnf/simplify)

# The core's own loops. They are in no package, as a checkout would hide that from Python.
add_native_module(_allsat2_clauses . clauses/module.cpp clauses/tidy.cpp cnf/formula/remainder.cpp)
target_include_directories(_allsat2_clauses PRIVATE .)
