// A set of states by columns, to find short cubes that none of them is in.
#pragma once

#include <optional>

#include "circuit/aig.hpp"
#include "circuit/cube.hpp"
#include "circuit/meter.hpp"
#include "explore/rows.hpp"

namespace capdr {

class Census {
 public:
  Census(const Aig& aig, Meter& meter)
      : first_latch_(aig.first_latch()), meter_(meter), columns_(aig.latch_count()) {}

  // Takes in the states that are new since the last call.
  void catch_up(const RowSet& states);
  // The number of a state in the cube.
  std::optional<uint32_t> find(LitSpan cube) const;
  // A part of the cube that has no state either, chosen greedily. Precondition: the cube has none.
  Cube shorten(const Cube& cube) const;

 private:
  uint64_t having(Lit lit, size_t word) const {
    return columns_[lit.var() - first_latch_][word] ^ -uint64_t{lit.negated()};
  }

  const Var first_latch_;
  Meter& meter_;
  std::vector<Row> columns_;
  Row present_;
  uint32_t size_ = 0;
};

}  // namespace capdr
