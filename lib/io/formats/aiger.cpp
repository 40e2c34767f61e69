#include "io/formats/aiger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <unordered_map>
#include <utility>

#include "ltl/parse/vocabulary.hpp"
#include "support/limits/run.hpp"

namespace veil::io {
namespace {

using Literal = Aiger::Literal;

/// AIGER is laid out in lines, and may have binary data between them.
class LineReader {
 public:
  LineReader(text::Source source, std::size_t offset)
      : source_(std::move(source)), text_(source_.text()), at_(offset) {}

  [[nodiscard]] std::size_t offset() const { return at_; }
  [[nodiscard]] std::string_view rest() const { return text_.substr(at_); }
  [[nodiscard]] bool at_end() const { return at_ == text_.size(); }
  [[nodiscard]] bool at_line_end() const { return at_end() || text_[at_] == '\n'; }
  [[nodiscard]] Word word(std::string text) const { return {std::move(text), source_, at_}; }
  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const {
    source_.fail(offset, cause);
  }
  [[noreturn]] void expected(std::string_view what) const {
    fail(at_,
         fmt::format("expected {}, but found {}", what, text::describe_next(text_.substr(at_))));
  }

  void skip_spaces() { skip(" \t\r"); }
  void skip_blank_lines() { skip(" \t\r\n"); }

  bool accept(std::string_view token) {
    if (!text_.substr(at_).starts_with(token)) return false;
    at_ += token.size();
    skip_spaces();
    return true;
  }

  std::uint32_t number(std::string_view what, std::uint32_t most) {
    runtime::checkpoint();
    std::uint32_t value = 0;
    const auto [end, error] =
        std::from_chars(text_.data() + at_, text_.data() + text_.size(), value);
    if (error == std::errc::invalid_argument) expected(what);
    if (error != std::errc() || value > most) {
      fail(at_, fmt::format("{} is too large: the limit is {}", what, most));
    }
    at_ = static_cast<std::size_t>(end - text_.data());
    skip_spaces();
    return value;
  }

  void end_line() {
    if (!at_line_end()) expected("the end of the line");
    if (!at_end()) ++at_;
  }

  Word rest_of_line() {
    const std::size_t end = std::min(text_.find('\n', at_), text_.size());
    const std::string_view line = text_.substr(at_, end - at_);
    Word result = word(std::string(line.substr(0, line.find_last_not_of(" \t\r") + 1)));
    at_ = end;
    return result;
  }

  /// Reads a number of the binary format, which has seven bits in each byte, the lowest first.
  std::uint64_t binary_number() {
    std::uint64_t value = 0;
    for (unsigned shift = 0; shift < 35 && !at_end(); shift += 7) {
      const auto byte = static_cast<unsigned char>(text_[at_++]);
      value |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return value;
    }
    fail(at_, "the binary gates are cut short or damaged");
  }

 private:
  void skip(std::string_view blanks) {
    at_ = std::min(text_.find_first_not_of(blanks, at_), text_.size());
  }

  text::Source source_;
  std::string_view text_;
  std::size_t at_;
};

class AigerParser {
 public:
  AigerParser(const text::Source& source, std::size_t offset) : in_(source, offset) {}

  Aiger parse() {
    read_header();
    for (std::uint32_t i = 0; i < input_count_; ++i) read_input();
    for (std::uint32_t i = 0; i < latch_count_; ++i) read_latch();
    for (std::uint32_t i = 0; i < output_count_; ++i) read_output();
    skip_properties();
    for (std::uint32_t i = 0; i < gate_count_; ++i) read_gate();
    read_symbols();
    for (std::uint32_t i = 0; i < latch_count_; ++i) {
      aiger_.latches[i].next = renumber(latch_values_[i]);
    }
    for (const Use& value : output_values_) aiger_.output_values.push_back(renumber(value));
    return std::move(aiger_);
  }

 private:
  /// A literal as the file numbers it.
  struct Use {
    Literal literal;
    std::size_t offset;
  };
  struct Definition {
    std::optional<std::uint32_t> renumbered;
    Use left{};
    Use right{};
    bool is_open = false;  ///< a gate on the path of the search
  };

