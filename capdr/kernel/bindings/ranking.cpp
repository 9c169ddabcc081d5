#include <nanobind/stl/tuple.h>

#include "bindings/bindings.hpp"
#include "ranking/scorer.hpp"

namespace capdr {

void bind_ranking(nb::module_& module) {
  nb::class_<LiteralOrder>(module, "LiteralOrder")
      .def("for_deletion", [](LiteralOrder& order, const Cube& cube) {
        Lits lits = cube.lits();
        order.sort(lits);
        std::ranges::reverse(lits);
        return lits;
      });

  nb::class_<ProofState, LiteralOrder>(module, "ProofState")
      .def(nb::init<>())
      .def("follow", &ProofState::follow)
      .def("note_frame", &ProofState::note_frame)
      .def("note_ctg", &ProofState::note_ctg)
      .def("note_deletion_after_ctg", &ProofState::note_deletion_after_ctg)
      .def("note_lemma", &ProofState::note_lemma)
      .def("note_rise", &ProofState::note_rise)
      .def("note_core", &ProofState::note_core)
      .def("note_deletion", &ProofState::note_deletion)
      .def("note_push", &ProofState::note_push);

  module.attr("SUBCUBE_FEATURES") = nb::cast(kSubcubeFeatures);
  module.attr("OBLIGATION_FEATURES") = nb::cast(kObligationFeatures);
  module.attr("PUSH_FEATURES") = nb::cast(kPushFeatures);
  module.attr("CTG_FEATURES") = nb::cast(kCtgFeatures);
  module.attr("EFFORT_FEATURES") = nb::cast(kEffortFeatures);
  module.attr("DECLINE_FEATURES") = nb::cast(kDeclineFeatures);
  module.attr("TRAITS") = nb::cast(kTraits);
  nb::class_<Features>(module, "Features")
      .def(nb::init<const System&, const ProofState&>(), nb::keep_alive<1, 2>(),
           nb::keep_alive<1, 3>())
      .def("deletion", &Features::deletion)
      .def("keeping_parent", &Features::keeping_parent)
      .def("obligation", &Features::obligation)
      .def("push", &Features::push)
      .def("ctg", &Features::ctg);

  nb::class_<Scorer, LiteralOrder>(module, "Scorer")
      .def(nb::init<const Features&, const Weights<SubcubeVector>::Rows&,
                    const Weights<ObligationVector>::Rows&, const Weights<PushVector>::Rows&,
                    const Weights<CtgVector>::Rows&, const Weights<EffortVector>::Rows&,
                    const Weights<DeclineVector>::Rows&>(),
           nb::keep_alive<1, 2>())
      .def("order_subcubes", &Scorer::order_subcubes, nb::arg("cube"), nb::arg("parent").none())
      .def("score_obligation", &Scorer::score_obligation)
      .def("order_pushes", &Scorer::order_pushes)
      .def("score_ctg", &Scorer::score_ctg)
      .def("score_effort", &Scorer::score_effort)
      .def("score_declining", &Scorer::score_declining);
}

}  // namespace capdr
