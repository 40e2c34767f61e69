#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ltl/formula/formula.hpp"
#include "support/text/source.hpp"

namespace veil::ltl {

/// Operations on decision diagrams recurse once for each signal.
inline constexpr std::size_t max_signals = 10'000;

/// A range or an enumeration, as formulas see it. Its code is the number that its bits spell.
struct DeclaredVariable {
  std::string name;
  std::vector<Signal> bits;  ///< lowest first
  std::int64_t max_code = 0;
  std::int64_t low = 0;               ///< of a range: the value of code 0
  std::vector<std::string> values;    ///< of an enumeration, by code
  std::vector<std::int64_t> numbers;  ///< the same, if all of them are integers
  std::vector<std::vector<std::uint32_t>>
      successors;  ///< by code, if the values are the nodes of a graph

  /// Its values are names, which can be compared but not computed with.
  [[nodiscard]] bool is_symbolic() const { return !values.empty() && numbers.empty(); }
};

/// The names that formulas may use. Signals are numbered from 0, as they are declared or inferred
/// from use. `r[0]` and `r_0` are one name, which keeps the spelling that came first.
class Vocabulary {
 public:
  using Filter = std::function<bool(const std::string& name)>;

  /// `inferable` says which undeclared names become signals when they are used; by default, none.
  explicit Vocabulary(Filter inferable = {}) : inferable_(std::move(inferable)) {}
  void set_inferable(Filter inferable) { inferable_ = std::move(inferable); }

  /// A name that is taken is an error. Errors point into `source`.
  Signal declare(const std::string& name, const text::Source& source, std::size_t offset);
  /// Requires that its bits are declared.
  void declare_variable(DeclaredVariable variable, const text::Source& source, std::size_t offset);
  void declare_definition(const std::string& name, const text::Source& source, std::size_t offset);

  /// The signal of a name in use, inferred if need be. An unknown one is an error.
  Signal resolve(const std::string& name, const text::Source& source, std::size_t offset);
  /// Whether some formula has named the signal.
  [[nodiscard]] bool is_used(Signal signal) const { return signals_[signal].is_used; }

  [[nodiscard]] std::optional<Signal> find(std::string_view name) const;
  /// It names a variable, a definition, or a signal that was not inferred.
  [[nodiscard]] bool is_declared(std::string_view name) const;
  [[nodiscard]] bool is_definition(std::string_view name) const {
    return definitions_.contains(name);
  }
  [[nodiscard]] bool can_infer(const std::string& name) const {
    return inferable_ && inferable_(name);
  }
  /// The signal of that name, or else the bits of that variable or bus, or else nothing.
  [[nodiscard]] SignalSet find_group(std::string_view name) const;
  /// The name of each signal, by its number.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// These three return null if there is none.
  [[nodiscard]] const DeclaredVariable* variable(std::string_view name) const;
  [[nodiscard]] const DeclaredVariable* variable_with_bit(Signal signal) const;
  [[nodiscard]] const DeclaredVariable* variable_with_value(std::string_view value) const;

  /// The known name that is most like the word, among the signals, variables, values and
  /// definitions. It is empty if there is none.
  [[nodiscard]] std::string nearest_name(std::string_view word) const;
  /// The cause of an error: it names the signal and the nearest known name.
  [[nodiscard]] std::string complain_of(std::string_view name) const;

 private:
  struct Entry {
    bool is_declared = false;
    bool is_used = false;
    std::string variable;  ///< whose bit it is, if any
  };

  void require_new(const std::string& name, const text::Source& source, std::size_t offset) const;
  Signal add(const std::string& name, const text::Source& source, std::size_t offset);

  Filter inferable_;
  std::vector<std::string> names_;
  std::vector<Entry> signals_;
  std::map<std::string, Signal, std::less<>> numbers_;  ///< by canonical name
  std::map<std::string, DeclaredVariable, std::less<>> variables_;
  std::map<std::string, std::string, std::less<>> variables_by_value_;
  std::set<std::string, std::less<>> definitions_;
};

/// `r_0` for `r[0]`; any other name as it is.
std::string canonical_name(std::string_view name);
/// `r` and `0` for `r[0]` and `r_0`.
std::optional<std::pair<std::string, std::string>> bus_and_index(std::string_view name);

/// The candidate that the fewest edits turn into `word`. Requires a candidate.
const std::string& nearest(std::string_view word, const std::vector<std::string>& candidates);
/// Whether one name could be a typing error for the other.
bool look_alike(std::string_view a, std::string_view b);

}  // namespace veil::ltl
