#include "io/write/hoa/hoa.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "io/write/hoa/labels.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/text/escape.hpp"

namespace veil::io {
namespace {

/// Beyond this many edges in a state, outputs are written as formulas of the inputs.
constexpr std::size_t max_plain_moves = 256;

std::string opening(const problem::Problem& problem, std::size_t states) {
  const std::string name =
      problem.name.empty() ? "" : "name: " + text::in_quotes(text::one_line(problem.name)) + "\n";
  return fmt::format("HOA: v1\n{}States: {}\n", name, states);
}

std::string ap_header(const problem::Problem& problem, const std::vector<ltl::Signal>& signals) {
  std::string line = fmt::format("AP: {}", signals.size());
  for (const ltl::Signal signal : signals) line += " " + text::in_quotes(problem.name_of(signal));
  return line + "\n";
}

std::string numbers_header(std::string line, const ltl::SignalSet& signals,
                           const HoaLabels& labels) {
  std::vector<std::size_t> numbers;
  for (const ltl::Signal signal : signals) numbers.push_back(labels.number_of(signal));
  std::sort(numbers.begin(), numbers.end());
  for (const std::size_t number : numbers) line += fmt::format(" {}", number);
  return line + "\n";
}

std::string move_label(const Move& move, const ltl::SignalSet& outputs, HoaLabels& labels) {
  std::vector<std::string> factors;
  if (!move.inputs.is_true() || outputs.empty()) factors.push_back(labels.factor(move.inputs));
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const dd::Diagram& value = move.outputs[i];
    if (value.is_terminal()) {
      factors.push_back(labels.literal(outputs[i], value.is_true()));
    } else {
      const std::string unset = labels.factor(!value);
      factors.push_back(fmt::format("({1}&!{0} | {2}&{0})", labels.number_of(outputs[i]), unset,
                                    labels.factor(value)));
    }
  }
  return fmt::to_string(fmt::join(factors, "&"));
}

bool has_constant_outputs(const std::vector<std::vector<Move>>& edges) {
  for (const std::vector<Move>& state : edges) {
    for (const Move& move : state) {
      if (!std::ranges::all_of(move.outputs, &dd::Diagram::is_terminal)) return false;
    }
  }
  return true;
}

/// The inputs in the order of the machine's diagrams, and each output after the last that it reads.
std::vector<ltl::Signal> interleaved_signals(const machine::Machine& machine) {
  std::map<ltl::Signal, std::size_t> places;
  for (const ltl::Signal input : machine.inputs) places[input] = 0;
  const std::vector<dd::Variable>& order = machine.manager.order();
  for (std::size_t level = 0; level < order.size(); ++level) {
    if (places.contains(order[level])) places[order[level]] = 2 * level;
  }
  for (std::size_t i = 0; i < machine.outputs.size(); ++i) {
    std::size_t& place = places[machine.outputs[i]];
    for (const machine::Machine::State& state : machine.states) {
      for (const ltl::Signal input : dd::support(state.outputs[i])) {
        place = std::max(place, places[input] + 1);
      }
    }
  }
  std::vector<ltl::Signal> signals = base::set_union(machine.inputs, machine.outputs);
  std::stable_sort(signals.begin(), signals.end(),
                   [&](ltl::Signal a, ltl::Signal b) { return places[a] < places[b]; });
  return signals;
}

std::string machine_text(const MachineView& view, const std::vector<std::vector<Move>>& edges,
                         const std::vector<ltl::Signal>& signals, HoaLabels& labels) {
  const ltl::SignalSet& outputs = view.machine.outputs;
  std::string body;
  for (std::size_t state = 0; state < edges.size(); ++state) {
    body += fmt::format("State: {}\n", state);
    for (const Move& move : edges[state]) {
      body += fmt::format("[{}] {}\n", move_label(move, outputs, labels), move.target);
    }
  }
  const ltl::SignalSet coins = coins_among(view.problem, view.machine.inputs);
  const ltl::SignalSet hidden = base::set_intersection(view.hidden, base::sorted_set(signals));
  return opening(view.problem, edges.size()) + "Start: 0\n" + ap_header(view.problem, signals) +
         "acc-name: all\nAcceptance: 0 t\n" +
         "properties: trans-labels explicit-labels state-acc deterministic\n" +
         numbers_header("controllable-AP:", outputs, labels) +
         numbers_header("hidden-AP:", hidden, labels) +
         (coins.empty() ? "" : numbers_header("coin-AP:", coins, labels)) + labels.aliases() +
         "--BODY--\n" + body + "--END--\n";
}

std::string parity_condition(std::uint32_t set_count) {
  std::string condition = "Inf(0)";
  for (std::uint32_t set = 1; set < set_count; ++set) {
    if (set > 1) condition = fmt::format("({})", condition);
    condition = set % 2 == 0 ? fmt::format("Inf({}) | {}", set, condition)
                             : fmt::format("Fin({}) & {}", set, condition);
  }
  return condition;
}

std::string acceptance_headers(const MarkedAutomaton& automaton) {
  const std::uint32_t count = automaton.set_count;
  const auto headers = [&](const std::string& name, const std::string& condition) {
    return fmt::format("acc-name: {}\nAcceptance: {} {}\n", name, count, condition);
  };
  using enum MarkedAutomaton::Acceptance;
  if (automaton.acceptance == buchi) return headers("Buchi", "Inf(0)");
  if (automaton.acceptance == co_buchi) return headers("co-Buchi", "Fin(0)");
  if (automaton.acceptance == parity_max_even) {
    return headers(fmt::format("parity max even {}", count), parity_condition(count));
  }
  std::string all = count == 0 ? "t" : "Inf(0)";
  for (std::uint32_t set = 1; set < count; ++set) all += fmt::format("&Inf({})", set);
  return headers(fmt::format("generalized-Buchi {}", count), all);
}

std::string properties_header(const MarkedAutomaton& automaton) {
  std::string line = "properties: trans-labels explicit-labels";
  line += automaton.marks == MarkedAutomaton::Marks::on_states ? " state-acc" : " trans-acc";
  if (automaton.acceptance == MarkedAutomaton::Acceptance::parity_max_even) {
    line += " colored complete deterministic";
  }
  bool universal = std::any_of(automaton.initial.begin(), automaton.initial.end(),
                               [](const auto& targets) { return targets.size() > 1; });
  for (const auto& edges : automaton.edges) {
    for (const auto& edge : edges) universal = universal || edge.targets.size() > 1;
  }
  return line + (universal ? " univ-branch\n" : "\n");
}

std::string marks_text(const std::vector<std::uint32_t>& marks) {
  return marks.empty() ? "" : fmt::format(" {{{}}}", fmt::join(marks, " "));
}

}  // namespace

