#include "io/problem/graphs.hpp"

#include <fmt/format.h>
#include <filesystem>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <string>
#include <tuple>
#include <utility>

#include "io/problem/quantities.hpp"
#include "ltl/formula/relation.hpp"
#include "support/dd/codes.hpp"
#include "support/limits/run.hpp"

namespace veil::io {
namespace {

using ltl::DeclaredVariable;
using numbers::Rational;

/// A set of tuples of values, each of a variable at some step, as one atom.
class TupleSet {
 public:
  struct Part {
    const DeclaredVariable* variable;
    std::int32_t ahead;
  };

  explicit TupleSet(const std::vector<Part>& parts) : positions_(parts.size()) {
    // Bits of one significance lie side by side, which suits edges between nearby numbers.
    for (std::uint32_t significance = std::numeric_limits<std::uint32_t>::digits;
         significance-- > 0;) {
      for (std::size_t i = 0; i < parts.size(); ++i) {
        if (significance >= parts[i].variable->bits.size()) continue;
        positions_[i].insert(positions_[i].begin(), static_cast<dd::Variable>(bits_.size()));
        manager_.declare(static_cast<dd::Variable>(bits_.size()));
        bits_.push_back({parts[i].variable->bits[significance], significance, parts[i].ahead});
      }
    }
  }

  /// Adds one tuple. If the set has fewer than three parts, the further codes are ignored.
  void add(const std::array<std::uint32_t, 3>& codes) {
    runtime::checkpoint();
    dd::Diagram tuple = manager_.constant(true);
    for (std::size_t i = 0; i < positions_.size(); ++i)
      tuple &= dd::spelling(manager_, positions_[i], codes[i]);
    tuples_ |= tuple;
  }

  [[nodiscard]] ltl::Formula formula(ltl::Pool& pool) const {
    return comparison(pool, tuples_, bits_);
  }

