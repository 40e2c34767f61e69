#include "support/base/sorted.hpp"
#include "veil/internals.hpp"

namespace veil {
namespace {

io::LoadedProblem read(const std::optional<io::Input>& input, const Overrides& overrides,
                       const Limits& limits) {
  return within(limits, [&] {
    return io::load_problem({input, statement_of(overrides), overrides.for_judging});
  });
}

}  // namespace

Problem::Problem(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Problem Problem::load(const std::filesystem::path& file) { return load(file, {}); }

Problem Problem::load(const std::filesystem::path& file, const Overrides& overrides,
                      const Limits& limits) {
  const auto input = file.empty() ? std::nullopt : std::optional(io::Input{file.string()});
  return Problem(std::make_shared<Data>(Data{read(input, overrides, limits)}));
}

Problem Problem::parse(std::string_view text) { return parse(text, {}); }

Problem Problem::parse(std::string_view text, const Overrides& overrides, const Limits& limits) {
  const io::Input input{"problem", std::string(text)};
  return Problem(std::make_shared<Data>(Data{read(input, overrides, limits)}));
}

Problem Problem::build(const Definition& definition) { return build(definition, {}); }

Problem Problem::build(const Definition& definition, const Limits& limits) {
  return within(limits, [&] {
    return Problem(std::make_shared<Data>(Data{io::load_statement(statement_of(definition))}));
  });
}

Signals Problem::inputs() const {
  const problem::Problem& posed = data_->loaded.problem;
  return posed.signals.unit_names(posed.inputs());
}

Signals Problem::outputs() const {
  const problem::Problem& posed = data_->loaded.problem;
  return posed.signals.unit_names(posed.outputs());
}

std::vector<std::string> Problem::secrets() const {
  std::vector<std::string> names;
  for (const problem::Secret& secret : data_->loaded.problem.secrets) names.push_back(secret.name);
  return names;
}

Values Problem::values_in(const Signals& step) const {
  const problem::Problem& posed = data_->loaded.problem;
  Values undeclared;
  for (const std::string& name : step) undeclared[name] = true;
  ltl::SignalSet letter;
  for (ltl::Signal signal = 0; signal < posed.signals.size(); ++signal) {
    if (undeclared.erase(posed.name_of(signal)) > 0) letter.push_back(signal);
  }
  Values values = values_of(posed, base::set_union(posed.inputs(), posed.controlled()), letter);
  values.merge(undeclared);
  return values;
}

std::vector<std::string> Problem::warnings() const { return data_->loaded.warnings; }

}  // namespace veil
