#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <new>
#include <utility>

#include "io/problem/load.hpp"
#include "machine/controller.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"
#include "support/text/error.hpp"
#include "veil/veil.hpp"

/// What stands behind the installed header's handles.
namespace veil {

struct Problem::Data {
  io::LoadedProblem loaded;
};

struct Machine::Data {
  Problem problem;
  machine::Controller controller;
  ltl::SignalSet hidden;
  mutable std::mutex diagrams;  ///< they serve one thread at a time
  mutable std::optional<Execution> at_start;
};

struct Report::Data {
  std::function<std::string(runtime::Seconds)> write;  ///< takes the time for examples
  mutable std::mutex diagrams;
};

struct Internals {
  static const problem::Problem& of(const Problem& problem) {
    return problem.data_->loaded.problem;
  }

  /// The machine shares no diagram with `controller`, which is deterministic or has chances.
  static Machine machine(const Problem& problem, const machine::Controller& controller,
                         ltl::SignalSet hidden);

  static Report report(std::function<std::string(runtime::Seconds)> write) {
    return Report(std::shared_ptr<const Report::Data>(new Report::Data{std::move(write)}));
  }
};

inline problem::Privacy internal(Privacy privacy) {
  return privacy == Privacy::plain ? problem::Privacy::plain : problem::Privacy::certified;
}

/// These throw Error or text::InputError. Errors in overrides have the place of the tools' flag.
io::Statement statement_of(const Definition& definition);
io::Statement statement_of(const Overrides& overrides);

/// The value of each of `signals`, or of the variable that it is a bit of, where just `letter` is
/// true.
Values values_of(const problem::Problem& problem, const ltl::SignalSet& signals,
                 const ltl::SignalSet& letter);

/// Calls `work` within the limits, and turns what it throws into the exceptions that users know.
template <class Work>
auto within(const Limits& limits, const Work& work) {
  runtime::Run run({limits.time, limits.memory_bytes, limits.threads, limits.reproducible});
  const std::stop_callback forward_stop(limits.stop, [&] { run.stop("a stop was requested"); });
  try {
    return work();
  } catch (const text::InputError& error) {
    throw Error(error.what(), {error.place().file, error.place().line, error.place().column});
  } catch (const runtime::Stopped& stop) {
    throw LimitReached(stop.what());
  } catch (const std::bad_alloc&) {
    throw LimitReached("out of memory");
  }
}

}  // namespace veil
