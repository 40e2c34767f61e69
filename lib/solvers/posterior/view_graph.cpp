#include "solvers/posterior/view_graph.hpp"

namespace veil::posterior {

std::optional<ViewGraph> ViewGraph::of(const GuessingGame& game, Shape shape, std::size_t length,
                                       std::size_t max_moves) {
  ViewGraph graph;
  base::Numbering<std::vector<Observation>> views;
  for (std::uint32_t vertex = graph.vertices_({views({}), 0}); vertex < graph.size(); ++vertex) {
    runtime::checkpoint();
    const std::vector<Observation>& view = views[graph[vertex].view];
    const bool is_leaf = shape == Shape::tree && view.size() + 1 >= length;
    auto& successors = graph.successors_.emplace_back();
    for (const Situations::Opening& opening :
         game.situations.all[graph[vertex].situation].openings) {
      for (const auto& moves : opening) {
        graph.move_count_ += moves.size();
        for (std::size_t i = 0; !is_leaf && i < moves.size(); ++i) {
          std::vector<Observation> longer = view;
          longer.push_back(game.sight[moves[i].letter]);
          const std::pair step(longer.back(), moves[i].target);
          if (longer.size() > length) longer.erase(longer.begin());
          successors.emplace(step, graph.vertices_({views(longer), moves[i].target}));
        }
      }
    }
    if (graph.move_count_ > max_moves) return std::nullopt;
  }
  return graph;
}

std::optional<std::uint32_t> ViewGraph::after(std::uint32_t vertex, Observation seen,
                                              const Situations::Move& move) const {
  const auto found = successors_[vertex].find({seen, move.target});
  return found != successors_[vertex].end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace veil::posterior
