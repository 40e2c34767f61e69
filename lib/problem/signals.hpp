#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ltl/formula/formula.hpp"

namespace veil::problem {

/// The costs of all signals together fit this type; readers refuse a problem where they do not.
using Cost = std::uint64_t;

enum class Role : std::uint8_t {
  input,
  output,
  mask,         ///< set before a step's inputs, it hides a signal or a variable in that step
  coin,         ///< an input of the machine that nobody sees
  certificate,  ///< copy k of a hidden signal, which the machine emits for secret k
  witness,      ///< a hidden signal's value in another word that the observer deems possible
  masked,       ///< a signal's value in such a word, in the steps in which it is masked
};

struct Declaration {
  std::string name;
  Role role;
  std::optional<Cost> cost = 1;         ///< absent: the signal cannot be hidden
  std::optional<std::size_t> variable;  ///< the one that it is a bit of
};

/// A number or an enumeration. Its bits hold its value less `low`, or its index in `values`.
struct Variable {
  std::string name;
  std::vector<ltl::Signal> bits;  ///< the lowest first; all have the variable's role and cost
  std::int64_t low = 0;
  std::int64_t high = 0;            ///< of an enumeration, the last index
  std::vector<std::string> values;  ///< empty for a number

  /// The number that the bits spell where just the signals of `letter` are true.
  [[nodiscard]] std::uint64_t code_in(const ltl::SignalSet& letter) const;
  /// The Boolean formula that the bits spell one of its values.
  [[nodiscard]] ltl::Formula in_range(ltl::Pool& pool) const;
  /// The value of a code, for people. One out of range is shown as a number, too.
  [[nodiscard]] std::string text_of(std::uint64_t code) const;
};

/// The declared signals, numbered from 0, and the copies of them that constructions ask for.
/// Threads may share a const table.
class SignalTable {
 public:
  SignalTable();

  /// Requires that no copy was handed out yet.
  ltl::Signal declare(Declaration declaration);

  [[nodiscard]] ltl::Signal size() const { return static_cast<ltl::Signal>(declared_.size()); }
  const Declaration& operator[](ltl::Signal signal) const { return declared_[signal]; }
  Declaration& operator[](ltl::Signal signal) { return declared_[signal]; }
  [[nodiscard]] auto begin() const { return declared_.begin(); }
  [[nodiscard]] auto end() const { return declared_.end(); }
  auto begin() { return declared_.begin(); }
  auto end() { return declared_.end(); }
  /// The declared signals of a role.
  [[nodiscard]] ltl::SignalSet with_role(Role role) const;

  /// Requires that its bits are declared.
  void add_variable(Variable variable);
  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
  /// Null unless the signal is a bit of one.
  [[nodiscard]] const Variable* variable_of(ltl::Signal signal) const;

  /// A unit is what is hidden, paid for and shown to people as one: a variable, for which its first
  /// bit stands, or any other signal. These are the units that a set touches, and all their bits.
  [[nodiscard]] ltl::SignalSet units(const ltl::SignalSet& signals) const;
  [[nodiscard]] ltl::SignalSet whole(const ltl::SignalSet& signals) const;
  [[nodiscard]] std::string unit_name(ltl::Signal signal) const;
  [[nodiscard]] std::vector<std::string> unit_names(const ltl::SignalSet& signals) const;

  /// Coin `k`, from 0. Its name is `coin<k>`, followed by `_` while a declared name is that.
  [[nodiscard]] ltl::Signal coin(std::size_t k) const { return copy(Role::coin, 0, k); }
  /// Copy `k` of a signal in a role. The same arguments give the same signal.
  [[nodiscard]] ltl::Signal copy(Role role, ltl::Signal original, std::size_t k) const;
  [[nodiscard]] ltl::SignalSet copies(Role role, const ltl::SignalSet& originals,
                                      std::size_t k) const;

  /// These three take any signal.
  [[nodiscard]] Role role_of(ltl::Signal signal) const;
  [[nodiscard]] ltl::Signal original_of(ltl::Signal signal) const;
  /// The declared name, or one such as `cert<k+1>_<name>` for a copy.
  [[nodiscard]] std::string name_of(ltl::Signal signal) const;

 private:
  struct Copies;
  std::vector<Declaration> declared_;
  std::vector<Variable> variables_;
  std::shared_ptr<Copies> copies_;
};

}  // namespace veil::problem
