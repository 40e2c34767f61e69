#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "guard/guard.hpp"
#include "io/write/circuit/c_logic.hpp"
#include "io/write/circuit/c_table.hpp"
#include "io/write/circuit/c_types.hpp"
#include "io/write/circuit/code.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

constexpr std::string_view reset_signature =
    "void controller_reset(struct controller_state *state)";
constexpr std::string_view broken_function =
    R"(/* Whether some step since the reset has broken the assumptions, or had an input out of its range.
   From that step on, privacy is not promised. */
static inline controller_bool controller_assumptions_broken(const struct controller_state *state) {
  return state->broken;
}
)";
constexpr std::string_view step_signature =
    "void controller_step(struct controller_state *state, const struct controller_inputs *inputs,\n"
    "                     struct controller_outputs *outputs)";
constexpr std::string_view drawing_signature =
    R"(controller_bool controller_step(struct controller_state *state,
                                const struct controller_inputs *inputs,
                                struct controller_outputs *outputs,
                                unsigned char (*random_byte)(void *), void *context))";
constexpr std::string_view drawing_remark =
    R"(/* Each call of random_byte(context) must return a fresh uniform byte that nobody sees. The result is
   0 if the table has no row for the inputs, which then break the assumptions: the controller answers
   as it would to other inputs. */
)";

// The sizes of the compiled code, measured with GCC 12 and -Os on x86-64.
constexpr std::size_t bytes_of_the_frame = 200;
constexpr std::size_t bytes_of_a_bit = 20;

/// The statements that copy the members of a struct into an array of bits.
std::string unpack(const SignalStruct& side, std::string_view from, std::string_view array) {
  std::string text;
  for (std::size_t i = 0; i < side.fields.size(); ++i) {
    const auto& [name, bits, variable] = side.fields[i];
    for (std::size_t bit = 0; bit < bits.size(); ++bit) {
      std::string value = std::string(from) + side.members[i];
      if (variable != nullptr) {
        const CInteger integer(*variable);
        value = fmt::format("((((unsigned {}){}{}) >> {}) & 1U) != 0", integer.type, value,
                            integer.shift(variable->low, false), bit);
      }
      text += fmt::format("  {}[{}] = {};\n", array, side.position_of(bits[bit]), value);
    }
  }
  return text;
}

/// The statements that set the outputs from the array `out`.
std::string pack(const SignalStruct& outputs) {
  std::string text;
  for (std::size_t i = 0; i < outputs.fields.size(); ++i) {
    const auto& [name, bits, variable] = outputs.fields[i];
    std::string value = fmt::format("out[{}]", outputs.position_of(bits[0]));
    if (variable != nullptr) {
      const CInteger integer(*variable);
      std::vector<std::string> terms;
      for (std::size_t bit = 0; bit < bits.size(); ++bit) {
        terms.push_back(fmt::format("(out[{}] ? {}{} : 0U)", outputs.position_of(bits[bit]),
                                    std::uint64_t{1} << bit, integer.suffix));
      }
      value = fmt::format("({})({}{})", integer.type, fmt::join(terms, " + "),
                          integer.shift(variable->low, true));
    }
    text += fmt::format("  outputs->{} = {};\n", outputs.members[i], value);
  }
  return text;
}

class CWriter {
 public:
  CWriter(const problem::Problem& problem, const machine::Controller& controller)
      : problem_(problem),
        inputs_(problem, controller.inputs()),
        outputs_(problem, controller.outputs()),
        draws_(controller.chances() != nullptr),
        machine_(draws_ ? c_table(*controller.chances(), inputs_, outputs_)
                        : c_logic("veil_machine", controller)),
        guard_(guard::guard_for(problem, controller, guard::Inputs::in_range)),
        guard_logic_(guard_ ? c_logic("veil_guard", guard_->machine) : CLogic{}) {}

