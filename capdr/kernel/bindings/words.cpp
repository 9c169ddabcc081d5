#include <nanobind/stl/string_view.h>

#include "bindings/bindings.hpp"
#include "words/blaster.hpp"

namespace capdr {

void bind_words(nb::module_& module) {
  nb::class_<Blaster>(module, "Blaster")
      .def(nb::init<uint32_t>())
      .def("given", &Blaster::given)
      .def("apply", &Blaster::apply)
      .def("bits", &Blaster::bits)
      .def("gates", [](const Blaster& blaster) { return to_circuit(blaster.gates()); });
}

}  // namespace capdr
