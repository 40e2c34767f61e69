#include "check/bayes/posterior.hpp"

#include <array>
#include <cstdint>
#include <utility>

#include "check/bayes/bound.hpp"
#include "check/bayes/lumping.hpp"
#include "check/bayes/sampling.hpp"
#include "support/limits/time_slice.hpp"

namespace veil::check {
namespace {

using numbers::Effort;

// Efforts count the entries of beliefs or inequalities that are touched. A million take some 30 ms.
constexpr std::size_t effort_of_a_cheap_horizon = 300'000;
constexpr std::size_t effort_of_a_given_horizon = 60'000'000;
constexpr std::size_t effort_of_a_warning = 200'000;
constexpr std::size_t effort_of_a_beam = 5'000'000;
constexpr std::size_t effort_of_finitely_many = 20'000;
constexpr std::size_t effort_of_a_tighter_bound = 4'000'000;
constexpr std::size_t effort_of_the_asked_bound = 100'000'000;
/// Lumping may take this many times the work of one pass over the chain.
constexpr std::size_t passes_of_lumping = 200;
constexpr std::size_t max_states_to_lump = 20'000;

constexpr std::size_t longest_cheap_horizon = 20;
constexpr std::size_t sampled_steps = 120;

}  // namespace

BayesianObserver::BayesianObserver(const problem::Problem& problem, const Chain& chain,
                                   std::size_t secret, const ltl::SignalSet& hidden)
    : problem_(problem),
      chain_(chain),
      secret_(secret),
      observer_(problem.observer_of(secret, hidden)) {
  require_probabilities(chain);
  for (std::uint32_t letter = 0; letter < chain.letters.size(); ++letter) {
    sight_.push_back(observations_(problem.seen_by(observer_, chain.letters[letter])));
  }
  exact_ = filter_of(chain, sight_, secret);
  // Proving a bound needs the lumped filter. For the other figures it only saves time, so it gets
  // less effort then.
  const bool is_bounded = problem.secrets[secret].max_posterior.value_or(1) < 1;
  if (is_bounded || exact_.branches.size() <= max_states_to_lump) {
    std::size_t edges = 0;
    for (const auto& from_state : chain.edges) edges += from_state.size();
    Effort effort(edges * (is_bounded ? passes_of_lumping : passes_of_lumping / 10));
    if (auto smaller = lumped(exact_, effort)) exact_ = std::move(*smaller);
  }
  filter_ = approximated(exact_);
}

problem::ViewOfSecret BayesianObserver::confirmed(const Observations& view) const {
  problem::ViewOfSecret result{
      {}, posterior_after(exact_, view), prior_at(filter_, view.size() - 1)};
  for (const Observation seen : view) result.steps.push_back(observations_[seen]);
  return result;
}

void BayesianObserver::consider(const Observations& view, problem::Posterior& figures) const {
  if (view.empty()) return;
  problem::ViewOfSecret found = confirmed(view);
  if (found.posterior > figures.highest.posterior) figures.highest = std::move(found);
}

void BayesianObserver::tighten(Rational bound, std::size_t operations,
                               problem::Posterior& figures) const {
  if (bound >= figures.bound || bound < figures.highest.posterior) return;
  Effort effort(operations);
  const Attempt attempt = prove_bound(exact_, bound, effort);
  if (attempt.is_proved) figures.bound = std::move(bound);
  consider(attempt.suspect, figures);
}

void BayesianObserver::narrow_gap(problem::Posterior& figures) const {
  // Bounds are tried in thousandths above the highest posterior found. A bound that fails may show
  // a view with a higher one.
  constexpr std::int64_t parts = 1'000;
  constexpr std::array margins{2, 10, 18, 50};
  if (figures.bound == figures.highest.posterior) return;
  Effort few(effort_of_finitely_many);
  if (const auto view = highest_of_finitely_many(exact_, few)) {
    consider(view->first, figures);
    figures.bound = view->second;
    return;
  }
  Effort beam(effort_of_a_beam);
  consider(promising_view(filter_, -1, beam), figures);
  for (const int margin : margins) {
    const Rational bound = round_down(figures.highest.posterior, parts) + Rational(margin, parts);
    tighten(bound, effort_of_a_tighter_bound, figures);
  }
}

problem::Posterior BayesianObserver::measure(std::optional<std::size_t> horizon) const {
  Effort effort(horizon ? effort_of_a_given_horizon : effort_of_a_cheap_horizon);
  const Horizon within = follow_all_views(filter_, horizon.value_or(longest_cheap_horizon), effort);
  problem::Posterior figures{within.steps,
                             within.steps < horizon.value_or(0),
                             confirmed(within.worst),
                             within.prior,
                             within.accuracy,
                             quick_bound()};
  figures.highest = figures.worst;
  figures.long_run = long_run();
  figures.sample = sample_run(chain_, filter_, sight_, secret_, sampled_steps);

  // A tighter bound is not worth losing these figures to the time limit.
  const auto part_of_the_time = [&] {
    const auto left = runtime::time_left();
    return left ? std::optional(*left / (problem_.secrets.size() - secret_ + 1)) : std::nullopt;
  };
  runtime::ends_within(part_of_the_time(), [&] { narrow_gap(figures); });
  const Rational asked = problem_.secrets[secret_].max_posterior.value_or(1);
  runtime::ends_within(part_of_the_time(),
                       [&] { tighten(asked, effort_of_the_asked_bound, figures); });
  return figures;
}

Rational BayesianObserver::quick_bound() const { return told_bound(exact_); }

problem::Posterior::LongRun BayesianObserver::long_run() const { return sample_long_run(filter_); }

std::optional<problem::ViewOfSecret> BayesianObserver::likely_guess(double lead) const {
  Effort effort(effort_of_a_warning);
  const Observations view = promising_view(filter_, lead, effort);
  return view.empty() ? std::nullopt : std::optional(confirmed(view));
}

std::vector<double> BayesianObserver::posteriors_along(
    const std::vector<ltl::SignalSet>& run) const {
  base::Numbering<ltl::SignalSet> observations = observations_;
  Filter<double>::Belief belief = filter_.start();
  std::vector<double> posteriors;
  for (const ltl::SignalSet& letter : run) {
    runtime::checkpoint();
    const auto branch = filter_.step(belief, observations(problem_.seen_by(observer_, letter)));
    if (branch.mass == 0) break;
    posteriors.push_back(branch.posterior());
    belief = branch.belief();
  }
  return posteriors;
}

}  // namespace veil::check
