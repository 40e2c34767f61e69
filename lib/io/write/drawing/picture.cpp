#include "io/write/drawing/picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "io/write/drawing/conditions.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"

namespace veil::io {
namespace {

using Spans = std::vector<Picture::Span>;
using Lines = std::vector<Picture::Line>;

/// Nobody reads a longer label.
constexpr std::size_t max_products = 32;
constexpr std::size_t max_plain_moves = 32;

void append(Spans& spans, const Spans& more, const char* separator = nullptr) {
  if (separator != nullptr && !spans.empty()) spans.push_back({separator});
  spans.insert(spans.end(), more.begin(), more.end());
}

/// Spells conditions with the problem's names and values. What happens only on inputs that are out
/// of range is left out.
class LabelPrinter {
 public:
  LabelPrinter(const problem::Problem& problem, const machine::Controller& controller,
               const ltl::SignalSet& hidden)
      : problem_(problem),
        hidden_(hidden),
        outputs_(controller.outputs()),
        fields_(fields_of(problem, controller.inputs())),
        first_output_(fields_.size()) {
    for (Field& field : fields_of(problem, outputs_)) fields_.push_back(std::move(field));
  }

  [[nodiscard]] Lines lines(const Move& move) const {
    Picture::Line line{sum(move.inputs)};
    if (line.inputs.empty()) return {};
    for (std::size_t field = first_output_; field < fields_.size(); ++field) {
      append(line.outputs, assignment(fields_[field], move), " & ");
    }
    return {line};
  }

  /// A line for each product of a label over inputs and outputs.
  [[nodiscard]] Lines lines(const dd::Diagram& label) const {
    const auto products = sum_of_products(label, fields_, max_products);
    if (!products) return {{sum(label)}};
    Lines lines;
    for (const Product& whole : *products) {
      const auto outputs = whole.lower_bound(first_output_);
      lines.push_back({product({whole.begin(), outputs}), product({outputs, whole.end()})});
    }
    return lines;
  }

 private:
  [[nodiscard]] Picture::Span span(const Field& field, std::string text) const {
    return {std::move(text), visibility(problem_, hidden_, field.bits.front())};
  }

  [[nodiscard]] Spans product(const Product& factors) const {
    Spans spans;
    for (const auto& [field, values] : factors) {
      append(spans, {span(fields_[field], text_of_values(fields_[field], values))}, " & ");
    }
    if (spans.empty()) spans.push_back({"true"});
    return spans;
  }

  /// The letters as a sum of products, which is empty for false.
  [[nodiscard]] Spans sum(const dd::Diagram& letters) const {
    const auto products = sum_of_products(letters, fields_, max_products);
    if (!products) return {{fmt::format("(a diagram of {} nodes)", dd::node_count(letters))}};
    Spans spans;
    for (const Product& factors : *products) append(spans, product(factors), " | ");
    return spans;
  }

  [[nodiscard]] Spans assignment(const Field& output, const Move& move) const {
    std::vector<dd::Diagram> bits;
    dd::Cube value;
    for (const ltl::Signal bit : output.bits) {
      bits.push_back(move.outputs[std::ranges::lower_bound(outputs_, bit) - outputs_.begin()]);
      value.push_back({bit, bits.back().is_true()});
    }
    if (std::ranges::all_of(bits, &dd::Diagram::is_terminal)) {
      return {span(output, text_of_values(output, move.inputs.manager().cube(value)))};
    }
    Spans spans{{"("}, span(output, output.name), {" = "}};
    Spans function = output.variable == nullptr ? sum(bits[0]) : function_of(output, bits);
    if (function.empty()) function.push_back({"false"});
    append(spans, function);
    spans.push_back({")"});
    return spans;
  }

  /// The input that a variable copies, or else those that it depends on.
  [[nodiscard]] Spans function_of(const Field& output, const std::vector<dd::Diagram>& bits) const {
    ltl::SignalSet read;
    for (const dd::Diagram& bit : bits) read = base::set_union(read, dd::support(bit));
    Spans arguments;
    for (const Field& input : fields_) {
      const auto is_copy = [](ltl::Signal signal, const dd::Diagram& bit) {
        return bit == bit.manager().literal(signal);
      };
      if (input.variable != nullptr && input.variable->low == output.variable->low &&
          input.variable->values == output.variable->values &&
          std::ranges::equal(input.bits, bits, is_copy)) {
        return {span(input, input.name)};
      }
      if (std::ranges::any_of(input.bits, [&](ltl::Signal s) { return base::contains(read, s); })) {
        append(arguments, {span(input, input.name)}, ", ");
      }
    }
    arguments.insert(arguments.begin(), {"a function of "});
    return arguments;
  }

  const problem::Problem& problem_;
  const ltl::SignalSet& hidden_;
  const ltl::SignalSet& outputs_;
  std::vector<Field> fields_;  ///< the inputs, and then the outputs
  std::size_t first_output_;
};

void add_lines(Picture& picture, automata::State source, automata::State target,
               const Lines& lines) {
  if (lines.empty()) return;
  auto& arrows = picture.arrows;
  if (arrows.empty() || arrows.back().source != source || arrows.back().target != target) {
    arrows.push_back({source, target});
  }
  arrows.back().lines.insert(arrows.back().lines.end(), lines.begin(), lines.end());
}

}  // namespace

Spans Picture::Line::joined() const {
  Spans spans = inputs;
  if (!outputs.empty()) append(spans, outputs, " / ");
  return spans;
}

Picture picture_of(const problem::Problem& problem, const machine::Controller& controller,
                   const ltl::SignalSet& hidden, std::size_t max_states) {
  const LabelPrinter printer(problem, controller, hidden);
  Picture picture{controller.size(), 0};
  const std::size_t shown = std::min(picture.states, max_states);
  if (controller.is_deterministic()) {
    for (automata::State state = 0; state < shown; ++state) {
      for (const Move& move : moves(controller.listed().states[state], max_plain_moves)) {
        add_lines(picture, state, move.target, printer.lines(move));
      }
    }
    return picture;
  }
  const automata::Automaton computations = controller.computations();
  picture.initial = computations.initial.front();
  for (automata::State state = 0; state < shown; ++state) {
    std::map<automata::State, dd::Diagram> labels;
    for (const automata::Edge& edge : computations.edges[state]) {
      labels.try_emplace(edge.target, edge.label).first->second |= edge.label;
    }
    for (const auto& [target, label] : labels)
      add_lines(picture, state, target, printer.lines(label));
  }
  return picture;
}

}  // namespace veil::io
