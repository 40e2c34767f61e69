#pragma once

#include <string>
#include <vector>

#include "io/problem/request.hpp"
#include "io/problem/statement.hpp"
#include "ltl/formula/formula.hpp"
#include "problem/problem.hpp"

/// All readers throw text::InputError on bad input, and runtime::Stopped when their task is
/// stopped.
namespace veil::io {

struct LoadedProblem {
  problem::Problem problem;
  std::vector<std::string> warnings;  ///< for people, one line each
  std::vector<std::string> files;     ///< the paths of those that were read for it
};

/// Reads the files of a request and applies its flags. Signals are numbered as declared, inputs
/// first; inferred ones come after all of those.
LoadedProblem load_problem(const ProblemRequest& request);
/// The same for a problem that was stated in memory.
LoadedProblem load_statement(Statement statement);

struct LoadedFormulas {
  /// Holds the pool, the signals (all inputs, in the order of their first use) and `hidden`.
  problem::Problem problem;
  std::vector<ltl::Formula> formulas;
  std::vector<std::string> texts;  ///< by formula, as the user wrote it
  std::vector<std::string> warnings;
};

/// Reads the formulas and the hidden names that a request's flags give, each formula on its own and
/// with no signal declared. A hidden name that no formula uses gets a warning.
LoadedFormulas load_formulas(const ProblemRequest& request);

/// Refuses a problem that declares a name `cert<k>_<s>` which the certificates of the `hidden`
/// signals need. Call it before a machine with certificates is printed.
void require_certificate_names(const problem::Problem& problem, const ltl::SignalSet& hidden);

}  // namespace veil::io
