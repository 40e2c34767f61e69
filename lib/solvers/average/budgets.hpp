#pragma once

#include <cstdint>
#include <optional>

#include "model/listed/situations.hpp"

/// Budgets on the costs of a game of situations. A game that follows a budget exactly has to
/// remember the costs of a whole window, or each value of a credit. These functions remember
/// nothing, so a window of w steps takes w passes over the moves.
///
/// The costs must be natural numbers. All functions throw runtime::TooLarge if a sum of them may
/// not fit 63 bits. A machine is returned as a game that has one opening and one move for each
/// draw.
namespace veil::average {

using model::Situations;

/// Removes the moves after which the environment can make the window that they begin cost more than
/// the budget. Absent if the environment then wins, which refutes the budget.
std::optional<Situations> without_overspending(Situations game, std::uint32_t window,
                                               problem::Cost budget);

/// A machine that keeps the budget in every window. It tries those that are best in the long run,
/// and may miss one that has to remember its costs.
std::optional<Situations> machine_within_window(const Situations& game, std::uint32_t window,
                                                problem::Cost budget);

/// A machine that never overdraws a credit, which starts at the capacity and earns the income after
/// each step, up to the capacity. Absent only if there is none.
std::optional<Situations> machine_within_credit(const Situations& game,
                                                const numbers::Rational& capacity,
                                                const numbers::Rational& income);

}  // namespace veil::average
