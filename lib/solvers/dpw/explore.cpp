#include "solvers/dpw/explore.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <utility>

#include "games/solution.hpp"
#include "machine/responses.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::dpw {
namespace {

using automata::Player;
using automata::State;

class Exploration {
 public:
  Exploration(Product& product, const automata::Turns& turns)
      : product_(product), outputs_(signals_of(turns, Player::system)) {
    for (const State sink : {Product::rejected, Product::accepted}) {
      // A player who cannot move loses.
      state_vertices_.push_back(
          game_.add_vertex(sink == Product::rejected ? Player::system : Player::environment));
      game_.set_successors(state_vertices_.back(), {});
    }
    start_ = vertex_of_state(product.initial());
  }

  /// Expands states in breadth-first order until the game has that many vertices.
  void grow(std::size_t vertices) {
    product_.expand([&] { return game_.size() < vertices ? next_batch() : std::vector<State>{}; },
                    [&](State state, const dd::Diagram& successors) {
                      const games::Vertex root = vertex_of_node(moves_[state] = successors);
                      game_.set_successors(state_vertices_[state], std::array{root});
                    });
  }

  /// The winner if the explored part decides it. Otherwise it drops from the frontier the states
  /// that only decided vertices lead to.
  std::optional<Player> solve() {
    runtime::report("stage", "solving");
    report_sizes();
    games::extend_solution(game_, solution_);
    if (solution_.winner[start_]) return solution_.winner[start_];

    frontier_.clear();
    std::vector<bool> seen(game_.size());
    std::vector<games::Vertex> undecided{start_};
    for (std::size_t i = 0; i < undecided.size(); ++i) {
      runtime::checkpoint();
      if (game_.is_open(undecided[i])) frontier_.push_back(states_.at(undecided[i]));
      for (const games::Vertex next : game_.successors(undecided[i])) {
        if (!seen[next] && !solution_.winner[next]) undecided.push_back(next);
        seen[next] = true;
      }
    }
    return std::nullopt;
  }

  /// Any letter is allowed that makes the same outcome as the winning moves for its input.
  automata::Automaton strategy(Player winner, const automata::Turns& turns) {
    const dd::Manager& manager = product_.manager();
    const dd::Diagram late =
        manager.variables(machine::late_signals(winner == Player::system ? turns : swapped(turns)));

    base::Numbering<State> reached;
    automata::Automaton strategy{manager, {reached(product_.initial())}};
    for (State number = 0; number < reached.size(); ++number) {
      runtime::checkpoint();
      auto& edges = strategy.edges.emplace_back();
      if (reached[number] == (winner == Player::system ? Product::accepted : Product::rejected)) {
        edges.push_back({manager.constant(true), number, automata::accepting});
        continue;
      }
      const dd::Diagram& moves = moves_.at(reached[number]);
      const dd::Diagram followed = following(moves, winner);
      const dd::Diagram chosen = ite(followed, moves, manager.terminal(games::no_vertex));
      for (const auto& [outcome, letters] : dd::partition(chosen)) {
        if (outcome == games::no_vertex) continue;
        const dd::Value wanted = outcome;
        const dd::Diagram same =
            map_terminals(moves, [&](dd::Value value) { return value == wanted ? 1U : 0U; });
        edges.push_back({same & exists(late, letters), reached(product_.outcome(outcome).first),
                         automata::accepting});
      }
    }
    return strategy;
  }

  /// The vertices that the start reaches, with the start first. One without a move gets a loop: a
  /// dead end is lost by its owner, and an open vertex by the player who wins without it.
  [[nodiscard]] std::vector<problem::GameVertex> listed(Player winner) const {
    base::Numbering<games::Vertex> reached;
    reached(start_);
    std::vector<problem::GameVertex> vertices;
    for (games::Vertex number = 0; number < reached.size(); ++number) {
      runtime::checkpoint();
      const games::Vertex vertex = reached[number];
      problem::GameVertex copy{game_.owner(vertex), game_.priority(vertex)};
      for (const games::Vertex next : game_.successors(vertex))
        copy.successors.push_back(reached(next));
      if (copy.successors.empty()) {
        const Player loser = game_.is_open(vertex) ? winner : copy.owner;
        copy = {copy.owner, loser == Player::system ? 1U : 0U, {number}};
      }
      vertices.push_back(std::move(copy));
    }
    return vertices;
  }

  [[nodiscard]] games::Vertex size() const { return game_.size(); }
  [[nodiscard]] std::size_t priority_count() const { return priorities_.size(); }

 private:
  void report_sizes() const {
    runtime::report_size("dpw_states", product_.size());
    runtime::report_size("game_vertices", game_.size());
  }

