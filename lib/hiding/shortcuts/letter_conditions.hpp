#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "hiding/shortcuts/word_pairs.hpp"

namespace veil::hiding {

/// Sufficient conditions for a formula to hold on an alternative word. Each is an and-or graph over
/// sets of pairs of letters, and a leaf says that the pair of every step is in its set.
class LetterConditions {
 public:
  using Id = std::size_t;
  struct Node {
    enum class Kind : std::uint8_t { leaf, all, any };
    Kind kind;
    std::vector<Id> operands;  ///< those of an `any` that ask for the least change come first
    dd::Diagram pairs;         ///< of a leaf
  };

  explicit LetterConditions(WordPairs& pairs) : pairs_(pairs) {}

  /// The formula holds on the alternative at each step at which it holds on the computation.
  Id preserved(ltl::Formula formula);
  /// The formula holds on the alternative at every step.
  Id established(ltl::Formula formula);
  Id all_of(std::vector<Id> operands);

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }

 private:
  Id preserved_by_operands(ltl::Formula formula);
  Id established_by_operands(ltl::Formula formula);
  /// The letters of the alternative on which the formula holds, whatever comes before and after.
  dd::Diagram immediate(ltl::Formula formula);
  Id any_of(std::vector<Id> operands);
  Id leaf(const dd::Diagram& pairs);

  WordPairs& pairs_;
  std::vector<Node> nodes_;
  ltl::FormulaMap<Id> preserved_;
  ltl::FormulaMap<Id> established_;
  ltl::FormulaMap<dd::Diagram> immediate_;
  std::unordered_map<dd::Diagram, Id, base::Hash> leaves_;
};

}  // namespace veil::hiding
