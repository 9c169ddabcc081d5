// bindings/ makes the other folders visible to Python.
//
// The parts of the module capdr._kernel. Its types are documented in _kernel.pyi.
#pragma once

#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>

#include "bindings/casters.hpp"

namespace nb = nanobind;

namespace capdr {

void bind_liveness(nb::module_& module);
void bind_ranking(nb::module_& module);
void bind_solvers(nb::module_& module);
void bind_words(nb::module_& module);

}  // namespace capdr
