// Slice-based complementation [KW08], block by block, with the
// deterministic decoration and the merging of [TFVT10].
//
// The runs within a block form a tree of sets: at each step a set splits into the successors by
// accepting edges, on the left, and the others, and a state is kept only where it is leftmost. A
// word is rejected iff from some step on every left child has finitely many descendants. The
// complement follows the tree's levels, guesses that step, and then checks by breakpoints that the
// descendants of left children, the doomed states, die out. Weak blocks need no order and no guess,
// so on a weak automaton this is the construction of [MH84].
#include "automata/complement.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "automata/operations.hpp"
#include "automata/reduce.hpp"
#include "automata/scc_blocks.hpp"
#include "automata/subset_step.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"

namespace veil::automata {
namespace {

/// The three slots of each set of a block, from the left: the doomed states just left of it that
/// the current breakpoint waits for, those that the next one will, and the set itself.
enum class SliceLabel : std::uint8_t { awaited, doomed, lasting };
constexpr Slot role_count = 3;

/// The set to the right of all others, where runs enter a block.
constexpr std::uint32_t entrance = std::numeric_limits<Slot>::max() / role_count - 1;

constexpr Slot slot_of(std::uint32_t set, SliceLabel role) {
  return set * role_count + static_cast<Slot>(role);
}
constexpr std::uint32_t set_of(Slot slot) { return slot / role_count; }
constexpr SliceLabel role_of(Slot slot) { return static_cast<SliceLabel>(slot % role_count); }

enum class Phase : std::uint8_t { following, checking };

/// A level of the tree, by state. While following, all its states are lasting.
using Slice = std::vector<RankedState>;

class SliceConstruction {
 public:
  explicit SliceConstruction(const Automaton& nbw) : nbw_(nbw), blocks_(scc_blocks(nbw)) {}

  Automaton build() {
    Slice start;
    for (const State state : base::sorted_set(nbw_.initial)) {
      start.push_back(
          {state, slot_of(is_weak(blocks_.kind_of(state)) ? entrance : 0, SliceLabel::lasting)});
    }
    const bool weak = std::ranges::all_of(blocks_.kinds, is_weak);
    Automaton result{nbw_.manager};
    result.initial = {weak ? start_checking(start) : states_({Phase::following, start})};
    for (State state = 0; state < states_.size(); ++state) result.edges.push_back(edges(state));
    forget_orders(result);
    return result;
  }

 private:
  /// Merges the slices before the guess that have the same states. Checking is sound from any
  /// order, so following was needed only to find the orders that are worth guessing.
  void forget_orders(Automaton& result) const {
    base::Numbering<std::vector<State>> subsets;
    std::vector<State> firsts;
    std::vector<State> image;
    for (State state = 0; state < states_.size(); ++state) {
      image.push_back(state);
      if (states_[state].first == Phase::checking) continue;
      std::vector<State> subset;
      for (const RankedState& ranked : states_[state].second) subset.push_back(ranked.state);
      const std::uint32_t number = subsets(subset);
      if (number == firsts.size()) firsts.push_back(state);
      image.back() = firsts[number];
    }
    std::vector<std::vector<Edge>> merged(result.size());
    for (State state = 0; state < result.size(); ++state) {
      for (Edge& edge : result.edges[state]) {
        merged[image[state]].push_back({std::move(edge.label), image[edge.target], edge.priority});
      }
    }
    result.edges = std::move(merged);
  }

  std::vector<Edge> edges(State state) {
    const Phase phase = states_[state].first;
    dd::Diagram letters = nbw_.manager.constant(true);
    std::vector<Successor> successors;
    for (const RankedState& source : states_[state].second) {
      for (const Edge& edge : nbw_.edges[source.state]) {
        if (blocks_.universal[edge.target]) letters -= edge.label;
        successors.push_back({{edge.target, next_slot(phase, source, edge)}, edge.label});
      }
    }
    keep_least_slots(successors);

    std::vector<Edge> edges;
    splitter_.for_each_class(letters, successors, [&](const dd::Diagram& label, const Slice& next) {
      if (phase == Phase::checking) {
        edges.push_back(checking_edge(label, next));
        return;
      }
      const Slice slice = split_sets(next);
      const State target = states_({Phase::following, slice});
      edges.push_back({label, target, neutral});
      // The guess may come at any late step, and each cycle has an edge to a state that is no
      // newer. So only those edges need to offer it.
      if (target <= state) edges.push_back({label, start_checking(slice), neutral});
    });
    merge_edges(edges);
    return edges;
  }

