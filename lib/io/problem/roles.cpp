#include "io/problem/roles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "support/limits/run.hpp"

namespace veil::io {
namespace {

using problem::Role;

/// Each unused name is compared with every inferred one. Where there are more than this many, they
/// are hardly typing errors.
constexpr std::size_t max_names_to_compare = 100;

const char* side_of(std::optional<Role> role) { return role == Role::input ? "input" : "output"; }

std::string on_both_sides(const std::string& name) {
  return fmt::format("the signal {} is both an input and an output", text::quote(name));
}

void require_distinct(const Words& names) {
  std::set<std::string> seen;
  for (const Word& name : names) {
    if (!seen.insert(ltl::canonical_name(name.text)).second) {
      name.fail(fmt::format("the signal {} is declared twice", text::quote(name.text)));
    }
  }
}

/// A comma within a pattern, or a letter after it, leaves what would pass for unused names.
void refuse_broken_pattern(const Word& name) {
  if (name.source.text().substr(name.offset).starts_with('/')) {
    name.fail(
        "a pattern ends with '/' and has no comma; a name that starts so needs double quotes");
  }
}

}  // namespace

void Roles::merge(const SignalLists& lists) {
  Roles part(variables_by_bit_);
  part.overrule(lists);
  for (const auto& [name, role] : part.declared_) declare(name, role);
  patterns_.insert(patterns_.end(), part.patterns_.begin(), part.patterns_.end());
  pieces_of_names_.merge(part.pieces_of_names_);
  listed_.merge(part.listed_);
  has_lists_ = has_lists_ || part.has_lists_;
  if (part.role_of_others_) role_of_others_ = part.role_of_others_;
}

void Roles::overrule(const SignalLists& lists) {
  if (!lists.inputs && !lists.outputs) return;
  const Roles before = std::exchange(*this, Roles(variables_by_bit_));
  has_lists_ = true;
  const ltl::Vocabulary known = before.vocabulary();
  if (lists.inputs) add_list(*lists.inputs, Role::input, lists, known);
  if (lists.outputs) add_list(*lists.outputs, Role::output, lists, known);

  std::optional<Role> other_side;
  if (!lists.inputs || !lists.outputs) other_side = lists.inputs ? Role::output : Role::input;
  role_of_others_ = other_side;
  for (const Declared& earlier : before.declared_) {
    const std::string& name = earlier.name.text;
    const auto role = role_of(name);
    if (!role) continue;
    if (role != earlier.role && !listed_.contains(ltl::canonical_name(name)) &&
        !role_by_pattern(name)) {
      moved_.push_back(name);
    }
    declare(earlier.name, *role);
  }
  if (!lists.is_partition) role_of_others_.reset();
}

void Roles::add_list(const Words& names, Role role, const SignalLists& lists,
                     const ltl::Vocabulary& known) {
  if (!lists.is_partition) require_distinct(names);
  for (const Word& name : names) {
    if (lists.is_partition && is_pattern(name.text)) {
      patterns_.push_back({{name, role}, Pattern(name)});
      continue;
    }
    if (lists.is_partition) refuse_broken_pattern(name);
    const ltl::SignalSet group = known.find_group(name.text);
    if (group.empty()) declare(name, role);
    for (const ltl::Signal signal : group) {
      declare({known.names()[signal], name.source, name.offset}, role);
    }
    for (std::size_t start = 0, end = 0; lists.is_partition && end < name.text.size();
         start = end + 1) {
      end = std::min(name.text.find_first_of(" \t\n;", start), name.text.size());
      pieces_of_names_.insert(ltl::canonical_name(name.text.substr(start, end - start)));
    }
  }
  for (const auto& entry : roles_) listed_.insert(entry.first);
}

void Roles::declare(const Word& name, Role role) {
  const auto [entry, is_new] = roles_.emplace(ltl::canonical_name(name.text), role);
  if (entry->second != role) name.fail(on_both_sides(name.text));
  if (is_new) declared_.push_back({name, role});
}

ltl::Vocabulary Roles::vocabulary() const {
  ltl::Vocabulary vocabulary([this](const std::string& name) { return role_of(name).has_value(); });
  for (const Role side : {Role::input, Role::output}) {
    for (const auto& [name, role] : declared_) {
      if (role == side) vocabulary.declare(name.text, name.source, name.offset);
    }
  }
  return vocabulary;
}

std::optional<Role> Roles::role_of(const std::string& name) const {
  const std::string canonical = ltl::canonical_name(name);
  if (const auto found = roles_.find(canonical); found != roles_.end()) return found->second;
  if (const auto role = role_by_pattern(name)) return role;
  if (goes_by_initials_) {
    const std::string initial = lower_case(name.substr(0, 1));
    if (initial == "i" || initial == "o") return initial == "i" ? Role::input : Role::output;
  }
  // A bit is not inferred to be an output if its bus is listed among the inputs, nor the other way
  // round.
  const bool is_named = pieces_of_names_.contains(canonical) ||
                        pieces_of_names_.contains(name.substr(0, name.find('[')));
  return is_named ? std::nullopt : role_of_others_;
}

bool Roles::matches(const Pattern& pattern, const std::string& name) const {
  const auto variable = variables_by_bit_.find(name);
  return pattern.matches(name) ||
         (variable != variables_by_bit_.end() && pattern.matches(variable->second));
}

std::optional<Role> Roles::role_by_pattern(const std::string& name) const {
  std::optional<Role> role;
  for (const auto& [written, pattern] : patterns_) {
    if (!matches(pattern, name)) continue;
    if (role && role != written.role) written.name.fail(on_both_sides(name));
    role = written.role;
  }
  return role;
}

void Roles::review(const ltl::Vocabulary& vocabulary, const std::vector<std::string>& signals,
                   std::vector<std::string>& warnings) const {
  std::vector<std::string> others;
  for (const std::string& name : signals) {
    if (!listed_.contains(ltl::canonical_name(name))) others.push_back(name);
  }
  if (!others.empty()) review_names(vocabulary, others, warnings);
  review_patterns(signals, others, warnings);
  if (!moved_.empty()) {
    warnings.push_back(
        fmt::format("the list that overrules the file leaves out {}{}, which thus becomes an {}",
                    text::quote(moved_[0]),
                    moved_.size() > 1 ? fmt::format(" (and {} more)", moved_.size() - 1) : "",
                    side_of(role_of(moved_[0]))));
  }
  const auto is_inferred = [&](const std::string& name) {
    return !roles_.contains(ltl::canonical_name(name));
  };
  if (goes_by_initials_ && std::ranges::any_of(signals, is_inferred)) {
    warnings.emplace_back(
        "without --ins or --outs, names that start with i are inputs, and those with o outputs");
  }
}

void Roles::review_names(const ltl::Vocabulary& vocabulary, const std::vector<std::string>& others,
                         std::vector<std::string>& warnings) const {
  std::map<std::string, std::string> by_folded_name;
  for (const std::string& other : others) {
    by_folded_name[lower_case(ltl::canonical_name(other))] = other;
    if (const auto bit = ltl::bus_and_index(other))
      by_folded_name.emplace(lower_case(bit->first), other);
  }
  std::size_t compared = 0;
  for (const Declared& declared : declared_) {
    const Word& name = declared.name;
    const std::string canonical = ltl::canonical_name(name.text);
    if (!listed_.contains(canonical)) continue;
    const auto twin = by_folded_name.find(lower_case(canonical));
    if (vocabulary.is_used(vocabulary.find(name.text).value())) {
      if (twin != by_folded_name.end() && twin->second.size() == name.text.size()) {
        warnings.push_back(fmt::format("{} differs from {} only in case, and is taken for an {}",
                                       text::quote(twin->second), text::quote(name.text),
                                       side_of(role_of(twin->second))));
      }
      continue;
    }
    const auto slip = [&](const std::string& other) {
      return fmt::format("no formula has the {} {}, and {} is taken for an {}",
                         side_of(declared.role), text::quote(name.text), text::quote(other),
                         side_of(role_of(other)));
    };
    if (twin != by_folded_name.end()) {
      name.fail(slip(twin->second) + "; list each signal as the formulas spell it");
    }
    if (++compared > max_names_to_compare) continue;
    const auto alike = std::ranges::find_if(others, [&](const std::string& other) {
      runtime::checkpoint();
      return ltl::look_alike(name.text, other);
    });
    if (alike != others.end()) warnings.push_back(slip(*alike));
  }
}

void Roles::review_patterns(const std::vector<std::string>& signals,
                            const std::vector<std::string>& others,
                            std::vector<std::string>& warnings) const {
  const auto first_match = [&](const Pattern& pattern, const std::vector<std::string>& names) {
    return std::ranges::find_if(names,
                                [&](const std::string& name) { return matches(pattern, name); });
  };
  for (const auto& [written, pattern] : patterns_) {
    if (first_match(pattern, signals) != signals.end()) continue;
    const std::string cause = "no signal matches " + text::quote(written.name.text);
    const auto twin = first_match(Pattern(written.name, /*ignore_case=*/true), others);
    if (twin != others.end()) {
      written.name.fail(
          fmt::format("{}, though {} would in another case", cause, text::quote(*twin)));
    }
    warnings.push_back(cause);
  }
}

}  // namespace veil::io
