#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "solvers/safraless/antichains/kernels.hpp"

namespace veil::safraless {

/// For each state of a UCW, 0 if no run is there, or else one more than the most rejecting edges
/// that a run there has taken within the state's component. Lower is better for the protagonist.
using Position = std::vector<Counter>;
using PositionView = std::span<const Counter>;

/// Positions of one width in flat storage. A view of one lasts until the next change.
class Positions {
 public:
  Positions(std::size_t width, Kernels kernels) : width_(width), kernels_(kernels) {}

  [[nodiscard]] std::size_t size() const { return data_.size() / width_; }
  PositionView operator[](std::size_t i) const { return {data_.data() + i * width_, width_}; }

  void add(PositionView position) { data_.insert(data_.end(), position.begin(), position.end()); }
  void add_all(const Positions& others) {
    data_.insert(data_.end(), others.data_.begin(), others.data_.end());
  }
  [[nodiscard]] Positions empty_copy() const { return {width_, kernels_}; }
  /// The last position takes the place of the removed one.
  void remove(std::size_t i);
  /// Puts the lexicographically greatest first.
  void sort();

  /// The first index from `from` on whose position is at least, or at most, the given one.
  [[nodiscard]] std::optional<std::size_t> above(PositionView position, std::size_t from = 0) const;
  [[nodiscard]] std::optional<std::size_t> below(PositionView position, std::size_t from = 0) const;

  /// Adds a position to an antichain of maximal ones, unless it is below one of them.
  void add_maximal(PositionView position);
  /// The antichain of the pointwise minima of `position` and each of these.
  [[nodiscard]] Positions met_with(PositionView position) const;
  /// Removes and returns those that are below none of `bounds`. It uses idle cores.
  Positions extract_unless_below(const Positions& bounds);

 private:
  Counter* start_of(std::size_t row) { return data_.data() + row * width_; }
  [[nodiscard]] Rows rows_from(std::size_t first) const {
    return {data_.data() + first * width_, size() - first, width_};
  }

  std::size_t width_;
  Kernels kernels_;
  std::vector<Counter> data_;
};

/// Adds some positions to an antichain, by `add_maximal`.
using Collector = std::function<void(std::size_t job, Positions& found)>;

/// The antichain of all that the jobs collect, which is like `empty`. It uses idle cores if the
/// jobs, each of which handles about `counters_per_job` counters, are worth it.
Positions maximal_of(const Positions& empty, std::size_t jobs, std::size_t counters_per_job,
                     const Collector& collect);

}  // namespace veil::safraless
