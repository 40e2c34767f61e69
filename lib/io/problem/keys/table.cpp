#include "io/problem/keys/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "io/problem/keys/structures.hpp"

namespace veil::io {
namespace {

using Value = Key::Value;
using Warnings = std::vector<std::string>;
template <class T>
using Member = T Statement::*;

// How flags overrule a file.

/// `makes_way` drops what else the file says that cannot stand beside the flag.
template <class T>
Key::Overrule replace(Member<T> member, void (*makes_way)(Statement&) = nullptr) {
  return [=](Statement& file, const Statement& flags, Warnings&) {
    if (!(flags.*member)) return;
    file.*member = flags.*member;
    if (makes_way != nullptr) makes_way(file);
  };
}

void warn_of_loss(std::string_view what, Warnings& warnings) {
  warnings.push_back(fmt::format("the flags replace the file's {}; they do not add to {}", what,
                                 what.ends_with('s') ? "them" : "it"));
}

template <class T>
Key::Overrule replace_list(Member<std::vector<T>> member, std::string_view what) {
  return [=](Statement& file, const Statement& flags, Warnings& warnings) {
    if ((flags.*member).empty()) return;
    if (!(file.*member).empty()) warn_of_loss(what, warnings);
    file.*member = flags.*member;
  };
}

/// The file keeps its own specification, which may still declare the signals.
void set_specification_aside(Statement& file, const Statement& flags, Warnings& warnings) {
  if (flags.spec.empty()) return;
  if (!file.spec.empty()) warn_of_loss("specification", warnings);
  file.premises.clear();
}

/// The bound is for the secrets that have one, or else for all step secrets.
void replace_bounds(Statement& file, const Statement& flags, Warnings& /*none*/) {
  if (!flags.max_posterior) return;
  const auto has_bound = [](const StatedSecret& secret) {
    return secret.max_posterior.has_value();
  };
  const bool some_has_bound = std::ranges::any_of(file.secrets, has_bound);
  for (StatedSecret& secret : file.secrets) {
    if (some_has_bound ? has_bound(secret) : secret.hindsight && !secret.independent_of)
      secret.max_posterior = flags.max_posterior;
  }
  if (std::ranges::none_of(file.secrets, has_bound))
    flags.max_posterior->fail("the problem has no step secret to bound");
}

// The kinds of values.

Value truth(Member<bool> member) {
  return {[=](Statement& s, const Entry& entry) { s.*member = entry.truth(); },
          [=](Statement& s, const Argument&) { s.*member = true; }, replace(member)};
}

Value prose(Member<std::optional<std::string>> member) {
  return {[=](Statement& s, const Entry& entry) { s.*member = entry.string().text; }};
}

template <class T>
Value choice(Member<std::optional<T>> member, T (*parse)(const Word&)) {
  return {[=](Statement& s, const Entry& entry) { s.*member = parse(entry.string()); },
          [=](Statement& s, const Argument& value) { s.*member = parse(value.word()); },
          replace(member)};
}

/// A word that the loader interprets. `read` takes it from a file.
Value word(Member<std::optional<Word>> member, const std::function<Word(const Entry&)>& read,
           void (*makes_way)(Statement&) = nullptr) {
  return {[=](Statement& s, const Entry& entry) { s.*member = read(entry); },
          [=](Statement& s, const Argument& value) { s.*member = value.word(); },
          replace(member, makes_way)};
}

auto number(const char* cause) {
  return [=](const Entry& entry) { return entry.string_or_number(cause); };
}

void append(std::optional<Words>& list, const Words& more) {
  Words& names = list ? *list : list.emplace();
  names.insert(names.end(), more.begin(), more.end());
}

Value names(Member<std::optional<Words>> member) {
  return {[=](Statement& s, const Entry& entry) { s.*member = entry.names(); },
          [=](Statement& s, const Argument& value) { append(s.*member, value.names()); },
          replace(member), true};
}

Value signals(std::optional<Words> SignalLists::*list) {
  return {[=](Statement& s, const Entry& entry) { s.signals.*list = read_signals(s, entry); },
          [=](Statement& s, const Argument& value) { append(s.signals.*list, value.names()); },
          {},
          true};
}

Value languages(Member<std::vector<Document>> member, Key::Overrule overrule = {}) {
  return {[=](Statement& s, const Entry& entry) {
            for (const Entry& item : entry.as_list()) (s.*member).push_back(item.language());
          },
          [=](Statement& s, const Argument& value) { (s.*member).push_back(value.formula()); },
          std::move(overrule), true};
}

Value path(Member<std::optional<Input>> member) {
  return {{},
          [=](Statement& s, const Argument& value) { s.*member = Input{value.text}; },
          replace(member)};
}

Value repeatable(Key::FromFlag from_flag, Key::FromFile from_file = {},
                 Key::Overrule overrule = {}) {
  return {std::move(from_file), std::move(from_flag), std::move(overrule), true};
}

void add_cost_term(Statement& statement, const Argument& term) {
  statement.minimize.push_back({term.source()});
}

}  // namespace

const std::vector<Key>& keys() {
  using S = Statement;
  using enum Topic;
  // clang-format off
  static const std::vector<Key> table{
    {"$schema", {[](S&, const Entry&) {}}},
    {"name", prose(&S::name)},
    {"description", prose(&S::description)},
    {"define", {read_definitions}},
    {"spec", languages(&S::spec, set_specification_aside),
     "-f,--formula", "LTL", specification, "the specification; several are conjoined"},
    {"guarantees", languages(&S::spec)},
    {"assumptions", languages(&S::premises)},
    {"", repeatable(add_formula_file),
     "-F,--file", "FILE", specification, "the specification, from a file of LTL"},
    {"", repeatable(add_tlsf_file),
     "--tlsf", "FILE", specification, "the specification and its signals, from TLSF"},
    {"", repeatable(add_parameters), "--param", "n=4", specification, "set a TLSF parameter"},
    {"inputs", signals(&SignalLists::inputs),
     "--ins", "a,b", specification, "the inputs; without it, all that is no output"},
    {"outputs", signals(&SignalLists::outputs),
     "--outs", "c,d", specification, "the outputs; without it, all that is no input"},
    {"unobservable", names(&S::unobservable),
     "--unobservable-ins", "a,b", specification, "inputs that the machine cannot read"},
    {"", path(&S::part_file),
     "--part-file", "FILE", specification, "the signals, from lines .inputs and .outputs"},
    {"semantics", choice(&S::semantics, parse_semantics),
     "--semantics", "WHICH", specification, "mealy (default) or moore"},
    {"assume", languages(&S::assume, replace_list(&S::assume, "assumptions")),
     "--assume", "LTL", specification, "what the environment is known to do; repeatable"},
    {"assume_premise", truth(&S::assume_premise),
     "--assume-premise", "", specification, "assume the premise of an implication"},
    {"finite", truth(&S::finite),
     "--finite", "", specification, "LTL on finite words, which the output alive ends"},

    {"secrets", repeatable(add_secret, read_secrets, replace_list(&S::secrets, "secrets")),
     "--secret", "LTL", privacy, "a secret about the whole run; repeatable"},
    {"", repeatable(add_trigger),
     "--trigger", "LTL", privacy, "keep the secret before it only when this holds"},
    {"", repeatable(add_step_secret),
     "--never-knows", "LTL", privacy, "a secret about every step; repeatable"},
    {"", repeatable(add_hindsight),
     "--hindsight", "N", privacy, "keep the one before it N steps longer, or forever"},
    {"", repeatable(add_independence),
     "--independent-of", "a,b", privacy, "inputs on which her view must not depend"},
    {"hidden", names(&S::hidden),
     "--hide", "a,b", privacy, "the signals to hide; default: a cheapest set"},
    {"costs", repeatable(add_costs, read_costs),
     "--cost", "a=2,b=never", privacy, "what hiding a signal costs; default 1"},
    {"budget", word(&S::budget, number("'budget' must be a natural number")),
     "--budget", "N", privacy, "the most that the hidden set may cost"},
    {"window", word(&S::window, number(R"('window' must be a number of steps or "forever")"),
                    [](S& file) { file.energy.reset(); }),
     "--window", "N", privacy, "hide step by step; the budget is for N steps, or forever"},
    {"energy", {read_energy}},
    {"coins", truth(&S::coins),
     "--coins", "", privacy, "the machine may toss coins that nobody sees"},
    {"observer_knows", choice(&S::observer, parse_knowledge),
     "--observer-knows", "WHAT", privacy, "nothing (default), spec or transducer"},
    {"observers", {read_observers}},

    {"", repeatable(add_max_posterior, {}, replace_bounds),
     "--max-posterior", "P", quantities, "bound how sure she is of the secret before it"},
    {"weights", {read_weights}},
    {"", path(&S::weights_log),
     "--weights-from", "FILE", quantities, "take the chances of the inputs from a CSV log"},
    {"minimize", repeatable(add_cost_term, read_running_cost,
                            replace_list(&S::minimize, "running cost")),
     "--minimize", "TERM", quantities, "what a step costs; several are added"},
    {"average", word(&S::average, &Entry::string),
     "--average", "WHICH", quantities, "worst, or expected (default with chances)"},
    {"max_average", word(&S::max_average, &Entry::fraction),
     "--max-average", "X", quantities, "the most that a step may cost on average"}};
  // clang-format on
  return table;
}

const Key& key_named(std::string_view name) {
  for (const Key& key : keys()) {
    if (key.name == name || key.long_flag() == name) return key;
  }
  throw std::logic_error(fmt::format("a problem has no key '{}'", name));
}

}  // namespace veil::io
