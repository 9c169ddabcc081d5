// circuit/ holds circuits, their literals and cubes, and simulates them.
//
// And-inverter graphs, numbered like witness.Circuit: constant, inputs, latches, gates.
#pragma once

#include "circuit/literal.hpp"

namespace capdr {

struct Aig {
  uint32_t input_count = 0;
  Lits nexts;
  Lits resets;  // A constant, or the latch itself if it is uninitialised.
  Lits lefts;
  Lits rights;
  Lits bads;
  Lits constraints;

  uint32_t latch_count() const { return nexts.size(); }
  Var first_latch() const { return 1 + input_count; }
  Var first_gate() const { return first_latch() + latch_count(); }
  uint32_t var_count() const { return first_gate() + lefts.size(); }
  bool is_gate(Var var) const { return var >= first_gate(); }
  bool is_latch(Var var) const { return var >= first_latch() && !is_gate(var); }
  Lit left(Var gate) const { return lefts[gate - first_gate()]; }
  Lit right(Var gate) const { return rights[gate - first_gate()]; }
  Lit next(Var latch) const { return nexts[latch - first_latch()]; }
  Lit reset(Var latch) const { return resets[latch - first_latch()]; }
};

// Appends gates to a graph, folding constants and never building a gate twice.
class AigBuilder {
 public:
  explicit AigBuilder(Aig& aig);

  Lit conjoin(Lit left, Lit right);
  Lit any_of(LitSpan lits);
  Lit all_of(LitSpan lits);
  Lit select(Lit condition, Lit high, Lit low);
  // `copies` says what another graph's inputs and latches stand for, and gets its gates.
  void copy_gates(const Aig& other, Lits& copies);
  void copy_cones(const Aig& other, LitSpan roots, Lits& copies);

 private:
  Var& slot(Lit left, Lit right);
  void rehash();

  Aig& aig_;
  std::vector<Var> table_;
};

// A smaller graph, and for each of its variables the literal that it came from.
struct Reduced {
  Aig aig;
  Lits origins;
};

Lits identity(uint32_t var_count);

// By variable: whether the roots read it within one step, and whether it reads an input.
std::vector<bool> cones(const Aig& aig, LitSpan roots);
std::vector<bool> input_readers(const Aig& aig);

// Inputs and latches keep their numbers.
Aig drop_unread_gates(const Aig& aig);

// Puts each variable's replacement, a literal of no higher variable, in its place and hashes the
// gates anew. Inputs and latches keep their numbers.
Reduced substitute(const Aig& aig, const Lits& replacements);

// Substitutes, then keeps the cone of influence of the bad literals and the constraints.
Reduced reduce(const Aig& aig, const Lits& replacements);
Reduced reduce(Aig aig);

}  // namespace capdr
