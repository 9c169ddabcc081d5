#include "live/loops.hpp"

#include <algorithm>
#include <bit>
#include <unordered_map>

#include "circuit/simulator.hpp"

namespace capdr {

static void start_run(Simulator& simulator, LitSpan initial) {
  for (Lit lit : initial) simulator.make_true(lit);
  simulator.reset();
}

static void evaluate_step(Simulator& simulator, LitSpan inputs, LitSpan true_lits) {
  for (Lit input : inputs) simulator.make_true(~input);
  for (Lit lit : true_lits) simulator.make_true(lit);
  simulator.evaluate();
}

static uint64_t state_hash(const Aig& aig, const Simulator& simulator) {
  uint64_t hash = 0;
  for (Var latch = aig.first_latch(); latch < aig.first_gate(); ++latch) {
    hash ^= Random(latch).next() & simulator[Lit::of(latch)];
  }
  return hash;
}

std::optional<std::array<uint32_t, 3>> find_loop(const Aig& aig, const std::vector<Lits>& groups,
                                                 LitSpan initial, const std::vector<Lits>& inputs) {
  const Lits signals = identity(aig.first_latch());
  Simulator simulator(aig);
  start_run(simulator, initial);
  // A collision of hashes would only cost an answer, as the checker compares whole states.
  std::unordered_map<uint64_t, uint32_t> first_visits;
  std::unordered_map<uint32_t, uint32_t> ends;  // By literal: the step after it was last true.
  for (uint32_t step = 0;; ++step, simulator.advance()) {
    const uint32_t start = first_visits.try_emplace(state_hash(aig, simulator), step).first->second;
    const auto recurs = [&](Lit lit) { return ends[lit.code] > start; };
    for (uint32_t position = 0; position < groups.size(); ++position) {
      if (std::ranges::all_of(groups[position], recurs)) return {{start, step, position}};
    }
    if (step == inputs.size()) return {};
    evaluate_step(simulator, LitSpan(signals).subspan(1), inputs[step]);
    for (const Lits& group : groups) {
      for (Lit lit : group) {
        if (simulator[lit]) ends[lit.code] = step + 1;
      }
    }
  }
}

std::optional<std::pair<uint32_t, Lits>> close_loop(const Aig& aig, LitSpan fixed, LitSpan initial,
                                                    const std::vector<Lits>& inputs, uint32_t start,
                                                    uint32_t most_rounds) {
  Simulator simulator(aig);
  Random random(0);
  // The first lane has the other inputs false, the second true, and the rest at random.
  for (Var input = 1; input < aig.first_latch(); ++input)
    simulator.set(input, random.next() << 2 | 2);
  start_run(simulator, initial);
  const auto run = [&](size_t first, size_t end) {
    for (size_t step = first; step < end; ++step, simulator.advance()) {
      evaluate_step(simulator, fixed, inputs[step]);
    }
    std::vector<uint64_t> state;
    for (Var latch = aig.first_latch(); latch < aig.first_gate(); ++latch) {
      state.push_back(simulator[Lit::of(latch)]);
    }
    return state;
  };
  // Brent's method finds any period. Looking at the previous round too keeps most traces short.
  std::vector<uint64_t> previous = run(0, start), landmark = previous;
  for (uint32_t rounds = 1; rounds <= most_rounds; ++rounds) {
    std::vector<uint64_t> state = run(start, inputs.size());
    uint64_t as_previous = kAllLanes, as_landmark = kAllLanes;
    for (size_t latch = 0; latch < state.size(); ++latch) {
      as_previous &= ~(state[latch] ^ previous[latch]);
      as_landmark &= ~(state[latch] ^ landmark[latch]);
    }
    if (const uint64_t closed = as_previous | as_landmark) {
      const uint64_t lane = closed & -closed;
      for (Lit input : fixed) simulator.make_true(~input);
      Lits helpers;
      for (Var input = 1; input < aig.first_latch(); ++input) {
        if (simulator[Lit::of(input)] & lane) helpers.push_back(Lit::of(input));
      }
      return {{rounds, helpers}};
    }
    if (std::has_single_bit(rounds)) landmark = state;
    previous = std::move(state);
  }
  return {};
}

}  // namespace capdr
