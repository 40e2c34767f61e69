// Times each antichain kernel beside its scalar form, and prints nanoseconds a call as CSV.

#include "solvers/safraless/antichains/kernels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <limits>
#include <random>
#include <vector>

#include "support/limits/clock.hpp"

namespace {

using veil::safraless::Counter;
using veil::safraless::Kernels;
using veil::safraless::Rows;

/// Rows that each differ from `vector` by one higher and one lower counter, at random places. Like
/// the members of an antichain they are close but incomparable, so a search reads all of them.
struct Workload {
  Workload(std::size_t width, std::size_t count) : vector(width) {
    std::mt19937 random(1);
    std::generate(vector.begin(), vector.end(),
                  [&] { return static_cast<Counter>(1 + random() % 8); });
    for (std::size_t row = 0; row < count; ++row) {
      data.insert(data.end(), vector.begin(), vector.end());
      const std::size_t higher = random() % width;
      ++data[row * width + higher];
      --data[row * width + (higher + 1 + random() % (width - 1)) % width];
    }
    rows = {data.data(), count, width};
    out.resize(data.size());
  }

  std::vector<Counter> vector;
  std::vector<Counter> data;
  std::vector<Counter> out;
  Rows rows{};
};

/// The best of several batches, which is the figure least disturbed by other work.
double nanoseconds(const std::function<void()>& call) {
  constexpr int batches = 7;
  constexpr int calls = 20;
  double best = std::numeric_limits<double>::infinity();
  for (int batch = 0; batch < batches; ++batch) {
    veil::runtime::Stopwatch watch;
    for (int i = 0; i < calls; ++i) call();
    best = std::min(best, watch.lap());
  }
  return best / calls * 1e9;
}

}  // namespace

int main() {
  constexpr std::size_t count = 1000;
  const Kernels scalar = veil::safraless::scalar_kernels();
  const Kernels simd = veil::safraless::simd_kernels();
  fmt::print("kernel,dimension,vectors,scalar_ns,simd_ns\n");
  for (const std::size_t width : {32, 64, 128, 256, 512}) {
    Workload work(width, count);
    const auto compare = [&](const char* name, const auto& call) {
      fmt::print("{},{},{},{:.0f},{:.0f}\n", name, width, count, nanoseconds([&] { call(scalar); }),
                 nanoseconds([&] { call(simd); }));
    };
    compare("first_above", [&](const Kernels& k) { k.first_above(work.rows, work.vector.data()); });
    compare("first_below", [&](const Kernels& k) { k.first_below(work.rows, work.vector.data()); });
    compare("meet",
            [&](const Kernels& k) { k.meet(work.rows, work.vector.data(), work.out.data()); });
  }
}
