#include "solvers/independence/solver.hpp"

#include <boost/dynamic_bitset.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "ltl/formula/signals.hpp"
#include "model/listed/rules.hpp"
#include "solvers/average/policy.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::independence {
namespace {

using ltl::SignalSet;
using model::Situations;
using problem::Result;
using problem::Verdict;
using Set = boost::dynamic_bitset<>;
using Antichain = std::vector<Set>;

constexpr std::uint32_t max_patience = 64;

void insert(Antichain& antichain, Set set) {
  runtime::checkpoint();
  if (std::ranges::any_of(antichain, [&](const Set& other) { return set.is_subset_of(other); }))
    return;
  std::erase_if(antichain, [&](const Set& other) { return other.is_subset_of(set); });
  antichain.push_back(std::move(set));
}

/// A set of situations is winning if one strategy for the visible outputs serves all its members.
/// Its subsets then win too, so the maximal ones stand for all.
class SetGame {
 public:
  SetGame(const Situations& game, const SignalSet& secret, const SignalSet& visible) : game_(game) {
    for (const SignalSet& letter : game.letters) {
      open_.push_back(
          open_inputs_(base::set_difference(base::set_intersection(letter, game.inputs), secret)));
      shown_.push_back(shown_outputs_(base::set_intersection(letter, visible)));
    }
  }

  std::optional<machine::ChanceMachine> solve() {
    for (winning_ = {Set(game_.size()).set()};;) {
      Antichain stable = winning_;
      for (std::uint32_t open = 0; open < open_inputs_.size(); ++open)
        stable = narrowed(stable, open);
      const auto first = std::ranges::find_if(stable, [](const Set& set) { return set[0]; });
      if (first == stable.end()) return std::nullopt;
      if (std::ranges::is_permutation(stable, winning_)) {
        return machine_from(std::ranges::find(winning_, *first) - winning_.begin());
      }
      winning_ = std::move(stable);
    }
  }

 private:
  /// What the machine settles for a whole set: the visible outputs, and the next winning set.
  struct Reply {
    std::uint32_t shown;
    std::size_t next;
  };

  [[nodiscard]] const Situations::Move* move_for(const std::vector<Situations::Move>& moves,
                                                 Reply reply) const {
    const auto found = std::ranges::find_if(moves, [&](const Situations::Move& move) {
      return shown_[move.letter] == reply.shown && winning_[reply.next][move.target];
    });
    return found != moves.end() ? &*found : nullptr;
  }

  /// The situations in which the reply to these open inputs works, whatever the secret ones are.
  [[nodiscard]] Set served(std::uint32_t open, Reply reply) const {
    runtime::checkpoint();
    Set set(game_.size());
    for (std::uint32_t situation = 0; situation < game_.size(); ++situation) {
      set[situation] =
          std::ranges::all_of(game_.all[situation].openings[0], [&](const auto& moves) {
            return open_[moves[0].letter] != open || move_for(moves, reply) != nullptr;
          });
    }
    return set;
  }

  [[nodiscard]] Antichain narrowed(const Antichain& sets, std::uint32_t open) const {
    Antichain replies;
    for (std::uint32_t shown = 0; shown < shown_outputs_.size(); ++shown) {
      for (std::size_t next = 0; next < winning_.size(); ++next)
        insert(replies, served(open, {shown, next}));
    }
    Antichain meets;
    for (const Set& set : sets) {
      for (const Set& reply : replies) insert(meets, set & reply);
    }
    return meets;
  }

  Reply reply_to(std::size_t set, std::uint32_t open) {
    if (const auto known = replies_.find({set, open}); known != replies_.end())
      return known->second;
    for (Reply reply{};; ++reply.shown) {
      for (reply.next = 0; reply.next < winning_.size(); ++reply.next) {
        if (winning_[set].is_subset_of(served(open, reply))) return replies_[{set, open}] = reply;
      }
    }
  }

  /// It remembers the set, which depends on the open inputs alone, and the situation.
  machine::ChanceMachine machine_from(std::size_t first) {
    machine::ChanceMachine result{game_.inputs, game_.outputs};
    base::Numbering<std::pair<std::size_t, std::uint32_t>> states;
    for (std::uint32_t state = states({first, 0}); state < states.size(); ++state) {
      const auto [set, situation] = states[state];
      result.states.push_back({{}, game_.all[situation].draws.front().inputs});
      for (const auto& moves : game_.all[situation].openings[0]) {
        const Reply reply = reply_to(set, open_[moves[0].letter]);
        const Situations::Move& move = *move_for(moves, reply);
        result.states.back().rows.push_back(
            average::row_of(game_, move, 1, states({reply.next, move.target})));
      }
    }
    return result;
  }

  const Situations& game_;
  base::Numbering<SignalSet> open_inputs_;  ///< the values of the inputs that are no secret
  base::Numbering<SignalSet> shown_outputs_;
  std::vector<std::uint32_t> open_;   ///< by letter
  std::vector<std::uint32_t> shown_;  ///< likewise
  Antichain winning_;
  std::map<std::pair<std::size_t, std::uint32_t>, Reply> replies_;
};

Result solve(const problem::Problem& problem, problem::Query query) {
  std::set<std::pair<SignalSet, SignalSet>> demands;
  SignalSet secret;
  SignalSet visible;
  for (const std::size_t k : query.secrets) {
    const SignalSet& inputs = problem.secrets[k].independent_of;
    if (inputs.empty()) continue;
    const SignalSet seen =
        base::set_difference(problem.outputs(), problem.observer_of(k, query.hidden).hidden);
    demands.emplace(inputs, seen);
    secret = base::set_union(secret, inputs);
    visible = base::set_union(visible, seen);
  }
  model::Rules rules = model::rules_of(problem, std::move(query), problem::Privacy::plain);
  const auto play = [&]() -> std::optional<machine::ChanceMachine> {
    const auto game = model::list_situations(problem, rules);
    return game ? SetGame(*game, secret, visible).solve() : std::nullopt;
  };

  auto table = play();
  if (!table) {
    const bool is_exact =
        demands.size() == 1 && base::is_subset(signals_of(problem.assumed()), problem.inputs());
    return is_exact ? Result{Verdict::unrealizable,
                             "no visible outputs serve all values of the secret inputs"}
                    : Result{Verdict::unknown,
                             "no machine meets all the demands for independence as one, within the "
                             "assumptions"};
  }
  if (!model::is_safety(problem, rules.guarantee)) table.reset();
  for (std::uint32_t patience = 1; !table && patience <= max_patience; patience *= 2) {
    runtime::report("k", std::to_string(patience));
    rules.patience = patience;
    table = play();
  }
  if (!table) return {Verdict::unknown, "no bounded game on sets of situations was won"};
  return {Verdict::realizable, "the game on sets of situations",
          minimize(with_fair_coins(*table, {}, {}))};
}

}  // namespace

problem::Solver make_solver(const problem::Problem& problem) {
  return [&problem](const problem::Query& query) { return solve(problem, query); };
}

}  // namespace veil::independence
