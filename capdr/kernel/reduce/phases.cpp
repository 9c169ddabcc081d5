#include "reduce/phases.hpp"

#include "reduce/ternary.hpp"
#include "tuning.hpp"

namespace capdr {

Rhythm find_rhythm(const Aig& aig) {
  std::vector<TernaryState> run{ternary_reset(aig)};
  while (run.size() < tuning::rhythm::kLongestStartUp + 2)
    run.push_back(ternary_successor(aig, run.back()));
  TernaryState &even = run[tuning::rhythm::kLongestStartUp], &odd = run.back();
  for (int round = 0;
       round < tuning::rhythm::kWidenings && widen(even, ternary_successor(aig, odd)); ++round) {
    widen(odd, ternary_successor(aig, even));
  }
  Rhythm rhythm{0, {known_literals(aig, even), known_literals(aig, odd)}};
  for (uint32_t step = 0; step < tuning::rhythm::kLongestStartUp; ++step) {
    if (TernaryState steady = step % 2 ? odd : even; widen(steady, run[step])) {
      rhythm.start_up = step + 1;
    }
  }
  return rhythm;
}

Aig fold(const Aig& aig) {
  Aig folded;
  folded.input_count = 2 * aig.input_count;
  Lits state;
  for (Var latch = aig.first_latch(); latch < aig.first_gate(); ++latch) {
    state.push_back(Lit::of(latch + aig.input_count));
    folded.resets.push_back(aig.reset(latch) <= kTrue ? aig.reset(latch) : state.back());
  }
  folded.nexts = state;
  AigBuilder builder(folded);
  Lit bad = kFalse;
  for (uint32_t step : {0, 1}) {
    Lits copies{kFalse};
    for (Var input = 1; input < aig.first_latch(); ++input) {
      copies.push_back(Lit::of(step * aig.input_count + input));
    }
    copies.insert(copies.end(), folded.nexts.begin(), folded.nexts.end());
    for (Var gate = aig.first_gate(); gate < aig.var_count(); ++gate) {
      copies.push_back(
          builder.conjoin(translate(copies, aig.left(gate)), translate(copies, aig.right(gate))));
    }
    // A run that fails in the first step need not go on.
    for (Lit constraint : translate(copies, aig.constraints)) {
      folded.constraints.push_back(~builder.conjoin(~bad, ~constraint));
    }
    bad = ~builder.conjoin(~bad, ~builder.any_of(translate(copies, aig.bads)));
    folded.nexts = translate(copies, aig.nexts);
  }
  folded.bads = {bad};
  return folded;
}

}  // namespace capdr
