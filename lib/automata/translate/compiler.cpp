#include "automata/translate/compiler.hpp"

#include <algorithm>
#include <utility>

#include "automata/beliefs.hpp"
#include "automata/letters.hpp"
#include "automata/operations.hpp"
#include "automata/reduce.hpp"
#include "automata/translate/latches.hpp"
#include "automata/translate/translate.hpp"
#include "support/limits/stopped.hpp"

namespace veil::automata {

using ltl::Formula;
using ltl::Op;

namespace {

std::vector<dd::Diagram> arguments_of(Formula leaf, const dd::Manager& manager) {
  Letters letters(manager);
  std::vector<dd::Diagram> arguments;
  for (const Formula operand : leaf.operands()) arguments.push_back(letters(operand));
  return arguments;
}

Automaton unfold(LazyAutomaton& lazy, const dd::Manager& manager, std::size_t max_states) {
  Automaton whole{manager, {LazyAutomaton::initial}};
  while (whole.size() < lazy.size()) {
    if (lazy.size() > max_states) throw runtime::TooLarge("the observer has too many beliefs");
    whole.edges.push_back(lazy.edges(whole.size()));
  }
  return whole;
}

}  // namespace

Automaton AutomatonCache::get(const dd::Manager& manager, Formula formula,
                              const std::function<Automaton()>& build) {
  std::unique_lock lock(mutex_);
  const auto known = stored_[formula];
  lock.unlock();
  if (known) return known->load(manager);
  // Two tasks may build the same automaton. If one waited for the other instead, it would advance
  // only at the other's share of the cores.
  Automaton automaton = build();
  auto stored = std::make_shared<const StoredAutomaton>(automaton);
  lock.lock();
  stored_[formula] = std::move(stored);
  return automaton;
}

Compiler::Compiler(GivenAutomata given, Complement complement)
    : given_(std::move(given)), complement_(std::move(complement)) {}

Automaton Compiler::buchi(const dd::Manager& manager, Formula formula) {
  return cache_.get(manager, formula, [&] { return build(manager, formula); });
}

Automaton Compiler::given(const dd::Manager& manager, Formula leaf, std::size_t max_states) {
  if (leaf.has_past()) {
    return with_past(manager, leaf, [&](const dd::Manager& own, Formula over_latches) {
      return given(own, over_latches, max_states);
    });
  }
  if (leaf.is(Op::opaque) || leaf.is(Op::not_opaque))
    return unfold(*beliefs(manager, leaf), manager, max_states);
  dd::Substitution arguments;
  for (const dd::Diagram& argument : arguments_of(leaf, manager)) {
    arguments.emplace_back(static_cast<dd::Variable>(arguments.size()), argument);
  }
  return given_[leaf.index()].load(manager, arguments);
}

std::unique_ptr<LazyAutomaton> Compiler::beliefs(const dd::Manager& manager, Formula leaf) {
  return belief_automaton(*this, leaf.pool().opacity_of(leaf), manager,
                          arguments_of(leaf, manager));
}

Automaton Compiler::build(const dd::Manager& manager, Formula f) {
  if (f.is_ltl()) return translate(manager, f);
  switch (f.op()) {
    case Op::automaton:
    case Op::opaque:
      return reduce(to_buchi(given(manager, f)));
    case Op::not_automaton:
    case Op::not_opaque:
      if (const Automaton automaton = given(manager, f); is_deterministic(automaton)) {
        return reduce(to_buchi(dualize(automaton)));
      }
      [[fallthrough]];
    case Op::forall:
      return reduce(complement_(buchi(manager, !f)));
    case Op::exists:
      return reduce(project(buchi(manager, f[0]), bound_signals(f)));
    case Op::equivalence:
      return buchi(manager, (f[0] & f[1]) | !(f[0] | f[1]));
    case Op::difference:
      return buchi(manager, (f[0] & !f[1]) | (f[1] & !f[0]));
    default:
      return build_junction(manager, f);
  }
}

Automaton Compiler::build_junction(const dd::Manager& manager, Formula junction) {
  // The translator does better on the LTL operands together than products of their automata would.
  std::vector<Formula> formulas;
  std::vector<Automaton> parts;
  for (const Formula operand : junction.operands()) {
    if (operand.is_ltl()) {
      formulas.push_back(operand);
    } else {
      parts.push_back(buchi(manager, operand));
    }
  }
  if (!formulas.empty()) parts.push_back(buchi(manager, with_operands(junction, formulas)));
  std::sort(parts.begin(), parts.end(),
            [](const Automaton& a, const Automaton& b) { return a.size() < b.size(); });

  Automaton result = parts.front();
  for (std::size_t i = 1; i < parts.size(); ++i) {
    result = junction.is(Op::conjunction) ? reduce(intersect(result, parts[i]))
                                          : unite(std::move(result), parts[i]);
  }
  return junction.is(Op::conjunction) ? result : reduce(result);
}

}  // namespace veil::automata
