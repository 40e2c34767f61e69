#include "check/bayes/sampling.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <optional>
#include <random>

#include "support/tasks/task_group.hpp"

namespace veil::check {
namespace {

using problem::Estimate;

/// The runs are independent, so their spread gives the error.
constexpr std::size_t run_count = 64;
constexpr std::size_t max_steps = 4'000;
/// On a large chain, sampling stops early once the accuracy is known to within this.
constexpr double fine_error = 0.005;
/// How many entries of beliefs and branches one sampled run may touch.
constexpr std::size_t effort_of_a_run = 8'000'000;

class Dice {
 public:
  explicit Dice(std::size_t seed) : engine_(seed) {}

  /// Draws an item with a probability equal to its mass. The masses add up to 1.
  template <class Items, class Mass>
  const auto& pick(const Items& items, const Mass& mass_of) {
    double left = std::ldexp(static_cast<double>(engine_() >> 11), -53);
    for (const auto& item : items) {
      if ((left -= std::invoke(mass_of, item)) < 0) return item;
    }
    return items.back();
  }

  const Chain::Edge& edge(const std::vector<Chain::Edge>& edges) {
    return pick(edges, [](const Chain::Edge& edge) { return edge.chance.to_double(); });
  }

 private:
  std::mt19937_64 engine_;
};

/// The first quarter of a run is left out, since it still shows where the run began.
double settled_mean(const std::vector<double>& values) {
  const auto first = values.begin() + std::ssize(values) / 4;
  return std::accumulate(first, values.end(), 0.0) / static_cast<double>(values.end() - first);
}

Estimate estimate_of(const std::vector<double>& means) {
  const auto count = static_cast<double>(means.size());
  const double mean = std::accumulate(means.begin(), means.end(), 0.0) / count;
  double squares = 0;
  for (const double value : means) squares += (value - mean) * (value - mean);
  return {mean, 3 * std::sqrt(squares / (count - 1) / count)};
}

/// Bayes' rule along one run. It adds masses up in place, where Filter::step would sort them.
class Follower {
 public:
  explicit Follower(const Filter<double>& filter)
      : filter_(filter), masses_(filter.branches.size()) {}

  [[nodiscard]] const Filter<double>::Belief& belief() const { return belief_; }

  /// Updates her belief with an observation, and returns her posterior.
  double see(Observation seen, numbers::Effort& effort) {
    // States with less mass than this cost time, and change no figure that is sampled.
    constexpr double negligible = 1e-13;
    double mass = 0;
    double guilt = 0;
    std::size_t work = belief_.size();
    for (const auto& [state, share] : belief_) {
      const auto* branch = filter_.find(state, seen);
      if (branch == nullptr) continue;
      mass += share * branch->mass;
      guilt += share * branch->guilt;
      work += branch->targets.size();
      for (const auto& [target, chance] : branch->targets) {
        if (masses_[target] == 0) touched_.push_back(target);
        masses_[target] += share * chance;
      }
    }
    effort.spend(work);
    belief_.clear();
    // A belief over many states is kept in their order, so that the next step reads memory in
    // order.
    if (touched_.size() > masses_.size() / 8) {
      touched_.resize(masses_.size());
      std::iota(touched_.begin(), touched_.end(), 0);
    }
    for (const std::uint32_t state : touched_) {
      const double share = std::exchange(masses_[state], 0) / mass;
      if (share > negligible) belief_.emplace_back(state, share);
    }
    touched_.clear();
    return mass > 0 ? guilt / mass : 0;
  }

