#include "solvers/safraless/antichains/positions.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "support/limits/run.hpp"
#include "support/tasks/task_group.hpp"
#include "support/tasks/work_split.hpp"

namespace veil::safraless {
namespace {

/// Fewer are handled before a helper has woken.
constexpr std::size_t least_counters_per_worker = 1U << 14;
constexpr std::size_t least_comparisons_per_worker = 1U << 14;
/// The costs of chunks vary, so that a few would end at different times.
constexpr std::size_t chunks_per_worker = 32;

/// A comparison usually ends in the first few counters.
constexpr runtime::Work work_per_comparison(std::size_t width) { return 1 + width / 256; }

/// For each position, whether it passes a test that makes up to so many comparisons.
template <class Test>
std::vector<char> test_each(const Positions& positions, std::size_t comparisons, const Test& test) {
  const std::size_t workers =
      runtime::workers_for(positions.size() * comparisons, least_comparisons_per_worker);
  const std::size_t chunks = workers == 1 ? 1 : workers * chunks_per_worker;
  std::vector<char> passes(positions.size());  // not bits, which threads could not set apart
  runtime::parallel_for(chunks, [&](std::size_t chunk) {
    for (std::size_t i = passes.size() * chunk / chunks; i < passes.size() * (chunk + 1) / chunks;
         ++i) {
      runtime::checkpoint();
      passes[i] = test(positions[i]) ? 1 : 0;
    }
  });
  return passes;
}

}  // namespace

void Positions::remove(std::size_t i) {
  const std::size_t last = size() - 1;
  if (i != last) std::copy_n(start_of(last), width_, start_of(i));
  data_.resize(last * width_);
}

void Positions::sort() {
  std::vector<PositionView> views;
  for (std::size_t i = 0; i < size(); ++i) views.push_back((*this)[i]);
  std::ranges::sort(views, [&](PositionView a, PositionView b) {
    return std::memcmp(a.data(), b.data(), width_) > 0;
  });
  Positions sorted = empty_copy();
  for (const PositionView view : views) sorted.add(view);
  *this = std::move(sorted);
}

std::optional<std::size_t> Positions::above(PositionView position, std::size_t from) const {
  const Rows rows = rows_from(from);
  const std::size_t found = kernels_.first_above(rows, position.data());
  runtime::count_work(found * work_per_comparison(width_));
  return found < rows.count ? std::optional(from + found) : std::nullopt;
}

std::optional<std::size_t> Positions::below(PositionView position, std::size_t from) const {
  const Rows rows = rows_from(from);
  const std::size_t found = kernels_.first_below(rows, position.data());
  runtime::count_work(found * work_per_comparison(width_));
  return found < rows.count ? std::optional(from + found) : std::nullopt;
}

void Positions::add_maximal(PositionView position) {
  runtime::checkpoint();
  if (const auto row = above(position)) {
    // Few positions are above most candidates, and this brings them to the front.
    if (*row > 0) std::swap_ranges(start_of(*row), start_of(*row + 1), start_of(*row / 2));
    return;
  }
  for (auto lower = below(position); lower; lower = below(position, *lower)) remove(*lower);
  add(position);
}

Positions Positions::met_with(PositionView position) const {
  Positions meets(width_, kernels_);
  meets.data_.resize(data_.size());
  kernels_.meet(rows_from(0), position.data(), meets.data_.data());
  Positions maximal(width_, kernels_);
  for (std::size_t i = 0; i < meets.size(); ++i) maximal.add_maximal(meets[i]);
  return maximal;
}

Positions Positions::extract_unless_below(const Positions& bounds) {
  const std::vector<char> is_below = test_each(*this, bounds.size(), [&](PositionView position) {
    return bounds.above(position).has_value();
  });
  Positions kept = empty_copy();
  Positions extracted = empty_copy();
  for (std::size_t i = 0; i < size(); ++i) (is_below[i] != 0 ? kept : extracted).add((*this)[i]);
  *this = std::move(kept);
  return extracted;
}

Positions maximal_of(const Positions& empty, std::size_t jobs, std::size_t counters_per_job,
                     const Collector& collect) {
  const std::size_t workers = std::clamp<std::size_t>(
      jobs, 1, runtime::workers_for(jobs * counters_per_job, least_counters_per_worker));
  const std::size_t chunks = std::min(jobs, workers * chunks_per_worker);
  // Neighbouring jobs find positions that are much alike, so that their antichain is small.
  runtime::WorkSplit split(chunks, workers);
  std::vector<Positions> parts(workers, empty);
  runtime::parallel_for(workers, [&](std::size_t worker) {
    Positions found = empty;
    while (const auto chunk = split.take(worker)) {
      for (std::size_t job = jobs * *chunk / chunks; job < jobs * (*chunk + 1) / chunks; ++job) {
        collect(job, found);
      }
    }
    parts[worker] = std::move(found);
  });
  Positions maximal = std::move(parts.front());
  for (std::size_t worker = 1; worker < workers; ++worker) {
    // Of two equal positions, the earlier one stays.
    const Positions added = parts[worker].extract_unless_below(maximal);
    maximal = maximal.extract_unless_below(added);
    maximal.add_all(added);
  }
  return maximal;
}

}  // namespace veil::safraless
