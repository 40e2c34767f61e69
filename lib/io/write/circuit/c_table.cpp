#include "io/write/circuit/c_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "support/limits/run.hpp"

namespace veil::io {
namespace {

using machine::ChanceMachine;
using numbers::Rational;

/// A format string for the step function. It takes the bytes of a number, the rows, the states, and
/// the test whether a row applies.
constexpr std::string_view body =
    R"(/* A chance is the share of a row over the whole of its state. Both are numbers in base 256, with the
   lowest digit first. A row applies where the inputs that it reads have its values. */
static const struct controller_row {{
  struct controller_inputs reads, inputs;
  struct controller_outputs outputs;
  unsigned char share[{0}];
  unsigned long next;
}} controller_rows[] = {{
{1}}};

static const struct controller_rows_of_state {{
  unsigned long first, end;
  unsigned char whole[{0}];
  struct controller_inputs usual;
}} controller_states[] = {{
{2}}};

/* Subtracts, and tells whether the result is negative. */
static controller_bool controller_borrows(unsigned char *number, const unsigned char *other) {{
  int borrow = 0;
  for (int i = 0; i < {0}; ++i) {{
    const int digit = number[i] - other[i] - borrow;
    borrow = digit < 0;
    number[i] = (unsigned char)(digit + 256 * borrow);
  }}
  return borrow != 0;
}}

static const struct controller_row *controller_draw(const struct controller_rows_of_state *rows,
                                                    const struct controller_inputs *inputs,
                                                    unsigned char (*random_byte)(void *),
                                                    void *context) {{
  unsigned char number[{0}], copy[{0}];
  (void)inputs;
  do {{ /* A number with as many bits as the whole is below it at least half of the time. */
    unsigned mask = 0;
    for (int i = {0} - 1; i >= 0; --i) {{
      while (mask < rows->whole[i]) mask = 2 * mask + 1;
      copy[i] = number[i] = (unsigned char)(mask != 0 ? random_byte(context) & mask : 0);
      if (mask != 0) mask = 255;
    }}
  }} while (!controller_borrows(copy, rows->whole));
  for (unsigned long i = rows->first; i < rows->end; ++i) {{
    const struct controller_row *row = &controller_rows[i];
{3}    if (controller_borrows(number, row->share)) return row;
  }}
  return 0;
}}


)";

std::vector<std::int64_t> digits_of(Rational number) {
  constexpr int base = 256;
  std::vector<std::int64_t> digits;
  while (number.sign() > 0) {
    const Rational higher = (number / base).floor();
    digits.push_back((number - higher * base).integer().value());
    number = higher;
  }
  return digits;
}

template <class Value>
std::string braced(const SignalStruct& side, const Value& value_of) {
  std::vector<std::string> values;
  values.reserve(side.fields.size());
  for (const Field& field : side.fields) values.push_back(value_of(field));
  return fmt::format("{{{}}}", values.empty() ? "0" : fmt::to_string(fmt::join(values, ", ")));
}

std::string values_in(const SignalStruct& side, const ltl::SignalSet& letter) {
  return braced(side, [&](const Field& field) {
    const problem::Variable bits{.bits = field.bits};
    const bool is_number = field.variable != nullptr && field.variable->values.empty();
    return is_number ? field.text_in(letter) : std::to_string(bits.code_in(letter));
  });
}

}  // namespace

CLogic c_table(const ChanceMachine& table, const SignalStruct& inputs,
               const SignalStruct& outputs) {
  std::string rows;
  std::string states;
  std::size_t width = 1;
  std::size_t first = 0;
  for (const ChanceMachine::State& state : table.states) {
    runtime::checkpoint();
    Rational whole = 1;
    for (const ChanceMachine::Row& row : state.rows) whole *= (whole * row.chance).denominator();
    for (const ChanceMachine::Row& row : state.rows) {
      const auto reads = [&](const Field& field) { return row.reads(field.bits[0]) ? "1" : "0"; };
      rows += fmt::format("  {{{}, {}, {}, {{{}}}, {}}},\n", braced(inputs, reads),
                          values_in(inputs, row.true_inputs()), values_in(outputs, row.outputs),
                          fmt::join(digits_of(whole * row.chance), ", "), row.target);
    }
    width = std::max(width, digits_of(whole).size());
    states += fmt::format("  {{{}, {}, {{{}}}, {}}},\n", first, first + state.rows.size(),
                          fmt::join(digits_of(whole), ", "), values_in(inputs, state.usual_inputs));
    first += state.rows.size();
  }
  std::string tests;
  for (const std::string& member : inputs.members) {
    tests += fmt::format("    if (row->reads.{0} && row->inputs.{0} != inputs->{0}) continue;\n",
                         member);
  }
  constexpr std::size_t bytes_of_the_draw = 400;
  const std::size_t bytes_of_inputs = sizeof(int) * inputs.fields.size();
  const std::size_t bytes_of_a_row =
      2 * bytes_of_inputs + sizeof(int) * outputs.fields.size() + width + sizeof(long);
  const std::size_t bytes_of_a_state = 2 * sizeof(long) + width + bytes_of_inputs;
  return {fmt::format(body, width, rows, states, tests), 0,
          bytes_of_the_draw + bytes_of_a_row * first + bytes_of_a_state * table.states.size()};
}

}  // namespace veil::io
