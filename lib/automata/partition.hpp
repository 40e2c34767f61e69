#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "automata/scc.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::automata {

/// The class of each vertex. Classes are numbered in the order of their first vertices.
using Classes = std::vector<std::uint32_t>;

/// The coarsest partition in which the vertices of a class have equal signatures.
/// `signature_of(vertex, classes)` may depend on the classes of the vertex's successors alone.
///
/// A round looks only at the vertices with a successor that changed its class, so a chain of n
/// vertices, which takes n rounds, is not quadratic.
template <class Signature>
Classes coarsest_partition(const Graph& graph, const Signature& signature_of) {
  Classes classes(graph.size());
  std::vector<std::size_t> sizes{graph.size()};
  Graph predecessors(graph.size());
  std::vector<std::uint32_t> stale;
  for (std::uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
    stale.push_back(vertex);
    for (const std::uint32_t target : graph[vertex]) predecessors[target].push_back(vertex);
  }
  while (!stale.empty()) {
    base::Numbering<std::pair<std::uint32_t, decltype(signature_of(0U, classes))>> signatures;
    Graph groups;
    for (const std::uint32_t vertex : std::exchange(stale, {})) {
      runtime::checkpoint();
      const std::uint32_t number = signatures({classes[vertex], signature_of(vertex, classes)});
      groups.resize(signatures.size());
      groups[number].push_back(vertex);
    }
    // Each group becomes a class of its own, unless it is all that is left of the old class. The
    // small groups go first, so that the largest keeps the old number.
    std::ranges::stable_sort(groups, {}, &std::vector<std::uint32_t>::size);
    for (const std::vector<std::uint32_t>& members : groups) {
      const std::uint32_t old = classes[members.front()];
      if (sizes[old] == members.size()) continue;
      sizes[old] -= members.size();
      for (const std::uint32_t vertex : members) {
        classes[vertex] = static_cast<std::uint32_t>(sizes.size());
        stale.insert(stale.end(), predecessors[vertex].begin(), predecessors[vertex].end());
      }
      sizes.push_back(members.size());
    }
    stale = base::sorted_set(std::move(stale));
  }
  base::Numbering<std::uint32_t> numbers;
  for (std::uint32_t& number : classes) number = numbers(number);
  return classes;
}

}  // namespace veil::automata
