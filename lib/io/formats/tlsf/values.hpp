#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "io/formats/tlsf/file.hpp"
#include "ltl/parse/syntax.hpp"
#include "support/base/numbering.hpp"

namespace veil::io::tlsf {

/// The most steps that the evaluation of one file may take. Each element of a set that is made
/// counts as a step.
inline constexpr std::uint64_t max_steps = 30'000'000;

enum class Type : std::uint8_t { number, boolean, signal, formula, bus, set, patterns };

/// A number, a truth value, or an index into the tables of Values.
struct Value {
  Type type = Type::number;
  std::int64_t content = 0;

  [[nodiscard]] std::size_t hash() const {
    return base::mix(static_cast<std::uint64_t>(type), content);
  }
  friend bool operator==(const Value&, const Value&) = default;
  friend bool operator<(const Value& a, const Value& b) {
    return std::pair(a.type, a.content) < std::pair(b.type, b.content);
  }
};

/// The sorted elements of a set.
using Elements = std::vector<Value>;

inline Value truth_value(bool holds) { return {Type::boolean, holds ? 1 : 0}; }

/// What the operators of TLSF mean. An `offset` is where an error of types or ranges is reported.
class Values {
 public:
  explicit Values(const File& file);

  ltl::Syntax& syntax() { return syntax_; }
  /// Whether the file has a pattern or a set, which could tell `!true` from `false`. If not, such
  /// constants are replaced by their truth values.
  [[nodiscard]] bool keeps_constants() const { return keeps_constants_; }

  Value add_bus(std::uint32_t first_signal, std::uint32_t width);
  Value add_patterns(Patterns patterns);
  /// The numbers first, first + step, ... up to or down to `last`.
  Value range(std::int64_t first, std::int64_t step, std::int64_t last, std::size_t offset);

  [[nodiscard]] std::int64_t number(Value value, std::size_t offset) const;
  /// Absent unless the value is made of truth values and Boolean operators.
  [[nodiscard]] std::optional<bool> truth_of(Value value) const;
  [[nodiscard]] bool boolean(Value value, std::size_t offset) const;
  [[nodiscard]] const Elements& elements(Value value, std::size_t offset) const;
  ltl::Syntax::Ref formula(Value value, std::size_t offset);
  /// The operands of a formula with the outermost operator of `pattern`; absent for other values.
  [[nodiscard]] std::optional<std::vector<Value>> operands_under(const Expression& pattern,
                                                                 Value value) const;
  /// The same value for all formulas that are written alike. Sets hold only such values.
  Value canonical(Value value);

  /// Any operator but a name, a match, X, F and G.
  Value apply(Operation op, std::span<const Value> operands, std::size_t offset);
  /// X, F or G, over the values of its bounds and then of its formula.
  Value temporal(const Expression& expression, std::span<const Value> operands);
  /// A big operator, over the values of its body.
  Value fold(Operation op, std::span<const Value> operands, std::size_t offset);
  /// The formula that says that the bus has one of the patterns.
  Value matches(Value bus, Value patterns, std::size_t offset);

  /// Counts work towards `max_steps`.
  void spend(std::uint64_t steps, std::size_t offset);

 private:
  struct Bus {
    std::uint32_t first_signal;
    std::uint32_t width;
  };

  using Shape = std::tuple<ltl::Syntax::Kind, ltl::Syntax::Ref, ltl::Syntax::Ref>;

  void require(Value value, Type type, std::size_t offset) const;
  [[nodiscard]] const Bus& bus(Value value, std::size_t offset) const;
  [[nodiscard]] Value bit(Value of, Value index, std::size_t offset) const;
  Value add_set(Elements elements, std::size_t offset);
  Value written_range(std::span<const Value> operands, std::size_t offset);
  [[nodiscard]] Value extreme(Operation op, Value set, std::size_t offset) const;
  [[nodiscard]] std::int64_t calculate(Operation op, std::int64_t a, std::int64_t b,
                                       std::size_t offset) const;
  Value combine_sets(Operation op, Value a, Value b, std::size_t offset);
  Value equal(Value a, Value b, std::size_t offset);
  Value connect(Operation op, Value a, Value b, std::size_t offset);
  Value negate(Value value, std::size_t offset);
  [[nodiscard]] Value value_at(ltl::Syntax::Ref ref) const;
  /// Adds a formula as a value. `truth` is given if the formula is a constant.
  Value add_formula(ltl::Syntax::Ref ref, std::optional<bool> truth);

  text::Source source_;
  bool keeps_constants_;
  ltl::Syntax syntax_;
  std::unordered_map<ltl::Syntax::Ref, bool> constants_;  ///< with their truth values
  /// For each node up to the last that was compared, the first one of the same shape.
  std::vector<ltl::Syntax::Ref> canonical_;
  std::map<Shape, ltl::Syntax::Ref> shapes_;
  std::vector<Bus> buses_;
  base::Numbering<Patterns> patterns_;
  base::Numbering<Elements> sets_;
  std::uint64_t steps_ = 0;
};

}  // namespace veil::io::tlsf
