#include "helpers/random.hpp"

#include <fmt/format.h>

#include <array>
#include <vector>

#include "ltl/formula/relation.hpp"
#include "support/base/sorted.hpp"

namespace veil::test {

using ltl::Op;

ltl::SignalSet Random::subset(std::uint32_t signals) {
  ltl::SignalSet set;
  for (ltl::Signal signal = 0; signal < signals; ++signal) {
    if (coin()) set.push_back(signal);
  }
  return set;
}

ltl::Lasso Random::lasso(std::uint32_t signals) {
  ltl::Lasso word;
  for (auto steps = below(4); steps > 0; --steps) word.prefix.push_back(subset(signals));
  for (auto steps = 1 + below(4); steps > 0; --steps) word.cycle.push_back(subset(signals));
  return word;
}

ltl::Formula Random::formula(ltl::Pool& pool, std::uint32_t signals, std::uint32_t operators) {
  if (operators == 0) {
    const ltl::Formula signal = pool.signal(below(signals));
    return coin() ? signal : !signal;
  }
  constexpr std::array unary{Op::next, Op::eventually, Op::always};
  constexpr std::array binary{Op::conjunction, Op::disjunction, Op::conjunction,
                              Op::disjunction, Op::equivalence, Op::until,
                              Op::release,     Op::weak_until,  Op::strong_release};
  if (coin()) {
    const Op op = unary[below(unary.size())];
    return pool.make(op, {formula(pool, signals, operators - 1)});
  }
  const Op op = binary[below(binary.size())];
  const std::uint32_t left = below(operators);
  return pool.make(op,
                   {formula(pool, signals, left), formula(pool, signals, operators - 1 - left)});
}

ltl::Formula Random::formula_with_past(ltl::Pool& pool, std::uint32_t signals,
                                       std::uint32_t operators, bool future) {
  if (operators == 0 && below(5) == 0) {
    std::vector<ltl::Bit> bits(3);
    for (ltl::Bit& bit : bits) bit = {below(signals), below(2), future && coin() ? 1 : 0};
    return comparison(pool, letters(dd::Manager(), 3), bits);
  }
  if (operators == 0) return formula(pool, signals, 0);
  // Those that look ahead come last.
  constexpr std::array unary{Op::yesterday, Op::weak_yesterday, Op::next, Op::eventually,
                             Op::always};
  constexpr std::array binary{Op::conjunction, Op::disjunction, Op::equivalence, Op::since,
                              Op::trigger,     Op::until,       Op::release,     Op::weak_until};
  if (coin()) {
    const Op op = unary[below(future ? unary.size() : 2)];
    return pool.make(op, {formula_with_past(pool, signals, operators - 1, future)});
  }
  const Op op = binary[below(future ? binary.size() : 5)];
  const std::uint32_t left = below(operators);
  return pool.make(op, {formula_with_past(pool, signals, left, future),
                        formula_with_past(pool, signals, operators - 1 - left, future)});
}

dd::Diagram Random::letters(const dd::Manager& manager, std::uint32_t signals) {
  dd::Diagram set = manager.constant(false);
  for (auto cubes = 1 + below(2); cubes > 0; --cubes) {
    dd::Cube cube;
    for (const ltl::Signal signal : subset(signals)) cube.push_back({signal, coin()});
    set |= manager.cube(cube);
  }
  return set;
}

automata::Automaton Random::automaton(const dd::Manager& manager, std::uint32_t signals,
                                      std::uint32_t states, automata::Priority least,
                                      automata::Priority greatest) {
  automata::Automaton result{manager, {0}, std::vector<std::vector<automata::Edge>>(states)};
  for (auto& edges : result.edges) {
    for (auto count = 1 + below(3); count > 0; --count) {
      edges.push_back(
          {letters(manager, signals), below(states), least + below(greatest - least + 1)});
    }
    merge_edges(edges);
  }
  return result;
}

problem::Problem Random::problem() {
  problem::Problem result;
  const std::uint32_t signals = 3 + below(2);
  const std::uint32_t inputs = 1 + below(2);
  for (std::uint32_t i = 0; i < signals; ++i) {
    result.signals.declare(
        {"p" + std::to_string(i), i < inputs ? problem::Role::input : problem::Role::output});
  }
  const auto small = [&](std::uint32_t most) {
    return formula(*result.pool, signals, 1 + below(most));
  };
  result.spec = small(4);
  for (auto count = 1 + below(2); count > 0; --count) {
    result.secrets.push_back({"secret" + std::to_string(count), small(3),
                              below(3) == 0 ? small(2) : result.pool->constant(true)});
  }
  result.hidden = ltl::SignalSet{};
  for (ltl::Signal signal = 0; signal < signals; ++signal) {
    if (below(3) > 0) result.hidden->push_back(signal);
  }
  if (below(3) == 0) result.observers[0].knows = problem::Knowledge::spec;
  if (below(4) == 0) result.semantics = problem::Semantics::moore;
  return result;
}

problem::Problem Random::unusual_problem() {
  problem::Problem result;
  ltl::Pool& pool = *result.pool;
  const std::uint32_t signals = 2 + below(2);
  const std::uint32_t inputs = below(signals + 1);
  std::vector<ltl::Formula> all;
  for (std::uint32_t i = 0; i < signals; ++i) {
    const problem::Role role = i < inputs ? problem::Role::input : problem::Role::output;
    all.push_back(pool.signal(result.signals.declare({"p" + std::to_string(i), role})));
  }
  const auto ltl = [&] {
    return coin() ? formula(pool, signals, below(4)) : formula_with_past(pool, signals, below(4));
  };
  const auto language = [&] {
    if (below(6) > 0) return ltl();
    return pool.automaton(result.automata.add(automaton(dd::Manager(), signals, 1 + below(2))),
                          all);
  };
  for (auto count = below(4); count > 0; --count)
    result.spec = result.spec & (coin() ? always(ltl()) : language());
  if (below(3) == 0) result.assumptions = coin() ? always(eventually(ltl())) : language();
  if (coin()) result.observers[0].knows = problem::Knowledge::spec;
  result.observers.push_back(
      {coin() ? problem::Knowledge::spec : problem::Knowledge::nothing, subset(signals), "other"});
  for (auto count = 1 + below(2); count > 0; --count) {
    problem::Secret secret{"secret" + std::to_string(count), ltl(), pool.constant(true),
                           below(4) / 3};
    if (coin()) {
      secret.hindsight = below(3) == 0 ? ltl::forever : below(3);
    } else {
      secret.formula = language();
      if (below(3) == 0) secret.trigger = language();
    }
    result.secrets.push_back(secret);
  }
  result.hidden =
      below(4) == 0 ? base::set_union(result.inputs(), result.outputs()) : subset(signals);
  if (below(4) == 0) result.semantics = problem::Semantics::moore;
  return result;
}

std::string Random::problem_file() {
  const auto pick = [&](const std::vector<std::string>& choices) {
    return choices[below(choices.size())];
  };
  const bool is_finite = coin();
  const bool has_variables = !is_finite || coin();
  std::vector<std::string> atoms{"a", "!a", "b", "!b"};
  if (has_variables) {
    // Three values leave one code of the two bits out of range.
    atoms.insert(atoms.end(), {"x == 0", "x >= 1", "x != 2", "mode == off", "mode != high"});
  }
  const auto formula = [&] {
    const std::string shape = pick({"G({0} -> {1})", "G({0} -> X({1}))", "G({0} -> F({1}))",
                                    "F({0} & {1})", "({0}) U ({1})", "F({0}) <-> G({1})"});
    const std::string first = pick(atoms);
    return fmt::format(fmt::runtime(shape), first, pick(atoms));
  };
  const std::string spec = formula();
  const std::string secret = is_finite || coin()
                                 ? fmt::format(R"("{}")", formula())
                                 : fmt::format(R"({{"never_knows": "{}"}})", pick(atoms));
  const std::string hidden =
      has_variables ? pick({R"("x", "b")", R"("a", "mode")", R"("x", "a", "mode", "b")"})
                    : pick({R"("a")", R"("b")", R"("a", "b")"});
  return fmt::format(
      R"({{"inputs": ["a"{}], "outputs": ["b"{}], "spec": "{}", "secrets": [{}], "hidden": [{}],
           "finite": {}, "observer_knows": "{}"}})",
      has_variables ? R"(, {"name": "x", "range": [0, 2]})" : "",
      has_variables ? R"(, {"name": "mode", "values": ["off", "low", "high"]})" : "", spec, secret,
      hidden, is_finite, pick({"nothing", "spec"}));
}

