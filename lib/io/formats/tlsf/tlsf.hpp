#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/text.hpp"
#include "io/problem/lists.hpp"
#include "ltl/parse/syntax.hpp"
#include "problem/problem.hpp"

namespace veil::io {

/// The values of --param, for all the TLSF files of a problem.
class Parameters {
 public:
  explicit Parameters(const std::vector<Setting>& settings = {});

  /// The user's value for a parameter that a file has.
  std::optional<std::int64_t> use(std::string_view name);
  /// Refuses a value for a parameter that no file had.
  void require_all_used() const;

 private:
  struct Given {
    Word name;
    std::int64_t value;
  };
  std::map<std::string, Given, std::less<>> given_;
  std::vector<std::string> offered_;
};

/// A specification in the Temporal Logic Synthesis Format, version 1.2 [TLSF23], evaluated down
/// to formulas.
struct Tlsf {
  /// What one item of a section demands.
  struct Part {
    ltl::Syntax::Ref formula;
    std::size_t offset;  ///< in `source`
    std::string text;    ///< the item as it is written, on one line
  };

  text::Source source;
  std::string title;
  std::string description;
  problem::Semantics semantics;  ///< the timing that the formula was written for
  problem::Semantics target;     ///< the kind of machine that is wanted
  bool is_finite;                ///< it speaks of finite words
  Words inputs;                  ///< bit 0 of the bus r is r_0
  Words outputs;
  ltl::Syntax syntax;  ///< its leaves number the inputs, and then the outputs

  ltl::Syntax::Ref formula = 0;
  /// Each item of PRESET, ASSERT and GUARANTEE under its premises. Their conjunction is `formula`.
  std::vector<Part> conjuncts;

  /// INITIALLY, G REQUIRE and ASSUME; absent if these sections are empty.
  std::optional<ltl::Syntax::Ref> premise;
  /// The same items as `conjuncts`, for the computations that satisfy the premise.
  std::vector<Part> guarantees;
  /// What strict semantics demands even of computations that break the premise: PRESET, and ASSERT
  /// until REQUIRE fails.
  std::optional<ltl::Syntax::Ref> duty;
};

Tlsf parse_tlsf(const text::Source& source, Parameters& parameters);

}  // namespace veil::io
