#include "solvers/dpw/expander.hpp"

#include <numeric>
#include <utility>

#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::dpw {
namespace {

using automata::Priority;

/// The order of the colours fixes that of a tree's branches, on which all expanders must agree.
std::vector<symbolic::Colour> colours_of(const std::deque<DpwFactor>& factors) {
  std::vector<symbolic::Colour> colours(factors.empty() ? 0 : factors.back().end_of_colours());
  std::iota(colours.begin(), colours.end(), 0);
  return colours;
}

}  // namespace

Expander::Expander(const std::deque<DpwFactor>& factors,
                   const std::vector<dd::Variable>& letter_order,
                   const std::vector<dd::Variable>& factor_order)
    : factors_(factors),
      letters_(letter_order),
      combinations_(factor_order),
      colouring_(colours_of(factors)),
      multiplier_(letter_order) {
  for (const DpwFactor& factor : factors) top_priority_ += 2 * factor.greatest_priority();
  paths_({});
}

void Expander::expand(const Job& job) {
  runtime::checkpoint();
  const std::uint32_t tuple = tuples_({job.residual.load(combinations_).front(), job.states});
  const dd::Diagram by_tree = next_paths(tuple, job);
  successors_.push_back(
      combine_cached(next_tuples(tuple, job), by_tree, [&](dd::Value next, dd::Value tree_step) {
        return outcome_of(next, tree_steps_[tree_step]);
      }));
  expanded_.push_back(job.state);
}

dd::Value Expander::outcome_of(std::uint32_t next_tuple, const TreeStep& step) {
  // The tree changes only when a factor leaves a component, which no run does forever.
  const bool restarts =
      &tree_of(next_tuple) != step.tree || tuples_[next_tuple].residual.is_terminal();
  return outcomes_(restarts ? Outcome{next_tuple, 0, 0}
                            : Outcome{next_tuple, step.path, step.priority});
}

Expander::Report Expander::report() {
  Report report;
  std::vector<dd::Diagram> residuals;
  for (; reported_tuples_ < tuples_.size(); ++reported_tuples_) {
    residuals.push_back(tuples_[reported_tuples_].residual);
    report.tuples.push_back(tuples_[reported_tuples_].states);
  }
  report.residuals = residual_sender_.pack(residuals);
  while (reported_paths_ < paths_.size()) report.paths.push_back(paths_[reported_paths_++]);
  while (reported_outcomes_ < outcomes_.size()) {
    report.outcomes.push_back(outcomes_[reported_outcomes_++]);
  }
  report.expanded = std::exchange(expanded_, {});
  report.successors = successor_sender_.pack(std::exchange(successors_, {}));
  return report;
}

const dd::Diagram& Expander::next_tuples(std::uint32_t tuple, const Job& job) {
  if (const auto known = next_tuples_.find(tuple); known != next_tuples_.end())
    return known->second;
  dd::Diagram next = multiplier_(tuples_[tuple], job.transitions, letters_, tuples_);
  return next_tuples_[tuple] = std::move(next);
}

symbolic::ZielonkaNode& Expander::tree_of(std::uint32_t tuple) {
  if (tuple >= trees_.size()) trees_.resize(tuples_.size());
  if (trees_[tuple] == nullptr) {
    dd::Substitution conditions;
    for (const auto& [factor, state] : tuples_[tuple].states) {
      conditions.emplace_back(factor, factors_[factor].condition(colouring_, state));
    }
    const dd::Diagram condition =
        dd::Snapshot(std::vector{tuples_[tuple].residual}).load(colouring_, conditions).front();
    trees_[tuple] = &symbolic::ZielonkaNode::of(forest_, condition, dd::support(condition));
  }
  return *trees_[tuple];
}

const std::vector<dd::Diagram>& Expander::emissions_of(const DpwFactor::State& state) {
  if (const auto known = emissions_.find(&state); known != emissions_.end()) return known->second;
  std::vector<dd::Diagram> letters = state.emissions.load(letters_);
  return emissions_[&state] = std::move(letters);
}

/// A letter gets the priority of the highest node whose current child it escapes, and moves that
/// node on to its next child. The terminals of the result are the numbers of tree steps.
dd::Diagram Expander::next_paths(std::uint32_t tuple, const Job& job) {
  symbolic::ZielonkaNode* node = &tree_of(tuple);
  const auto step_to = [&, tree = node](const Path& path, Priority priority) {
    return letters_.terminal(tree_steps_({tree, paths_(path), priority}));
  };
  Priority priority = top_priority_ - (node->winner() == automata::Player::system ? 0 : 1);
  std::vector<std::pair<dd::Diagram, dd::Diagram>> escaping;  // by depth: letters, and their step
  for (Path above;; --priority) {
    const std::uint32_t index = above.size() < job.path.size() ? job.path[above.size()] : 0;
    const symbolic::ZielonkaNode::Branch* branch = node->branch(index);
    if (branch == nullptr) break;
    dd::Diagram letters = letters_.constant(false);
    for (const DpwFactor::State* state : job.transitions) {
      for (std::size_t i = 0; i < state->colours.size(); ++i) {
        if (base::contains(branch->escapes, state->colours[i])) letters |= emissions_of(*state)[i];
      }
    }
    Path moved = above;
    moved.push_back(node->branch(index + 1) != nullptr ? index + 1 : 0);
    while (!moved.empty() && moved.back() == 0) moved.pop_back();
    escaping.emplace_back(letters, step_to(moved, priority));
    above.push_back(index);
    node = branch->child;
  }

  dd::Diagram diagram = step_to(job.path, priority);
  for (std::size_t depth = escaping.size(); depth-- > 0;) {
    diagram = ite(escaping[depth].first, escaping[depth].second, diagram);
  }
  return diagram;
}

}  // namespace veil::dpw
