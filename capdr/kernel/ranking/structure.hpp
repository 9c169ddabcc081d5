// What the circuit's shape says about each variable, in time linear in its size.
#pragma once

#include "pdr/system.hpp"

namespace capdr {

struct Structure {
  float cone = 0;      // About how many inputs and latches its next value reads.
  float readers = 0;   // About how many next values read it.
  float distance = 0;  // The fewest steps in which it can affect the bad literal or a constraint.
  float gates_to_bad = 0;  // The fewest gates on a way to the bad literal, through any steps.
  float input_delay = 0;   // The fewest steps in which an input can affect it.
  float ones = 0;          // How often it is true in short random runs, from 0 to 1.
  float flips = 0;         // How often it changes in them.
  float levels = 0;        // The most gates on a way from an input or latch to its next value.
  float steps_to_bad = 0;  // Like the distance, but without constraints.
};

std::vector<Structure> measure_structure(const System& system);

}  // namespace capdr
