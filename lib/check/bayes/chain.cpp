#include "check/bayes/chain.hpp"

#include <map>
#include <unordered_map>

#include "automata/prefix_monitor.hpp"
#include "determinize/determinize.hpp"
#include "machine/runner.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::check {
namespace {

using automata::State;
using ltl::SignalSet;
using problem::Problem;

std::vector<problem::Weight> weights_of(const Problem& problem) {
  return problem.weights.value_or(std::vector<problem::Weight>{});
}

std::vector<problem::Summand> summands_of(const Problem& problem) {
  return problem.running_cost ? problem.running_cost->summands : std::vector<problem::Summand>{};
}

/// The formulas that the chain follows: those of the secrets, then of the summands, then of the
/// weights.
std::vector<ltl::Formula> watched_formulas(const Problem& problem) {
  std::vector<ltl::Formula> formulas;
  formulas.reserve(problem.secrets.size());
  for (const problem::Secret& secret : problem.secrets) {
    formulas.push_back(secret.guessed_formula().value_or(problem.pool->constant(false)));
  }
  for (const problem::Summand& summand : summands_of(problem)) formulas.push_back(summand.when);
  for (const problem::Weight& weight : weights_of(problem)) formulas.push_back(weight.when);
  return formulas;
}

class ChainBuilder {
 public:
  ChainBuilder(const Problem& problem, const machine::Controller& controller, std::size_t max_edges)
      : problem_(problem),
        weights_(weights_of(problem)),
        summands_(summands_of(problem)),
        inputs_(problem.inputs()),
        early_(problem.early_signals()),
        late_(base::set_difference(problem.controlled(), early_)),
        coins_(base::set_difference(controller.inputs(), inputs_)),
        runner_(controller),
        compiler_(problem.automata, determinize::complement_by_determinizing),
        monitor_(compiler_, problem.signals.size(), watched_formulas(problem),
                 {{problem.assumed()}}),
        edges_left_(max_edges) {}

  Chain build() {
    states_({machine_states_(runner_.state()), automata::PrefixMonitor::initial});
    for (std::uint32_t state = 0; state < states_.size(); ++state) {
      chain_.machine_states.push_back(states_[state].first);
      chain_.edges.push_back(edges_of(states_[state].first, states_[state].second));
    }
    return std::move(chain_);
  }

 private:
  /// What the environment may do after some past.
  struct Options {
    dd::Diagram viable;   ///< the letters
    dd::Diagram allowed;  ///< the same without the outputs that follow the inputs
    std::vector<std::pair<SignalSet, Rational>> inputs;  ///< with their weights
    std::map<SignalSet, Rational> totals;                ///< by the outputs that come first
  };

  Options& options_after(State past) {
    const auto [entry, is_new] = options_.try_emplace(past);
    Options& options = entry->second;
    if (!is_new) return options;
    const dd::Manager& manager = monitor_.manager();
    options.viable = monitor_.viable(past, 0);
    options.allowed = exists(manager.variables(late_), options.viable);
    const dd::Diagram possible = exists(manager.variables(early_), options.allowed);
    for (SignalSet& inputs : dd::assignments(possible, inputs_, edges_left_)) {
      const auto holds = monitor_.values(past, inputs, problem_.secrets.size() + summands_.size(),
                                         weights_.size());
      Rational weight = 1;
      for (std::size_t i = 0; i < holds.size(); ++i) {
        if (holds[i]) weight *= weights_[i].factor;
      }
      options.inputs.emplace_back(std::move(inputs), weight);
    }
    return options;
  }

  static const Rational& total_weight(Options& options, const SignalSet& first) {
    const auto [entry, is_new] = options.totals.try_emplace(first);
    if (!is_new) return entry->second;
    for (const auto& [inputs, weight] : options.inputs) {
      if (dd::evaluate(options.allowed, base::set_union(inputs, first)) != 0)
        entry->second += weight;
    }
    return entry->second;
  }

  Chain::Facts facts_of(State past, const SignalSet& letter) const {
    const std::size_t secrets = problem_.secrets.size();
    Chain::Facts facts{monitor_.values(past, letter, 0, secrets + summands_.size()), 0};
    for (std::size_t i = 0; i < summands_.size(); ++i) {
      if (facts.first[secrets + i]) facts.second += summands_[i].amount;
    }
    facts.first.resize(secrets);
    return facts;
  }

  std::vector<Chain::Edge> edges_of(std::uint32_t machine_state, State past) {
    Options& options = options_after(past);
    std::vector<Chain::Edge> edges;
    Rational sum;
    for (const auto& [inputs, weight] : options.inputs) {
      for (auto& [outputs, chance, target] :
           runner_.outcomes(machine_states_[machine_state], inputs, coins_)) {
        runtime::checkpoint();
        std::erase_if(outputs, [&](ltl::Signal s) { return s >= problem_.signals.size(); });
        const SignalSet letter = base::set_union(inputs, outputs);
        if (dd::evaluate(options.viable, letter) == 0) continue;
        if (edges_left_-- == 0) throw runtime::TooLarge("the Markov chain has too many edges");
        const SignalSet first = base::set_intersection(outputs, early_);
        const Rational& total = total_weight(options, first);
        edges.push_back({weight / total * chance, chain_.letters(letter),
                         chain_.facts(facts_of(past, letter)),
                         states_({machine_states_(target), monitor_.next(past, letter)})});
        sum += edges.back().chance;
      }
    }
    if (sum != 1) chain_.breaks_assumptions = true;
    return edges;
  }

  const Problem& problem_;
  std::vector<problem::Weight> weights_;
  std::vector<problem::Summand> summands_;
  SignalSet inputs_, early_, late_, coins_;
  machine::Runner runner_;
  automata::Compiler compiler_;
  automata::PrefixMonitor monitor_;
  std::size_t edges_left_;
  std::unordered_map<State, Options> options_;
  base::Numbering<machine::Runner::State> machine_states_;
  base::Numbering<std::pair<std::uint32_t, State>> states_;
  Chain chain_;
};

}  // namespace

Chain chain_of(const Problem& problem, const machine::Controller& controller,
               std::size_t max_edges) {
  if (!controller.is_deterministic() && controller.chances() == nullptr) {
    throw NoProbabilities("the machine leaves choices open and gives them no chances");
  }
  return ChainBuilder(problem, controller, max_edges).build();
}

void require_probabilities(const Chain& chain) {
  if (chain.breaks_assumptions) throw NoProbabilities("the machine can make the assumptions fail");
}

}  // namespace veil::check
