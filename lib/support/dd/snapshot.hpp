#pragma once

#include <span>
#include <vector>

#include "support/dd/diagram.hpp"

namespace veil::dd {

/// A copy of some diagrams that belongs to no manager. It is immutable, so threads may share it.
class Snapshot {
 public:
  Snapshot() = default;
  explicit Snapshot(std::span<const Diagram> diagrams);

  /// The diagrams in `manager`, whatever its order, with `substitution` applied to them.
  [[nodiscard]] std::vector<Diagram> load(const Manager& manager,
                                          const Substitution& substitution = {}) const;

  /// The variables that occur, from the top.
  [[nodiscard]] const std::vector<Variable>& order() const { return order_; }

  /// Equal for snapshots of the same diagrams in the same order of variables.
  [[nodiscard]] std::vector<std::uint32_t> key() const;

 private:
  /// Children come before parents; the level of a node is an index into `order_`.
  std::vector<Node> nodes_;
  std::vector<NodeId> roots_;
  std::vector<Variable> order_;
};

}  // namespace veil::dd
