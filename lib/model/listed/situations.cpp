#include "model/listed/situations.hpp"

#include <limits>
#include <utility>

#include "automata/prefix_monitor.hpp"
#include "model/listed/reduce.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::model {
namespace {

using automata::PrefixMonitor;
using ltl::Formula;
using ltl::SignalSet;
using problem::Problem;

/// A game of this size takes some hundred megabytes.
constexpr std::size_t max_moves = 4'000'000;

std::vector<Formula> conjuncts_of(Formula f) { return operands_of(ltl::Op::conjunction, f); }

/// The assumptions come first. The game finds the dead ends of the guarantee, so its parts need no
/// common automaton.
std::vector<PrefixMonitor::Language> languages_of(const Problem& problem, const Rules& rules,
                                                  automata::Compiler& compiler) {
  std::vector<PrefixMonitor::Language> languages{{problem.assumed()}};
  for (const Formula conjunct : conjuncts_of(rules.guarantee)) {
    languages.push_back({conjunct});
    if (!rules.patience || automata::is_safety(compiler, conjunct)) continue;
    languages.push_back({implies(fairness_of(problem, compiler), conjunct), rules.patience});
  }
  return languages;
}

class Lister {
 public:
  Lister(const Problem& problem, const Rules& rules)
      : weights_(problem.weights.value_or(std::vector<problem::Weight>{})),
        summands_(problem.running_cost.value_or(problem::RunningCost{}).summands),
        tracked_(rules.tracked.size()),
        game_{problem.inputs(), base::set_union(problem.controlled(), rules.copies)},
        early_(problem.early_signals()),
        late_(base::set_difference(game_.outputs, early_)),
        compiler_(problem.automata),
        languages_(languages_of(problem, rules, compiler_)),
        monitor_(compiler_, rules.signal_count(problem), watched(problem, rules), languages_) {}

  Situations list() {
    for (std::uint32_t situation = pasts_(PrefixMonitor::initial); situation < pasts_.size();
         ++situation) {
      game_.all.push_back(situation_after(pasts_[situation]));
    }
    for (std::uint32_t i = 0; i < letters_.size(); ++i) game_.letters.push_back(letters_[i]);
    return std::move(game_);
  }

 private:
  /// The tracked secrets, then the summands, then the weights.
  [[nodiscard]] std::vector<Formula> watched(const Problem& problem, const Rules& rules) const {
    std::vector<Formula> formulas;
    formulas.reserve(tracked_ + summands_.size() + weights_.size());
    for (const std::size_t secret : rules.tracked) {
      formulas.push_back(problem.secrets[secret].guessed_formula().value());
    }
    for (const problem::Summand& summand : summands_) formulas.push_back(summand.when);
    for (const problem::Weight& weight : weights_) formulas.push_back(weight.when);
    return formulas;
  }

  [[nodiscard]] std::vector<Situations::Draw> draws_of(automata::State past,
                                                       const dd::Diagram& assumed) const {
    const dd::Diagram allowed = exists(monitor_.manager().variables(game_.outputs), assumed);
    std::vector<Situations::Draw> draws;
    Rational total;
    for (SignalSet& inputs : dd::assignments(allowed, game_.inputs, moves_left_)) {
      const auto holds =
          monitor_.values(past, inputs, tracked_ + summands_.size(), weights_.size());
      Rational weight = 1;
      for (std::size_t i = 0; i < holds.size(); ++i) weight *= holds[i] ? weights_[i].factor : 1;
      total += weight;
      draws.push_back({std::move(inputs), weight});
    }
    for (Situations::Draw& draw : draws) draw.chance /= total;
    return draws;
  }

  Situations::Move move_on(automata::State past, const SignalSet& letter) {
    runtime::checkpoint();
    --moves_left_;
    Situations::Move move{letters_(letter), pasts_(monitor_.next(past, letter))};
    const auto holds = monitor_.values(past, letter, 0, tracked_ + summands_.size());
    for (std::size_t k = 0; k < tracked_; ++k) move.secrets |= std::uint64_t{holds[k]} << k;
    for (std::size_t i = 0; i < summands_.size(); ++i) {
      if (holds[tracked_ + i]) move.cost += summands_[i].amount;
    }
    return move;
  }

  Situations::Situation situation_after(automata::State past) {
    const dd::Manager& manager = monitor_.manager();
    const dd::Diagram assumed = monitor_.viable(past, 0);
    dd::Diagram legal = assumed;
    for (std::size_t i = 1; i < languages_.size(); ++i) legal &= monitor_.viable(past, i);

    // An opening must leave an answer to every draw.
    const dd::Diagram unanswered =
        exists(manager.variables(game_.outputs), assumed) - exists(manager.variables(late_), legal);
    const dd::Diagram openings = !exists(manager.variables(game_.inputs), unanswered);
    Situations::Situation situation{draws_of(past, assumed)};
    for (const SignalSet& first : dd::assignments(openings, early_, moves_left_)) {
      Situations::Opening& opening = situation.openings.emplace_back();
      for (const Situations::Draw& draw : situation.draws) {
        const SignalSet set = base::set_union(first, draw.inputs);
        dd::Cube given;
        for (const ltl::Signal signal : base::set_union(early_, game_.inputs)) {
          given.push_back({signal, base::contains(set, signal)});
        }
        auto& moves = opening.emplace_back();
        for (const SignalSet& last :
             dd::assignments(restrict_to(legal, manager.cube(given)), late_, moves_left_)) {
          moves.push_back(move_on(past, base::set_union(set, last)));
        }
        if (moves_left_ == 0) throw runtime::TooLarge("the game has too many moves to list");
      }
    }
    return situation;
  }

  std::vector<problem::Weight> weights_;
  std::vector<problem::Summand> summands_;
  std::size_t tracked_;
  Situations game_;
  SignalSet early_, late_;
  automata::Compiler compiler_;
  std::vector<PrefixMonitor::Language> languages_;
  PrefixMonitor monitor_;
  base::Numbering<automata::State> pasts_;
  base::Numbering<SignalSet> letters_;
  std::size_t moves_left_ = max_moves;
};

}  // namespace

std::size_t Situations::move_count() const {
  std::size_t count = 0;
  for (const Situation& situation : all) {
    for (const Opening& opening : situation.openings) {
      for (const auto& moves : opening) count += moves.size();
    }
  }
  return count;
}

bool is_safety(const Problem& problem, Formula guarantee) {
  automata::Compiler compiler(problem.automata);
  return std::ranges::all_of(conjuncts_of(guarantee), [&](Formula conjunct) {
    return automata::is_safety(compiler, conjunct);
  });
}

std::optional<Situations> list_situations(const Problem& problem, const Rules& rules) {
  if (rules.tracked.size() > std::numeric_limits<std::uint64_t>::digits) {
    throw runtime::TooLarge("over 64 secrets have a bound or a price");
  }
  Situations game = Lister(problem, rules).list();
  if (game.all[0].draws.empty()) throw runtime::TooLarge("no run satisfies the assumptions");
  if (!keep_winning_moves(game)) return std::nullopt;
  return merge_alike(game);
}

}  // namespace veil::model
