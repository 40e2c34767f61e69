#include "driver/verify.hpp"

#include "check/counter_strategy.hpp"
#include "check/independence.hpp"
#include "check/judge.hpp"
#include "check/ranges.hpp"
#include "check/shape.hpp"
#include "io/report/words.hpp"
#include "io/write/moves.hpp"

namespace veil::driver {

using automata::Player;

std::optional<std::string> fault_of(const problem::Problem& problem,
                                    const machine::Controller& controller,
                                    const problem::Choice& choice, problem::Privacy privacy,
                                    std::optional<std::uint32_t> max_states) {
  if (max_states && (!controller.is_listed() || controller.size() > *max_states)) {
    return "has too many states";
  }
  if (!problem.coins && !io::coins_among(problem, controller.inputs()).empty()) {
    return "tosses coins";
  }
  if (auto fault =
          check::shape_fault(problem, controller, Player::system, choice.hidden, privacy)) {
    return fault;
  }
  if (check::reads_unobservable(problem, controller)) return "reads an unobservable input";
  const problem::Judgement judgement = check::judge(problem, controller, choice.hidden, privacy);
  if (judgement.violation) return "violates the specification";
  if (check::range_violation(problem, controller)) return "lets an output leave its range";
  for (std::size_t i = 0; i < judgement.leaks.size(); ++i) {
    if (judgement.leaks[i]) return "does not keep " + io::secret_title(problem.secrets[i]);
  }
  if (judgement.over_budget || judgement.window_cost.value_or(0) > choice.cost) {
    return "has masks that cost too much";
  }
  return std::nullopt;
}

std::optional<std::string> fault_of_counter_strategy(const problem::Problem& problem,
                                                     const machine::Controller& strategy,
                                                     const problem::Query& query,
                                                     problem::Privacy privacy) {
  if (auto fault =
          check::shape_fault(problem, strategy, Player::environment, query.hidden, privacy)) {
    return fault;
  }
  const auto lost = check::lost_play(problem, strategy, query, privacy);
  if (!lost) return std::nullopt;
  return lost->breaks_assumptions ? "breaks the assumptions" : "loses a play";
}

}  // namespace veil::driver
