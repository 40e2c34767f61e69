#include "io/formats/hoa.hpp"

#include <fmt/format.h>

#include <cctype>
#include <map>
#include <set>
#include <string_view>
#include <utility>

#include "io/formats/acceptance.hpp"
#include "io/formats/boolean.hpp"
#include "ltl/parse/vocabulary.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/text/scanner.hpp"

namespace veil::io {
namespace {

using automata::State;
using Numbers = std::vector<std::uint32_t>;

bool is_word_character(char32_t c) {
  return c < 0x80 && (std::isalnum(static_cast<int>(c)) || c == '_' || c == '-' || c == '.');
}

/// A count that the header may give only after some of the numbers that it bounds.
struct Bound {
  std::string_view what;
  std::string_view header;
  std::uint32_t limit;
  std::optional<std::uint32_t> count;
  std::optional<std::pair<std::uint32_t, std::size_t>> greatest;  ///< with its offset

  std::uint32_t read(text::Scanner& in) {
    const std::size_t offset = in.offset();
    const auto number = static_cast<std::uint32_t>(in.number(what, limit - 1));
    if (!greatest || number > greatest->first) greatest = {number, offset};
    check(in);
    return number;
  }

  void read_count(text::Scanner& in) {
    count =
        static_cast<std::uint32_t>(in.number(fmt::format("the number after '{}'", header), limit));
    check(in);
  }

  void check(const text::Scanner& in) const {
    if (!count || !greatest || greatest->first < *count) return;
    in.source().fail(greatest->second,
                     fmt::format("{} must be less than the {} of '{}', but it is {}", what, *count,
                                 header, greatest->first));
  }
};

class HoaParser {
 public:
  HoaParser(const text::Source& source, std::size_t offset)
      : in_(source, text::Comments::nested_blocks, offset) {}

  Hoa parse() {
    read_header();
    while (!in_.accept("--END--")) read_state();
    if (!in_.at_end()) in_.expected("the end of the text after one automaton");
    hoa_.has_start = !initial_.empty();
    if (!hoa_.has_start) initial_.push_back(state_numbered(max_states, 0));
    hoa_.automaton =
        to_parity({manager(), base::sorted_set(initial_), std::move(edges_)}, condition_);
    return std::move(hoa_);
  }

 private:
  [[nodiscard]] const dd::Manager& manager() const { return hoa_.automaton.manager; }
  [[nodiscard]] std::string_view next_word() const { return in_.peek_while(is_word_character); }
  [[nodiscard]] bool at_header_name() const {
    return !next_word().empty() && in_.rest().substr(next_word().size()).starts_with(':');
  }

  bool accept_word(std::string_view word) { return next_word() == word && in_.accept(word); }

  void read_header() {
    in_.expect("HOA:");
    if (next_word() != "v1" && !next_word().starts_with("v1.")) in_.expected("the version 'v1'");
    in_.take(next_word().size());
    while (!in_.at("--BODY--")) {
      if (!at_header_name()) in_.expected("a header or '--BODY--'");
      const Word name{std::string(next_word()), in_.source(), in_.offset()};
      in_.take(name.text.size() + 1);
      read_header_item(name);
    }
    if (!sets_.count) in_.fail("the header lacks 'Acceptance:'");
    propositions_.count = propositions_.count.value_or(0);
    propositions_.check(in_);
    in_.expect("--BODY--");
  }

