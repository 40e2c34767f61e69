#include "check/listed/product.hpp"

#include <utility>

#include "check/listed/lasso_graph.hpp"
#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

using automata::State;

/// The first search for a cycle comes after so many states, and each later one after so many times
/// more: together they cost little more than the last.
constexpr std::size_t first_search = 64;
constexpr std::size_t growth_between_searches = 4;

class ListedProduct {
 public:
  ListedProduct(const Intersection& intersection, std::size_t max_arcs)
      : intersection_(intersection),
        max_arcs_(max_arcs),
        factors_(intersection.factors),
        target_(factors_.size()),
        colour_(factors_.size()) {
    graph_.fairness = intersection.fairness;
    add_initial(0);
    expanded_.resize(states_.size());
  }

  ProductSearch search() {
    std::size_t next_search = first_search;
    std::size_t count = 0;
    for (; count < states_.size() && !is_full(); ++count) {
      if (count == next_search) {
        if (auto word = good_lasso(graph_)) return {std::move(word), count};
        next_search *= growth_between_searches;
      }
      expand(count >= first_search && count % 2 == 1 ? newest_open() : oldest_open());
    }
    std::optional<ltl::Lasso> word = good_lasso(graph_);
    const bool is_complete = word || !is_full();
    return {std::move(word), count, is_complete};
  }

 private:
  [[nodiscard]] bool is_full() const {
    return graph_.arcs.size() + graph_.initial_count > max_arcs_;
  }

  State oldest_open() {
    while (expanded_[oldest_]) ++oldest_;
    return oldest_;
  }

  State newest_open() {
    while (!dive_.empty() && expanded_[dive_.back()]) dive_.pop_back();
    if (dive_.empty()) dive_.push_back(oldest_open());
    return dive_.back();
  }

  void expand(State state) {
    const std::size_t old_arcs = graph_.arcs.size();
    add_arcs(state, 0, intersection_.invariant);
    expanded_.resize(states_.size());
    expanded_[state] = true;
    if (dive_.empty() || dive_.back() != state) return;
    for (std::size_t arc = graph_.arcs.size(); arc > old_arcs; --arc) {
      const State target = graph_.arcs[arc - 1].target;
      if (!expanded_[target]) dive_.push_back(target);
    }
  }

  /// Both recursions go through the factors, and `target_` holds the choices made so far.
  void add_initial(std::size_t factor) {
    runtime::checkpoint();
    if (is_full()) return;
    if (factor == factors_.size()) {
      states_(target_);
      graph_.initial_count = states_.size();
      return;
    }
    for (const State state : factors_[factor].initial) {
      target_[factor] = state;
      add_initial(factor + 1);
    }
  }

  void add_arcs(State source, std::size_t factor, const dd::Diagram& letters) {
    runtime::checkpoint();
    if (is_full()) return;
    if (factor == factors_.size()) {
      graph_.arcs.push_back({source, states_(target_), graph_.colours(colour_), letters});
      return;
    }
    for (const automata::Edge& edge : factors_[factor].edges(states_[source][factor], letters)) {
      const dd::Diagram common = letters & edge.label;
      if (common.is_false()) continue;
      target_[factor] = edge.target;
      colour_[factor] = edge.priority;
      add_arcs(source, factor + 1, common);
    }
  }

  const Intersection& intersection_;
  std::size_t max_arcs_;
  const std::vector<Factor>& factors_;
  base::Numbering<std::vector<State>> states_;
  LassoGraph graph_;
  std::vector<bool> expanded_;
  State oldest_ = 0;         ///< all states before it are expanded
  std::vector<State> dive_;  ///< the stack of the depth-first search
  std::vector<State> target_;
  std::vector<automata::Priority> colour_;
};

}  // namespace

ProductSearch find_word(const Intersection& intersection, std::size_t max_arcs) {
  if (intersection.invariant.is_false()) return {};
  return ListedProduct(intersection, max_arcs).search();
}

}  // namespace veil::check
