#include <string>
#include <vector>

#include "helpers/catch.hpp"
#include "support/limits/stopped.hpp"
#include "support/limits/time_slice.hpp"
#include "support/tasks/race.hpp"

namespace veil::runtime {
namespace {

constexpr Work millisecond = 1'000'000;

void work_for(unsigned milliseconds) {
  for (unsigned i = 0; i < 10 * milliseconds; ++i) {
    count_work(millisecond / 10);
    checkpoint();
  }
}

/// Which task took each step, in nested races with delays, time slices and cancellations.
std::string order_of_steps(unsigned threads) {
  const Run run({.threads = threads, .reproducible = true});
  std::string order;
  const auto steps = [&](char name, unsigned count) {
    return [&, name, count]() -> std::optional<char> {
      for (unsigned i = 0; i < count; ++i) {
        order += name;
        work_for(1);
      }
      return name;
    };
  };
  const auto races = [&]() -> std::optional<char> {
    for (;;) {
      order += race<char>({{steps('a', 9)}, {steps('b', 4), 2, Seconds(0.002)}}).value_or('-');
      ends_within(Seconds(0.005), steps('c', 1000));
      parallel_for(3, [&](std::size_t i) { order += static_cast<char>('0' + i); });
    }
  };
  order += race<char>({{races, 3}, {steps('d', 100)}, {steps('e', 1000), 0.5}}).value();
  return order;
}

TEST_CASE("a reproducible run takes its steps in one order, on any number of threads") {
  const std::string first = order_of_steps(1);
  for (const char name : std::string("abcde2")) CHECK(first.find(name) != std::string::npos);
  for (const unsigned threads : {1U, 2U, 8U, 1U, 2U, 8U}) CHECK(order_of_steps(threads) == first);
}

TEST_CASE("a reproducible race goes to the least work for the share") {
  const Run run({.reproducible = true});
  const auto needs = [](unsigned milliseconds) {
    return [milliseconds] {
      work_for(milliseconds);
      return std::optional(milliseconds);
    };
  };
  CHECK(race<unsigned>({{needs(300)}, {needs(200)}}) == 200);
  CHECK(race<unsigned>({{needs(300), 2}, {needs(200)}}) == 300);
}

TEST_CASE("the clock of a reproducible run shows work, and jumps while all tasks wait") {
  const Run run({.time = Seconds(1000), .reproducible = true});
  CHECK_FALSE(time_left());
  const Stopwatch watch;
  count_work(5 * millisecond);
  CHECK(watch.elapsed() == Seconds(0.005));

  TaskGroup group;
  group.start([] {}, 1, std::chrono::hours(2));
  CHECK_FALSE(group.next_finished(std::chrono::hours(1)));
  CHECK(group.next_finished() == 0);
  CHECK(watch.elapsed() >= std::chrono::hours(2));
}

TEST_CASE("a bound on work stops the run, which then tells of the task that had most of it") {
  const Run run({.work = 100 * millisecond});
  const auto contestant = [](const char* stage, std::size_t states) {
    return [=]() -> std::optional<int> {
      work_for(2);
      report("stage", stage);
      report_size("states", states);
      for (;;) work_for(1);
    };
  };
  report("stage", "starting");
  report_size("parts", 2);
  CHECK_FALSE(progress_at_stop());
  CHECK_THROWS_WITH(race<int>({{contestant("small", 2)}, {contestant("large", 900), 3}}),
                    "the limit on work was reached");
  report("stage", "after the stop");

  const Progress progress = progress_at_stop().value();
  CHECK(progress.stage == "large");
  CHECK(progress.sizes == base::Stats{{"parts", 2}, {"states", 900}});
  CHECK(progress.seconds_by_stage.at("starting") > 0.0019);
  CHECK(progress.seconds_by_stage.at("large") > 0.06);
  CHECK_FALSE(progress.seconds_by_stage.contains("small"));
}

}  // namespace
}  // namespace veil::runtime
