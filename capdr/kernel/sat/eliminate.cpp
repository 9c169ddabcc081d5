// Bounded variable elimination that keeps every clause inside one gate's definition: a gate's own
// clauses are resolved against its readers' clauses only, never the readers' against each other.
#include <algorithm>

#include "sat/gate_clauses.hpp"
#include "tuning.hpp"

namespace capdr {
namespace {

enum class Resolvent { kClause, kTautology, kTooLong };

Resolvent resolve(const ShortClause& first, const ShortClause& second, Var pivot,
                  ShortClause& result) {
  std::array<Lit, 2 * ShortClause::kCapacity> merged;
  const auto end = std::ranges::set_union(first, second, merged.begin()).out;
  result.size = 0;
  for (auto lit = merged.begin(); lit != end; ++lit) {
    if (lit->var() == pivot) continue;
    if (result.size && result.own() == ~*lit) return Resolvent::kTautology;
    if (result.size == ShortClause::kCapacity) return Resolvent::kTooLong;
    result.lits[result.size++] = *lit;
  }
  return Resolvent::kClause;
}

void add_unless_subsumed(Definition& definition, const ShortClause& clause) {
  const auto subsumes = [&](const ShortClause& old) { return std::ranges::includes(clause, old); };
  if (std::ranges::any_of(definition, subsumes)) return;
  std::erase_if(definition,
                [&](const ShortClause& old) { return std::ranges::includes(old, clause); });
  definition.push_back(clause);
}

class Eliminator {
 public:
  Eliminator(GateClauses& gates, LitSpan frozen)
      : gates_(gates), frozen_(gates.size()), readers_(gates.size()) {
    for (Lit lit : frozen) frozen_[lit.var()] = true;
    for (Var gate = 0; gate < gates.size(); ++gate) link(gate);
  }

  void run() {
    // Gates with few readers are the cheapest.
    for (size_t most : {size_t{1}, size_t{2}, tuning::sat::kMaxReaders}) {
      for (int pass = 0; pass < tuning::sat::kEliminationPasses; ++pass) {
        for (Var gate = 0; gate < gates_.size(); ++gate) {
          if (is_candidate(gate) && readers_[gate].size() <= most) try_eliminate(gate);
        }
      }
    }
  }

 private:
  bool is_candidate(Var var) const { return !frozen_[var] && !gates_[var].empty(); }

  // Readers are tracked only while a gate has few enough of them to be eliminated.
  void link(Var reader) {
    for (const ShortClause& clause : gates_[reader]) {
      for (Lit lit : clause) {
        std::vector<Var>& readers = readers_[lit.var()];
        if (lit.var() == reader || !is_candidate(lit.var())) continue;
        if (!std::ranges::count(readers, reader)) readers.push_back(reader);
        if (readers.size() > 4 * tuning::sat::kMaxReaders) frozen_[lit.var()] = true;
      }
    }
  }

  void unlink(Var reader) {
    for (const ShortClause& clause : gates_[reader]) {
      for (Lit lit : clause) std::erase(readers_[lit.var()], reader);
    }
  }

  bool substitute(Var gate, Var reader, Definition& result) const {
    result.clear();
    for (const ShortClause& clause : gates_[reader]) {
      const Lit* use = std::ranges::find(clause, gate, &Lit::var);
      if (use == clause.end()) {
        add_unless_subsumed(result, clause);
        continue;
      }
      for (const ShortClause& own : gates_[gate]) {
        if (own.own() == *use) continue;
        ShortClause resolvent;
        const Resolvent kind = resolve(clause, own, gate, resolvent);
        if (kind == Resolvent::kTooLong) return false;
        if (kind == Resolvent::kClause) add_unless_subsumed(result, resolvent);
      }
      if (result.size() > tuning::sat::kMaxDefinitionClauses) return false;
    }
    return true;
  }

  void try_eliminate(Var gate) {
    const std::vector<Var> readers = readers_[gate];
    size_t before = gates_[gate].size(), after = 0;
    for (size_t index = 0; index < readers.size(); ++index) {
      if (!substitute(gate, readers[index], rewritten_[index])) return;
      before += gates_[readers[index]].size();
      after += rewritten_[index].size();
    }
    if (after > before) return;
    for (size_t index = 0; index < readers.size(); ++index) {
      unlink(readers[index]);
      gates_[readers[index]] = rewritten_[index];
      link(readers[index]);
    }
    unlink(gate);
    gates_[gate] = Definition();
  }

  GateClauses& gates_;
  std::vector<bool> frozen_;
  std::vector<std::vector<Var>> readers_;
  std::array<Definition, tuning::sat::kMaxReaders> rewritten_;
};

}  // namespace

void eliminate_gates(GateClauses& gates, LitSpan frozen) { Eliminator(gates, frozen).run(); }

}  // namespace capdr
