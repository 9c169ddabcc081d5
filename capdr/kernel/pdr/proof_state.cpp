#include "pdr/proof_state.hpp"

namespace capdr {

void ProofState::follow(const System& system) {
  const size_t size = system.state_vars.empty() ? 1 : system.state_vars.back() + 1;
  recent_.grow(size);
  lasting_.grow(2 * size);
  at_top_.grow(2 * size);
  records_.grow(size);
}

void ProofState::note_frame(uint32_t top) {
  totals_.top = top;
  totals_.obligations_before_top = totals_.obligations;
  at_top_.fade();
}

void ProofState::note_arrival(const Cube& lemma, uint32_t frame) {
  if (frame < totals_.top) return;
  for (Lit lit : lemma.lits()) at_top_.bump(lit.code);
}

void ProofState::note_lemma(const Cube& lemma, uint32_t frame) {
  const auto count = [&](LiteralRecord& record) {
    if (!record.lemmas) record.earlier_lemmas = totals_.lemmas;
    if (!record.lemmas++ || lemma.size() < record.shortest) record.shortest = lemma.size();
    record.lemma_literals += lemma.size();
    record.highest_frame = std::max(record.highest_frame, frame);
  };
  for (Lit lit : lemma.lits()) {
    count(records_.edit(lit));
    recent_.bump(lit.var());
    lasting_.bump(lit.code);
  }
  count(totals_);
  recent_.fade();
  lasting_.fade();
}

void ProofState::note_rise(const Cube& lemma, uint32_t frame, uint32_t highest) {
  note_arrival(lemma, highest);
  if (frame >= totals_.top) return;
  for (Lit lit : lemma.lits()) records_.edit(lit).rises.add(highest >= totals_.top);
}

void ProofState::note_core(const Cube& cube, const Cube& core) {
  ++totals_.obligations;
  for (Lit lit : cube.lits()) ++records_.edit(lit).cores.trials;
  for (Lit lit : core.lits()) ++records_.edit(lit).cores.successes;
}

void ProofState::note_deletion(Lit lit, bool accepted) {
  LiteralRecord& record = records_.edit(lit);
  record.deletions.add(accepted);
  record.last_deletions.add(accepted);
  totals_.deletions.add(accepted);
}

void ProofState::note_push(const Cube& lemma, uint32_t target, bool accepted) {
  pushes_[lemma.hash()].add(accepted);
  for (Lit lit : lemma.lits()) records_.edit(lit).pushes.add(accepted);
  if (accepted) note_arrival(lemma, target);
}

Tally ProofState::pushes(const Cube& lemma) const {
  const auto found = pushes_.find(lemma.hash());
  return found == pushes_.end() ? Tally() : found->second;
}

// Among equals the higher variable is first, so deeper gates precede latches.
void ProofState::sort(Lits& lits) {
  std::ranges::sort(lits, std::greater(),
                    [this](Lit lit) { return std::pair(recent_.score(lit.var()), lit); });
}

}  // namespace capdr
