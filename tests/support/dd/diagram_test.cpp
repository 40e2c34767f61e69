#include "support/dd/diagram.hpp"

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "support/dd/inspect.hpp"
#include "support/dd/snapshot.hpp"

namespace veil::dd {
namespace {

constexpr Variable variables = 5;
/// Bit i is the function's value on the assignment whose true variables are the bits of i.
using TruthTable = std::uint32_t;

std::vector<Variable> assignment(unsigned bits) {
  std::vector<Variable> set;
  for (Variable v = 0; v < variables; ++v) {
    if ((bits >> v & 1U) != 0) set.push_back(v);
  }
  return set;
}

TruthTable truth_table_of(const Diagram& f) {
  TruthTable table = 0;
  for (unsigned bits = 0; bits < 32; ++bits) table |= evaluate(f, assignment(bits)) << bits;
  return table;
}

Diagram diagram_of(const Manager& manager, TruthTable table) {
  Diagram f = manager.constant(false);
  for (unsigned bits = 0; bits < 32; ++bits) {
    Cube cube;
    for (Variable v = 0; v < variables; ++v) cube.push_back({v, (bits >> v & 1U) != 0});
    if ((table >> bits & 1U) != 0) f |= manager.cube(cube);
  }
  return f;
}

TruthTable projected(TruthTable table, unsigned hidden) {
  TruthTable result = 0;
  for (unsigned a = 0; a < 32; ++a) {
    for (unsigned b = 0; b < 32; ++b) {
      if (((a ^ b) & ~hidden) == 0) result |= (table >> b & 1U) << a;
    }
  }
  return result;
}

TEST_CASE("operations agree with truth tables, across garbage collections") {
  test::Random random(1);
  const Manager manager(std::vector<Variable>{3, 0, 4, 1, 2});
  const Manager other;
  const Diagram kept = diagram_of(manager, 0xCAFE1234);
  for (int round = 0; round < 2000; ++round) {
    const TruthTable a = random.below(~0U);
    const TruthTable b = random.below(~0U) & (random.coin() ? a : ~0U);
    const unsigned hidden = random.below(32);
    const Diagram f = diagram_of(manager, a);
    const Diagram g = diagram_of(manager, b);
    const Diagram set = manager.variables(assignment(hidden));
    REQUIRE(truth_table_of(f & g) == (a & b));
    REQUIRE(truth_table_of(f ^ g) == (a ^ b));
    REQUIRE(truth_table_of(ite(f, g, kept)) == ((a & b) | (~a & 0xCAFE1234)));
    REQUIRE(implies(g, f) == ((b & ~a) == 0));
    REQUIRE(intersects(g, !f) == ((b & ~a) != 0));
    REQUIRE(truth_table_of(and_exists(set, f, g)) == projected(a & b, hidden));
    REQUIRE(truth_table_of(forall(set, f)) == ~projected(~a, hidden));
    REQUIRE((restrict_to(f, g) & g) == (f & g));
    REQUIRE(compose(f, {{2, g}}) ==
            ite(g, restrict_to(f, manager.literal(2)), restrict_to(f, manager.literal(2, false))));
    REQUIRE(truth_table_of(Snapshot(std::vector{f}).load(other).front()) == a);

    const auto cubes = cover(f, 32);
    Diagram sum = manager.constant(false);
    for (const Cube& cube : cubes.value()) sum |= manager.cube(cube);
    REQUIRE(sum == f);

    const Diagram both = combine(f, g, [](Value x, Value y) { return 2 * x + y + 5; });
    for (const auto& [value, where] : partition(both)) {
      REQUIRE(where == ((value >= 7 ? f : !f) & (value % 2 == 0 ? g : !g)));
    }
  }
}

TEST_CASE("reordering shrinks a diagram and keeps its meaning") {
  constexpr Variable pairs = 16;
  const Manager manager;
  for (Variable v = 0; v < 2 * pairs; ++v) manager.declare(v);
  manager.allow_reordering(true);
  // With each variable far from its partner, this takes 2^16 nodes.
  Diagram equal = manager.constant(true);
  for (Variable v = 0; v < pairs; ++v) equal -= manager.literal(v) ^ manager.literal(v + pairs);
  CHECK(node_count(equal) < 10'000);

  Diagram rebuilt = manager.constant(true);
  for (Variable v = pairs; v-- > 0;) rebuilt -= manager.literal(v) ^ manager.literal(v + pairs);
  CHECK(rebuilt == equal);
  CHECK(evaluate(equal, {3, 5, 3 + pairs, 5 + pairs}) == 1);
  CHECK(evaluate(equal, {3, 5, 3 + pairs, 6 + pairs}) == 0);
}

TEST_CASE("an operation that outgrows the order is interrupted, and tied variables stay together") {
  constexpr Variable pairs = 24;
  const Manager manager;
  for (Variable v = 0; v < 2 * pairs + 2; ++v) manager.declare(v);
  manager.tie(2 * pairs, 2 * pairs + 1);
  manager.allow_reordering(true);
  // Each third is small in this order, and a conjunction of all would take 2^24 nodes.
  std::vector<Diagram> thirds(3, manager.constant(true));
  for (Variable v = 0; v < pairs; ++v)
    thirds[v % 3] -= manager.literal(v) ^ manager.literal(v + pairs);
  const Diagram equal = ite(thirds[0], thirds[1], manager.literal(2 * pairs)) & thirds[2];
  CHECK(node_count(equal) < 100'000);
  CHECK(evaluate(equal, {3, 4, 3 + pairs, 4 + pairs}) == 1);
  CHECK(evaluate(equal, {3, 4, 3 + pairs}) == 0);
  CHECK(evaluate(equal, {3, 2 * pairs}) == 1);
  CHECK(manager.declare(2 * pairs) + 1 == manager.declare(2 * pairs + 1));
}

TEST_CASE("terminals keep their values under complement edges") {
  const Manager manager;
  for (Value a = 0; a < 6; ++a) {
    for (Value b = 0; b < 6; ++b) {
      const Diagram inner =
          ite(manager.literal(1, false), manager.terminal(a), manager.terminal(b));
      const Diagram f = ite(manager.literal(0), inner, manager.terminal(a ^ 1U));
      CHECK(evaluate(f, {0}) == a);
      CHECK(evaluate(f, {0, 1}) == b);
      CHECK(evaluate(f, {1}) == (a ^ 1U));
    }
  }
}

}  // namespace
}  // namespace veil::dd
