#include "automata/scc_blocks.hpp"

#include <algorithm>
#include <utility>

#include "automata/scc.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::automata {
namespace {

/// Looks at the components from the last to the first, each after all that it reaches.
class BlockAnalysis {
 public:
  explicit BlockAnalysis(const Automaton& nbw)
      : nbw_(nbw), sccs_(components(nbw)), members_(sccs_.count), found_(sccs_.count) {
    for (State state = 0; state < nbw.size(); ++state) members_[sccs_.of[state]].push_back(state);
    const std::vector<Cycles> cycles = classify(nbw, sccs_);
    std::vector<State> may_reject;
    for (State state = 0; state < nbw.size(); ++state) {
      const Cycles own = cycles[sccs_.of[state]];
      if (own == Cycles::rejecting || own == Cycles::mixed) may_reject.push_back(state);
    }
    follows_rejecting_cycle_ = reachable(graph_of(nbw.edges), may_reject);
    for (std::uint32_t scc = 0; scc < sccs_.count; ++scc) {
      runtime::checkpoint();
      found_[scc].kind = kind(scc, cycles[scc]);
      found_[scc].height = height(scc);
      found_[scc].universal = is_universal(scc, cycles[scc]);
    }
  }

  [[nodiscard]] SccBlocks blocks() const {
    std::vector<Key> keys;
    keys.reserve(sccs_.count);
    for (std::uint32_t scc = 0; scc < sccs_.count; ++scc) keys.push_back(key(scc));
    keys = base::sorted_set(std::move(keys));

    SccBlocks blocks{.kinds = std::vector<BlockKind>(keys.size())};
    for (const std::uint32_t scc : sccs_.of) {
      const auto block =
          static_cast<std::uint32_t>(std::ranges::lower_bound(keys, key(scc)) - keys.begin());
      blocks.of.push_back(block);
      blocks.kinds[block] = found_[scc].kind;
      blocks.universal.push_back(found_[scc].universal);
    }
    return blocks;
  }

 private:
  struct SccInfo {
    BlockKind kind = BlockKind::rejecting;
    /// The height never grows along an edge. Modulo 3 it is 0 for an accepting component, 1 for one
    /// that is not weak, and 2 for a rejecting one.
    std::uint32_t height = 0;
    bool universal = false;
  };
  using Key = std::pair<std::uint32_t, std::uint32_t>;

  [[nodiscard]] Key key(std::uint32_t scc) const {
    return {found_[scc].height, is_weak(found_[scc].kind) ? 0 : scc};
  }

  [[nodiscard]] BlockKind kind(std::uint32_t scc, Cycles cycles) const {
    if (cycles == Cycles::mixed) {
      return branches(scc) ? BlockKind::branching : BlockKind::deterministic;
    }
    if (cycles == Cycles::none) {
      // No run stays here, so either weak kind is right. This choice leaves nothing for a
      // breakpoint to do in a safety automaton, or in a terminal one.
      const State state = members_[scc].front();
      const auto is_safe = [&](const Edge& edge) {
        return found_[sccs_.of[edge.target]].kind == BlockKind::accepting;
      };
      const bool safe =
          !follows_rejecting_cycle_[state] && std::ranges::all_of(nbw_.edges[state], is_safe);
      return safe ? BlockKind::accepting : BlockKind::rejecting;
    }
    return cycles == Cycles::accepting ? BlockKind::accepting : BlockKind::rejecting;
  }

  [[nodiscard]] bool branches(std::uint32_t scc) const {
    for (const State state : members_[scc]) {
      dd::Diagram taken = nbw_.manager.constant(false);
      for (const Edge& edge : nbw_.edges[state]) {
        if (sccs_.of[edge.target] != scc) continue;
        if (intersects(taken, edge.label)) return true;
        taken |= edge.label;
      }
    }
    return false;
  }

  [[nodiscard]] std::uint32_t height(std::uint32_t scc) const {
    std::uint32_t height = 0;
    for (const State state : members_[scc]) {
      for (const Edge& edge : nbw_.edges[state]) {
        height = std::max(height, found_[sccs_.of[edge.target]].height);
      }
    }
    const BlockKind kind = found_[scc].kind;
    const std::uint32_t residue = !is_weak(kind) ? 1 : kind == BlockKind::accepting ? 0 : 2;
    while (height % 3 != residue) ++height;
    return height;
  }

  [[nodiscard]] bool is_universal(std::uint32_t scc, Cycles cycles) const {
    return std::ranges::all_of(members_[scc], [&](State state) {
      dd::Diagram covered = nbw_.manager.constant(false);
      for (const Edge& edge : nbw_.edges[state]) {
        const std::uint32_t next = sccs_.of[edge.target];
        const bool stays_accepting = cycles == Cycles::accepting || edge.priority == accepting;
        if (next == scc ? stays_accepting : found_[next].universal) covered |= edge.label;
      }
      return covered.is_true();
    });
  }

  const Automaton& nbw_;
  Components sccs_;
  std::vector<std::vector<State>> members_;
  std::vector<SccInfo> found_;
  std::vector<bool> follows_rejecting_cycle_;  ///< by state
};

}  // namespace

SccBlocks scc_blocks(const Automaton& nbw) { return BlockAnalysis(nbw).blocks(); }

}  // namespace veil::automata
