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
    "idleness",       "occurrences",    "opposite_occurrences",
    "lemma_length",   "frames_behind",  "deletion_rate",
    "core_rate",      "push_rate",      "cone",
    "readers",        "distance",       "position",
    "excludes_reset", "gates_to_bad",   "input_delay",
    "frequency",      "flips",          "in_parent",
    "keeps_parent",   "length",         "unused",
    "lasting_use",    "use_at_top",     "shortest_lemma",
    "latecomer",      "deletion_trend", "rise_rate",
    "polarity",       "obligations",    "levels",
    "steps_to_bad",   "is_gate"};
inline constexpr std::array kObligationFeatures{"frame",    "depth", "length",  "attempts",
                                                "requeues", "age",   "awaited", "core_rate"};
inline constexpr std::array kPushFeatures{"length",    "recency",     "failures",
                                          "successes", "occurrences", "push_rate"};
inline constexpr std::array kDeclineFeatures{"constant", "idleness", "length", "failures",
                                             "successes"};
inline constexpr std::array kCtgFeatures{"constant",  "deletion_rate", "occurrences",     "length",
                                         "agreement", "blocked",       "frames_below_top"};
inline constexpr std::array kEffortFeatures{"constant", "attempts", "frames_below_top",
                                            "depth",    "length",   "probe"};
// Traits of the design and of the run so far, which all proposals of an event have in common.
inline constexpr std::array kTraits{"latches",   "logic",     "constrained", "long_lemmas",
                                    "frames",    "crowding",  "pressure",    "side_lemmas",
                                    "deletable", "blockable", "helpful"};

using SubcubeVector = std::array<float, kSubcubeFeatures.size()>;
using ObligationVector = std::array<float, kObligationFeatures.size()>;
using PushVector = std::array<float, kPushFeatures.size()>;
using DeclineVector = std::array<float, kDeclineFeatures.size()>;
using CtgVector = std::array<float, kCtgFeatures.size()>;
using EffortVector = std::array<float, kEffortFeatures.size()>;
using TraitVector = std::array<float, kTraits.size()>;

// Where the features that depend on the event, and not on the literal alone, stand.
enum : size_t { kInParent = 17, kKeepsParent, kSubcubeLength };

// Frame, depth, attempts, requeues, age and whether it is awaited; see _search/pdr/obligations.py.
using ObligationFacts = std::tuple<uint32_t, uint32_t, float, uint32_t, uint32_t, bool>;
// The deleted literal; the lengths of the subcube and of its part that agrees with the CTG; the
// CTGs blocked in succession; the frames up to the top. See _ranking/ranker.py.
using CtgFacts = std::tuple<Lit, uint32_t, uint32_t, uint32_t, uint32_t>;
// An obligation's frame and depth, the most attempts among its nearest successors, and the length
// of its core.
using EffortFacts = std::tuple<uint32_t, uint32_t, float, uint32_t>;

class Features {
 public:
  Features(const System& system, const ProofState& state)
      : state(state), system_(system), structure_(measure_structure(system)) {}

  SubcubeVector deletion(Lit lit, bool in_parent) const;
  // Precondition: the parent has only literals of the cube.
  SubcubeVector keeping_parent(const Cube& cube, const Cube& parent) const;
  ObligationVector obligation(const Cube& cube, const ObligationFacts& facts) const;
  PushVector push(const Cube& lemma, size_t position, size_t lemma_count) const;
  // Precondition: the lemma has been idle for at least one frame.
  DeclineVector decline(const Cube& lemma, uint32_t idle_frames) const;
  CtgVector ctg(const CtgFacts& facts) const;
  EffortVector effort(const EffortFacts& facts) const;
  TraitVector traits() const;

  const ProofState& state;

 private:
  double usual_length() const;

  const System& system_;
  std::vector<Structure> structure_;
};

}  // namespace capdr
