#include "ltl/rewrite/step_relations.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <unordered_set>
#include <utility>
#include <vector>

#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/delay.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "support/limits/run.hpp"

namespace veil::ltl {
namespace {

class StepRelations {
 public:
  Formula operator()(Formula f) {
    if (const auto known = done_.find(f); known != done_.end()) return known->second;
    runtime::checkpoint();
    const Formula result = rewrite(f);
    done_[!f] = !result;
    return done_[f] = result;
  }

 private:
  Formula rewrite(Formula f) {
    if (f.is_boolean()) return f;
    std::vector<Formula> operands = f.operands();
    if (is_junction(f) || is_equivalence(f)) {
      for (Formula& operand : operands) operand = (*this)(operand);
      return with_operands(f, std::move(operands));
    }
    if (!f.is_ltl() || f.has_past()) return f;
    if (f.is(Op::eventually) || f.is(Op::release) || f.is(Op::strong_release)) return !(*this)(!f);
    if (f.is(Op::next)) return reach(f) ? at_step(f, 0) : f;
    if (const auto parts = separated(f)) return (*this)(*parts);

    const std::uint32_t steps = delay(f);
    if (steps == 0) return f;
    const Formula kept = implies(started(f.pool(), steps), delayed(f[0], steps));
    if (f.is(Op::always)) return always(kept);
    if (!reach(f[1]) || delay(f[1]) == steps)
      return with_operands(f, {kept, started(f.pool(), steps) & delayed(f[1], steps)});
    // The right operand is known a step sooner, and then the left one is still due for that step.
    const Formula end = started(f.pool(), steps - 1) & delayed(f[1], steps - 1);
    return f.is(Op::until) ? strong_release(end, kept) : release(end, kept);
  }

  /// The formula that is false before the given step, and true from then on.
  static Formula started(Pool& pool, std::uint32_t step) {
    return yesterday(pool.constant(true), step);
  }

  /// That a relation holds at one step. As invariants, all such conditions share the latches that
  /// tell the step, where each would have an automaton to count for it.
  Formula at_step(Formula f, std::uint32_t step) {
    if (f.is_boolean())
      return always(implies(started(f.pool(), step) & !started(f.pool(), step + 1), f));
    if (f.is(Op::next)) return at_step(f[0], step + 1);
    if (const auto known = at_steps_.find({f, step}); known != at_steps_.end())
      return known->second;
    std::vector<Formula> operands = f.operands();
    for (Formula& operand : operands) operand = at_step(operand, step);
    return at_steps_[{f, step}] = with_operands(f, std::move(operands));
  }

  /// G, U and W distribute over a conjunction on their left. That sets the relations apart from the
  /// rest and from each other, so that none is delayed for longer than it must be.
  std::optional<Formula> separated(Formula f) {
    const std::uint32_t least = f.is(Op::always) ? 0 : delay(f[1]);
    std::map<std::uint32_t, std::vector<Formula>> relations;  // by their delay
    std::vector<Formula> others;
    for (const Formula part : conjuncts(f[0], Guards::boolean)) {
      const auto steps = reach(part);
      (steps ? relations[std::max(*steps, least)] : others).push_back(part);
    }
    for (const auto& [steps, alike] : relations) others.push_back(f.pool().all_of(alike));
    if (others.size() < 2) return std::nullopt;
    for (Formula& part : others) {
      std::vector<Formula> operands = f.operands();
      operands[0] = part;
      part = with_operands(f, std::move(operands));
    }
    return f.pool().all_of(others);
  }

  /// How far a relation between steps reads ahead. Nothing for any other formula.
  std::optional<std::uint32_t> reach(Formula f) {
    if (f.is_boolean()) return 0;
    if (!f.is(Op::next) && !is_junction(f) && !is_equivalence(f)) return std::nullopt;
    if (const auto known = reaches_.find(f); known != reaches_.end()) return known->second;
    std::optional<std::uint32_t> steps = 0;
    for (const Formula operand : f.operands()) {
      const auto inner = reach(operand);
      steps = steps && inner ? std::max(steps, inner) : std::nullopt;
    }
    return reaches_[f] = steps && f.is(Op::next) ? *steps + 1 : steps;
  }

  /// The greatest reach of the relations in a formula.
  std::uint32_t delay(Formula f) {
    if (const auto steps = reach(f)) return *steps;
    if (const auto known = delays_.find(f); known != delays_.end()) return known->second;
    std::uint32_t steps = 0;
    for (const Formula operand : f.operands()) steps = std::max(steps, delay(operand));
    return delays_[f] = steps;
  }

  /// The formula that holds `steps` later just if f does now.
  Formula delayed(Formula f, std::uint32_t steps) {
    if (steps == 0) return f;
    if (f.is(Op::signal)) return yesterday(f, steps);
    if (f.is(Op::not_signal)) return !delayed(!f, steps);
    if (f.is(Op::next) && reach(f)) return delayed(f[0], steps - 1);
    if (const auto known = delayed_.find({f, steps}); known != delayed_.end()) return known->second;
    runtime::checkpoint();
    std::vector<Formula> operands = f.operands();
    for (Formula& operand : operands) operand = delayed(operand, steps);
    return delayed_[{f, steps}] = with_operands(f, std::move(operands));
  }

  FormulaMap<Formula> done_;
  FormulaMap<std::optional<std::uint32_t>> reaches_;
  FormulaMap<std::uint32_t> delays_;
  std::map<std::pair<Formula, std::uint32_t>, Formula> delayed_, at_steps_;
};

/// Adds the subformulas that are due at the next step.
void collect_obligations(Formula f, std::unordered_set<Formula, base::Hash>& visited) {
  if (!f.has_future() || !visited.insert(f).second || f.is(Op::next)) return;
  for (const Formula operand : f.operands()) collect_obligations(operand, visited);
}

}  // namespace

Formula look_back(Formula f) { return StepRelations()(f); }

Formula with_fewer_obligations(Formula f) {
  std::vector<Formula> relations;
  std::vector<Formula> parts;
  for (const Formula conjunct : operands_of(Op::conjunction, f)) {
    const bool is_relation =
        conjunct.is(Op::always) && !conjunct.has_past() && bounded_lookahead(conjunct[0]) == 1U;
    is_relation ? relations.push_back(conjunct[0]) : parts.push_back(conjunct);
  }
  const Formula relation = f.pool().all_of(relations);
  std::unordered_set<Formula, base::Hash> visited;
  collect_obligations(relation, visited);
  const std::size_t obligations = std::ranges::count(visited, Op::next, &Formula::op);
  if (obligations <= 2 * signals_of(relation).size()) return f;
  parts.push_back(look_back(always(relation)));
  return f.pool().all_of(parts);
}

}  // namespace veil::ltl
