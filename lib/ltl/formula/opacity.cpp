#include "ltl/formula/opacity.hpp"

#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"

namespace veil::ltl {

SignalSet Opacity::visible() const {
  return base::set_difference(base::set_union(signals_of(known), signals_of(secret)), hidden);
}

}  // namespace veil::ltl