 private:
  const Filter<double>& filter_;
  Filter<double>::Belief belief_ = Filter<double>::start();
  std::vector<double> masses_;
  std::vector<std::uint32_t> touched_;
};

/// Her posteriors along a view that is drawn by her own beliefs, which gives it its probability.
std::vector<double> sample_posteriors(const Filter<double>& filter, std::size_t seed) {
  Dice dice(seed);
  Follower follower(filter);
  numbers::Effort effort(effort_of_a_run);
  std::vector<double> posteriors;
  while (posteriors.size() < max_steps && !effort.is_spent() && !follower.belief().empty()) {
    const auto state =
        dice.pick(follower.belief(), &Filter<double>::Belief::value_type::second).first;
    const auto& branch = dice.pick(filter.branches[state], &Filter<double>::Branch::mass);
    posteriors.push_back(follower.see(branch.seen, effort));
  }
  return posteriors;
}

/// The long run for an observer who sees nothing.
struct Blind {
  double prior;
  /// The mean of max(prior, 1 - prior), which differs from that of the mean prior if time matters.
  double accuracy;
};

/// Follows the distribution over all states. Absent if the chain is too large to do that for long.
std::optional<Blind> follow_blind(const Filter<double>& filter) {
  numbers::Effort effort(effort_of_a_run * run_count / 4);
  std::vector<double> masses(filter.branches.size());
  masses[0] = 1;
  std::vector<double> priors;
  std::vector<double> accuracies;
  while (accuracies.size() < max_steps && !effort.is_spent()) {
    std::vector<double> next(masses.size());
    double prior = 0;
    for (std::size_t state = 0; state < masses.size(); ++state) {
      for (const auto& branch : filter.branches[state]) {
        prior += masses[state] * branch.guilt;
        for (const auto& [target, chance] : branch.targets) next[target] += masses[state] * chance;
        effort.spend(branch.targets.size());
      }
    }
    masses = std::move(next);
    priors.push_back(prior);
    accuracies.push_back(std::max(prior, 1 - prior));
  }
  if (accuracies.size() < max_steps / 8) return std::nullopt;
  return Blind{settled_mean(priors), settled_mean(accuracies)};
}

}  // namespace

problem::Posterior::LongRun sample_long_run(const Filter<double>& filter) {
  std::vector<double> priors;
  std::vector<double> accuracies;
  std::atomic<bool> are_all_short = true;
  const auto sample_until = [&](std::size_t count) {
    const std::size_t done = priors.size();
    priors.resize(count);
    accuracies.resize(count);
    runtime::parallel_for(count - done, [&](std::size_t i) {
      std::vector<double> values = sample_posteriors(filter, done + i);
      if (values.size() >= max_steps / 8) are_all_short = false;
      priors[done + i] = settled_mean(values);
      for (double& value : values) value = std::max(value, 1 - value);
      accuracies[done + i] = settled_mean(values);
    });
  };
  const std::optional<Blind> blind = follow_blind(filter);

  // Runs are slow when a belief covers many states. A quarter of them may then suffice, since only
  // the accuracy needs sampling: `blind` has the prior.
  sample_until(run_count / 4);
  if (blind && are_all_short && estimate_of(accuracies).error <= fine_error) {
    return {{blind->prior, fine_error},
            {estimate_of(accuracies).value, fine_error},
            {blind->accuracy, fine_error}};
  }
  sample_until(run_count);
  const Estimate prior = estimate_of(priors);
  return {prior,
          estimate_of(accuracies),
          {blind ? blind->accuracy : std::max(prior.value, 1 - prior.value), prior.error}};
}

Estimate sample_cost(const Chain& chain) {
  constexpr std::size_t steps = 50'000;
  std::vector<double> means(run_count);
  runtime::parallel_for(run_count, [&](std::size_t run) {
    Dice dice(run);
    std::vector<double> costs;
    for (std::uint32_t state = 0; costs.size() < steps;) {
      runtime::checkpoint();
      const Chain::Edge& edge = dice.edge(chain.edges[state]);
      costs.push_back(chain.facts[edge.facts].second.to_double());
      state = edge.target;
    }
    means[run] = settled_mean(costs);
  });
  return estimate_of(means);
}

std::vector<std::pair<double, bool>> sample_run(const Chain& chain, const Filter<double>& filter,
                                                const std::vector<Observation>& sight,
                                                std::size_t secret, std::size_t steps) {
  Dice dice(0);
  Follower follower(filter);
  numbers::Effort effort(effort_of_a_run);
  std::vector<std::pair<double, bool>> run;
  for (std::uint32_t state = 0; run.size() < steps && !effort.is_spent();) {
    const Chain::Edge& edge = dice.edge(chain.edges[state]);
    run.emplace_back(follower.see(sight[edge.letter], effort),
                     chain.facts[edge.facts].first[secret]);
    state = edge.target;
  }
  return run;
}

}  // namespace veil::check
