#pragma once

#include <optional>
#include <vector>

#include "io/problem/specification.hpp"
#include "io/problem/statement.hpp"

/// Variables that follow the edges of a graph.
namespace veil::io {

/// The keys of such a variable in a problem file.
struct StatedGraph {
  Input file;
  std::optional<Words> start;
  bool is_undirected = false;
  std::optional<Word> stay;
};

/// Reads the graph, and refuses a node without a way out.
StatedVariable graph_variable(Word name, const StatedGraph& stated);
/// The variable that shows the events of a plant, which learns its name.
StatedVariable event_variable(Word name, StatedVariable& plant);
/// Gives each variable that is `like` another the values of that one.
void resolve_likes(std::vector<StatedVariable>& variables);

/// A plant alone: the hidden variable `state`, and the visible `event`.
Statement statement_of_plant(const Input& file);

/// Adds the moves of the inputs to the assumptions, and those of the outputs to the specification.
void add_moves(const problem::Problem& problem, const std::vector<StatedVariable>& variables,
               const ltl::Scope& scope, Requirements& requirements);
/// Adds the weights of the inputs' edges to the problem's.
void add_edge_weights(problem::Problem& problem, const std::vector<StatedVariable>& variables,
                      const ltl::Scope& scope);

}  // namespace veil::io