  void read_header() {
    is_binary_ = in_.accept("aig");
    if (!is_binary_ && !in_.accept("aag")) in_.expected("'aag' or 'aig'");
    const std::size_t start = in_.offset();
    greatest_ = in_.number("the greatest variable", max_aiger_variables);
    input_count_ = in_.number("the number of inputs", ltl::max_signals);
    latch_count_ = in_.number("the number of latches", max_aiger_variables);
    output_count_ = in_.number("the number of outputs", ltl::max_signals);
    gate_count_ = in_.number("the number of gates", max_aiger_variables);
    if (input_count_ + latch_count_ + gate_count_ > greatest_) {
      in_.fail(start, "this is less than the number of inputs, latches and gates");
    }
    for (std::uint32_t& count : property_counts_) {
      if (!in_.at_line_end()) count = in_.number("a number of properties", max_aiger_variables);
    }
    in_.end_line();
    definitions_[0].renumbered = 0;
  }

  Use read_use() {
    if (!is_binary_) in_.skip_spaces();
    const std::size_t offset = in_.offset();
    return {in_.number("a literal", 2 * greatest_ + 1), offset};
  }

  void start_line() {
    if (!is_binary_) in_.skip_blank_lines();
  }

  /// Binary files leave out the literal that a line defines.
  Literal define(const Definition& definition) {
    start_line();
    const Use use =
        is_binary_ ? Use{2 * static_cast<Literal>(definitions_.size()), in_.offset()} : read_use();
    if (use.literal % 2 == 1 || !definitions_.emplace(use.literal / 2, definition).second) {
      in_.fail(use.offset,
               fmt::format("the literal {} is odd, constant or already defined", use.literal));
    }
    return use.literal;
  }

  void read_input() {
    start_line();
    aiger_.inputs.push_back(in_.word(""));
    define({variable_count_++});
    if (!is_binary_) in_.end_line();
  }

  void read_latch() {
    const Literal own = define({variable_count_++});
    latch_values_.push_back(read_use());
    const Use reset = in_.at_line_end() ? Use{} : read_use();
    if (reset.literal > 1 && reset.literal != own) {
      in_.fail(reset.offset, "a latch starts as 0, 1 or its own literal");
    }
    aiger_.latches.push_back(
        {.initial = reset.literal == own ? std::nullopt : std::optional(reset.literal == 1)});
    in_.end_line();
  }

  void read_output() {
    start_line();
    aiger_.outputs.push_back(in_.word(""));
    output_values_.push_back(read_use());
    in_.end_line();
  }

  void skip_properties() {
    const auto [bad, constraints, justice, fairness] = property_counts_;
    aiger_.has_constraints = constraints > 0 || fairness > 0;
    const auto skip_literals = [&](std::uint64_t count) {
      for (; count > 0; --count) {
        start_line();
        read_use();
        in_.end_line();
      }
    };
    skip_literals(bad + constraints);
    std::uint64_t literals = fairness;
    for (std::uint32_t i = 0; i < justice; ++i) {
      start_line();
      literals += in_.number("the size of a justice property", max_aiger_variables);
      in_.end_line();
    }
    skip_literals(literals);
  }

  Use read_difference(Literal from) {
    const std::size_t offset = in_.offset();
    const std::uint64_t difference = in_.binary_number();
    if (difference > from) in_.fail(offset, "the binary gates are damaged");
    return {static_cast<Literal>(from - difference), offset};
  }

  void read_gate() {
    runtime::checkpoint();
    const Literal own = define({});
    Definition& gate = definitions_[own / 2];
    gate.left = is_binary_ ? read_difference(own) : read_use();
    gate.right = is_binary_ ? read_difference(gate.left.literal) : read_use();
    if (!is_binary_) in_.end_line();
  }

  /// A `c` that no position follows begins the comments.
  [[nodiscard]] bool at_property_symbol() const {
    constexpr std::string_view letters = "bcjf";
    const std::string_view rest = in_.rest();
    const std::size_t kind = letters.find(rest[0]);
    return kind != std::string_view::npos && property_counts_[kind] > 0 && rest.size() > 1 &&
           rest[1] >= '0' && rest[1] <= '9';
  }

