cmake_minimum_required(VERSION 3.18...4.0)
project(allsat2_kernel LANGUAGES CXX)

set(ALLSAT2_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize; also keeps assertions")
option(ALLSAT2_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)

# nanobind would optimise for size, which slows the search. Stripping is left to the install step.
nanobind_add_module(_kernel NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS
  ${sources}
)
target_include_directories(_kernel PRIVATE .)

find_package(Threads REQUIRED)
target_link_libraries(_kernel PRIVATE Threads::Threads)

if(NOT MSVC)
  target_compile_options(_kernel PRIVATE -Wall -Wextra -Wshadow)
  if(ALLSAT2_WERROR)
    target_compile_options(_kernel PRIVATE -Werror)
  endif()
endif()

if(ALLSAT2_SANITIZE)
  set(sanitizers -fsanitize=${ALLSAT2_SANITIZE} -fno-sanitize-recover=all)
  target_compile_options(_kernel PRIVATE ${sanitizers} -O1 -g -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  target_link_options(_kernel PRIVATE ${sanitizers})
endif()

install(TARGETS _kernel LIBRARY DESTINATION allsat2_plugins/_native)
