#include "circuit/playback.hpp"

#include "circuit/simulator.hpp"

namespace capdr {

Playback play_back(const Aig& aig, LitSpan initial, const std::vector<Lits>& inputs) {
  Playback result;
  Simulator simulator(aig);
  for (Lit lit : initial) simulator.make_true(lit);
  simulator.reset();
  for (uint32_t step = 0; step < inputs.size(); ++step, simulator.advance()) {
    for (Var input = 1; input < aig.first_latch(); ++input) simulator.set(input, 0);
    for (Lit lit : inputs[step]) {
      if (!aig.is_latch(lit.var())) simulator.make_true(lit);
      if (!simulator[lit]) result.contradicted_latches.push_back(Lit::of(lit.var()));
    }
    simulator.evaluate();
    if (!result.broken_constraints.empty()) continue;
    for (Lit constraint : aig.constraints) {
      if (!simulator[constraint]) result.broken_constraints.push_back(constraint);
    }
    for (uint32_t position = 0; position < aig.bads.size(); ++position) {
      if (!simulator[aig.bads[position]] || !result.broken_constraints.empty()) continue;
      result.failure = {step, position};
      for (Var latch = aig.first_latch(); latch < aig.first_gate(); ++latch) {
        result.failing_state.push_back(Lit::of(latch, !simulator[Lit::of(latch)]));
      }
      return result;
    }
  }
  return result;
}

std::vector<Lits> watch(const Aig& aig, const Run& run, LitSpan signals) {
  std::vector<Lits> seen;
  Simulator simulator(aig);
  for (Lit lit : run.initial) simulator.make_true(lit);
  simulator.reset();
  for (const Lits& inputs : run.inputs) {
    for (Var input = 1; input < aig.first_latch(); ++input) simulator.set(input, 0);
    for (Lit lit : inputs) {
      if (!aig.is_latch(lit.var())) simulator.make_true(lit);
    }
    simulator.evaluate();
    Lits& set = seen.emplace_back();
    for (uint32_t index = 0; index < signals.size(); ++index) {
      if (simulator[signals[index]]) set.push_back(Lit::of(1 + index));
    }
    simulator.advance();
  }
  return seen;
}

}  // namespace capdr