std::string write_hoa(const MachineView& view) {
  const machine::Machine& machine = view.machine;
  std::vector<std::vector<Move>> edges;
  edges.reserve(machine.states.size());
  for (const auto& state : machine.states) edges.push_back(moves(state, max_plain_moves));

  // Other tools order their diagrams as the `AP:` header does, so that order matters unless the
  // labels are simple.
  if (has_constant_outputs(edges)) {
    std::vector<ltl::Signal> signals = machine.inputs;
    signals.insert(signals.end(), machine.outputs.begin(), machine.outputs.end());
    HoaLabels labels(signals);
    std::string text = machine_text(view, edges, signals, labels);
    if (labels.aliases().empty()) return text;
  }
  const std::vector<ltl::Signal> signals = interleaved_signals(machine);
  HoaLabels labels(signals);
  return machine_text(view, edges, signals, labels);
}

std::string write_hoa(const MarkedAutomaton& automaton, const problem::Problem& problem,
                      const ltl::SignalSet& propositions,
                      const std::optional<ltl::SignalSet>& controllable) {
  const bool on_states = automaton.marks == MarkedAutomaton::Marks::on_states;
  HoaLabels labels(propositions);
  std::string body;
  for (std::size_t state = 0; state < automaton.edges.size(); ++state) {
    const auto& edges = automaton.edges[state];
    body += fmt::format("State: {}{}\n", state,
                        on_states && !edges.empty() ? marks_text(edges.front().marks) : "");
    for (const auto& edge : edges) {
      body += fmt::format("[{}] {}{}\n", labels.label(edge.label), fmt::join(edge.targets, "&"),
                          on_states ? "" : marks_text(edge.marks));
    }
  }
  std::string header = opening(problem, automaton.edges.size());
  for (const auto& targets : automaton.initial) {
    header += fmt::format("Start: {}\n", fmt::join(targets, "&"));
  }
  return header + ap_header(problem, propositions) + acceptance_headers(automaton) +
         properties_header(automaton) +
         (controllable ? numbers_header("controllable-AP:", *controllable, labels) : "") +
         labels.aliases() + "--BODY--\n" + body + "--END--\n";
}

}  // namespace veil::io
