#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/write/fields.hpp"
#include "problem/answer.hpp"

/// The phrases from which summaries, warnings and reports are made.
namespace veil::io {

enum class Detail : std::uint8_t {
  brief,  ///< long lists and formulas are cut short, and how the verdict was proved is left out
  full,
};

/// "1 state", "2 states".
std::string count_of(std::size_t count, std::string_view noun);
/// The number with four significant digits.
std::string number_text(double value);
/// "97%", "99.9%", ">99.9%": only certainty is "100%".
std::string percent_text(double probability);
/// "a, b, c", or if that is long "a, b, c and 140 more".
std::string list_text(const std::vector<std::string>& items, Detail detail);
/// The names of signals and variables, or "nothing".
std::string names_text(const problem::Problem& problem, const ltl::SignalSet& signals,
                       Detail detail);
/// The names of hidden signals with what they cost, unless the problem has a window, in which they
/// are free.
std::string set_text(const problem::Problem& problem, const ltl::SignalSet& hidden, Detail detail);

/// The secret's name in quotes, shortened if it is a long formula.
std::string secret_title(const problem::Secret& secret);
/// The conjunct as it was written, and where.
std::string conjunct_text(const problem::Conjunct& conjunct, Detail detail);

/// "an observer who knows the specification", or with her name.
std::string observer_text(const problem::Observer& observer);
/// `observer_text`, followed by what she sees.
std::string view_text(const problem::Problem& problem, const problem::Observer& observer,
                      Detail detail);
/// "both secrets from an observer who knows the specification".
std::string secrets_text(const problem::Problem& problem);
/// What follows a secret's title: "leaks: ...".
std::string leak_text(const problem::Leak& leak);

/// The values of the fields in one step, in braces.
std::string step_text(const std::vector<Field>& fields, const ltl::SignalSet& letter);
/// The signals whose values an observer sees in a step, of which `letter` has at least the masks.
ltl::SignalSet visible_in(const problem::Problem& problem, const problem::Observer& observer,
                          const ltl::SignalSet& letter);
/// A computation on one line, for a message.
std::string run_text(const problem::Problem& problem, const ltl::Lasso& run);

/// The inputs, the outputs and the masks.
ltl::SignalSet declared_signals(const problem::Problem& problem);

/// Such as "0.4 KB" or "31 KB", where a KB has 1,000 bytes.
std::string bytes_text(std::size_t bytes);

}  // namespace veil::io
