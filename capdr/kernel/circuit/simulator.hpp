// Simulates 64 runs of a circuit at once, one in each bit of a word.
#pragma once

#include "circuit/aig.hpp"
#include "circuit/random.hpp"

namespace capdr {

inline constexpr uint64_t kAllLanes = ~uint64_t{0};

class Simulator {
 public:
  explicit Simulator(const Aig& aig) : aig_(aig), words_(aig.var_count()) {}

  uint64_t operator[](Lit lit) const { return words_[lit.var()] ^ -uint64_t{lit.negated()}; }
  void set(Var var, uint64_t word) { words_[var] = word; }
  void make_true(Lit lit, uint64_t lanes = kAllLanes) {
    words_[lit.var()] = lit.negated() ? words_[lit.var()] & ~lanes : words_[lit.var()] | lanes;
  }
  // The variables from `first` up to, but not including, `end`.
  void randomise(Var first, Var end, Random& random);
  // Leaves uninitialised latches as they are.
  void reset();
  void evaluate();
  void evaluate(std::span<const Var> gates);
  void advance();
  uint64_t lanes_meeting_constraints() const;

  uint64_t work = 0;  // In the solver's unit.

 private:
  const Aig& aig_;
  std::vector<uint64_t> words_, next_state_;
};

}  // namespace capdr
