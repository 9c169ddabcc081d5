#include "minimize/two_steps.hpp"

namespace capdr {

static std::vector<Var> signals_of(const std::vector<Cube>& lemmas, Var var_count) {
  std::vector<Var> signals;
  std::vector<bool> seen(var_count);
  for (const Cube& lemma : lemmas) {
    for (Lit lit : lemma.lits()) {
      if (!seen[lit.var()]) signals.push_back(lit.var());
      seen[lit.var()] = true;
    }
  }
  return signals;
}

TwoSteps::TwoSteps(const Aig& circuit, const std::vector<Cube>& lemmas, bool later_constraints)
    : TwoSteps(circuit, signals_of(lemmas, circuit.var_count()), lemmas.size(),
               later_constraints ? circuit.constraints : Lits()) {}

TwoSteps::TwoSteps(const System& system, uint32_t selectors)
    : TwoSteps(system.aig, system.state_vars, selectors, {}) {}

// The result has only inputs: the first step's inputs and latches, the second's inputs, selectors.
TwoSteps::TwoSteps(const Aig& circuit, const std::vector<Var>& signals, uint32_t selectors,
                   const Lits& later_constraints)
    : first_latch(circuit.first_latch()),
      first_gate(circuit.first_gate()),
      first_selector_(circuit.first_gate() + circuit.input_count),
      now_(identity(circuit.var_count())),
      next_(circuit.var_count()) {
  Aig aig;
  aig.input_count = first_selector_ - 1 + selectors;
  AigBuilder builder(aig);
  builder.copy_gates(circuit, now_);
  for (Var var = 1; var < circuit.first_gate(); ++var) {
    next_[var] = circuit.is_latch(var) ? translate(now_, circuit.next(var))
                                       : Lit::of(circuit.first_gate() + var - 1);
    if (circuit.is_latch(var) && circuit.reset(var) <= kTrue) {
      reset.push_back(Lit::of(var, circuit.reset(var) == kFalse));
    }
  }
  builder.copy_gates(circuit, next_);

  bad = builder.any_of(translate(now_, circuit.bads));
  constraints = translate(now_, circuit.constraints);
  next_constraints = translate(next_, later_constraints);
  Lits roots = constraints;
  roots.insert(roots.end(), next_constraints.begin(), next_constraints.end());
  roots.push_back(bad);
  for (Var var : signals) {
    lemma_signals.push_back(now_[var]);
    roots.insert(roots.end(), {now_[var], next_[var]});
  }
  definitions_.emplace(aig, roots, Definitions::Effort::kEliminate);
  bad = definitions_->encoded(bad);
  for (Lits* lits : {&constraints, &next_constraints, &lemma_signals}) {
    *lits = definitions_->encoded(*lits);
  }
}

}  // namespace capdr
