#include "io/write/stages.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "io/write/hoa/marked.hpp"
#include "io/write/ltl.hpp"
#include "ltl/formula/signals.hpp"
#include "problem/construction.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/stopped.hpp"
#include "support/text/escape.hpp"

namespace veil::io {
namespace {

using automata::Player;
using ltl::Formula;
using ltl::SignalSet;

/// The formula of the same game under Mealy semantics. A player who moves before an input that the
/// system must not see yet has that input, and all that follows it, read one step later.
Formula under_mealy_semantics(Formula objective, const automata::Turns& turns) {
  std::map<ltl::Signal, std::uint32_t> delays;
  std::uint32_t delay = 0;
  Player last = Player::environment;
  for (const auto& [player, signals] : turns) {
    if (signals.empty()) continue;
    if (last == Player::system && player == Player::environment) ++delay;
    last = player;
    for (const ltl::Signal signal : signals) delays[signal] = delay;
  }
  return substitute(objective, [&](ltl::Signal signal) {
    return next(objective.pool().signal(signal), delays[signal]);
  });
}

std::string game_text(const std::vector<problem::GameVertex>& game) {
  std::string text = fmt::format("parity {};\n", game.size() - 1);
  for (std::size_t vertex = 0; vertex < game.size(); ++vertex) {
    const auto& [owner, priority, successors] = game[vertex];
    text += fmt::format("{} {} {} {};\n", vertex, priority, owner == Player::system ? 0 : 1,
                        fmt::join(successors, ","));
  }
  return text;
}

class ConstructionWriter {
 public:
  ConstructionWriter(const problem::Problem& problem, const problem::Construction& built,
                     std::string prefix, StageFiles& files)
      : built_(built), prefix_(std::move(prefix)), files_(files) {
    // Witnesses have no place in an answer, so nothing has kept their names apart from the user's.
    std::set<std::string> taken;
    for (ltl::Signal signal = 0; !signals_.empty() && signal <= signals_.back(); ++signal) {
      std::string name = problem.name_of(signal);
      while (!taken.insert(name).second) name += '_';
      names_.signals.declare({name, problem::Role::output});
    }
  }

  void write() {
    if (built_.objective.is_ltl()) write_objective();
    if (built_.nbw) add_automaton("nbw", "the objective", marked_nbw(load(*built_.nbw), on_edges));
    if (built_.dpw) add_automaton("dpw", "the objective", marked_dpw(load(*built_.dpw), on_edges));
    if (built_.violations) {
      const automata::Automaton nbw = load(*built_.violations);
      add_automaton(
          "ucw", built_.protagonist == Player::system ? "the objective" : "the negated objective",
          marked_ucw(nbw.manager, {nbw}));
    }
    for (std::size_t i = 0; i < built_.components.size(); ++i) {
      add_automaton(fmt::format("component{}", i + 1), "a component of the objective",
                    marked_dpw(load(built_.components[i]), on_edges));
    }
    if (!built_.game.empty()) files_.texts[prefix_ + "game.pg"] = game_text(built_.game);
  }

 private:
  static constexpr Marks on_edges = Marks::on_edges;

  static automata::Automaton load(const automata::StoredAutomaton& stored) {
    return stored.load(dd::Manager(stored.order()));
  }

  /// The names of the signals, each after a space.
  [[nodiscard]] std::string list_of(const SignalSet& signals) const {
    std::string list;
    for (const ltl::Signal signal : signals) {
      const std::string name = names_.name_of(signal);
      const bool is_bare =
          name.find_first_of(" \t\r\n,;\"#") == std::string::npos && !name.starts_with('.');
      list += " " + (is_bare ? name : text::in_quotes(name));
    }
    return list;
  }

  void write_objective() try {
    const std::string formula =
        write_ltl(under_mealy_semantics(built_.objective, built_.turns), names_.signals);
    files_.texts[prefix_ + "objective.ltl"] = formula + "\n";
    files_.texts[prefix_ + "objective.part"] =
        fmt::format(".inputs{}\n.outputs{}\n", list_of(inputs_), list_of(outputs_));
  } catch (const runtime::TooLarge& limit) {
    files_.warnings.push_back(prefix_ + "objective.ltl is left out: " + limit.what());
  }

  /// HOA has no header for the order of the turns, so the automaton's name tells it.
  void add_automaton(const std::string& file, const std::string& language,
                     const MarkedAutomaton& automaton) {
    names_.name = language;
    for (const auto& [player, signals] : built_.turns) {
      if (signals.empty()) continue;
      names_.name += fmt::format("; {} sets{}", player == Player::system ? "system" : "environment",
                                 list_of(signals));
    }
    files_.texts[prefix_ + file + ".hoa"] = write_hoa(automaton, names_, signals_, outputs_);
  }

  const problem::Construction& built_;
  std::string prefix_;
  StageFiles& files_;
  SignalSet inputs_ = signals_of(built_.turns, Player::environment);
  SignalSet outputs_ = signals_of(built_.turns, Player::system);
  SignalSet signals_ = base::set_union(inputs_, outputs_);
  problem::Problem names_;
};

}  // namespace

StageFiles write_stages(const problem::Problem& problem,
                        const problem::Constructions& constructions) {
  StageFiles files;
  for (std::size_t i = 0; i < constructions.size(); ++i) {
    ConstructionWriter(problem, *constructions[i], i == 0 ? "" : fmt::format("part{}-", i), files)
        .write();
  }
  if (files.texts.empty() && files.warnings.empty()) {
    files.warnings.emplace_back(
        "no stages are written: the answer rests on no formula, automaton or game that has a "
        "format");
  }
  return files;
}

}  // namespace veil::io
