// The features of proposals, for training and solving alike. docs/training.md describes each.
//
// Ranker files name them, so a released feature keeps its name and its meaning. Counts enter as
// logarithms and rates are stretched, so that all vary by about one.
#pragma once

#include <array>
#include <optional>
#include <tuple>

#include "pdr/proof_state.hpp"
#include "ranking/structure.hpp"

namespace capdr {

inline constexpr std::array kSubcubeFeatures{
    "idleness",       "occurrences",   "opposite_occurrences",
    "lemma_length",   "frames_behind", "deletion_rate",
    "core_rate",      "push_rate",     "cone",
    "readers",        "distance",      "position",
    "excludes_reset", "gates_to_bad",  "input_delay",
    "frequency",      "flips",         "in_parent",
    "keeps_parent",   "length"};
inline constexpr std::array kObligationFeatures{"frame",    "depth", "length",  "attempts",
                                                "requeues", "age",   "awaited", "core_rate"};
inline constexpr std::array kPushFeatures{"length",    "recency",     "failures",
                                          "successes", "occurrences", "push_rate"};
inline constexpr std::array kCtgFeatures{"constant",  "deletion_rate", "occurrences",     "length",
                                         "agreement", "blocked",       "frames_below_top"};

using SubcubeVector = std::array<float, kSubcubeFeatures.size()>;
using ObligationVector = std::array<float, kObligationFeatures.size()>;
using PushVector = std::array<float, kPushFeatures.size()>;
using CtgVector = std::array<float, kCtgFeatures.size()>;

// Where the features that depend on the event, and not on the literal alone, stand.
enum : size_t { kInParent = 17, kKeepsParent, kSubcubeLength };

// Frame, depth, attempts, requeues, age and whether it is awaited; see _search/pdr/obligations.py.
using ObligationFacts = std::tuple<uint32_t, uint32_t, float, uint32_t, uint32_t, bool>;
// The deleted literal; the lengths of the subcube and of its part that agrees with the CTG; the
// CTGs blocked in succession; the frames up to the top. See _ranking/ranker.py.
using CtgFacts = std::tuple<Lit, uint32_t, uint32_t, uint32_t, uint32_t>;

class Features {
 public:
  Features(const System& system, const ProofState& state)
      : state(state), system_(system), structure_(measure_structure(system)) {}

  SubcubeVector deletion(Lit lit, bool in_parent) const;
  // Precondition: the parent has only literals of the cube.
  SubcubeVector keeping_parent(const Cube& cube, const Cube& parent) const;
  ObligationVector obligation(const Cube& cube, const ObligationFacts& facts) const;
  PushVector push(const Cube& lemma, size_t position, size_t lemma_count) const;
  CtgVector ctg(const CtgFacts& facts) const;

  const ProofState& state;

 private:
  const System& system_;
  std::vector<Structure> structure_;
};

}  // namespace capdr
