#include "determinize/safra.hpp"

#include <algorithm>
#include <utility>

#include "support/base/sorted.hpp"

// For n nodes, slot 2p is a new child of the node at position p, slot 2p + 1 is that node itself,
// and slot 2n + l is a new root for the root class l.
namespace veil::determinize {

using automata::BlockKind;
using automata::RankedState;
using automata::Slot;
using automata::State;

namespace {

std::vector<std::uint32_t> postorder_positions(const std::vector<Node>& parents) {
  const auto count = static_cast<Node>(parents.size());
  std::vector<std::uint32_t> sizes(count, 1);
  for (Node node = count; node-- > 0;) {
    if (parents[node] != no_node) sizes[parents[node]] += sizes[node];
  }
  // A node's entry starts at the left end of its subtree and moves past each child in turn.
  std::vector<std::uint32_t> positions(count);
  std::uint32_t past_roots = 0;
  for (Node node = 0; node < count; ++node) {
    std::uint32_t& next = parents[node] == no_node ? past_roots : positions[parents[node]];
    positions[node] = next;
    next += sizes[node];
  }
  return positions;
}

/// What one step does to a node.
struct Fate {
  bool keeps_run = false;   ///< some run is in it and in none of its children
  bool gets_child = false;  ///< some of its runs took an accepting edge
  bool alive = false;
  bool absorbs = false;  ///< it or an ancestor takes the place of all their descendants
  Node name = no_node;
  Node child_name = no_node;
};

Node add_node(SafraForest& forest, Node parent) {
  forest.parents.push_back(parent);
  return static_cast<Node>(forest.parents.size() - 1);
}

/// Gives the surviving nodes and then their new children their names in the next forest.
SafraStep::Outcome rename(const std::vector<Node>& parents, std::vector<Fate>& fates) {
  SafraStep::Outcome outcome;
  for (Node node = 0; node < fates.size(); ++node) {
    Fate& fate = fates[node];
    const Fate parent = parents[node] == no_node ? Fate{} : fates[parents[node]];
    if (!fate.keeps_run && outcome.decisive == no_node) {
      outcome.decisive = node;
      outcome.died = !fate.alive;
    }
    if (!fate.alive) continue;
    fate.absorbs = parent.absorbs || !fate.keeps_run;
    fate.name = parent.absorbs ? parent.name : add_node(outcome.forest, parent.name);
  }
  for (Fate& fate : fates) {
    if (!fate.gets_child) continue;
    fate.child_name = fate.absorbs ? fate.name : add_node(outcome.forest, fate.name);
  }
  return outcome;
}

}  // namespace

SafraStep::SafraStep(const SafraForest& forest, const automata::SccBlocks& blocks)
    : forest_(forest),
      blocks_(blocks),
      position_(postorder_positions(forest.parents)),
      node_at_(position_.size()) {
  for (Node node = 0; node < position_.size(); ++node) node_at_[position_[node]] = node;
}

std::uint32_t SafraStep::family_of(State state) const {
  return blocks_.kind_of(state) == BlockKind::accepting ? 0 : 1 + blocks_.of[state];
}

std::uint32_t SafraStep::root_class_of(State state) const {
  if (blocks_.kind_of(state) != BlockKind::deterministic) return family_of(state);
  return 1 + static_cast<std::uint32_t>(blocks_.kinds.size()) + state;
}

Slot SafraStep::slot_after(const RankedState& member, const automata::Edge& edge) const {
  if (blocks_.of[member.state] != blocks_.of[edge.target]) return no_node;
  const BlockKind kind = blocks_.kind_of(edge.target);
  const bool accepts = kind == BlockKind::accepting || edge.priority == automata::accepting;
  if (member.slot != no_node) return 2 * position_[member.slot] + (accepts ? 0 : 1);
  // A run of an accepting block can wait for the breakpoint: if none comes, another run accepts.
  if (is_weak(kind) || !accepts) return no_node;
  return 2 * static_cast<Slot>(position_.size()) + root_class_of(edge.target);
}

SafraStep::Outcome SafraStep::finish(const std::vector<RankedState>& arrived) const {
  const auto count = static_cast<Node>(position_.size());
  std::vector<Fate> fates(count);
  for (const auto& [state, slot] : arrived) {
    if (slot >= 2 * count) continue;
    Fate& fate = fates[node_at_[slot / 2]];
    (slot % 2 == 0 ? fate.gets_child : fate.keeps_run) = true;
    fate.alive = true;
  }
  for (Node node = count; node-- > 0;) {
    const Node parent = forest_.parents[node];
    if (fates[node].alive && parent != no_node) fates[parent].alive = true;
  }

  Outcome outcome = rename(forest_.parents, fates);
  outcome.forest.members.reserve(arrived.size());
  for (const auto& [state, slot] : arrived) {
    Node node = no_node;
    if (slot < 2 * count) {
      const Fate& fate = fates[node_at_[slot / 2]];
      node = slot % 2 == 0 ? fate.child_name : fate.name;
    }
    outcome.forest.members.push_back({state, node});
  }
  plant_roots(outcome.forest, arrived);
  return outcome;
}

/// A state gets a new root if its run has just accepted, or if no state of its class of roots has a
/// node.
void SafraStep::plant_roots(SafraForest& next, const std::vector<RankedState>& arrived) const {
  std::vector<std::pair<std::uint32_t, std::size_t>> waiting;  // root classes and members
  for (std::size_t i = 0; i < arrived.size(); ++i) {
    const auto& [state, node] = next.members[i];
    if (node == no_node && blocks_.kind_of(state) != BlockKind::rejecting) {
      waiting.emplace_back(root_class_of(state), i);
    }
  }
  if (waiting.empty()) return;

  std::vector<std::uint32_t> tracked;
  for (const auto& [state, slot] : arrived) {
    if (slot != no_node) tracked.push_back(family_of(state));
  }
  tracked = base::sorted_set(std::move(tracked));
  std::erase_if(waiting, [&](const auto& entry) {
    const auto& [state, slot] = arrived[entry.second];
    return slot == no_node && base::contains(tracked, family_of(state));
  });

  std::ranges::sort(waiting);
  Node root = no_node;
  for (std::size_t i = 0; i < waiting.size(); ++i) {
    if (i == 0 || waiting[i].first != waiting[i - 1].first) root = add_node(next, no_node);
    next.members[waiting[i].second].slot = root;
  }
}

}  // namespace veil::determinize
