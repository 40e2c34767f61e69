#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "ltl/formula/formula.hpp"
#include "support/base/numbering.hpp"
#include "support/dd/diagram.hpp"

namespace veil::io {

/// Spells Boolean diagrams as HOA labels: a sum of products where that is short, and otherwise an
/// alias for each node, so that the text is never much larger than the diagram.
class HoaLabels {
 public:
  /// `propositions` lists the signals in the order of the `AP:` header.
  explicit HoaLabels(const std::vector<ltl::Signal>& propositions);

  [[nodiscard]] std::size_t number_of(ltl::Signal signal) const { return numbers_.at(signal); }
  [[nodiscard]] std::string literal(ltl::Signal signal, bool value) const;

  const std::string& label(const dd::Diagram& letters);
  /// The label in a form that may stand beside `&`.
  std::string factor(const dd::Diagram& letters);

  /// The `Alias:` lines that the labels so far need.
  [[nodiscard]] const std::string& aliases() const { return aliases_; }

 private:
  using Texts = std::unordered_map<dd::Diagram, std::string, base::Hash>;

  [[nodiscard]] std::string sum_of(std::vector<dd::Cube> cubes) const;
  const std::string& alias(const dd::Diagram& node);

  std::unordered_map<ltl::Signal, std::size_t> numbers_;
  Texts labels_;
  Texts alias_names_;
  std::string aliases_;
};

}  // namespace veil::io
