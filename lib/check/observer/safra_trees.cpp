#include "check/observer/safra_trees.hpp"

#include <optional>
#include <utility>

#include "support/base/numbering.hpp"

namespace veil::check {
namespace {

using automata::Priority;

struct SafraNode {
  std::size_t parent;
  /// The fairness condition that the node's children have met. When they cover the node, it waits
  /// for the next condition.
  std::size_t awaited;
  dd::Diagram states;

  friend bool operator==(const SafraNode&, const SafraNode&) = default;
  [[nodiscard]] std::size_t hash() const {
    return base::mix(base::mix(parent, awaited), states.hash());
  }
};

/// The oldest node first, so a parent comes before its children. The root is its own parent.
using Tree = std::vector<SafraNode>;

/// The oldest node to which something happens decides. A path is fair if in the limit that is a
/// node that is covered, so here that gets the odd priority, and a node that dies the even one.
constexpr Priority root_dies = Priority{1} << 30U;
Priority dying(std::size_t node) { return root_dies - 2 * static_cast<Priority>(node); }
Priority covered(std::size_t node) { return dying(node) - 1; }

class TreeConstruction {
 public:
  explicit TreeConstruction(std::shared_ptr<Estimator> estimator)
      : estimator_(std::move(estimator)), fairness_(estimator_->graph().fairness()) {
    if (fairness_.empty()) fairness_.push_back(estimator_->graph().any_step());
    trees_({{0, 0, estimator_->initial()}});
  }

  std::vector<automata::Edge> edges(automata::State state, const dd::Diagram& letters) {
    const Tree& tree = trees_[state];
    std::vector<dd::Diagram> successors;
    for (const SafraNode& node : tree) successors.push_back(estimator_->successors(node.states));
    for (const SafraNode& node : tree) {
      successors.push_back(estimator_->successors(node.states, fairness_[node.awaited]));
    }
    std::vector<automata::Edge> edges;
    for (const auto& [label, beliefs] : estimator_->split(letters, std::move(successors))) {
      const auto [next, priority] = step(tree, beliefs);
      edges.push_back({label, trees_(next), priority});
    }
    merge_edges(edges);
    return edges;
  }

 private:
  /// `labels` has the successors of each node, and then those of a new child for each.
  [[nodiscard]] std::pair<Tree, Priority> step(const Tree& old,
                                               const std::vector<dd::Diagram>& labels) const {
    Tree grown = old;
    for (std::size_t i = 0; i < old.size(); ++i) grown.push_back({i, 0, {}});
    // A state belongs to the oldest of the siblings that have it.
    std::vector<dd::Diagram> uncovered;
    for (std::size_t i = 0; i < grown.size(); ++i) {
      grown[i].states = i == 0 ? labels[0] : labels[i] & uncovered[grown[i].parent];
      if (i > 0) uncovered[grown[i].parent] -= grown[i].states;
      uncovered.push_back(grown[i].states);
    }

    Tree tree;
    Priority priority = 0;
    std::vector<std::optional<std::size_t>> as_parent(grown.size());
    for (std::size_t i = 0; i < grown.size(); ++i) {
      const auto& [parent, awaited, states] = grown[i];
      const std::optional<std::size_t> new_parent = i == 0 ? 0 : as_parent[parent];
      if (states.is_false() || !new_parent) {
        if (i < old.size()) priority = std::max(priority, dying(i));
      } else if (uncovered[i].is_false()) {
        priority = std::max(priority, covered(i));
        tree.push_back({*new_parent, (awaited + 1) % fairness_.size(), states});
      } else {
        as_parent[i] = tree.size();
        tree.push_back({*new_parent, awaited, states});
      }
    }
    return {std::move(tree), priority};
  }

  std::shared_ptr<Estimator> estimator_;
  std::vector<dd::Diagram> fairness_;
  base::Numbering<Tree> trees_;
};

}  // namespace

Factor unexplained_words(std::shared_ptr<Estimator> estimator) {
  const dd::Manager manager = estimator->live().manager();
  const ltl::SignalSet signals = estimator->signals();
  return lazy_factor(manager, signals,
                     [trees = std::make_shared<TreeConstruction>(std::move(estimator))](
                         automata::State state, const dd::Diagram& letters) {
                       return trees->edges(state, letters);
                     });
}

}  // namespace veil::check
