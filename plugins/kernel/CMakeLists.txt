# Builds the kernel. A folder includes only from those before it:
#
#   support, base, rows, diagram, count, sat, simplify, general, tally, bindings

cmake_minimum_required(VERSION 3.18...4.0)
project(allsat2_kernel LANGUAGES CXX)

set(ALLSAT2_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize; also keeps assertions")
option(ALLSAT2_WERROR "Treat compiler warnings as errors" OFF)

# Each file that is compiled alone spends a second or more on the standard headers. So files are
# joined into a few units, and so are nanobind's. Names private to a file must differ within a unit.
option(CMAKE_UNITY_BUILD "Compile several files as one; OFF shows missing includes" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

# nanobind would optimise for size, which slows the search. Stripping is left to the install step.
nanobind_add_module(_kernel NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS)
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
add_unit(rest support base diagram sat simplify)

if(NOT MSVC)
  target_compile_options(_kernel PRIVATE -Wall -Wextra -Wshadow)
  if(ALLSAT2_WERROR)
    target_compile_options(_kernel PRIVATE -Werror)
  endif()
  # nanobind's own code runs once for a block of rows or a count, and is not worth the time of -O3.
  if(TARGET nanobind-static)
    target_compile_options(nanobind-static PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endif()

if(ALLSAT2_SANITIZE)
  set(sanitizers -fsanitize=${ALLSAT2_SANITIZE} -fno-sanitize-recover=all)
  target_compile_options(_kernel PRIVATE ${sanitizers} -O1 -g -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  target_link_options(_kernel PRIVATE ${sanitizers})
endif()

install(TARGETS _kernel LIBRARY DESTINATION allsat2_plugins/_native)
