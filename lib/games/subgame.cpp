#include "games/subgame.hpp"

#include <numeric>
#include <utility>

#include "support/limits/run.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::games {
namespace {

/// Fetching the edges of so many vertices takes longer than handing them to a helper.
constexpr std::size_t vertices_per_block = 2048;

}  // namespace

/// Each thread sorts the edges into its own range of targets, so no two write to one place.
Predecessors::Predecessors(const Game& game, std::span<const Vertex> sources)
    : first_(game.size() + 1, 0) {
  const std::size_t threads = sources.size() < vertices_per_block ? 1 : 1 + runtime::idle_cores();
  const auto for_each_edge = [&](const auto& visit) {
    runtime::for_blocks(game.size(), game.size() / threads + 1,
                        [&](std::size_t begin, std::size_t end) {
                          runtime::checkpoint();
                          for (const Vertex source : sources) {
                            const std::span<const Vertex> next = game.successors(source);
                            for (std::size_t i = 0; i < next.size(); ++i) {
                              if (next[i] >= begin && next[i] < end)
                                visit(Edge{source, next[i], next[next.size() - 1 - i]});
                            }
                          }
                        });
  };
  for_each_edge([&](const Edge& edge) { ++first_[edge.target]; });
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  edges_.resize(first_.back());
  for_each_edge([&](const Edge& edge) { edges_[--first_[edge.target]] = edge; });
}

std::vector<Predecessors::Edge> Predecessors::into(std::span<const Vertex> targets) const {
  // No read of the first loop waits for another, so their cache misses overlap.
  std::vector<std::span<const Edge>> lists(targets.size());
  std::size_t count = 0;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    lists[i] =
        std::span(edges_).subspan(first_[targets[i]], first_[targets[i] + 1] - first_[targets[i]]);
    __builtin_prefetch(lists[i].data());
    count += lists[i].size();
  }
  std::vector<Edge> edges(count);
  auto place = edges.begin();
  for (const std::span<const Edge> list : lists) {
    for (const Edge& edge : list) *place++ = edge;
  }
  return edges;
}

Subgame::Subgame(const Game& game, const Predecessors& predecessors, std::vector<Vertex>& moves)
    : predecessors_(predecessors), moves_(moves), flags_(game.size()) {
  for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
    if (game.owner(vertex) == Player::system) flags_[vertex] = system_owns;
  }
}

void Subgame::add(std::span<const Vertex> vertices) {
  for (const Vertex vertex : vertices) flags_[vertex] |= is_member;
}

void Subgame::take(Player player, std::span<const Vertex> vertices) {
  for (const Vertex vertex : vertices) take(player, vertex);
}

/// Idle cores fetch the edges into a layer, which is where the cache misses are. Only this thread
/// touches the flags, so they stay in its cache, and the moves do not depend on the helpers.
Vertices Subgame::attract(Player player, Vertices targets) {
  take(player, targets);
  std::vector<std::vector<Predecessors::Edge>> blocks;
  for (std::size_t done = 0; done < targets.size();) {
    const auto layer = std::span(targets).subspan(std::exchange(done, targets.size()));
    blocks.resize((layer.size() + vertices_per_block - 1) / vertices_per_block);
    runtime::for_blocks(layer.size(), vertices_per_block, [&](std::size_t begin, std::size_t end) {
      runtime::checkpoint();
      blocks[begin / vertices_per_block] = predecessors_.into(layer.subspan(begin, end - begin));
    });
    for (const std::vector<Predecessors::Edge>& edges : blocks) {
      for (const auto [source, target, alternative] : edges) {
        if (!contains(source)) continue;
        const bool is_own = ((flags_[source] & system_owns) != 0) == (player == Player::system);
        if (!is_own && contains(alternative)) continue;
        if (is_own) moves_[source] = target;
        take(player, source);
        targets.push_back(source);
      }
    }
  }
  return targets;
}

}  // namespace veil::games
