#include "io/problem/languages/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <deque>
#include <map>
#include <utility>
#include <vector>

#include "automata/letters.hpp"
#include "io/machine/header.hpp"
#include "io/machine/table.hpp"
#include "ltl/formula/latch.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::io {
namespace {

using ltl::Formula;
/// By state: each successor, with the letters that lead there.
using Moves = std::vector<std::map<std::uint32_t, std::vector<Formula>>>;

class TableLanguageReader {
 public:
  TableLanguageReader(const text::Source& source, ltl::Scope& scope)
      : source_(source), scope_(scope) {}

  Moves read() {
    const std::vector<Field> own{{own_name("state")}, {own_name("next")}};
    const problem::Problem no_signals;
    auto [header, rows] = find_header(source_, no_signals, own, "table");
    const Columns positions = header.take_all(own, "field");
    const auto chance = header.take(own_name("chance"));
    Columns columns;
    for (const auto& [position, name] : header.free_columns())
      columns.emplace_back(position, field_of(name));

    base::Numbering<std::string> states;
    std::map<std::uint32_t, Word> first_mentions;
    Moves moves;
    while (const auto row = rows.next()) {
      runtime::checkpoint();
      const std::vector<Word> cells = header.cells_of(*row);
      const std::uint32_t state = states(state_in(cells[positions[0].first]));
      const std::uint32_t next = states(state_in(cells[positions[1].first]));
      first_mentions.try_emplace(next, cells[positions[1].first]);
      moves.resize(states.size());
      const Formula letters = letters_in(cells, columns);
      if (!chance || chance_in(cells[*chance]).sign() > 0) moves[state][next].push_back(letters);
    }
    if (moves.empty()) source_.fail(source_.text().size(), "the table has no rows");
    for (const auto& [state, mention] : first_mentions) {
      if (moves[state].empty())
        mention.fail(fmt::format("the state {} has no row", text::quote(states[state])));
    }
    return moves;
  }

 private:
  [[nodiscard]] std::string own_name(std::string name) const {
    while (scope_.vocabulary.find(name) || scope_.vocabulary.variable(name) != nullptr) name += '_';
    return name;
  }

  Field field_of(const Word& name) {
    const ltl::DeclaredVariable* declared = scope_.vocabulary.variable(name.text);
    if (declared == nullptr)
      return {name.text, {scope_.vocabulary.resolve(name.text, name.source, name.offset)}};
    for (const ltl::Signal bit : declared->bits) {
      scope_.vocabulary.resolve(scope_.vocabulary.names()[bit], name.source, name.offset);
    }
    variables_.push_back({declared->name, declared->bits, declared->low,
                          declared->low + declared->max_code, declared->values});
    return {name.text, declared->bits, &variables_.back()};
  }

  [[nodiscard]] Formula letters_in(const std::vector<Word>& cells, const Columns& columns) const {
    std::vector<Formula> literals;
    for (const auto& [position, field] : columns) {
      if (cells[position].text.empty()) continue;
      const ltl::SignalSet raised = signals_in(cells[position], field);
      for (const ltl::Signal bit : field.bits) {
        literals.push_back(base::contains(raised, bit) ? scope_.pool.signal(bit)
                                                       : !scope_.pool.signal(bit));
      }
    }
    return scope_.pool.all_of(literals);
  }

  const text::Source& source_;
  ltl::Scope& scope_;
  std::deque<problem::Variable> variables_;  ///< the fields point here
};

bool is_deterministic(const Moves& moves, ltl::Pool& pool) {
  const dd::Manager manager;
  automata::Letters letters(manager);
  return std::ranges::all_of(moves, [&](const auto& successors) {
    dd::Diagram taken = manager.constant(false);
    for (const auto& [next, rows] : successors) {
      const dd::Diagram& own = letters(pool.any_of(rows));
      if (intersects(taken, own)) return false;
      taken |= own;
    }
    return true;
  });
}

/// How latches, which start false, hold the state of a table. If the letters decide the state, they
/// spell its number. Otherwise each state has a latch that tells whether some path is in it, and
/// that of the first state is negated.
class StateCode {
 public:
  StateCode(const Moves& moves, ltl::Pool& pool)
      : moves_(moves), pool_(pool), is_binary_(is_deterministic(moves, pool)) {}

  [[nodiscard]] std::size_t width() const {
    return is_binary_ ? std::bit_width(moves_.size() - 1) : moves_.size();
  }

  /// The steps in which the table takes a row into a state that `is_wanted` accepts.
  template <class Wanted>
  [[nodiscard]] Formula entering(const std::vector<Formula>& latches,
                                 const Wanted& is_wanted) const {
    std::vector<Formula> steps;
    for (std::uint32_t state = 0; state < moves_.size(); ++state) {
      runtime::checkpoint();
      std::vector<Formula> letters;
      for (const auto& [next, rows] : moves_[state]) {
        if (is_wanted(next)) letters.insert(letters.end(), rows.begin(), rows.end());
      }
      if (!letters.empty()) steps.push_back(is_in(state, latches) & pool_.any_of(letters));
    }
    return pool_.any_of(steps);
  }

  [[nodiscard]] Formula next_value(std::size_t latch, const std::vector<Formula>& latches) const {
    if (is_binary_)
      return entering(latches, [&](std::uint32_t next) { return (next >> latch & 1U) != 0; });
    const Formula entered = entering(latches, [&](std::uint32_t next) { return next == latch; });
    return latch == 0 ? !entered : entered;
  }

 private:
  [[nodiscard]] Formula is_in(std::uint32_t state, std::vector<Formula> latches) const {
    if (!is_binary_) return state == 0 ? !latches[0] : latches[state];
    for (std::size_t bit = 0; bit < latches.size(); ++bit) {
      if ((state >> bit & 1U) == 0) latches[bit] = !latches[bit];
    }
    return pool_.all_of(latches);
  }

  const Moves& moves_;
  ltl::Pool& pool_;
  bool is_binary_;
};

}  // namespace

Formula language_of_table(const text::Source& source, ltl::Scope& scope) {
  ltl::Pool& pool = scope.pool;
  const Moves moves = TableLanguageReader(source, scope).read();
  const StateCode code(moves, pool);
  // Each signal is the argument with its own number, so the rows need no placeholders.
  std::vector<Formula> arguments(scope.vocabulary.names().size());
  std::vector<Formula> placeholders(code.width());
  ltl::Signal signal = 0;
  for (auto* formulas : {&arguments, &placeholders}) {
    std::ranges::generate(*formulas, [&] { return pool.signal(signal++); });
  }
  std::vector<Formula> next;
  for (std::size_t latch = 0; latch < code.width(); ++latch)
    next.push_back(code.next_value(latch, placeholders));
  return always(code.entering(latches_of(arguments, next), [](std::uint32_t) { return true; }));
}

}  // namespace veil::io
