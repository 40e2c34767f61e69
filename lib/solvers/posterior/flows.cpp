#include "solvers/posterior/flows.hpp"

#include <algorithm>

namespace veil::posterior {

Rational GuessingGame::cost_of(const Situations::Move& move) const {
  Rational cost = move.cost;
  for (const Limit& limit : limits) {
    if (limit.price && (move.secrets >> limit.secret & 1U) != 0) cost += *limit.price;
  }
  return cost;
}

bool GuessingGame::has_bounds() const {
  return std::ranges::any_of(limits, [](const Limit& limit) { return !limit.price; });
}

lp::Row Flows::first_limit_row(std::uint32_t node, Observation seen) {
  const auto [entry, is_new] = limit_rows_.try_emplace({node, seen}, program.rows.size());
  for (std::size_t i = 0; is_new && i < game_.limits.size(); ++i) {
    const GuessingGame::Limit& limit = game_.limits[i];
    const lp::Row row = program.add_row(lp::Relation::at_most);
    if (counts(limit) && (limit.price || aim_ == Aim::excess)) {
      program.add_column(limit.price.value_or(1).to_double(), {{row, -1}});
    }
  }
  return entry->second;
}

void Flows::add(std::uint32_t node, std::uint32_t situation, const std::vector<lp::Row>& sources,
                const Arrival& arrival) {
  runtime::checkpoint();
  const auto& [draws, openings] = game_.situations.all[situation];
  for (const Situations::Opening& opening : openings) {
    Sparse<Rational> opened;
    for (const lp::Row source : sources) opened.emplace_back(source, 1);
    for (std::size_t draw = 0; draw < draws.size(); ++draw) {
      const lp::Row drawn = program.add_row(lp::Relation::equal);
      opened.emplace_back(drawn, -draws[draw].chance);
      for (const Situations::Move& move : opening[draw]) {
        const Observation seen = game_.sight[move.letter];
        Sparse<Rational> entries{{drawn, 1}};
        if (const auto row = arrival(seen, move)) entries.emplace_back(*row, -1);
        const lp::Row first = first_limit_row(node, seen);
        for (std::uint32_t i = 0; i < game_.limits.size(); ++i) {
          if (counts(game_.limits[i]))
            entries.emplace_back(first + i, game_.limits[i].coefficient(move));
        }
        const double cost = aim_ == Aim::cost ? game_.cost_of(move).to_double() : 0;
        flows.push_back({program.add_column(cost, std::move(entries)), situation, draw, &move});
      }
    }
    program.add_column(0, std::move(opened));
  }
}

std::function<Rational(std::uint32_t, const Situations::Move&)> Flows::lagrangian(
    const lp::Solution& solution) const {
  std::map<lp::Row, Rational> multipliers;
  for (const auto& entry : limit_rows_) {
    for (std::uint32_t i = 0; i < game_.limits.size(); ++i) {
      const GuessingGame::Limit& limit = game_.limits[i];
      Rational multiplier = Rational::near(std::max(0.0, -solution.duals[entry.second + i]), 1e-10);
      if (limit.price) multiplier = counts(limit) ? std::min(multiplier, *limit.price) : 0;
      multipliers[entry.second + i] = multiplier;
    }
  }
  return [this, multipliers = std::move(multipliers)](std::uint32_t node,
                                                      const Situations::Move& move) {
    Rational cost = aim_ == Aim::cost ? game_.cost_of(move) : 0;
    const lp::Row first = limit_rows_.at({node, game_.sight[move.letter]});
    for (std::uint32_t i = 0; i < game_.limits.size(); ++i) {
      cost += multipliers.at(first + i) * game_.limits[i].coefficient(move);
    }
    return cost;
  };
}

}  // namespace veil::posterior
