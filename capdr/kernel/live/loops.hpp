// Finds the fair loop in a run, and makes it one of a larger circuit. A run is given as for
// Playback.
#pragma once

#include <array>
#include <optional>
#include <utility>

#include "circuit/aig.hpp"

namespace capdr {

// The earliest loop in which all literals of a group are true at some time: its first step, the
// step that has the same state again, and the group's position.
std::optional<std::array<uint32_t, 3>> find_loop(const Aig& aig, const std::vector<Lits>& groups,
                                                 LitSpan initial, const std::vector<Lits>& inputs);

// Repeats the steps from `start` on until all latches are as they were after an earlier round. The
// inputs that are not `fixed` may help by being true throughout. Returns the number of rounds, and
// those that do.
std::optional<std::pair<uint32_t, Lits>> close_loop(const Aig& aig, LitSpan fixed, LitSpan initial,
                                                    const std::vector<Lits>& inputs, uint32_t start,
                                                    uint32_t most_rounds);

}  // namespace capdr
