// Whatever works holds a signal from outside each failing set. So the cheapest set that hits all
// those complements bounds the cost from below, and is the next candidate. A candidate that fails
// grows to a maximal failing set, whose complement is small; the best set that works descends to
// a minimal one, which keeps the upper bound useful. The search ends when the bounds meet.

#include "hiding/sets/implicit.hpp"

#include <algorithm>
#include <functional>
#include <list>
#include <set>
#include <utility>

#include "hiding/bisection.hpp"
#include "hiding/query_pool.hpp"
#include "hiding/sets/hitting_sets.hpp"
#include "hiding/sets/machine_reuse.hpp"
#include "hiding/shortcuts/shortcuts.hpp"
#include "portfolio/schedule.hpp"
#include "support/base/sorted.hpp"

namespace veil::hiding {
namespace {

namespace schedule = portfolio::schedule;
using ltl::SignalSet;
using problem::Cost;
using problem::Verdict;

/// Judging a machine is quicker than finding one only where that takes more than a single game.
problem::Solver solver_for_search(const problem::Problem& problem, const problem::Solver& solver,
                                  const SearchOptions& options) {
  const bool reuses = options.synthesis && options.synthesis->uses(portfolio::Technique::reuse) &&
                      problem.greatest_knowledge() == problem::Knowledge::transducer;
  return reuses ? reusing_machines(problem, solver) : std::cref(solver);
}

class ImplicitSearch {
 public:
  ImplicitSearch(SearchState& state, const problem::Solver& solver, const SearchOptions& options,
                 std::optional<Cost> budget)
      : state_(state),
        problem_(state.problem()),
        goal_(options.goal),
        budget_(budget),
        universe_(problem_.signals.units(relevant_signals(problem_))),
        hitting_sets_(problem_, universe_),
        solver_(solver_for_search(problem_, solver, options)),
        shortcuts_(problem_, solver_, state.want(), options.synthesis),
        pool_(solver_) {
    for (const SignalSet& set : state.failing()) learn(set, Verdict::unrealizable);
    for (const SignalSet& set : state.working()) learn(set, Verdict::realizable);
    for (const ltl::Signal signal : universe_) {
      // Free signals never hurt, and the last descent drops those that are not needed.
      const bool is_free = problem_.cost_of({signal}) == 0;
      if (is_free && goal_ == problem::Goal::cheapest) hitting_sets_.require_one_of({signal});
    }
    next_ = hitting_sets_.cheapest();
  }

  bool run() {
    for (update_candidates(); is_open(); update_candidates()) {
      std::vector<Question> wanted = current_questions();
      pool_.run_only(wanted);
      while (can_propose() && has_room_for_candidate()) {
        ask_about_candidate(propose().hidden, wanted);
        pool_.run_only(wanted);
      }
      if (wanted.empty()) break;
      await_answer();
    }
    const bool complete = !is_open();
    drop_needless_signals();
    return complete;
  }

 private:
  [[nodiscard]] bool is_wanted(const problem::Choice& set) const {
    if (budget_ && set.cost > *budget_) return false;
    const auto& best = state_.best();
    return goal_ == problem::Goal::all_minimal || !best || set.cost < best->cost;
  }

  /// Whether a set that costs no more is about to be proved.
  [[nodiscard]] bool is_outdone(Cost cost) const {
    const std::optional<Cost> pending = shortcuts_.pending_cost();
    return pending && *pending <= cost;
  }

  [[nodiscard]] bool is_worth_asking(const problem::Choice& set) const {
    return is_wanted(set) && !is_outdone(set.cost);
  }

  [[nodiscard]] bool is_undecided(const SignalSet& set) const {
    return state_.verdict(set) == Verdict::unknown;
  }

  [[nodiscard]] bool is_open() const {
    return (next_ && is_wanted(*next_)) ||
           std::ranges::any_of(candidates_,
                               [&](const problem::Choice& set) { return is_wanted(set); });
  }

  [[nodiscard]] bool can_propose() const {
    return next_ && is_worth_asking(*next_) &&
           unknown_sets_.size() < schedule::max_undecided_queries;
  }

  /// The analysis of leaks takes one candidate at a time, and the solver gets those that pass.
  [[nodiscard]] bool has_room_for_candidate() const {
    if (!shortcuts_.screens_candidates(pool_)) return pool_.has_capacity();
    const auto is_in_question = [&](const problem::Choice& set) { return is_wanted(set); };
    return !shortcuts_.is_screening() &&
           (pool_.has_capacity() || std::ranges::none_of(candidates_, is_in_question));
  }

