#include <numeric>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "support/dd/diagram.hpp"
#include "support/dd/inspect.hpp"
#include "support/dd/transfer.hpp"
#include "support/limits/run.hpp"

namespace veil::dd {
namespace {

constexpr Variable variables = 24;

std::vector<Variable> ascending(Variable count) {
  std::vector<Variable> order(count);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

/// A sum of random products, whose diagram is large in any order.
Diagram tangle(const Manager& manager, test::Random& random) {
  Diagram sum = manager.constant(false);
  for (int term = 0; term < 14; ++term) {
    Diagram product = manager.constant(true);
    for (int factor = 0; factor < 3; ++factor) product &= manager.literal(random.below(variables));
    sum = sum ^ product;
  }
  return sum;
}

/// The results of each operation that can be shared.
std::vector<Diagram> results(const Manager& manager, std::uint32_t seed) {
  test::Random random(seed);
  const Diagram f = tangle(manager, random);
  const Diagram g = tangle(manager, random);
  const Diagram h = tangle(manager, random);
  const Diagram set = manager.variables(std::vector<Variable>{9, 14, 19});
  return {f & g,
          f ^ h,
          ite(f, g, h),
          exists(set, f & h),
          and_exists(set, g, h),
          compose(f, {{4, manager.literal(20) ^ manager.literal(7)}}),
          restrict_to(f, g) & g};
}

TEST_CASE("an operation has the same result on any number of cores") {
  const bool may_reorder = GENERATE(false, true);
  const bool can_be_helped = runtime::thread_count() > 1;
  const std::vector<Variable> order = ascending(variables);

  // A busy system may wake every helper too late, so it may take several rounds to see one.
  bool was_helped = false;
  for (std::uint32_t seed = 0; seed < 2 || (can_be_helped && !was_helped); ++seed) {
    REQUIRE(seed < 50);
    const Manager alone(order);
    const std::vector<Diagram> expected = results(alone, seed);

    const runtime::Run run({.threads = 2 + 2 * (seed % 2)});
    const Manager shared(order);
    shared.allow_reordering(may_reorder);
    const std::vector<Diagram> found = results(shared, seed);
    was_helped = was_helped || run.bodies_run_by_helpers() > 0;
    // Equal diagrams show that no node was made twice.
    CHECK(found == results(shared, seed));
    for (std::size_t i = 0; i < found.size(); ++i) CHECK(copy_to(alone, found[i]) == expected[i]);
  }
}

TEST_CASE("sifting shrinks a diagram and keeps its meaning on any number of cores") {
  const runtime::Run run({.threads = GENERATE(2U, 4U)});
  constexpr Variable pairs = 24;
  const Manager manager(ascending(2 * pairs));
  manager.allow_reordering(true);
  // With each variable far from its partner, this takes 2^24 nodes.
  Diagram equal = manager.constant(true);
  for (Variable v = 0; v < pairs; ++v) equal -= manager.literal(v) ^ manager.literal(v + pairs);
  CHECK(node_count(equal) < 100'000);

  const Manager paired;
  Diagram expected = paired.constant(true);
  for (Variable v = 0; v < pairs; ++v) {
    paired.declare(v);
    expected -= paired.literal(v) ^ paired.literal(v + pairs);
  }
  CHECK(copy_to(paired, equal) == expected);
}

}  // namespace
}  // namespace veil::dd
