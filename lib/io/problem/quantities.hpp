#pragma once

#include <string>

#include "io/problem/statement.hpp"
#include "ltl/parse/scope.hpp"

namespace veil::io {

/// An integer, a decimal or a fraction, exactly. `what` names it in messages.
numbers::Rational parse_number(const Word& word, const std::string& what);

numbers::Rational parse_positive(const Word& word, const std::string& what);

/// Gives a secret of the problem its `max_posterior`, or refuses it where that is not defined.
void set_max_posterior(const problem::Problem& problem, const Word& bound, problem::Secret& secret);

/// Sets the weights and the running cost. Requires the assumptions, the secrets and the masks.
void set_quantities(problem::Problem& problem, const Statement& statement, ltl::Scope& scope);

}  // namespace veil::io
