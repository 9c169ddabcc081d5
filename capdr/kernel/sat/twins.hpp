// Guesses which gates have become equal under a query's assumptions and a frame's lemmas.
#pragma once

#include "sat/context.hpp"

namespace capdr {

// Pairs of open literals that agree in random simulation, operands before their readers.
std::vector<LitPair> guess_twins(const Definitions& definitions, const Context& context,
                                 uint64_t seed);

// An open literal that shortens many short lemmas, or kNoLit.
Lit commonest_condition(const Context& context);

}  // namespace capdr
