#include <algorithm>

#include "circuit/multiplexer.hpp"
#include "sat/gate_clauses.hpp"

namespace capdr {
namespace {

void add(Definition& definition, std::initializer_list<Lit> lits) {
  ShortClause clause;
  for (Lit lit : lits) {
    if (lit == kTrue || std::ranges::count(clause, ~lit)) return;
    if (lit == kFalse || std::ranges::count(clause, lit)) continue;
    uint32_t place = clause.size++;
    for (; place && lit < clause.lits[place - 1]; --place)
      clause.lits[place] = clause.lits[place - 1];
    clause.lits[place] = lit;
  }
  definition.push_back(clause);
}

}  // namespace

// A multiplexer or an XOR is one gate. As three, they cost k-induction 1.18 times the time.
GateClauses encode_gates(const Aig& aig, LitSpan roots) {
  GateClauses gates(aig.var_count());
  std::vector<bool> needed(aig.var_count());
  for (Lit root : roots) needed[root.var()] = true;
  for (Var var = aig.var_count(); var-- > aig.first_gate();) {
    if (!needed[var]) continue;
    const Lit gate = Lit::of(var);
    Definition& definition = gates[var];
    if (const auto mux = as_multiplexer(aig, var)) {
      definition.reserve(4);
      add(definition, {~mux->select, ~mux->high, gate});
      add(definition, {~mux->select, mux->high, ~gate});
      add(definition, {mux->select, ~mux->low, gate});
      add(definition, {mux->select, mux->low, ~gate});
    } else {
      definition.reserve(3);
      add(definition, {aig.left(var), ~gate});
      add(definition, {aig.right(var), ~gate});
      add(definition, {~aig.left(var), ~aig.right(var), gate});
    }
    for (const ShortClause& clause : definition) {
      for (Lit lit : clause) needed[lit.var()] = true;
    }
  }
  return gates;
}

}  // namespace capdr
