#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "support/dd/diagram.hpp"

namespace veil::dd {

/// The value of f where exactly the variables of the sorted set `true_variables` hold.
Value evaluate(const Diagram& f, const std::vector<Variable>& true_variables);

/// The variables that f depends on, as a sorted set.
std::vector<Variable> support(const Diagram& f);

std::size_t node_count(const Diagram& f);

/// `restrict_to(f, care)`, unless that has more nodes than f.
Diagram simplified(const Diagram& f, const Diagram& care);

/// One path to true in a satisfiable Boolean diagram. It sets variables false where it can.
Cube some_cube(const Diagram& f);

/// The true variables of `some_cube`, as a sorted set.
std::vector<Variable> some_assignment(const Diagram& f);

/// All assignments to `variables` that satisfy f, which depends on no others. Each is the sorted
/// set of its true variables. Throws runtime::TooLarge if there are over `most`.
std::vector<std::vector<Variable>> assignments(const Diagram& f,
                                               const std::vector<Variable>& variables,
                                               std::size_t most);

/// An irredundant sum of products [Minato92], or nothing if it has over `most` cubes.
std::optional<std::vector<Cube>> cover(const Diagram& f, std::size_t most);

/// Each value that f takes, ascending, with the Boolean diagram of where it does.
std::vector<std::pair<Value, Diagram>> partition(const Diagram& f);

}  // namespace veil::dd
