#include "io/problem/hiding_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "io/problem/patterns.hpp"
#include "ltl/parse/parser.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

using problem::Cost;
using problem::Problem;

/// The machine remembers what each step of the window has cost.
constexpr Cost max_window = 1'000;

ltl::SignalSet matching(const Word& written, const ltl::Vocabulary& vocabulary) {
  const Pattern pattern(written);
  ltl::SignalSet matches;
  for (ltl::Signal signal = 0; signal < vocabulary.names().size(); ++signal) {
    const ltl::DeclaredVariable* variable = vocabulary.variable_with_bit(signal);
    if (pattern.matches(variable != nullptr ? variable->name : vocabulary.names()[signal])) {
      matches.push_back(signal);
    }
  }
  if (matches.empty()) written.fail("no signal matches " + text::quote(written.text));
  return matches;
}

void set_costs(Problem& problem, const ltl::Vocabulary& vocabulary,
               const std::vector<StatedCost>& costs, CostOrigins& origins) {
  // Buses and patterns go first, so that the cost of one signal overrules theirs.
  for (const bool groups : {true, false}) {
    CostOrigins stated;
    for (const StatedCost& entry : costs) {
      const std::string& name = entry.name.text;
      const bool is_group = !vocabulary.find(name) && vocabulary.variable(name) == nullptr;
      if (is_group != groups) continue;
      for (const ltl::Signal signal : signals_named(entry.name, vocabulary)) {
        const auto [earlier, is_new] = stated.emplace(signal, &entry);
        const bool has_prices = !entry.prices.empty() || !earlier->second->prices.empty();
        if (!is_new && (earlier->second->cost != entry.cost || has_prices)) {
          entry.name.fail(fmt::format("{} is given two different costs",
                                      text::quote(problem.signals.unit_name(signal))));
        }
        problem.signals[signal].cost = entry.cost;
        origins[signal] = &entry;
      }
    }
  }
}

void require_sum_fits(const Problem& problem, const CostOrigins& origins) {
  const Cost limit = std::numeric_limits<Cost>::max() / problem.window.value_or(1);
  Cost sum = problem.signals.size() - origins.size();  // The other signals cost 1 each.
  for (const auto& [signal, origin] : origins) {
    const problem::Variable* variable = problem.signals.variable_of(signal);
    if (variable != nullptr && variable->bits[0] != signal) continue;
    Cost cost = origin->cost.value_or(0);
    for (const StatedPrice& price : origin->prices) cost = std::max(cost, price.cost);
    if (cost > limit - sum) {
      origin->name.fail(fmt::format("the sum of the costs overflows: the limit is {}", limit));
    }
    sum += cost;
  }
}

ltl::SignalSet hidden_set(const Problem& problem, const ltl::Vocabulary& vocabulary,
                          const Words& names) {
  ltl::SignalSet hidden;
  for (const Word& name : names) {
    for (const ltl::Signal signal : signals_named(name, vocabulary)) {
      if (!problem.signals[signal].cost) {
        name.fail(fmt::format("the signal {} cannot be hidden: its cost is null or 'never'",
                              text::quote(problem.signals.unit_name(signal))));
      }
      hidden.push_back(signal);
    }
  }
  return base::sorted_set(std::move(hidden));
}

std::uint32_t parse_window(const Word& word) {
  const Cost steps = parse_natural(word, "the window, unless 'forever',");
  if (steps == 0 || steps > max_window) {
    word.fail(fmt::format("the window must have from 1 to {} steps, not {}", max_window, steps));
  }
  return static_cast<std::uint32_t>(steps);
}

}  // namespace

ltl::SignalSet signals_named(const Word& name, const ltl::Vocabulary& vocabulary) {
  ltl::SignalSet group = vocabulary.find_group(name.text);
  if (group.empty() && is_pattern(name.text)) return matching(name, vocabulary);
  if (group.empty()) name.fail(vocabulary.complain_of(name.text));
  const ltl::DeclaredVariable* variable = vocabulary.variable_with_bit(group[0]);
  if (variable != nullptr && variable->name != name.text) {
    name.fail(fmt::format("{} is a bit of {}, which is hidden, seen and paid for as a whole",
                          text::quote(name.text), text::quote(variable->name)));
  }
  return group;
}

CostOrigins set_hiding_terms(Problem& problem, const ltl::Vocabulary& vocabulary,
                             const Statement& statement,
                             const std::vector<StatedCost>& flag_costs) {
  if (statement.masking()) {
    problem.window =
        statement.window && !statement.averages_masks() ? parse_window(*statement.window) : 1;
  }
  if (const auto& energy = statement.energy) {
    if (statement.window || statement.budget) {
      energy->capacity.fail("'energy' stands in place of 'window' and 'budget'");
    }
    problem.budget = parse_natural(energy->capacity, "the capacity");
    problem.income = parse_natural(energy->income, "the income");
  }
  CostOrigins origins;
  set_costs(problem, vocabulary, statement.costs, origins);
  set_costs(problem, vocabulary, flag_costs, origins);
  require_sum_fits(problem, origins);
  for (const auto& [signal, origin] : origins) {
    if (origin->prices.empty() || problem.window) continue;
    origin->name.fail("a price that depends on the history needs a 'window'");
  }

  if (statement.hidden || problem.window) {
    problem.hidden = hidden_set(problem, vocabulary, statement.hidden.value_or(Words{}));
  }
  if (const auto& budget = statement.budget; budget && !statement.averages_masks()) {
    problem.budget = parse_natural(*budget, "the budget");
    if (problem.hidden && !problem.window && problem.cost_of(*problem.hidden) > *problem.budget) {
      budget->fail(fmt::format("the hidden set costs {}, which is over the budget of {}",
                               problem.cost_of(*problem.hidden), *problem.budget));
    }
  }
  return origins;
}

void declare_masks(Problem& problem, ltl::Vocabulary& vocabulary, const Word& window) {
  problem::SignalTable& signals = problem.signals;
  const ltl::SignalSet all = base::set_union(problem.inputs(), problem.outputs());
  for (const ltl::Signal unit : signals.units(base::set_difference(all, problem.hidden.value()))) {
    const std::optional<Cost> cost = signals[unit].cost;
    if (!cost) continue;
    const std::string name = std::string(mask_prefix) + signals.unit_name(unit);
    if (vocabulary.is_declared(name)) {
      window.fail(
          fmt::format("with a window, {} is the mask of {}, but that name is taken; rename it",
                      text::quote(name), text::quote(signals.unit_name(unit))));
    }
    vocabulary.declare(name, window.source, window.offset);
    const ltl::Signal mask = signals.declare({name, problem::Role::mask, std::nullopt});
    problem.masks.push_back({mask, signals.whole({unit}), {}, *cost});
  }
}

void set_prices(Problem& problem, const CostOrigins& origins, ltl::Scope& scope) {
  for (const auto& [signal, origin] : origins) {
    if (origin->prices.empty()) continue;
    std::vector<problem::Mask::Price> prices;
    for (const auto& [when, cost] : origin->prices) {
      prices.push_back({ltl::parse(when.source, scope).formula, cost});
      if (prices.back().when.has_future()) {
        when.source.fail(0, "a price may depend on the past, but this formula looks ahead");
      }
    }
    for (problem::Mask& mask : problem.masks) {
      if (mask.covers[0] == signal) mask.prices = prices;
    }
  }
}

}  // namespace veil::io
