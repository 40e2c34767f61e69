#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace veil::hiding {

/// A permutation of the declared signals: the image of each.
using Renaming = std::vector<ltl::Signal>;

/// Renamings under which the problem stays the same, but for the order of its secrets. They keep
/// roles, costs, variables and what each observer sees, so a hidden set and its image have one cost
/// and one verdict. They need not generate all such renamings.
std::vector<Renaming> find_symmetries(const problem::Problem& problem);

/// The other sets to which the renamings lead from `set`, or some of them if they are many.
std::vector<ltl::SignalSet> images_of(const ltl::SignalSet& set,
                                      const std::vector<Renaming>& renamings);

}  // namespace veil::hiding
