#include "sat/definitions.hpp"

#include <utility>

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

  for (Var var = 0; var < aig.var_count(); ++var) {
    if (aig.is_gate(var) && gates[var].empty()) continue;
    encoded_[var] = Lit::of(var_count_++);
    for (const ShortClause& source : gates[var]) {
      arena_.push_back({source.size});
      for (Lit lit : source) arena_.push_back(encoded(lit));
    }
  }
  gates = GateClauses();
  index();
}

Definitions::Definitions(Lits arena, uint32_t var_count)
    : first_gate_(1), var_count_(var_count), arena_(std::move(arena)) {
  index();
}

Lits Definitions::pack() const {
  Lits words{{var_count_}};
  words.insert(words.end(), encoded_.begin(), encoded_.end());
  words.insert(words.end(), arena_.begin(), arena_.end());
  return words;
}

Definitions Definitions::unpack(const Aig& aig, LitSpan words) {
  Definitions definitions;
  const auto arena = words.begin() + 1 + aig.var_count();
  definitions.first_gate_ = aig.first_gate();
  definitions.var_count_ = words[0].code;
  definitions.encoded_.assign(words.begin() + 1, arena);
  definitions.arena_.assign(arena, words.end());
  definitions.index();
  return definitions;
}

void Definitions::index() {
  const auto for_each_clause = [this](auto visit) {
    for (ClauseRef ref = 0; ref < arena_.size(); ref += 1 + arena_[ref].code) {
      visit(clause(ref), ref);
    }
  };
  const auto occurrences = [&](auto add) {
    for_each_clause([&](LitSpan lits, ClauseRef ref) {
      for (Lit lit : lits) add(lit.code, occurrence(lits, lit, ref));
    });
  };
  const auto demands = [&](auto add) {
    for_each_clause([&](LitSpan lits, ClauseRef ref) {
      add((~lits.back()).code, occurrence(lits, lits.back(), ref));
    });
  };
  const auto operands = [&](auto add) {
    std::vector<Var> last_reader(var_count_);
    for_each_clause([&](LitSpan lits, ClauseRef) {
      const Var gate = lits.back().var();
      for (Lit lit : lits.first(lits.size() - 1)) {
        if (!is_gate(lit.var()) || std::exchange(last_reader[lit.var()], gate) == gate) continue;
        add(gate, lit.var());
      }
    });
  };
  for_each_clause([this](LitSpan, ClauseRef) { ++clause_count_; });
  occurrences_ = {2 * var_count_ + 2, occurrences};  // The solver adds an activation variable.
  demands_ = {2 * var_count_, demands};
  operand_gates_ = {var_count_, operands};
}

}  // namespace capdr