void Random::add_masks(problem::Problem& problem) {
  const ltl::Signal signals = problem.signals.size();
  problem.hidden = base::set_intersection(subset(signals), subset(signals));
  problem.window = 1 + below(3);
  problem.budget = below(4);
  for (ltl::Signal signal = 0; signal < signals; ++signal) {
    if (base::contains(*problem.hidden, signal) || below(3) == 0) continue;
    problem::Mask mask{problem.signals.declare(
                           {"hide_" + problem.name_of(signal), problem::Role::mask, std::nullopt}),
                       {signal},
                       {},
                       1 + below(2)};
    if (below(3) == 0)
      mask.prices.push_back({formula_with_past(*problem.pool, signals, below(2), false), below(3)});
    problem.masks.push_back(mask);
  }
}

std::string text_of(ltl::Formula formula) {
  constexpr std::array names{
      "1",        "0",         "p",      "!p",     "&",     "|",      "<->",       "xor",
      "relation", "!relation", "F",      "G",      "U",     "R",      "W",         "M",
      "Y",        "Z",         "S",      "T",      "latch", "!latch", "automaton", "!automaton",
      "opaque",   "!opaque",   "exists", "forall", "X"};
  const std::string name = names.at(static_cast<std::size_t>(formula.op()));
  if (is_literal(formula)) return name + std::to_string(formula.index());
  if (formula.operands().empty()) return names.at(formula.is_true() ? 0 : 1);
  if (formula.operands().size() == 1) return name + " " + text_of(formula[0]);
  std::string text;
  for (const ltl::Formula operand : formula.operands()) {
    text += (text.empty() ? "(" : " " + name + " ") + text_of(operand);
  }
  return text + ")";
}

}  // namespace veil::test
