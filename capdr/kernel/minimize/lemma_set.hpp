// minimize/ asks the queries that shrink a given invariant.
//
// The states that meet the constraints and avoid some cubes, and the checker's questions on them.
#pragma once

#include "minimize/two_steps.hpp"
#include "sat/solver.hpp"

namespace capdr {

class LemmaSet {
 public:
  explicit LemmaSet(const TwoSteps& steps);

  void add(const Cube& lemma);
  // The lemma counts only in queries after `select` has named its number.
  void add_selectable(const Cube& lemma, uint32_t number);
  // Queries are cheapest while the list changes only near its end.
  void select(const std::vector<uint32_t>& numbers);
  void restrict_to_reset();

  bool has_bad_state();
  bool meets(const Cube& cube);
  // Whether a state outside the cube steps into it, with the constraints met in both.
  bool enters(const Cube& cube, const Cube& within);

  // After a no: the part of the cube, and the selected lemmas, that the answer rests on.
  Cube core(const Cube& cube) const;
  std::vector<uint32_t> used() const;

  // After a yes: the literals of the first step's inputs and latches that the answer rests on, and
  // the values of all its latches.
  Lits reasons() const;
  Cube state() const;

  // Must precede the queries that `excluding_lemma` follows.
  void set_candidates(std::vector<Cube> lemmas);
  // After a yes: a candidate that rules out the state. It is the first of those with the fewest
  // literals that the state could change without changing the answer.
  std::optional<Cube> excluding_lemma();

  Solver& solver() { return solver_; }

 private:
  void add_clause(const Cube& lemma, Lit guard);
  void focus(const std::optional<Cube>& within);
  bool solve(LitSpan targets, LitSpan clause = {});

  const TwoSteps& steps_;
  Solver solver_;
  Context context_;
  std::optional<Cube> scope_;
  bool stepped_ = false;  // Whether the last query was about the cube's next value.
  std::vector<uint32_t> selected_;
  std::vector<Cube> candidates_;
  std::vector<uint64_t> relied_on_;  // By variable: the last query whose answer did.
};

}  // namespace capdr
