// What a program says about a problem, in the form that a problem file and the flags also take.

#include <fmt/format.h>

#include <algorithm>
#include <type_traits>

#include "io/problem/keys/table.hpp"
#include "support/text/escape.hpp"
#include "veil/internals.hpp"

namespace veil {
namespace {

/// A member that is empty says nothing.
template <class T>
std::optional<T> given(const T& value) {
  if constexpr (std::is_enum_v<T>) {
    return value;
  } else {
    return value.empty() ? std::nullopt : std::optional(value);
  }
}

template <class T>
const std::optional<T>& given(const std::optional<T>& value) {
  return value;
}

io::Word word(std::string_view place, const std::string& text) {
  io::Word result{text, io::decode(std::string(place), text)};
  if (result.source.text().find(text::replacement_character) != std::string_view::npos)
    result.fail("this name is not UTF-8");
  return result;
}

io::Words words(std::string_view place, const Signals& names) {
  io::Words result;
  for (const std::string& name : names) result.push_back(word(place, name));
  return result;
}

io::Document formula(std::string_view place, const std::string& text) {
  return {io::Format::formula, io::decode(std::string(place), text)};
}

io::Word steps(std::string_view place, std::uint32_t count) {
  static_assert(window_forever == hindsight_forever);
  return word(place, count == window_forever ? "forever" : std::to_string(count));
}

/// What messages call a member of Definition, given its key, or a member of Overrides.
template <class Terms>
std::string place(std::string_view key) {
  if constexpr (std::is_same_v<Terms, Definition>) return std::string(key);
  const auto row = std::ranges::find(io::keys(), key, &io::Key::name);
  if (row != io::keys().end()) return std::string(row->long_flag());
  std::string flag = fmt::format("--{}", key);
  std::ranges::replace(flag, '_', '-');
  return flag;
}

template <class Terms>
io::StatedSecret without_name(const Secret& secret) {
  const auto at = place<Terms>;
  if (!secret.independent_of.empty()) {
    if (!(secret.formula + secret.never_knows + secret.trigger + secret.max_posterior).empty())
      throw Error("a secret with independent_of has no formula");
    return io::independence_of(words(at("independent_of"), secret.independent_of),
                               word(at("independent_of"), ""));
  }
  if (secret.never_knows.empty()) {
    if (secret.hindsight != 0) throw Error("only never_knows takes a hindsight");
    io::StatedSecret result{formula(at("secret"), secret.formula)};
    if (given(secret.trigger)) result.trigger = formula(at("trigger"), secret.trigger);
    return result;
  }
  if (!(secret.formula + secret.trigger).empty())
    throw Error("a secret with never_knows has neither a formula nor a trigger");
  return {.secret = formula(at("never_knows"), secret.never_knows),
          .hindsight = steps(at("hindsight"), secret.hindsight)};
}

/// The members that Definition and Overrides have in common.
template <class Terms>
io::Statement common_part(const Terms& terms) {
  const auto at = place<Terms>;
  io::Statement to{
      .assume_premise = terms.assume_premise, .coins = terms.coins, .finite = terms.finite};
  if (const auto names = given(terms.inputs)) to.signals.inputs = words(at("inputs"), *names);
  if (const auto names = given(terms.outputs)) to.signals.outputs = words(at("outputs"), *names);
  if (const auto names = given(terms.unobservable))
    to.unobservable = words(at("unobservable"), *names);
  if (terms.semantics) to.semantics = static_cast<problem::Semantics>(*terms.semantics);
  for (const std::string& text : terms.spec) to.spec.push_back(formula(at("spec"), text));
  for (const std::string& text : terms.assume) to.assume.push_back(formula(at("assume"), text));
  for (const Secret& secret : terms.secrets) {
    io::StatedSecret& stated = to.secrets.emplace_back(without_name<Terms>(secret));
    stated.name = given(secret.name);
    if (given(secret.from)) stated.from = word(at("from"), secret.from);
    if (given(secret.max_posterior))
      stated.max_posterior = word(at("max_posterior"), secret.max_posterior);
  }
  if (const auto knows = given(terms.observer))
    to.observer = static_cast<problem::Knowledge>(*knows);
  if (terms.hidden) to.hidden = words(at("hidden"), *terms.hidden);
  if (terms.budget) to.budget = word(at("budget"), std::to_string(*terms.budget));
  if (terms.window) to.window = steps(at("window"), *terms.window);
  if (given(terms.weights_log)) to.weights_log = {terms.weights_log.string()};
  if (terms.average)
    to.average = word(at("average"), terms.average == Mean::worst ? "worst" : "expected");
  if (given(terms.max_average)) to.max_average = word(at("max_average"), terms.max_average);
  return to;
}

void add_variables(const Definition& definition, io::Statement& to) {
  for (const auto& [name, domain] : definition.variables) {
    if (std::ranges::count(definition.inputs, name) +
            std::ranges::count(definition.outputs, name) ==
        0)
      throw Error(fmt::format("the variable {} is no input or output", text::in_quotes(name)));
    to.variables.push_back(
        {word("variables", name), domain.low, domain.high, words("values", domain.values)});
  }
}

void add_costs(const Definition& definition, io::Statement& to) {
  auto costs = definition.costs;
  for (const auto& priced : definition.prices) costs.try_emplace(priced.first, 1);
  for (const auto& [name, cost] : costs) {
    auto& entry = to.costs.emplace_back(io::StatedCost{word("costs", name), cost});
    if (!definition.prices.contains(name)) continue;
    for (const Price& price : definition.prices.at(name))
      entry.prices.push_back({formula("when", price.when), price.cost});
  }
  if (const auto& energy = definition.energy) {
    to.energy = {word("capacity", std::to_string(energy->capacity)),
                 word("income", std::to_string(energy->income))};
  }
}

void add_quantities(const Definition& definition, io::Statement& to) {
  for (const auto& [when, weight] : definition.weights)
    (to.weights ? *to.weights : to.weights.emplace())
        .push_back({formula("when", when), word("weight", weight)});
  for (const auto& [cost, when, guessed] : definition.minimize) {
    if (given(when) && given(guessed)) throw Error("an item has either when or guessed, not both");
    auto& item = to.minimize.emplace_back(io::StatedItem{io::decode("cost", cost)});
    if (given(when)) item.when = formula("when", when);
    if (given(guessed)) item.guessed = word("guessed", guessed);
  }
}

}  // namespace

io::Statement statement_of(const Definition& definition) {
  io::Statement to = common_part(definition);
  add_variables(definition, to);
  for (const auto& [name, text] : definition.define)
    to.definitions.push_back({word("define", name), io::decode("define", text)});
  if (given(definition.spec_file))
    to.spec.push_back(require_language(io::read_document({definition.spec_file.string()})));
  for (const auto& [name, view] : definition.observers) {
    auto& observer = to.observers.emplace_back(io::StatedObserver{word("observers", name)});
    if (view.sees) observer.sees = words("sees", *view.sees);
    if (view.knows) observer.knows = static_cast<problem::Knowledge>(*view.knows);
  }
  add_costs(definition, to);
  add_quantities(definition, to);
  return to;
}

io::Statement statement_of(const Overrides& overrides) {
  if (std::ranges::any_of(overrides.secrets,
                          [](const Secret& secret) { return !secret.from.empty(); }))
    throw Error("a secret among the overrides cannot name an observer");
  io::Statement to = common_part(overrides);
  to.signals.is_partition = true;
  for (const auto& file : overrides.spec_files) to.formula_files.push_back({file.string()});
  for (const auto& file : overrides.tlsf_files) to.tlsf_files.push_back({file.string()});
  for (const auto& [name, value] : overrides.parameters)
    to.parameters.push_back({word("--param", name), word("--param", std::to_string(value))});
  if (given(overrides.part_file)) to.part_file = {overrides.part_file.string()};
  for (const auto& [name, cost] : overrides.costs) to.costs.push_back({word("--cost", name), cost});
  for (const std::string& term : overrides.minimize)
    to.minimize.push_back({io::decode("--minimize", term)});
  if (given(overrides.max_posterior))
    to.max_posterior = word("--max-posterior", overrides.max_posterior);
  return to;
}

}  // namespace veil