  std::vector<State> next_batch() {
    report_sizes();
    // Enough states to keep the cores busy, and few enough to stay in their caches.
    constexpr std::size_t max_per_batch = 256;
    // A batch is small beside the game, so that it does not overshoot by much.
    const auto count = static_cast<std::ptrdiff_t>(
        std::min({frontier_.size(), 1 + moves_.size() / 16, max_per_batch}));
    std::vector<State> batch(frontier_.begin(), frontier_.begin() + count);
    frontier_.erase(frontier_.begin(), frontier_.begin() + count);
    return batch;
  }

  games::Vertex vertex_of_state(State state) {
    if (state >= state_vertices_.size()) state_vertices_.resize(product_.size(), games::no_vertex);
    if (state_vertices_[state] == games::no_vertex) {
      state_vertices_[state] = game_.add_vertex(Player::environment);
      states_.emplace(state_vertices_[state], state);
      frontier_.push_back(state);
    }
    return state_vertices_[state];
  }

  games::Vertex vertex_of_node(const dd::Diagram& node) {
    if (node.id() >= node_vertices_.size()) {
      node_vertices_.resize(2 * std::size_t{node.id()} + 2, games::no_vertex);
    }
    if (node_vertices_[node.id()] != games::no_vertex) return node_vertices_[node.id()];
    games::Vertex vertex = games::no_vertex;
    if (node.is_terminal()) {
      const auto [state, priority] = product_.outcome(node.value());
      priorities_.insert(priority);
      vertex = game_.add_vertex(Player::environment, priority);
      game_.set_successors(vertex, std::array{vertex_of_state(state)});
    } else {
      runtime::checkpoint();
      const std::array successors{vertex_of_node(node.low()), vertex_of_node(node.high())};
      vertex = game_.add_vertex(base::contains(outputs_, node.variable()) ? Player::system
                                                                          : Player::environment);
      game_.set_successors(vertex, successors);
    }
    return node_vertices_[node.id()] = vertex;
  }

  /// The letters on which a player makes its winning moves from a node that it wins.
  dd::Diagram following(const dd::Diagram& node, Player winner) {
    if (node.is_terminal()) return node.manager().constant(true);
    if (const auto known = following_.find(node.id()); known != following_.end()) {
      return known->second;
    }
    const games::Vertex vertex = node_vertices_[node.id()];
    const auto branch = [&](const dd::Diagram& child) {
      const bool is_taken =
          game_.owner(vertex) != winner || solution_.move[vertex] == node_vertices_[child.id()];
      return is_taken ? following(child, winner) : node.manager().constant(false);
    };
    dd::Diagram letters =
        ite(node.manager().literal(node.variable()), branch(node.high()), branch(node.low()));
    return following_[node.id()] = letters;
  }

  Product& product_;
  ltl::SignalSet outputs_;
  games::Game game_;
  games::Vertex start_;
  std::vector<games::Vertex> state_vertices_;
  std::unordered_map<games::Vertex, State> states_;
  /// The diagrams of the expanded states. They keep alive the nodes that `node_vertices_` names.
  std::unordered_map<State, dd::Diagram> moves_;
  std::vector<games::Vertex> node_vertices_;
  std::deque<State> frontier_;
  std::set<automata::Priority> priorities_;
  games::GameSolution solution_;
  std::unordered_map<dd::NodeId, dd::Diagram> following_;
};

}  // namespace

ExploredGame explore(Product& product, const automata::Turns& turns, problem::Want want,
                     Extent extent, const portfolio::Settings& settings) {
  runtime::Stopwatch watch;
  base::Stats stats;
  Exploration exploration(product, turns);
  std::optional<Player> winner;
  // Most small games fit whole, and are solved once.
  constexpr std::size_t first_size = 200;
  while (!winner) {
    runtime::report("stage", "exploring");
    exploration.grow(extent == Extent::whole
                         ? automata::any_size
                         : std::max<std::size_t>(first_size, 2UL * exploration.size()));
    stats["exploration_seconds"] += watch.lap();
    winner = exploration.solve();
    stats["game_seconds"] += watch.lap();
  }
  base::accumulate(stats, {{"dpw_states", product.size()},
                           {"dpw_priorities", exploration.priority_count()},
                           {"game_vertices", exploration.size()}});
  ExploredGame solution{*winner, std::nullopt, std::move(stats)};
  if (settings.keeps_stages) solution.game = exploration.listed(*winner);
  if (want[*winner] != problem::Form::none) {
    runtime::report("stage", "extracting");
    solution.strategy = exploration.strategy(*winner, turns);
    solution.stats["machine_seconds"] = watch.lap();
  }
  return solution;
}

}  // namespace veil::dpw
