#pragma once

#include <deque>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "solvers/knowledge/game/cover.hpp"
#include "support/base/numbering.hpp"
#include "support/dd/transfer.hpp"

namespace veil::knowledge {

/// What is left of a belief after all the shrinking that the nodes know of. It shortens the chain.
template <class Node>
BeliefId last_remainder(std::deque<Node>& nodes, BeliefId id) {
  BeliefId last = id;
  while (nodes[last].remainder != last) last = nodes[last].remainder;
  return nodes[id].remainder = last;
}

/// What a game has found since its last bulletin, by its own numbers of beliefs.
struct Bulletin {
  dd::Parcel beliefs;  ///< the new ones, in the order of their numbers
  /// Beliefs, each with the subset that alone can win.
  std::vector<std::pair<BeliefId, BeliefId>> shrunk;
  std::vector<BeliefId> chosen;  ///< those that have become the target of an edge
};

/// How to go on from one belief, if the others win as far as is known.
struct Response {
  BeliefId belief;
  /// Whether some edges answer all inputs. The diagrams are then the letters and the target of each
  /// in turn, and else the one subset of the belief that may still win.
  bool is_complete;
  dd::Parcel diagrams;
};

/// Finds the responses, which is nearly all the work of a knowledge game. Each core has one, with
/// a copy of the arena and its own numbers for beliefs.
class Responder {
 public:
  explicit Responder(const BeliefArena& arena);

  [[nodiscard]] bool is_about_to_collect() const { return arena_.manager.is_about_to_collect(); }
  void collect_garbage() { arena_.manager.collect_garbage(); }

  /// Reads the bulletins that this responder has not seen yet.
  void catch_up(const std::deque<Bulletin>& bulletins);
  /// Answers a belief that a bulletin has announced, given by the game's number for it. The caller
  /// must open the responses in the order in which they were made.
  Response respond(BeliefId belief, Choices choices);

 private:
  struct Node {
    /// Itself, until it is known that only the subset with this number can win.
    BeliefId remainder;
    /// The observations that were split off so far, and the outcomes of the others.
    std::vector<BeliefEdge> observations;
    std::optional<dd::Diagram> outcomes;
    std::optional<dd::Diagram> entering;
    bool is_chosen = false;
  };

  BeliefId number(const dd::Diagram& belief);
  BeliefId remainder(BeliefId id) { return last_remainder(nodes_, id); }
  void mark_chosen(BeliefId id);
  /// A subset of a belief that the strategy has already, or else `lost`.
  BeliefId chosen_subset(BeliefId id);

  void answer_inputs(BeliefId id, Choices choices, Cover& cover);
  void offer(Cover& cover, const BeliefEdge& edge);
  /// Splits off an observation with one of these letters.
  BeliefEdge split_off(BeliefId id, const dd::Diagram& letters);

  BeliefArena arena_;
  dd::Receiver receiver_;
  dd::Sender sender_;
  std::size_t bulletins_read_ = 0;
  std::vector<BeliefId> own_numbers_;  ///< by the game's
  base::Numbering<dd::Diagram> beliefs_;
  std::deque<Node> nodes_;
  /// One situation of each chosen belief, by which to find the subsets of another.
  dd::Diagram samples_;
  std::unordered_map<dd::Diagram, std::vector<BeliefId>, base::Hash> by_sample_;
};

}  // namespace veil::knowledge
