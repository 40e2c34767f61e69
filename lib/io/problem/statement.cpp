#include "io/problem/statement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include "io/problem/graphs.hpp"
#include "io/problem/problem_file.hpp"

namespace veil::io {
namespace {

Word flag_value(const char* flag, const std::string& text) {
  const text::Source source = decode(flag, text);
  return {std::string(source.text()), source};
}

Document flag_formula(const char* flag, const std::string& text) {
  return {Format::formula, decode(flag, text)};
}

std::optional<Words> flag_names(const char* flag, const std::optional<std::string>& text) {
  if (!text) return std::nullopt;
  return parse_names(decode(flag, *text));
}

std::vector<StatedCost> flag_costs(const std::string& text) {
  std::vector<StatedCost> costs;
  for (const auto& [name, value] : parse_settings(decode("--cost", text))) {
    costs.push_back({name});
    if (value.text != "never") {
      costs.back().cost = parse_natural(
          value, fmt::format("the cost of {}, unless 'never',", text::quote(name.text)));
    }
  }
  return costs;
}

StatedSecret flag_secret(const SecretText& given) {
  if (given.independent_of) {
    return independence_of(flag_names("--independent-of", given.independent_of).value(),
                           flag_value("--independent-of", ""));
  }
  StatedSecret secret{
      .secret = flag_formula(given.is_step ? "--never-knows" : "--secret", given.formula),
      .name = given.name};
  if (given.trigger) secret.trigger = flag_formula("--trigger", *given.trigger);
  if (given.is_step) secret.hindsight = flag_value("--hindsight", given.hindsight.value_or("0"));
  if (given.max_posterior)
    secret.max_posterior = flag_value("--max-posterior", *given.max_posterior);
  return secret;
}

void replace_bounds(std::vector<StatedSecret>& secrets, const Word& bound) {
  const auto has_bound = [](const StatedSecret& secret) {
    return secret.max_posterior.has_value();
  };
  const bool some_has_bound = std::ranges::any_of(secrets, has_bound);
  for (StatedSecret& secret : secrets) {
    if (some_has_bound ? has_bound(secret) : secret.hindsight && !secret.independent_of)
      secret.max_posterior = bound;
  }
  if (std::ranges::none_of(secrets, has_bound))
    bound.fail("the problem has no step secret to bound");
}

template <class T>
void replace_if_given(std::optional<T>& value, const std::optional<T>& flag) {
  if (flag) value = flag;
}

}  // namespace

problem::Knowledge parse_knowledge(const Word& word) {
  if (word.text == "nothing") return problem::Knowledge::nothing;
  if (word.text == "spec") return problem::Knowledge::spec;
  if (word.text == "transducer") return problem::Knowledge::transducer;
  word.fail("the observer knows 'nothing', 'spec' or 'transducer', not " + text::quote(word.text));
}

problem::Semantics parse_semantics(const Word& word) {
  const std::string text = lower_case(word.text);
  if (text == "mealy") return problem::Semantics::mealy;
  if (text == "moore") return problem::Semantics::moore;
  word.fail("the semantics is 'mealy' or 'moore', not " + text::quote(word.text));
}

StatedSecret independence_of(Words inputs, const Word& place) {
  if (inputs.empty()) place.fail("independence needs at least one input");
  return {.secret = {Format::formula, {place.source.name(), "false"}},
          .hindsight = Word{"0", place.source, place.offset},
          .independent_of = std::move(inputs)};
}

Document require_language(Document document) {
  if (document.format == Format::plant)
    document.source.fail(0, "a plant is the 'graph' of an input variable, and no language");
  if (document.format == Format::json) {
    document.source.fail(0, "expected LTL, HOA or TLSF, but this is a problem in JSON");
  }
  return document;
}

Statement statement_of(const Document& document) {
  if (document.format == Format::json) return read_problem_file(document);
  if (document.format == Format::plant)
    return statement_of_plant({document.path, std::string(document.source.text())});
  return {.signals = {.is_partition = true}, .spec = {document}};
}

Statement statement_of(const ProblemRequest& request) {
  Statement result{.signals = {flag_names("--ins", request.inputs),
                               flag_names("--outs", request.outputs), /*is_partition=*/true},
                   .hidden = flag_names("--hide", request.hidden),
                   .costs = flag_costs(request.costs),
                   .assume_premise = request.assume_premise,
                   .coins = request.coins,
                   .finite = request.finite};
  for (const std::string& text : request.formulas) {
    result.spec.push_back(flag_formula("--formula", text));
  }
  for (const Input& file : request.formula_files) {
    result.spec.push_back(require_language(read_document(file)));
  }
  for (const Input& file : request.tlsf_files) {
    result.spec.push_back({Format::tlsf, read_document(file).source, file.path});
  }
  for (const std::string& text : request.assumptions) {
    result.assume.push_back(flag_formula("--assume", text));
  }
  for (const SecretText& secret : request.secrets) result.secrets.push_back(flag_secret(secret));
  if (request.window) result.window = flag_value("--window", *request.window);
  result.unobservable = flag_names("--unobservable-ins", request.unobservable);
  result.weights_log = request.weights_log;
  for (const std::string& text : request.minimize)
    result.minimize.push_back({decode("--minimize", text)});
  if (request.max_posterior)
    result.max_posterior = flag_value("--max-posterior", *request.max_posterior);
  if (request.average) result.average = flag_value("--average", *request.average);
  if (request.max_average) result.max_average = flag_value("--max-average", *request.max_average);
  if (request.budget) result.budget = flag_value("--budget", *request.budget);
  if (request.observer) {
    result.observer = parse_knowledge(flag_value("--observer-knows", *request.observer));
  }
  if (request.semantics) {
    result.semantics = parse_semantics(flag_value("--semantics", *request.semantics));
  }
  return result;
}

void apply_flags(Statement& file, const Statement& flags, std::vector<std::string>& warnings) {
  const auto note_loss = [&](const auto& own, const auto& given, const char* what) {
    if (own.empty() || given.empty()) return;
    warnings.push_back(fmt::format("the flags replace the file's {}; they do not add to {}", what,
                                   std::string_view(what).ends_with('s') ? "them" : "it"));
  };
  note_loss(file.spec, flags.spec, "specification");
  note_loss(file.assume, flags.assume, "assumptions");
  note_loss(file.secrets, flags.secrets, "secrets");
  note_loss(file.minimize, flags.minimize, "running cost");
  if (!flags.minimize.empty()) file.minimize = flags.minimize;
  if (flags.window) file.energy.reset();
  if (!flags.spec.empty()) file.premises.clear();
  if (!flags.assume.empty()) file.assume = flags.assume;
  if (!flags.secrets.empty()) file.secrets = flags.secrets;
  if (flags.max_posterior) replace_bounds(file.secrets, *flags.max_posterior);
  replace_if_given(file.hidden, flags.hidden);
  replace_if_given(file.budget, flags.budget);
  replace_if_given(file.observer, flags.observer);
  replace_if_given(file.semantics, flags.semantics);
  replace_if_given(file.window, flags.window);
  replace_if_given(file.weights_log, flags.weights_log);
  replace_if_given(file.unobservable, flags.unobservable);
  replace_if_given(file.average, flags.average);
  replace_if_given(file.max_average, flags.max_average);
  file.assume_premise = file.assume_premise || flags.assume_premise;
  file.coins = file.coins || flags.coins;
  file.finite = file.finite || flags.finite;
}

}  // namespace veil::io
