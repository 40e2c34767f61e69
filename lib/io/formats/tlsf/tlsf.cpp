#include "io/formats/tlsf/tlsf.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "io/formats/tlsf/evaluator.hpp"
#include "io/formats/tlsf/file.hpp"
#include "io/formats/tlsf/sections.hpp"
#include "ltl/parse/vocabulary.hpp"

namespace veil::io {
namespace {

using Ref = ltl::Syntax::Ref;
using tlsf::Section;
using tlsf::Sections;
using tlsf::Type;
using tlsf::Value;

bool overlap(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, [](char x, char y) { return x == y || x == '*' || y == '*'; });
}

std::string common_code(std::string_view a, std::string_view b) {
  std::string code(a);
  for (std::size_t i = 0; i < code.size(); ++i) code[i] = a[i] == '*' ? b[i] : a[i];
  return code;
}

std::string with_single_spaces(std::string_view text) {
  std::string line;
  for (const char c : text) {
    const bool is_space = c == ' ' || c == '\t' || c == '\n';
    if (!is_space || !line.ends_with(' ')) line += is_space ? ' ' : c;
  }
  return line;
}

/// Declares the signals of a file, and evaluates the items of its sections.
class Elaborator {
 public:
  Elaborator(const tlsf::File& file, Parameters& parameters)
      : file_(file), values_(file), evaluator_(file, values_) {
    for (const tlsf::Function& parameter : file.parameters) {
      if (const auto value = parameters.use(parameter.name.text)) {
        evaluator_.bind(parameter.name, {Type::number, *value});
      } else {
        evaluator_.define(parameter);
      }
    }
    for (const tlsf::Function& definition : file.definitions) evaluator_.define(definition);
    for (const tlsf::Enumeration& enumeration : file.enumerations) {
      require_distinct_codes(enumeration);
      for (const auto& [name, patterns] : enumeration.members) {
        evaluator_.bind(name, values_.add_patterns(patterns));
      }
    }
  }

  Tlsf elaborate() {
    Words inputs = declare(file_.inputs, Section::require);
    Words outputs = declare(file_.outputs, Section::assertion);
    for (const auto& [section, expression, offset, end] : file_.properties) {
      const Ref formula = values_.formula(evaluator_.evaluate(expression), offset);
      sections_[section].push_back(
          {formula, offset, with_single_spaces(file_.source.text().substr(offset, end - offset))});
    }
    Tlsf result{file_.source,      file_.title,        file_.description,
                file_.semantics,   file_.target,       file_.is_finite,
                std::move(inputs), std::move(outputs), std::move(values_.syntax())};
    tlsf::combine_sections(file_, std::move(sections_), result);
    return result;
  }

 private:
  void require_distinct_codes(const tlsf::Enumeration& enumeration) {
    // Only a pattern with a wildcard can overlap with one that is spelled differently.
    std::map<std::string_view, const tlsf::Name*> owners;
    const auto claim = [&](std::string_view pattern, const tlsf::Name& a, const tlsf::Name& b) {
      if (&a == &b) return;
      const auto [first, second] = std::minmax({&a, &b});
      fail(*second, fmt::format("the values {} and {} share a code: both match {}",
                                text::quote(first->text), text::quote(second->text), pattern));
    };
    for (const auto& [name, patterns] : enumeration.members) {
      for (const std::string_view pattern : patterns) {
        claim(pattern, name, *owners.try_emplace(pattern, &name).first->second);
      }
    }
    for (const auto& [pattern, owner] : owners) {
      if (pattern.find('*') == std::string_view::npos) continue;
      values_.spend(owners.size(), owner->offset);
      for (const auto& [other, other_owner] : owners) {
        if (overlap(pattern, other)) claim(common_code(pattern, other), *owner, *other_owner);
      }
    }
  }

