cmake_minimum_required(VERSION 3.22)
project(capdr LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
option(CAPDR_WARNINGS_AS_ERRORS "Fail the build on any warning" OFF)
option(CAPDR_SANITIZE "Build with ASan and UBSan" OFF)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS capdr/kernel/*.cpp)
nanobind_add_module(_kernel NOMINSIZE LTO NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(_kernel PRIVATE capdr/kernel)
# Without contraction, activities round alike on every processor, and so runs repeat.
target_compile_options(_kernel PRIVATE -Wall -Wextra -ffp-contract=off
                       $<$<BOOL:${CAPDR_WARNINGS_AS_ERRORS}>:-Werror>)
install(TARGETS _kernel LIBRARY DESTINATION capdr)

if(CAPDR_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(_kernel PRIVATE -O1 -D_GLIBCXX_ASSERTIONS ${sanitizers})
  target_link_options(_kernel PRIVATE ${sanitizers})
endif()