  const problem::Choice& propose() {
    candidates_.push_back(next_.value());
    const SignalSet& set = candidates_.back().hidden;
    hitting_sets_.forbid_exactly(set);
    // Sets that a symmetry maps to each other have one verdict, so only one of them is asked about,
    // unless all minimal sets are wanted.
    if (goal_ == problem::Goal::cheapest) {
      for (const SignalSet& image : shortcuts_.renamings(set)) hitting_sets_.forbid_exactly(image);
    }
    next_ = hitting_sets_.cheapest();
    return candidates_.back();
  }

  /// Growing a failing set to a maximal one only rules out candidates early, so it is not worth a
  /// long wait.
  void end_growths() {
    for (auto growth = growths_.begin(); growth != growths_.end();) {
      const auto set = growth->advance(oracle(Verdict::unrealizable));
      const bool goes_on = set && !is_slow(*set);
      if (set && !goes_on) shortcuts_.begin_screening();
      if (!goes_on) learn_renamings(growth->position(), Verdict::unrealizable);
      growth = goes_on ? std::next(growth) : growths_.erase(growth);
    }
  }

  /// Each undecided set is a candidate or a renaming of one, or costs at least as much as `next_`:
  /// hence the bound.
  void update_candidates() {
    end_growths();
    std::erase_if(candidates_,
                  [&](const problem::Choice& set) { return !is_undecided(set.hidden); });
    if (next_ && !is_undecided(next_->hidden)) next_ = hitting_sets_.cheapest();
    const auto cheapest = candidates_.empty() ? next_ : candidates_.front();
    if (const auto& bound = cheapest ? cheapest : state_.best()) {
      state_.raise_lower_bound(bound->cost);
    }
  }

  /// What is worth asking now, the most urgent first.
  std::vector<Question> current_questions() {
    std::vector<Question> questions = shortcuts_.current_questions();
    const auto& best = state_.best();
    if (best && !is_outdone(best->cost)) {
      if (const auto set = descend(best->hidden)) ask(*set, schedule::search_descent, questions);
    } else if (!best) {
      // If the problem fails with everything hidden, or without its secrets, it fails with every
      // set.
      if (!shortcuts_.pending_cost()) ask(universe_, schedule::search_descent, questions);
      if (!specification_asked_) questions.push_back({{.want = problem::Want::verdict}});
    }
    for (Bisection& growth : growths_) {
      const auto set = growth.advance(oracle(Verdict::unrealizable));
      if (set) ask(*set, schedule::search_climb, questions);
    }
    for (const problem::Choice& candidate : candidates_) {
      if (is_worth_asking(candidate)) ask_about_candidate(candidate.hidden, questions);
    }
    return questions;
  }

  void ask(const SignalSet& set, schedule::RaceTerms terms,
           std::vector<Question>& questions) const {
    if (!unknown_sets_.contains(set)) questions.push_back({state_.query(set), terms.share});
  }

  void ask_about_candidate(const SignalSet& set, std::vector<Question>& questions) {
    const Question question{state_.query(set)};
    // The first query builds the automata that all queries share, so its slowness says nothing
    // about the others.
    if (!set.empty() && pool_.is_slow(question)) shortcuts_.begin_screening();
    if (const auto analysis = shortcuts_.screen(question.query)) questions.push_back(*analysis);
    const bool waits =
        shortcuts_.screens_candidates(pool_) && !shortcuts_.has_passed(question.query);
    if (waits && !pool_.is_running(question)) return;
    // The k-th candidate in line gets 1/k of a share. So the later ones take little time from a
    // slow early one, whose answer may end the search.
    const auto ahead =
        std::ranges::find(candidates_, set, &problem::Choice::hidden) - candidates_.begin();
    ask(set, {schedule::search_candidate.share / static_cast<double>(1 + ahead)}, questions);
  }

  [[nodiscard]] bool is_slow(const SignalSet& set) const {
    return pool_.is_slow({state_.query(set)});
  }

  /// Accepts the sets that have the given verdict.
  [[nodiscard]] Bisection::Oracle oracle(Verdict accepted) const {
    return [this, accepted](const SignalSet& set) {
      const Verdict verdict = state_.verdict(set);
      if (verdict == Verdict::unknown && !unknown_sets_.contains(set))
        return Bisection::Answer::pending;
      return verdict == accepted ? Bisection::Answer::accept : Bisection::Answer::refuse;
    };
  }

