#include "games/zielonka.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "automata/scc.hpp"
#include "support/limits/run.hpp"

namespace veil::games {
namespace {

/// The reversed edges of a game.
class Predecessors {
 public:
  explicit Predecessors(const Game& game)
      : first_(game.size() + 1, 0), sources_(game.edge_count()) {
    for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
      for (const Vertex next : game.successors(vertex)) ++first_[next];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (Vertex vertex = game.size(); vertex-- > 0;) {
      runtime::checkpoint();
      for (const Vertex next : game.successors(vertex)) sources_[--first_[next]] = vertex;
    }
  }

  [[nodiscard]] std::span<const Vertex> of(Vertex vertex) const {
    return std::span(sources_).subspan(first_[vertex], first_[vertex + 1] - first_[vertex]);
  }

 private:
  runtime::RandomAccessVector<std::uint32_t> first_;
  runtime::RandomAccessVector<Vertex> sources_;
};

/// Zielonka's algorithm in place. The vertices stand in a row, every subgame is a suffix of the
/// row, and an attractor grows at the front of its subgame, where it is its own queue.
class Zielonka {
 public:
  Zielonka(const Game& game, const Predecessors& predecessors, GameSolution& solution)
      : game_(game),
        predecessors_(predecessors),
        solution_(solution),
        position_(game.size(), no_vertex),
        escapes_(game.size(), 0) {}

  /// Solves the subgame on `vertices`, each of which has a successor among them.
  void solve(std::span<const Vertex> vertices) {
    row_.assign(vertices.begin(), vertices.end());
    for (Index at = 0; at < row_.size(); ++at) position_[row_[at]] = at;
    descend(0);
    while (!calls_.empty()) {
      const Call call = calls_.back();
      calls_.pop_back();
      resume(call);
    }
    for (const Vertex vertex : row_) position_[vertex] = no_vertex;
  }

 private:
  using Index = std::uint32_t;

  /// A subgame that waits for the solution of what is left without the attractor of its top.
  struct Call {
    Index begin;
    Index rest;
    Player player;
    Priority top;  ///< all priorities from this one up favour the player
  };

  [[nodiscard]] bool is_within(Vertex vertex, Index begin) const {
    return position_[vertex] >= begin && position_[vertex] != no_vertex;
  }

  void move_to(Index at, Vertex vertex) {
    const Vertex other = row_[at];
    std::swap(row_[at], row_[position_[vertex]]);
    std::swap(position_[vertex], position_[other]);
  }

  /// Moves to `begin` the vertices from `from` on that satisfy `wanted`, and returns their end.
  template <class Predicate>
  Index gather(Index begin, Index from, Predicate wanted) {
    for (Index at = from; at < row_.size(); ++at) {
      if (wanted(row_[at])) move_to(begin++, row_[at]);
    }
    return begin;
  }

  void descend(Index begin) {
    while (begin < row_.size()) {
      std::array<Priority, 2> bounds{0, 0};  // by parity: one more than the greatest priority
      for (const Vertex vertex : std::span(row_).subspan(begin)) {
        const Priority priority = game_.priority(vertex);
        bounds[priority % 2] = std::max(bounds[priority % 2], priority + 1);
      }
      const Player player = favoured_by(std::ranges::max(bounds) - 1);
      const Priority top = std::ranges::min(bounds);
      const Index seeds = gather(begin, begin, [&](Vertex v) { return game_.priority(v) >= top; });
      const Index rest = attract(player, begin, seeds);
      calls_.push_back({begin, rest, player, top});
      begin = rest;
    }
  }

  void resume(const Call& call) {
    const Player other = opponent(call.player);
    const Index lost =
        gather(call.begin, call.rest, [&](Vertex v) { return solution_.winner[v] == other; });
    const Index attracted = attract(other, call.begin, lost);
    if (attracted > lost) {
      descend(attracted);
      return;
    }
    // The opponent's region attracts no further vertex, so the player can stay out of it.
    for (const Vertex vertex : std::span(row_).subspan(lost)) {
      if (game_.priority(vertex) < call.top || game_.owner(vertex) != call.player) continue;
      solution_.move[vertex] = *std::ranges::find_if(
          game_.successors(vertex), [&](Vertex next) { return is_within(next, lost); });
    }
  }

  /// Extends [begin, end) to the player's attractor in the subgame from `begin`, and returns its
  /// end.
  Index attract(Player player, Index begin, Index end) {
    for (Index at = begin; at < end; ++at) {
      runtime::checkpoint();
      const Vertex vertex = row_[at];
      solution_.winner[vertex] = player;
      if (end == row_.size()) continue;
      for (const Vertex source : predecessors_.of(vertex)) {
        if (!is_within(source, end)) continue;
        if (game_.owner(source) == player) {
          solution_.move[source] = vertex;
        } else if (!loses_last_escape(source, begin)) {
          continue;
        }
        move_to(end++, source);
      }
    }
    for (const Vertex vertex : counted_) escapes_[vertex] = 0;
    counted_.clear();
    return end;
  }

