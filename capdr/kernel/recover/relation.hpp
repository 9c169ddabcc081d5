// recover/ turns a transition relation back into next-state functions.
//
// A relation that was made from a program still has its shape: conjunctions are sequences of
// statements, disjunctions are branches, and an equality with an input is an assignment to it.
// This file reads that shape from the gates.
#pragma once

#include <unordered_map>

#include "circuit/aig.hpp"
#include "circuit/meter.hpp"

namespace capdr {

struct Statement {
  enum class Kind {
    kTest,      // Assigns nothing.
    kEquality,  // Of the two `sides`, at least one of which is an input.
    kSequence,  // All `parts` hold.
    kBranch,    // One of the two `parts` holds.
  };

  Kind kind = Kind::kTest;
  Lit lit;
  LitPair sides = {};
  std::vector<const Statement*> parts = {};
  std::vector<Var> joints = {};   // The gates that join a sequence's parts, ascending.
  Lit guard = kNoLit;             // If there is one, it picks a branch's first part.
  uint32_t choice = 0;            // Otherwise, the branch's position in `Relation::choices`.
  std::vector<Var> assigns = {};  // The inputs that it equates on every path, ascending.
};

class Relation {
 public:
  Relation(const Aig& aig, Meter& meter) : aig_(aig), meter_(meter) {}

  // Valid for as long as the relation is.
  const Statement& read(Lit lit, uint32_t depth = 0);

  Lits choices;  // The first part of each branch without a guard.

 private:
  bool is_input(Lit lit) const { return lit.var() && lit.var() < aig_.first_latch(); }
  Statement classify(Lit lit, uint32_t depth);
  Statement read_sequence(Lit lit, uint32_t depth);
  Statement read_branch(Lit lit, Lit guard, Lit first, Lit second, uint32_t depth);

  const Aig& aig_;
  Meter& meter_;
  std::unordered_map<uint32_t, Statement> statements_;  // By literal.
};

}  // namespace capdr
