#include "words/blaster.hpp"

#include <algorithm>
#include <stdexcept>

namespace capdr {

static Lits inverted(Lits word) {
  for (Lit& bit : word) bit = ~bit;
  return word;
}

static Aig without_gates(uint32_t leaf_count) {
  Aig aig;
  aig.input_count = leaf_count;
  return aig;
}

Blaster::Blaster(uint32_t leaf_count) : aig_(without_gates(leaf_count)), builder_(aig_) {}

uint32_t Blaster::given(Lits bits) {
  words_.push_back(std::move(bits));
  return words_.size() - 1;
}

const Lits& Blaster::bits(uint32_t word) {
  if (!words_.at(word).empty()) return words_[word];
  Lits joined;
  for (std::vector<uint32_t> parts{word}; !parts.empty();) {
    const uint32_t part = parts.back();
    parts.pop_back();
    if (const Lits& known = words_.at(part); !known.empty()) {
      joined.insert(joined.end(), known.begin(), known.end());
    } else {
      const auto [high, low] = high_and_low_.at(part);
      parts.insert(parts.end(), {high, low});
    }
  }
  return words_[word] = std::move(joined);
}

uint32_t Blaster::apply(std::string_view op, uint32_t width, const std::vector<uint32_t>& operands,
                        uint32_t low) {
  if (op == "concat") {
    high_and_low_[words_.size()] = {operands.at(0), operands.at(1)};
    return given({});
  }
  const Lits& first = bits(operands.at(0));
  if (operands.size() == 1) return given(unary(op, first, width, low));
  if (operands.size() == 2) return given(binary(op, first, bits(operands[1])));
  return given(select(first[0], bits(operands[1]), bits(operands[2])));
}

Lits Blaster::unary(std::string_view op, const Lits& word, uint32_t width, uint32_t low) {
  if (op == "not") return inverted(word);
  if (op == "slice") return Lits(word.begin() + low, word.begin() + low + width);
  if (op != "redxor") throw std::invalid_argument("no such unary operator");
  Lit parity = kFalse;
  for (Lit bit : word) parity = differ(parity, bit);
  return {parity};
}

Lits Blaster::binary(std::string_view op, const Lits& left, const Lits& right) {
  const auto bitwise = [&](Lit (Blaster::*gate)(Lit, Lit)) {
    Lits result(left.size());
    for (size_t n = 0; n < left.size(); ++n) result[n] = (this->*gate)(left[n], right[n]);
    return result;
  };
  if (op == "and") return bitwise(&Blaster::both);
  if (op == "or") return bitwise(&Blaster::either);
  if (op == "xor") return bitwise(&Blaster::differ);
  if (op == "eq") return {~builder_.any_of(bitwise(&Blaster::differ))};
  if (op == "ult") return {less(left, right)};
  if (op == "sll" || op == "srl") return shift(left, right, op == "sll", kFalse);
  if (op == "sra") return shift(left, right, false, left.back());
  if (op == "mul") return multiply(left, right);
  if (op == "udiv") return divide(left, right).first;
  if (op == "urem") return divide(left, right).second;
  Lits result = left;
  if (op == "add") {
    accumulate(result, 0, right, kFalse);
  } else if (op == "sub") {
    accumulate(result, 0, inverted(right), kTrue);
  } else {
    throw std::invalid_argument("no such binary operator");
  }
  return result;
}

Lit Blaster::select(Lit condition, Lit if_true, Lit if_false) {
  if (if_true == if_false) return if_true;
  if (if_true == kTrue || if_true == condition) return either(condition, if_false);
  if (if_false == kTrue || if_false == ~condition) return either(~condition, if_true);
  if (if_false == condition) return both(condition, if_true);
  return either(both(condition, if_true), both(~condition, if_false));
}

Lits Blaster::select(Lit condition, const Lits& if_true, const Lits& if_false) {
  Lits result(if_true.size());
  for (size_t n = 0; n < result.size(); ++n) result[n] = select(condition, if_true[n], if_false[n]);
  return result;
}

Lit Blaster::accumulate(Lits& sum, size_t first, LitSpan addend, Lit carry) {
  for (size_t n = first; n < sum.size(); ++n) {
    const Lit left = sum[n], right = addend[n - first], half = differ(left, right);
    sum[n] = differ(half, carry);
    if (right.var() == 0) {
      carry = right == kTrue ? either(left, carry) : both(left, carry);
    } else if (carry == kTrue) {
      carry = either(left, right);
    } else {
      carry = either(both(left, right), both(half, carry));
    }
  }
  return carry;
}

Lit Blaster::less(const Lits& left, const Lits& right) {
  Lit below = kFalse;
  for (size_t n = 0; n < left.size(); ++n) {
    const Lit smaller = both(~left[n], right[n]), larger = both(left[n], ~right[n]);
    below = either(smaller, both(~larger, below));
  }
  return below;
}

Lits Blaster::shift(Lits word, const Lits& distance, bool up, Lit fill) {
  const size_t width = word.size();
  size_t stage = 0;
  for (size_t by = 1; by < width; by *= 2, ++stage) {
    Lits moved(width, fill);
    std::copy_n(word.begin() + (up ? 0 : by), width - by, moved.begin() + (up ? by : 0));
    word = select(distance[stage], moved, word);
  }
  return select(builder_.any_of(LitSpan(distance).subspan(stage)), Lits(width, fill), word);
}

Lits Blaster::multiply(const Lits& left, const Lits& right) {
  // A row for each bit of the second factor that is not 0.
  if (std::ranges::count(left, kFalse) > std::ranges::count(right, kFalse)) {
    return multiply(right, left);
  }
  Lits product(left.size(), kFalse);
  for (size_t row = 0; row < right.size(); ++row) {
    if (right[row] == kFalse) continue;
    Lits addend(left.begin(), left.end() - row);
    for (Lit& bit : addend) bit = both(bit, right[row]);
    accumulate(product, row, addend, kFalse);
  }
  return product;
}

// Long division. By 0 it gives all ones and leaves the dividend, as SMT-LIB wants.
std::pair<Lits, Lits> Blaster::divide(const Lits& dividend, const Lits& divisor) {
  const size_t width = dividend.size();
  const Lits subtrahend = inverted(divisor);
  Lits small(width + 1, kTrue);  // Whether the divisor has no bit set from this one up.
  for (size_t n = width; n--;) small[n] = both(small[n + 1], subtrahend[n]);
  Lits quotient(width), rest;
  for (size_t n = width; n--;) {
    rest.insert(rest.begin(), dividend[n]);
    Lits difference = rest;
    quotient[n] = both(accumulate(difference, 0, subtrahend, kTrue), small[rest.size()]);
    rest = select(quotient[n], difference, rest);
  }
  return {quotient, rest};
}

}  // namespace capdr
