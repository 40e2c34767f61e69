#include "support/dd/transfer.hpp"

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "support/dd/inspect.hpp"

namespace veil::dd {
namespace {

const std::vector<Variable> order{0, 1, 2, 3, 4, 5};

Diagram random_diagram(test::Random& random, const Manager& manager, unsigned depth) {
  if (depth == 0) return manager.terminal(random.below(6));
  const Diagram test = manager.literal(random.below(6));
  const Diagram then = random_diagram(random, manager, depth - 1);
  return ite(test, then, random_diagram(random, manager, depth - 1));
}

/// On each assignment.
std::vector<Value> values_of(const Diagram& f, const TerminalMap& terminals = std::identity{}) {
  std::vector<Value> values;
  for (unsigned bits = 0; bits < 64; ++bits) {
    std::vector<Variable> raised = order;
    std::erase_if(raised, [&](Variable v) { return (bits >> v & 1U) == 0; });
    values.push_back(terminals(evaluate(f, raised)));
  }
  return values;
}

Value halved(Value value) { return value / 2; }

TEST_CASE("copies and parcels keep their meaning in any order, across garbage collections") {
  test::Random random(2);
  const Manager manager(order);
  const bool has_same_order = GENERATE(true, false);
  const Manager other(has_same_order ? order : std::vector<Variable>{4, 2, 5, 0});
  Sender sender;
  Receiver receiver(other);
  for (int round = 0; round < 100; ++round) {
    const std::vector sent{random_diagram(random, manager, 4), random_diagram(random, manager, 2)};
    const std::vector<Diagram> received = receiver.open(sender.pack(sent), halved);
    REQUIRE(received.size() == sent.size());
    for (std::size_t i = 0; i < sent.size(); ++i) {
      REQUIRE(values_of(received[i]) == values_of(sent[i], halved));
      REQUIRE(copy_to(other, sent[i], halved) == received[i]);
    }
    if (random.coin()) manager.collect_garbage();
    if (random.coin()) other.collect_garbage();
  }
}

TEST_CASE("a cached combination is the plain one, across garbage collections") {
  test::Random random(3);
  const Manager manager(order);
  const auto function = [](Value x, Value y) { return (3 * x + y) % 7; };
  for (int round = 0; round < 300; ++round) {
    const Diagram f = random_diagram(random, manager, 3);
    const Diagram g = random_diagram(random, manager, 3);
    REQUIRE(combine_cached(f, g, function) == combine(f, g, function));
    if (random.below(10) == 0) manager.collect_garbage();
  }
}

}  // namespace
}  // namespace veil::dd
