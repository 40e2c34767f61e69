// All latches start false, so the first conjecture is that all stay false. Each step that leads
// from a state within the conjecture to one outside it splits the groups, until no step does.

#include <cstdint>
#include <functional>
#include <map>
#include <random>
#include <utility>

#include "check/gates/safety.hpp"
#include "check/gates/step_clauses.hpp"
#include "machine/circuit_builder.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

using machine::Circuit;
using machine::CircuitBuilder;
/// A value in each of 64 steps that are simulated at once.
using Lanes = std::uint64_t;

class LatchGroups {
 public:
  explicit LatchGroups(const Circuit& circuit)
      : circuit_(circuit), leaders_(circuit.next.size(), constant) {}

  Circuit merged() {
    while (split_by_simulation() || split_by_search()) runtime::checkpoint();
    CircuitBuilder builder(circuit_.input_count, leaders_.size());
    const auto latches = by_leader(builder.latches(0, leaders_.size()), Circuit::Wire{0});
    return builder.finish(builder.add(circuit_, builder.inputs(), latches));
  }

 private:
  /// The leader of the latches that stay false.
  static constexpr std::size_t constant = ~std::size_t{0};

  /// For each latch, the value of its leader.
  template <class Value>
  [[nodiscard]] std::vector<Value> by_leader(const std::vector<Value>& values, Value zero) const {
    std::vector<Value> led;
    led.reserve(leaders_.size());
    for (const std::size_t leader : leaders_)
      led.push_back(leader == constant ? zero : values[leader]);
    return led;
  }

  /// Splits the groups whose latches have different values, and tells whether there was one.
  bool split(const std::vector<Lanes>& values) {
    std::map<std::pair<std::size_t, Lanes>, std::size_t> firsts{{{constant, 0}, constant}};
    const std::vector<std::size_t> before = leaders_;
    for (std::size_t latch = 0; latch < leaders_.size(); ++latch) {
      leaders_[latch] = firsts.try_emplace({before[latch], values[latch]}, latch).first->second;
    }
    return leaders_ != before;
  }

  bool split_by_simulation() {
    std::vector<Lanes> inputs(circuit_.input_count);
    std::vector<Lanes> latches(leaders_.size());
    std::ranges::generate(inputs, std::ref(random_));
    std::ranges::generate(latches, std::ref(random_));
    auto [outputs, next] = react(circuit_, Lanes{0}, inputs, by_leader(latches, Lanes{0}),
                                 std::bit_and(), std::bit_not());
    for (Lanes& value : next) value &= outputs[allowed_output];
    return split(next);
  }

  bool split_by_search() {
    sat::Solver solver;
    const StepClauses step(circuit_, solver, by_leader(solver.fresh(leaders_.size()), -sat::truth));
    solver.add({step.reaction.outputs[allowed_output]});
    const sat::Literals& next = step.reaction.next;
    // A split leaves the conjecture of these clauses stronger than the new one, so their further
    // models still split rightly, but it takes new clauses to prove that none is left.
    bool has_split = false;
    for (std::size_t latch = 0; latch < next.size(); ++latch) {
      const sat::Literal own = next[latch];
      const sat::Literal led = leaders_[latch] == constant ? -sat::truth : next[leaders_[latch]];
      if (own == led || !(solver.solve({own, -led}) || solver.solve({-own, led}))) continue;
      const std::vector<bool> values = values_of(solver, next);
      has_split = split({values.begin(), values.end()}) || has_split;
    }
    return has_split;
  }

  const Circuit& circuit_;
  std::vector<std::size_t> leaders_;  ///< by latch, the first one of its group
  // NOLINTNEXTLINE(bugprone-random-generator-seed): the result does not depend on the seed.
  std::mt19937_64 random_{0};
};

}  // namespace

Circuit merge_equal_latches(const Circuit& circuit) { return LatchGroups(circuit).merged(); }

}  // namespace veil::check