  [[nodiscard]] Slot next_slot(Phase phase, const RankedState& source, const Edge& edge) const {
    const bool stays = blocks_.of[source.state] == blocks_.of[edge.target];
    const BlockKind kind = blocks_.kind_of(edge.target);
    if (stays && role_of(source.slot) != SliceLabel::lasting) return source.slot;
    if (stays && !is_weak(kind)) {
      return slot_of(set_of(source.slot),
                     edge.priority == accepting ? SliceLabel::doomed : SliceLabel::lasting);
    }
    const bool doomed = phase == Phase::checking && kind == BlockKind::accepting;
    return slot_of(entrance, doomed ? SliceLabel::doomed : SliceLabel::lasting);
  }

  /// Makes each left child a set of its own.
  [[nodiscard]] Slice split_sets(Slice slice) const {
    close_gaps(slice, [](Slot slot) { return slot != slot_of(entrance, SliceLabel::lasting); });
    for (RankedState& ranked : slice)
      ranked.slot = slot_of(set_of(ranked.slot), SliceLabel::lasting);
    return slice;
  }

  State start_checking(Slice slice) {
    for (RankedState& ranked : slice) {
      if (blocks_.kind_of(ranked.state) == BlockKind::accepting) {
        ranked.slot = slot_of(entrance, SliceLabel::awaited);
      }
    }
    return states_({Phase::checking, std::move(slice)});
  }

  Edge checking_edge(const dd::Diagram& label, Slice slice) {
    close_gaps(slice, [](Slot slot) {
      return role_of(slot) == SliceLabel::lasting && set_of(slot) != entrance;
    });
    const bool breakpoint = std::ranges::none_of(slice, [](const RankedState& ranked) {
      return role_of(ranked.slot) == SliceLabel::awaited;
    });
    for (RankedState& ranked : slice) {
      if (breakpoint && role_of(ranked.slot) == SliceLabel::doomed) {
        ranked.slot = slot_of(set_of(ranked.slot), SliceLabel::awaited);
      }
    }
    return {label, states_({Phase::checking, std::move(slice)}), breakpoint ? accepting : neutral};
  }

  /// Numbers from 0, in each block, the occupied slots for which `is_set` holds. The states of any
  /// other slot go with the next such set on their right, or else with the entrance.
  void close_gaps(Slice& slice, bool (*is_set)(Slot)) const {
    using BlockSlot = std::pair<std::uint32_t, Slot>;
    std::vector<BlockSlot> sets;
    for (const RankedState& ranked : slice) {
      if (is_set(ranked.slot)) sets.emplace_back(blocks_.of[ranked.state], ranked.slot);
    }
    sets = base::sorted_set(std::move(sets));
    for (RankedState& ranked : slice) {
      const std::uint32_t block = blocks_.of[ranked.state];
      const auto first = std::ranges::lower_bound(sets, BlockSlot{block, 0});
      const auto own = std::ranges::lower_bound(sets, BlockSlot{block, ranked.slot});
      const bool found = own != sets.end() && own->first == block;
      ranked.slot =
          slot_of(found ? static_cast<std::uint32_t>(own - first) : entrance, role_of(ranked.slot));
    }
  }

  const Automaton& nbw_;
  SccBlocks blocks_;
  LetterSplitter splitter_;
  base::Numbering<std::pair<Phase, Slice>> states_;
};

}  // namespace

Automaton complement(const Automaton& nbw) {
  const Automaton small = is_deterministic(nbw) ? prune(nbw) : reduce(nbw);
  if (small.initial.empty()) return universal(nbw.manager);
  if (is_deterministic(small)) return reduce(to_buchi(dualize(small)));
  return reduce(SliceConstruction(small).build());
}

}  // namespace veil::automata