  /// The next question of the descent from the best set. It steps around slow ones.
  std::optional<SignalSet> descend(const SignalSet& best) {
    const auto hasty = [&, patient = oracle(Verdict::realizable)](const SignalSet& set) {
      const Bisection::Answer answer = patient(set);
      return answer == Bisection::Answer::pending && is_slow(set) ? Bisection::Answer::refuse
                                                                  : answer;
    };
    auto question = descent_.advance(hasty);
    if (descent_.position() == best) return question;
    descent_ = descent_from(best);
    return descent_.advance(hasty);
  }

  /// Shrinks a set that works to a minimal one, and tries to drop the dearest signals first.
  [[nodiscard]] Bisection descent_from(const SignalSet& set) const {
    std::vector<ltl::Signal> steps = by_rising_cost(problem_, set);
    std::ranges::reverse(steps);
    return {set, std::move(steps)};
  }

  /// The cheap signals go in first, so that dear ones are left to require. Among equals each growth
  /// starts elsewhere, so that those side by side end in different sets.
  void start_growth(const SignalSet& set) {
    std::vector<ltl::Signal> steps = base::set_difference(universe_, set);
    if (steps.empty()) return;
    const auto offset = static_cast<std::ptrdiff_t>(base::Hash{}(set) % steps.size());
    std::rotate(steps.begin(), steps.begin() + offset, steps.end());
    growths_.emplace_back(set, by_rising_cost(problem_, std::move(steps)));
  }

  void await_answer() {
    auto answer = pool_.wait();
    if (!answer) return;
    const Verdict verdict = answer->result.verdict;
    const bool is_shortcut = answer->question.shortcut != nullptr;
    SignalSet set = problem_.signals.units(answer->hidden);
    if (is_shortcut) {
      shortcuts_.note(*answer);
      if (verdict == Verdict::unknown) return;
    } else if (answer->question.query.secrets.empty()) {
      specification_asked_ = true;
      if (verdict != Verdict::unrealizable) return;
      set = universe_;
    }
    const bool took_long = answer->time > schedule::least_query_patience && !set.empty();
    if (took_long && verdict == Verdict::unrealizable) shortcuts_.begin_screening();
    state_.record(set, std::move(answer->result));
    learn(set, verdict);
    const bool is_candidate = std::ranges::count(candidates_, set, &problem::Choice::hidden) > 0;
    if (is_candidate || is_shortcut) learn_renamings(set, verdict);
    if (is_candidate && !is_shortcut && verdict == Verdict::unrealizable) start_growth(set);
  }

  void learn_renamings(const SignalSet& set, Verdict verdict) {
    if (verdict == Verdict::unknown) return;
    for (const SignalSet& image : shortcuts_.renamings(set)) {
      if (state_.infer(image, verdict)) learn(image, verdict);
    }
  }

  void learn(const SignalSet& set, Verdict verdict) {
    switch (verdict) {
      case Verdict::realizable:
        hitting_sets_.forbid_supersets(base::set_intersection(set, universe_));
        break;
      case Verdict::unrealizable:
        hitting_sets_.require_one_of(base::set_difference(universe_, set));
        break;
      case Verdict::unknown:
        unknown_sets_.insert(set);
        break;
    }
  }

  /// The last descent, which waits for every answer. From a cheapest set it asks only about
  /// dropping free signals, since all else follows from what has failed.
  void drop_needless_signals() {
    const auto best = state_.best();
    if (!best || (budget_ && best->cost > *budget_)) return;
    Bisection descent = descent_from(best->hidden);
    while (const auto set = descent.advance(oracle(Verdict::realizable))) {
      pool_.run_only({Question{state_.query(*set)}});
      await_answer();
    }
  }

  SearchState& state_;
  const problem::Problem& problem_;
  problem::Goal goal_;
  std::optional<Cost> budget_;
  SignalSet universe_;
  HittingSets hitting_sets_;
  std::vector<problem::Choice> candidates_;  ///< proposed and undecided, by rising cost
  std::optional<problem::Choice> next_;      ///< the cheapest undecided set that was not proposed
  std::set<SignalSet> unknown_sets_;         ///< the solver gave up on these
  bool specification_asked_ = false;
  Bisection descent_{{}, {}};
  std::list<Bisection> growths_;
  problem::Solver solver_;
  Shortcuts shortcuts_;
  QueryPool pool_;  ///< last, so that its questions end before what they use
};

}  // namespace

bool search_implicitly(SearchState& state, const problem::Solver& solver,
                       const SearchOptions& options, std::optional<Cost> budget) {
  return ImplicitSearch(state, solver, options, budget).run();
}

}  // namespace veil::hiding
