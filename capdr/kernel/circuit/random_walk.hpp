// Hunts for bugs by simulating 64 random runs at a time.
//
// Uniform inputs rarely fill a queue or let a counter run out, so each run draws its own bias for
// each input. Where a step breaks a constraint, a random path leads from it back to an input, which
// is flipped.
#pragma once

#include <functional>
#include <optional>
#include <utility>

#include "circuit/meter.hpp"
#include "circuit/playback.hpp"
#include "circuit/simulator.hpp"

namespace capdr {

class RandomWalk {
 public:
  // `charge` gets the work in portions, so that a long walk does not hold up the other engines.
  RandomWalk(Aig aig, uint64_t seed, std::function<void(uint64_t)> charge);

  // Starts from reset, and takes at most this many steps.
  std::optional<Run> walk(uint32_t steps);

 private:
  // One bit per lane. An input is rarely or never true, or the opposite of that, or else uniform.
  struct Bias {
    uint64_t rare, never, opposite;
  };

  void draw_bias(Bias& bias, uint64_t changed);
  void draw_inputs(int rarity);
  uint64_t meet_constraints(uint64_t lanes, bool first_step);
  void repair(uint64_t lanes, bool first_step);
  uint64_t simulate(uint32_t steps, const std::function<void()>& observe_step);
  Lits true_in_lane(int lane, Var first, Var end) const;

  const Aig aig_;
  const std::function<void(uint64_t)> charge_;
  Simulator simulator_;
  Random random_;
  std::vector<Var> constraint_gates_;
  std::vector<bool> changeable_[2];  // In later steps, and in the first.
  std::vector<Bias> biases_;
  std::vector<uint64_t> blame_;  // By variable: the lanes in which its value should change.
};

}  // namespace capdr
