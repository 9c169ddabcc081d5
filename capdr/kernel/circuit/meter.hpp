// Reports a routine's work as it goes. That is when jobs take turns, and an exception from the
// callback ends the routine, so it must hold nothing that needs more than its destructors.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>

namespace capdr {

// Gets portions of work, of which about 10^8 units take a second.
using Charge = std::function<void(uint64_t)>;

// Simulating this many gates takes as long as one unit of a solver's work.
inline constexpr uint64_t kGatesPerWork = 3;

class Meter {
 public:
  explicit Meter(Charge charge) : charge_(std::move(charge)) {}

  void add(uint64_t work) {
    spent_ += work;
    if (spent_ - charged_ >= kPortion) flush();
  }
  void flush() { charge_(spent_ - std::exchange(charged_, spent_)); }
  uint64_t spent() const { return spent_; }
  // For a solver to report to. The meter must outlive it.
  Charge inlet() {
    return [this](uint64_t work) { add(work); };
  }

 private:
  static constexpr uint64_t kPortion = 1 << 20;

  const Charge charge_;
  uint64_t spent_ = 0, charged_ = 0;
};

}  // namespace capdr
