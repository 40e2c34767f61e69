#include "ltl/formula/latch.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "ltl/formula/signals.hpp"
#include "support/limits/run.hpp"

namespace veil::ltl {

/// All lists of numbers here are sorted sets.
struct LatchFunctions {
  struct Function {
    Formula next;
    std::vector<std::uint32_t> arguments;  ///< that `next` reads
    std::vector<std::uint32_t> latches;    ///< likewise
    std::vector<std::uint32_t> operands;   ///< the arguments that any latch of its cone reads
  };

  std::uint32_t arity = 0;
  std::vector<Function> functions;  ///< by latch
};

namespace {

/// Searches depth first, without recursion, since a shift register may be long.
std::vector<std::uint32_t> cone_of(const LatchFunctions& circuit, std::uint32_t root) {
  runtime::checkpoint();
  std::vector<bool> is_seen(circuit.functions.size());
  is_seen[root] = true;
  std::vector<std::uint32_t> finished;
  for (std::vector<std::pair<std::uint32_t, std::size_t>> path{{root, 0}}; !path.empty();) {
    auto& [latch, visited] = path.back();
    const std::vector<std::uint32_t>& read = circuit.functions[latch].latches;
    if (visited == read.size()) {
      finished.push_back(latch);
      path.pop_back();
    } else if (const std::uint32_t other = read[visited++]; !is_seen[other]) {
      is_seen[other] = true;
      path.emplace_back(other, 0);
    }
  }
  return finished;
}

/// A circuit as one of its latches sees it, with that latch's operands for the arguments.
class Wiring {
 public:
  explicit Wiring(Formula latch) : latch_(latch), definition_(latch.pool().latch_of(latch)) {
    assert(latch.is(Op::latch));
  }

  [[nodiscard]] const LatchFunctions& circuit() const { return *definition_.circuit; }
  [[nodiscard]] std::uint32_t position() const { return definition_.position; }
  [[nodiscard]] const LatchFunctions::Function& own() const {
    return circuit().functions[position()];
  }

  [[nodiscard]] Formula argument(std::uint32_t number) const {
    return latch_[std::ranges::lower_bound(own().operands, number) - own().operands.begin()];
  }

  [[nodiscard]] std::vector<Formula> arguments(const std::vector<std::uint32_t>& numbers) const {
    std::vector<Formula> found;
    found.reserve(numbers.size());
    for (const std::uint32_t number : numbers) found.push_back(argument(number));
    return found;
  }

  /// Requires a latch of the cone.
  [[nodiscard]] Formula latch(std::uint32_t other) const {
    return latch_.pool().latch({definition_.circuit, other},
                               arguments(circuit().functions[other].operands));
  }

 private:
  Formula latch_;
  const CircuitLatch& definition_;
};

}  // namespace

std::vector<Formula> latches_of(const std::vector<Formula>& arguments,
                                const std::vector<Formula>& next) {
  assert(std::ranges::none_of(arguments, &Formula::has_future));
  const auto circuit = std::make_shared<LatchFunctions>();
  circuit->arity = static_cast<std::uint32_t>(arguments.size());
  for (const Formula value : next) {
    LatchFunctions::Function& function =
        circuit->functions.emplace_back(LatchFunctions::Function{value});
    for (const Signal read : signals_of(value)) {
      read < circuit->arity ? function.arguments.push_back(read)
                            : function.latches.push_back(read - circuit->arity);
    }
  }
  std::vector<Formula> latches;
  for (std::uint32_t position = 0; position < next.size(); ++position) {
    std::vector<bool> is_read(arguments.size());
    for (const std::uint32_t other : cone_of(*circuit, position)) {
      for (const std::uint32_t read : circuit->functions[other].arguments) is_read[read] = true;
    }
    std::vector<Formula> operands;
    for (std::uint32_t number = 0; number < arguments.size(); ++number) {
      if (!is_read[number]) continue;
      circuit->functions[position].operands.push_back(number);
      operands.push_back(arguments[number]);
    }
    latches.push_back(next[position].pool().latch({circuit, position}, std::move(operands)));
  }
  return latches;
}

std::vector<Formula> latch_cone(Formula latch) {
  const Wiring wiring(latch);
  std::vector<Formula> cone;
  for (const std::uint32_t other : cone_of(wiring.circuit(), wiring.position())) {
    cone.push_back(wiring.latch(other));
  }
  return cone;
}

std::vector<Formula> direct_operands(Formula latch) {
  const Wiring wiring(latch);
  return wiring.arguments(wiring.own().arguments);
}

Formula next_value(Formula latch, const std::function<Formula(Formula)>& stand_in) {
  const Wiring wiring(latch);
  const std::uint32_t arity = wiring.circuit().arity;
  return substitute(wiring.own().next, [&](Signal read) {
    return read < arity ? wiring.argument(read) : stand_in(wiring.latch(read - arity));
  });
}

}  // namespace veil::ltl
