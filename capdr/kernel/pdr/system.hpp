// A circuit as PDR sees it: state variables, each with a next value and perhaps a reset value.
#pragma once

#include <optional>

#include "circuit/cube.hpp"
#include "sat/definitions.hpp"

namespace capdr {

class System {
 public:
  // With internal signals, gates that read only latches count as state variables too (Dureja et
  // al., FMCAD 2021). Only gates with one value in all reset states qualify, which keeps
  // meets_initial exact.
  // Defined gates are state variables too, and must have one value in all reset states.
  System(Aig circuit, bool internal_signals, LitSpan defined);

  Aig aig;  // The circuit, followed by the gates for `bad` and the signals' next values.
  Lit bad;
  std::vector<Var> state_vars;

  bool is_state(Var var) const { return nexts_[var] != kNoLit; }
  Lit next(Lit lit) const { return translate(nexts_, lit); }
  bool contradicts_reset(Lit lit) const { return resets_[lit.var()] == (kFalse ^ lit.negated()); }
  bool meets_initial(const Cube& cube) const {
    return std::ranges::none_of(cube.lits(), [this](Lit lit) { return contradicts_reset(lit); });
  }
  Cube initial() const;
  // A core that is fit to be a lemma: if need be, it gets back one of the cube's literals, tried in
  // the given order, that excludes the initial states.
  Cube exclude_initial(Cube core, LitSpan cube) const;
  // Everything that a query may mention.
  Lits roots() const;
  // Made when first asked for, and shared by all engines on this system.
  const Definitions& definitions() const;
  // Takes them from an equal system instead, which has packed them.
  void adopt(LitSpan packed) {
    if (!definitions_) definitions_ = Definitions::unpack(aig, packed);
  }

 private:
  std::vector<bool> surviving_gates() const;
  void add_signals(const std::vector<bool>& wanted);

  Lits nexts_;
  mutable std::optional<Definitions> definitions_;
  Lits resets_;  // kNoLit where there is no one value.
};

}  // namespace capdr
