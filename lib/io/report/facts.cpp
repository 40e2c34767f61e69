#include "io/report/facts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "io/report/figures.hpp"
#include "io/write/moves.hpp"

namespace veil::io {
namespace {

using problem::Problem;
using problem::SearchOutcome;
using problem::Verdict;

/// More lines on one topic push the verdict off the screen.
constexpr std::size_t max_lines_per_topic = 12;

std::string size_text(const machine::Controller& controller) {
  if (controller.chances() != nullptr)
    return count_of(controller.size(), "state") + ", with chances";
  return controller.is_listed() ? count_of(controller.size(), "state")
                                : "a circuit with a state of " + count_of(controller.size(), "bit");
}

std::string kept_text(const Problem& problem, problem::Privacy privacy) {
  return secrets_text(problem) +
         (privacy == problem::Privacy::certified ? ", with certificates" : "");
}

/// Collects the facts about one problem.
class FactList {
 public:
  FactList(const Problem& problem, Detail detail, std::string headline)
      : problem_(problem), detail_(detail), facts_{std::move(headline)} {}

  Facts take() { return std::move(facts_); }

  void add(std::string topic, std::string text) { facts_.add(std::move(topic), std::move(text)); }

  void add_lines(std::string topic, const std::vector<std::string>& lines) {
    const bool cuts = detail_ == Detail::brief && lines.size() > max_lines_per_topic + 1;
    const std::size_t shown = cuts ? max_lines_per_topic : lines.size();
    for (std::size_t i = 0; i < shown; ++i) add(std::exchange(topic, ""), lines[i]);
    if (cuts) add("", fmt::format("and {} more", lines.size() - shown));
  }

  void add_hidden(const ltl::SignalSet& hidden) {
    if (!problem_.window || !hidden.empty()) add("hidden", set_text(problem_, hidden, detail_));
    add_observers(hidden);
  }

  void add_choice(const SearchOutcome& outcome) {
    if (problem_.hidden || outcome.choice.cost == 0) {
      add_hidden(outcome.choice.hidden);
      return;
    }
    add("hidden",
        set_text(problem_, outcome.choice.hidden, detail_) +
            (outcome.optimal ? ", a cheapest set that works"
                             : fmt::format(", the best set found; none below cost {} works",
                                           outcome.lower_bound)));
    add_observers(outcome.choice.hidden);
  }

  void add_window_cost(problem::Cost cost, const std::string& remark) {
    if (problem_.income) {
      const problem::Cost capacity = problem_.budget.value();
      add("masks", cost > capacity
                       ? fmt::format("overdraw the credit of {}", capacity)
                       : fmt::format("need at most {} of the credit of {}, at an income of {}",
                                     cost, capacity, *problem_.income));
      return;
    }
    if (problem_.running_cost && problem_.running_cost->is_of_masks) {
      add("masks", fmt::format("cost at most {} in one step; the average below is theirs", cost));
      return;
    }
    add("masks", fmt::format("cost {} per window of {}{}", cost,
                             count_of(problem_.window.value_or(0), "step"), remark));
  }

  void add_masks(const SearchOutcome& outcome, const std::optional<SearchOutcome>& fixed) {
    std::string remark = outcome.optimal ? ", the least that works" : "";
    if (!outcome.optimal && !problem_.budget) {
      remark = fmt::format(", the best found; no cost below {} works", outcome.lower_bound);
    }
    add_window_cost(outcome.choice.cost, outcome.choice.cost == 0 ? "" : remark);
    if (!fixed || fixed->result.verdict == Verdict::unknown) return;
    if (fixed->result.verdict == Verdict::unrealizable) {
      add("", "no fixed set works");
      return;
    }
    add("", fmt::format("{} fixed set, {}, costs {} per window",
                        fixed->optimal ? "the cheapest" : "the best found",
                        names_text(problem_, fixed->choice.hidden, detail_), fixed->choice.cost));
  }

