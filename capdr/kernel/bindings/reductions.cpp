#include <nanobind/stl/tuple.h>

#include "bindings/bindings.hpp"
#include "circuit/playback.hpp"
#include "recover/functions.hpp"

namespace capdr {

void bind_reductions(nb::module_& module) {
  module.def("watch", [](nb::handle circuit, const Lits& initial, const std::vector<Lits>& inputs,
                         const Lits& signals) {
    return watch(to_aig(circuit), {initial, inputs}, signals);
  });
  module.def("recover_functions",
             [](nb::handle circuit, uint64_t budget, nb::callable charge) -> nb::object {
               Meter meter(as_function(charge));
               const auto found = recover_functions(to_aig(circuit), budget, meter);
               meter.flush();
               if (!found) return nb::none();
               return nb::make_tuple(to_circuit(found->aig), to_array(found->inputs),
                                     to_array(found->choices), found->dead_end);
             });
}

}  // namespace capdr
