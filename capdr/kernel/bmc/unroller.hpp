// bmc/ unrolls a circuit.
//
// Encodes a circuit over several steps as DIMACS clauses, for BMC and k-induction. A signal is
// encoded at a step only when asked for, and signals that the resets make constant never are.
#pragma once

#include <deque>
#include <optional>

#include "pdr/system.hpp"
#include "sat/definitions.hpp"

namespace capdr {

class Unroller {
 public:
  static constexpr int kTrueVariable = 1;

  Unroller(const System& system, bool from_reset);

  // The DIMACS literal of one of the system's roots at a step.
  int literal(uint32_t step, Lit lit);
  int fresh_variable() { return ++variable_count_; }
  // Clauses leave one by one, as a step's would fill tens of megabytes as Python's lists.
  std::optional<std::vector<int>> take_clause();
  size_t pending_clauses() const { return clauses_.size(); }
  // The inputs and latches to which a solver's model gives a value at a step.
  Lits decode(uint32_t step, const std::vector<int>& model) const;

 private:
  struct Signal {
    uint32_t step;
    Var var;
  };

  int known(uint32_t step, Lit lit) const {
    return lit.negated() ? -steps_[step][lit.var()] : steps_[step][lit.var()];
  }
  Lit next(Var latch) const { return definitions_.encoded(aig_.next(latch)); }
  void add_step();
  std::vector<LitSpan> open_clauses(Signal gate) const;
  int encode(Signal signal, std::vector<Signal>& missing);
  int encode_gate(Signal gate, const std::vector<LitSpan>& clauses);

  const Aig& aig_;
  const Definitions definitions_;
  const bool from_reset_;
  std::vector<std::vector<int>> steps_;  // By step and variable; 0 until encoded.
  std::deque<std::vector<int>> clauses_{{kTrueVariable}};
  int variable_count_ = kTrueVariable;
};

}  // namespace capdr
