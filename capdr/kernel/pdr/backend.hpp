// pdr/ holds PDR's lemmas and asks its queries.
//
// PDR's queries on the native solver. capdr/_search/pdr/backend.py describes the interface.
#pragma once

#include <deque>
#include <optional>

#include "circuit/random.hpp"
#include "pdr/proof_state.hpp"
#include "pdr/system.hpp"
#include "sat/solver.hpp"

namespace capdr {

class Backend {
 public:
  Backend(const System& system, LiteralOrder& order, uint64_t seed);

  void add_frame();
  void add_lemma(const Cube& cube, uint32_t first, uint32_t last);
  bool reaches_bad(uint32_t frame);
  std::optional<Cube> inductive_core(uint32_t frame, const Cube& cube, const Cube& within);
  uint32_t idle_frames(const Cube& lemma, uint32_t frame);
  Cube agreeing(const Cube& cube) const;
  std::pair<Cube, Cube> lift(bool thorough);
  std::pair<Cube, Cube> whole_state() const;

  Solver& solver() { return solver_; }

 private:
  struct Frame {
    Context context;
    std::optional<Cube> scope;  // The cube whose cones the context is restricted to, if any.
  };

  void focus(Frame& frame, const std::optional<Cube>& within);
  Lit current(Lit lit) const { return definitions_.encoded(lit); }
  Lit next(Lit lit) const { return definitions_.encoded(system_.next(lit)); }
  std::pair<Lits, Lits> justifying_state_and_inputs() const;
  bool shrink(const Lits& inputs, Lits& state);

  const System& system_;
  LiteralOrder& order_;
  const Definitions& definitions_;
  Lits decoded_;  // Of inputs and state variables; kNoLit for other gates.
  Solver solver_;
  Random random_;
  std::deque<Frame> frames_;
  Frame blank_;    // Asserts only the constraints; new frames are copies of it.
  Frame lifting_;  // Asserts nothing, not even the constraints.

  std::unordered_map<uint32_t, uint32_t> last_cited_;  // The highest frame, by a lemma's label.

  const Frame* last_frame_ = nullptr;
  Lits targets_;  // What the last query assumed of its successor state or bad literal.
  Lits ordered_, assumptions_, clause_;
};

}  // namespace capdr