  /// An enumerated signal takes only the listed values: an invariant of the side that sets it.
  Words declare(const std::vector<tlsf::Signal>& signals, Section invariants) {
    Words names;
    for (const tlsf::Signal& signal : signals) {
      const tlsf::Enumeration* enumeration =
          signal.type ? &enumeration_named(*signal.type) : nullptr;
      const std::optional<std::int64_t> width = width_of(signal, enumeration);
      if (width.value_or(1) > static_cast<std::int64_t>(ltl::max_signals) - signal_count_) {
        fail(signal.name, fmt::format("too many signals: the limit is {}", ltl::max_signals));
      }
      const Value value = width ? values_.add_bus(signal_count_, static_cast<std::uint32_t>(*width))
                                : Value{Type::signal, signal_count_};
      evaluator_.bind(signal.name, value);
      for (std::int64_t bit = 0; bit < width.value_or(1); ++bit, ++signal_count_) {
        names.push_back(
            {width ? fmt::format("{}_{}", signal.name.text, bit) : std::string(signal.name.text),
             file_.source, signal.name.offset});
      }
      if (enumeration != nullptr) {
        sections_[invariants].push_back(
            {listed_values(value, *enumeration, signal.name.offset), signal.name.offset,
             fmt::format("{} {}", enumeration->name.text, signal.name.text)});
      }
    }
    return names;
  }

  std::optional<std::int64_t> width_of(const tlsf::Signal& signal,
                                       const tlsf::Enumeration* enumeration) {
    if (enumeration != nullptr) return enumeration->members.front().patterns.front().size();
    if (!signal.width) return std::nullopt;
    const std::int64_t width =
        values_.number(evaluator_.evaluate(*signal.width), signal.name.offset);
    if (width < 0) fail(signal.name, fmt::format("this bus has the negative width {}", width));
    return width;
  }

  [[nodiscard]] const tlsf::Enumeration& enumeration_named(const tlsf::Name& type) const {
    for (const tlsf::Enumeration& enumeration : file_.enumerations) {
      if (enumeration.name.text == type.text) return enumeration;
    }
    fail(type, fmt::format("{} is not an enumeration; is a ';' missing after it?",
                           text::quote(type.text)));
  }

  Ref listed_values(Value bus, const tlsf::Enumeration& enumeration, std::size_t offset) {
    tlsf::Patterns all;
    for (const auto& member : enumeration.members) {
      all.insert(all.end(), member.patterns.begin(), member.patterns.end());
    }
    return values_.formula(values_.matches(bus, values_.add_patterns(all), offset), offset);
  }

  [[noreturn]] void fail(const tlsf::Name& name, const std::string& cause) const {
    file_.source.fail(name.offset, cause);
  }

  const tlsf::File& file_;
  tlsf::Values values_;
  tlsf::Evaluator evaluator_;
  std::uint32_t signal_count_ = 0;
  Sections sections_;
};

}  // namespace

Parameters::Parameters(const std::vector<Setting>& settings) {
  for (const auto& [name, text] : settings) {
    const std::string what = "the parameter " + text::quote(name.text);
    const auto value = static_cast<std::int64_t>(parse_natural(text, what));
    if (value < 0) {
      text.fail(fmt::format("{} is too large: the limit is {}", what,
                            std::numeric_limits<std::int64_t>::max()));
    }
    if (given_.emplace(name.text, Given{name, value}).first->second.value != value) {
      name.fail(what + " is given two different values");
    }
  }
}

std::optional<std::int64_t> Parameters::use(std::string_view name) {
  offered_.emplace_back(name);
  const auto found = given_.find(name);
  if (found == given_.end()) return std::nullopt;
  return found->second.value;
}

void Parameters::require_all_used() const {
  for (const auto& [name, given] : given_) {
    if (std::ranges::find(offered_, name) != offered_.end()) continue;
    std::string cause = "no TLSF file of this problem has the parameter " + text::quote(name);
    if (!offered_.empty()) {
      cause += "; the nearest one is " + text::quote(ltl::nearest(name, offered_));
    }
    given.name.fail(cause);
  }
}

Tlsf parse_tlsf(const text::Source& source, Parameters& parameters) {
  const tlsf::File file = tlsf::parse_file(source);
  return Elaborator(file, parameters).elaborate();
}

}  // namespace veil::io
