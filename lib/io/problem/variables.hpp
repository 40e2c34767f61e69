#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/problem/statement.hpp"
#include "ltl/parse/vocabulary.hpp"
#include "problem/signals.hpp"

namespace veil::io {

/// The ranges and enumerations of a problem. Each stands for its bits `x_0`, `x_1`, ...
class Variables {
 public:
  /// Refuses an empty or too wide range, and a repeated value.
  explicit Variables(std::vector<StatedVariable> stated);

  /// The lists with bits in place of variables.
  [[nodiscard]] SignalLists spell_out(const SignalLists& lists) const;
  [[nodiscard]] std::map<std::string, std::string> names_by_bit() const;

  /// These two skip a variable whose bits were all dropped by flags.
  void declare(ltl::Vocabulary& vocabulary) const;
  void declare(problem::SignalTable& signals, const ltl::Vocabulary& vocabulary) const;

 private:
  std::vector<StatedVariable> stated_;
};

}  // namespace veil::io
