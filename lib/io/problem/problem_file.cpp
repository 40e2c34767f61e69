#include "io/problem/problem_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "io/formats/json.hpp"
#include "io/formats/verilog.hpp"
#include "io/problem/graphs.hpp"
#include "ltl/parse/vocabulary.hpp"

namespace veil::io {
namespace {

using Type = Json::Type;

const Json* member(const Json& object, std::string_view key) {
  const auto found = std::ranges::find(object.keys, key, &Json::text);
  return found == object.keys.end() ? nullptr : &object.items[found - object.keys.begin()];
}

/// BoSy allows a comma after a list's last item, and its files have them.
Json parse_either_dialect(const text::Source& source) {
  const bool may_be_bosy = source.text().find("\"guarantees\"") != std::string_view::npos;
  return parse_json(may_be_bosy ? without_trailing_commas(source) : source);
}

bool is_circuit_file(const std::string& path) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  return extension == ".aag" || extension == ".aig" || is_verilog(path);
}

Document circuit_document(const Input& file) {
  const std::string bytes = as_circuit(file).text.value();
  const bool is_binary = bytes.starts_with("aig ");
  return {Format::circuit,
          is_binary ? text::Source::binary(file.path, bytes) : decode(file.path, bytes), file.path};
}

class ProblemFile {
 public:
  explicit ProblemFile(Document file) : file_(std::move(file)) {}