  void read_header_item(const Word& header) {
    const std::string& name = header.text;
    const bool comes_once = name == "States" || name == "AP" || name == "Acceptance" ||
                            name == "controllable-AP" || name == "hidden-AP" || name == "coin-AP";
    if (comes_once && !headers_.insert(name).second) header.fail("this header is repeated");
    if (name == "States") return states_.read_count(in_);
    if (name == "Start") return initial_.push_back(read_target());
    if (name == "AP") return read_propositions();
    if (name == "Alias") return read_alias();
    if (name == "Acceptance") return read_condition();
    if (name == "controllable-AP") {
      hoa_.controllable = read_numbers(propositions_);
    } else if (name == "hidden-AP") {
      hoa_.hidden = read_numbers(propositions_);
    } else if (name == "coin-AP") {
      hoa_.coins = read_numbers(propositions_);
    } else if (name == "name") {
      hoa_.name = in_.quoted();
    } else if (name == "spot-state-player" || name == "spot.state-player") {
      header.fail("this is a game whose steps are split between two players, not an automaton");
    } else if (name[0] >= 'A' && name[0] <= 'Z') {
      header.fail(fmt::format("unknown header {}: its capital says that it changes the meaning",
                              text::quote(name + ":")));
    } else {
      skip_values();
    }
  }

  void skip_values() {
    while (!in_.at("--") && !at_header_name()) {
      if (in_.at("\"")) {
        in_.quoted();
      } else if (!in_.accept("!")) {
        if (next_word().empty()) return;
        in_.take(next_word().size());
      }
    }
  }

  Numbers read_numbers(Bound& bound) {
    Numbers numbers;
    while (in_.at_digit()) numbers.push_back(bound.read(in_));
    return base::sorted_set(std::move(numbers));
  }

  void read_propositions() {
    const std::size_t start = in_.offset();
    propositions_.read_count(in_);
    std::set<std::string> seen;
    while (in_.at("\"")) {
      const std::size_t offset = in_.offset();
      const Word& name = hoa_.propositions.emplace_back(Word{in_.quoted(), in_.source(), offset});
      if (!seen.insert(name.text).second) {
        name.fail(fmt::format("the proposition {} is repeated", text::quote(name.text)));
      }
    }
    if (hoa_.propositions.size() != propositions_.count) {
      in_.source().fail(start, fmt::format("this count is followed by {} names in double quotes",
                                           hoa_.propositions.size()));
    }
  }

  Word read_alias_name() {
    const std::size_t offset = in_.offset();
    in_.expect("@");
    if (next_word().empty()) in_.expected("the name of an alias");
    return {"@" + std::string(in_.take(next_word().size())), in_.source(), offset};
  }

  void read_alias() {
    const Word name = read_alias_name();
    if (!aliases_.emplace(name.text, read_label()).second) {
      name.fail(fmt::format("the alias {} is defined twice", text::quote(name.text)));
    }
  }

  /// Variables enter the manager in the order of their numbers, not in that of their use.
  dd::Diagram proposition(std::uint32_t number, bool value) {
    while (manager().order().size() <= number) {
      manager().declare(static_cast<dd::Variable>(manager().order().size()));
    }
    return manager().literal(number, value);
  }

  dd::Diagram read_label() {
    return parse_boolean(in_, [&] {
      if (in_.at_digit()) return proposition(propositions_.read(in_), true);
      if (accept_word("t")) return manager().constant(true);
      if (accept_word("f")) return manager().constant(false);
      if (!in_.at("@")) in_.expected("a proposition's number, an alias, 't' or 'f'");
      const Word name = read_alias_name();
      const auto alias = aliases_.find(name.text);
      if (alias == aliases_.end()) {
        name.fail(fmt::format("the alias {} is not defined", text::quote(name.text)));
      }
      return alias->second;
    });
  }

  void read_condition() {
    sets_.read_count(in_);
    const std::size_t start = in_.offset();
    const dd::Manager conditions;
    condition_ = parse_boolean(in_, [&] {
      if (accept_word("t")) return conditions.constant(true);
      if (accept_word("f")) return conditions.constant(false);
      const bool is_inf = accept_word("Inf");
      if (!is_inf && !accept_word("Fin")) in_.expected("'Inf', 'Fin', 't' or 'f'");
      in_.expect("(");
      const bool outside = in_.accept("!");
      const std::uint32_t set = sets_.read(in_);
      in_.expect(")");
      return conditions.literal(infinitely_often(set, outside), is_inf);
    });
    if (!condition_.is_true()) hoa_.condition_offset = start;
  }

