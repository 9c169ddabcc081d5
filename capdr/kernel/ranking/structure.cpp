#include "ranking/structure.hpp"

#include <bit>
#include <bitset>

#include "circuit/simulator.hpp"
#include "tuning.hpp"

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

static void measure_levels(const System& system, std::vector<Structure>& result) {
  const Aig& aig = system.aig;
  std::vector<uint32_t> levels(aig.var_count());
  for (Var gate = aig.first_gate(); gate < aig.var_count(); ++gate) {
    levels[gate] = 1 + std::max(levels[aig.left(gate).var()], levels[aig.right(gate).var()]);
  }
  for (Var var : system.state_vars) result[var].levels = levels[system.next(Lit::of(var)).var()];
}

// Returns for each variable the fewest steps in which it affects a target, or else one too many.
static std::vector<uint32_t> steps_to(const Aig& aig, Lits now) {
  std::vector<bool> seen(aig.var_count());
  std::vector<uint32_t> result(aig.var_count());
  Lits earlier;
  uint32_t steps = 0;
  for (; !now.empty(); ++steps, now.swap(earlier)) {
    while (!now.empty()) {
      const Var var = now.back().var();
      now.pop_back();
      if (seen[var]) continue;
      seen[var] = true;
      result[var] = steps;
      if (aig.is_gate(var)) now.insert(now.end(), {aig.left(var), aig.right(var)});
      if (aig.is_latch(var)) earlier.push_back(aig.next(var));
    }
  }
  for (Var var = 0; var < aig.var_count(); ++var) {
    if (!seen[var]) result[var] = steps;
  }
  return result;
}

static void measure_distances(const System& system, std::vector<Structure>& result) {
  Lits targets = system.aig.constraints;
  targets.push_back(system.bad);
  const auto to_any = steps_to(system.aig, targets), to_bad = steps_to(system.aig, {system.bad});
  for (Var var : system.state_vars) {
    result[var].distance = to_any[var];
    result[var].steps_to_bad = to_bad[var];
  }
}

static void measure_gates_to_bad(const System& system, std::vector<Structure>& result) {
  const Aig& aig = system.aig;
  std::vector<Var> queue;
  const auto visit = [&](Lit lit, float gates) {
    if (result[lit.var()].gates_to_bad) return;
    result[lit.var()].gates_to_bad = gates;
    queue.push_back(lit.var());
  };
  visit(system.bad, 1);
  for (size_t index = 0; index < queue.size(); ++index) {
    const Var var = queue[index];
    const float gates = result[var].gates_to_bad + 1;
    if (aig.is_latch(var)) visit(aig.next(var), gates);
    if (!aig.is_gate(var)) continue;
    visit(aig.left(var), gates);
    visit(aig.right(var), gates);
  }
  const float beyond = result[queue.back()].gates_to_bad + 1;
  for (Structure& each : result) {
    if (!each.gates_to_bad) each.gates_to_bad = beyond;
  }
}

static void measure_input_delays(const System& system, std::vector<Structure>& result) {
  const Aig& aig = system.aig;
  std::vector<uint8_t> affected(aig.var_count());
  std::fill(affected.begin() + 1, affected.begin() + aig.first_latch(), true);
  for (int step = 0; step < tuning::ranking::kMaxInputDelay; ++step) {
    for (Var gate = aig.first_gate(); gate < aig.var_count(); ++gate) {
      affected[gate] = affected[aig.left(gate).var()] | affected[aig.right(gate).var()];
    }
    for (Var var : system.state_vars) result[var].input_delay += !affected[var];
    const std::vector<uint8_t> before = affected;
    for (Var latch = aig.first_latch(); latch < aig.first_gate(); ++latch) {
      affected[latch] = before[aig.next(latch).var()];
    }
  }
}

// Constraints are ignored, since few random runs would meet them for long.
static void measure_behaviour(const System& system, std::vector<Structure>& result) {
  constexpr float kWeight = 1.0f / (tuning::ranking::kSimulatedSteps * std::popcount(kAllLanes));
  Simulator simulator(system.aig);
  Random random(0);
  simulator.randomise(1, system.aig.first_gate(), random);
  simulator.reset();
  for (int step = 0; step < tuning::ranking::kSimulatedSteps; ++step, simulator.advance()) {
    simulator.randomise(1, system.aig.first_latch(), random);
    simulator.evaluate();
    for (Var var : system.state_vars) {
      const uint64_t now = simulator[Lit::of(var)], next = simulator[system.next(Lit::of(var))];
      result[var].ones += kWeight * std::popcount(now);
      result[var].flips += kWeight * std::popcount(now ^ next);
    }
  }
}

std::vector<Structure> measure_structure(const System& system) {
  std::vector<Structure> result(system.aig.var_count());
  measure_cones(system, result);
  measure_readers(system, result);
  measure_levels(system, result);
  measure_distances(system, result);
  measure_gates_to_bad(system, result);
  measure_input_delays(system, result);
  measure_behaviour(system, result);
  return result;
}

}  // namespace capdr
