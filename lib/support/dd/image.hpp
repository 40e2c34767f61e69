#pragma once

#include <vector>

#include "support/dd/diagram.hpp"

namespace veil::dd {

/// Conjoins a set with fixed constraints and projects some variables away, without ever building
/// the conjunction: each variable goes as soon as no constraint that is left mentions it.
class Image {
 public:
  /// The constraints are met in their order. `dropped` is a sorted set.
  Image(const Manager& manager, const std::vector<Diagram>& constraints,
        std::vector<Variable> dropped);

  [[nodiscard]] Diagram operator()(Diagram set) const;
  /// The same image in another manager.
  [[nodiscard]] Image copy_to(const Manager& manager) const;

 private:
  struct Stage {
    Diagram constraint;
    Diagram dropped;
  };
  std::vector<Stage> stages_;
};

}  // namespace veil::dd
