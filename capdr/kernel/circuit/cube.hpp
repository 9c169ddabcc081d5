#pragma once

#include <algorithm>
#include <bit>
#include <iterator>

#include "circuit/literal.hpp"

namespace capdr {

// An immutable conjunction of literals, sorted, with a signature that refutes most subset tests.
class Cube {
 public:
  Cube() = default;
  explicit Cube(Lits lits) : lits_(std::move(lits)) {
    if (!std::ranges::is_sorted(lits_)) std::ranges::sort(lits_);
    for (Lit lit : lits_) signature_ |= uint64_t{1} << lit.code % 61;
  }

  const Lits& lits() const { return lits_; }
  size_t size() const { return lits_.size(); }
  uint64_t signature() const { return signature_; }
  bool contains(Lit lit) const { return std::ranges::binary_search(lits_, lit); }
  bool operator==(const Cube&) const = default;

  int64_t hash() const {
    uint64_t hash = 0;
    for (Lit lit : lits_) hash = (std::rotl(hash, 5) ^ lit.code) * 0x9e3779b97f4a7c15;
    return hash >> 4;
  }

  // Whether the other cube has all of this one's literals.
  bool subsumes(const Cube& other) const {
    return !(signature_ & ~other.signature_) && std::ranges::includes(other.lits_, lits_);
  }

  template <typename Predicate>
  Cube filter(Predicate keep) const {
    Lits kept;
    kept.reserve(size());
    std::ranges::copy_if(lits_, std::back_inserter(kept), keep);
    return Cube(std::move(kept));
  }

  Cube with(Lit lit) const {
    Lits lits = lits_;
    lits.insert(std::ranges::lower_bound(lits, lit), lit);
    return Cube(std::move(lits));
  }

 private:
  uint64_t signature_ = 0;
  Lits lits_;
};

}  // namespace capdr
