#include <algorithm>
#include <optional>

#include "sat/gate_clauses.hpp"

namespace capdr {
namespace {

struct Multiplexer {
  Lit select, high, low;
};

// ¬(s ∧ a) ∧ ¬(¬s ∧ b) is s ? ¬a : ¬b. An XOR is the case a = ¬b.
std::optional<Multiplexer> as_multiplexer(const Aig& aig, Var gate) {
  const Lit left = aig.left(gate), right = aig.right(gate);
  if (!left.negated() || !right.negated()) return {};
  if (!aig.is_gate(left.var()) || !aig.is_gate(right.var())) return {};
  const Lit first[] = {aig.left(left.var()), aig.right(left.var())};
  const Lit second[] = {aig.left(right.var()), aig.right(right.var())};
  for (int i : {0, 1}) {
    for (int j : {0, 1}) {
      if (first[i] == ~second[j]) return Multiplexer{first[i], ~first[1 - i], ~second[1 - j]};
    }
  }
  return {};
}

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
