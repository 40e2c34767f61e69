#include "io/report/evidence.hpp"

#include <fmt/format.h>

#include <array>

#include "io/write/moves.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

using problem::Problem;

Evidence evidence_of_violation(const Problem& problem, const problem::Story& story,
                               const problem::Story::Violation& violation, Detail detail) {
  const problem::Conjunct& conjunct = problem.conjuncts[violation.conjunct];
  Evidence evidence{conjunct_text(conjunct, detail), story.play, declared_signals(problem),
                    signals_of(conjunct.formula)};
  if (violation.step) {
    evidence.claim += fmt::format(" fails at step {}.", *violation.step);
    evidence.events.push_back({Event::Kind::violation, *violation.step});
  } else {
    evidence.claim += " fails on the run as a whole.";
  }
  return evidence;
}

/// The one failure that is shown for an unrealizable problem.
std::optional<Evidence> first_failure(const Problem& problem, const problem::Story& story,
                                      Detail detail) {
  if (!story.violations.empty()) {
    return evidence_of_violation(problem, story, story.violations.front(), detail);
  }
  for (std::size_t i = 0; i < story.leaks.size(); ++i) {
    const std::optional<problem::Leak>& leak = story.leaks[i];
    if (!leak) continue;
    Evidence evidence = evidence_of_leak(problem, i, story.hidden, {}, *leak);
    evidence.claim = fmt::format("{} {}.", secret_title(problem.secrets[i]), leak_text(*leak));
    if (!leak->revealed) evidence.claim += " It does not leak here: --privacy plain asks for less.";
    return evidence;
  }
  return std::nullopt;
}

}  // namespace

std::string_view label_of(Event::Kind kind) {
  constexpr std::array labels{"the secret holds", "the secret does not hold", "she learns it",
                              "the guarantee fails"};
  return labels[static_cast<std::size_t>(kind)];
}

Evidence evidence_of_leak(const Problem& problem, std::size_t secret, const ltl::SignalSet& hidden,
                          const ltl::SignalSet& coins, const problem::Leak& leak) {
  const problem::Secret& leaked = problem.secrets[secret];
  Evidence evidence{fmt::format("On this run {} {}.", secret_title(leaked), leak_text(leak)),
                    leak.computation, base::set_union(declared_signals(problem), coins),
                    base::set_union(signals_of(leaked.formula), signals_of(leaked.trigger)),
                    base::set_union(problem.observer_of(secret, hidden).hidden, coins)};
  if (leak.twin) evidence.subject = leaked.independent_of;
  if (!leak.revealed && !leak.twin) {
    evidence.signals = base::set_union(evidence.signals, problem.certificates(secret, hidden));
  }
  if (leak.step) evidence.events.push_back({Event::Kind::secret_holds, *leak.step});
  if (leak.known_at) evidence.events.push_back({Event::Kind::learns, *leak.known_at});
  return evidence;
}

std::vector<Evidence> evidence_of(const Problem& problem, const problem::Synthesis& synthesis,
                                  Detail detail) {
  if (!synthesis.story) return {};
  std::optional<Evidence> evidence = first_failure(problem, *synthesis.story, detail);
  if (!evidence) return {};
  const ltl::SignalSet inputs = problem.inputs();
  if (!inputs.empty()) {
    evidence->claim.insert(
        0, fmt::format("The environment sets {} as below, and the machine tries to comply. ",
                       names_text(problem, inputs, Detail::brief)));
  }
  return {*evidence};
}

std::vector<Evidence> evidence_of(const Problem& problem, const problem::MachineCheck& check,
                                  Detail /*detail*/) {
  const ltl::SignalSet coins = coins_among(problem, check.controller.inputs());
  std::vector<Evidence> evidence;
  if (const auto& violation = check.judgement.violation) {
    evidence.push_back(
        {check.judgement.leaves_range
             ? "An output leaves its range on this run, which not even a broken assumption excuses."
             : "This run violates the specification.",
         *violation, base::set_union(declared_signals(problem), coins), signals_of(problem.spec),
         base::set_union(check.hidden, coins)});
  }
  for (std::size_t i = 0; i < problem.secrets.size(); ++i) {
    if (const auto& leak = check.judgement.leaks[i]) {
      evidence.push_back(evidence_of_leak(problem, i, check.hidden, coins, *leak));
      if (!leak->twin) continue;
      Evidence other = evidence.back();
      other.claim =
          "Up to that step, this run has the same coins and other inputs, but it looks different.";
      other.computation = *leak->twin;
      evidence.push_back(std::move(other));
    }
  }
  return evidence;
}

std::vector<Evidence> evidence_of(const Problem& problem, const problem::CounterCheck& check,
                                  Detail /*detail*/) {
  const problem::CounterJudgement& judgement = check.judgement;
  if (!judgement.escape) return {};
  const bool breaks = judgement.breaks_assumptions;
  return {{breaks ? "This play breaks the assumptions." : "The system wins this play.",
           *judgement.escape, base::set_union(declared_signals(problem), check.controller.inputs()),
           signals_of(breaks ? problem.assumptions : problem.spec)}};
}

}  // namespace veil::io
