#include "explain/caveats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "check/bayes/posterior.hpp"
#include "check/independence.hpp"
#include "check/judge.hpp"
#include "check/trace.hpp"
#include "explain/good_faith.hpp"
#include "io/report/figures.hpp"
#include "io/report/words.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"
#include "support/tasks/race.hpp"
#include "support/text/source.hpp"

namespace veil::explain {
namespace {

using problem::Knowledge;
using problem::Problem;
using problem::Warning;
using Secrets = std::vector<std::size_t>;

constexpr runtime::Seconds min_time_for_caveats{0.2};

/// What one better-informed observer was proved to learn, or not to.
struct Scrutiny {
  bool is_private = false;
  std::size_t secret = 0;
  std::optional<problem::Leak> leak;
};

/// Each task fills its own part, and may be stopped between any two findings.
struct Doubts {
  bool defeats_assumptions = false;
  bool defeats_premise = false;
  std::optional<ltl::Lasso> spoilt_run;  ///< on which the machine itself breaks the assumptions
  Secrets never_triggered;
  Secrets never_true;
  std::vector<std::pair<std::size_t, problem::ViewOfSecret>> likely_guesses;
  ltl::SignalSet view_depends_on;
  Scrutiny by_premise, by_spec, by_transducer;
};

Problem informed(Problem problem, Knowledge knowledge) {
  for (problem::Observer& observer : problem.observers) {
    observer.knows = std::max(observer.knows, knowledge);
  }
  return problem;
}

Problem trusting(Problem problem, const problem::Premise& premise) {
  problem.assumptions = problem.assumptions & premise.assumed;
  problem.spec = premise.guaranteed;
  return problem;
}

/// The kept secrets whose observers know less than this.
Secrets kept_from_less(const Problem& problem, const Promise& promise, Knowledge knowledge) {
  Secrets secrets = promise.kept;
  std::erase_if(secrets, [&](std::size_t secret) {
    return problem.observers[problem.secrets[secret].observer].knows >= knowledge;
  });
  return secrets;
}

void find_vacuity(const Problem& problem, const machine::Controller& controller,
                  const Secrets& kept, Doubts& findings) {
  check::Judge judge(problem, controller);
  if (can_defeat_assumptions(problem) && !judge.find(problem.pool->constant(true))) {
    findings.defeats_assumptions = true;
    return;
  }
  findings.defeats_premise = problem.premise && !judge.find(problem.premise->assumed);
  for (const std::size_t i : kept) {
    const problem::Secret& secret = problem.secrets[i];
    if (!secret.is_about_knowing()) continue;
    if (!secret.trigger.is_true() && !judge.find(secret.trigger)) {
      findings.never_triggered.push_back(i);
    } else if (!judge.find(secret.hindsight ? eventually(secret.formula) : secret.formula)) {
      findings.never_true.push_back(i);
    }
  }
}

void scrutinize(const Problem& problem, const machine::Controller& controller,
                const ltl::SignalSet& hidden, const Secrets& secrets, Scrutiny& scrutiny) {
  check::Judge judge(problem, controller);
  for (const std::size_t secret : secrets) {
    scrutiny = {false, secret, judge.leak(secret, hidden)};
    if (!scrutiny.leak) continue;
    add_known_at(problem, controller, secret, hidden, *scrutiny.leak);
    return;
  }
  scrutiny.is_private = true;
}

/// Views shrink as she knows more. So a leak to her who knows the specification settles both
/// questions, and so does privacy from her who knows the machine; either may be the quicker.
void find_weak_observer(const Problem& problem, const Promise& promise,
                        const std::function<machine::Controller()>& load, Doubts& findings) {
  std::vector<runtime::Contestant<bool>> contestants;
  for (const Knowledge knowledge : {Knowledge::transducer, Knowledge::spec}) {
    const Secrets secrets = kept_from_less(problem, promise, knowledge);
    if (secrets.empty()) continue;
    const bool is_best = knowledge == Knowledge::transducer;
    contestants.push_back({[&, knowledge, secrets, is_best]() -> std::optional<bool> {
      Scrutiny& scrutiny = is_best ? findings.by_transducer : findings.by_spec;
      scrutinize(informed(problem, knowledge), load(), promise.hidden, secrets, scrutiny);
      return scrutiny.is_private == is_best ? std::optional(true) : std::nullopt;
    }});
  }
  if (!contestants.empty()) runtime::race(contestants);
}

void find_likely_guesses(const Problem& problem, const Promise& promise, Doubts& findings) {
  constexpr std::size_t max_edges = 50'000;
  constexpr double least_lead = 0.2;
  const numbers::Rational least_posterior(9, 10);
  std::optional<check::Chain> chain;
  for (const std::size_t secret : promise.kept) {
    if (problem.secrets[secret].max_posterior || !problem.secrets[secret].guessed_formula())
      continue;
    if (!chain) chain = check::chain_of(problem, promise.controller, max_edges);
    auto view =
        check::BayesianObserver(problem, *chain, secret, promise.hidden).likely_guess(least_lead);
    if (view && view->posterior >= least_posterior)
      findings.likely_guesses.emplace_back(secret, std::move(*view));
  }
}

/// Her view may depend on hidden inputs though she never knows which of them was set. Users who
/// meant noninterference must hear of that.
void find_dependence(const Problem& problem, const Promise& promise, Doubts& findings) {
  std::map<std::size_t, ltl::SignalSet> inputs;  // by observer
  for (const std::size_t i : promise.kept) {
    const problem::Secret& secret = problem.secrets[i];
    if (!secret.hindsight || !secret.is_about_knowing()) continue;
    inputs[secret.observer] =
        base::set_union(inputs[secret.observer],
                        base::set_intersection(signals_of(secret.formula), problem.inputs()));
  }
  for (const auto& [index, spoken_of] : inputs) {
    problem::Observer observer = problem.observers[index];
    observer.hidden = base::set_union(observer.hidden, promise.hidden);
    const ltl::SignalSet unseen = base::set_intersection(spoken_of, observer.hidden);
    if (unseen.empty() || !check::find_dependence(problem, promise.controller, unseen, observer))
      continue;
    findings.view_depends_on = unseen;
    return;
  }
}

bool is_private(const Problem& problem, const Promise& promise) {
  return promise.meets_spec && !promise.kept.empty() &&
         promise.kept.size() == problem.secrets.size();
}

Doubts run_checks(const Problem& problem, const Promise& promise, const Allowance& allowance) {
  Doubts findings;
  if (promise.kept.empty() && !problem.premise && !can_defeat_assumptions(problem)) return findings;
  runtime::report("stage", "looking for warnings");
  std::function<machine::Controller()> load;
  allowance.spend_on({[&] { load = promise.controller.share(); }});
  if (!load) return findings;

  std::vector<std::function<void()>> tasks{
      [&] { find_vacuity(problem, load(), promise.kept, findings); }};
  if (can_defeat_assumptions(problem)) {
    tasks.emplace_back([&] {
      findings.spoilt_run = run_outside(problem, load(), never_spoils(problem, problem.assumed()));
    });
  }
  // This task alone uses the machine itself, since a copy keeps only its computations.
  tasks.emplace_back([&] {
    failure_of([&] { find_likely_guesses(problem, promise, findings); });
    if (is_private(problem, promise) && promise.controller.is_deterministic()) {
      find_dependence(problem, promise, findings);
    }
  });
  if (is_private(problem, promise)) {
    tasks.emplace_back([&] { find_weak_observer(problem, promise, load, findings); });
  }
  if (const auto& premise = problem.premise; premise && !promise.kept.empty()) {
    tasks.emplace_back([&, trusted = trusting(problem, *premise)] {
      scrutinize(trusted, load(), promise.hidden, promise.kept, findings.by_premise);
    });
  }
  allowance.spend_on(tasks);
  return findings;
}

std::string titles_of(const Problem& problem, const Secrets& secrets) {
  std::vector<std::string> titles;
  titles.reserve(secrets.size());
  for (const std::size_t secret : secrets) {
    titles.push_back(io::secret_title(problem.secrets[secret]));
  }
  return io::list_text(titles, io::Detail::brief);
}

void add_leak(const Problem& problem, const Scrutiny& scrutiny, Warning::Kind kind,
              const std::string& condition, const std::string& advice,
              std::vector<Warning>& warnings) {
  if (!scrutiny.leak) return;
  warnings.push_back({kind,
                      fmt::format("{}, {} {}; {}. The run is {}", condition,
                                  io::secret_title(problem.secrets[scrutiny.secret]),
                                  io::leak_text(*scrutiny.leak), advice,
                                  io::run_text(problem, scrutiny.leak->computation)),
                      scrutiny.secret, scrutiny.leak});
}

void add_vacuity(const Problem& problem, const Doubts& findings, std::vector<Warning>& warnings) {
  if (findings.defeats_assumptions || findings.defeats_premise) {
    warnings.push_back(
        {Warning::Kind::assumptions_defeated,
         fmt::format(
             "no run of the machine satisfies {}, so it wins without having to do what "
             "was asked",
             findings.defeats_assumptions ? "the assumptions" : "the specification's premise")});
  } else if (findings.spoilt_run) {
    warnings.push_back({Warning::Kind::assumptions_defeated,
                        "the machine itself can break the assumptions, after which nothing is "
                        "asked of it. One such run is " +
                            io::run_text(problem, *findings.spoilt_run)});
  }
  const auto add_avoided = [&](const Secrets& secrets, const char* one, const char* several) {
    if (secrets.empty()) return;
    warnings.push_back(
        {Warning::Kind::secret_avoided,
         fmt::format("the machine keeps {} by never letting {} become true; if that "
                     "should be possible, the specification must ask for it",
                     titles_of(problem, secrets), secrets.size() == 1 ? one : several)});
  };
  add_avoided(findings.never_true, "it", "them");
  add_avoided(findings.never_triggered, "its trigger", "their triggers");
}

Warning likely_guess(const Problem& problem, std::size_t secret, const ltl::SignalSet& hidden,
                     const problem::ViewOfSecret& view) {
  return {
      Warning::Kind::likely_guess,
      fmt::format(
          "an observer who knows the machine can be {} sure of {}, where one who sees nothing is "
          "{} sure{}; max_posterior (--max-posterior) bounds that. Her view is {}",
          io::percent_text(view.posterior.to_double()), io::secret_title(problem.secrets[secret]),
          io::percent_text(view.prior), problem.weights ? "" : ", if the inputs are uniform",
          io::view_steps_text(problem, secret, hidden, view)),
      secret};
}

/// The flag changes only the problem's own observer, and those who take their knowledge from her.
std::string advice_on_observer(const Problem& problem, const Scrutiny& scrutiny,
                               const char* knowledge) {
  const std::string name =
      scrutiny.leak ? problem.observers[problem.secrets[scrutiny.secret].observer].name : "";
  if (name.empty()) return fmt::format("--observer-knows {} asks for privacy from her", knowledge);
  return fmt::format(R"("knows": "{}" under the observer {} asks for privacy from her)", knowledge,
                     text::quote(name));
}

Knowledge best_withstood(const Problem& problem, const Promise& promise, const Doubts& findings) {
  const auto withstands = [&](Knowledge knowledge, const Scrutiny& scrutiny) {
    return scrutiny.is_private || kept_from_less(problem, promise, knowledge).empty();
  };
  if (withstands(Knowledge::transducer, findings.by_transducer)) return Knowledge::transducer;
  return withstands(Knowledge::spec, findings.by_spec) ? Knowledge::spec : Knowledge::nothing;
}

}  // namespace

bool can_defeat_assumptions(const Problem& problem) {
  return machine_can_affect(problem, problem.assumptions);
}

Allowance allowance_for_caveats(runtime::Seconds time_to_answer) {
  return Allowance(std::max(time_to_answer, min_time_for_caveats));
}

problem::Caveats caveats_of(const Problem& problem) {
  Secrets timeless;
  for (std::size_t i = 0; i < problem.secrets.size(); ++i) {
    const problem::Secret& secret = problem.secrets[i];
    const bool is_constant = secret.formula.is_true() || secret.formula.is_false();
    if (!secret.hindsight && !secret.formula.has_future() && !is_constant) timeless.push_back(i);
  }
  problem::Caveats caveats;
  if (!timeless.empty()) {
    caveats.warnings.push_back(
        {Warning::Kind::first_step,
         fmt::format("{} {} of step 0 alone, since no temporal operator looks ahead; a secret "
                     "about every step is stated with never_knows (--never-knows)",
                     titles_of(problem, timeless), timeless.size() == 1 ? "speaks" : "speak")});
  }
  for (const auto* conjuncts : {&problem.conjuncts, &problem.assumed_conjuncts}) {
    const auto past = std::ranges::find_if(*conjuncts, [](const problem::Conjunct& conjunct) {
      return conjunct.formula.has_past() && !conjunct.formula.has_future();
    });
    if (past == conjuncts->end()) continue;
    caveats.warnings.push_back(
        {Warning::Kind::first_step,
         fmt::format(
             "{} only looks back, so it binds step 0 alone; put G before it to bind every step",
             io::conjunct_text(*past, io::Detail::brief))});
  }
  return caveats;
}

problem::Caveats caveats_of(const Problem& problem, const Promise& promise,
                            const Allowance& allowance) {
  const Doubts findings = run_checks(problem, promise, allowance);
  problem::Caveats caveats = caveats_of(problem);
  add_leak(problem, findings.by_premise, Warning::Kind::premise,
           "the machine is private only while the observer may believe that the specification's "
           "premise failed. If she trusts it",
           "--assume-premise makes it an assumption", caveats.warnings);
  add_vacuity(problem, findings, caveats.warnings);
  const bool by_spec = findings.by_spec.leak.has_value();
  const Scrutiny& weakest = by_spec ? findings.by_spec : findings.by_transducer;
  add_leak(problem, weakest, Warning::Kind::weak_observer,
           fmt::format("if the observer knows the {}", by_spec ? "specification" : "machine"),
           advice_on_observer(problem, weakest, by_spec ? "spec" : "transducer"), caveats.warnings);
  for (const auto& [secret, view] : findings.likely_guesses) {
    caveats.warnings.push_back(likely_guess(problem, secret, promise.hidden, view));
  }
  if (is_private(problem, promise) && !problem.bounds_posteriors() && !problem.asks_independence())
    caveats.withstands = best_withstood(problem, promise, findings);
  caveats.view_depends_on = findings.view_depends_on;
  return caveats;
}

std::optional<Warning> other_hidden_set(const Problem& problem,
                                        const std::optional<ltl::SignalSet>& own,
                                        const ltl::SignalSet& judged) {
  if (!own || *own == judged || problem.secrets.empty()) return std::nullopt;
  return Warning{Warning::Kind::other_hidden_set,
                 fmt::format("the machine's file says that it hides {}, but this answer is for "
                             "hiding {}; --hide chooses the set",
                             io::names_text(problem, *own, io::Detail::brief),
                             io::names_text(problem, judged, io::Detail::brief))};
}

std::optional<Warning> large_code(std::size_t bytes) {
  constexpr std::size_t small_flash = 64'000;
  if (bytes <= small_flash) return std::nullopt;
  return Warning{
      Warning::Kind::large_code,
      fmt::format("the code takes about {}, which may not fit a small device; narrower ranges or a "
                  "shorter hindsight often help, and --smallest looks for fewer states",
                  io::bytes_text(bytes))};
}

void add_known_at(const Problem& problem, const machine::Controller& controller, std::size_t secret,
                  const ltl::SignalSet& hidden, problem::Leak& leak) {
  if (leak.known_at || !leak.revealed) return;
  const auto dated = check::leak_on(problem, &controller, secret, hidden, leak.computation);
  if (dated && dated->revealed == leak.revealed) leak.known_at = dated->known_at;
}

}  // namespace veil::explain
