# Builds the kernel. A folder includes only from those before it:
#
#   support, base, rows, diagram, walks, extremes, count, sat, sizes, simplify, general, tally,
#   bindings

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
add_unit(count count)
add_unit(rows rows)
add_unit(bindings bindings)
add_unit(general general)
add_unit(tally tally)
add_unit(walks walks extremes sizes)
add_unit(rest support base diagram sat simplify)
