#include "model/listed/reduce.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

#include "automata/partition.hpp"
#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"

namespace veil::model {
namespace {

using automata::Classes;

/// Situations are alike if their moves are, one by one, and lead to situations that are alike.
Classes alike_situations(const Situations& game) {
  base::Numbering<std::tuple<Rational, std::uint32_t, std::uint64_t, Rational>> numbers;
  automata::Graph labels(game.size());
  automata::Graph targets(game.size());
  for (std::uint32_t situation = 0; situation < game.size(); ++situation) {
    runtime::checkpoint();
    const auto& [draws, openings] = game.all[situation];
    for (const Situations::Opening& opening : openings) {
      for (std::size_t draw = 0; draw < draws.size(); ++draw) {
        for (const auto& [letter, target, secrets, cost] : opening[draw]) {
          labels[situation].push_back(numbers({draws[draw].chance, letter, secrets, cost}));
          targets[situation].push_back(target);
        }
      }
    }
  }
  return automata::coarsest_partition(targets,
                                      [&](std::uint32_t situation, const Classes& classes) {
                                        std::vector<std::uint32_t> signature = labels[situation];
                                        for (const std::uint32_t target : targets[situation])
                                          signature.push_back(classes[target]);
                                        return signature;
                                      });
}

}  // namespace

bool keep_winning_moves(Situations& game) {
  const auto is_lost = [&](const Situations::Move& move) {
    return game.all[move.target].openings.empty();
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::size_t index = game.all.size(); index-- > 0;) {
      runtime::checkpoint();
      auto& openings = game.all[index].openings;
      if (openings.empty()) continue;
      for (Situations::Opening& opening : openings) {
        for (auto& moves : opening) std::erase_if(moves, is_lost);
      }
      std::erase_if(openings, [](const Situations::Opening& opening) {
        return opening.empty() ||
               std::ranges::any_of(opening, &std::vector<Situations::Move>::empty);
      });
      changed = changed || openings.empty();
    }
  }
  return !game.all[0].openings.empty();
}

Situations merge_alike(const Situations& game) {
  const Classes classes = alike_situations(game);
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
