// A circuit and a copy of it one step later, encoded for questions about a given invariant.
#pragma once

#include <optional>

#include "circuit/cube.hpp"
#include "pdr/system.hpp"
#include "sat/definitions.hpp"

namespace capdr {

class TwoSteps {
 public:
  // The lemmas may mention any signal. Each gets a free variable, its selector. The
  // second step has the constraints only if `later_constraints` is set.
  TwoSteps(const Aig& circuit, const std::vector<Cube>& lemmas, bool later_constraints);
  // For any lemmas of PDR on the system. As there, constraints hold only in the first step.
  TwoSteps(const System& system, uint32_t selectors);

  const Definitions& definitions() const { return *definitions_; }
  // Precondition: the literal's variable is a latch, or occurs in a lemma.
  Lit now(Lit lit) const { return definitions_->encoded(translate(now_, lit)); }
  Lit next(Lit lit) const { return definitions_->encoded(translate(next_, lit)); }
  Lit selector(uint32_t lemma) const { return Lit::of(first_selector_ + lemma); }

  const Var first_latch, first_gate;  // The first step has the circuit's inputs and latches.

  // All of these are encoded.
  Lit bad;
  Lits constraints, next_constraints;
  Lits reset;  // What the latches with a reset value have.
  Lits lemma_signals;

 private:
  TwoSteps(const Aig& circuit, const std::vector<Var>& signals, uint32_t selectors,
           const Lits& later_constraints);

  Var first_selector_;
  Lits now_, next_;
  std::optional<Definitions> definitions_;
};

}  // namespace capdr
