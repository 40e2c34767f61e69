#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/write/circuit/c_names.hpp"
#include "io/write/fields.hpp"

/// The types that all generated C has in common.
namespace veil::io {

/// The shortest type that C guarantees to hold a variable's values.
struct CInteger {
  std::string_view type;
  std::string_view suffix;  ///< of an unsigned literal

  explicit CInteger(const problem::Variable& variable) {
    const auto fits = [&](std::int64_t max) {
      return variable.low >= -max && variable.high <= max;
    };
    type = fits(INT16_MAX) ? "int" : fits(INT32_MAX) ? "long" : "long long";
    suffix = fits(INT16_MAX) ? "U" : fits(INT32_MAX) ? "UL" : "ULL";
  }

  /// Adds or subtracts a number without signs, so that no value can overflow.
  [[nodiscard]] std::string shift(std::int64_t number, bool adds) const {
    if (number == 0) return "";
    const auto bits = static_cast<std::uint64_t>(number);
    return fmt::format(" {} {}{}", (number > 0) == adds ? '+' : '-', number > 0 ? bits : 0 - bits,
                       suffix);
  }
};

/// The struct of the inputs, or that of the outputs.
struct SignalStruct {
  SignalStruct(const problem::Problem& problem, const ltl::SignalSet& signals)
      : signals(signals), fields(fields_of(problem, signals)) {
    for (const Field& field : fields) members.push_back(field.name);
    members = c_identifiers(members);
  }

  [[nodiscard]] std::size_t position_of(ltl::Signal signal) const {
    return std::ranges::lower_bound(signals, signal) - signals.begin();
  }

  const ltl::SignalSet& signals;
  std::vector<Field> fields;
  std::vector<std::string> members;  ///< by field
};

/// The start of the file, up to the structs of the state, the inputs and the outputs. `state` has
/// the members of the first.
std::string c_declarations(const problem::Problem& problem, const ltl::SignalSet& hidden,
                           const SignalStruct& inputs, const SignalStruct& outputs,
                           const std::string& state);

}  // namespace veil::io
