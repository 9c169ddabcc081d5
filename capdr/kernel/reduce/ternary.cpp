#include "reduce/ternary.hpp"

namespace capdr {

TernaryState ternary_reset(const Aig& aig) {
  TernaryState state;
  for (Lit reset : aig.resets) state.push_back(reset > kTrue ? kEither : kZero << reset.code);
  return state;
}

TernaryState ternary_values(const Aig& aig, const TernaryState& state) {
  TernaryState values(aig.first_latch(), kEither);
  values[0] = kZero;
  values.insert(values.end(), state.begin(), state.end());
  values.resize(aig.var_count());
  for (Var gate = aig.first_gate(); gate < aig.var_count(); ++gate) {
    const uint8_t left = ternary_value(values, aig.left(gate));
    const uint8_t right = ternary_value(values, aig.right(gate));
    values[gate] = ((left | right) & kZero) | (left & right & kOne);
  }
  return values;
}

TernaryState ternary_successor(const Aig& aig, const TernaryState& state) {
  const TernaryState values = ternary_values(aig, state);
  TernaryState next;
  for (Lit lit : aig.nexts) next.push_back(ternary_value(values, lit));
  return next;
}

bool widen(TernaryState& state, const TernaryState& other) {
  bool grew = false;
  for (size_t index = 0; index < state.size(); ++index) {
    grew |= other[index] & ~state[index];
    state[index] |= other[index];
  }
  return grew;
}

Lits known_literals(const Aig& aig, const TernaryState& state) {
  Lits known;
  for (uint32_t index = 0; index < state.size(); ++index) {
    if (state[index] == kEither) continue;
    known.push_back(Lit::of(aig.first_latch() + index, state[index] == kZero));
  }
  return known;
}

Lits constant_latches(const Aig& aig, uint64_t budget, Meter& meter) {
  Lits replacements = identity(aig.var_count());
  TernaryState state = ternary_reset(aig);
  for (uint64_t work = 0; widen(state, ternary_successor(aig, state));) {
    meter.add(aig.var_count() / kGatesPerWork);
    if ((work += aig.var_count()) > budget) return replacements;
  }
  for (Lit lit : known_literals(aig, state)) replacements[lit.var()] = kTrue ^ lit.negated();
  return replacements;
}

}  // namespace capdr
