#include "io/problem/keys/structures.hpp"

#include <fmt/format.h>

#include <tuple>
#include <utility>

#include "io/problem/graphs.hpp"

namespace veil::io {
namespace {

using Type = Json::Type;

std::int64_t integer(const Entry& value) {
  const std::string cause = "expected an integer of at most 64 bits";
  const auto integer = integer_of(value.number(cause).text);
  if (!integer) value.fail(cause);
  return *integer;
}

StatedVariable variable_on_graph(Statement& statement, const Entry& object) {
  object.require_keys({"name", "graph", "start", "undirected", "stay", "event"});
  StatedGraph graph{object.required("graph").named_file()};
  statement.files.push_back(graph.file.path);
  if (const auto start = object.member("start")) {
    graph.start.emplace();
    for (const Entry& node : start->as_list())
      graph.start->push_back(node.string_or_number("'start' must be a list of nodes"));
  }
  if (const auto both = object.member("undirected")) graph.is_undirected = both->truth();
  if (const auto stay = object.member("stay")) graph.stay = stay->fraction();
  return graph_variable(object.required("name").string(), graph);
}

StatedVariable variable(Statement& statement, const Entry& object) {
  if (object.member("graph")) return variable_on_graph(statement, object);
  object.require_keys({"name", "range", "values", "like", "graph"});
  StatedVariable result{object.required("name").string()};
  if (object.parts().size() != 2)
    object.fail("a variable has either 'range' or 'values', or else 'graph' or 'like'");
  if (const auto like = object.member("like")) {
    result.like = like->string();
    return result;
  }
  if (const auto range = object.member("range")) {
    const std::vector<Entry> ends = range->as_list();
    if (ends.size() != 2) range->fail("'range' must be two integers, such as [0, 7]");
    result.low = integer(ends[0]);
    result.high = integer(ends[1]);
    return result;
  }
  const Entry values = object.required("values");
  if (!values.is(Type::array) || values.parts().empty())
    values.fail("'values' must be a list of at least one name");
  for (const Entry& item : values.parts()) {
    result.values.push_back(item.string_or_number("a value must be a name or an integer"));
    if (item.is(Type::number)) std::ignore = integer(item);
  }
  return result;
}

void read_prices(const Entry& list, StatedCost& entry) {
  for (const Entry& item : list.parts()) {
    item.require(Type::object, R"(a price must be an object such as {"when": "a", "cost": 3})");
    if (entry.cost) item.fail("this price never applies: the one before has no 'when'");
    item.require_keys({"when", "cost"});
    const problem::Cost cost =
        parse_natural(item.required("cost").number("a price must be a natural number"), "a price");
    if (const auto when = item.member("when")) {
      entry.prices.push_back({when->formula(), cost});
    } else {
      entry.cost = cost;
    }
  }
  if (!entry.cost)
    list.fail(R"(the list must end with the price of all other steps, such as {"cost": 1})");
}

StatedSecret secret_without_name(const Entry& object) {
  if (const auto inputs = object.member("independent_of")) {
    object.require_keys({"independent_of", "name", "from"});
    return independence_of(inputs->names(), inputs->word());
  }
  const auto step = object.member("never_knows");
  const auto hindsight = object.member("hindsight");
  if (step && object.member("secret"))
    object.fail("a secret has either 'secret' or 'never_knows', not both");
  if (!step && hindsight) hindsight->fail("'hindsight' belongs to a secret with 'never_knows'");
  StatedSecret result{(step ? *step : object.required("secret")).language()};
  if (hindsight) {
    result.hindsight = hindsight->string_or_number(R"('hindsight' must be a number or "forever")");
  } else if (step) {
    result.hindsight = step->word();
    result.hindsight->text = "0";
  }
  if (const auto trigger = object.member("trigger")) result.trigger = trigger->language();
  if (const auto bound = object.member("max_posterior")) result.max_posterior = bound->fraction();
  return result;
}

StatedSecret secret(const Entry& item) {
  item.require_keys({"secret", "trigger", "never_knows", "hindsight", "name", "from",
                     "max_posterior", "independent_of", "hoa", "file"});
  if (!item.is(Type::object)) return {item.language()};
  if (item.member("hoa") || item.member("file")) {
    if (item.parts().size() > 1)
      item.fail("beside other keys, an automaton or a file goes under the key 'secret'");
    return {item.language()};
  }
  StatedSecret result = secret_without_name(item);
  if (const auto name = item.member("name")) result.name = name->string().text;
  if (const auto from = item.member("from")) result.from = from->string();
  return result;
}

}  // namespace

Words read_signals(Statement& statement, const Entry& list) {
  const std::string cause = fmt::format(
      "'{}' must be a list of names in double quotes, and of variables", list.key().text);
  list.require(Type::array, cause);
  std::vector<StatedVariable>& variables = statement.variables;
  Words names;
  for (const Entry& item : list.parts()) {
    if (item.is(Type::string)) {
      names.push_back(item.word());
      continue;
    }
    item.require(Type::object, cause);
    names.push_back(variables.emplace_back(variable(statement, item)).name);
    if (const auto event = item.member("event"))
      names.push_back(
          variables.emplace_back(event_variable(event->string(), variables.back())).name);
  }
  return names;
}

void read_definitions(Statement& statement, const Entry& object) {
  object.require(Type::object, R"('define' must be an object such as {"near": "x <= 2"})");
  for (const Entry& item : object.parts()) {
    if (!item.is(Type::number) && !item.is(Type::boolean))
      item.require(Type::string, "a definition must be a formula or a term in double quotes");
    statement.definitions.push_back({item.key(), item.source()});
  }
}

void read_secrets(Statement& statement, const Entry& list) {
  list.require(Type::array, "'secrets' must be a list");
  for (const Entry& item : list.parts()) statement.secrets.push_back(secret(item));
}

void read_observers(Statement& statement, const Entry& object) {
  const std::string cause = R"('observers' must be an object such as {"eve": {"sees": ["a"]}})";
  object.require(Type::object, cause);
  for (const Entry& item : object.parts()) {
    item.require(Type::object, cause);
    item.require_keys({"sees", "knows"});
    auto& observer = statement.observers.emplace_back(StatedObserver{item.key()});
    if (const auto sees = item.member("sees")) observer.sees = sees->names();
    if (const auto knows = item.member("knows")) observer.knows = parse_knowledge(knows->string());
  }
}

void read_costs(Statement& statement, const Entry& object) {
  object.require(Type::object, R"('costs' must be an object such as {"a": 2, "b": null})");
  for (const Entry& item : object.parts()) {
    StatedCost& entry = statement.costs.emplace_back(StatedCost{item.key()});
    const std::string what = "the cost of " + text::quote(entry.name.text);
    if (item.is(Type::array)) {
      read_prices(item, entry);
    } else if (!item.is(Type::null)) {
      entry.cost = parse_natural(
          item.number(what + " must be a natural number or null, or a list of prices"), what);
    }
  }
}

void read_energy(Statement& statement, const Entry& object) {
  object.require(Type::object,
                 R"('energy' must be an object such as {"capacity": 4, "income": 1})");
  object.require_keys({"capacity", "income"});
  const Word capacity = object.required("capacity").number("'capacity' must be a natural number");
  const Word income = object.required("income").number("'income' must be a natural number");
  statement.energy = {capacity, income};
}

void read_weights(Statement& statement, const Entry& value) {
  if (value.is(Type::object)) {
    value.require_keys({"log"});
    statement.weights_log = value.required("log").named_file();
    return;
  }
  const std::string cause =
      R"('weights' must be a list of {"when": ..., "weight": ...}, or {"log": ...})";
  value.require(Type::array, cause);
  auto& weights = statement.weights.emplace();
  for (const Entry& item : value.parts()) {
    item.require(Type::object, cause);
    item.require_keys({"when", "weight"});
    Document when = item.required("when").formula();
    Word weight = item.required("weight").fraction();
    weights.push_back({std::move(when), std::move(weight)});
  }
}

void read_running_cost(Statement& statement, const Entry& value) {
  for (const Entry& entry : value.as_list()) {
    entry.require_keys({"when", "cost", "guessed"});
    const Entry cost = entry.is(Type::object) ? entry.required("cost") : entry;
    std::ignore = cost.string_or_number("a cost must be a number, or a term in double quotes");
    StatedItem& item = statement.minimize.emplace_back(StatedItem{cost.source()});
    if (const auto when = entry.member("when")) item.when = when->formula();
    if (const auto guessed = entry.member("guessed")) item.guessed = guessed->string();
    if (item.when && item.guessed) entry.fail("an item has either 'when' or 'guessed', not both");
  }
}

}  // namespace veil::io
