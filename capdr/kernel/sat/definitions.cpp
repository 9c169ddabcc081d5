#include "sat/definitions.hpp"

#include "sat/gate_clauses.hpp"

namespace capdr {

// Starts from the defined gate, so that a gate outside the scope hides the clause at once.
static Occurrence occurrence(LitSpan clause, Lit lit, ClauseRef ref) {
  Lit others[2] = {kFalse, kFalse};
  size_t count = 0;
  for (size_t index = clause.size(); index-- && count < 2;) {
    if (clause[index] != lit) others[count++] = clause[index];
  }
  return {others[0], others[1], clause.size() > 3 ? ref | Occurrence::kLong : ref};
}

Definitions::Definitions(const Aig& aig, LitSpan roots, Effort effort)
    : first_gate_(aig.first_gate()), encoded_(aig.var_count(), kNoLit) {
  GateClauses gates = encode_gates(aig, roots);
  if (effort == Effort::kEliminate) eliminate_gates(gates, roots);

  std::vector<std::pair<uint32_t, Occurrence>> occurrences, demands;
  std::vector<std::pair<uint32_t, Var>> operands;
  std::vector<Var> last_reader(aig.var_count());
  for (Var var = 0; var < aig.var_count(); ++var) {
    if (aig.is_gate(var) && gates[var].empty()) continue;
    const Var gate = var_count_++;
    encoded_[var] = Lit::of(gate);
    for (const ShortClause& source : gates[var]) {
      const ClauseRef ref = arena_.size();
      arena_.push_back({source.size});
      for (Lit lit : source) arena_.push_back(encoded(lit));
      ++clause_count_;
      for (Lit lit : clause(ref)) {
        occurrences.emplace_back(lit.code, occurrence(clause(ref), lit, ref));
        if (lit.var() == gate) {
          demands.emplace_back((~lit).code, occurrences.back().second);
        } else if (is_gate(lit.var()) && last_reader[lit.var()] != gate) {
          last_reader[lit.var()] = gate;
          operands.emplace_back(gate, lit.var());
        }
      }
    }
    gates[var] = Definition();
  }
  occurrences_ = {2 * var_count_ + 2, occurrences};  // The solver adds an activation variable.
  demands_ = {2 * var_count_, demands};
  operand_gates_ = {var_count_, operands};
}

}  // namespace capdr
