#include "solvers/safraless/energy/credits.hpp"

#include <cassert>
#include <functional>
#include <queue>
#include <utility>

#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"
#include "support/numbers/cycles.hpp"

namespace veil::safraless {
namespace {

/// For each position, the replies that lead to it, each with its source as the target.
std::vector<std::vector<PricedMove>> reversed(const std::vector<Need>& needs) {
  std::vector<std::vector<PricedMove>> arrivals(needs.size());
  for (std::uint32_t source = 0; source < needs.size(); ++source) {
    for (const auto& [cost, target] : needs[source].replies) {
      arrivals[target].push_back({cost, source});
    }
  }
  return arrivals;
}

}  // namespace

// The machine survives by reaching a position that needs nothing, so the credits are the lengths of
// shortest paths. Measured by how much they raise a need, no edge is negative, and Dijkstra's
// algorithm applies.
void raise_needs(std::vector<Need>& needs, const Rational& income) {
  const std::vector<std::vector<PricedMove>> arrivals = reversed(needs);
  using Entry = std::pair<Rational, std::uint32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> rises;
  std::vector<std::optional<Rational>> raised(needs.size());
  const auto settle = [&](std::uint32_t position, const Rational& credit) {
    raised[position] = credit;
    for (const auto& [cost, source] : arrivals[position]) {
      const std::optional<Rational>& before = needs[source].credit;
      if (raised[source] || !before) continue;
      Rational rise = credit + cost - income - *before;
      assert(rise.sign() >= 0);
      rises.emplace(std::move(rise), source);
    }
  };
  for (std::uint32_t position = 0; position < needs.size(); ++position) {
    if (needs[position].is_met_by(0)) settle(position, 0);
  }
  while (!rises.empty()) {
    runtime::checkpoint();
    const auto [rise, position] = rises.top();
    rises.pop();
    if (!raised[position]) settle(position, needs[position].credit.value() + rise);
  }
  for (std::uint32_t position = 0; position < needs.size(); ++position) {
    needs[position].credit = std::move(raised[position]);
  }
}

std::vector<bool> remove_dead_ends(std::vector<Need>& needs) {
  const std::vector<std::vector<PricedMove>> arrivals = reversed(needs);
  std::vector<std::size_t> replies_left(needs.size());
  std::vector<std::uint32_t> pending;
  for (std::uint32_t position = 0; position < needs.size(); ++position) {
    replies_left[position] = needs[position].replies.size();
    if (!needs[position].credit && replies_left[position] == 0) pending.push_back(position);
  }
  std::vector<bool> is_dead(needs.size());
  while (!pending.empty()) {
    const std::uint32_t position = pending.back();
    pending.pop_back();
    is_dead[position] = true;
    for (const auto& [cost, source] : arrivals[position]) {
      if (--replies_left[source] == 0) pending.push_back(source);
    }
  }
  for (Need& need : needs) {
    std::erase_if(need.replies, [&](const PricedMove& reply) { return is_dead[reply.target]; });
  }
  return is_dead;
}

Rational cheapest_cycle(const std::vector<Need>& needs, std::uint32_t start) {
  base::Numbering<std::uint32_t> reached;
  std::vector<numbers::Sparse<Rational>> savings;
  for (std::uint32_t next = reached(start); next < reached.size(); ++next) {
    auto& edges = savings.emplace_back();
    for (const auto& [cost, target] : needs[reached[next]].replies) {
      edges.emplace_back(reached(target), -cost);
    }
  }
  return -numbers::heaviest_cycle(savings).mean;
}

}  // namespace veil::safraless
