#include "hiding/sets/machine_reuse.hpp"

#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "check/judge.hpp"
#include "hiding/query_pool.hpp"
#include "hiding/units.hpp"
#include "portfolio/portfolio.hpp"
#include "support/dd/snapshot.hpp"

namespace veil::hiding {
namespace {

using problem::Result;
using problem::Verdict;

/// Like Controller::share, but the copies of a listed machine stay deterministic.
std::function<machine::Controller()> copies_of(const machine::Controller& controller) {
  if (!controller.is_listed()) return controller.share();
  const machine::Machine& original = controller.listed();
  std::vector<dd::Diagram> diagrams;
  for (const auto& [next, outputs] : original.states) {
    diagrams.push_back(next);
    diagrams.insert(diagrams.end(), outputs.begin(), outputs.end());
  }
  return [inputs = original.inputs, outputs = original.outputs, order = original.manager.order(),
          stored = dd::Snapshot(diagrams)] {
    machine::Machine copy{dd::Manager(order), inputs, outputs};
    const std::vector<dd::Diagram> loaded = stored.load(copy.manager);
    const auto per_state = 1 + std::ssize(outputs);
    for (auto state = loaded.begin(); state != loaded.end(); state += per_state) {
      copy.states.push_back({*state, {state + 1, state + per_state}});
    }
    return copy;
  };
}

class MachineReuse {
 public:
  MachineReuse(const problem::Problem& problem, const problem::Solver& solver)
      : problem_(problem), solver_(solver), everything_(relevant_signals(problem)) {}

  Result solve(const problem::Query& query) {
    if (query.secrets.empty() || (!latest() && query.hidden != everything_))
      return synthesize(query);

    std::string why_unknown;
    portfolio::Portfolio race;
    race.add({}, [&] {
      Result result = synthesize(query);
      why_unknown = result.reason;
      return result;
    });
    race.add(portfolio::schedule::search_machine_reuse, [&] { return judge_latest(query); });
    Result result = race.first_verdict();
    if (result.verdict == Verdict::unknown && !why_unknown.empty()) result.reason = why_unknown;
    return result;
  }

 private:
  struct Known {
    std::function<machine::Controller()> load;
    problem::Solver judge;
    bool is_listed;
  };

  std::shared_ptr<const Known> latest() {
    const std::scoped_lock lock(mutex_);
    return latest_;
  }

  Result judge_latest(const problem::Query& query) {
    const bool wants_machine = query.want.system != problem::Form::none;
    // With everything hidden, a machine that knows nothing of the secrets often keeps them.
    if (!latest()) synthesize({.want = wants_machine ? query.want : problem::Want::circuit});
    const std::shared_ptr<const Known> known = latest();
    const bool is_usable =
        known && (known->is_listed || query.want.system != problem::Form::listed);
    if (!is_usable || known->judge(query).verdict != Verdict::realizable) return {};
    Result result{Verdict::realizable, "the judge, on a machine made for another hidden set"};
    if (wants_machine) result.controller = known->load();
    return result;
  }

  Result synthesize(const problem::Query& query) {
    Result result = ask_solver(solver_, query);
    if (result.verdict == Verdict::realizable && result.controller) {
      auto known = std::make_shared<const Known>(
          Known{copies_of(*result.controller), check::make_solver(problem_, *result.controller),
                result.controller->is_listed()});
      const std::scoped_lock lock(mutex_);
      latest_.swap(known);
    }
    return result;
  }

  const problem::Problem& problem_;
  const problem::Solver& solver_;
  ltl::SignalSet everything_;
  std::mutex mutex_;
  std::shared_ptr<const Known> latest_;
};

}  // namespace

problem::Solver reusing_machines(const problem::Problem& problem, const problem::Solver& solver) {
  return [reuse = std::make_shared<MachineReuse>(problem, solver)](const problem::Query& query) {
    return reuse->solve(query);
  };
}

}  // namespace veil::hiding
