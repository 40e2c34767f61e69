#pragma once

#include <cstddef>
#include <cstdint>

namespace veil::safraless {

using Counter = std::uint8_t;

/// Vectors are padded with zeros to a multiple of this many counters.
inline constexpr std::size_t kernel_width = 32;

/// Vectors of one width, back to back.
struct Rows {
  const Counter* data;
  std::size_t count;
  std::size_t width;
};

/// The inner loops of the antichain algorithms. The order on vectors is pointwise.
struct Kernels {
  /// The index of the first row that is at least `vector`, or else the number of rows.
  std::size_t (*first_above)(Rows rows, const Counter* vector);
  /// The index of the first row that is at most `vector`, or else the number of rows.
  std::size_t (*first_below)(Rows rows, const Counter* vector);
  /// Writes the pointwise minimum of `vector` and each row to `out`.
  void (*meet)(Rows rows, const Counter* vector, Counter* out);
};

/// For the widest instruction set that this processor has, chosen at run time.
Kernels simd_kernels();
Kernels scalar_kernels();

}  // namespace veil::safraless
