#include "solvers/dpw/solver.hpp"

#include <memory>
#include <utility>

#include "portfolio/closed.hpp"
#include "portfolio/decomposition.hpp"
#include "portfolio/portfolio.hpp"
#include "portfolio/subsets.hpp"
#include "solvers/dpw/decide.hpp"

namespace veil::dpw {
namespace {

namespace schedule = portfolio::schedule;
using objective::Objective;
using portfolio::Portfolio;
using portfolio::Technique;
using problem::Query;
using problem::Result;
using problem::Want;

class ExactPipeline {
 public:
  ExactPipeline(const problem::Problem& problem, portfolio::Settings settings)
      : problem_(problem), settings_(std::move(settings)), determinizer_(problem) {}

  Result solve(const Query& query) {
    return portfolio::widened(race_arguments(query), problem_, query, settings_);
  }

 private:
  Result race_arguments(const Query& query) {
    if (settings_.method == portfolio::Method::paper) {
      if (problem_.inputs().empty()) {
        return portfolio::solve_closed(determinizer_.compiler(), objective(query), query.want,
                                       settings_);
      }
      return decide_as_one_product(objective(query), query.want, determinizer_, settings_);
    }
    const auto solve_whole = [this](const Query& asked) {
      return decide_in_parts(objective(asked), asked.want);
    };
    if (query.secrets.empty() || problem_.inputs().empty()) return solve_whole(query);

    const auto prove = [this](const Objective& stronger, Want want) {
      return decide_in_parts(stronger, want);
    };
    const bool is_plain = settings_.privacy == problem::Privacy::plain;

    Portfolio race(settings_);
    race.add(schedule::exact_objective, [&] { return solve_whole(query); });
    if (is_plain) {
      race.add(Technique::two_witnesses, schedule::exact_shortcut,
               [&] { return portfolio::prove_by_witnesses(problem_, query, {}, prove); });
    } else {
      race.add(Technique::sides, schedule::exact_shortcut,
               [&] { return portfolio::prove_by_sides(problem_, query, prove); });
      race.add(Technique::narrow_certificate, schedule::narrow_certificate,
               [&] { return portfolio::prove_by_narrow_certificates(problem_, query, prove); });
    }
    race.add(Technique::weakening, schedule::exact_shortcut,
             [&] { return portfolio::refute_by_one_secret(query, solve_whole); });
    return race.first_verdict();
  }

  [[nodiscard]] Objective objective(const Query& query) const {
    return settings_.privacy == problem::Privacy::plain
               ? objective::plain_objective(problem_, query)
               : objective::certified_objective(problem_, query);
  }

  Result decide_in_parts(const Objective& whole, Want want) {
    return solve_in_parts(whole, want, settings_, [this](const Objective& part, Want wanted) {
      return decide(part, wanted);
    });
  }

  Result decide(const Objective& game, Want want) {
    automata::Compiler& compiler = determinizer_.compiler();
    if (problem_.inputs().empty()) return portfolio::solve_closed(compiler, game, want, settings_);
    const portfolio::GameSolver solve = [this](const Objective& part, Want wanted) {
      return decide_by_components(part, wanted, determinizer_, settings_);
    };
    Portfolio race(settings_);
    race.add(schedule::exact_game, [&] { return solve(game, want); });
    race.add(Technique::weakening, schedule::exact_weakening,
             [&] { return portfolio::solve_by_weakening(game, want, compiler, settings_, solve); });
    race.add(Technique::strengthening, schedule::exact_strengthening, [&] {
      return portfolio::solve_by_strengthening(game, want, compiler, settings_, solve);
    });
    return race.first_verdict();
  }

  const problem::Problem& problem_;
  portfolio::Settings settings_;
  Determinizer determinizer_;
};

}  // namespace

problem::Solver make_solver(const problem::Problem& problem, const portfolio::Settings& settings) {
  return [pipeline = std::make_shared<ExactPipeline>(problem, settings)](const Query& query) {
    return pipeline->solve(query);
  };
}

}  // namespace veil::dpw