  bool loses_last_escape(Vertex vertex, Index begin) {
    if (escapes_[vertex] == 0) {
      counted_.push_back(vertex);
      escapes_[vertex] = static_cast<std::uint32_t>(std::ranges::count_if(
          game_.successors(vertex), [&](Vertex next) { return is_within(next, begin); }));
    }
    return --escapes_[vertex] == 0;
  }

  const Game& game_;
  const Predecessors& predecessors_;
  GameSolution& solution_;
  std::vector<Vertex> row_;
  runtime::RandomAccessVector<Index> position_;
  runtime::RandomAccessVector<std::uint32_t>
      escapes_;  ///< 0 until the current attractor counts them
  std::vector<Vertex> counted_;
  std::vector<Call> calls_;
};

/// Decides the components from the last to the first. What is decided attracts backwards through
/// the whole game, in linear time overall, so Zielonka's algorithm sees only what is left of each.
class SccSolver {
 public:
  explicit SccSolver(const Game& game)
      : game_(game),
        predecessors_(game),
        solution_{std::vector(game.size(), Player::system), std::vector(game.size(), no_vertex)},
        hopes_(game.size()) {}

  GameSolution solve(Player open_winner) && {
    std::vector<Vertex> ends;
    for (Vertex vertex = 0; vertex < game_.size(); ++vertex) {
      hopes_[vertex] = static_cast<std::uint32_t>(game_.successors(vertex).size());
      if (!is_decided(vertex)) continue;
      solution_.winner[vertex] =
          game_.is_open(vertex) ? open_winner : opponent(game_.owner(vertex));
      ends.push_back(vertex);
    }
    spread(ends);

    Zielonka zielonka(game_, predecessors_, solution_);
    for (std::vector<Vertex>& component : undecided_components()) {
      std::erase_if(component, [&](Vertex vertex) { return is_decided(vertex); });
      zielonka.solve(component);
      spread(component);
    }
    for (Vertex vertex = 0; vertex < game_.size(); ++vertex) {
      if (solution_.winner[vertex] != game_.owner(vertex)) solution_.move[vertex] = no_vertex;
    }
    return std::move(solution_);
  }

 private:
  [[nodiscard]] bool is_decided(Vertex vertex) const { return hopes_[vertex] == 0; }

  /// Takes vertices whose winners are known, and adds those that they decide.
  void spread(std::vector<Vertex>& decided) {
    for (const Vertex vertex : decided) hopes_[vertex] = 0;
    for (std::size_t next = 0; next < decided.size(); ++next) {
      runtime::checkpoint();
      const Vertex vertex = decided[next];
      const Player winner = solution_.winner[vertex];
      for (const Vertex source : predecessors_.of(vertex)) {
        if (is_decided(source)) continue;
        hopes_[source] = game_.owner(source) == winner ? 0 : hopes_[source] - 1;
        if (!is_decided(source)) continue;
        solution_.winner[source] = winner;
        solution_.move[source] = vertex;
        decided.push_back(source);
      }
    }
  }

  /// The components of the undecided vertices, in an order in which no edge leads to a later one.
  /// Those without a cycle are left out, since `spread` decides them.
  [[nodiscard]] std::vector<std::vector<Vertex>> undecided_components() const {
    std::vector<Vertex> vertices;
    std::vector<Vertex> number(game_.size(), no_vertex);
    std::array<bool, 2> parities{};
    for (Vertex vertex = 0; vertex < game_.size(); ++vertex) {
      if (is_decided(vertex)) continue;
      number[vertex] = static_cast<Vertex>(vertices.size());
      vertices.push_back(vertex);
      parities[game_.priority(vertex) % 2] = true;
    }
    // If the priorities that are left have one parity, as in a safety game, one pass decides all
    // vertices and the components do not matter.
    if (!parities[0] || !parities[1]) return {vertices};

    std::vector<std::pair<Vertex, Vertex>> edges;
    for (const Vertex vertex : vertices) {
      runtime::checkpoint();
      for (const Vertex next : game_.successors(vertex)) {
        if (!is_decided(next)) edges.emplace_back(number[vertex], number[next]);
      }
    }
    const automata::Components sccs =
        automata::components(static_cast<Vertex>(vertices.size()), edges);
    std::vector<std::vector<Vertex>> members(sccs.count);
    for (const auto& [source, target] : edges) {
      if (sccs.of[source] != sccs.of[target]) continue;
      std::vector<Vertex>& component = members[sccs.of[source]];
      if (component.empty() || component.back() != vertices[source]) {
        component.push_back(vertices[source]);
      }
    }
    std::erase_if(members, [](const std::vector<Vertex>& component) { return component.empty(); });
    return members;
  }

  const Game& game_;
  Predecessors predecessors_;
  GameSolution solution_;
  /// How many moves of a vertex are not yet known to lose for its owner; 0 once it is decided.
  runtime::RandomAccessVector<std::uint32_t> hopes_;
};

}  // namespace

GameSolution solve_game(const Game& game, Player open_winner) {
  return SccSolver(game).solve(open_winner);
}

}  // namespace veil::games
