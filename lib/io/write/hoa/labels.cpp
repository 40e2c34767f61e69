#include "io/write/hoa/labels.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "support/dd/inspect.hpp"

namespace veil::io {
namespace {

/// A sum of products can be exponential where aliases are linear.
constexpr std::size_t max_cubes = 256;

}  // namespace

HoaLabels::HoaLabels(const std::vector<ltl::Signal>& propositions) {
  for (std::size_t i = 0; i < propositions.size(); ++i) numbers_[propositions[i]] = i;
}

std::string HoaLabels::literal(ltl::Signal signal, bool value) const {
  return (value ? "" : "!") + std::to_string(number_of(signal));
}

const std::string& HoaLabels::label(const dd::Diagram& letters) {
  const auto [entry, is_new] = labels_.try_emplace(letters);
  if (is_new) {
    auto cubes = dd::cover(letters, max_cubes);
    entry->second = cubes ? sum_of(std::move(*cubes)) : alias(letters);
  }
  return entry->second;
}

std::string HoaLabels::factor(const dd::Diagram& letters) {
  const std::string& text = label(letters);
  return text.find('|') == std::string::npos ? text : "(" + text + ")";
}

std::string HoaLabels::sum_of(std::vector<dd::Cube> cubes) const {
  std::vector<std::string> products;
  for (dd::Cube& cube : cubes) {
    std::sort(cube.begin(), cube.end(), [&](dd::Literal a, dd::Literal b) {
      return number_of(a.variable) < number_of(b.variable);
    });
    std::string product;
    for (const auto [signal, value] : cube) {
      product += (product.empty() ? "" : "&") + literal(signal, value);
    }
    products.push_back(product.empty() ? "t" : product);
  }
  return products.empty() ? "f" : fmt::to_string(fmt::join(products, " | "));
}

const std::string& HoaLabels::alias(const dd::Diagram& node) {
  if (const auto known = alias_names_.find(node); known != alias_names_.end()) return known->second;
  std::vector<std::string> branches;
  for (const bool value : {false, true}) {
    const dd::Diagram child = value ? node.high() : node.low();
    if (child.is_false()) continue;
    branches.push_back(literal(node.variable(), value));
    if (!child.is_true()) branches.back() += "&" + alias(child);
  }
  // The brackets are for readers that expand an alias as text.
  std::string name = fmt::format("@n{}", alias_names_.size());
  aliases_ += fmt::format("Alias: {} ({})\n", name, fmt::join(branches, " | "));
  return alias_names_[node] = std::move(name);
}

}  // namespace veil::io
