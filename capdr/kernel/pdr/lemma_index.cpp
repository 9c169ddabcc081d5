#include "pdr/lemma_index.hpp"

#include "tuning.hpp"

namespace capdr {

// The empty cube is filed under kTrue, which every cube implies.
static LitSpan keys(const Cube& cube) { return cube.size() ? cube.lits() : LitSpan(&kTrue, 1); }

template <typename Visitor>
void LemmaIndex::for_each_subsuming(const Cube& cube, Visitor visit) const {
  const auto is_marked = [this](Lit lit) { return marks_[lit.code]; };
  const auto scan = [&](Lit key) {
    for (const Entry& entry : watched_[key]) {
      if ((entry.signature & ~cube.signature()) | !is_marked(entry.sample)) continue;
      const Lemma& lemma = lemmas_[entry.lemma];
      if (lemma.frame != kRetired && std::ranges::all_of(lemma.cube.lits(), is_marked))
        visit(lemma);
    }
  };
  for (Lit lit : cube.lits()) marks_[lit.code] = true;
  scan(kTrue);
  for (Lit lit : cube.lits()) scan(lit);
  for (Lit lit : cube.lits()) marks_[lit.code] = false;
}

uint32_t LemmaIndex::blocked_up_to(const Cube& cube) const {
  uint32_t highest = 0;
  for_each_subsuming(cube, [&](const Lemma& lemma) { highest = std::max(highest, lemma.frame); });
  return highest;
}

std::optional<Cube> LemmaIndex::subsuming(const Cube& cube, uint32_t frame) const {
  const Cube* shortest = nullptr;
  for_each_subsuming(cube, [&](const Lemma& lemma) {
    if (lemma.frame != frame) return;
    if (!shortest || lemma.cube.size() < shortest->size()) shortest = &lemma.cube;
  });
  return shortest ? std::optional(*shortest) : std::nullopt;
}

bool LemmaIndex::holds(const Cube& cube, uint32_t frame) const {
  return subsuming(cube, frame) == cube;
}

LemmaIndex::Frame& LemmaIndex::frame_at(uint32_t frame) {
  if (frame >= frames_.size()) frames_.resize(frame + 1);
  return frames_[frame];
}

size_t LemmaIndex::count(uint32_t frame) const {
  return frame < frames_.size() ? frames_[frame].count : 0;
}

std::vector<Cube> LemmaIndex::at(uint32_t frame) {
  std::vector<uint32_t>& members = frame_at(frame).lemmas;
  std::erase_if(members, [&](uint32_t lemma) { return lemmas_[lemma].frame != frame; });
  std::vector<Cube> cubes;
  for (uint32_t lemma : members) cubes.push_back(lemmas_[lemma].cube);
  return cubes;
}

void LemmaIndex::move(uint32_t lemma, uint32_t frame) {
  if (lemmas_[lemma].frame != kRetired) --frame_at(lemmas_[lemma].frame).count;
  lemmas_[lemma].frame = frame;
  if (frame == kRetired) {
    lemmas_[lemma].cube = Cube();
    ++stale_;
  } else {
    frame_at(frame).lemmas.push_back(lemma);
    ++frame_at(frame).count;
  }
}

void LemmaIndex::index(uint32_t lemma) {
  const Cube& cube = lemmas_[lemma].cube;
  Lits rarest(keys(cube).begin(), keys(cube).end());
  std::ranges::stable_sort(rarest, {}, [this](Lit lit) { return containing_[lit].size(); });
  const Entry entry{cube.signature(), lemma, rarest[rarest.size() > 1]};
  watched_.edit(rarest[0]).push_back(entry);
  for (Lit lit : cube.lits()) containing_.edit(lit).push_back(entry);
  containing_.edit(kTrue).push_back(entry);
  ++indexed_;
}

void LemmaIndex::reindex() {
  const std::vector<Entry> entries = containing_[kTrue];
  for (std::vector<Entry>& list : watched_.edited()) list.clear();
  for (std::vector<Entry>& list : containing_.edited()) list.clear();
  indexed_ = stale_ = 0;
  for (const Entry& entry : entries) {
    if (lemmas_[entry.lemma].frame != kRetired) index(entry.lemma);
  }
}

uint32_t LemmaIndex::add(const Cube& cube, uint32_t frame) {
  const auto load = [this](Lit lit) { return containing_[lit].size(); };
  uint32_t previous_frame = 0;
  for (const Entry& entry : containing_[std::ranges::min(keys(cube), {}, load)]) {
    if (cube.signature() & ~entry.signature) continue;
    const Lemma& old = lemmas_[entry.lemma];
    if (old.frame == kRetired || !cube.subsumes(old.cube)) continue;
    if (old.cube.size() == cube.size()) {
      previous_frame = old.frame;
      if (old.frame < frame) move(entry.lemma, frame);
    } else if (old.frame <= frame) {
      move(entry.lemma, kRetired);
    }
  }
  if (!previous_frame) {
    lemmas_.push_back({cube, kRetired});
    move(lemmas_.size() - 1, frame);
    index(lemmas_.size() - 1);
  }
  if (stale_ > indexed_ / 3 + tuning::lemmas::kMinStale) reindex();
  return previous_frame;
}

}  // namespace capdr
