#pragma once

#include <optional>
#include <vector>

#include "io/problem/languages/language.hpp"
#include "io/problem/statement.hpp"
#include "ltl/parse/scope.hpp"
#include "problem/problem.hpp"

namespace veil::io {

/// A secret whose files have been parsed, but whose names have not been looked up yet.
struct OpenSecret {
  const StatedSecret& stated;
  Language secret;
  std::optional<Language> trigger;
};

/// The inputs that the names and patterns stand for. Any other signal is an error.
ltl::SignalSet inputs_named(const problem::Problem& problem, const Words& names,
                            const ltl::Scope& scope);

/// Sets the observers of a problem whose signals are declared. All see the masks and `alive`.
void set_observers(problem::Problem& problem, const Statement& statement, const ltl::Scope& scope);

/// Requires that the observers are set.
void set_secrets(problem::Problem& problem, const std::vector<OpenSecret>& secrets,
                 ltl::Scope& scope);

}  // namespace veil::io