  [[nodiscard]] Code write(const ltl::SignalSet& hidden) const {
    const std::string_view step = draws_ ? drawing_signature : step_signature;
    const std::string state =
        fmt::format("{}  controller_bool latches[{}];\n  controller_bool broken;\n",
                    draws_ ? "  unsigned long number;\n" : "", length(latch_count()));
    std::string text = c_declarations(problem_, hidden, inputs_, outputs_, state);
    text += fmt::format("{};\n{}{};\n{}\n#ifndef CONTROLLER_DECLARATIONS_ONLY\n\n", reset_signature,
                        draws_ ? drawing_remark : "", step, broken_function);
    text += machine_.text + guard_logic_.text;
    text += fmt::format(
        "{} {{\n  for (unsigned long i = 0; i < {}; ++i) state->latches[i] = 0;\n{}  state->broken "
        "= 0;\n}}\n\n",
        reset_signature, length(latch_count()), draws_ ? "  state->number = 0;\n" : "");
    text += fmt::format("{} {{\n{}}}\n\n#endif\n", step, body());

    const std::size_t bits =
        inputs_.signals.size() + outputs_.signals.size() + (guard_ ? guard_->read.size() : 0);
    return {std::move(text), guard_ ? std::optional(guard_->vigilance) : std::nullopt,
            bytes_of_the_frame + bytes_of_a_bit * bits + machine_.bytes + guard_logic_.bytes};
  }

 private:
  /// C has no empty arrays.
  static std::size_t length(std::size_t count) { return std::max<std::size_t>(count, 1); }
  [[nodiscard]] std::size_t latch_count() const { return machine_.latches + guard_logic_.latches; }

  [[nodiscard]] std::string body() const {
    std::string text = fmt::format(
        "  struct controller_inputs given = *inputs;\n  controller_bool in[{}] = {{0}}, out[{}] = "
        "{{0}};\n"
        "  (void)given, (void)in, (void)out, (void)outputs;\n",
        length(inputs_.signals.size()), length(outputs_.signals.size()));
    text += range_checks() + unpack(inputs_, "given.", "in");
    if (!draws_)
      return text + "  veil_machine(state->latches, in, out);\n" + guard_call() + pack(outputs_);
    return text +
           R"(  const struct controller_rows_of_state *rows = &controller_states[state->number];
  const struct controller_row *row = controller_draw(rows, inputs, random_byte, context);
  const controller_bool is_expected = row != 0;
  if (!is_expected) state->broken = 1, row = controller_draw(rows, &rows->usual, random_byte, context);
  state->number = row->next;
)" + unpack(outputs_, "row->outputs.", "out") +
           guard_call() + pack(outputs_) + "  return is_expected;\n";
  }

  /// An input that is out of its range counts as the nearest value that is in it.
  [[nodiscard]] std::string range_checks() const {
    std::string text;
    for (std::size_t i = 0; i < inputs_.fields.size(); ++i) {
      const problem::Variable* variable = inputs_.fields[i].variable;
      if (variable == nullptr) continue;
      for (const auto& [beyond, limit] : {std::pair{'<', variable->low}, {'>', variable->high}}) {
        text += fmt::format("  if (given.{0} {1} {2}) given.{0} = {2}, state->broken = 1;\n",
                            inputs_.members[i], beyond, limit);
      }
    }
    return text;
  }

  [[nodiscard]] std::string guard_call() const {
    if (!guard_) return "";
    const auto element = [&](ltl::Signal signal) {
      return base::contains(inputs_.signals, signal)
                 ? fmt::format("in[{}]", inputs_.position_of(signal))
                 : fmt::format("out[{}]", outputs_.position_of(signal));
    };
    std::vector<std::string> read;
    std::ranges::transform(guard_->read, std::back_inserter(read), element);
    read.emplace_back("state->broken");
    const std::size_t count = guard_->corrected.size();
    std::string text = fmt::format(
        "  const controller_bool proposed[] = {{{}}};\n  controller_bool guarded[{}];\n"
        "  veil_guard(state->latches + {}, proposed, guarded);\n",
        fmt::join(read, ", "), count + 1, machine_.latches);
    for (std::size_t i = 0; i < count; ++i)
      text += fmt::format("  {} = guarded[{}];\n", element(guard_->corrected[i]), i);
    return text + fmt::format("  state->broken = guarded[{}];\n", count);
  }

  const problem::Problem& problem_;
  SignalStruct inputs_;
  SignalStruct outputs_;
  bool draws_;  ///< the machine is a table with chances
  CLogic machine_;
  std::optional<guard::Guard> guard_;
  CLogic guard_logic_;
};

}  // namespace

Code write_c(const problem::Problem& problem, const machine::Controller& controller,
             const ltl::SignalSet& hidden) {
  return CWriter(problem, controller).write(hidden);
}

}  // namespace veil::io
