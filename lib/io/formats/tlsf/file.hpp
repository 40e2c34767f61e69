#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/tlsf/expression.hpp"
#include "problem/problem.hpp"
#include "support/text/source.hpp"

namespace veil::io::tlsf {

struct Name {
  std::string_view text;
  std::size_t offset = 0;
};

struct Case {
  std::optional<Ref> guard;  ///< absent for `otherwise`, and for a definition without cases
  Ref value;
};

struct Function {
  Name name;
  std::vector<Name> arguments;
  std::vector<Case> cases;  ///< the first that applies counts
};

/// The patterns of an enumeration's value: strings of 0, 1 and *, all of one length, with bit 0
/// first.
using Patterns = std::vector<std::string_view>;

struct Enumeration {
  struct Member {
    Name name;
    Patterns patterns;
  };
  Name name;
  std::vector<Member> members;  ///< not empty
};

struct Signal {
  Name name;
  std::optional<Ref> width;  ///< of a bus
  std::optional<Name> type;  ///< of an enumerated bus
};

enum class Section : std::uint8_t { initially, preset, require, assertion, assume, guarantee };

struct Property {
  Section section;
  Ref expression;
  std::size_t offset;
  std::size_t end;
};

/// A TLSF file as it is written. Its names are views of the source.
struct File {
  text::Source source;
  std::string title;
  std::string description;
  problem::Semantics semantics = problem::Semantics::mealy;
  bool is_strict = false;
  bool is_finite = false;
  problem::Semantics target = problem::Semantics::mealy;

  std::vector<Expression> expressions;
  std::vector<Function> parameters;
  std::vector<Function> definitions;
  std::vector<Enumeration> enumerations;

  std::size_t main_offset = 0;
  std::vector<Signal> inputs;
  std::vector<Signal> outputs;
  std::vector<Property> properties;
};

File parse_file(const text::Source& source);

}  // namespace veil::io::tlsf