  /// Numbers may be sparse, and memory must not grow with them.
  State state_numbered(std::uint32_t number, std::size_t offset) {
    const State state = state_numbers_(number);
    if (state == edges_.size()) {
      edges_.emplace_back();
      is_listed_.push_back(false);
      hoa_.states.push_back({number, offset});
    }
    return state;
  }

  State read_target() {
    const std::size_t offset = in_.offset();
    const State state = state_numbered(states_.read(in_), offset);
    if (in_.at("&")) {
      in_.fail("alternating automata are not supported: this is universal branching");
    }
    return state;
  }

  std::optional<dd::Diagram> read_bracketed_label() {
    if (!in_.accept("[")) return std::nullopt;
    dd::Diagram label = read_label();
    in_.expect("]");
    return label;
  }

  Numbers read_marks() {
    if (!in_.accept("{")) return {};
    Numbers marks = read_numbers(sets_);
    in_.expect("}");
    return marks;
  }

  void read_state() {
    const std::size_t start = in_.offset();
    if (in_.at("--ABORT--")) in_.fail("the tool that wrote this automaton gave up on it");
    if (!in_.accept("State:")) in_.expected("an edge, 'State:' or '--END--'");
    const auto state_label = read_bracketed_label();
    const State state = read_target();
    if (is_listed_[state]) {
      in_.source().fail(start, fmt::format("state {} is listed twice", hoa_.states[state].number));
    }
    is_listed_[state] = true;
    hoa_.states[state].offset = start;
    if (in_.at("\"")) in_.quoted();
    const Numbers state_marks = read_marks();

    const bool has_edge_labels = !state_label && in_.at("[");
    std::vector<MarkedEdge> edges;
    while (in_.at("[") || in_.at_digit()) {
      if (in_.at("[") != has_edge_labels) {
        in_.fail("either the state, or each of its edges, or none of them has a label");
      }
      dd::Diagram label =
          read_bracketed_label().value_or(state_label.value_or(manager().constant(true)));
      edges.push_back(
          {std::move(label), read_target(), base::set_union(state_marks, read_marks())});
    }
    if (!state_label && !has_edge_labels && !edges.empty()) label_implicitly(edges, start);
    std::erase_if(edges, [](const MarkedEdge& edge) { return edge.label.is_false(); });
    edges_[state] = std::move(edges);
  }

  /// Edge k reads the letter in which proposition i is bit i of k.
  void label_implicitly(std::vector<MarkedEdge>& edges, std::size_t offset) {
    const auto count = static_cast<std::uint32_t>(hoa_.propositions.size());
    if (count >= 32 || edges.size() != std::size_t{1} << count) {
      in_.source().fail(offset,
                        fmt::format("implicit labels take 2^{} edges, but this state has {}", count,
                                    edges.size()));
    }
    for (std::size_t k = 0; k < edges.size(); ++k) {
      for (std::uint32_t i = count; i-- > 0;) edges[k].label &= proposition(i, (k >> i & 1) != 0);
    }
  }

  text::Scanner in_;
  Hoa hoa_;
  Bound states_{"a state's number", "States:", max_states};
  Bound propositions_{"a proposition's number", "AP:", ltl::max_signals};
  Bound sets_{"an acceptance set's number", "Acceptance:", max_acceptance_sets};
  std::set<std::string> headers_;
  std::map<std::string, dd::Diagram> aliases_;
  dd::Diagram condition_;
  base::Numbering<std::uint32_t> state_numbers_;
  std::vector<State> initial_;
  std::vector<std::vector<MarkedEdge>> edges_;
  std::vector<bool> is_listed_;
};

}  // namespace

Hoa parse_hoa(const text::Source& source, std::size_t offset) {
  return HoaParser(source, offset).parse();
}

}  // namespace veil::io
