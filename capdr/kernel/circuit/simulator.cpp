#include "circuit/simulator.hpp"

#include <algorithm>

namespace capdr {

void Simulator::randomise(Var first, Var end, Random& random) {
  for (Var var = first; var < end; ++var) words_[var] = random.next();
}

void Simulator::reset() {
  for (Var latch = aig_.first_latch(); latch < aig_.first_gate(); ++latch) {
    words_[latch] = (*this)[aig_.reset(latch)];
  }
}

void Simulator::evaluate() {
  uint64_t* const gates = words_.data() + aig_.first_gate();
  for (size_t index = 0; index < aig_.lefts.size(); ++index) {
    gates[index] = (*this)[aig_.lefts[index]] & (*this)[aig_.rights[index]];
  }
  work += words_.size();
}

void Simulator::evaluate(std::span<const Var> gates) {
  for (Var gate : gates) words_[gate] = (*this)[aig_.left(gate)] & (*this)[aig_.right(gate)];
  work += gates.size();
}

void Simulator::advance() {
  next_state_.clear();
  for (Lit next : aig_.nexts) next_state_.push_back((*this)[next]);
  std::ranges::copy(next_state_, words_.begin() + aig_.first_latch());
}

uint64_t Simulator::lanes_meeting_constraints() const {
  uint64_t lanes = kAllLanes;
  for (Lit constraint : aig_.constraints) lanes &= (*this)[constraint];
  return lanes;
}

}  // namespace capdr
