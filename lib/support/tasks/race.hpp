#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "support/tasks/task_group.hpp"

namespace veil::runtime {

/// One way to an answer. It returns nothing, or throws TooLarge, to leave the race.
template <class Answer>
struct Contestant {
  std::function<std::optional<Answer>()> run;
  double share = 1;
  /// It starts this long after the race, or sooner if another leaves. Easy races end before.
  Seconds delay{0};
};

/// The first answer that a contestant gives, or nothing if all leave. The first contestant runs at
/// once, on the caller's thread, so a race that it wins early costs no thread at all.
template <class Answer>
std::optional<Answer> race(const std::vector<Contestant<Answer>>& contestants) {
  double total = 0;
  for (const auto& contestant : contestants) total += contestant.share;
  std::optional<Answer> first;
  std::atomic<bool> is_won = false;
  TaskGroup group;
  for (const auto& contestant : contestants) {
    const auto compete = [&] {
      std::optional<Answer> answer = contestant.run();
      if (!answer || is_won.exchange(true)) return;
      first = std::move(answer);
      group.cancel_all();
    };
    group.start(compete, contestant.share / total,
                &contestant == &contestants.front() ? TaskGroup::when_called : contestant.delay);
  }
  while (group.run_one_here()) {
  }
  while (group.next_finished()) {
  }
  return first;
}

}  // namespace veil::runtime
