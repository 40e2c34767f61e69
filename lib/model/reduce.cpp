#include "model/reduce.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"

namespace veil::model {
namespace {

using Classes = std::vector<std::uint32_t>;

/// The class of each situation, where all that share `describe`'s word on their moves share one.
template <class Describe>
Classes refined(const Situations& game, const Classes& classes, const Describe& describe) {
  base::Numbering<std::vector<std::uint32_t>> signatures;
  Classes result;
  for (std::uint32_t situation = 0; situation < game.size(); ++situation) {
    runtime::checkpoint();
    std::vector<std::uint32_t> signature{classes[situation]};
    for (const Situations::Opening& opening : game.all[situation].openings) {
      for (std::size_t draw = 0; draw < opening.size(); ++draw) {
        for (const Situations::Move& move : opening[draw]) {
          signature.push_back(describe(game.all[situation].draws[draw], move));
        }
      }
    }
    result.push_back(signatures(signature));
  }
  return result;
}

}  // namespace

bool keep_winning_moves(Situations& game) {
  const auto is_lost = [&](const Situations::Move& move) {
    return game.all[move.target].openings.empty();
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (auto situation = game.all.rbegin(); situation != game.all.rend(); ++situation) {
      runtime::checkpoint();
      if (situation->openings.empty()) continue;
      for (Situations::Opening& opening : situation->openings) {
        for (auto& moves : opening) std::erase_if(moves, is_lost);
      }
      std::erase_if(situation->openings, [](const Situations::Opening& opening) {
        return opening.empty() ||
               std::ranges::any_of(opening, &std::vector<Situations::Move>::empty);
      });
      changed = changed || situation->openings.empty();
    }
  }
  return !game.all[0].openings.empty();
}

Situations merge_alike(const Situations& game) {
  base::Numbering<std::tuple<Rational, std::uint32_t, std::uint64_t, Rational>> labels;
  Classes classes = refined(game, Classes(game.size()), [&](const auto& draw, const auto& move) {
    return labels({draw.chance, move.letter, move.secrets, move.cost});
  });
  // Classes are numbered in the order of their first members, so a stable partition repeats itself.
  for (Classes before; before != classes;) {
    before = classes;
    classes =
        refined(game, before, [&](const auto&, const auto& move) { return before[move.target]; });
  }

  Classes members(game.size());
  for (std::uint32_t situation = 0; situation < game.size(); ++situation) {
    members[classes[situation]] = situation;
  }
  Situations result{game.inputs, game.outputs, game.letters};
  base::Numbering<std::uint32_t> reached;
  for (std::uint32_t next = reached(classes[0]); next < reached.size(); ++next) {
    for (auto& opening : result.all.emplace_back(game.all[members[reached[next]]]).openings) {
      for (auto& moves : opening) {
        for (Situations::Move& move : moves) move.target = reached(classes[move.target]);
      }
    }
  }
  return result;
}

}  // namespace veil::model
