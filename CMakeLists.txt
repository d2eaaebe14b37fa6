# Builds the native modules: the kernel's two, and the checker's loops. The checker shares these
# settings and nanobind with the kernel, and no code.

cmake_minimum_required(VERSION 3.18...4.0)
project(allsat2 LANGUAGES CXX)

set(ALLSAT2_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize; also keeps assertions")
option(ALLSAT2_ASSERTIONS "Check the invariants, and the indices of standard containers" OFF)
option(ALLSAT2_WERROR "Treat compiler warnings as errors" OFF)

# Each file that is compiled alone spends a second or more on the standard headers. So files are
# joined into a few units, and so are nanobind's. Names private to a file must differ within a unit.
option(CMAKE_UNITY_BUILD "Compile several files as one; OFF shows missing includes" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
# There are no C++ modules. With clang or a new GCC, the search for them would undo the units.
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

# add_native_module(NAME PACKAGE SOURCE...) builds a module, and installs it in that folder.
function(add_native_module name package)
  # nanobind would optimise for size, which slows the search. Stripping is left to the install step.
  nanobind_add_module(${name} NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS ${ARGN})
  set_target_properties(${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  install(TARGETS ${name} LIBRARY DESTINATION ${package})
  if(NOT MSVC)
    target_compile_options(${name} PRIVATE -Wall -Wextra -Wshadow)
    if(ALLSAT2_WERROR)
      target_compile_options(${name} PRIVATE -Werror)
    endif()
    # Forecasts choose among methods, so every processor must round them alike.
    target_compile_options(${name} PRIVATE -ffp-contract=off)
  endif()
  if(MINGW)
    # Python does not look for the compiler's libraries on the PATH.
    target_link_options(${name} PRIVATE -static)
  endif()
  if(ALLSAT2_ASSERTIONS OR ALLSAT2_SANITIZE)
    target_compile_options(${name} PRIVATE -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  endif()
  if(ALLSAT2_SANITIZE)
    set(sanitizers -fsanitize=${ALLSAT2_SANITIZE} -fno-sanitize-recover=all)
    target_compile_options(${name} PRIVATE ${sanitizers} -O1 -g)
    target_link_options(${name} PRIVATE ${sanitizers})
  endif()
endfunction()

add_subdirectory(plugins/kernel)
add_native_module(_native allsat2_conformance/_verify conformance/native/module.cpp)

# nanobind's own code runs once for a block of rows or a count, and is not worth the time of -O3.
if(NOT MSVC AND TARGET nanobind-static)
  target_compile_options(nanobind-static PRIVATE $<$<CONFIG:Release>:-O1>)
endif()
