#include "portfolio/portfolio.hpp"

#include <utility>

#include "portfolio/assembly.hpp"
#include "support/base/sorted.hpp"

namespace veil::portfolio {
namespace {

problem::Result undecided() { return {problem::Verdict::unknown, "no argument reached a verdict"}; }

}  // namespace

std::optional<problem::Result> first_answer(const Contestants& contestants,
                                            const Settings& settings) {
  if (settings.uses(Technique::racing)) return runtime::race(contestants);
  for (const auto& contestant : contestants) {
    if (auto result = runtime::race(Contestants{contestant})) return result;
  }
  return std::nullopt;
}

void Portfolio::add(Technique technique, schedule::RaceTerms terms, Attempt attempt) {
  if (settings_ != nullptr && settings_->alone == technique) {
    if (!has_lone_technique_) contestants_.clear();
    has_lone_technique_ = false;
    add({terms.share}, [attempt = std::move(attempt)] {
      problem::Result result = attempt();
      result.stats["by_lone_technique"] = 1;
      return result;
    });
    has_lone_technique_ = true;
  } else if (settings_ == nullptr || settings_->uses(technique)) {
    add(terms, std::move(attempt));
  }
}

void Portfolio::add(schedule::RaceTerms terms, Attempt attempt) {
  if (has_lone_technique_) return;
  if (settings_ != nullptr && settings_->at_once) terms.delay = {};
  auto run = [attempt = std::move(attempt)] {
    problem::Result result = attempt();
    return result.verdict == problem::Verdict::unknown ? std::nullopt
                                                       : std::optional(std::move(result));
  };
  contestants_.push_back({std::move(run), terms.share, terms.delay});
}

problem::Result Portfolio::first_verdict() const {
  return (settings_ == nullptr ? runtime::race(contestants_)
                               : first_answer(contestants_, *settings_))
      .value_or(undecided());
}

problem::Result only(problem::Verdict verdict, problem::Result result) {
  return result.verdict == verdict ? std::move(result) : undecided();
}

problem::Result argued(const std::string& argument, problem::Result result) {
  if (result.verdict != problem::Verdict::unknown) result.reason = argument;
  return result;
}

problem::Result widened(problem::Result result, const problem::Problem& problem,
                        const problem::Query& query, const Settings& settings) {
  if (result.verdict != problem::Verdict::unrealizable) return result;
  if (query.want.environment == problem::Form::none) result.controller.reset();
  if (!result.controller) return result;
  ltl::SignalSet read = problem.controlled();
  if (settings.privacy == problem::Privacy::certified) {
    for (const std::size_t k : query.secrets)
      read = base::set_union(read, problem.certificates(k, query.hidden));
  }
  const ltl::SignalSet unset = base::set_difference(problem.inputs(), result.controller->outputs());
  result.controller = assemble(machine::from_word({{}, {{}}}, read, unset), {*result.controller},
                               query.want.environment, settings);
  return result;
}

problem::Query about_secret(problem::Query query, std::size_t secret) {
  query.secrets = {secret};
  query.want.system = problem::Form::none;
  return query;
}

problem::Result refute_by_one_secret(const problem::Query& query, const problem::Solver& solve) {
  if (query.secrets.size() < 2) return undecided();
  Portfolio race;
  for (std::size_t i = 0; i < query.secrets.size(); ++i) {
    race.add(schedule::each_secret.staggered(i), [&, i] {
      return only(problem::Verdict::unrealizable, solve(about_secret(query, query.secrets[i])));
    });
  }
  return race.first_verdict();
}

problem::Result prove_by_sides(const problem::Problem& problem, const problem::Query& query,
                               const GameSolver& solve) {
  const std::size_t count = query.secrets.size();
  std::vector<std::vector<bool>> choices{std::vector(count, true), std::vector(count, false)};
  // With two secrets the mixed choices are few enough to try.
  if (count == 2) choices.insert(choices.end(), {{true, false}, {false, true}});
  Portfolio race;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    race.add(schedule::each_side.staggered(i), [&, i] {
      return only(
          problem::Verdict::realizable,
          solve(objective::sided_objective(problem, query, choices[i]), {query.want.system}));
    });
  }
  return race.first_verdict();
}

problem::Result prove_by_narrow_certificates(const problem::Problem& problem,
                                             const problem::Query& query, const GameSolver& solve) {
  const auto stronger = objective::narrow_certificate_objective(problem, query);
  return stronger ? only(problem::Verdict::realizable, solve(*stronger, {query.want.system}))
                  : undecided();
}

problem::Result prove_by_witnesses(const problem::Problem& problem, const problem::Query& query,
                                   objective::Witnesses witnesses, const GameSolver& solve) {
  problem::Result result =
      only(problem::Verdict::realizable,
           solve(objective::witness_objective(problem, query, witnesses), {query.want.system}));
  if (result.controller) result.controller = result.controller->keep_outputs(problem.controlled());
  std::string argument = witnesses.count == 1 ? "a certificate" : "two witnesses";
  if (witnesses.lag > 0) argument += " with a lag of " + std::to_string(witnesses.lag);
  return argued(argument, std::move(result));
}

}  // namespace veil::portfolio
