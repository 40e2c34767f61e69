#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace veil::numbers {

/// An exact fraction of any size. One whose parts fit 64 bits allocates nothing.
class Rational {
 public:
  Rational() = default;
  template <class Integer>
  requires std::is_integral_v<Integer> Rational(
      Integer value) {  // NOLINT(google-explicit-constructor): integers are rationals.
    *this = reduced(value, 1);
  }
  /// Requires a denominator that is not 0.
  Rational(std::int64_t numerator, std::int64_t denominator);

  /// Reads `-3`, `0.25`, `2.5e-3` or `1/3`. Absent for any other text.
  static std::optional<Rational> parse(std::string_view text);
  /// A fraction with a small denominator within `tolerance` of a finite value.
  static Rational near(double value, double tolerance);

  [[nodiscard]] double to_double() const;
  /// As in `3` or `-1/3`.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] Rational floor() const;
  [[nodiscard]] Rational denominator() const;
  /// Absent unless it is an integer of 64 bits.
  [[nodiscard]] std::optional<std::int64_t> integer() const;
  /// Its size in machine words, by which algorithms count their work.
  [[nodiscard]] std::size_t words() const;
  [[nodiscard]] int sign() const;
  [[nodiscard]] std::size_t hash() const;

  friend Rational operator+(const Rational& a, const Rational& b);
  friend Rational operator*(const Rational& a, const Rational& b);
  /// Throws std::domain_error if `b` is 0.
  friend Rational operator/(const Rational& a, const Rational& b);
  friend Rational operator-(const Rational& a);
  friend Rational operator-(const Rational& a, const Rational& b) { return a + -b; }
  friend bool operator==(const Rational& a, const Rational& b);
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b);

  Rational& operator+=(const Rational& other) { return *this = *this + other; }
  Rational& operator-=(const Rational& other) { return *this = *this - other; }
  Rational& operator*=(const Rational& other) { return *this = *this * other; }
  Rational& operator/=(const Rational& other) { return *this = *this / other; }

 private:
  struct Big;
  static Rational reduced(__int128 numerator, __int128 denominator);
  static Rational from(Big value);
  [[nodiscard]] Big big() const;

  std::int64_t numerator_ = 0;
  std::int64_t denominator_ = 1;
  std::shared_ptr<const Big> big_;  ///< the value, if and only if the two above cannot hold it
};

/// These let one algorithm search in floating point and prove in exact arithmetic.
template <class Number>
Number as(const Rational& value) {
  if constexpr (std::is_same_v<Number, double>) {
    return value.to_double();
  } else {
    return value;
  }
}
inline std::size_t words_of(double /*value*/) { return 1; }
inline std::size_t words_of(const Rational& value) { return value.words(); }

/// The greatest multiple of `1 / parts` that is at most the value.
inline Rational round_down(const Rational& value, std::int64_t parts) {
  return (value * parts).floor() / parts;
}

}  // namespace veil::numbers
