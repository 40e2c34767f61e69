#include "ltl/formula/relation.hpp"

#include <algorithm>
#include <utility>

#include "support/dd/inspect.hpp"

namespace veil::ltl {

Formula comparison(Pool& pool, const dd::Diagram& function, const std::vector<Bit>& bits) {
  if (function.is_terminal()) return pool.constant(function.is_true());
  // Operands are numbered from the top of the diagram, so equal comparisons are one atom.
  const dd::Snapshot stored(std::vector{function});
  const std::vector<dd::Variable>& read = stored.order();
  if (read.size() == 1) {
    const auto [signal, significance, ahead] = bits[read[0]];
    const Formula bit =
        ahead < 0 ? yesterday(pool.signal(signal), -ahead) : next(pool.signal(signal), ahead);
    return function.high().is_true() ? bit : !bit;
  }
  std::int32_t last = 0;
  for (const dd::Variable variable : read) last = std::max(last, bits[variable].ahead);

  const dd::Manager manager;
  dd::Substitution renumbering;
  Relation relation;
  std::vector<Formula> operands;
  for (const dd::Variable variable : read) {
    const auto [signal, significance, ahead] = bits[variable];
    renumbering.emplace_back(variable, manager.literal(static_cast<dd::Variable>(operands.size())));
    relation.significance.push_back(significance);
    operands.push_back(yesterday(pool.signal(signal), last - ahead));
  }
  relation.function = dd::Snapshot(stored.load(manager, renumbering));
  return next(pool.relation(relation, std::move(operands)), last);
}

dd::Diagram apply_relation(Formula atom, const dd::Manager& manager,
                           const std::vector<dd::Diagram>& operands) {
  dd::Substitution arguments;
  for (dd::Variable i = 0; i < operands.size(); ++i) arguments.emplace_back(i, operands[i]);
  const dd::Diagram value = atom.pool().relation_of(atom).function.load(manager, arguments).front();
  return atom.is(Op::relation) ? value : !value;
}

}  // namespace veil::ltl
