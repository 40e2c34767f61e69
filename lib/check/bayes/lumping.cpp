#include "check/bayes/lumping.hpp"
#include "automata/partition.hpp"

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

namespace veil::check {
namespace {

using Exact = Filter<Rational>;
using automata::Classes;

/// The steps of a state, with each target replaced by its class.
std::vector<Exact::Branch> branches_of(const Chain& chain, std::uint32_t state,
                                       const std::vector<Observation>& sight, std::size_t secret,
                                       const Classes& classes) {
  runtime::checkpoint();
  std::map<Observation, Exact::Branch> sums;
  for (const auto& [chance, letter, facts, target] : chain.edges[state]) {
    Exact::Branch& sum =
        sums.try_emplace(sight[letter], Exact::Branch{sight[letter]}).first->second;
    sum.mass += chance;
    if (chain.facts[facts].first[secret]) sum.guilt += chance;
    sum.targets.emplace_back(classes[target], chance);
  }
  std::vector<Exact::Branch> branches;
  for (auto& [seen, sum] : sums) {
    numbers::add_up(sum.targets);
    branches.push_back(std::move(sum));
  }
  return branches;
}

class Lumping {
 public:
  explicit Lumping(const Exact& filter) : filter_(filter), places_(filter.branches.size()) {}

  std::optional<Exact> run(numbers::Effort& effort) {
    add(Exact::start());
    for (; !pending_.empty(); pending_.pop_front()) {
      const std::uint32_t belief = pending_.front();
      is_pending_[belief] = false;
      for (const Exact::Branch& branch : filter_.steps(beliefs_[belief], effort))
        cover(branch.targets);
      if (effort.is_spent()) return std::nullopt;
    }
    return quotient();
  }

 private:
  /// The belief that a state is in, and its probability there.
  struct Place {
    std::optional<std::uint32_t> belief;
    Rational share;
  };

  void set(std::uint32_t number, Exact::Belief masses) {
    Rational total;
    for (const auto& entry : masses) total += entry.second;
    for (auto& [state, mass] : masses) places_[state] = {number, mass /= total};
    beliefs_[number] = std::move(masses);
    if (!is_pending_[number]) pending_.push_back(number);
    is_pending_[number] = true;
  }

  void add(Exact::Belief masses) {
    beliefs_.emplace_back();
    is_pending_.push_back(false);
    set(static_cast<std::uint32_t>(beliefs_.size() - 1), std::move(masses));
  }

  /// Splits and adds beliefs until the masses are a mixture of them.
  void cover(const Sparse<Rational>& masses) {
    Exact::Belief unplaced;
    std::map<std::uint32_t, std::map<Rational, Exact::Belief>> by_ratio;
    for (const auto& [state, mass] : masses) {
      const auto& [belief, share] = places_[state];
      (belief ? by_ratio[*belief][mass / share] : unplaced).emplace_back(state, mass);
    }
    if (!unplaced.empty()) add(std::move(unplaced));
    for (auto& [number, parts] : by_ratio) {
      if (parts.begin()->second.size() == beliefs_[number].size()) continue;
      Exact::Belief rest = beliefs_[number];
      std::erase_if(rest, [&](const auto& entry) {
        return std::ranges::binary_search(masses, entry.first, {},
                                          &Exact::Belief::value_type::first);
      });
      if (rest.empty()) rest = std::move(parts.extract(parts.begin()).mapped());
      set(number, std::move(rest));
      for (auto& part : parts) add(std::move(part.second));
    }
  }

  [[nodiscard]] Exact quotient() const {
    Exact result;
    numbers::Effort unlimited;
    for (const Exact::Belief& belief : beliefs_) {
      for (Exact::Branch& branch : result.branches.emplace_back(filter_.steps(belief, unlimited))) {
        for (auto& entry : branch.targets) entry.first = places_[entry.first].belief.value();
        numbers::add_up(branch.targets);
      }
    }
    return result;
  }

  const Exact& filter_;
  std::vector<Place> places_;  ///< by state
  std::vector<Exact::Belief> beliefs_;
  /// The beliefs whose successors are not yet known to be mixtures.
  std::deque<std::uint32_t> pending_;
  std::vector<bool> is_pending_;
};

}  // namespace

Exact filter_of(const Chain& chain, const std::vector<Observation>& sight, std::size_t secret) {
  const auto states = static_cast<std::uint32_t>(chain.edges.size());
  const auto signature_of = [&](std::uint32_t state, const Classes& classes) {
    std::vector<std::tuple<Observation, Rational, Sparse<Rational>>> steps;
    for (Exact::Branch& branch : branches_of(chain, state, sight, secret, classes)) {
      steps.emplace_back(branch.seen, branch.guilt, std::move(branch.targets));
    }
    return std::pair(chain.machine_states[state], std::move(steps));
  };
  const Classes classes =
      automata::coarsest_partition(automata::graph_of(chain.edges), signature_of);

  Exact filter;
  filter.branches.resize(std::ranges::max(classes) + 1);
  for (std::uint32_t state = 0; state < states; ++state) {
    auto& branches = filter.branches[classes[state]];
    if (branches.empty()) branches = branches_of(chain, state, sight, secret, classes);
  }
  return filter;
}

std::optional<Exact> lumped(const Exact& filter, numbers::Effort& effort) {
  return Lumping(filter).run(effort);
}

}  // namespace veil::check
