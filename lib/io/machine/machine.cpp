#include "io/machine/machine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/formats/foreign_format.hpp"
#include "io/machine/foreign_circuit.hpp"
#include "io/machine/gates.hpp"
#include "io/machine/ports.hpp"
#include "io/machine/table.hpp"
#include "io/problem/load.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::io {
namespace {

using automata::Automaton;
using automata::Player;
using automata::State;
using problem::Privacy;
using problem::Problem;

/// Within a step, the outputs `early` are set before the inputs `late` can be read.
struct EarlyOutputs {
  ltl::SignalSet early;
  ltl::SignalSet late;
  std::string_view breach;  ///< in words that follow the name of a state
};

/// A step sets the masks first and the certificates last; the semantics orders the rest.
std::vector<EarlyOutputs> precedences(const Problem& problem, const Ports& ports, Player player) {
  const bool is_moore = problem.semantics == problem::Semantics::moore;
  std::vector<EarlyOutputs> all;
  if (player == Player::system) {
    all.push_back({problem.mask_signals(), ports.inputs,
                   "has masks that depend on the step's inputs, though they are set first"});
    all.push_back({is_moore ? problem.controlled() : ltl::SignalSet(), ports.inputs,
                   "has outputs that depend on the step's inputs, which Moore semantics forbids"});
  } else {
    all.push_back({ports.outputs, ports.certificates,
                   "sets inputs that depend on the step's certificates, which follow them"});
    all.push_back({ports.outputs, is_moore ? ltl::SignalSet() : problem.outputs(),
                   "sets inputs that depend on the step's outputs, which Mealy semantics forbids"});
  }
  std::erase_if(all, [](const EarlyOutputs& p) { return p.early.empty() || p.late.empty(); });
  return all;
}

bool keeps(const machine::Controller& controller, const EarlyOutputs& precedence) {
  machine::SymbolicMachine machine = controller.keep_outputs(precedence.early).in_latches();
  machine.inputs = precedence.late;
  return base::set_intersection(reacting_variables(machine), precedence.early).empty();
}

dd::Diagram letters_of(const Automaton& automaton, State state) {
  dd::Diagram letters = automaton.manager.constant(false);
  for (const automata::Edge& edge : automaton.edges[state]) letters |= edge.label;
  return letters;
}

/// The value of each output as a function of the inputs; absent if the letters leave a choice.
std::optional<std::vector<dd::Diagram>> reaction_of(const dd::Diagram& letters,
                                                    const ltl::SignalSet& outputs) {
  const dd::Manager manager = letters.manager();
  const dd::Diagram all = manager.variables(outputs);
  std::vector<dd::Diagram> values;
  for (const ltl::Signal output : outputs) {
    values.push_back(dd::and_exists(all, letters, manager.literal(output, true)));
    if (dd::intersects(values.back(),
                       dd::and_exists(all, letters, manager.literal(output, false)))) {
      return std::nullopt;
    }
  }
  return values;
}

/// Requires a deterministic automaton with an edge for each input.
dd::Diagram successor_of(const Automaton& automaton, State state, const ltl::SignalSet& outputs) {
  const dd::Manager& manager = automaton.manager;
  const dd::Diagram all = manager.variables(outputs);
  dd::Diagram next = manager.terminal(automaton.edges[state].front().target);
  for (const automata::Edge& edge : automaton.edges[state]) {
    next = ite(dd::exists(all, edge.label), manager.terminal(edge.target), next);
  }
  return next;
}

class MachineReader {
 public:
  MachineReader(const Input& input, const Problem& problem, Privacy privacy, Player player)
      : file_(open_machine(input, problem)),
        problem_(problem),
        ports_(match_ports(file_, problem, privacy, player)),
        precedences_(precedences(problem, ports_, player)),
        certifies_(privacy == Privacy::certified && player == Player::system) {}

