#include "solvers/safraless/solver.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "ltl/formula/signals.hpp"
#include "portfolio/closed.hpp"
#include "portfolio/decomposition.hpp"
#include "portfolio/input_restriction.hpp"
#include "portfolio/portfolio.hpp"
#include "solvers/safraless/decide.hpp"

namespace veil::safraless {
namespace {

namespace schedule = portfolio::schedule;
using objective::Objective;
using portfolio::Portfolio;
using portfolio::Technique;
using problem::Query;
using problem::Result;
using problem::Verdict;
using problem::Want;

class SafralessPipeline {
 public:
  SafralessPipeline(const problem::Problem& problem, portfolio::Settings settings)
      : problem_(problem), settings_(std::move(settings)), compiler_(problem.automata) {}

  Result solve(const Query& query) {
    return portfolio::widened(race_arguments(query), problem_, query, settings_);
  }

 private:
  Result race_arguments(const Query& query) {
    if (settings_.method == portfolio::Method::paper) {
      const auto objective_of = settings_.privacy == problem::Privacy::plain
                                    ? objective::plain_objective
                                    : objective::certified_objective;
      return decide(objective_of(problem_, query), query.want, Games::of_both, compiler_,
                    settings_);
    }
    if (query.secrets.empty()) {
      return decide_in_parts(objective::plain_objective(problem_, query), query.want,
                             Games::of_both);
    }
    return settings_.privacy == problem::Privacy::certified ? certified(query) : plain(query);
  }

  Result decide_in_parts(const Objective& objective, Want want, Games games) {
    return solve_in_parts(objective, want, settings_, [&](const Objective& part, Want wanted) {
      return problem_.inputs().empty() ? portfolio::solve_closed(compiler_, part, wanted, settings_)
                                       : decide(part, wanted, games, compiler_, settings_);
    });
  }

  /// For objectives that are stronger than the question, whose refutation would tell nothing.
  portfolio::GameSolver prover() { return solver(Games::of_system); }

  portfolio::GameSolver solver(Games games) {
    return [this, games](const Objective& objective, Want want) {
      return decide_in_parts(objective, want, games);
    };
  }

  Result certified(const Query& query) {
    const auto theta_by = [this](Games games) -> problem::Solver {
      return [this, games](const Query& asked) {
        return decide_in_parts(objective::certified_objective(problem_, asked), asked.want, games);
      };
    };
    Portfolio race(settings_);
    race.add(schedule::theta, [&] { return theta_by(Games::of_both)(query); });
    race.add(Technique::input_restriction, schedule::theta_input_restriction, [&] {
      return portfolio::refute_by_restricting_inputs(
          problem_, query, objective::certified_objective, solver(Games::mostly_of_environment));
    });
    race.add(Technique::weakening, schedule::theta_one_secret, [&] {
      return portfolio::refute_by_one_secret(query, theta_by(Games::mostly_of_environment));
    });
    race.add(Technique::weakening, schedule::theta_by_leak, [&] { return leak(query); });
    race.add(Technique::sides, schedule::sides,
             [&] { return portfolio::prove_by_sides(problem_, query, prover()); });
    race.add(Technique::narrow_certificate, schedule::narrow_certificate,
             [&] { return portfolio::prove_by_narrow_certificates(problem_, query, prover()); });
    return race.first_verdict();
  }

  Result plain(const Query& query) {
    const auto exactly = [&] {
      return decide_in_parts(objective::plain_objective(problem_, query), query.want,
                             Games::of_both);
    };
    if (problem_.inputs().empty()) return exactly();

    Portfolio race(settings_);
    const auto add_proof = [&](Technique technique, objective::Witnesses witnesses,
                               schedule::RaceTerms terms) {
      race.add(technique, terms, [&, witnesses] {
        return portfolio::prove_by_witnesses(problem_, query, witnesses, prover());
      });
    };
    add_proof(Technique::two_witnesses, {.count = 2}, schedule::two_witnesses);
    race.add(schedule::leak, [&] { return leak(query); });
    add_proof(Technique::certificate, {.count = 1}, schedule::certificate);
    for (const std::uint32_t lag : lags(query)) {
      add_proof(Technique::lag, {.count = 2, .lag = lag}, schedule::lag);
    }

    race.add(Technique::complement, schedule::complement,
             [&] { return portfolio::argued("the complemented projections", exactly()); });
    return race.first_verdict();
  }

  /// The NBW of the private computations, read universally, is a UCW for the environment's goal.
  Result leak(const Query& query) {
    const auto refute = [this](const Query& asked) {
      const Objective objective = objective::plain_objective(problem_, asked);
      return portfolio::only(Verdict::unrealizable,
                             decide_in_parts(objective, {.environment = asked.want.environment},
                                             Games::of_environment));
    };
    Portfolio race(settings_);
    race.add(schedule::leak_objective, [&] { return refute(query); });
    race.add(Technique::weakening, schedule::leak_one_secret,
             [&] { return portfolio::refute_by_one_secret(query, refute); });
    race.add(Technique::input_restriction, schedule::leak_input_restriction, [&] {
      return portfolio::refute_by_restricting_inputs(problem_, query, objective::plain_objective,
                                                     solver(Games::of_environment));
    });
    return portfolio::argued("the environment forces a leak or a violation", race.first_verdict());
  }

  /// One step, and as far as the secrets look ahead.
  [[nodiscard]] std::vector<std::uint32_t> lags(const Query& query) const {
    std::uint32_t farthest = 2;
    for (const std::size_t k : query.secrets) {
      farthest = std::max({farthest, lookahead(problem_.secrets[k].formula),
                           lookahead(problem_.secrets[k].trigger)});
    }
    return {1, farthest};
  }

  const problem::Problem& problem_;
  portfolio::Settings settings_;
  automata::Compiler compiler_;
};

}  // namespace

problem::Solver make_solver(const problem::Problem& problem, const portfolio::Settings& settings) {
  return [pipeline = std::make_shared<SafralessPipeline>(problem, settings)](const Query& query) {
    return pipeline->solve(query);
  };
}

}  // namespace veil::safraless
