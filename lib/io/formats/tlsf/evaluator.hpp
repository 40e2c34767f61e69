#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "io/formats/tlsf/file.hpp"
#include "io/formats/tlsf/values.hpp"

namespace veil::io::tlsf {

/// How many calls of definitions may be unfinished at once.
inline constexpr std::size_t max_recursion = 100'000;

/// Evaluates expressions. What remains to be done lies on a stack of tasks rather than on the
/// machine's, so no depth of nesting or recursion can overflow that.
class Evaluator {
 public:
  Evaluator(const File& file, Values& values)
      : file_(file), values_(values), skips_operands_(!values.keeps_constants()) {}

  /// Gives a meaning to a new global name. A definition must outlive the evaluator.
  void define(const Function& definition);
  void bind(const Name& name, Value value);

  Value evaluate(Ref expression);

 private:
  using Meaning = std::variant<Value, const Function*>;
  struct Local {
    std::string_view name;
    Value value;
  };
  /// `variable IN from`, or `from < variable <= to` and the like.
  struct Iterator {
    std::string_view variable;
    Ref from;
    std::optional<Ref> to;
    Operation first_comparison = Operation::element;
    Operation second_comparison = Operation::element;
  };

  void add_global(const Name& name, Meaning meaning);
  [[noreturn]] void refuse_name(const Expression& use) const;

  /// Tasks run last in, first out. Evaluating an expression leaves its value on `results_`.
  void schedule(std::function<void()> task) { tasks_.push_back(std::move(task)); }
  void schedule(Ref expression);
  Value take_result();
  Value run(Ref expression);

  void start(Ref ref);
  void finish(const Expression& expression);
  void finish_connective(const Expression& expression);
  void look_up(const Expression& use);
  void call(const Function& definition, const Expression& use);
  void try_case(const Function& definition, std::size_t index, const Expression& use);
  bool match(Value subject, Ref pattern);

  [[nodiscard]] Iterator iterator_of(Ref ref) const;
  void start_loop(const Expression& big, std::size_t level);
  Value take_domain(const Iterator& iterator, std::size_t offset);
  void continue_loop(const Expression& big, std::size_t level, const Elements& domain,
                     std::size_t position);

  const File& file_;
  Values& values_;
  /// A right operand is not evaluated if a condition on the left decides the result.
  bool skips_operands_;
  std::map<std::string_view, Meaning> globals_;
  std::map<std::pair<const Function*, std::vector<Value>>, Value> known_calls_;
  std::vector<std::function<void()>> tasks_;
  std::vector<Value> results_;
  std::vector<Local> locals_;
  std::vector<std::size_t> scopes_{0};  ///< where the locals of each unfinished call start
};

}  // namespace veil::io::tlsf