  LoadedMachine read(States states) {
    const Aiger* circuit = std::get_if<Aiger>(&file_.body);
    LoadedMachine result = circuit != nullptr
                               ? from_circuit(*circuit, states)
                               : from_listing(std::get<Listing>(std::move(file_.body)));
    result.hidden = ports_.hidden;
    result.certified = certified();
    result.coin_names = ports_.coin_names;
    result.starts_anywhere = ports_.coin_names.size() > file_.coins.size();
    if (circuit != nullptr) result.warnings = doubts_about(*circuit, problem_);
    if (result.starts_anywhere) {
      result.warnings.emplace_back(
          "registers without an initial value are judged for every such value, which counts as a "
          "coin that nobody sees");
    }
    if (certifies_) {
      require_certificate_names(problem_,
                                problem_.hidden.value_or(result.hidden.value_or(result.certified)));
    }
    return result;
  }

 private:
  LoadedMachine from_listing(Listing listing) {
    Automaton computations = reachable_part(renamed(std::move(listing.automaton)));
    machine::Machine machine{computations.manager, ports_.inputs, ports_.outputs};
    bool leaves_outputs_free = false;
    for (State state = 0; state < computations.size(); ++state) {
      runtime::checkpoint();
      const dd::Diagram letters = letters_of(computations, state);
      if (const auto fault = reaction_fault(letters)) {
        const Word name = listing.describe(originals_[state]);
        name.fail(fmt::format("{} {}", name.text, *fault));
      }
      if (leaves_outputs_free) continue;
      auto reaction = reaction_of(letters, ports_.outputs);
      leaves_outputs_free = !reaction;
      if (reaction) machine.states.push_back({.outputs = std::move(*reaction)});
    }
    if (leaves_outputs_free || !is_deterministic(computations)) {
      return {
          machine::NondeterministicMachine{ports_.inputs, ports_.outputs, std::move(computations)},
          leaves_outputs_free};
    }
    for (State state = 0; state < computations.size(); ++state) {
      machine.states[state].next = successor_of(computations, state, ports_.outputs);
    }
    return {std::move(machine)};
  }

  LoadedMachine from_circuit(const Aiger& circuit, States states) {
    if (states == States::as_needed && can_keep_latches(circuit)) {
      if (auto listing = modest_listing(circuit)) return from_listing(std::move(*listing));
      machine::Controller controller = gate_machine(circuit, ports_.matched, ports_.inputs);
      if (!compares_runs(problem_)) controller = controller.in_latches();
      // Whether an output that reads an input does so in a reachable state, only a list tells.
      if (std::ranges::all_of(precedences_, [&](const auto& p) { return keeps(controller, p); })) {
        return {std::move(controller)};
      }
    }
    return from_listing(listing_of(circuit, file_.source));
  }

  /// Listed states give shorter witnesses, and let the judge stop at the first leak.
  [[nodiscard]] std::optional<Listing> modest_listing(const Aiger& circuit) const {
    constexpr std::size_t modest_effort = 2'000'000;
    // A list has diagrams over the inputs, which a wide data path can make huge. Two runs are
    // compared without any.
    constexpr std::size_t few_inputs = 12;
    if (compares_runs(problem_) && circuit.inputs.size() > few_inputs) return std::nullopt;
    try {
      return listing_of(circuit, file_.source, modest_effort);
    } catch (const runtime::TooLarge&) {
      return std::nullopt;
    }
  }

  /// Latches cannot stand for a choice: of their first values, or of a certificate that is missing.
  [[nodiscard]] bool can_keep_latches(const Aiger& circuit) const {
    const ltl::SignalSet hidden = problem_.hidden.value_or(certified());
    for (std::size_t secret = 0; certifies_ && secret < problem_.secrets.size(); ++secret) {
      if (!base::is_subset(problem_.certificates(secret, hidden), ports_.outputs)) return false;
    }
    return std::ranges::all_of(circuit.latches,
                               [](const auto& l) { return l.initial.has_value(); });
  }

