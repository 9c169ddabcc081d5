#include "pdr/system.hpp"

#include "sat/gate_clauses.hpp"

namespace capdr {

System::System(Aig circuit, bool internal_signals, LitSpan defined) : aig(std::move(circuit)) {
  const Var end_of_circuit = aig.var_count();
  bad = aig.bads.size() == 1 ? aig.bads[0] : AigBuilder(aig).any_of(aig.bads);
  nexts_.assign(aig.var_count(), kNoLit);
  resets_.assign(aig.var_count(), kNoLit);
  for (Var latch = aig.first_latch(); latch < aig.first_gate(); ++latch) {
    state_vars.push_back(latch);
    nexts_[latch] = aig.next(latch);
    if (aig.reset(latch) <= kTrue) resets_[latch] = aig.reset(latch);
  }
  if (!internal_signals && defined.empty()) return;
  // Only the given circuit's own gates qualify, as answers must be in its terms.
  std::vector<bool> wanted = internal_signals ? surviving_gates() : std::vector<bool>();
  wanted.resize(end_of_circuit);
  for (Lit lit : defined) wanted[lit.var()] = true;
  add_signals(wanted);
}

// Gates that the encoding would dissolve are no good as signals.
std::vector<bool> System::surviving_gates() const {
  GateClauses encoded = encode_gates(aig, roots());
  eliminate_gates(encoded, roots());
  std::vector<bool> survives(aig.var_count());
  for (Var var = 0; var < aig.var_count(); ++var) survives[var] = !encoded[var].empty();
  return survives;
}

void System::add_signals(const std::vector<bool>& wanted) {
  Lits copies = nexts_;
  AigBuilder builder(aig);
  for (Var gate = aig.first_gate(); gate < wanted.size(); ++gate) {
    const Lit left = aig.left(gate), right = aig.right(gate);
    if (copies[left.var()] == kNoLit || copies[right.var()] == kNoLit) continue;
    copies[gate] = builder.conjoin(translate(copies, left), translate(copies, right));
    if (contradicts_reset(left) || contradicts_reset(right)) {
      resets_[gate] = kFalse;
    } else if (contradicts_reset(~left) && contradicts_reset(~right)) {
      resets_[gate] = kTrue;
    }
    if (resets_[gate] == kNoLit || !wanted[gate]) continue;
    state_vars.push_back(gate);
    nexts_[gate] = copies[gate];
  }
  nexts_.resize(aig.var_count(), kNoLit);
  resets_.resize(aig.var_count(), kNoLit);
}

Cube System::initial() const {
  Lits lits;
  for (Var latch = aig.first_latch(); latch < aig.first_gate(); ++latch) {
    if (resets_[latch] != kNoLit) lits.push_back(Lit::of(latch, resets_[latch] == kFalse));
  }
  return Cube(std::move(lits));
}

Cube System::exclude_initial(Cube core, LitSpan cube) const {
  if (!meets_initial(core)) return core;
  const auto found = std::ranges::find_if(cube, [this](Lit lit) { return contradicts_reset(lit); });
  return found == cube.end() ? Cube(Lits(cube.begin(), cube.end())) : core.with(*found);
}

const Definitions& System::definitions() const {
  if (!definitions_) definitions_.emplace(aig, roots(), Definitions::Effort::kEliminate);
  return *definitions_;
}

Lits System::roots() const {
  Lits lits = aig.constraints;
  lits.push_back(bad);
  for (Var var : state_vars) lits.insert(lits.end(), {Lit::of(var), nexts_[var]});
  return lits;
}

}  // namespace capdr