  void read_symbols() {
    aiger_.latch_names.assign(latch_count_, in_.word(""));
    for (in_.skip_blank_lines(); !in_.at_end(); in_.skip_blank_lines()) {
      if (in_.accept("i")) {
        read_symbol(aiger_.inputs);
      } else if (in_.accept("o")) {
        read_symbol(aiger_.outputs);
      } else if (in_.accept("l")) {
        const std::uint32_t latch = in_.number("a position", max_aiger_variables);
        const Word name = in_.rest_of_line();
        if (latch < latch_count_) aiger_.latch_names[latch] = name;
      } else if (at_property_symbol()) {
        in_.rest_of_line();
      } else if (in_.accept("c")) {
        read_comments();
      } else {
        in_.expected("a symbol such as 'i0 name', or 'c'");
      }
    }
    require_names(aiger_.inputs, "input");
    require_names(aiger_.outputs, "output");
  }

  void read_symbol(Words& names) {
    const std::size_t offset = in_.offset();
    const std::uint32_t position = in_.number("a position", max_aiger_variables);
    if (position >= names.size()) in_.fail(offset, "the circuit has no such input or output");
    if (!names[position].text.empty()) in_.fail(offset, "this position already has a name");
    names[position] = in_.rest_of_line();
  }

  static void require_names(const Words& names, std::string_view kind) {
    const auto unnamed = std::ranges::find(names, "", &Word::text);
    if (unnamed == names.end()) return;
    unnamed->fail(fmt::format("{0} {1} has no name: add a symbol such as '{2}{1} name'", kind,
                              unnamed - names.begin(), kind[0]));
  }

  void read_comments() {
    for (in_.skip_blank_lines(); !in_.at_end(); in_.skip_blank_lines()) {
      if (in_.accept("coin:")) {
        aiger_.coins.push_back(in_.rest_of_line());
      } else if (in_.accept("clock:")) {
        aiger_.clocks.push_back(in_.rest_of_line());
      } else if (in_.accept("undefined:")) {
        aiger_.has_undefined_bits = true;
        in_.rest_of_line();
      } else if (in_.accept("hidden:")) {
        if (!aiger_.hidden) aiger_.hidden.emplace();
        if (!in_.at_line_end()) aiger_.hidden->push_back(in_.rest_of_line());
      } else {
        in_.rest_of_line();
      }
    }
  }

  Definition& definition_of(const Use& use) {
    const auto found = definitions_.find(use.literal / 2);
    if (found == definitions_.end()) {
      in_.fail(use.offset, fmt::format("the literal {} is not defined", use.literal));
    }
    return found->second;
  }

  Literal renumbered(const Use& use) {
    return 2 * definition_of(use).renumbered.value() + use.literal % 2;
  }

  /// Adds the gates that a literal needs, depth first: an ASCII file may list them in any order.
  Literal renumber(const Use& root) {
    std::vector<Use> path{root};
    while (!path.empty()) {
      runtime::checkpoint();
      Definition& gate = definition_of(path.back());
      if (gate.renumbered) {
        path.pop_back();
        continue;
      }
      gate.is_open = true;
      const Use& operand = definition_of(gate.left).renumbered ? gate.right : gate.left;
      if (const Definition& needed = definition_of(operand); !needed.renumbered) {
        if (needed.is_open) in_.fail(operand.offset, "the gates form a cycle");
        path.push_back(operand);
        continue;
      }
      aiger_.gates.push_back({renumbered(gate.left), renumbered(gate.right)});
      gate.renumbered = variable_count_++;
    }
    return renumbered(root);
  }

  LineReader in_;
  Aiger aiger_;
  bool is_binary_ = false;
  std::uint32_t greatest_ = 0;
  std::uint32_t input_count_ = 0;
  std::uint32_t latch_count_ = 0;
  std::uint32_t output_count_ = 0;
  std::uint32_t gate_count_ = 0;
  std::array<std::uint32_t, 4>
      property_counts_{};  ///< bad states, constraints, justice and fairness
  std::uint32_t variable_count_ = 1;
  std::unordered_map<std::uint32_t, Definition> definitions_;
  std::vector<Use> latch_values_;
  std::vector<Use> output_values_;
};

}  // namespace

Aiger parse_aiger(const text::Source& source, std::size_t offset) {
  return AigerParser(source, offset).parse();
}

}  // namespace veil::io
