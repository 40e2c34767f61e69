#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "support/base/sorted.hpp"
#include "support/text/escape.hpp"
#include "veil/internals.hpp"

namespace veil {
namespace {

io::Word word(const char* place, const std::string& text) {
  io::Word result{text, io::decode(place, text)};
  if (result.source.text().find(text::replacement_character) != std::string_view::npos) {
    result.fail("this name is not UTF-8");
  }
  return result;
}

io::Words words(const char* place, const Signals& names) {
  io::Words result;
  for (const std::string& name : names) result.push_back(word(place, name));
  return result;
}

io::Document formula(const char* place, const std::string& text) {
  return {io::Format::formula, io::decode(place, text)};
}

std::optional<std::string> unless_empty(const std::string& text) {
  return text.empty() ? std::nullopt : std::optional(text);
}

std::string text_of_window(std::uint32_t steps) {
  return steps == window_forever ? "forever" : std::to_string(steps);
}

std::string text_of(Mean mean) { return mean == Mean::worst ? "worst" : "expected"; }

io::SecretText text_of(const Secret& secret) {
  if (!secret.independent_of.empty()) {
    if (!(secret.formula + secret.never_knows + secret.trigger + secret.max_posterior).empty())
      throw Error("a secret with independent_of has no formula");
    return {.independent_of = list_of(secret.independent_of)};
  }
  const bool is_step = !secret.never_knows.empty();
  if (is_step && !(secret.formula.empty() && secret.trigger.empty())) {
    throw Error("a secret with never_knows has neither a formula nor a trigger");
  }
  if (!is_step && secret.hindsight != 0) throw Error("only never_knows takes a hindsight");
  io::SecretText text{is_step ? secret.never_knows : secret.formula, unless_empty(secret.trigger),
                      unless_empty(secret.name), is_step};
  text.max_posterior = unless_empty(secret.max_posterior);
  if (is_step) {
    text.hindsight =
        secret.hindsight == hindsight_forever ? "forever" : std::to_string(secret.hindsight);
  }
  return text;
}

io::StatedSecret stated(const Secret& secret) {
  const io::SecretText text = text_of(secret);
  io::StatedSecret result{formula(text.is_step ? "never_knows" : "secret", text.formula)};
  if (text.independent_of)
    result = io::independence_of(words("independent_of", secret.independent_of),
                                 word("independent_of", ""));
  result.name = unless_empty(secret.name);
  if (text.trigger) result.trigger = formula("trigger", *text.trigger);
  if (text.hindsight) result.hindsight = word("hindsight", *text.hindsight);
  if (text.max_posterior) result.max_posterior = word("max_posterior", *text.max_posterior);
  if (!secret.from.empty()) result.from = word("from", secret.from);
  return result;
}

void state_signals(const Definition& definition, io::Statement& statement) {
  if (!definition.inputs.empty()) statement.signals.inputs = words("inputs", definition.inputs);
  if (!definition.outputs.empty()) statement.signals.outputs = words("outputs", definition.outputs);
  for (const auto& [name, domain] : definition.variables) {
    if (std::ranges::count(definition.inputs, name) +
            std::ranges::count(definition.outputs, name) ==
        0) {
      throw Error(fmt::format("the variable {} is no input or output", text::in_quotes(name)));
    }
    statement.variables.push_back(
        {word("variables", name), domain.low, domain.high, words("values", domain.values)});
  }
}

void state_formulas(const Definition& definition, io::Statement& statement) {
  for (const auto& [name, text] : definition.define) {
    statement.definitions.push_back({word("define", name), io::decode("define", text)});
  }
  for (const std::string& text : definition.assume) {
    statement.assume.push_back(formula("assume", text));
  }
  for (const std::string& text : definition.spec) statement.spec.push_back(formula("spec", text));
  if (!definition.spec_file.empty()) {
    statement.spec.push_back(require_language(io::read_document({definition.spec_file.string()})));
  }
  for (const Secret& secret : definition.secrets) statement.secrets.push_back(stated(secret));
}

void state_costs(const Definition& definition, io::Statement& statement) {
  auto costs = definition.costs;
  for (const auto& priced : definition.prices) costs.try_emplace(priced.first, 1);
  for (const auto& [name, cost] : costs) {
    auto& entry = statement.costs.emplace_back(io::StatedCost{word("costs", name), cost});
    if (!definition.prices.contains(name)) continue;
    for (const Price& price : definition.prices.at(name)) {
      entry.prices.push_back({formula("when", price.when), price.cost});
    }
  }
  if (definition.budget) statement.budget = word("budget", std::to_string(*definition.budget));
  if (definition.window) statement.window = word("window", text_of_window(*definition.window));
}

void state_observers(const Definition& definition, io::Statement& statement) {
  statement.observer = static_cast<problem::Knowledge>(definition.observer);
  if (definition.hidden) statement.hidden = words("hidden", *definition.hidden);
  for (const auto& [name, view] : definition.observers) {
    auto& observer = statement.observers.emplace_back(io::StatedObserver{word("observers", name)});
    if (view.sees) observer.sees = words("sees", *view.sees);
    if (view.knows) observer.knows = static_cast<problem::Knowledge>(*view.knows);
  }
}

void state_quantities(const Definition& definition, io::Statement& statement) {
  std::vector<io::StatedWeight> weights;
  weights.reserve(definition.weights.size());
  for (const auto& [when, weight] : definition.weights)
    weights.push_back({formula("when", when), word("weight", weight)});
  if (!weights.empty()) statement.weights = std::move(weights);
  if (!definition.weights_log.empty()) statement.weights_log = {definition.weights_log.string()};
  for (const auto& [cost, when, guessed] : definition.minimize) {
    if (!when.empty() && !guessed.empty())
      throw Error("an item has either when or guessed, not both");
    auto& item = statement.minimize.emplace_back(io::StatedItem{io::decode("cost", cost)});
    if (!when.empty()) item.when = formula("when", when);
    if (!guessed.empty()) item.guessed = word("guessed", guessed);
  }
  if (definition.average) statement.average = word("average", text_of(*definition.average));
  if (!definition.max_average.empty())
    statement.max_average = word("max_average", definition.max_average);
  if (const auto& energy = definition.energy) {
    statement.energy = {word("capacity", std::to_string(energy->capacity)),
                        word("income", std::to_string(energy->income))};
  }
}

io::Statement statement_of(const Definition& definition) {
  io::Statement statement{.assume_premise = definition.assume_premise,
                          .coins = definition.coins,
                          .finite = definition.finite};
  if (definition.semantics) {
    statement.semantics = static_cast<problem::Semantics>(*definition.semantics);
  }
  state_signals(definition, statement);
  state_formulas(definition, statement);
  state_costs(definition, statement);
  state_observers(definition, statement);
  statement.unobservable = words("unobservable", definition.unobservable);
  state_quantities(definition, statement);
  return statement;
}

void request_specification(const Overrides& overrides, io::ProblemRequest& request) {
  request.formulas = overrides.spec;
  for (const auto& file : overrides.spec_files) request.formula_files.push_back({file.string()});
  for (const auto& file : overrides.tlsf_files) request.tlsf_files.push_back({file.string()});
  std::vector<std::string> parameters;
  for (const auto& [name, value] : overrides.parameters) {
    parameters.push_back(fmt::format("{}={}", text::in_quotes(name), value));
  }
  request.parameters = fmt::to_string(fmt::join(parameters, ","));
  if (overrides.inputs) request.inputs = list_of(*overrides.inputs);
  if (overrides.outputs) request.outputs = list_of(*overrides.outputs);
  if (!overrides.part_file.empty()) request.part_file = {overrides.part_file.string()};
  if (overrides.semantics) {
    request.semantics = overrides.semantics == Semantics::mealy ? "mealy" : "moore";
  }
  request.finite = overrides.finite;
  request.assumptions = overrides.assume;
  request.assume_premise = overrides.assume_premise;
}

void request_privacy(const Overrides& overrides, io::ProblemRequest& request) {
  for (const Secret& secret : overrides.secrets) {
    if (!secret.from.empty()) throw Error("a secret among the overrides cannot name an observer");
    request.secrets.push_back(text_of(secret));
  }
  constexpr std::array knowledge{"nothing", "spec", "transducer"};
  if (overrides.observer) {
    request.observer = knowledge.at(static_cast<std::size_t>(*overrides.observer));
  }
  if (overrides.hidden) request.hidden = list_of(*overrides.hidden);
  std::vector<std::string> costs;
  for (const auto& [name, cost] : overrides.costs) {
    costs.push_back(text::in_quotes(name) + "=" + (cost ? std::to_string(*cost) : "never"));
  }
  request.costs = fmt::to_string(fmt::join(costs, ","));
  if (overrides.budget) request.budget = std::to_string(*overrides.budget);
  if (overrides.window) request.window = text_of_window(*overrides.window);
  request.coins = overrides.coins;
  request.max_posterior = unless_empty(overrides.max_posterior);
  if (!overrides.weights_log.empty()) request.weights_log = {overrides.weights_log.string()};
  if (overrides.unobservable) request.unobservable = list_of(*overrides.unobservable);
  request.minimize = overrides.minimize;
  if (overrides.average) request.average = text_of(*overrides.average);
  request.max_average = unless_empty(overrides.max_average);
  request.is_for_judging = overrides.for_judging;
}

io::LoadedProblem read(std::optional<io::Input> input, const Overrides& overrides,
                       const Limits& limits) {
  io::ProblemRequest request{std::move(input)};
  request_specification(overrides, request);
  request_privacy(overrides, request);
  if (!request.problem && request.formulas.empty() && request.formula_files.empty() &&
      request.tlsf_files.empty() && request.secrets.empty()) {
    throw Error("no problem is given");
  }
  return within(limits, [&] { return io::load_problem(request); });
}

}  // namespace

std::string list_of(const Signals& names) {
  std::string list;
  for (const std::string& name : names) list += (list.empty() ? "" : ",") + text::in_quotes(name);
  return list;
}

Problem::Problem(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Problem Problem::load(const std::filesystem::path& file) { return load(file, {}); }

Problem Problem::load(const std::filesystem::path& file, const Overrides& overrides,
                      const Limits& limits) {
  const auto input = file.empty() ? std::nullopt : std::optional(io::Input{file.string()});
  return Problem(std::make_shared<Data>(Data{read(input, overrides, limits)}));
}

Problem Problem::parse(std::string_view text) { return parse(text, {}); }

Problem Problem::parse(std::string_view text, const Overrides& overrides, const Limits& limits) {
  const io::Input input{"problem", std::string(text)};
  return Problem(std::make_shared<Data>(Data{read(input, overrides, limits)}));
}

Problem Problem::build(const Definition& definition) { return build(definition, {}); }

Problem Problem::build(const Definition& definition, const Limits& limits) {
  return within(limits, [&] {
    return Problem(std::make_shared<Data>(Data{io::load_statement(statement_of(definition))}));
  });
}

Signals Problem::inputs() const {
  const problem::Problem& posed = data_->loaded.problem;
  return posed.signals.unit_names(posed.inputs());
}

Signals Problem::outputs() const {
  const problem::Problem& posed = data_->loaded.problem;
  return posed.signals.unit_names(posed.outputs());
}

std::vector<std::string> Problem::secrets() const {
  std::vector<std::string> names;
  for (const problem::Secret& secret : data_->loaded.problem.secrets) names.push_back(secret.name);
  return names;
}

Values Problem::values_in(const Signals& step) const {
  const problem::Problem& posed = data_->loaded.problem;
  Values undeclared;
  for (const std::string& name : step) undeclared[name] = true;
  ltl::SignalSet letter;
  for (ltl::Signal signal = 0; signal < posed.signals.size(); ++signal) {
    if (undeclared.erase(posed.name_of(signal)) > 0) letter.push_back(signal);
  }
  Values values = values_of(posed, base::set_union(posed.inputs(), posed.controlled()), letter);
  values.merge(undeclared);
  return values;
}

std::vector<std::string> Problem::warnings() const { return data_->loaded.warnings; }

}  // namespace veil
