// reduce/ finds what makes a circuit smaller.
//
// Finds equal signals. Each function returns a replacement for every variable, as `reduce` takes
// them, and gives up once its budget of solver work is spent.
#pragma once

#include "circuit/aig.hpp"
#include "circuit/meter.hpp"
#include "sat/solver.hpp"

namespace capdr {

// Latches that are constant, equal or opposite in every reachable state. The equalities hold at
// reset, and together they are inductive (van Eijk's method). Only the constraints of the earlier
// step are assumed, so a run of the reduced circuit is a run of the original.
Lits equivalent_latches(const Aig& aig, uint64_t budget, Meter& meter);

// Gates that equal a lower signal for all values of the inputs and latches (SAT sweeping).
Lits equivalent_gates(const Aig& aig, uint64_t budget, Meter& meter);

// The same, but looks only at the bad literals, and at the cones of those that are hard to compare.
Lits equivalent_bads(const Aig& aig, uint64_t budget, Meter& meter);

// Looks for values under which two encoded literals differ.
inline Solver::Result distinguish(Solver& solver, Context& context, Lit first, Lit second,
                                  uint64_t conflict_limit) {
  const Lit pair[] = {first, second};
  solver.set_scope(context, pair);
  for (bool flip : {false, true}) {
    const Lit assumptions[] = {first ^ flip, second ^ !flip};
    const Solver::Result result = solver.solve(context, {assumptions, {}, conflict_limit});
    if (result != Solver::Result::kUnsat) return result;
  }
  return Solver::Result::kUnsat;
}

}  // namespace capdr
