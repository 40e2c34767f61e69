#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "io/problem/lists.hpp"
#include "io/problem/patterns.hpp"
#include "ltl/parse/vocabulary.hpp"
#include "problem/problem.hpp"

namespace veil::io {

/// Which signals are inputs and which are outputs, as files and flags overrule one another.
class Roles {
 public:
  /// A pattern that matches a variable's name matches its bits.
  explicit Roles(std::map<std::string, std::string> variables_by_bit = {})
      : variables_by_bit_(std::move(variables_by_bit)) {}

  /// Adds the signals of one more part of the specification.
  void merge(const SignalLists& lists);

  /// Gives a signal its side if a formula names it, without declaring it.
  void offer(const std::string& name, problem::Role role) {
    roles_.emplace(ltl::canonical_name(name), role);
  }
  /// Declares the signal as no list does, so that others can still be inferred.
  void adopt(const Word& name, problem::Role role) { declare(name, role); }
  [[nodiscard]] bool has_lists() const { return has_lists_; }
  /// Two lists replace all that was said before. One list fixes its own side, and the other
  /// signals so far go to the other. A name may stand for a bus that is known so far.
  void overrule(const SignalLists& lists);

  /// If no list was given, names that start with i are inputs and those with o outputs, as in
  /// ltlsynt.
  void fall_back_on_initials() { goes_by_initials_ = !has_lists_; }

  /// The declared signals, inputs first, and leave to infer others. It refers to this object.
  [[nodiscard]] ltl::Vocabulary vocabulary() const;
  /// Formulas may add signals to that vocabulary.
  [[nodiscard]] bool infers() const {
    return role_of_others_ || !patterns_.empty() || goes_by_initials_;
  }

  /// Absent for a name that is neither declared nor to be inferred.
  [[nodiscard]] std::optional<problem::Role> role_of(const std::string& name) const;

  /// Looks for a slip that has put one of the `signals` on the wrong side, once the formulas are
  /// read. It refuses a sure one, and warns of a likely one.
  void review(const ltl::Vocabulary& vocabulary, const std::vector<std::string>& signals,
              std::vector<std::string>& warnings) const;

 private:
  struct Declared {
    Word name;
    problem::Role role;
  };
  struct DeclaredPattern {
    Declared written;
    Pattern pattern;
  };

  void declare(const Word& name, problem::Role role);
  void add_list(const Words& names, problem::Role role, const SignalLists& lists,
                const ltl::Vocabulary& known);
  [[nodiscard]] bool matches(const Pattern& pattern, const std::string& name) const;
  [[nodiscard]] std::optional<problem::Role> role_by_pattern(const std::string& name) const;
  void review_names(const ltl::Vocabulary& vocabulary, const std::vector<std::string>& others,
                    std::vector<std::string>& warnings) const;
  void review_patterns(const std::vector<std::string>& signals,
                       const std::vector<std::string>& others,
                       std::vector<std::string>& warnings) const;

  std::map<std::string, std::string> variables_by_bit_;
  bool has_lists_ = false;
  bool goes_by_initials_ = false;
  std::vector<Declared> declared_;
  std::map<std::string, problem::Role> roles_;  ///< by canonical name
  std::vector<DeclaredPattern> patterns_;
  std::optional<problem::Role> role_of_others_;
  /// After `--ins 'a b'`, to infer that `a` is an output would be a silent misreading.
  std::set<std::string> pieces_of_names_;
  /// The canonical names that a list has, as opposed to those that it leaves to the other side.
  std::set<std::string> listed_;
  /// Those that changed sides because a later list left them out.
  std::vector<std::string> moved_;
};

}  // namespace veil::io
