#include "ltl/parse/vocabulary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::ltl {
namespace {

constexpr std::size_t cost_of_edit = 2;
constexpr std::size_t cost_of_other_case = 1;

bool is_number(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

std::size_t cost_of_change(unsigned char a, unsigned char b) {
  return a == b ? 0 : std::tolower(a) == std::tolower(b) ? cost_of_other_case : cost_of_edit;
}

/// Levenshtein's distance between the starts of two words, where swapping neighbours is one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  constexpr std::size_t compared = 100;  // the table is quadratic
  a = a.substr(0, compared);
  b = b.substr(0, compared);
  std::vector<std::size_t> table((a.size() + 1) * (b.size() + 1));
  const auto at = [&](std::size_t i, std::size_t j) -> std::size_t& {
    return table[i * (b.size() + 1) + j];
  };
  for (std::size_t j = 0; j <= b.size(); ++j) at(0, j) = j * cost_of_edit;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    at(i, 0) = i * cost_of_edit;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      at(i, j) = std::min(at(i - 1, j - 1) + cost_of_change(a[i - 1], b[j - 1]),
                          std::min(at(i - 1, j), at(i, j - 1)) + cost_of_edit);
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        at(i, j) = std::min(at(i, j), at(i - 2, j - 2) + cost_of_edit);
      }
    }
  }
  return table.back();
}

}  // namespace

void Vocabulary::require_new(const std::string& name, const text::Source& source,
                             std::size_t offset) const {
  if (name.empty()) source.fail(offset, "a name cannot be empty");
  if (name.find(text::replacement_character) != std::string::npos) {
    source.fail(offset, "this name is not in UTF-8; save the file as UTF-8");
  }
  const char* holder = find(name)                  ? "signal"
                       : variables_.contains(name) ? "variable"
                       : is_definition(name)       ? "definition"
                                                   : nullptr;
  if (holder != nullptr) {
    source.fail(offset, fmt::format("{} is already the name of a {}", text::quote(name), holder));
  }
}

Signal Vocabulary::add(const std::string& name, const text::Source& source, std::size_t offset) {
  require_new(name, source, offset);
  if (names_.size() >= max_signals) {
    source.fail(offset, fmt::format("too many signals: the limit is {}", max_signals));
  }
  names_.push_back(name);
  signals_.emplace_back();
  return numbers_[canonical_name(name)] = static_cast<Signal>(names_.size() - 1);
}

Signal Vocabulary::declare(const std::string& name, const text::Source& source,
                           std::size_t offset) {
  const Signal signal = add(name, source, offset);
  signals_[signal].is_declared = true;
  return signal;
}

void Vocabulary::declare_variable(DeclaredVariable variable, const text::Source& source,
                                  std::size_t offset) {
  const std::string name = variable.name;
  require_new(name, source, offset);
  for (const Signal bit : variable.bits) signals_[bit].variable = name;
  if (variable.is_symbolic()) {
    for (const std::string& value : variable.values) variables_by_value_.emplace(value, name);
  }
  variables_.emplace(name, std::move(variable));
}

void Vocabulary::declare_definition(const std::string& name, const text::Source& source,
                                    std::size_t offset) {
  require_new(name, source, offset);
  if (const DeclaredVariable* holder = variable_with_value(name)) {
    source.fail(offset, fmt::format("{} is already a value of {}", text::quote(name),
                                    text::quote(holder->name)));
  }
  definitions_.insert(name);
}

Signal Vocabulary::resolve(const std::string& name, const text::Source& source,
                           std::size_t offset) {
  std::optional<Signal> signal = find(name);
  if (!signal) {
    if (!can_infer(name)) source.fail(offset, complain_of(name));
    signal = add(name, source, offset);
  }
  signals_[*signal].is_used = true;
  return *signal;
}

std::optional<Signal> Vocabulary::find(std::string_view name) const {
  const auto found =
      name.ends_with(']') ? numbers_.find(canonical_name(name)) : numbers_.find(name);
  if (found == numbers_.end()) return std::nullopt;
  return found->second;
}

bool Vocabulary::is_declared(std::string_view name) const {
  if (const auto signal = find(name)) return signals_[*signal].is_declared;
  return variables_.contains(name) || is_definition(name);
}

