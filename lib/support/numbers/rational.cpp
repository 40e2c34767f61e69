#include "support/numbers/rational.hpp"

#include <boost/multiprecision/cpp_int.hpp>
#include <charconv>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "support/base/numbering.hpp"

namespace veil::numbers {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;

/// The least 64-bit integer is left out, because it has no negation.
constexpr std::int64_t greatest_small = std::numeric_limits<std::int64_t>::max();
/// Longer texts and greater exponents serve only to exhaust the machine.
constexpr std::size_t max_digits = 10'000;
constexpr int max_exponent = 400;

template <class Wide>
bool is_small(const Wide& value) {
  return value <= greatest_small && value >= -greatest_small;
}

std::optional<Rational> parse_digits(std::string_view digits) {
  if (digits.empty()) return std::nullopt;
  Rational value;
  for (const char digit : digits) {
    if (digit < '0' || digit > '9') return std::nullopt;
    value = value * 10 + (digit - '0');
  }
  return value;
}

std::optional<int> parse_exponent(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  int exponent = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), exponent);
  const bool is_whole = error == std::errc() && end == text.data() + text.size();
  if (!is_whole || exponent > max_exponent || exponent < -max_exponent) return std::nullopt;
  return exponent;
}

std::optional<Rational> parse_decimal(std::string_view text) {
  const std::size_t end = std::min(text.find_first_of("eE"), text.size());
  const std::size_t point = std::min(text.find('.'), end);
  const std::string_view fraction = point < end ? text.substr(point + 1, end - point - 1) : "";
  auto value = parse_digits(std::string(text.substr(0, point)).append(fraction));
  const auto exponent = end < text.size() ? parse_exponent(text.substr(end + 1)) : 0;
  if (!value || !exponent) return std::nullopt;
  const int shift = *exponent - static_cast<int>(fraction.size());
  Rational scale = 1;
  for (int i = 0; i < std::abs(shift); ++i) scale *= 10;
  return shift < 0 ? *value / scale : *value * scale;
}

}  // namespace

/// A fraction in lowest terms with a positive denominator. The operators cancel before they
/// multiply, as Boost's own rationals do, but without that class's repeated normalization.
struct Rational::Big {
  Integer numerator;
  Integer denominator;
};

Rational::Rational(std::int64_t numerator, std::int64_t denominator) {
  assert(denominator != 0);
  const __int128 sign = denominator < 0 ? -1 : 1;
  *this = reduced(sign * numerator, sign * denominator);
}

Rational Rational::reduced(__int128 numerator, __int128 denominator) {
  if (!is_small(numerator) || !is_small(denominator)) {
    const Integer common = gcd(Integer(numerator), Integer(denominator));
    return from({Integer(numerator) / common, Integer(denominator) / common});
  }
  Rational result;
  result.numerator_ = static_cast<std::int64_t>(numerator);
  result.denominator_ = static_cast<std::int64_t>(denominator);
  if (denominator == 1) return result;
  const std::int64_t common = std::gcd(result.numerator_, result.denominator_);
  result.numerator_ /= common;
  result.denominator_ /= common;
  return result;
}

Rational Rational::from(Big value) {
  Rational result;
  if (is_small(value.numerator) && is_small(value.denominator)) {
    result.numerator_ = static_cast<std::int64_t>(value.numerator);
    result.denominator_ = static_cast<std::int64_t>(value.denominator);
  } else {
    result.big_ = std::make_shared<const Big>(std::move(value));
  }
  return result;
}

Rational::Big Rational::big() const { return big_ ? *big_ : Big{numerator_, denominator_}; }

std::optional<Rational> Rational::parse(std::string_view text) {
  if (text.size() > max_digits) return std::nullopt;
  const int sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t slash = text.find('/');
  const auto above = parse_decimal(text.substr(0, slash));
  const auto below =
      slash == std::string_view::npos ? Rational(1) : parse_decimal(text.substr(slash + 1));
  if (!above || !below || below->sign() == 0) return std::nullopt;
  return *above * sign / *below;
}

Rational Rational::near(double value, double tolerance) {
  assert(std::isfinite(value));
  // The convergents of the continued fraction, which are kept well within 64 bits.
  constexpr double largest = 0x1p60;
  std::pair<double, double> before{1, 0};
  std::pair<double, double> last{std::floor(std::clamp(value, -largest, largest)), 1};
  for (double rest = value - last.first;
       rest > 0 && std::abs(value - last.first / last.second) > tolerance;) {
    const double term = std::floor(1 / rest);
    rest = 1 / rest - term;
    const std::pair next{term * last.first + before.first, term * last.second + before.second};
    if (std::abs(next.first) > largest || next.second > largest) break;
    before = std::exchange(last, next);
  }
  return {static_cast<std::int64_t>(last.first), static_cast<std::int64_t>(last.second)};
}

