#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/dd/diagram.hpp"

namespace veil::ltl {

/// An integer that depends on Boolean variables, in two's complement with a diagram for each bit.
/// A result has as many bits as its values need, so nothing overflows.
class BitVector {
 public:
  static BitVector constant(const dd::Manager& manager, std::int64_t value);
  /// The natural number with these bits, lowest first. Requires a bit.
  static BitVector natural(std::vector<dd::Diagram> bits);
  static BitVector choose(const dd::Diagram& condition, const BitVector& then,
                          const BitVector& otherwise);

  [[nodiscard]] std::size_t width() const { return bits_.size(); }
  [[nodiscard]] const dd::Diagram& bit(std::size_t i) const {
    return i < width() ? bits_[i] : sign();
  }

  [[nodiscard]] BitVector operator+(const BitVector& other) const { return add(other, false); }
  [[nodiscard]] BitVector operator-(const BitVector& other) const { return add(other, true); }
  [[nodiscard]] BitVector operator*(const BitVector& other) const;
  [[nodiscard]] BitVector operator-() const;
  [[nodiscard]] BitVector absolute() const { return choose(sign(), -*this, *this); }

  [[nodiscard]] dd::Diagram equals(const BitVector& other) const;
  [[nodiscard]] dd::Diagram is_below(const BitVector& other) const;

 private:
  explicit BitVector(std::vector<dd::Diagram> bits);

  [[nodiscard]] const dd::Diagram& sign() const { return bits_.back(); }
  [[nodiscard]] bool is_constant() const;
  [[nodiscard]] BitVector add(const BitVector& other, bool subtract) const;

  std::vector<dd::Diagram> bits_;  ///< lowest first; the sign is not repeated
};

}  // namespace veil::ltl