  void add_search(const SearchOutcome& outcome) {
    const Verdict verdict = outcome.result.verdict;
    if (outcome.explanation && !problem_.secrets.empty()) {
      add("why not", explanation_text(*outcome.explanation));
    }
    if (verdict == Verdict::unknown && outcome.lower_bound > 0 &&
        (!problem_.hidden || problem_.window)) {
      add("so far", fmt::format("{} below cost {} works", problem_.window ? "nothing" : "no set",
                                outcome.lower_bound));
    }
    if (verdict != Verdict::realizable || outcome.goal != problem::Goal::all_minimal) return;
    // The user asked for the list of minimal sets, so it is never cut short.
    std::string topic = "minimal";
    for (const problem::Choice& choice : outcome.minimal_sets) {
      add(std::exchange(topic, ""), set_text(problem_, choice.hidden, Detail::full));
    }
    if (!outcome.all_listed) add(topic, "there may be more");
  }

  void add_core(const problem::Core& core) {
    std::vector<std::string> parts;
    for (const std::size_t i : core.conjuncts) {
      parts.push_back("- " + conjunct_text(problem_.conjuncts[i], detail_));
    }
    for (const std::size_t i : core.secrets) {
      parts.push_back("- the secret " + secret_title(problem_.secrets[i]));
    }
    if (parts.empty()) return;
    const bool has_budget = problem_.budget && (problem_.window || !problem_.hidden);
    const char* scope = has_budget && !core.secrets.empty() ? " within the budget" : "";
    const char* quality = core.minimal ? "; without any one of them, the rest can"
                                       : "; the search for a smaller conflict did not finish";
    add("conflict", parts.size() == 1
                        ? fmt::format("this cannot be had{}, even alone:", scope)
                        : fmt::format("these cannot be had together{}{}:", scope, quality));
    add_lines("", parts);
  }

  void add_coins(const ltl::SignalSet& inputs) {
    const std::size_t coins = coins_among(problem_, inputs).size();
    if (coins == 0) return;
    add("coins", fmt::format("the machine tosses {} in each step, which nobody may see",
                             count_of(coins, "coin")));
    if (std::ranges::any_of(problem_.secrets,
                            [](const auto& s) { return s.guessed_formula().has_value(); }))
      return;
    add("", "where it keeps a secret the observer can never be sure, but she may guess well");
  }

  /// A verdict about "never knows" says nothing of her guesses, so the summary always speaks of
  /// them.
  void add_figures(const problem::Figures& figures, const ltl::SignalSet& hidden, bool is_private) {
    io::add_figures(problem_, figures, hidden, facts_);
    const bool has_posterior = std::ranges::any_of(
        problem_.secrets,
        [](const problem::Secret& secret) { return secret.guessed_formula().has_value(); });
    if (has_posterior && !figures.posteriors && is_private)
      add("guesses", "she is never sure, but she may guess well; --posteriors measures how well");
  }

  void add_caveats(const problem::Caveats& caveats) {
    if (!caveats.view_depends_on.empty()) {
      add("her view", fmt::format("depends on {}; independent_of (--independent-of) forbids that",
                                  names_text(problem_, caveats.view_depends_on, Detail::brief)));
    }
    if (!caveats.withstands) return;
    const bool is_news = std::ranges::any_of(problem_.secrets, [&](const problem::Secret& secret) {
      return problem_.observers[secret.observer].knows < *caveats.withstands;
    });
    if (is_news) add("private", "even from " + observer_text({*caveats.withstands}));
  }

 private:
  /// What each observer with a name sees.
  void add_observers(const ltl::SignalSet& hidden) {
    std::vector<std::string> lines;
    std::set<std::size_t> listed;
    for (std::size_t i = 0; i < problem_.secrets.size(); ++i) {
      const problem::Observer observer = problem_.observer_of(i, hidden);
      if (observer.name.empty() || !listed.insert(problem_.secrets[i].observer).second) continue;
      lines.push_back(view_text(problem_, observer, detail_));
    }
    add_lines(lines.size() == 1 ? "observer" : "observers", lines);
  }

