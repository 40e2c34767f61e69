#include "support/dd/image.hpp"

#include <utility>

#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/dd/transfer.hpp"

namespace veil::dd {
namespace {

using Variables = std::vector<Variable>;

/// Joins neighbouring constraints while they are small, so that an image takes fewer passes.
std::vector<Diagram> clustered(const Manager& manager, const std::vector<Diagram>& constraints) {
  // Larger clusters keep variables alive for longer than they save passes.
  constexpr std::size_t max_nodes = 2000;
  std::vector<Diagram> clusters{manager.constant(true)};
  for (const Diagram& constraint : constraints) {
    if (node_count(constraint) < max_nodes && node_count(clusters.back()) < max_nodes) {
      if (Diagram both = clusters.back() & constraint; node_count(both) < max_nodes) {
        clusters.back() = std::move(both);
        continue;
      }
    }
    clusters.push_back(constraint);
  }
  return clusters;
}

}  // namespace

Image::Image(const Manager& manager, const std::vector<Diagram>& constraints, Variables dropped) {
  const std::vector<Diagram> clusters = clustered(manager, constraints);
  stages_.resize(clusters.size());
  for (std::size_t i = clusters.size(); i-- > 0;) {
    const Variables here = i == 0 ? dropped : base::set_intersection(dropped, support(clusters[i]));
    stages_[i] = {clusters[i], manager.variables(here)};
    dropped = base::set_difference(dropped, here);
  }
}

Image Image::copy_to(const Manager& manager) const {
  Image copy = *this;
  for (Stage& stage : copy.stages_) {
    stage = {dd::copy_to(manager, stage.constraint), dd::copy_to(manager, stage.dropped)};
  }
  return copy;
}

Diagram Image::operator()(Diagram set) const {
  for (const auto& [constraint, dropped] : stages_) set = and_exists(dropped, set, constraint);
  return set;
}

}  // namespace veil::dd
