#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <utility>
#include <vector>

#include "automata/turns.hpp"
#include "support/dd/diagram.hpp"

namespace veil::symbolic {

/// An acceptance condition is a diagram over colours, each true if it is seen infinitely often.
using Colour = dd::Variable;
using Colours = std::vector<Colour>;  ///< a sorted set

/// The condition "the greatest recurring priority is even", given the priorities that occur, in
/// ascending order, with their colours. The least needs no colour: it decides when no other recurs.
dd::Diagram parity_condition(const dd::Manager& manager, std::uint32_t least,
                             const std::vector<std::pair<std::uint32_t, Colour>>& others);

/// A node of the Zielonka tree of a condition [Zielonka98]: a set of colours, with the player who
/// wins if just these recur. Its children are the maximal subsets that the other player wins. Nodes
/// with the same condition are shared, and children are found when they are asked for.
class ZielonkaNode {
 public:
  using Forest = std::map<dd::Diagram, ZielonkaNode>;

  /// The node for the colours among `available` that matter when no others recur.
  static ZielonkaNode& of(Forest& forest, const dd::Diagram& condition, const Colours& available);

  ZielonkaNode(Forest& forest, dd::Diagram condition);

  [[nodiscard]] automata::Player winner() const { return winner_; }
  [[nodiscard]] const Colours& colours() const { return colours_; }
  [[nodiscard]] const dd::Diagram& condition() const { return condition_; }

  struct Branch {
    Colours escapes;  ///< the node's colours that the child lacks
    ZielonkaNode* child;
  };
  /// The branch with that index, or null if there are fewer.
  const Branch* branch(std::size_t index);

 private:
  Forest& forest_;
  dd::Diagram condition_;
  Colours colours_;
  automata::Player winner_;
  std::deque<Branch> branches_;
  dd::Diagram uncovered_;  ///< the sets that the other player wins and that are in no child yet
};

}  // namespace veil::symbolic
