#include "io/write/drawing/conditions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <utility>

#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::io {
namespace {

/// Nobody reads a longer list of values.
constexpr std::size_t max_intervals = 12;
/// Cubes that differ in the bits of one variable merge into one product, so a cover may start with
/// this many cubes for each product that is allowed.
constexpr std::size_t max_cubes_per_product = 8;

using Interval = std::pair<std::uint64_t, std::uint64_t>;

std::uint64_t last_code(const problem::Variable& variable) {
  return static_cast<std::uint64_t>(variable.high) - static_cast<std::uint64_t>(variable.low);
}

/// Adds the codes of `values` that differ from `first` only in the lowest `width` bits, ascending.
/// It stops once there are too many intervals.
void collect_intervals(const dd::Diagram& values, const Field& field, std::size_t width,
                       std::uint64_t first, std::vector<Interval>& intervals) {
  if (values.is_false() || intervals.size() > max_intervals) return;
  if (values.is_true()) {
    const std::uint64_t last = width == 0 ? first : first + (~std::uint64_t{0} >> (64 - width));
    if (intervals.empty() || intervals.back().second + 1 != first) intervals.emplace_back(first, 0);
    intervals.back().second = last;
    return;
  }
  for (const std::uint64_t bit : {0, 1}) {
    collect_intervals(
        restrict_to(values, values.manager().literal(field.bits[width - 1], bit == 1)), field,
        width - 1, first | bit << (width - 1), intervals);
  }
}

std::vector<Interval> intervals_of(const dd::Diagram& values, const Field& field) {
  std::vector<Interval> intervals;
  collect_intervals(values, field, field.bits.size(), 0, intervals);
  return intervals;
}

bool is_one_value(const std::vector<Interval>& intervals) {
  return intervals.size() == 1 && intervals[0].first == intervals[0].second;
}

std::string list_of(const std::vector<Interval>& intervals, const problem::Variable& variable) {
  std::vector<std::string> items;
  for (const auto& [first, last] : intervals) {
    if (variable.values.empty() && first != last) {
      items.push_back(variable.text_of(first) + ".." + variable.text_of(last));
      continue;
    }
    for (std::uint64_t i = 0; i <= last - first && items.size() <= max_intervals; ++i) {
      items.push_back(variable.text_of(first + i));
    }
  }
  if (items.size() > max_intervals) {
    items.resize(max_intervals);
    items.emplace_back("...");
  }
  return fmt::format("{{{}}}", fmt::join(items, ", "));
}

/// Two products that differ only in the values of one variable become one.
bool merge(Product& into, const Product& other, const std::vector<Field>& fields) {
  if (into.size() != other.size()) return false;
  std::optional<std::size_t> differing;
  for (const auto& [field, values] : into) {
    const auto found = other.find(field);
    if (found == other.end()) return false;
    if (found->second == values) continue;
    if (differing || fields[field].variable == nullptr) return false;
    differing = field;
  }
  if (!differing) return true;
  const dd::Diagram& values = into[*differing] |= other.at(*differing);
  if (values == codes_in_range(values.manager(), fields[*differing])) into.erase(*differing);
  return true;
}

void add_product(std::vector<Product>& sum, Product product, const std::vector<Field>& fields) {
  runtime::checkpoint();
  for (std::size_t i = 0; i < sum.size();) {
    if (merge(product, sum[i], fields)) {
      sum.erase(sum.begin() + static_cast<std::ptrdiff_t>(std::exchange(i, 0)));
    } else {
      ++i;
    }
  }
  sum.push_back(std::move(product));
}

}  // namespace

dd::Diagram codes_in_range(const dd::Manager& manager, const Field& field) {
  dd::Diagram codes = manager.constant(true);
  for (std::size_t i = 0; field.variable != nullptr && i < field.bits.size(); ++i) {
    const dd::Diagram clear = manager.literal(field.bits[i], false);
    codes = (last_code(*field.variable) >> i & 1) != 0 ? codes | clear : codes & clear;
  }
  return codes;
}

std::optional<std::vector<Product>> sum_of_products(const dd::Diagram& condition,
                                                    const std::vector<Field>& fields,
                                                    std::size_t max_products) {
  const auto cubes = dd::cover(condition, max_cubes_per_product * max_products);
  if (!cubes) return std::nullopt;
  const dd::Manager manager = condition.manager();
  std::map<ltl::Signal, std::size_t> field_of;
  for (std::size_t field = 0; field < fields.size(); ++field) {
    for (const ltl::Signal bit : fields[field].bits) field_of[bit] = field;
  }
  std::vector<Product> sum;
  for (const dd::Cube& cube : *cubes) {
    Product product;
    for (const auto [signal, value] : cube) {
      const std::size_t field = field_of.at(signal);
      product.try_emplace(field, codes_in_range(manager, fields[field])).first->second &=
          manager.literal(signal, value);
    }
    if (std::ranges::any_of(product, [](const auto& factor) { return factor.second.is_false(); })) {
      continue;
    }
    std::erase_if(product, [&](const auto& factor) {
      return factor.second == codes_in_range(manager, fields[factor.first]);
    });
    add_product(sum, std::move(product), fields);
  }
  if (sum.size() > max_products) return std::nullopt;
  return sum;
}

std::string text_of_values(const Field& field, const dd::Diagram& values) {
  const std::vector<Interval> inside = intervals_of(values, field);
  if (field.variable == nullptr) return (inside.front().first == 0 ? "!" : "") + field.name;
  const problem::Variable& variable = *field.variable;
  const auto comparison = [&](std::string_view relation, std::uint64_t code) {
    return fmt::format("{} {} {}", field.name, relation, variable.text_of(code));
  };
  if (is_one_value(inside)) return comparison("==", inside[0].first);
  const std::vector<Interval> outside =
      intervals_of(codes_in_range(values.manager(), field) - values, field);
  if (is_one_value(outside)) return comparison("!=", outside[0].first);
  if (variable.values.empty() && inside.size() == 1) {
    if (inside[0].first == 0) return comparison("<=", inside[0].second);
    if (inside[0].second == last_code(variable)) return comparison(">=", inside[0].first);
  }
  return field.name + " in " + list_of(inside, variable);
}

}  // namespace veil::io
