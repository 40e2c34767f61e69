#include "readers.hpp"

#include "helpers/flags.hpp"
#include "io/formats/graph.hpp"
#include "io/formats/text.hpp"
#include "io/machine/machine.hpp"
#include "io/machine/trace.hpp"
#include "io/problem/load.hpp"
#include "io/write/machine.hpp"

namespace veil::test {
namespace {

using io::Input;
using problem::Privacy;
using problem::Problem;

/// Keeps the fuzzer from opening the files of the machine that it runs on.
bool may_name_a_file(const std::string& bytes) {
  const text::Source source = io::decode("", bytes);
  return source.text().find("file") != std::string::npos ||
         source.text().find("log") != std::string::npos ||
         source.text().find("graph") != std::string::npos ||
         source.text().find("\\u007") != std::string::npos ||
         source.text().find("\\u006") != std::string::npos;
}

Problem problem_of(const std::string& json) {
  return io::load_problem({.problem = Input{"problem.json", json}}).problem;
}

/// What was read is also written, in the format that the length of the text picks.
void read_machine(const Input& input, bool is_counter_strategy) {
  const Problem problem = problem_of(R"({"inputs": ["a", "b"], "outputs": ["c"],
      "secrets": ["G a"], "coins": true})");
  const std::size_t size = input.text.value().size();
  const Privacy privacy = size % 2 == 0 ? Privacy::plain : Privacy::certified;
  const io::LoadedMachine loaded = is_counter_strategy
                                       ? io::read_counter_strategy(input, problem, privacy)
                                       : io::read_machine(input, problem, privacy);
  if (!loaded.controller.is_listed()) return;
  if (loaded.controller.chances() != nullptr) {
    io::write_machine(problem, loaded.controller, {},
                      size % 4 == 0 ? io::MachineFormat::table : io::MachineFormat::c);
    return;
  }
  const bool as_hoa = loaded.controller.is_deterministic() && size / 2 % 2 == 0;
  io::write_machine(problem, loaded.controller, loaded.hidden.value_or(ltl::SignalSet()),
                    as_hoa ? io::MachineFormat::hoa : io::MachineFormat::dot);
}

void read_trace(const Input& input) {
  static const Problem problem = problem_of(R"({"inputs": ["a", {"name": "x", "range": [-5, 5000]},
      {"name": "gear", "values": ["park", "drive", "Drive"]}], "outputs": ["c"], "coins": true})");
  io::read_trace(input, problem, {"toss"});
}

}  // namespace

void read_with(std::string_view reader, const std::string& bytes) {
  const Input input{"fuzz." + std::string(reader), bytes};
  if (reader == "ltl") {
    io::ProblemRequest request = test::request({{"--ins", "Grant,F,r_0"}});
    request.overrides.formula_files = {input};
    io::load_problem(request);
  } else if (reader == "part") {
    io::ProblemRequest request = test::request({{"--formula", "G(a -> F b)"}});
    request.overrides.part_file = input;
    io::load_problem(request);
  } else if (reader == "list") {
    io::load_problem(
        test::request({{"--formula", "G(a -> F r_0)"}, {"--ins", "a"}, {"--hide", bytes}}));
  } else if (reader == "machine" || reader == "counter_strategy") {
    read_machine(input, reader != "machine");
  } else if (reader == "table" || reader == "circuit") {
    io::ProblemRequest request = test::request({{"--ins", "a,b"}});
    const io::Format format = reader == "table" ? io::Format::table : io::Format::circuit;
    request.overrides.spec = {{format, io::read_text(input), input.path}};
    io::load_problem(request);
  } else if (reader == "edges") {
    io::parse_edge_list(io::read_text(input));
  } else if (reader == "trace") {
    read_trace(input);
  } else if (reader != "json" || !may_name_a_file(bytes)) {
    io::load_problem({.problem = input});
  }
}

}  // namespace veil::test