  [[nodiscard]] std::string explanation_text(const problem::Explanation& explanation) const {
    if (explanation.cause == problem::Cause::specification) {
      return "the specification alone is unrealizable";
    }
    if (explanation.cause == problem::Cause::secrets) return conflict_text(explanation.secrets);
    if (problem_.window) {
      return fmt::format("the budget is too small; {} that works is {} per window",
                         explanation.minimal ? "the least" : "one", explanation.sufficient.cost);
    }
    return fmt::format("the budget is too small; {} set that works is {}",
                       explanation.minimal ? "a cheapest" : "one",
                       set_text(problem_, explanation.sufficient.hidden, detail_));
  }

  [[nodiscard]] std::string conflict_text(const std::vector<std::size_t>& secrets) const {
    std::vector<std::string> titles;
    titles.reserve(secrets.size());
    for (const std::size_t i : secrets) titles.push_back(secret_title(problem_.secrets[i]));
    const char* scope =
        problem_.hidden ? " with this hidden set" : ", even with everything hidden that may be";
    return fmt::format("{} cannot be kept{}{}", list_text(titles, detail_),
                       titles.size() > 1 ? " together" : "", problem_.window ? "" : scope);
  }

  const Problem& problem_;
  Detail detail_;
  Facts facts_;
};

std::string headline(const Problem& problem, const problem::Synthesis& synthesis) {
  if (synthesis.verdict() == Verdict::unknown) {
    return unknown_headline(synthesis.outcome.result.reason);
  }
  std::string text = synthesis.verdict() == Verdict::realizable ? "Realizable: a machine"
                                                                : "Unrealizable: no machine";
  if (synthesis.max_states) text += " of at most " + count_of(*synthesis.max_states, "state");
  text += " meets the specification";
  if (!problem.secrets.empty()) text += " and keeps " + kept_text(problem, synthesis.privacy);
  if (problem.running_cost && problem.running_cost->max_average) {
    text += ", at an average cost of at most " +
            number_text(problem.running_cost->max_average->to_double());
  }
  return text + ".";
}

std::string headline(const Problem& problem, const problem::MachineCheck& check) {
  const problem::Judgement& judgement = check.judgement;
  std::string text = judgement.violation ? "The machine violates the specification"
                                         : "The machine meets the specification";
  if (!problem.secrets.empty() && (judgement.undecided.empty() || judgement.has_leak())) {
    const bool leaks = judgement.has_leak() || !judgement.guessed.empty();
    text += fmt::format(", {} {} {}", leaks == judgement.violation.has_value() ? "and" : "but",
                        leaks ? "does not keep" : "keeps", kept_text(problem, check.privacy));
  }
  if (judgement.over_average) text += "; its average cost is above the bound";
  return text + (judgement.over_budget ? "; its masks exceed the budget." : ".");
}

std::string recovery_text(const problem::Vigilance& vigilance) {
  switch (vigilance.recovery) {
    case problem::Recovery::at_once:
      return "keeps the specification's invariants again as soon as the inputs behave";
    case problem::Recovery::eventually:
      return fmt::format(
          "keeps the specification's invariants again once the inputs have behaved for {}",
          count_of(vigilance.steps_to_recover, "step"));
    case problem::Recovery::not_proved:
      return "tries to keep the specification's invariants, but may never do so again";
    case problem::Recovery::no_invariants:
      break;
  }
  return "has no invariants to go back to";
}

void add_guard(FactList& facts, const Problem& problem, const problem::Vigilance& vigilance) {
  facts.add("guard", fmt::format("the running controller tells when {} assumptions break",
                                 vigilance.is_complete ? "the" : "some, but not all,"));
  facts.add("", "it then " + recovery_text(vigilance));
  facts.add("", problem.secrets.empty() ? "nothing else is promised from then on"
                                        : "privacy is no longer promised from then on");
}

void add_realizable(FactList& facts, const Problem& problem, const problem::Synthesis& synthesis) {
  const SearchOutcome& outcome = synthesis.outcome;
  if (!problem.secrets.empty()) facts.add_choice(outcome);
  if (problem.window) facts.add_masks(outcome, synthesis.fixed_set);
  facts.add_search(outcome);
  const auto& controller = outcome.result.controller;
  if (!controller) return;
  std::string text = size_text(*controller);
  if (synthesis.smallest) text += *synthesis.smallest ? ", the fewest" : ", not proved the fewest";
  facts.add("machine", text + (synthesis.verified ? ", verified" : ""));
  if (synthesis.code_bytes)
    facts.add("code", "about " + bytes_text(*synthesis.code_bytes) + " once compiled for size");
  if (synthesis.vigilance) add_guard(facts, problem, *synthesis.vigilance);
  facts.add_coins(controller->inputs());
  facts.add_caveats(synthesis.caveats);
  if (synthesis.rounding) {
    facts.add(
        "rounding",
        fmt::format("each chance moved by less than {}; the figures are of the rounded machine",
                    synthesis.rounding->text()));
  }
  facts.add_figures(synthesis.figures, outcome.choice.hidden, true);
  if (const auto& refuted = synthesis.refuted_posterior) {
    facts.add("least", "no machine keeps a bound of " + number_text(refuted->to_double()));
  }
}

void add_refutation(FactList& facts, const Problem& problem, const problem::Synthesis& synthesis) {
  if (synthesis.core) facts.add_core(*synthesis.core);
  if (const auto& strategy = synthesis.outcome.result.controller) {
    const bool hides_all = !problem.hidden && !problem.secrets.empty();
    facts.add("strategy",
              fmt::format("the environment wins with {}{}", size_text(*strategy),
                          hides_all ? ", even with everything hidden that may be" : ""));
  }
  if (synthesis.no_counter_strategy)
    facts.add("strategy", "none: " + *synthesis.no_counter_strategy);
  if (synthesis.verified) facts.add("verified", "a counter-strategy beats every machine");
  if (synthesis.unverified) {
    const bool is_said = synthesis.unverified == synthesis.no_counter_strategy;
    facts.add("verified", is_said ? "no, for the same reason" : "no: " + *synthesis.unverified);
  }
}

std::string disclosure_text(const problem::Disclosure& disclosure) {
  return leak_text(
      {.revealed = disclosure.value, .step = disclosure.step, .known_at = disclosure.known_at});
}

}  // namespace

std::string unknown_headline(const std::string& reason) { return "No answer: " + reason + "."; }

Facts facts_of(const Problem& problem, const problem::Synthesis& synthesis, Detail detail) {
  const SearchOutcome& outcome = synthesis.outcome;
  FactList facts(problem, detail, headline(problem, synthesis));
  if (synthesis.verdict() == Verdict::realizable) {
    add_realizable(facts, problem, synthesis);
  } else {
    if (!problem.secrets.empty() && problem.hidden) facts.add_hidden(*problem.hidden);
    facts.add_search(outcome);
    add_refutation(facts, problem, synthesis);
    const bool is_by_numbers = synthesis.verdict() == Verdict::unrealizable &&
                               !outcome.explanation && !synthesis.core &&
                               (problem.bounds_posteriors() || problem.running_cost);
    if (is_by_numbers && detail == Detail::brief) facts.add("why not", outcome.result.reason);
  }
  if (synthesis.coins_would_help) {
    facts.add("coins", synthesis.verdict() == Verdict::unrealizable && !synthesis.max_states
                           ? "only coins would help: with --coins there is a machine"
                           : "coins would help: with --coins there is a machine");
    if (!problem.bounds_posteriors())
      facts.add("", "the observer could then never be sure of a secret, but she may guess well");
  }
  if (detail == Detail::full && synthesis.verdict() != Verdict::unknown &&
      !outcome.result.reason.empty()) {
    facts.add("argument", outcome.result.reason);
  }
  return facts.take();
}

Facts facts_of(const Problem& problem, const problem::MachineCheck& check, Detail detail) {
  const problem::Judgement& judgement = check.judgement;
  FactList facts(problem, detail, headline(problem, check));
  if (check.search && check.search->result.verdict == Verdict::realizable) {
    facts.add_choice(*check.search);
  } else if (!problem.secrets.empty()) {
    facts.add_hidden(check.hidden);
  }
  if (judgement.window_cost) {
    facts.add_window_cost(*judgement.window_cost,
                          problem.budget ? fmt::format("; the budget is {}", *problem.budget) : "");
  }
  if (check.search) facts.add_search(*check.search);

  // The leaks come first, so that a cut falls among the secrets that are kept.
  std::vector<std::string> lines;
  for (const bool leaks : {true, false}) {
    for (std::size_t i = 0; i < problem.secrets.size(); ++i) {
      const auto& leak = judgement.leaks[i];
      const bool is_guessed = std::ranges::count(judgement.guessed, i) > 0;
      if ((leak || is_guessed) != leaks) continue;
      if (std::ranges::count(judgement.undecided, i) > 0) {
        lines.push_back(secret_title(problem.secrets[i]) + " was not judged in time");
        continue;
      }
      const auto& bound = problem.secrets[i].max_posterior;
      if (bound && !leak) {
        lines.push_back(
            fmt::format("{} {} its bound of {} on the posterior", secret_title(problem.secrets[i]),
                        is_guessed ? "passes" : "is within", number_text(bound->to_double())));
        continue;
      }
      lines.push_back(secret_title(problem.secrets[i]) + " " +
                      (leak ? leak_text(*leak) : "is kept"));
    }
  }
  facts.add_lines(lines.size() == 1 ? "secret" : "secrets", lines);
  facts.add("machine", size_text(check.controller));
  if (check.has_free_outputs) {
    facts.add("", "some edges leave outputs free; every choice counts as a behaviour");
  }
  facts.add_coins(check.controller.inputs());
  facts.add_caveats(check.caveats);
  facts.add_figures(check.figures, check.hidden, !judgement.has_leak());
  return facts.take();
}

Facts facts_of(const Problem& problem, const problem::CounterCheck& check, Detail detail) {
  const problem::CounterJudgement& judgement = check.judgement;
  std::string text = "The counter-strategy wins: on every play the specification fails";
  if (!problem.secrets.empty()) {
    text += check.privacy == problem::Privacy::plain ? " or a secret leaks"
                                                     : " or a certificate is wrong";
  }
  if (problem.window && problem.budget) text += ", or the masks exceed the budget";
  if (judgement.escape) {
    text = judgement.breaks_assumptions ? "The counter-strategy breaks the assumptions"
                                        : "The counter-strategy does not win every play";
  }
  FactList facts(problem, detail, text + ".");
  if (!problem.secrets.empty()) facts.add_hidden(check.hidden);
  facts.add("strategy", size_text(check.controller));
  return facts.take();
}

Facts facts_of(const Problem& problem, const problem::Replay& replay, Detail detail) {
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < problem.secrets.size(); ++i) {
    if (const auto& disclosure = replay.disclosures[i]) {
      lines.push_back(secret_title(problem.secrets[i]) + " " + disclosure_text(*disclosure));
    }
  }
  std::string text = "Replayed " + count_of(replay.steps.size(), "step");
  if (!problem.secrets.empty()) {
    text += lines.empty() ? ": no secret is known" : ": " + count_of(lines.size(), "secret");
    if (!lines.empty()) text += lines.size() == 1 ? " is known" : " are known";
    text += replay.broken_at ? " before the assumptions break" : " by the end";
  }
  FactList facts(problem, detail, text + ".");
  if (!problem.secrets.empty()) facts.add_hidden(replay.hidden);
  facts.add_lines(lines.size() == 1 ? "secret" : "secrets", lines);
  facts.add_coins(replay.signals);
  return facts.take();
}

}  // namespace veil::io
