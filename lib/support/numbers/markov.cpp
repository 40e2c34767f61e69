#include "support/numbers/markov.hpp"

#include <functional>
#include <map>
#include <queue>
#include <set>

namespace veil::numbers {

template <class Number>
std::optional<SolvedChain<Number>> SolvedChain<Number>::of(const std::vector<Sparse<Number>>& rows,
                                                           Effort& effort) {
  std::vector<std::map<std::uint32_t, Number>> out(rows.size());
  std::vector<std::set<std::uint32_t>> in(rows.size());
  const auto connect = [&](std::uint32_t source, std::uint32_t target, const Number& chance) {
    if (source == target || chance == 0) return;
    out[source][target] += chance;
    in[target].insert(source);
  };
  for (std::uint32_t state = 0; state < rows.size(); ++state) {
    for (const auto& [target, chance] : rows[state]) connect(state, target, chance);
  }

  // The state that adds the fewest edges goes first. A count that has grown is queued again.
  const auto fill = [&](std::uint32_t state) { return in[state].size() * out[state].size(); };
  using Entry = std::pair<std::size_t, std::uint32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (std::uint32_t state = 0; state < rows.size(); ++state) queue.emplace(fill(state), state);

  SolvedChain solved;
  while (!queue.empty()) {
    const auto [count, state] = queue.top();
    queue.pop();
    if (fill(state) > count) {
      queue.emplace(fill(state), state);
      continue;
    }
    if (out[state].empty()) {
      solved.roots_.push_back(state);
      continue;
    }
    Pivot pivot{state, 0, {out[state].begin(), out[state].end()}};
    for (const auto& entry : pivot.successors) pivot.leaving += entry.second;
    std::size_t words = words_of(pivot.leaving);
    for (const auto& entry : pivot.successors) words = std::max(words, words_of(entry.second));
    for (const std::uint32_t source : in[state])
      words = std::max(words, words_of(out[source].at(state)));
    if (!effort.spend((fill(state) + 1) * words * words)) return std::nullopt;
    for (auto& [target, chance] : pivot.successors) {
      chance /= pivot.leaving;
      in[target].erase(state);
    }
    for (const std::uint32_t source : std::exchange(in[state], {})) {
      const Number entering = std::move(out[source].extract(state).mapped());
      for (const auto& [target, chance] : pivot.successors)
        connect(source, target, entering * chance);
      pivot.predecessors.emplace_back(source, entering);
    }
    out[state].clear();
    solved.pivots_.push_back(std::move(pivot));
  }
  return solved;
}

/// Gives each state the reward that is collected until the chain reaches a state that was
/// eliminated later. A root gets the reward of a round trip.
template <class Number>
std::vector<Number> SolvedChain<Number>::gathered(Vector rewards) const {
  for (const Pivot& pivot : pivots_) {
    runtime::checkpoint();
    rewards[pivot.state] /= pivot.leaving;
    for (const auto& [source, chance] : pivot.predecessors) {
      rewards[source] += chance * rewards[pivot.state];
    }
  }
  return rewards;
}

/// Adds to each state the expected value of the next state that was eliminated later.
template <class Number>
std::vector<Number> SolvedChain<Number>::spread(Vector values) const {
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
    runtime::checkpoint();
    for (const auto& [target, chance] : pivot->successors) {
      values[pivot->state] += chance * values[target];
    }
  }
  return values;
}

template <class Number>
std::vector<Number> SolvedChain<Number>::gains(const Vector& rewards) const {
  const Vector collected = gathered(rewards);
  const Vector steps = gathered(Vector(rewards.size(), 1));
  Vector values(rewards.size());
  for (const std::uint32_t root : roots_) values[root] = collected[root] / steps[root];
  return spread(std::move(values));
}

template <class Number>
std::vector<Number> SolvedChain<Number>::totals(const Vector& rewards) const {
  Vector values = gathered(rewards);
  for (const std::uint32_t root : roots_) values[root] = 0;
  return spread(std::move(values));
}

template <class Number>
std::vector<Number> SolvedChain<Number>::biases(const Vector& rewards, const Vector& gains) const {
  Vector excess = rewards;
  for (std::size_t state = 0; state < excess.size(); ++state) excess[state] -= gains[state];
  Vector values = totals(excess);
  // The totals are 0 at the roots, and a bias must not depend on which states those are.
  const Vector means = this->gains(values);
  for (std::size_t state = 0; state < values.size(); ++state) values[state] -= means[state];
  return values;
}

template class SolvedChain<double>;
template class SolvedChain<Rational>;

}  // namespace veil::numbers