double Rational::to_double() const {
  if (!big_) return static_cast<double>(numerator_) / static_cast<double>(denominator_);
  // Either part alone may be beyond the range of a double.
  const auto leading = [](const Integer& value) {
    const int dropped = std::max(0, static_cast<int>(msb(value)) - 62);
    return std::pair(static_cast<double>(static_cast<std::uint64_t>(value >> dropped)), dropped);
  };
  const auto [above, up] = leading(abs(big_->numerator));
  const auto [below, down] = leading(big_->denominator);
  return sign() * std::ldexp(above / below, up - down);
}

std::string Rational::text() const {
  const auto [numerator, denominator] = big();
  return denominator == 1 ? numerator.str() : numerator.str() + "/" + denominator.str();
}

Rational Rational::floor() const {
  if (!big_) return numerator_ / denominator_ - (numerator_ % denominator_ < 0 ? 1 : 0);
  const auto& [numerator, denominator] = *big_;
  return from({numerator / denominator - (numerator % denominator < 0 ? 1 : 0), 1});
}

Rational Rational::denominator() const {
  return big_ ? from({big_->denominator, 1}) : Rational(denominator_);
}

std::optional<std::int64_t> Rational::integer() const {
  return !big_ && denominator_ == 1 ? std::optional(numerator_) : std::nullopt;
}

std::size_t Rational::words() const {
  return big_ ? big_->numerator.backend().size() + big_->denominator.backend().size() : 1;
}

int Rational::sign() const {
  if (big_) return big_->numerator.sign();
  return numerator_ > 0 ? 1 : numerator_ < 0 ? -1 : 0;
}

std::size_t Rational::hash() const {
  if (!big_) return base::mix(base::mix(0, numerator_), denominator_);
  return base::mix(*big_->numerator.backend().limbs(), *big_->denominator.backend().limbs());
}

Rational operator+(const Rational& a, const Rational& b) {
  if (a.sign() == 0) return b;
  if (!a.big_ && !b.big_) {
    const std::int64_t common = std::gcd(a.denominator_, b.denominator_);
    const __int128 left = b.denominator_ / common;
    const __int128 right = a.denominator_ / common;
    return Rational::reduced(a.numerator_ * left + b.numerator_ * right, a.denominator_ * left);
  }
  const auto [p, q] = a.big();
  const auto [r, s] = b.big();
  const Integer common = gcd(q, s);
  const Integer sum = p * (s / common) + r * (q / common);
  if (sum == 0) return {};
  const Integer shared = gcd(sum, common);
  return Rational::from({sum / shared, (q / common) * (s / shared)});
}

Rational operator*(const Rational& a, const Rational& b) {
  if (!a.big_ && !b.big_) {
    return Rational::reduced(static_cast<__int128>(a.numerator_) * b.numerator_,
                             static_cast<__int128>(a.denominator_) * b.denominator_);
  }
  if (a.sign() == 0 || b.sign() == 0) return {};
  const auto [p, q] = a.big();
  const auto [r, s] = b.big();
  const Integer first = gcd(p, s);
  const Integer second = gcd(r, q);
  return Rational::from({(p / first) * (r / second), (q / second) * (s / first)});
}

Rational operator/(const Rational& a, const Rational& b) {
  if (b.sign() == 0) throw std::domain_error("a division by zero");
  if (!b.big_) return a * Rational(b.denominator_, b.numerator_);
  return a * Rational::from({b.big_->denominator * b.sign(), abs(b.big_->numerator)});
}

Rational operator-(const Rational& a) {
  if (a.big_) return Rational::from({-a.big_->numerator, a.big_->denominator});
  Rational result = a;
  result.numerator_ = -a.numerator_;
  return result;
}

bool operator==(const Rational& a, const Rational& b) {
  if (a.big_ && b.big_) {
    return a.big_->numerator == b.big_->numerator && a.big_->denominator == b.big_->denominator;
  }
  return !a.big_ && !b.big_ && a.numerator_ == b.numerator_ && a.denominator_ == b.denominator_;
}

std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
  if (!a.big_ && !b.big_) {
    return static_cast<__int128>(a.numerator_) * b.denominator_ <=>
           static_cast<__int128>(b.numerator_) * a.denominator_;
  }
  const auto [p, q] = a.big();
  const auto [r, s] = b.big();
  return Integer(p * s).compare(r * q) <=> 0;
}

}  // namespace veil::numbers
