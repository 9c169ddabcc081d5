// The lemmas of all frames, each stored once, at the highest frame where it is known to hold.
#pragma once

#include <optional>

#include "circuit/cube.hpp"
#include "circuit/literal_table.hpp"

namespace capdr {

class LemmaIndex {
 public:
  explicit LemmaIndex(uint32_t var_count) : marks_(2 * var_count) {
    watched_.grow(var_count);
    containing_.grow(var_count);
    marks_[kTrue.code] = true;
  }

  // Retires the lemmas that this one subsumes, up to its frame. Returns the highest frame at which
  // the very same cube was stored before, or 0.
  uint32_t add(const Cube& cube, uint32_t frame);

  // The highest frame with a lemma that subsumes the cube, or 0.
  uint32_t blocked_up_to(const Cube& cube) const;
  // The shortest lemma stored at exactly this frame that subsumes the cube.
  std::optional<Cube> subsuming(const Cube& cube, uint32_t frame) const;

  bool holds(const Cube& cube, uint32_t frame) const;
  // Oldest first.
  std::vector<Cube> at(uint32_t frame);
  size_t count(uint32_t frame) const;
  size_t size() const { return indexed_ - stale_; }

 private:
  static constexpr uint32_t kRetired = 0;

  struct Lemma {
    Cube cube;
    uint32_t frame;
  };
  struct Entry {
    uint64_t signature;
    uint32_t lemma;
    Lit sample;  // A rare literal of it, since long cubes fill their signatures.
  };
  struct Frame {
    std::vector<uint32_t> lemmas;  // Including some that have since left.
    size_t count = 0;
  };

  template <typename Visitor>
  void for_each_subsuming(const Cube& cube, Visitor visit) const;
  Frame& frame_at(uint32_t frame);
  void move(uint32_t lemma, uint32_t frame);
  void index(uint32_t lemma);
  void reindex();

  std::vector<Lemma> lemmas_;
  std::vector<Frame> frames_;
  LiteralTable<std::vector<Entry>> watched_;     // Each lemma under one literal, to find subsets.
  LiteralTable<std::vector<Entry>> containing_;  // Each lemma under all, to find supersets.
  mutable std::vector<uint8_t> marks_;
  size_t indexed_ = 0;
  size_t stale_ = 0;
};

}  // namespace capdr
