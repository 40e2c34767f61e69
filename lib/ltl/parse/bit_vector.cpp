#include "ltl/parse/bit_vector.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "support/limits/run.hpp"

namespace veil::ltl {

BitVector::BitVector(std::vector<dd::Diagram> bits) : bits_(std::move(bits)) {
  runtime::checkpoint();
  while (width() > 1 && bits_[width() - 2] == sign()) bits_.pop_back();
}

BitVector BitVector::constant(const dd::Manager& manager, std::int64_t value) {
  std::vector<dd::Diagram> bits(std::numeric_limits<std::uint64_t>::digits);
  for (std::size_t i = 0; i < bits.size(); ++i) bits[i] = manager.constant((value >> i & 1) != 0);
  return BitVector(std::move(bits));
}

BitVector BitVector::natural(std::vector<dd::Diagram> bits) {
  bits.push_back(bits.front().manager().constant(false));
  return BitVector(std::move(bits));
}

BitVector BitVector::choose(const dd::Diagram& condition, const BitVector& then,
                            const BitVector& otherwise) {
  std::vector<dd::Diagram> bits(std::max(then.width(), otherwise.width()));
  for (std::size_t i = 0; i < bits.size(); ++i) {
    bits[i] = ite(condition, then.bit(i), otherwise.bit(i));
  }
  return BitVector(std::move(bits));
}

bool BitVector::is_constant() const {
  return std::ranges::all_of(bits_, &dd::Diagram::is_terminal);
}

BitVector BitVector::add(const BitVector& other, bool subtract) const {
  std::vector<dd::Diagram> sum(std::max(width(), other.width()) + 1);
  dd::Diagram carry = sign().manager().constant(subtract);
  for (std::size_t i = 0; i < sum.size(); ++i) {
    const dd::Diagram differ = bit(i) ^ (subtract ? !other.bit(i) : other.bit(i));
    sum[i] = differ ^ carry;
    carry = ite(differ, carry, bit(i));
  }
  return BitVector(std::move(sum));
}

BitVector BitVector::operator-() const { return constant(sign().manager(), 0) - *this; }

BitVector BitVector::operator*(const BitVector& other) const {
  // A constant multiplier takes one addition for each bit that is set.
  const BitVector& multiplier = is_constant() ? *this : other;
  const BitVector& multiplicand = is_constant() ? other : *this;
  const dd::Manager manager = sign().manager();
  BitVector product = constant(manager, 0);
  for (std::size_t i = 0; i < multiplier.width(); ++i) {
    if (multiplier.bit(i).is_false()) continue;
    std::vector<dd::Diagram> row(i, manager.constant(false));
    for (const dd::Diagram& digit : multiplicand.bits_) row.push_back(digit & multiplier.bit(i));
    const bool is_sign = i + 1 == multiplier.width();
    product = product.add(BitVector(std::move(row)), /*subtract=*/is_sign);
  }
  return product;
}

dd::Diagram BitVector::equals(const BitVector& other) const {
  dd::Diagram equal = sign().manager().constant(true);
  for (std::size_t i = 0; i < std::max(width(), other.width()); ++i) equal -= bit(i) ^ other.bit(i);
  return equal;
}

dd::Diagram BitVector::is_below(const BitVector& other) const {
  dd::Diagram below = sign().manager().constant(false);
  for (std::size_t i = 0; i + 1 < std::max(width(), other.width()); ++i) {
    below = ite(bit(i) ^ other.bit(i), other.bit(i), below);
  }
  return ite(sign() ^ other.sign(), sign(), below);
}

}  // namespace veil::ltl