SignalSet Vocabulary::find_group(std::string_view name) const {
  if (const auto signal = find(name)) return {*signal};
  if (const DeclaredVariable* found = variable(name)) return base::sorted_set(found->bits);
  SignalSet bits;
  const std::string prefix = std::string(name) + '_';
  for (auto at = numbers_.lower_bound(prefix);
       at != numbers_.end() && at->first.starts_with(prefix); ++at) {
    if (is_number(at->first.substr(prefix.size()))) bits.push_back(at->second);
  }
  return base::sorted_set(std::move(bits));
}

const DeclaredVariable* Vocabulary::variable(std::string_view name) const {
  const auto found = variables_.find(name);
  return found == variables_.end() ? nullptr : &found->second;
}

const DeclaredVariable* Vocabulary::variable_with_bit(Signal signal) const {
  return variable(signals_[signal].variable);
}

const DeclaredVariable* Vocabulary::variable_with_value(std::string_view value) const {
  const auto found = variables_by_value_.find(value);
  return found == variables_by_value_.end() ? nullptr : variable(found->second);
}

std::string Vocabulary::nearest_name(std::string_view word) const {
  std::vector<std::string> known;
  for (Signal signal = 0; signal < names_.size(); ++signal) {
    if (signals_[signal].variable.empty()) known.push_back(names_[signal]);
  }
  for (const auto& entry : variables_) known.push_back(entry.first);
  for (const auto& entry : variables_by_value_) known.push_back(entry.first);
  known.insert(known.end(), definitions_.begin(), definitions_.end());
  return known.empty() ? "" : nearest(word, known);
}

std::string Vocabulary::complain_of(std::string_view name) const {
  if (name.find(text::replacement_character) != std::string_view::npos) {
    return "this name is not in UTF-8; save the file as UTF-8";
  }
  if (variables_.contains(name)) {
    return fmt::format("{} is a variable, but only its bits can stand here", text::quote(name));
  }
  if (is_definition(name)) {
    return fmt::format("{} is a definition, but only a signal can stand here", text::quote(name));
  }
  const std::string cause = fmt::format("the signal {} is not declared", text::quote(name));
  if (std::ranges::none_of(signals_, &Entry::is_declared)) {
    return cause + ", nor is any other: name them with --ins and --outs, in a .part file, or " +
           "under 'inputs' and 'outputs'";
  }
  return cause + "; the nearest declared one is " + text::quote(nearest_name(name));
}

std::string canonical_name(std::string_view name) {
  const std::size_t open = name.ends_with(']') ? name.rfind('[') : std::string_view::npos;
  if (open == std::string_view::npos) return std::string(name);
  const std::string_view index = name.substr(open + 1, name.size() - open - 2);
  return is_number(index) ? fmt::format("{}_{}", name.substr(0, open), index) : std::string(name);
}

std::optional<std::pair<std::string, std::string>> bus_and_index(std::string_view name) {
  const std::string canonical = canonical_name(name);
  const std::size_t bar = canonical.rfind('_');
  if (bar == std::string::npos || !is_number(canonical.substr(bar + 1))) return std::nullopt;
  return std::pair(canonical.substr(0, bar), canonical.substr(bar + 1));
}

const std::string& nearest(std::string_view word, const std::vector<std::string>& candidates) {
  std::pair<std::size_t, std::size_t> best{edit_distance(word, candidates[0]), 0};
  for (std::size_t i = 1; i < candidates.size(); ++i) {
    runtime::checkpoint();
    best = std::min(best, {edit_distance(word, candidates[i]), i});
  }
  return candidates[best.second];
}

bool look_alike(std::string_view a, std::string_view b) {
  // Any two names of one letter are an edit apart, and many share their first two letters.
  constexpr std::size_t min_prefix = 3;
  constexpr std::size_t letters_per_edit = 3;
  if (a.size() > b.size()) std::swap(a, b);
  if (b.size() < 2) return false;
  if (a.size() >= min_prefix && b.starts_with(a)) return true;
  const std::size_t edits = std::max<std::size_t>(1, a.size() / letters_per_edit);
  return edit_distance(a, b) <= edits * cost_of_edit;
}

}  // namespace veil::ltl
