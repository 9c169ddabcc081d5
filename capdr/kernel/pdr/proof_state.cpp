#include "pdr/proof_state.hpp"

namespace capdr {

void ProofState::follow(const System& system) {
  const size_t size = system.state_vars.empty() ? 1 : system.state_vars.back() + 1;
  scores_.resize(std::max(size, scores_.size()));
  records_.grow(scores_.size());
}

void ProofState::note_lemma(const Cube& lemma, uint32_t frame) {
  const auto count = [&](LiteralRecord& record) {
    ++record.lemmas;
    record.lemma_literals += lemma.size();
    record.highest_frame = std::max(record.highest_frame, frame);
  };
  count(totals_);
  for (Lit lit : lemma.lits()) {
    count(records_.edit(lit));
    scores_[lit.var()] += increment_;
  }
  if ((increment_ /= kDecay) < kRescaleAt) return;
  for (double& score : scores_) score /= kRescaleAt;
  increment_ /= kRescaleAt;
}

void ProofState::note_core(const Cube& cube, const Cube& core) {
  for (Lit lit : cube.lits()) ++records_.edit(lit).cores.trials;
  for (Lit lit : core.lits()) ++records_.edit(lit).cores.successes;
}

void ProofState::note_push(const Cube& lemma, bool accepted) {
  pushes_[lemma.hash()].add(accepted);
  for (Lit lit : lemma.lits()) records_.edit(lit).pushes.add(accepted);
}

Tally ProofState::pushes(const Cube& lemma) const {
  const auto found = pushes_.find(lemma.hash());
  return found == pushes_.end() ? Tally() : found->second;
}

// Among equals the higher variable is first, so deeper gates precede latches.
void ProofState::sort(Lits& lits) {
  std::ranges::sort(lits, std::greater(),
                    [this](Lit lit) { return std::pair(scores_[lit.var()], lit); });
}

}  // namespace capdr