  Statement read() {
    const Json root = parse_either_dialect(file_.source);
    require(root, Type::object, "a problem must be an object in braces");
    require_keys(root, keys_of(root));
    for (std::size_t i = 0; i < root.keys.size(); ++i) {
      read_system(root.keys[i].text, root.items[i]);
      read_privacy(root.keys[i].text, root.items[i]);
      read_quantity(root.keys[i].text, root.items[i]);
    }
    resolve_likes(result_.variables);
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::vector<std::string> keys_of(const Json& root) const {
    std::vector<std::string> keys{
        "inputs",  "outputs",   "define",         "assume",      "assume_premise", "finite",
        "secrets", "observers", "observer_knows", "hidden",      "costs",          "budget",
        "window",  "coins",     "semantics",      "name",        "description",    "$schema",
        "weights", "minimize",  "average",        "max_average", "energy",         "unobservable"};
    if (member(root, "guarantees") == nullptr) {
      if (const Json* assumptions = member(root, "assumptions")) {
        word(*assumptions).fail("the key is 'assume'; 'assumptions' goes with BoSy's 'guarantees'");
      }
      keys.emplace_back("spec");
      return keys;
    }
    if (const Json* spec = member(root, "spec")) {
      word(*spec).fail("a problem has either 'spec' or BoSy's 'guarantees'");
    }
    if (const Json* hyper = member(root, "hyper")) {
      word(*hyper).fail("this is HyperLTL for BoSyHyper, which Veil does not read");
    }
    keys.insert(keys.end(), {"assumptions", "guarantees"});
    return keys;
  }

  void read_system(const std::string& key, const Json& value) {
    if (key == "inputs") result_.signals.inputs = signals(key, value);
    if (key == "outputs") result_.signals.outputs = signals(key, value);
    if (key == "unobservable") result_.unobservable = names(key, value);
    if (key == "define") read_definitions(value);
    if (key == "spec" || key == "guarantees") result_.spec = languages(value);
    if (key == "assumptions") result_.premises = languages(value);
    if (key == "assume") result_.assume = languages(value);
    if (key == "assume_premise") result_.assume_premise = truth(key, value);
    if (key == "finite") result_.finite = truth(key, value);
    if (key == "semantics") result_.semantics = parse_semantics(string(key, value));
    if (key == "name") result_.name = string(key, value).text;
    if (key == "description") result_.description = string(key, value).text;
  }

  void read_privacy(const std::string& key, const Json& value) {
    if (key == "secrets") read_secrets(value);
    if (key == "observers") read_observers(value);
    if (key == "observer_knows") result_.observer = parse_knowledge(string(key, value));
    if (key == "hidden") result_.hidden = names(key, value);
    if (key == "costs") read_costs(value);
    if (key == "budget")
      result_.budget = string_or_number(value, "'budget' must be a natural number");
    if (key == "window")
      result_.window =
          string_or_number(value, R"('window' must be a number of steps or "forever")");
    if (key == "energy") read_energy(value);
    if (key == "coins") result_.coins = truth(key, value);
  }

  void read_quantity(const std::string& key, const Json& value) {
    if (key == "weights") read_weights(value);
    if (key == "minimize" && value.type != Type::array) result_.minimize = {item_of_cost(value)};
    for (std::size_t i = 0;
         key == "minimize" && value.type == Type::array && i < value.items.size(); ++i) {
      result_.minimize.push_back(item_of_cost(value.items[i]));
    }
    if (key == "average") result_.average = string(key, value);
    if (key == "max_average") result_.max_average = fraction(key, value);
  }

  [[nodiscard]] Word word(const Json& value) const {
    return {value.text, file_.source, value.offset};
  }

  void require(const Json& value, Type type, const std::string& cause) const {
    if (value.type != type) word(value).fail(cause);
  }

  void require_keys(const Json& object, const std::vector<std::string>& allowed) const {
    for (const Json& key : object.keys) {
      if (std::ranges::find(allowed, key.text) != allowed.end()) continue;
      word(key).fail(fmt::format("unknown key {}; the nearest known one is '{}'",
                                 text::quote(key.text), ltl::nearest(key.text, allowed)));
    }
  }

  [[nodiscard]] const Json& required(const Json& object, std::string_view key) const {
    const Json* value = member(object, key);
    if (value == nullptr) word(object).fail(fmt::format("this object lacks the key '{}'", key));
    return *value;
  }

  [[nodiscard]] Word string(const std::string& key, const Json& value) const {
    require(value, Type::string, fmt::format("'{}' must be a string", key));
    return word(value);
  }

  [[nodiscard]] Word number(const Json& value, const std::string& cause) const {
    require(value, Type::number, cause);
    return word(value);
  }

  [[nodiscard]] Word string_or_number(const Json& value, const std::string& cause) const {
    return value.type == Type::string ? word(value) : number(value, cause);
  }

  [[nodiscard]] Word fraction(const std::string& key, const Json& value) const {
    return string_or_number(value,
                            fmt::format(R"('{}' must be a number such as 0.5 or "1/3")", key));
  }

  [[nodiscard]] bool truth(const std::string& key, const Json& value) const {
    require(value, Type::boolean, fmt::format("'{}' must be true or false", key));
    return value.text == "true";
  }

  [[nodiscard]] Words names(const std::string& key, const Json& value) const {
    const std::string cause = fmt::format("'{}' must be a list of names in double quotes", key);
    require(value, Type::array, cause);
    Words result;
    for (const Json& item : value.items) {
      require(item, Type::string, cause);
      result.push_back(word(item));
    }
    return result;
  }

  Words signals(const std::string& key, const Json& value) {
    const std::string cause =
        fmt::format("'{}' must be a list of names in double quotes, and of variables", key);
    require(value, Type::array, cause);
    Words result;
    for (const Json& item : value.items) {
      if (item.type != Type::object) require(item, Type::string, cause);
      result.push_back(item.type == Type::string
                           ? word(item)
                           : result_.variables.emplace_back(variable(item)).name);
      if (const Json* event = member(item, "event")) {
        result_.variables.push_back(
            event_variable(string("event", *event), result_.variables.back()));
        result.push_back(result_.variables.back().name);
      }
    }
    return result;
  }

  StatedVariable variable_on_graph(const Json& object) {
    require_keys(object, {"name", "graph", "start", "undirected", "stay", "event"});
    StatedGraph graph{with_named_file(string("graph", required(object, "graph")), held)};
    result_.files.push_back(graph.file.path);
    if (const Json* start = member(object, "start")) {
      graph.start.emplace();
      for (const Json& node : start->type == Type::array ? start->items : std::vector{*start}) {
        graph.start->push_back(string_or_number(node, "'start' must be a list of nodes"));
      }
    }
    if (const Json* both = member(object, "undirected"))
      graph.is_undirected = truth("undirected", *both);
    if (const Json* stay = member(object, "stay")) graph.stay = fraction("stay", *stay);
    return graph_variable(string("name", required(object, "name")), graph);
  }

  StatedVariable variable(const Json& object) {
    if (member(object, "graph") != nullptr) return variable_on_graph(object);
    require_keys(object, {"name", "range", "values", "like", "graph"});
    StatedVariable result{string("name", required(object, "name"))};
    if (object.keys.size() != 2)
      word(object).fail("a variable has either 'range' or 'values', or else 'graph' or 'like'");
    if (const Json* like = member(object, "like")) {
      result.like = string("like", *like);
      return result;
    }
    if (const Json* range = member(object, "range")) {
      if (range->type != Type::array || range->items.size() != 2) {
        word(*range).fail("'range' must be two integers, such as [0, 7]");
      }
      result.low = bound(range->items[0]);
      result.high = bound(range->items[1]);
      return result;
    }
    const Json& values = required(object, "values");
    if (values.type != Type::array || values.items.empty()) {
      word(values).fail("'values' must be a list of at least one name");
    }
    for (const Json& item : values.items) {
      result.values.push_back(string_or_number(item, "a value must be a name or an integer"));
      if (item.type == Type::number) std::ignore = bound(item);
    }
    return result;
  }

  [[nodiscard]] std::int64_t bound(const Json& value) const {
    const std::string cause = "expected an integer of at most 64 bits";
    const auto integer = integer_of(number(value, cause).text);
    if (!integer) word(value).fail(cause);
    return *integer;
  }

  void read_definitions(const Json& value) {
    require(value, Type::object, R"('define' must be an object such as {"near": "x <= 2"})");
    for (std::size_t i = 0; i < value.keys.size(); ++i) {
      const Json& item = value.items[i];
      if (item.type != Type::number && item.type != Type::boolean) {
        require(item, Type::string, "a definition must be a formula or a term in double quotes");
      }
      result_.definitions.push_back({word(value.keys[i]), embedded_source(file_.source, item)});
    }
  }

  void read_costs(const Json& value) {
    require(value, Type::object, R"('costs' must be an object such as {"a": 2, "b": null})");
    for (std::size_t i = 0; i < value.keys.size(); ++i) {
      StatedCost& entry = result_.costs.emplace_back(StatedCost{word(value.keys[i])});
      const Json& item = value.items[i];
      const std::string what = "the cost of " + text::quote(entry.name.text);
      if (item.type == Type::array) {
        read_prices(item, entry);
      } else if (item.type != Type::null) {
        entry.cost = parse_natural(
            number(item, what + " must be a natural number or null, or a list of prices"), what);
      }
    }
  }

  void read_prices(const Json& list, StatedCost& entry) const {
    for (const Json& item : list.items) {
      require(item, Type::object, R"(a price must be an object such as {"when": "a", "cost": 3})");
      if (entry.cost) word(item).fail("this price never applies: the one before has no 'when'");
      require_keys(item, {"when", "cost"});
      const problem::Cost cost = parse_natural(
          number(required(item, "cost"), "a price must be a natural number"), "a price");
      if (const Json* when = member(item, "when")) {
        entry.prices.push_back({formula("when", *when), cost});
      } else {
        entry.cost = cost;
      }
    }
    if (!entry.cost) {
      word(list).fail(
          R"(the list must end with the price of all other steps, such as {"cost": 1})");
    }
  }

  void read_energy(const Json& value) {
    require(value, Type::object,
            R"('energy' must be an object such as {"capacity": 4, "income": 1})");
    require_keys(value, {"capacity", "income"});
    result_.energy = {number(required(value, "capacity"), "'capacity' must be a natural number"),
                      number(required(value, "income"), "'income' must be a natural number")};
  }

  void read_weights(const Json& value) {
    if (value.type == Type::object) {
      require_keys(value, {"log"});
      result_.weights_log = with_named_file(string("log", required(value, "log")), held);
      return;
    }
    const std::string cause =
        R"('weights' must be a list of {"when": ..., "weight": ...}, or {"log": ...})";
    require(value, Type::array, cause);
    auto& weights = result_.weights.emplace();
    for (const Json& item : value.items) {
      require(item, Type::object, cause);
      require_keys(item, {"when", "weight"});
      weights.push_back(
          {formula("when", required(item, "when")), fraction("weight", required(item, "weight"))});
    }
  }

  [[nodiscard]] StatedItem item_of_cost(const Json& value) const {
    require_keys(value, {"when", "cost", "guessed"});
    const Json& cost = value.type == Type::object ? required(value, "cost") : value;
    std::ignore = string_or_number(cost, "a cost must be a number, or a term in double quotes");
    StatedItem item{embedded_source(file_.source, cost)};
    if (const Json* when = member(value, "when")) item.when = formula("when", *when);
    if (const Json* guessed = member(value, "guessed")) item.guessed = string("guessed", *guessed);
    if (item.when && item.guessed)
      word(value).fail("an item has either 'when' or 'guessed', not both");
    return item;
  }

  [[nodiscard]] Document formula(const std::string& key, const Json& value) const {
    require(value, Type::string, fmt::format("'{}' must be a formula in double quotes", key));
    return {Format::formula, embedded_source(file_.source, value)};
  }

  [[nodiscard]] Document language(const Json& value) const {
    if (value.type == Type::string) return {Format::formula, embedded_source(file_.source, value)};
    require_keys(value, {"hoa", "file"});
    if (value.keys.size() != 1) {
      word(value).fail(R"(expected a formula in double quotes, {"hoa": ...} or {"file": ...})");
    }
    const Word text = string(value.keys[0].text, value.items[0]);
    if (value.keys[0].text == "file") {
      return with_named_file(text, [](const Input& file) {
        return is_circuit_file(file.path) ? circuit_document(file)
                                          : require_language(read_document(file));
      });
    }
    return {Format::hoa, embedded_source(file_.source, value.items[0])};
  }

  /// Reads a file that the problem names, relative to its own folder.
  template <class Read>
  std::invoke_result_t<Read, Input> with_named_file(const Word& name, const Read& read) const {
    if (name.text.find('\0') != std::string::npos) name.fail("a path cannot hold a zero byte");
    const auto path = std::filesystem::path(file_.path).parent_path() / name.text;
    try {
      return read(Input{path == "-" ? "./-" : path.string()});
    } catch (const text::InputError& error) {
      if (error.place().line > 0) throw;
      name.fail(fmt::format("{}: {}", path.string(), error.cause()));
    }
  }

  [[nodiscard]] std::vector<Document> languages(const Json& value) const {
    if (value.type != Type::array) return {language(value)};
    std::vector<Document> result;
    result.reserve(value.items.size());
    for (const Json& item : value.items) result.push_back(language(item));
    return result;
  }

  void read_secrets(const Json& value) {
    require(value, Type::array, "'secrets' must be a list");
    for (const Json& item : value.items) {
      require_keys(item, {"secret", "trigger", "never_knows", "hindsight", "name", "from",
                          "max_posterior", "independent_of", "hoa", "file"});
      const bool is_bare = item.type != Type::object || member(item, "hoa") != nullptr ||
                           member(item, "file") != nullptr;
      if (is_bare && item.keys.size() > 1) {
        word(item).fail("beside other keys, an automaton or a file goes under the key 'secret'");
      }
      result_.secrets.push_back(is_bare ? StatedSecret{language(item)} : secret(item));
    }
  }

  [[nodiscard]] StatedSecret secret(const Json& object) const {
    if (const Json* inputs = member(object, "independent_of")) {
      require_keys(object, {"independent_of", "name", "from"});
      return named(object, independence_of(names("independent_of", *inputs), word(*inputs)));
    }
    const Json* step = member(object, "never_knows");
    const Json* hindsight = member(object, "hindsight");
    if (step != nullptr && member(object, "secret") != nullptr) {
      word(object).fail("a secret has either 'secret' or 'never_knows', not both");
    }
    if (step == nullptr && hindsight != nullptr) {
      word(*hindsight).fail("'hindsight' belongs to a secret with 'never_knows'");
    }
    StatedSecret result{language(step != nullptr ? *step : required(object, "secret"))};
    if (step != nullptr) {
      result.hindsight =
          hindsight == nullptr
              ? Word{"0", file_.source, step->offset}
              : string_or_number(*hindsight, "'hindsight' must be a number or \"forever\"");
    }
    if (const Json* trigger = member(object, "trigger")) result.trigger = language(*trigger);
    if (const Json* bound = member(object, "max_posterior"))
      result.max_posterior = fraction("max_posterior", *bound);
    return named(object, std::move(result));
  }

  [[nodiscard]] StatedSecret named(const Json& object, StatedSecret result) const {
    if (const Json* name = member(object, "name")) result.name = string("name", *name).text;
    if (const Json* from = member(object, "from")) result.from = string("from", *from);
    return result;
  }

  void read_observers(const Json& value) {
    const std::string cause = R"('observers' must be an object such as {"eve": {"sees": ["a"]}})";
    require(value, Type::object, cause);
    for (std::size_t i = 0; i < value.keys.size(); ++i) {
      const Json& item = value.items[i];
      require(item, Type::object, cause);
      require_keys(item, {"sees", "knows"});
      auto& observer = result_.observers.emplace_back(StatedObserver{word(value.keys[i])});
      if (const Json* sees = member(item, "sees")) observer.sees = names("sees", *sees);
      if (const Json* knows = member(item, "knows")) {
        observer.knows = parse_knowledge(string("knows", *knows));
      }
    }
  }

  Document file_;
  Statement result_;
};

}  // namespace

Statement read_problem_file(const Document& file) { return ProblemFile(file).read(); }

}  // namespace veil::io
