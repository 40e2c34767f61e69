#include "io/problem/keys/arguments.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <optional>
#include <utility>

namespace veil::io {
namespace {

/// ltlsynt lets an option follow a file's name after a slash. This is where it starts, if it does.
std::optional<std::size_t> option_after_file(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  if (slash == std::string::npos) return std::nullopt;
  const std::string file = path.substr(0, slash);
  std::error_code absent;
  const auto status = std::filesystem::status(file, absent);
  const bool is_file = file == "-" || (exists(status) && !is_directory(status));
  return is_file ? std::optional(slash + 1) : std::nullopt;
}

[[noreturn]] void refuse_without(std::string_view flag) {
  throw text::InputError(fmt::format("must follow the {} that it belongs to", flag));
}

StatedSecret& last_step_secret(Statement& statement) {
  auto& secrets = statement.secrets;
  if (secrets.empty() || !secrets.back().hindsight || secrets.back().independent_of)
    refuse_without("--never-knows");
  return secrets.back();
}

}  // namespace

void add_formula_file(Statement& statement, const Argument& path) {
  if (option_after_file(path.text))
    throw text::InputError("cannot read a column of a CSV file; give a file of formulas");
  statement.formula_files.push_back({path.text});
}

void add_tlsf_file(Statement& statement, const Argument& path) {
  const auto option = option_after_file(path.text);
  statement.tlsf_files.push_back({option ? path.text.substr(0, *option - 1) : path.text});
  if (option) add_parameters(statement, {"--param", path.text.substr(*option)});
}

void add_parameters(Statement& statement, const Argument& settings) {
  for (Setting& setting : parse_settings(settings.source()))
    statement.parameters.push_back(std::move(setting));
}

void add_costs(Statement& statement, const Argument& settings) {
  for (const auto& [name, value] : parse_settings(settings.source())) {
    StatedCost& entry = statement.costs.emplace_back(StatedCost{name});
    if (value.text == "never") continue;
    entry.cost = parse_natural(
        value, fmt::format("the cost of {}, unless 'never',", text::quote(name.text)));
  }
}

void add_secret(Statement& statement, const Argument& formula) {
  statement.secrets.push_back({formula.formula()});
}

void add_step_secret(Statement& statement, const Argument& formula) {
  const Document secret = formula.formula();
  statement.secrets.push_back({.secret = secret, .hindsight = Word{"0", secret.source}});
}

void add_independence(Statement& statement, const Argument& inputs) {
  statement.secrets.push_back(independence_of(inputs.names(), inputs.word()));
}

void add_trigger(Statement& statement, const Argument& formula) {
  auto& secrets = statement.secrets;
  if (secrets.empty() || secrets.back().hindsight || secrets.back().trigger)
    refuse_without("--secret");
  secrets.back().trigger = formula.formula();
}

void add_hindsight(Statement& statement, const Argument& steps) {
  Word& hindsight = last_step_secret(statement).hindsight.value();
  const bool is_given_twice = hindsight.source.name() == steps.flag;
  if (is_given_twice) refuse_without("--never-knows");
  hindsight = steps.word();
}

void add_max_posterior(Statement& statement, const Argument& bound) {
  if (statement.secrets.empty()) {
    statement.max_posterior = bound.word();
    return;
  }
  StatedSecret& secret = last_step_secret(statement);
  if (secret.max_posterior) refuse_without("--never-knows");
  secret.max_posterior = bound.word();
}

}  // namespace veil::io
