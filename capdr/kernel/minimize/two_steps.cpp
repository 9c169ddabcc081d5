#include "minimize/two_steps.hpp"

namespace capdr {

static void copy_gates(const Aig& circuit, AigBuilder& builder, Lits& copies) {
  for (Var gate = circuit.first_gate(); gate < circuit.var_count(); ++gate) {
    copies[gate] = builder.conjoin(translate(copies, circuit.left(gate)),
                                   translate(copies, circuit.right(gate)));
  }
}

// The result has only inputs: the first step's inputs and latches, the second's inputs, selectors.
TwoSteps::TwoSteps(const Aig& circuit, const std::vector<Cube>& lemmas)
    : first_selector_(circuit.first_gate() + circuit.input_count),
      now_(identity(circuit.var_count())),
      next_(circuit.var_count()) {
  Aig aig;
  aig.input_count = first_selector_ - 1 + lemmas.size();
  AigBuilder builder(aig);
  copy_gates(circuit, builder, now_);
  for (Var var = 1; var < circuit.first_gate(); ++var) {
    next_[var] = circuit.is_latch(var) ? translate(now_, circuit.next(var))
                                       : Lit::of(circuit.first_gate() + var - 1);
    if (circuit.is_latch(var) && circuit.reset(var) <= kTrue) {
      reset.push_back(Lit::of(var, circuit.reset(var) == kFalse));
    }
  }
  copy_gates(circuit, builder, next_);

  bad = builder.any_of(translate(now_, circuit.bads));
  constraints = translate(now_, circuit.constraints);
  next_constraints = translate(next_, circuit.constraints);
  Lits roots = constraints;
  roots.insert(roots.end(), next_constraints.begin(), next_constraints.end());
  roots.push_back(bad);
  std::vector<bool> seen(circuit.var_count());
  for (const Cube& lemma : lemmas) {
    for (Lit lit : lemma.lits()) {
      if (seen[lit.var()]) continue;
      seen[lit.var()] = true;
      lemma_signals.push_back(now_[lit.var()]);
      roots.insert(roots.end(), {now_[lit.var()], next_[lit.var()]});
    }
  }
  definitions_.emplace(aig, roots, Definitions::Effort::kEliminate);
  bad = definitions_->encoded(bad);
  for (Lits* lits : {&constraints, &next_constraints, &lemma_signals}) {
    *lits = definitions_->encoded(*lits);
  }
}

}  // namespace capdr
