#include "bindings/bindings.hpp"
#include "live/loops.hpp"
#include "live/stabilisers.hpp"

namespace capdr {

void bind_liveness(nb::module_& module) {
  def_budgeted(module, "find_stabilisers", find_stabilisers);
  module.def("find_loop",
             [](nb::handle circuit, const Lits& initial, const std::vector<Lits>& inputs) {
               const auto groups = nb::cast<std::vector<Lits>>(circuit.attr("justice"));
               return find_loop(to_aig(circuit), groups, initial, inputs);
             });
  module.def("close_loop",
             [](nb::handle circuit, const Lits& fixed, const Lits& initial,
                const std::vector<Lits>& inputs, uint32_t start, uint32_t most_rounds) {
               return close_loop(to_aig(circuit), fixed, initial, inputs, start, most_rounds);
             });
}

}  // namespace capdr
