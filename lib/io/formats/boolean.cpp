#include "io/formats/boolean.hpp"

#include <fmt/format.h>

#include <utility>
#include <vector>

#include "ltl/parse/syntax.hpp"

namespace veil::io {
namespace {

/// Joins neighbouring operands round by round. Joining them from one end would take quadratic time
/// on a long cube.
template <class Join>
dd::Diagram join_all(std::vector<dd::Diagram>& operands, Join join) {
  for (std::size_t gap = 1; gap < operands.size(); gap *= 2) {
    for (std::size_t i = 0; i + gap < operands.size(); i += 2 * gap) {
      operands[i] = join(operands[i], operands[i + gap]);
    }
  }
  dd::Diagram result = std::move(operands.front());
  operands.clear();
  return result;
}

/// The sum of products within one pair of brackets.
struct Group {
  bool is_negated = false;
  std::vector<dd::Diagram> terms;
  std::vector<dd::Diagram> factors;

  void end_term() { terms.push_back(join_all(factors, std::bit_and())); }
  dd::Diagram finish() {
    end_term();
    const dd::Diagram sum = join_all(terms, std::bit_or());
    return is_negated ? !sum : sum;
  }
};

}  // namespace

dd::Diagram parse_boolean(text::Scanner& in, const std::function<dd::Diagram()>& atom) {
  std::vector<Group> open(1);
  while (true) {
    bool is_negated = false;
    while (in.accept("!")) is_negated = !is_negated;
    if (in.at("(")) {
      if (open.size() > ltl::max_nesting) {
        in.fail(
            fmt::format("the brackets are nested too deeply: the limit is {}", ltl::max_nesting));
      }
      in.take(1);
      open.push_back({is_negated});
      continue;
    }
    open.back().factors.push_back(is_negated ? !atom() : atom());
    while (open.size() > 1 && in.accept(")")) {
      dd::Diagram value = open.back().finish();
      open.pop_back();
      open.back().factors.push_back(std::move(value));
    }
    if (in.accept("|")) {
      open.back().end_term();
    } else if (!in.accept("&")) {
      if (open.size() > 1) in.expected("'&', '|' or ')'");
      return open.back().finish();
    }
  }
}

}  // namespace veil::io