 private:
  dd::Manager manager_;
  dd::Diagram tuples_ = manager_.constant(false);
  std::vector<ltl::Bit> bits_;
  std::vector<std::vector<dd::Variable>> positions_;  ///< by part, the lowest bit first
};

std::uint32_t node_named(const Graph& graph, const Word& name) {
  const auto found = std::ranges::find(graph.nodes, name.text, &Word::text);
  if (found == graph.nodes.end()) name.fail("the graph has no node " + text::quote(name.text));
  return static_cast<std::uint32_t>(found - graph.nodes.begin());
}

/// An edge that is listed again is the same edge, as in a list that has both directions of each.
void merge_repeats(Graph& graph) {
  std::map<std::tuple<std::uint32_t, std::uint32_t, std::uint32_t>, Rational> weights;
  for (const auto& [from, to, weight, event] : graph.edges)
    weights.try_emplace({from, to, event}, weight);
  graph.edges.clear();
  for (const auto& [ends, weight] : weights) {
    graph.edges.push_back({std::get<0>(ends), std::get<1>(ends), weight, std::get<2>(ends)});
  }
}

void require_ways_out(const Graph& graph) {
  std::vector<bool> has_way_out(graph.nodes.size());
  for (const Graph::Edge& edge : graph.edges) has_way_out[edge.from] = true;
  for (std::size_t node = 0; node < graph.nodes.size(); ++node) {
    if (has_way_out[node]) continue;
    graph.nodes[node].fail(
        fmt::format("the node {} has no way out; add an edge, or 'undirected' or 'stay'",
                    text::quote(graph.nodes[node].text)));
  }
}

ltl::Formula moves_of(const StatedVariable& stated, const ltl::Scope& scope) {
  const DeclaredVariable* node = scope.vocabulary.variable(stated.name.text);
  const DeclaredVariable* event = stated.event ? scope.vocabulary.variable(*stated.event) : nullptr;
  std::vector<TupleSet::Part> first{{node, 0}};
  std::vector<TupleSet::Part> step{{node, 0}, {node, 1}};
  if (event != nullptr) {
    first.push_back({event, 0});
    step.push_back({event, 1});
  }
  TupleSet start(first);
  for (const std::uint32_t code : stated.graph->start) start.add({code, 0});
  TupleSet edges(step);
  for (const Graph::Edge& edge : stated.graph->edges) edges.add({edge.from, edge.to, edge.event});
  const ltl::Formula moves = edges.formula(scope.pool);
  // A finite word has no step after its last.
  return start.formula(scope.pool) &
         always(scope.alive ? implies(next(*scope.alive), moves) : moves);
}

/// Null unless the variable follows a graph and has that role.
const DeclaredVariable* follower(const problem::Problem& problem, const StatedVariable& stated,
                                 const ltl::Scope& scope, problem::Role role) {
  const DeclaredVariable* variable = scope.vocabulary.variable(stated.name.text);
  const bool fits = stated.graph && !stated.like && variable != nullptr &&
                    problem.signals[variable->bits[0]].role == role;
  return fits ? variable : nullptr;
}

}  // namespace

StatedVariable graph_variable(Word name, const StatedGraph& stated) {
  const bool is_plant =
      lower_case(std::filesystem::path(stated.file.path).extension().string()) == ".fsm";
  if (is_plant && (stated.start || stated.is_undirected || stated.stay)) {
    name.fail("a plant takes none of 'start', 'undirected' and 'stay'");
  }
  Graph graph = (is_plant ? parse_plant : parse_edge_list)(read_text(stated.file));
  for (std::size_t i = 0, count = graph.edges.size(); stated.is_undirected && i < count; ++i) {
    graph.edges.push_back({graph.edges[i].to, graph.edges[i].from, graph.edges[i].weight});
  }
  if (stated.stay) {
    const Rational weight = parse_positive(*stated.stay, "'stay'");
    for (std::uint32_t node = 0; node < graph.nodes.size(); ++node)
      graph.edges.push_back({node, node, weight});
  }
  merge_repeats(graph);
  require_ways_out(graph);
  if (stated.start) {
    if (stated.start->empty()) name.fail("'start' needs at least one node");
    graph.start.clear();
    for (const Word& node : *stated.start) graph.start.push_back(node_named(graph, node));
  }
  StatedVariable variable{.name = std::move(name), .values = graph.nodes};
  variable.graph = std::make_shared<const Graph>(std::move(graph));
  return variable;
}

StatedVariable event_variable(Word name, StatedVariable& plant) {
  if (!plant.graph || plant.graph->events.empty())
    name.fail("only a plant in a .fsm file has events");
  plant.event = name.text;
  StatedVariable variable{std::move(name)};
  for (const std::string& event : plant.graph->events) {
    variable.values.push_back({event, variable.name.source, variable.name.offset});
  }
  return variable;
}

void resolve_likes(std::vector<StatedVariable>& variables) {
  for (StatedVariable& variable : variables) {
    if (!variable.like) continue;
    const auto model = std::ranges::find_if(variables, [&](const StatedVariable& other) {
      return other.name.text == variable.like->text && !other.like;
    });
    if (model == variables.end()) {
      variable.like->fail("no variable with values of its own is called " +
                          text::quote(variable.like->text));
    }
    variable = {variable.name, model->low, model->high, model->values, model->graph, variable.like};
  }
}

Statement statement_of_plant(const Input& file) {
  const text::Source source(name_of(file), "");
  StatedVariable state = graph_variable({"state", source}, {file});
  StatedVariable event = event_variable({"event", source}, state);
  return {.signals = {Words{state.name, event.name}, Words{}},
          .hidden = Words{state.name},
          .observer = problem::Knowledge::spec,
          .variables = {state, event}};
}

void add_moves(const problem::Problem& problem, const std::vector<StatedVariable>& variables,
               const ltl::Scope& scope, Requirements& requirements) {
  for (const StatedVariable& stated : variables) {
    const bool is_input = follower(problem, stated, scope, problem::Role::input) != nullptr;
    if (!is_input && follower(problem, stated, scope, problem::Role::output) == nullptr) continue;
    const ltl::Formula moves = moves_of(stated, scope);
    const ltl::Excerpt excerpt{moves, stated.name.text + " follows its graph", stated.name.source,
                               stated.name.offset};
    (is_input ? requirements.assumptions : requirements.moves).push_back({moves, "", {excerpt}});
  }
}

void add_edge_weights(problem::Problem& problem, const std::vector<StatedVariable>& variables,
                      const ltl::Scope& scope) {
  for (const StatedVariable& stated : variables) {
    const DeclaredVariable* node = follower(problem, stated, scope, problem::Role::input);
    if (node == nullptr) continue;
    std::map<Rational, std::vector<const Graph::Edge*>> by_weight;
    for (const Graph::Edge& edge : stated.graph->edges) {
      if (edge.weight != 1) by_weight[edge.weight].push_back(&edge);
    }
    for (const auto& [weight, edges] : by_weight) {
      TupleSet taken({{node, -1}, {node, 0}});
      for (const Graph::Edge* edge : edges) taken.add({edge->from, edge->to});
      if (!problem.weights) problem.weights.emplace();
      problem.weights->push_back(
          {yesterday(scope.pool.constant(true)) & taken.formula(scope.pool), weight});
    }
  }
}

}  // namespace veil::io
