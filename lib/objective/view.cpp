#include "objective/view.hpp"

#include <stdexcept>

#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"

namespace veil::objective {

View::View(const problem::Problem& problem, const problem::Observer& observer)
    : hidden_(observer.hidden) {
  if (observer.knows == problem::Knowledge::transducer) {
    throw std::logic_error("no objective captures an observer who knows the transducer");
  }
  ltl::Pool& pool = *problem.pool;
  for (const problem::Mask& mask : problem.masks) {
    const ltl::Formula is_masked = pool.signal(mask.signal);
    for (const ltl::Signal signal : base::set_difference(mask.covers, observer.hidden)) {
      const ltl::Signal copy =
          hidden_.emplace_back(problem.signals.copy(problem::Role::masked, signal, 0));
      masked_[pool.signal(signal)] =
          (is_masked & pool.signal(copy)) | (pool.signal(signal) & !is_masked);
    }
  }
  hidden_ = base::sorted_set(std::move(hidden_));
  known_ =
      read(problem.assumptions &
           (observer.knows == problem::Knowledge::spec ? problem.spec : problem.output_ranges));
}

ltl::Formula View::read(ltl::Formula formula) const {
  if (masked_.empty()) return formula;
  return substitute(formula, [&](ltl::Signal signal) {
    const auto masked = masked_.find(formula.pool().signal(signal));
    return masked != masked_.end() ? masked->second : formula.pool().signal(signal);
  });
}

}  // namespace veil::objective
