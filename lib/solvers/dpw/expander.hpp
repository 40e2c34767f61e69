#pragma once

#include <cstdint>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "solvers/dpw/multiplier.hpp"
#include "support/base/numbering.hpp"
#include "support/dd/transfer.hpp"
#include "symbolic/muller/zielonka_tree.hpp"

namespace veil::dpw {

/// In a Zielonka tree, the index of the branch taken at each level; those that are missing are 0.
using Path = std::vector<std::uint32_t>;

/// Computes the successors of a product's states, which is most of the work of exploring it. Each
/// core has one. It shares nothing that changes, so it numbers what it meets in its own way, and
/// reports each tuple, path, outcome and node once.
class Expander {
 public:
  /// A state of the product.
  struct Job {
    automata::State state;
    dd::Snapshot residual;
    FactorStates states;
    std::vector<const DpwFactor::State*> transitions;  ///< one for each of `states`
    Path path;
  };
  /// Where a letter leads: a tuple and a path, by their numbers, and the priority that it earns.
  using Outcome = std::tuple<std::uint32_t, std::uint32_t, automata::Priority>;
  /// The lists below hold only what the expander has found since its last report, so a reader
  /// appends them to what it has.
  struct Report {
    dd::Parcel residuals;  ///< of the tuples
    std::vector<FactorStates> tuples;
    std::vector<Path> paths;
    std::vector<Outcome> outcomes;
    std::vector<automata::State> expanded;
    dd::Parcel successors;  ///< of those states: diagrams over the letters, to outcomes
  };

  /// The orders are those of the letters, and of the factors in a combination.
  Expander(const std::deque<DpwFactor>& factors, const std::vector<dd::Variable>& letter_order,
           const std::vector<dd::Variable>& factor_order);

  void expand(const Job& job);
  /// What is new since the last report.
  Report report();

 private:
  /// Where a letter takes the path in a tree, and the priority that it earns.
  struct TreeStep {
    const symbolic::ZielonkaNode* tree;
    std::uint32_t path;
    automata::Priority priority;

    [[nodiscard]] std::size_t hash() const {
      return base::Hash{}(std::tuple(tree->condition().hash(), path, priority));
    }
    friend bool operator==(const TreeStep&, const TreeStep&) = default;
  };

  /// A diagram over the letters whose terminals are tuples.
  const dd::Diagram& next_tuples(std::uint32_t tuple, const Job& job);
  symbolic::ZielonkaNode& tree_of(std::uint32_t tuple);
  dd::Diagram next_paths(std::uint32_t tuple, const Job& job);
  dd::Value outcome_of(std::uint32_t next_tuple, const TreeStep& step);
  const std::vector<dd::Diagram>& emissions_of(const DpwFactor::State& state);

  const std::deque<DpwFactor>& factors_;
  automata::Priority top_priority_ = 2;
  dd::Manager letters_;
  dd::Manager combinations_;
  dd::Manager colouring_;
  Multiplier multiplier_;
  symbolic::ZielonkaNode::Forest forest_;
  std::unordered_map<const DpwFactor::State*, std::vector<dd::Diagram>> emissions_;

  base::Numbering<Tuple> tuples_;
  std::unordered_map<std::uint32_t, dd::Diagram> next_tuples_;
  std::vector<symbolic::ZielonkaNode*> trees_;  ///< by tuple
  base::Numbering<Path> paths_;
  base::Numbering<TreeStep> tree_steps_;
  base::Numbering<Outcome> outcomes_;

  std::vector<automata::State> expanded_;
  std::vector<dd::Diagram> successors_;  ///< of those
  std::uint32_t reported_tuples_ = 0;
  std::uint32_t reported_paths_ = 0;
  std::uint32_t reported_outcomes_ = 0;
  dd::Sender residual_sender_;
  dd::Sender successor_sender_;
};

}  // namespace veil::dpw
