#include "solvers/bounded/table_synthesizer.hpp"

#include <algorithm>
#include <utility>

#include "solvers/bounded/annotation.hpp"
#include "solvers/bounded/completion.hpp"
#include "solvers/bounded/refinement.hpp"
#include "support/limits/stopped.hpp"

namespace veil::bounded {
namespace {

/// A column takes about a clause for each pair of states and each edge of the NBW.
constexpr double max_clauses_per_column = 1e7;

}  // namespace

struct TableSynthesizer::Encoding {
  Encoding(const automata::Automaton& violations, const MachinePorts& ports, State size)
      : table(sat, violations.manager, ports, size), annotation(sat, table, violations) {}

  sat::Solver sat;
  MoveTable table;
  Annotation annotation;
  std::size_t refinements_encoded = 0;
};

TableSynthesizer::TableSynthesizer(automata::Automaton violations, MachinePorts ports)
    : violations_(std::move(violations)), ports_(std::move(ports)), letters_{{}, ports_.inputs} {}

TableSynthesizer::~TableSynthesizer() = default;

/// Brings the clauses up to date with the size, the letters and the refinements.
void TableSynthesizer::encode(State size) {
  if (!encoding_ || encoding_->table.size() < size) {
    const auto edges = static_cast<double>(edge_count(violations_) + size);
    if (edges * size * size > max_clauses_per_column) {
      throw runtime::TooLarge("the SAT encoding for " + std::to_string(size) +
                              " states is too large");
    }
    encoding_.reset();
    encoding_ = std::make_unique<Encoding>(violations_, ports_, size);
  }
  auto& [sat, table, annotation, refinements_encoded] = *encoding_;
  for (const ltl::SignalSet& letter : letters_) table.column(letter);
  for (; refinements_encoded < refinements_.size(); ++refinements_encoded) {
    require_some_computation(sat, table, refinements_[refinements_encoded]);
  }
  annotation.cover_columns();
}

std::optional<machine::Machine> TableSynthesizer::solve(State size) {
  while (true) {
    encode(size);
    MoveTable& table = encoding_->table;
    ++sat_calls_;
    if (!encoding_->sat.solve(table.restrict_to(size))) return std::nullopt;

    // Refinements constrain only the table's entries. So once there is one, the machine must follow
    // those entries, and may be completed freely only on other letters.
    dd::Diagram tabled = manager().constant(false);
    for (MoveTable::Column column = 0; column < table.width() && !refinements_.empty(); ++column) {
      tabled |= table.letter(column);
    }
    Completion completion = complete(manager(), ports_, size, [&](State source, State target) {
      const dd::Diagram safe = encoding_->annotation.safe_letters(source, target);
      return tabled.is_false() ? safe : (safe - tabled) | table.entries(source, target);
    });
    if (completion.missing.empty()) return std::move(completion.machine);
    std::ranges::move(completion.missing, std::back_inserter(letters_));
  }
}

base::Stats TableSynthesizer::stats() const {
  return {{"ucw_states", violations_.size()},
          {"sat_calls", static_cast<double>(sat_calls_)},
          {"sat_input_letters", encoding_ ? static_cast<double>(encoding_->table.width()) : 0},
          {"refinements", static_cast<double>(refinements_.size())}};
}

}  // namespace veil::bounded
