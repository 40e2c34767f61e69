#include "io/write/json.hpp"

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "io/report/words.hpp"
#include "io/write/fields.hpp"
#include "io/write/moves.hpp"
#include "io/write/replay.hpp"
#include "io/write/verdict.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::io {
namespace {

using Json = nlohmann::ordered_json;
using problem::Problem;
using problem::Verdict;

/// The version rises when a key is removed or changes its meaning.
constexpr int format_version = 1;

Json start(Status verdict) { return {{"format", format_version}, {"verdict", name_of(verdict)}}; }

std::string text_of(const Json& json) {
  // File names and flags need not be valid UTF-8.
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json stats_json(const base::Stats& stats, const std::string& stage = "") {
  constexpr double largest_exact_integer = 0x1p53;
  Json json = Json::object();
  if (!stage.empty()) json["stage"] = stage;
  for (const auto& [key, value] : runtime::is_reproducible() ? runtime::in_work(stats) : stats) {
    const bool is_count = value == std::floor(value) && std::abs(value) < largest_exact_integer;
    json[key] =
        is_count ? Json(static_cast<std::int64_t>(value)) : Json(std::round(value * 1e6) / 1e6);
  }
  return json;
}

/// A Boolean, a number, or the name of an enumeration's value.
Json value_json(const Field& field, const ltl::SignalSet& letter) {
  if (field.variable == nullptr) return base::contains(letter, field.bits.front());
  const std::string text = field.text_in(letter);
  return field.variable->values.empty() ? Json::parse(text) : Json(text);
}

Json values_json(const std::vector<Field>& fields, const std::vector<ltl::SignalSet>& steps) {
  Json json = Json::array();
  for (const ltl::SignalSet& letter : steps) {
    Json& values = json.emplace_back(Json::object());
    for (const Field& field : fields) values[field.name] = value_json(field, letter);
  }
  return json;
}

/// For each step, the signals that are true and are no bit of a variable.
Json signals_json(const Problem& problem, const std::vector<ltl::SignalSet>& steps) {
  Json json = Json::array();
  for (const ltl::SignalSet& letter : steps) {
    Json& names = json.emplace_back(Json::array());
    for (const ltl::Signal signal : letter) {
      if (problem.signals.variable_of(signal) == nullptr) names.push_back(problem.name_of(signal));
    }
  }
  return json;
}

Json lasso_json(const Problem& problem, const ltl::Lasso& lasso) {
  Json json{{"prefix", signals_json(problem, lasso.prefix)},
            {"cycle", signals_json(problem, lasso.cycle)}};
  std::vector<Field> variables = fields_of(problem, declared_signals(problem));
  std::erase_if(variables, [](const Field& field) { return field.variable == nullptr; });
  if (!variables.empty()) {
    json["values"] = {{"prefix", values_json(variables, lasso.prefix)},
                      {"cycle", values_json(variables, lasso.cycle)}};
  }
  return json;
}

/// Sets the key if there is a value.
template <class T>
void put(Json& json, const char* key, const std::optional<T>& value) {
  if (value) json[key] = *value;
}

Json witness_json(const Problem& problem, const problem::Leak& leak) {
  Json json = lasso_json(problem, leak.computation);
  put(json, "step", leak.step);
  put(json, "known_at", leak.known_at);
  if (leak.twin) json["twin"] = lasso_json(problem, *leak.twin);
  return json;
}

Json secret_json(const Problem& problem, std::size_t index) {
  const problem::Secret& secret = problem.secrets[index];
  Json json{{"name", secret.name}};
  const std::string& observer = problem.observers[secret.observer].name;
  if (!observer.empty()) json["from"] = observer;
  return json;
}

Json guard_json(const problem::Vigilance& vigilance) {
  constexpr std::array recoveries{"no_invariants", "at_once", "eventually", "not_proved"};
  Json json{{"complete", vigilance.is_complete},
            {"recovery", recoveries[static_cast<std::size_t>(vigilance.recovery)]}};
  if (vigilance.recovery == problem::Recovery::eventually)
    json["steps"] = vigilance.steps_to_recover;
  return json;
}

Json choice_json(const Problem& problem, const problem::Choice& choice) {
  return {{"hidden", problem.signals.unit_names(choice.hidden)}, {"cost", choice.cost}};
}

Json explanation_json(const Problem& problem, const problem::Explanation& explanation) {
  constexpr std::array causes{"specification", "secrets", "budget"};
  Json json{{"cause", causes[static_cast<std::size_t>(explanation.cause)]}};
  if (explanation.cause == problem::Cause::specification) return json;
  if (explanation.cause == problem::Cause::budget) {
    json.update(choice_json(problem, explanation.sufficient));
  }
  for (const std::size_t secret : explanation.secrets) {
    json["secrets"].push_back(problem.secrets[secret].name);
  }
  json["minimal"] = explanation.minimal;
  return json;
}

void add_place(Json& json, const text::Place& place) {
  if (!place.file.empty()) json["file"] = place.file;
  if (place.line != 0) json["line"] = place.line;
  if (place.column != 0) json["column"] = place.column;
}

Json core_json(const Problem& problem, const problem::Core& core) {
  Json json{{"spec", Json::array()},
            {"secrets", core.secrets},
            {"minimal", core.minimal},
            {"places", Json::array()}};
  for (const std::size_t conjunct : core.conjuncts) {
    json["spec"].push_back(problem.conjuncts[conjunct].text);
    add_place(json["places"].emplace_back(Json::object()), problem.conjuncts[conjunct].place);
  }
  return json;
}

Json story_json(const Problem& problem, const problem::Story& story) {
  Json json{{"play", lasso_json(problem, story.play)},
            {"violated", Json::array()},
            {"leaked", Json::array()}};
  for (const auto& [conjunct, step] : story.violations) {
    Json violation{{"spec", problem.conjuncts[conjunct].text}};
    put(violation, "step", step);
    json["violated"].push_back(std::move(violation));
  }
  for (std::size_t i = 0; i < story.leaks.size(); ++i) {
    const std::optional<problem::Leak>& leak = story.leaks[i];
    if (!leak) continue;
    Json secret = secret_json(problem, i);
    put(secret, "revealed", leak->revealed);
    put(secret, "step", leak->step);
    put(secret, "known_at", leak->known_at);
    json["leaked"].push_back(std::move(secret));
  }
  return json;
}

void add_size(Json& json, const machine::Controller& controller) {
  json[controller.is_listed() ? "states" : "latches"] = controller.size();
}

void add_coins(Json& json, const Problem& problem, const machine::Controller& controller) {
  const ltl::SignalSet coins = coins_among(problem, controller.inputs());
  if (problem.coins || !coins.empty()) json["coins"] = problem.signals.unit_names(coins);
}

void add_caveats(Json& json, const problem::Caveats& caveats) {
  if (caveats.withstands) json["withstands"] = name_of(*caveats.withstands);
  json["warnings"] = Json::array();
  for (const problem::Warning& warning : caveats.warnings) {
    json["warnings"].push_back({{"kind", name_of(warning.kind)}, {"message", warning.message}});
  }
}

void add_search(Json& json, const Problem& problem, const problem::SearchOutcome& outcome) {
  if (outcome.explanation) json["explanation"] = explanation_json(problem, *outcome.explanation);
  if (outcome.result.verdict == Verdict::unrealizable) return;
  if (outcome.result.verdict == Verdict::realizable) json["optimal"] = outcome.optimal;
  const bool is_open = problem.window ? !problem.budget : !problem.hidden;
  if (is_open && !problem.secrets.empty()) json["lower_bound"] = outcome.lower_bound;
  if (outcome.goal != problem::Goal::all_minimal) return;
  json["minimal_sets"] = Json::array();
  for (const problem::Choice& choice : outcome.minimal_sets) {
    json["minimal_sets"].push_back(choice_json(problem, choice));
  }
  json["all_listed"] = outcome.all_listed;
}

Json view_json(const Problem& problem, const problem::Observer& observer,
               const problem::ViewOfSecret& view) {
  Json json = Json::array();
  for (const ltl::SignalSet& step : view.steps) {
    json.push_back(values_json(fields_of(problem, visible_in(problem, observer, step)), {step})[0]);
  }
  return json;
}

Json posterior_json(const Problem& problem, const problem::Observer& observer,
                    const problem::Posterior& figures) {
  const auto& [prior, accuracy, blind] = figures.long_run;
  return {{"horizon", figures.horizon},
          {"cut_short", figures.is_cut_short},
          {"worst", figures.worst.posterior.to_double()},
          {"witness", view_json(problem, observer, figures.worst)},
          {"prior", figures.prior},
          {"accuracy", figures.accuracy},
          {"bound", figures.bound.to_double()},
          {"highest", figures.highest.posterior.to_double()},
          {"highest_witness", view_json(problem, observer, figures.highest)},
          {"long_run",
           {{"prior", prior.value},
            {"accuracy", accuracy.value},
            {"blind", blind.value},
            {"error", std::max(prior.error, accuracy.error)}}}};
}

void add_figures(Json& json, const Problem& problem, const problem::Figures& figures,
                 const ltl::SignalSet& hidden) {
  if (figures.posteriors) json["posteriors"] = Json::array();
  for (std::size_t k = 0; figures.posteriors && k < figures.posteriors->size(); ++k) {
    const auto& posterior = (*figures.posteriors)[k];
    json["posteriors"].push_back(
        posterior ? posterior_json(problem, problem.observer_of(k, hidden), *posterior) : Json());
  }
  if (const auto& average = figures.average) {
    Json& entry = json["average"] = {{"value", average->value}};
    if (average->exact) entry["exact"] = average->exact->text();
    put(entry, "error", average->error);
    if (average->lower_bound) {
      entry["lower_bound"] = average->lower_bound->to_double();
      entry["optimal"] = average->is_optimal();
    }
    if (average->dearest) entry["witness"] = lasso_json(problem, *average->dearest);
  }
  put(json, "unmeasured", figures.unmeasured);
}

void add_fixed_set(Json& json, const Problem& problem, const problem::SearchOutcome& fixed) {
  if (fixed.result.verdict == Verdict::unrealizable) json["fixed_set"] = nullptr;
  if (fixed.result.verdict != Verdict::realizable) return;
  json["fixed_set"] = choice_json(problem, fixed.choice);
  json["fixed_set"]["optimal"] = fixed.optimal;
}

}  // namespace

std::string write_json(const Problem& problem, const problem::Synthesis& synthesis,
                       const std::optional<std::string>& machine) {
  const problem::Result& result = synthesis.outcome.result;
  const bool is_realizable = synthesis.verdict() == Verdict::realizable;
  Json json = start(status_of(synthesis));
  json["privacy"] = name_of(synthesis.privacy);
  if (!result.reason.empty()) {
    json[synthesis.verdict() == Verdict::unknown ? "reason" : "argument"] = result.reason;
  }
  if (is_realizable) json.update(choice_json(problem, synthesis.outcome.choice));
  add_search(json, problem, synthesis.outcome);
  if (synthesis.fixed_set) add_fixed_set(json, problem, *synthesis.fixed_set);
  if (synthesis.core) json["explanation"]["core"] = core_json(problem, *synthesis.core);
  if (synthesis.story) json["story"] = story_json(problem, *synthesis.story);
  if (synthesis.coins_would_help) json["coins_would_help"] = true;
  if (result.controller && is_realizable) {
    add_size(json, *result.controller);
    add_coins(json, problem, *result.controller);
  }
  add_figures(json, problem, synthesis.figures, synthesis.outcome.choice.hidden);
  const bool is_open = synthesis.verdict() == Verdict::unknown;
  if (!is_realizable && result.lower_bound && (is_open || problem.running_cost.value().max_average))
    json["average"]["lower_bound"] = result.lower_bound->to_double();
  if (synthesis.refuted_posterior)
    json["refuted_posterior"] = synthesis.refuted_posterior->to_double();
  if (synthesis.rounding) json["rounding"] = synthesis.rounding->to_double();
  put(json, "smallest", synthesis.smallest);
  put(json, "code_bytes", synthesis.code_bytes);
  if (synthesis.vigilance) json["guard"] = guard_json(*synthesis.vigilance);
  if (synthesis.verified || synthesis.unverified) json["verified"] = synthesis.verified;
  put(json, "unverified", synthesis.unverified);
  put(json, is_realizable ? "machine" : "counter_strategy", machine);
  put(json, "no_counter_strategy", synthesis.no_counter_strategy);
  add_caveats(json, synthesis.caveats);
  json["stats"] = stats_json(result.stats, synthesis.stage_at_limit);
  return text_of(json);
}

std::string write_json(const Problem& problem, const problem::MachineCheck& review) {
  const problem::Judgement& judgement = review.judgement;
  Json json = start(status_of(review));
  json["privacy"] = name_of(review.privacy);
  const problem::Cost cost =
      problem.window ? judgement.window_cost.value_or(0) : problem.cost_of(review.hidden);
  json.update(choice_json(problem, {review.hidden, cost}));
  if (problem.window && problem.budget) json["over_budget"] = judgement.over_budget;
  if (review.search) add_search(json, problem, *review.search);
  json["spec"] = {{"holds", !judgement.violation}};
  if (judgement.violation) json["spec"]["witness"] = lasso_json(problem, *judgement.violation);
  json["secrets"] = Json::array();
  for (std::size_t i = 0; i < problem.secrets.size(); ++i) {
    const std::optional<problem::Leak>& leak = judgement.leaks[i];
    Json secret = secret_json(problem, i);
    secret["hidden"] = !leak && std::ranges::count(judgement.guessed, i) == 0;
    if (base::contains(judgement.undecided, i)) secret["hidden"] = nullptr;
    if (leak) {
      put(secret, "revealed", leak->revealed);
      secret["witness"] = witness_json(problem, *leak);
    }
    json["secrets"].push_back(std::move(secret));
  }
  add_size(json, review.controller);
  add_coins(json, problem, review.controller);
  json["free_outputs"] = review.has_free_outputs;
  add_figures(json, problem, review.figures, review.hidden);
  if (judgement.over_average) json["over_average"] = true;
  add_caveats(json, review.caveats);
  json["stats"] = stats_json(judgement.stats);
  return text_of(json);
}

std::string write_json(const Problem& problem, const problem::CounterCheck& review) {
  const problem::CounterJudgement& judgement = review.judgement;
  Json json = start(status_of(review));
  json["privacy"] = name_of(review.privacy);
  json["hidden"] = problem.signals.unit_names(review.hidden);
  if (judgement.escape) {
    json["witness"] = lasso_json(problem, *judgement.escape);
    json["breaks_assumptions"] = judgement.breaks_assumptions;
  }
  add_size(json, review.controller);
  add_caveats(json, review.caveats);
  json["stats"] = stats_json(judgement.stats);
  return text_of(json);
}

std::string write_json(const Problem& problem, const problem::Replay& replay) {
  Json json = start(Status::replayed);
  json["hidden"] = problem.signals.unit_names(replay.hidden);
  json["steps"] = values_json(columns_of(problem, replay), replay.steps);
  json["secrets"] = Json::array();
  for (std::size_t i = 0; i < problem.secrets.size(); ++i) {
    const std::optional<problem::Disclosure>& disclosure = replay.disclosures[i];
    Json secret = secret_json(problem, i);
    secret["hidden"] = !disclosure;
    if (disclosure) {
      secret["revealed"] = disclosure->value;
      put(secret, "step", disclosure->step);
      secret["known_at"] = disclosure->known_at;
    }
    if (i < replay.posteriors.size()) put(secret, "posteriors", replay.posteriors[i]);
    json["secrets"].push_back(std::move(secret));
  }
  for (const numbers::Rational& cost : replay.costs.value_or(std::vector<numbers::Rational>{})) {
    json["costs"].push_back(cost.to_double());
  }
  put(json, "assumptions_broken_at", replay.broken_at);
  add_caveats(json, replay.caveats);
  return text_of(json);
}

std::string write_json(const text::InputError& error) {
  Json json = start(Status::error);
  json["message"] = error.what();
  add_place(json, error.place());
  return text_of(json);
}

std::string write_json_unknown(const std::string& reason, const base::Stats& stats,
                               const std::string& stage) {
  Json json = start(Status::unknown);
  json["reason"] = reason;
  json["stats"] = stats_json(stats, stage);
  return text_of(json);
}

}  // namespace veil::io
