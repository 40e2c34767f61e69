#include "io/report/words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/write/fields.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

using problem::Problem;

/// These limits each fill about one line of a terminal.
constexpr std::size_t max_listed_items = 10;
constexpr std::size_t max_formula_bytes = 100;
/// A run within a message is only a hint, so it is cut short. The report has it whole.
constexpr std::size_t max_quoted_steps = 12;

std::string shortened(const std::string& text) {
  std::size_t end = std::min(text.size(), max_formula_bytes);
  while (end < text.size() && (text[end] & 0xC0) == 0x80) ++end;  // the rest of a character
  return text.substr(0, end) + (end < text.size() ? "..." : "");
}

}  // namespace

std::string step_text(const std::vector<Field>& fields, const ltl::SignalSet& letter) {
  std::vector<std::string> items;
  for (const Field& field : fields) {
    if (field.variable != nullptr) {
      items.push_back(field.name + "=" + field.text_in(letter));
    } else {
      items.push_back((base::contains(letter, field.bits.front()) ? "" : "!") + field.name);
    }
  }
  return "{" + list_text(items, Detail::brief) + "}";
}

ltl::SignalSet visible_in(const Problem& problem, const problem::Observer& observer,
                          const ltl::SignalSet& letter) {
  ltl::SignalSet signals = base::set_difference(declared_signals(problem), observer.hidden);
  for (const problem::Mask& mask : problem.masks) {
    if (base::contains(letter, mask.signal)) signals = base::set_difference(signals, mask.covers);
  }
  return signals;
}

std::string number_text(double value) {
  constexpr double least_whole = 1'000;
  return std::abs(value) < least_whole ? fmt::format("{:.4g}", value)
                                       : fmt::format("{:.0f}", value);
}

std::string percent_text(double probability) {
  const double tenths = std::round(probability * 1'000);
  if (tenths >= 1'000 && probability < 1) return ">99.9%";
  return fmt::format("{:g}%", tenths / 10);
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string list_text(const std::vector<std::string>& items, Detail detail) {
  // "and 1 more" would be no shorter than the item.
  if (detail == Detail::full || items.size() <= max_listed_items + 1) {
    return fmt::to_string(fmt::join(items, ", "));
  }
  return fmt::format("{} and {} more",
                     fmt::join(items.begin(), items.begin() + max_listed_items, ", "),
                     items.size() - max_listed_items);
}

std::string names_text(const Problem& problem, const ltl::SignalSet& signals, Detail detail) {
  return signals.empty() ? "nothing" : list_text(problem.signals.unit_names(signals), detail);
}

std::string set_text(const Problem& problem, const ltl::SignalSet& hidden, Detail detail) {
  std::string names = names_text(problem, hidden, detail);
  if (hidden.empty() || problem.window) return names;
  return fmt::format("{} (cost {})", names, problem.cost_of(hidden));
}

std::string secret_title(const problem::Secret& secret) {
  return fmt::format("\"{}\"", shortened(secret.name));
}

std::string conjunct_text(const problem::Conjunct& conjunct, Detail detail) {
  std::string text = detail == Detail::full ? conjunct.text : shortened(conjunct.text);
  const text::Place& place = conjunct.place;
  const bool is_flag = place.file.starts_with('-') && place.line <= 1;
  if (place.file.empty() || is_flag) return text;
  return place.line == 0 ? fmt::format("{} ({})", text, place.file)
                         : fmt::format("{} ({}:{})", text, place.file, place.line);
}

std::string observer_text(const problem::Observer& observer) {
  constexpr std::array knowledge{"does not know the specification", "knows the specification",
                                 "knows the machine"};
  const char* knows = knowledge[static_cast<std::size_t>(observer.knows)];
  return observer.name.empty() ? fmt::format("an observer who {}", knows)
                               : fmt::format("\"{}\", who {}", observer.name, knows);
}

std::string view_text(const Problem& problem, const problem::Observer& observer, Detail detail) {
  const ltl::SignalSet seen =
      base::set_difference(base::set_union(problem.inputs(), problem.outputs()), observer.hidden);
  return fmt::format("{} and sees {}{}", observer_text(observer), names_text(problem, seen, detail),
                     problem.window ? ", unless masked" : "");
}

std::string secrets_text(const Problem& problem) {
  const std::size_t count = problem.secrets.size();
  const std::size_t first = problem.secrets.front().observer;
  const bool has_one_observer = std::ranges::all_of(
      problem.secrets, [&](const problem::Secret& secret) { return secret.observer == first; });
  if (!has_one_observer) return "each secret from its observer";
  const std::string secrets = count == 1   ? "the secret"
                              : count == 2 ? "both secrets"
                                           : fmt::format("all {} secrets", count);
  return secrets + " from " + observer_text(problem.observers[first]);
}

std::string leak_text(const problem::Leak& leak) {
  if (leak.twin)
    return fmt::format("fails: at step {} what the observer sees depends on those inputs",
                       leak.known_at.value());
  if (!leak.revealed) return "has a wrong certificate";
  const std::string when = leak.known_at ? fmt::format("at step {} ", *leak.known_at) : "";
  if (!leak.step) {
    return fmt::format("leaks: {}the observer deduces that it is {}", when, *leak.revealed);
  }
  return fmt::format("leaks: {}the observer learns that it {}", when,
                     leak.step == leak.known_at ? "holds in that step"
                                                : fmt::format("held at step {}", *leak.step));
}

std::string run_text(const Problem& problem, const ltl::Lasso& run) {
  const std::vector<Field> fields = fields_of(problem, declared_signals(problem));
  const std::size_t start = run.prefix.size();
  std::string text;
  for (std::size_t step = 0; step < start + run.cycle.size(); ++step) {
    if (step == max_quoted_steps) return text + " ...";
    if (step > 0) text += step == start ? ", then " : " ";
    if (step == start) text += "forever ";
    text += step_text(fields, step < start ? run.prefix[step] : run.cycle[step - start]);
  }
  return text;
}

std::string bytes_text(std::size_t bytes) {
  const double kilobytes = static_cast<double>(bytes) / 1000;
  return fmt::format("{:.{}f} KB", kilobytes, kilobytes < 10 ? 1 : 0);
}

ltl::SignalSet declared_signals(const Problem& problem) {
  return base::set_union(problem.inputs(), problem.controlled());
}

}  // namespace veil::io
