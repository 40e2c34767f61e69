#include "support/limits/run.hpp"

#include <atomic>
#include <new>
#include <numeric>
#include <stdexcept>
#include <thread>

#include "helpers/catch.hpp"
#include "support/limits/memory.hpp"
#include "support/limits/stopped.hpp"
#include "support/os/huge_pages.hpp"
#include "support/tasks/race.hpp"
#include "support/text/error.hpp"

namespace veil::runtime {
namespace {

std::optional<int> never_ends() {
  for (;;) checkpoint();
}

std::optional<int> answers(int value) {
  // Long enough to be preempted, should the others come first.
  for (int i = 0; i < 100'000; ++i) checkpoint();
  return value;
}

TEST_CASE("a race is won on any number of cores, whatever the other contestants do") {
  const Run run({.threads = GENERATE(1U, 2U, 5U)});
  const auto nested = [] {
    return race<int>({{never_ends}, {never_ends}, {[] { return answers(7); }}});
  };
  const auto gives_up = []() -> std::optional<int> { throw TooLarge("too large"); };
  CHECK(race<int>({{never_ends}, {gives_up}, {never_ends}, {nested}}) == 7);
  CHECK_FALSE(race<int>({{gives_up}, {[] { return std::optional<int>(); }}}));
}

TEST_CASE("a table that would pass the limit on memory stops the run before it is filled") {
  constexpr std::size_t room = std::size_t{256} << 20;
  const Run run({.memory_bytes = resident_bytes() + room});
  CHECK(RandomAccessVector<char>(room / 64).size() == room / 64);
  CHECK_FALSE(run.stop_reason());
  CHECK_THROWS_AS(RandomAccessVector<char>(2 * room), Stopped);
  CHECK(run.stop_reason().value().starts_with("the memory limit"));
}

TEST_CASE("a delayed contestant starts when its time comes, or when another leaves") {
  const Run run({.threads = GENERATE(1U, 3U)});
  const auto leaves = [] { return std::optional<int>(); };
  const auto seven = [] { return answers(7); };
  constexpr Seconds never = std::chrono::hours(100);
  CHECK(race<int>({{never_ends}, {seven, 0.01, Seconds(0.005)}}) == 7);
  CHECK(race<int>({{leaves}, {leaves, 1, never}, {seven, 1, never}}) == 7);
  CHECK(race<int>({{never_ends}, {leaves}, {seven, 1, never}}) == 7);
}

TEST_CASE("a race that the first contestant wins early stays on the caller's thread") {
  const Run run({.threads = 2});
  std::atomic<bool> other_ran = false;
  const auto here = [] { return std::optional(std::this_thread::get_id()); };
  const auto other = [&] {
    other_ran = true;
    return here();
  };
  CHECK(race<std::thread::id>({{here}, {other, 1, std::chrono::hours(100)}}) == here());
  CHECK_FALSE(other_ran);
}

TEST_CASE("a race may have more contestants than oneTBB has workers") {
  const Run run({.threads = 2});
  std::vector<Contestant<int>> contestants(300, {never_ends});
  contestants.push_back({[] { return std::optional(7); }});
  CHECK(race(contestants) == 7);
}

TEST_CASE("a contestant that runs out of memory leaves the race, and the run knows") {
  const Run run({.threads = 2});
  CHECK_FALSE(has_lacked_memory());
  CHECK_FALSE(race<int>({{[]() -> std::optional<int> { throw std::bad_alloc(); }}}));
  CHECK(has_lacked_memory());
}

TEST_CASE("a fault in a contestant reaches the caller") {
  const auto faulty = []() -> std::optional<int> { throw std::logic_error("fault"); };
  CHECK_THROWS_AS(race<int>({{never_ends}, {faulty}}), std::logic_error);
}

TEST_CASE("each limit stops the run with its reason") {
  SECTION("time") {
    const Run run({.time = Seconds(0.01)});
    CHECK_THROWS_WITH(race<int>({{never_ends}}), "the time limit of 0.01 s was reached");
  }
  SECTION("memory") {
    const Run run({.memory_bytes = 1U << 20});
    CHECK_THROWS_WITH(never_ends(), "the memory limit of 1 MB was reached");
  }
  SECTION("a request from another thread") {
    Run run({});
    std::thread other([&] { run.stop("interrupted"); });
    CHECK_THROWS_WITH(never_ends(), "interrupted");
    other.join();
  }
  CHECK_NOTHROW(checkpoint());
}

TEST_CASE("a parallel loop runs each body once and passes on its exception") {
  const Run run({.threads = 4});
  std::vector<int> calls(1000);
  parallel_for(calls.size(), [&](std::size_t i) { ++calls[i]; });
  CHECK(calls == std::vector<int>(1000, 1));
  CHECK_THROWS_AS(parallel_for(100,
                               [](std::size_t i) {
                                 if (i == 63) throw TooLarge("63");
                               }),
                  TooLarge);
}

TEST_CASE("an input error shows its line with a caret") {
  const text::InputError error("no such signal", {"a.ltl", 3, 5, "□ (reqq)"});
  CHECK(std::string(error.what()) == "a.ltl:3:5: no such signal\n  □ (reqq)\n      ^");
}

}  // namespace
}  // namespace veil::runtime
