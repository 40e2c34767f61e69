#include "problem/signals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <tuple>
#include <utility>

#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"

namespace veil::problem {

struct SignalTable::Copies {
  using Key = std::tuple<Role, ltl::Signal, std::size_t>;

  Key at(std::uint32_t number) {
    const std::scoped_lock lock(mutex);
    return numbers[number];
  }

  std::mutex mutex;
  base::Numbering<Key> numbers;
};

std::uint64_t Variable::code_in(const ltl::SignalSet& letter) const {
  std::uint64_t code = 0;
  for (std::size_t i = 0; i < bits.size(); ++i) {
    if (base::contains(letter, bits[i])) code |= std::uint64_t{1} << i;
  }
  return code;
}

ltl::Formula Variable::in_range(ltl::Pool& pool) const {
  const std::uint64_t last = static_cast<std::uint64_t>(high) - static_cast<std::uint64_t>(low);
  ltl::Formula at_most = pool.constant(true);
  for (std::size_t i = 0; i < bits.size(); ++i) {
    const ltl::Formula clear = !pool.signal(bits[i]);
    at_most = (last >> i & 1U) != 0 ? at_most | clear : at_most & clear;
  }
  return at_most;
}

std::string Variable::text_of(std::uint64_t code) const {
  return code < values.size() ? values[code] : fmt::to_string(static_cast<__int128>(low) + code);
}

SignalTable::SignalTable() : copies_(std::make_shared<Copies>()) {}

ltl::Signal SignalTable::declare(Declaration declaration) {
  declared_.push_back(std::move(declaration));
  return size() - 1;
}

ltl::SignalSet SignalTable::with_role(Role role) const {
  ltl::SignalSet set;
  for (ltl::Signal signal = 0; signal < size(); ++signal) {
    if (declared_[signal].role == role) set.push_back(signal);
  }
  return set;
}

void SignalTable::add_variable(Variable variable) {
  for (const ltl::Signal bit : variable.bits) declared_[bit].variable = variables_.size();
  variables_.push_back(std::move(variable));
}

const Variable* SignalTable::variable_of(ltl::Signal signal) const {
  const auto variable = signal < size() ? declared_[signal].variable : std::nullopt;
  return variable ? &variables_[*variable] : nullptr;
}

ltl::SignalSet SignalTable::units(const ltl::SignalSet& signals) const {
  ltl::SignalSet set;
  for (const ltl::Signal signal : signals) {
    const Variable* variable = variable_of(signal);
    set.push_back(variable != nullptr ? variable->bits.front() : signal);
  }
  return base::sorted_set(std::move(set));
}

ltl::SignalSet SignalTable::whole(const ltl::SignalSet& signals) const {
  ltl::SignalSet set = signals;
  for (const ltl::Signal unit : units(signals)) {
    if (const Variable* variable = variable_of(unit))
      set.insert(set.end(), variable->bits.begin(), variable->bits.end());
  }
  return base::sorted_set(std::move(set));
}

std::string SignalTable::unit_name(ltl::Signal signal) const {
  const Variable* variable = variable_of(signal);
  return variable != nullptr ? variable->name : name_of(signal);
}

std::vector<std::string> SignalTable::unit_names(const ltl::SignalSet& signals) const {
  std::vector<std::string> names;
  for (const ltl::Signal unit : units(signals)) names.push_back(unit_name(unit));
  return names;
}

ltl::Signal SignalTable::copy(Role role, ltl::Signal original, std::size_t k) const {
  const std::scoped_lock lock(copies_->mutex);
  return size() + copies_->numbers({role, original, k});
}

ltl::SignalSet SignalTable::copies(Role role, const ltl::SignalSet& originals,
                                   std::size_t k) const {
  ltl::SignalSet set;
  for (const ltl::Signal original : originals) set.push_back(copy(role, original, k));
  return base::sorted_set(std::move(set));
}

Role SignalTable::role_of(ltl::Signal signal) const {
  return signal < size() ? declared_[signal].role : std::get<Role>(copies_->at(signal - size()));
}

ltl::Signal SignalTable::original_of(ltl::Signal signal) const {
  return signal < size() ? signal : std::get<1>(copies_->at(signal - size()));
}

std::string SignalTable::name_of(ltl::Signal signal) const {
  if (signal < size()) return declared_[signal].name;
  const auto [role, original, k] = copies_->at(signal - size());
  if (role != Role::coin) {
    return fmt::format("{}{}_{}", role == Role::certificate ? "cert" : "witness", k + 1,
                       name_of(original));
  }
  std::string name = fmt::format("coin{}", k);
  while (std::ranges::count(declared_, name, &Declaration::name) > 0 ||
         std::ranges::count(variables_, name, &Variable::name) > 0)
    name += '_';
  return name;
}

}  // namespace veil::problem
