#include "ltl/formula/order.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <unordered_set>

#include "ltl/formula/latch.hpp"
#include "ltl/formula/opacity.hpp"
#include "ltl/formula/relation.hpp"
#include "ltl/formula/signals.hpp"
#include "support/limits/run.hpp"

namespace veil::ltl {
namespace {

/// The signal of a literal under unary operators, such as `X F a`.
std::optional<Signal> sole_signal(Formula f) {
  while (f.operands().size() == 1) f = f[0];
  return is_literal(f) ? std::optional(f.index()) : std::nullopt;
}

/// Walks from the top, so that guards come before what they guard, and puts each new signal right
/// below the placed ones that it stands beside [FOH93].
class Interleaving {
 public:
  void walk(Formula f) {
    if (seen_.contains(!f) || !seen_.insert(f).second) return;
    runtime::checkpoint();
    if (is_latch(f)) {
      walk_circuit(f.is(Op::latch) ? f : !f);
      return;
    }
    std::vector<Signal> old_signals;
    std::vector<Signal> new_signals;
    for (const Formula operand : is_literal(f) ? std::vector{f} : f.operands()) {
      if (const auto signal = sole_signal(operand)) {
        (placed_.insert(*signal).second ? new_signals : old_signals).push_back(*signal);
      }
    }
    if (!new_signals.empty()) {
      const auto lowest =
          std::find_first_of(order.rbegin(), order.rend(), old_signals.begin(), old_signals.end());
      order.insert(lowest == order.rend() ? order.end() : lowest.base(), new_signals.begin(),
                   new_signals.end());
    }
    if (is_relation(f)) link_bits(f);
    if (f.is(Op::opaque) || f.is(Op::not_opaque)) {
      // The leaf's signals occur together in what the observer knows and in the secret, so those
      // two formulas decide which of them stand close in the order.
      const Opacity& opacity = f.pool().opacity_of(f);
      walk(opacity.known);
      walk(opacity.secret);
    }
    for (const Formula operand : f.operands()) walk(operand);
  }

  /// Brings together the bits that comparisons link, the most significant on top, since adding or
  /// comparing numbers is linear only if their bits alternate.
  void interleave_numbers() {
    if (significance_.empty()) return;
    std::map<Signal, std::size_t> first_positions;  // by leader
    std::map<Signal, std::pair<std::size_t, std::int64_t>> keys;
    for (std::size_t i = 0; i < order.size(); ++i) {
      keys[order[i]] = {first_positions.try_emplace(leader(order[i]), i).first->second,
                        -std::int64_t{significance_[order[i]]}};
    }
    std::ranges::stable_sort(order, {}, [&](Signal signal) { return keys[signal]; });
  }

  std::vector<Signal> order;

 private:
  /// Follows the wires back from a latch, so that each bit of a register lies beside the output
  /// that shows it and the input that feeds it.
  void walk_circuit(Formula latch) {
    for (const Formula member : latch_cone(latch)) {
      seen_.insert(member);
      for (const Formula operand : direct_operands(member)) walk(operand);
    }
  }

  void link_bits(Formula atom) {
    const std::vector<std::uint32_t>& significance = atom.pool().relation_of(atom).significance;
    std::optional<Signal> first;
    for (std::size_t i = 0; i < significance.size(); ++i) {
      for (const Signal signal : signals_of(atom[i])) {
        significance_[signal] = std::max(significance_[signal], significance[i]);
        if (!first) first = leader(signal);
        if (const Signal other = leader(signal); other != *first) leaders_[other] = *first;
      }
    }
  }

  Signal leader(Signal signal) {
    const auto link = leaders_.find(signal);
    return link == leaders_.end() ? signal : link->second = leader(link->second);
  }

  std::map<Signal, Signal> leaders_;  ///< a union-find structure
  std::map<Signal, std::uint32_t> significance_;
  std::unordered_set<Formula, base::Hash> seen_;
  std::unordered_set<Signal> placed_;
};

}  // namespace

std::vector<Signal> signal_order(Formula formula) { return signal_order(std::vector{formula}); }

std::vector<Signal> signal_order(const std::vector<Formula>& formulas) {
  Interleaving interleaving;
  for (const Formula formula : formulas) interleaving.walk(formula);
  interleaving.interleave_numbers();
  return interleaving.order;
}

}  // namespace veil::ltl
