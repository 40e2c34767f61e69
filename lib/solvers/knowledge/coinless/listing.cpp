#include "solvers/knowledge/coinless/listing.hpp"

#include <map>
#include <utility>

#include "machine/chance.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::knowledge {
namespace {

using Variables = std::vector<dd::Variable>;

/// Each move becomes a variable of a SAT solver, several times over.
constexpr std::size_t max_moves = 200'000;

class ArenaLister {
 public:
  explicit ArenaLister(const BeliefArena& arena)
      : arena_(arena),
        inputs_(dd::support(arena.players.inputs)),
        outputs_(dd::support(arena.players.early & arena.players.late)),
        choices_(dd::support(arena.players.choices)) {
    for (const auto& [variable, next] : arena.update()) state_.push_back(variable);
    state_ = base::sorted_set(std::move(state_));
  }

  ListedArena list() {
    for (const Variables& start :
         dd::assignments(arena_.initial & arena_.safe, state_, moves_left_))
      listed_.starts.push_back(situations_(start));
    for (std::uint32_t id = 0; id < situations_.size(); ++id)
      listed_.situations.push_back(situation_of(situations_[id]));
    for (auto& targets : listed_.targets) targets = base::sorted_set(std::move(targets));
    return std::move(listed_);
  }

 private:
  [[nodiscard]] dd::Diagram cube_of(const Variables& variables, const Variables& raised) const {
    return arena_.manager.cube(dd::cube_of(variables, raised));
  }

  ListedArena::Situation situation_of(const Variables& state) {
    ListedArena::Situation situation;
    for (const dd::Diagram& exposed : arena_.exposed())
      situation.is_exposed.push_back(dd::evaluate(exposed, state) != 0);
    const dd::Diagram moves = restrict_to(arena_.moves, cube_of(state_, state));
    std::map<Variables, std::vector<ListedArena::Move>> by_input;
    for (const Variables& letter :
         dd::assignments(moves, base::set_union(inputs_, choices_), moves_left_)) {
      by_input[base::set_intersection(letter, inputs_)].push_back(
          move_of(base::set_union(state, letter)));
    }
    for (auto& [input, answers] : by_input)
      situation.inputs.push_back({cube_of(inputs_, input), std::move(answers)});
    return situation;
  }

  ListedArena::Move move_of(const Variables& step) {
    runtime::checkpoint();
    --moves_left_;
    Variables next;
    for (const auto& [variable, function] : arena_.update()) {
      if (dd::evaluate(function, step) != 0) next.push_back(variable);
    }
    ListedArena::Move move{base::set_intersection(step, outputs_),
                           observations_(base::set_intersection(step, arena_.visible())),
                           situations_(base::sorted_set(std::move(next)))};
    listed_.targets.resize(observations_.size());
    listed_.targets[move.observation].push_back(move.target);
    return move;
  }

  const BeliefArena& arena_;
  Variables inputs_, outputs_, choices_, state_;
  base::Numbering<Variables> situations_;
  base::Numbering<Variables> observations_;
  std::size_t moves_left_ = max_moves;
  ListedArena listed_;
};

}  // namespace

ListedArena list_arena(const BeliefArena& arena) { return ArenaLister(arena).list(); }

}  // namespace veil::knowledge
