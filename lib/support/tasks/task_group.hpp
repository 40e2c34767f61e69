#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>

#include "support/limits/run.hpp"

namespace veil::runtime {

/// Tasks that run side by side, any of which may never end. They take turns on the run's cores at
/// their checkpoints, so all advance even on one core. Only the thread that made a group uses it.
class TaskGroup {
 public:
  /// Members are numbered from 0 in the order of their start.
  using Member = std::size_t;

  TaskGroup();
  /// Cancels the members that are left, and waits for them.
  ~TaskGroup();
  TaskGroup(const TaskGroup&) = delete;
  TaskGroup& operator=(const TaskGroup&) = delete;

  /// A delay that does not end by itself.
  static constexpr Seconds when_called = std::chrono::years(100);

  /// When cores are scarce, the member gets `share` times the time that its starter would get. It
  /// asks for a core after `delay`, or sooner in place of a member that has ended.
  Member start(std::function<void()> work, double share = 1, Seconds delay = Seconds(0));

  /// Runs the first member that has not begun on the caller's thread, to its end. False if none is
  /// left.
  bool run_one_here();

  /// Makes the checkpoints of the member, and of all that it started, throw Stopped.
  void cancel(Member member);
  /// Cancels all members, those to come too. This alone may be called by a member.
  void cancel_all();

  /// Waits for a member to end, and names each once. Returns nothing when none is left, or when
  /// `patience` runs out. A member that ended with Stopped or std::bad_alloc, or that got no
  /// thread, just has no result; any other exception is thrown here. Throws Stopped if the caller
  /// itself should end.
  std::optional<Member> next_finished(std::optional<Seconds> patience = std::nullopt);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Whether some task of the run has ended without a result for want of memory or of a thread.
bool has_lacked_memory();

/// Halves the share of the calling task, which has reason to think that another will win soon. If
/// none does, the share comes back within a second or so.
void halve_share();

/// How many cores `parallel_for` could use just now, beside the caller's.
std::size_t idle_cores();

/// Calls `body` on 0 .. count-1, in parallel if a core is idle. The bodies must end by themselves,
/// and start no group.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

/// `parallel_for` on the blocks of `size` numbers into which 0 .. count-1 falls. The body gets the
/// first number of its block, and the end.
void for_blocks(std::size_t count, std::size_t size,
                const std::function<void(std::size_t, std::size_t)>& body);

}  // namespace veil::runtime