  [[nodiscard]] ltl::SignalSet certified() const {
    const auto is_seen = [&](ltl::Signal signal) {
      return std::ranges::any_of(problem_.secrets, [&](const problem::Secret& secret) {
        return !base::contains(problem_.observers[secret.observer].hidden, signal);
      });
    };
    std::vector<std::size_t> counts(problem_.signals.size());
    ltl::SignalSet signals;
    for (const ltl::Signal copy : ports_.certificates) {
      const ltl::Signal signal = problem_.signals.original_of(copy);
      if (++counts[signal] == problem_.secrets.size() && is_seen(signal)) signals.push_back(signal);
    }
    return problem_.signals.whole(signals);
  }

  /// The file's automaton over the problem's signals, in the file's order of variables.
  [[nodiscard]] Automaton renamed(Automaton automaton) const {
    std::vector<dd::Variable> order;
    std::vector<dd::Variable> dropped;
    for (const dd::Variable variable : automaton.manager.order()) {
      ports_.matched[variable] ? order.push_back(*ports_.matched[variable])
                               : dropped.push_back(variable);
    }
    const dd::Diagram projected = automaton.manager.variables(dropped);
    for (auto& edges : automaton.edges) {
      for (automata::Edge& edge : edges) edge.label = dd::exists(projected, edge.label);
    }
    const dd::Manager manager(order);
    dd::Substitution substitution;
    for (dd::Variable variable = 0; variable < ports_.matched.size(); ++variable) {
      if (const auto signal = ports_.matched[variable]) {
        substitution.emplace_back(variable, manager.literal(*signal));
      }
    }
    return automata::StoredAutomaton(automaton).load(manager, substitution);
  }

  Automaton reachable_part(Automaton whole) {
    Automaton part{whole.manager};
    for (const State state : whole.initial) part.initial.push_back(originals_(state));
    while (part.size() < originals_.size()) {
      part.edges.push_back(std::move(whole.edges[originals_[part.size()]]));
      for (automata::Edge& edge : part.edges.back()) edge.target = originals_(edge.target);
    }
    return part;
  }

  [[nodiscard]] std::string text_of(const dd::Cube& cube) const {
    std::string text;
    for (const auto& [signal, value] : cube) {
      text += fmt::format("{}{}{}", text.empty() ? "" : " & ", value ? "" : "!",
                          problem_.name_of(signal));
    }
    return text.empty() ? "any input" : "the input " + text::quote(text);
  }

  /// What is wrong with a state that has these letters, in words that follow its name.
  [[nodiscard]] std::optional<std::string> reaction_fault(const dd::Diagram& letters) const {
    const auto without = [manager = letters.manager()](const ltl::SignalSet& set,
                                                       const dd::Diagram& f) {
      return dd::exists(manager.variables(set), f);
    };
    const dd::Diagram unanswered = !without(ports_.outputs, letters);
    if (!unanswered.is_false()) return "has no move for " + text_of(dd::some_cube(unanswered));
    for (const auto& [early, late, breach] : precedences_) {
      const dd::Diagram choices = without(base::set_difference(ports_.outputs, early), letters);
      if (without(late, choices) != choices) return std::string(breach);
    }
    return std::nullopt;
  }

  MachineFile file_;
  const Problem& problem_;
  Ports ports_;
  std::vector<EarlyOutputs> precedences_;
  bool certifies_;
  base::Numbering<State> originals_;  ///< the file's state for each reachable one
};

}  // namespace

LoadedMachine read_machine(const MachineSource& machine, const Problem& problem, Privacy privacy,
                           States states) {
  const Input& file = machine.input();
  if (!looks_like_table(file))
    return MachineReader(file, problem, privacy, Player::system).read(states);
  const text::Source source = read_text(file);
  if (privacy == Privacy::certified && !problem.secrets.empty()) {
    source.fail(0,
                "a table is judged under plain privacy; certificates are read from HOA and AIGER");
  }
  try {
    return read_table(source, problem);
  } catch (const text::InputError&) {
    refuse_if_foreign(source.name(), source.text(), machine_formats);
    throw;
  }
}

LoadedMachine read_counter_strategy(const MachineSource& machine, const Problem& problem,
                                    Privacy privacy, States states) {
  return MachineReader(machine.input(), problem, privacy, Player::environment).read(states);
}

}  // namespace veil::io
