#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "solvers/knowledge/game/responder.hpp"
#include "solvers/knowledge/game/strategy.hpp"

namespace veil::knowledge {

/// The game against an observer who knows a machine with coins. The machine chooses her next belief
/// by what it may do, so more is not always better; but winning beliefs are closed under union.
///
/// Each belief is therefore shrunk to its greatest winning subset, by a greatest fixpoint that is
/// computed on the fly: a situation goes if some input has no answer that stays within what
/// is left of the next belief, and all go if the belief reveals a secret.
///
/// Idle cores respond to several beliefs at once, none knowing how the others end. A belief that
/// shrinks on such hopeful terms would also shrink on the true ones. Edges into a belief that has
/// shrunk meanwhile are dropped, and their source has another turn.
class KnowledgeGame {
 public:
  /// The arena must outlive it.
  explicit KnowledgeGame(const BeliefArena& arena);

  /// The situation from which the system wins, or nothing if the game is lost.
  std::optional<dd::Diagram> solve(Choices choices);
  /// The strategy that has just won from this situation.
  Strategy strategy_from(const dd::Diagram& start);

  [[nodiscard]] std::size_t explored() const { return explored_; }

 private:
  struct Node {
    /// Itself, until it is known that only the subset with this number can win.
    BeliefId remainder;
    /// The edges that answer all inputs if their targets win. They are up to date if it is settled.
    std::vector<BeliefEdge> chosen;
    std::vector<BeliefId> dependents;
    bool is_explored = false;
    bool is_chosen = false;
    bool is_settled = false;
  };
  struct Worker {
    Responder responder;
    dd::Receiver receiver;
  };

  BeliefId number(const dd::Diagram& belief);
  BeliefId remainder(BeliefId id) { return last_remainder(nodes_, id); }

  /// The greatest winning subset of a belief.
  BeliefId winning_part(const dd::Diagram& belief);
  /// The beliefs to respond to next. There are none once all that the root needs are settled.
  std::vector<BeliefId> next_round(BeliefId root);
  [[nodiscard]] bool is_needed(BeliefId id) const;
  void settle(const std::vector<BeliefId>& round);
  void apply(const Response& response, dd::Receiver& receiver);
  void shrink(BeliefId id, BeliefId subset);
  void choose(BeliefId id, std::vector<BeliefEdge> edges);

  const BeliefArena& arena_;
  Choices choices_ = Choices::few;
  base::Numbering<dd::Diagram> beliefs_;
  std::deque<Node> nodes_;
  std::deque<BeliefId> pending_;
  std::size_t explored_ = 0;

  std::deque<Worker> workers_;
  dd::Sender sender_;
  std::deque<Bulletin> bulletins_;
  /// What the next bulletin will hold.
  Bulletin news_;
  std::vector<dd::Diagram> new_beliefs_;
};

}  // namespace veil::knowledge
