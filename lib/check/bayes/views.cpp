#include "check/bayes/views.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <map>
#include <utility>

#include "support/base/numbering.hpp"

namespace veil::check {
namespace {

using Belief = Filter<double>::Belief;

/// Posteriors that differ by less are taken as equal, so that the shorter view is reported.
constexpr double noise = 1e-12;

/// Views that share their beginnings. View 0 is the empty one.
class ViewTree {
 public:
  std::size_t extend(std::size_t view, Observation seen) {
    links_.emplace_back(view, seen);
    return links_.size() - 1;
  }

  [[nodiscard]] Observations operator[](std::size_t view) const {
    Observations steps;
    for (; view != 0; view = links_[view].first) steps.push_back(links_[view].second);
    return {steps.rbegin(), steps.rend()};
  }

 private:
  std::vector<std::pair<std::size_t, Observation>> links_{1};
};

struct ViewNode {
  Belief belief;
  std::size_t view = 0;
  double weight = 1;  ///< the probability of its views, or in a beam its posterior
};

/// The same for beliefs that differ only by rounding. It compares the leading bits of each
/// probability, since a later observation may make a tiny one count.
std::vector<std::uint64_t> key_of(const Belief& belief) {
  constexpr int dropped_bits = 10;
  std::vector<std::uint64_t> key;
  for (const auto& [state, mass] : belief) {
    key.push_back(state);
    key.push_back((std::bit_cast<std::uint64_t>(mass) + (1U << (dropped_bits - 1))) >>
                  dropped_bits);
  }
  return key;
}

/// Moves a distribution over the states one step on, and returns the prior of that step.
double advance(const Filter<double>& filter, Belief& distribution, numbers::Effort& effort) {
  Filter<double>::Branch sum;
  for (const auto& [state, share] : distribution) {
    for (const auto& branch : filter.branches[state]) sum.add(share, branch);
  }
  effort.spend(sum.targets.size());
  numbers::add_up(sum.targets);
  distribution = sum.belief();
  return sum.guilt;
}

/// Keeps a few beliefs for each last observation: on a map, that is a few for each place. They are
/// those with the highest posteriors, and the most concentrated, which may lead to higher ones.
void narrow(std::vector<ViewNode>& nodes, std::vector<ViewNode>& beam) {
  constexpr std::size_t width = 3;
  const auto peak = [](const ViewNode& node) {
    return std::ranges::max(node.belief, {}, &Belief::value_type::second).second;
  };
  const auto keep_best = [&](const auto& score) {
    for (std::size_t i = 0; i < width && !nodes.empty(); ++i) {
      std::swap(*std::ranges::max_element(nodes, {}, score), nodes.back());
      beam.push_back(std::move(nodes.back()));
      nodes.pop_back();
    }
  };
  keep_best(&ViewNode::weight);
  keep_best(peak);
  keep_best([](const ViewNode& node) { return base::mix(0, node.view); });
}

/// Rounds a long fraction down.
Rational shortened(const Rational& value) {
  constexpr std::size_t max_words = 6;
  static const Rational parts = Rational(std::int64_t{1} << 60) * (std::int64_t{1} << 60);
  return value.words() <= max_words ? value : (value * parts).floor() / parts;
}

}  // namespace

Horizon follow_all_views(const Filter<double>& filter, std::size_t steps, numbers::Effort& effort) {
  ViewTree views;
  Horizon horizon;
  double worst = -1;
  for (std::vector<ViewNode> level{{filter.start()}}; horizon.steps < steps;) {
    Horizon longer{horizon.steps + 1, horizon.worst};
    base::Numbering<std::vector<std::uint64_t>> numbers;
    std::vector<ViewNode> next;
    for (const ViewNode& node : level) {
      if (effort.is_spent() && horizon.steps > 0) return horizon;
      for (const auto& branch : filter.steps(node.belief, effort)) {
        longer.prior += node.weight * branch.guilt;
        longer.accuracy += node.weight * std::max(branch.guilt, branch.mass - branch.guilt);
        if (branch.posterior() > worst + noise) {
          worst = branch.posterior();
          longer.worst = views[node.view];
          longer.worst.push_back(branch.seen);
        }
        if (longer.steps == steps) continue;
        Belief belief = branch.belief();
        const std::uint32_t number = numbers(key_of(belief));
        if (number == next.size()) {
          next.push_back({std::move(belief), views.extend(node.view, branch.seen), 0});
        }
        next[number].weight += node.weight * branch.mass;
      }
    }
    horizon = std::move(longer);
    level = std::move(next);
  }
  return horizon;
}

Observations promising_view(const Filter<double>& filter, double lead, numbers::Effort& effort) {
  // Beliefs settle within some dozens of steps, but a view may need as many steps as the chain has
  // states to reach all of them.
  const std::size_t steps = std::min<std::size_t>(80 + filter.branches.size(), 400);
  constexpr double least_gain = 1e-9;
  ViewTree views;
  std::size_t best = 0;
  double highest = 0;
  Belief distribution = filter.start();
  std::vector<ViewNode> beam{{filter.start()}};
  for (std::size_t step = 0; step < steps && highest < 1 && !effort.is_spent(); ++step) {
    const double prior = advance(filter, distribution, effort);
    base::Numbering<std::vector<std::uint64_t>> met;
    std::map<Observation, std::vector<ViewNode>> candidates;
    for (const ViewNode& node : std::exchange(beam, {})) {
      if (effort.is_spent()) break;
      for (const auto& branch : filter.steps(node.belief, effort)) {
        ViewNode child{branch.belief(), views.extend(node.view, branch.seen), branch.posterior()};
        if (child.weight > highest + least_gain && child.weight >= prior + lead) {
          highest = child.weight;
          best = child.view;
        }
        const std::uint32_t known = met.size();
        if (!child.belief.empty() && met(key_of(child.belief)) == known) {
          candidates[branch.seen].push_back(std::move(child));
        }
      }
    }
    for (auto& [seen, nodes] : candidates) narrow(nodes, beam);
  }
  return views[best];
}

double prior_at(const Filter<double>& filter, std::size_t step) {
  numbers::Effort unlimited;
  Belief distribution = filter.start();
  for (; step > 0; --step) advance(filter, distribution, unlimited);
  return advance(filter, distribution, unlimited);
}

Rational posterior_after(const Filter<Rational>& filter, const Observations& view) {
  // Her belief is bounded from below and above. The bounds are equal until its fractions grow long
  // and are rounded.
  Filter<Rational>::Branch lower{.mass = 1, .targets = filter.start()};
  Filter<Rational>::Branch upper = lower;
  for (const Observation seen : view) {
    runtime::checkpoint();
    for (auto& entry : lower.targets) entry.second = shortened(entry.second / upper.mass);
    for (auto& entry : upper.targets) entry.second = -shortened(-entry.second / upper.mass);
    lower = filter.step(lower.targets, seen);
    upper = filter.step(upper.targets, seen);
    if (lower.mass == 0) return 0;
  }
  return lower.guilt == 0 ? 0 : lower.guilt / (lower.guilt + upper.mass - upper.guilt);
}

}  // namespace veil::check
