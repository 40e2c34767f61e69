#include "solvers/safraless/antichains/kernels.hpp"

#include <algorithm>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/safraless/antichains/kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace veil::safraless::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Lanes = hn::CappedTag<Counter, kernel_width>;

HWY_INLINE bool is_at_most(const Counter* a, const Counter* b, std::size_t width) {
  const Lanes lanes;
  for (std::size_t i = 0; i < width; i += hn::Lanes(lanes)) {
    const auto left = hn::LoadU(lanes, a + i);
    if (!hn::AllTrue(lanes, hn::Eq(hn::Min(left, hn::LoadU(lanes, b + i)), left))) return false;
  }
  return true;
}

std::size_t first_above(Rows rows, const Counter* vector) {
  std::size_t row = 0;
  while (row < rows.count && !is_at_most(vector, rows.data + row * rows.width, rows.width)) ++row;
  return row;
}

std::size_t first_below(Rows rows, const Counter* vector) {
  std::size_t row = 0;
  while (row < rows.count && !is_at_most(rows.data + row * rows.width, vector, rows.width)) ++row;
  return row;
}

void meet(Rows rows, const Counter* vector, Counter* out) {
  const Lanes lanes;
  for (std::size_t start = 0; start < rows.count * rows.width; start += rows.width) {
    for (std::size_t i = 0; i < rows.width; i += hn::Lanes(lanes)) {
      hn::StoreU(hn::Min(hn::LoadU(lanes, rows.data + start + i), hn::LoadU(lanes, vector + i)),
                 lanes, out + start + i);
    }
  }
}

}  // namespace

Kernels kernels() { return {first_above, first_below, meet}; }

}  // namespace veil::safraless::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace veil::safraless {
namespace {

bool is_at_most(const Counter* a, const Counter* b, std::size_t width) {
  return std::equal(a, a + width, b, [](Counter x, Counter y) { return x <= y; });
}

std::size_t first_above(Rows rows, const Counter* vector) {
  std::size_t row = 0;
  while (row < rows.count && !is_at_most(vector, rows.data + row * rows.width, rows.width)) ++row;
  return row;
}

std::size_t first_below(Rows rows, const Counter* vector) {
  std::size_t row = 0;
  while (row < rows.count && !is_at_most(rows.data + row * rows.width, vector, rows.width)) ++row;
  return row;
}

void meet(Rows rows, const Counter* vector, Counter* out) {
  for (std::size_t start = 0; start < rows.count * rows.width; start += rows.width) {
    for (std::size_t i = 0; i < rows.width; ++i) {
      out[start + i] = std::min(rows.data[start + i], vector[i]);
    }
  }
}

}  // namespace

// Highway's own dispatch is in its shared library, which calibrates a timer when it is loaded. That
// takes as long as solving a small problem, so only its headers are used.
Kernels simd_kernels() {
#if (HWY_TARGETS & HWY_AVX2) != 0
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
      __builtin_cpu_supports("fma")) {
    return N_AVX2::kernels();
  }
#endif
#if (HWY_TARGETS & HWY_SSSE3) != 0
  if (__builtin_cpu_supports("ssse3")) return N_SSSE3::kernels();
#endif
  return HWY_STATIC_DISPATCH(kernels)();
}

Kernels scalar_kernels() { return {first_above, first_below, meet}; }

}  // namespace veil::safraless
#endif
