#pragma once

#include <string>
#include <string_view>

#include "io/problem/statement.hpp"

/// Readers for the flags whose values have a structure of their own. A flag that is out of place
/// throws a text::InputError without a place, whose cause follows the flag's name.
namespace veil::io {

/// The value of a flag. Messages call it by the flag's name.
struct Argument {
  std::string_view flag;
  const std::string& text;

  [[nodiscard]] text::Source source() const { return decode(std::string(flag), text); }
  [[nodiscard]] Word word() const { return word_of(source()); }
  [[nodiscard]] Words names() const { return parse_names(source()); }
  [[nodiscard]] Document formula() const { return {Format::formula, source()}; }
};

void add_formula_file(Statement& statement, const Argument& path);
void add_tlsf_file(Statement& statement, const Argument& path);
void add_parameters(Statement& statement, const Argument& settings);
void add_costs(Statement& statement, const Argument& settings);

void add_secret(Statement& statement, const Argument& formula);
void add_step_secret(Statement& statement, const Argument& formula);
void add_independence(Statement& statement, const Argument& inputs);
/// These three belong to the secret before them. A bound before all secrets is for the file's.
void add_trigger(Statement& statement, const Argument& formula);
void add_hindsight(Statement& statement, const Argument& steps);
void add_max_posterior(Statement& statement, const Argument& bound);

}  // namespace veil::io
