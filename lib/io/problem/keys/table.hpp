#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/problem/keys/arguments.hpp"
#include "io/problem/keys/entry.hpp"

namespace veil::io {

/// The heading under which the help lists a flag.
enum class Topic : std::uint8_t { specification, privacy, quantities };

/// One way to say something about a problem: in a problem file, by a flag, or both.
struct Key {
  using FromFile = std::function<void(Statement&, const Entry&)>;
  using FromFlag = std::function<void(Statement&, const Argument&)>;
  /// Lets what the flags say replace what the file says, with a warning where formulas are lost.
  using Overrule = std::function<void(Statement& file, const Statement& flags,
                                      std::vector<std::string>& warnings)>;

  /// How a value gets into a Statement.
  struct Value {
    FromFile from_file;
    FromFlag from_flag;
    Overrule overrule;         ///< empty if the loader needs both, or there is only one
    bool accumulates = false;  ///< each use of the flag counts, and not just the last
  };

  std::string_view name;  ///< in a problem file; empty if there is only the flag
  Value value;
  std::string_view flag;         ///< as in "-f,--formula"; empty if there is none
  std::string_view placeholder;  ///< what the help calls the flag's value; empty for a switch
  Topic topic = Topic::specification;
  std::string_view help;

  /// The flag's name without its short form.
  [[nodiscard]] std::string_view long_flag() const { return flag.substr(flag.find(',') + 1); }
  void apply_flag(Statement& statement, const std::string& text) const {
    value.from_flag(statement, {long_flag(), text});
  }
};

/// All keys, in the order of the help. The reader of problem files, the tools' flags with their
/// help and manual pages, and the way in which flags overrule a file all follow from this table.
const std::vector<Key>& keys();

/// The key that has this name in a file, or this long flag.
const Key& key_named(std::string_view name);

}  // namespace veil::io
