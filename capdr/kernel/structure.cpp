#include "structure.hpp"

#include <bitset>

namespace capdr {

// A set of variables folded onto 256 bits. Exact sets would take quadratic time.
using Sketch = std::bitset<256>;

static void measure_cones(const System& system, std::vector<Structure>& result) {
  const Aig& aig = system.aig;
  std::vector<Sketch> reads(aig.var_count());
  for (Var var = 1; var < aig.first_gate(); ++var) reads[var].set(var % Sketch().size());
  for (Var gate = aig.first_gate(); gate < aig.var_count(); ++gate) {
    reads[gate] = reads[aig.left(gate).var()] | reads[aig.right(gate).var()];
  }
  for (Var var : system.state_vars) {
    result[var].cone = reads[system.next(Lit::of(var)).var()].count();
  }
}

static void measure_readers(const System& system, std::vector<Structure>& result) {
  const Aig& aig = system.aig;
  std::vector<Sketch> feeds(aig.var_count());
  for (Var var : system.state_vars) {
    feeds[system.next(Lit::of(var)).var()].set(var % Sketch().size());
  }
  for (Var gate = aig.var_count(); gate-- > aig.first_gate();) {
    feeds[aig.left(gate).var()] |= feeds[gate];
    feeds[aig.right(gate).var()] |= feeds[gate];
  }
  for (Var var : system.state_vars) result[var].readers = feeds[var].count();
}

static void measure_distances(const System& system, std::vector<Structure>& result) {
  const Aig& aig = system.aig;
  std::vector<bool> seen(aig.var_count());
  Lits now = aig.constraints, earlier;
  now.push_back(system.bad);
  for (uint32_t steps = 0; !now.empty(); ++steps, now.swap(earlier)) {
    while (!now.empty()) {
      const Var var = now.back().var();
      now.pop_back();
      if (seen[var]) continue;
      seen[var] = true;
      result[var].distance = steps;
      if (aig.is_gate(var)) now.insert(now.end(), {aig.left(var), aig.right(var)});
      if (aig.is_latch(var)) earlier.push_back(aig.next(var));
    }
  }
}

std::vector<Structure> measure_structure(const System& system) {
  std::vector<Structure> result(system.aig.var_count());
  measure_cones(system, result);
  measure_readers(system, result);
  measure_distances(system, result);
  return result;
}

}  // namespace capdr
