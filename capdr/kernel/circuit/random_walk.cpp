#include "circuit/random_walk.hpp"

#include <algorithm>
#include <bit>

#include "tuning.hpp"

namespace capdr {

static constexpr uint64_t kGatesPerCharge = 1 << 22;

RandomWalk::RandomWalk(Aig aig, uint64_t seed, std::function<void(uint64_t)> charge)
    : aig_(std::move(aig)),
      charge_(std::move(charge)),
      simulator_(aig_),
      random_(seed),
      biases_(aig_.input_count),
      blame_(aig_.var_count()) {
  std::vector<bool> read(aig_.var_count());
  for (Lit constraint : aig_.constraints) read[constraint.var()] = true;
  for (Var gate = aig_.var_count(); gate-- > aig_.first_gate();) {
    if (!read[gate]) continue;
    read[aig_.left(gate).var()] = read[aig_.right(gate).var()] = true;
    constraint_gates_.push_back(gate);
  }
  std::ranges::reverse(constraint_gates_);
  // What the latches alone decide cannot be repaired after the first step.
  for (bool first_step : {false, true}) {
    std::vector<bool>& free = changeable_[first_step];
    free.resize(aig_.var_count());
    for (Var var = 1; var < aig_.var_count(); ++var) {
      free[var] = aig_.is_gate(var)    ? free[aig_.left(var).var()] || free[aig_.right(var).var()]
                  : aig_.is_latch(var) ? first_step && aig_.reset(var) > kTrue
                                       : true;
    }
  }
}

// Each lane keeps an input's old bias unless its bit of `changed` is set.
void RandomWalk::draw_bias(Bias& bias, uint64_t changed) {
  const auto blend = [changed](uint64_t& old, uint64_t bits) { old ^= (old ^ bits) & changed; };
  const uint64_t rare = random_.next() | random_.next();
  blend(bias.rare, rare);
  blend(bias.never, rare & random_.next() & random_.next());
  blend(bias.opposite, random_.next());
}

// A rare input is true once in 2 to the power of `rarity` steps.
void RandomWalk::draw_inputs(int rarity) {
  for (Var input = 1; input <= aig_.input_count; ++input) {
    const Bias& bias = biases_[input - 1];
    uint64_t bits = random_.next() & ~bias.never;
    for (int halving = 1; halving < rarity; ++halving) bits &= random_.next() | ~bias.rare;
    simulator_.set(input, bits ^ bias.opposite);
  }
  simulator_.work += rarity * aig_.input_count;
}

void RandomWalk::repair(uint64_t lanes, bool first_step) {
  const std::vector<bool>& changeable = changeable_[first_step];
  for (Lit constraint : aig_.constraints)
    blame_[constraint.var()] |= lanes & simulator_[~constraint];
  for (auto gate = constraint_gates_.rbegin(); gate != constraint_gates_.rend(); ++gate) {
    const uint64_t blamed = std::exchange(blame_[*gate], 0);
    if (!blamed) continue;
    // A false gate needs all its false operands changed; a true one, either operand.
    const Lit left = aig_.left(*gate), right = aig_.right(*gate);
    const uint64_t value = simulator_[Lit::of(*gate)];
    const uint64_t by_left = !changeable[left.var()]    ? 0
                             : !changeable[right.var()] ? kAllLanes
                                                        : random_.next();
    blame_[left.var()] |= blamed & (simulator_[~left] | (value & by_left));
    blame_[right.var()] |= blamed & (simulator_[~right] | (value & ~by_left));
  }
  for (Var var = 0; var < aig_.first_gate(); ++var) {
    const uint64_t blamed = std::exchange(blame_[var], 0);
    if (!blamed || !changeable[var]) continue;
    // Sparing some keeps two constraints from undoing each other's repairs for ever.
    simulator_.set(var, simulator_[Lit::of(var)] ^ (blamed & (random_.next() | random_.next())));
  }
  simulator_.work += constraint_gates_.size() + aig_.first_gate();
}

// Returns those of the lanes in which it succeeds.
uint64_t RandomWalk::meet_constraints(uint64_t lanes, bool first_step) {
  for (int repairs = 0;; ++repairs) {
    simulator_.evaluate(constraint_gates_);
    const uint64_t broken = lanes & ~simulator_.lanes_meeting_constraints();
    if (!broken || repairs == tuning::walk::kRepairsPerStep) return lanes & ~broken;
    repair(broken, first_step);
  }
}

// Returns the lanes in which the last step is bad.
uint64_t RandomWalk::simulate(uint32_t steps, const std::function<void()>& observe_step) {
  for (Bias& bias : biases_) draw_bias(bias, kAllLanes);
  const int rarity = tuning::walk::kMinRarity +
                     random_.next() % (tuning::walk::kMaxRarity - tuning::walk::kMinRarity + 1);
  simulator_.randomise(aig_.first_latch(), aig_.first_gate(), random_);
  simulator_.reset();
  uint64_t lanes = kAllLanes;
  for (uint32_t step = 0; step < steps && lanes; ++step) {
    // A change of phase, such as from filling a queue to draining it.
    if (random_.next() % steps < tuning::walk::kPhasesPerWalk) {
      for (Bias& bias : biases_) draw_bias(bias, random_.next() & random_.next());
    }
    draw_inputs(rarity);
    lanes = meet_constraints(lanes, step == 0);
    observe_step();
    simulator_.evaluate();
    for (Lit bad : aig_.bads) {
      if (lanes & simulator_[bad]) return lanes & simulator_[bad];
    }
    simulator_.advance();
  }
  return 0;
}

Lits RandomWalk::true_in_lane(int lane, Var first, Var end) const {
  Lits true_lits;
  for (Var var = first; var < end; ++var) {
    if (simulator_[Lit::of(var)] >> lane & 1) true_lits.push_back(Lit::of(var));
  }
  return true_lits;
}

std::optional<Run> RandomWalk::walk(uint32_t steps) {
  const Random start = random_;
  const auto charge = [this] { charge_(std::exchange(simulator_.work, 0) / kGatesPerWork); };
  const uint64_t bad_lanes = simulate(steps, [&] {
    if ((simulator_.work += tuning::walk::kGatesPerStep) > kGatesPerCharge) charge();
  });
  if (!bad_lanes) {
    charge();
    return {};
  }
  // Keeping every lane's inputs would take over 100 MB, so the lucky walk is repeated instead.
  const int lane = std::countr_zero(bad_lanes);
  random_ = start;
  Run run;
  simulate(steps, [&] {
    if (run.inputs.empty()) run.initial = true_in_lane(lane, aig_.first_latch(), aig_.first_gate());
    run.inputs.push_back(true_in_lane(lane, 1, aig_.first_latch()));
  });
  return run;
}

}  // namespace capdr
