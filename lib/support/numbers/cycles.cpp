// Howard's policy iteration, in which each vertex keeps one edge and changes it only for a gain.

#include "support/numbers/cycles.hpp"

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <optional>

namespace veil::numbers {
namespace {

using Graph = std::vector<Sparse<Rational>>;

class Howard {
 public:
  explicit Howard(const Graph& graph)
      : graph_(graph), chosen_(graph.size()), mean_(graph.size()), bias_(graph.size()) {}

  Cycle run() {
    do {
      evaluate();
    } while (improve_means() || improve_biases());

    std::uint32_t vertex = 0;
    for (std::size_t i = 0; i < graph_.size(); ++i) vertex = successor(vertex);
    Cycle cycle{mean_[0]};
    do {
      cycle.edges.emplace_back(vertex, chosen_[vertex]);
      vertex = successor(vertex);
    } while (vertex != cycle.edges.front().first);
    return cycle;
  }

 private:
  [[nodiscard]] std::uint32_t successor(std::uint32_t v) const {
    return graph_[v][chosen_[v]].first;
  }
  [[nodiscard]] const Rational& weight(std::uint32_t v) const {
    return graph_[v][chosen_[v]].second;
  }

  void evaluate() {
    enum class Mark : std::uint8_t { unseen, on_path, done };
    std::vector<Mark> marks(graph_.size(), Mark::unseen);
    for (std::uint32_t start = 0; start < graph_.size(); ++start) {
      runtime::checkpoint();
      std::vector<std::uint32_t> path;
      std::uint32_t end = start;
      for (; marks[end] == Mark::unseen; end = successor(end)) {
        marks[end] = Mark::on_path;
        path.push_back(end);
      }
      if (marks[end] == Mark::on_path) {
        const auto entry = std::ranges::find(path, end);
        close({entry, path.end()});
        for (auto on_cycle = entry; on_cycle != path.end(); ++on_cycle)
          marks[*on_cycle] = Mark::done;
        path.erase(entry, path.end());
      }
      for (; !path.empty(); path.pop_back()) {
        follow(path.back());
        marks[path.back()] = Mark::done;
      }
    }
  }

  /// The least vertex has the bias 0, so that a cycle which stays keeps its biases.
  void close(std::vector<std::uint32_t> cycle) {
    std::rotate(cycle.begin(), std::ranges::min_element(cycle), cycle.end());
    Rational total;
    for (const std::uint32_t vertex : cycle) total += weight(vertex);
    mean_[cycle[0]] = total / cycle.size();
    bias_[cycle[0]] = 0;
    for (; cycle.size() > 1; cycle.pop_back()) follow(cycle.back());
  }

  void follow(std::uint32_t vertex) {
    mean_[vertex] = mean_[successor(vertex)];
    bias_[vertex] = weight(vertex) - mean_[vertex] + bias_[successor(vertex)];
  }

  bool improve_means() {
    return improve([&](std::uint32_t, std::uint32_t target, const Rational&) {
      return std::optional(mean_[target]);
    });
  }

  bool improve_biases() {
    return improve([&](std::uint32_t vertex, std::uint32_t target, const Rational& weight) {
      return mean_[target] == mean_[vertex] ? std::optional(weight + bias_[target]) : std::nullopt;
    });
  }

  template <class Score>
  bool improve(const Score& score) {
    bool changed = false;
    for (std::uint32_t vertex = 0; vertex < graph_.size(); ++vertex) {
      runtime::checkpoint();
      auto best = score(vertex, successor(vertex), weight(vertex));
      for (std::uint32_t i = 0; i < graph_[vertex].size(); ++i) {
        auto other = score(vertex, graph_[vertex][i].first, graph_[vertex][i].second);
        if (other <= best) continue;
        best = std::move(other);
        chosen_[vertex] = i;
        changed = true;
      }
    }
    return changed;
  }

  const Graph& graph_;
  std::vector<std::uint32_t> chosen_;
  std::vector<Rational> mean_;
  std::vector<Rational> bias_;
};

}  // namespace

Cycle heaviest_cycle(const Graph& graph) {
  assert(!graph.empty() && std::ranges::none_of(graph, &Sparse<Rational>::empty));
  return Howard(graph).run();
}

}  // namespace veil::numbers
