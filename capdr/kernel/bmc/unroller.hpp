// bmc/ unrolls a circuit, and asks the native solver about the unrolling.
//
// Encodes a circuit over several steps, for BMC and k-induction. A signal is encoded at a step only
// when asked for. Those that the resets make constant never are, and equal gates are shared.
#pragma once

#include "pdr/system.hpp"
#include "sat/definitions.hpp"

namespace capdr {

class Unroller {
 public:
  Unroller(const System& system, bool from_reset);

  // What one of the system's roots is at a step.
  Lit literal(uint32_t step, Lit lit);
  Lit any_of(Lits lits);
  // For each step, the inputs that a model makes true; for the first, the latches too.
  std::vector<Lits> decode(uint32_t steps, const std::vector<bool>& model) const;

  // In the form of Definitions: each clause's size, then its literals, the defined gate last.
  const Lits& clauses() const { return clauses_; }
  uint32_t var_count() const { return starts_.size() - 1; }
  // What the steps' tables and the clauses take, in words.
  size_t size() const { return steps_.size() * step_.var_count() + clauses_.size(); }

  uint64_t work = 0;

 private:
  struct Signal {
    uint32_t step;
    Var var;
  };

  Lit known(uint32_t step, Lit lit) const {
    const Lit value = steps_[step][lit.var()];
    return value == kNoLit ? value : value ^ lit.negated();
  }
  Lit next(Var latch) const { return step_.encoded(aig_.next(latch)); }
  template <typename Visit>
  void for_each_open_clause(Signal gate, Visit visit) const;
  void add_step();
  Lit fresh();
  Lit encode(Signal signal, std::vector<Signal>& missing);
  Lit encode_gate(Signal gate);
  Lit share(size_t start);
  Var& slot(LitSpan definition);
  LitSpan definition(Var gate) const;

  const Aig& aig_;
  const Definitions& step_;
  const bool from_reset_;
  std::vector<Lits> steps_;  // By step and variable; kNoLit until encoded.
  Lits clauses_;
  std::vector<uint32_t> starts_{0, 0};  // Of each variable's clauses, and then their end.
  std::vector<Var> table_;              // Gates, by the hash of their clauses.
};

}  // namespace capdr
