#include "bindings/bindings.hpp"
#include "minimize/lemma_set.hpp"
#include "pdr/backend.hpp"

namespace capdr {

static constexpr uint64_t kWorkBetweenCharges = 1 << 20;

static void report_work(Solver& solver, nb::callable charge) {
  solver.pause_at = kWorkBetweenCharges;
  solver.pause = [&solver, charge] {
    solver.pause_at += kWorkBetweenCharges;
    charge(kWorkBetweenCharges);
  };
}

void bind_solvers(nb::module_& module) {
  nb::class_<Backend>(module, "NativeBackend")
      .def(
          "__init__",
          [](Backend* backend, const System& system, LiteralOrder& order, uint64_t seed,
             nb::callable charge) {
            report_work((new (backend) Backend(system, order, seed))->solver(), charge);
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def("add_frame", &Backend::add_frame)
      .def("add_lemma", &Backend::add_lemma)
      .def("reaches_bad", &Backend::reaches_bad)
      .def("inductive_core", &Backend::inductive_core)
      .def("agreeing", &Backend::agreeing)
      .def("lift", &Backend::lift, nb::arg("thorough"))
      .def("whole_state", &Backend::whole_state);

  nb::class_<TwoSteps>(module, "TwoSteps")
      .def("__init__", [](TwoSteps* steps, nb::handle circuit, const std::vector<Cube>& lemmas) {
        new (steps) TwoSteps(to_aig(circuit), lemmas);
      });

  nb::class_<LemmaSet>(module, "LemmaSet")
      .def(
          "__init__",
          [](LemmaSet* set, const TwoSteps& steps, nb::callable charge) {
            report_work((new (set) LemmaSet(steps))->solver(), charge);
          },
          nb::keep_alive<1, 2>())
      .def("add", &LemmaSet::add)
      .def("add_selectable", &LemmaSet::add_selectable)
      .def("select", &LemmaSet::select)
      .def("restrict_to_reset", &LemmaSet::restrict_to_reset)
      .def("has_bad_state", &LemmaSet::has_bad_state)
      .def("meets", &LemmaSet::meets)
      .def("enters", &LemmaSet::enters)
      .def("core", &LemmaSet::core)
      .def("used", &LemmaSet::used)
      .def("set_candidates", &LemmaSet::set_candidates)
      .def("excluding_lemma", &LemmaSet::excluding_lemma);
}

}  // namespace capdr
