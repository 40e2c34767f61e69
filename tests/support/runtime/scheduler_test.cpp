// No test here depends on timing: one that starves a task does not end.

#include <atomic>
#include <thread>

#include "helpers/catch.hpp"
#include "support/limits/time_slice.hpp"
#include "support/tasks/race.hpp"
#include "support/tasks/work_split.hpp"

namespace veil::runtime {
namespace {

/// Counts the threads that are between two checkpoints.
class Occupancy {
 public:
  /// It sleeps, so that threads overlap whenever they may, however few cores the hardware has.
  void compute() {
    const unsigned now = ++computing_;
    for (unsigned seen = peak_; seen < now && !peak_.compare_exchange_weak(seen, now);) continue;
    std::this_thread::sleep_for(std::chrono::microseconds(300));
    --computing_;
  }
  void compute_until(const std::function<bool()>& is_done) {
    for (; !is_done(); checkpoint()) compute();
  }
  [[nodiscard]] unsigned peak() const { return peak_; }

 private:
  std::atomic<unsigned> computing_ = 0;
  std::atomic<unsigned> peak_ = 0;
};

void wait_for_all(TaskGroup& group) {
  while (group.next_finished()) continue;
}

TEST_CASE("tasks use all threads and no more, and none starves") {
  const unsigned threads = GENERATE(1U, 3U, 8U, 64U);
  const Run run({.threads = threads});
  const unsigned tasks = threads + 5;
  Occupancy occupancy;
  std::atomic<unsigned> begun = 0;
  TaskGroup group;
  for (unsigned i = 0; i < tasks; ++i) {
    const auto work = [&] {
      ++begun;
      occupancy.compute_until([&] { return begun == tasks && occupancy.peak() >= threads; });
    };
    group.start(work, i % 2 == 0 ? 1 : 0.25);
  }
  wait_for_all(group);
  CHECK(occupancy.peak() == threads);
}

TEST_CASE("the bodies of parallel loops count against the threads, and give way") {
  const unsigned threads = GENERATE(2U, 3U, 8U, 64U);
  const Run run({.threads = threads});
  Occupancy occupancy;
  std::atomic<unsigned> looping = 0;
  std::atomic<bool> latecomer_ran = false;
  TaskGroup group;
  for (unsigned i = 1; i <= threads; ++i) {
    group.start([&] {
      parallel_for(4, [&](std::size_t index) {
        if (index == 0) ++looping;
        occupancy.compute_until([&] { return latecomer_ran.load(); });
      });
    });
    while (looping < i) group.next_finished(Seconds(0.001));
  }
  group.start([&] {
    occupancy.compute();
    latecomer_ran = true;
  });
  wait_for_all(group);
  CHECK(occupancy.peak() <= threads);
}

TEST_CASE("a parallel loop uses an idle core") {
  if (thread_count() < 2) return;
  const Run run({.threads = 2});
  Occupancy occupancy;
  parallel_for(2,
               [&](std::size_t) { occupancy.compute_until([&] { return occupancy.peak() > 1; }); });
  CHECK(occupancy.peak() == 2);
}

TEST_CASE("a worker takes its own jobs from the front, and then the others' from the back") {
  WorkSplit split(6, 2);
  CHECK(split.take(0) == 0);
  std::vector<std::size_t> taken;
  while (const auto job = split.take(1)) taken.push_back(*job);
  CHECK(taken == std::vector<std::size_t>{3, 4, 5, 2, 1});
  CHECK_FALSE(split.take(0));
}

TEST_CASE("an owner that stops waiting, and tasks that unwind, wait for a core too") {
  const unsigned threads = GENERATE(1U, 3U, 8U);
  const Run run({.threads = threads});
  Occupancy occupancy;
  std::atomic<unsigned> begun = 0;
  {
    TaskGroup group;
    for (unsigned i = 0; i < 3 * threads; ++i) {
      group.start([&] {
        ++begun;
        while (!should_stop()) occupancy.compute();
        occupancy.compute();
      });
    }
    while (begun < 3 * threads) {
      group.next_finished(Seconds(0.001));
      occupancy.compute();
    }
  }
  CHECK(occupancy.peak() <= threads);
}

TEST_CASE("a task far from a checkpoint keeps only its own core") {
  const Run run({.threads = 3});
  std::atomic<bool> is_won = false;
  const auto deaf = [&] {
    while (!is_won) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    return std::optional<int>();
  };
  const auto endless = []() -> std::optional<int> {
    for (;; checkpoint()) std::this_thread::yield();
  };
  const auto winner = [&] {
    is_won = true;
    return std::optional(7);
  };
  CHECK(race<int>({{deaf, 0.01}, {endless}, {endless}, {winner, 1, Seconds(0.02)}}) == 7);
}

TEST_CASE("work in a time slice ends by itself or is stopped") {
  const Run run({.threads = GENERATE(1U, 3U)});
  int calls = 0;
  CHECK(ends_within(std::nullopt, [&] { ++calls; }));
  CHECK(calls == 1);
  CHECK_FALSE(ends_within(Seconds(0.005), [] {
    for (;;) checkpoint();
  }));
  CHECK_NOTHROW(checkpoint());
}

}  // namespace
}  // namespace veil::runtime
