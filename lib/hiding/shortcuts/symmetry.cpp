// Colour refinement on the formulas proposes renamings, as in tools for graph automorphisms, but
// without backtracking. Each proposal is then checked, so a clash of hashes can lose a symmetry but
// never yield a wrong one.

#include "hiding/shortcuts/symmetry.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "hiding/units.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::hiding {
namespace {

using ltl::Formula;
using ltl::Signal;
using ltl::SignalSet;
using Colour = std::uint64_t;
using Colouring = std::vector<Colour>;  ///< by signal

/// Each renamed set costs the search a clause and a comparison. Beyond this many, they cost more
/// than the candidates that they save.
constexpr std::size_t max_images = 1024;

/// All that a renaming must keep of a signal, apart from its place in the formulas.
auto traits_of(const problem::Problem& problem, Signal signal) {
  std::vector<bool> unseen;
  for (const auto& observer : problem.observers) {
    unseen.push_back(base::contains(observer.hidden, signal));
  }
  const SignalSet bits = problem.signals.whole({signal});
  const problem::Declaration& declared = problem.signals[signal];
  return std::tuple(declared.role, declared.cost, unseen, bits.size(),
                    std::ranges::find(bits, signal) - bits.begin());
}

bool is_symmetry(const problem::Problem& problem, const Renaming& renaming) {
  if (base::sorted_set(renaming).size() != renaming.size()) return false;
  for (Signal signal = 0; signal < renaming.size(); ++signal) {
    const SignalSet unit = problem.signals.units({signal});
    if (traits_of(problem, signal) != traits_of(problem, renaming[signal]) ||
        renaming[unit.front()] != problem.signals.units({renaming[signal]}).front()) {
      return false;
    }
  }
  const auto renamed = [&](Formula f) {
    return substitute(f, [&](Signal signal) { return problem.pool->signal(renaming[signal]); });
  };
  std::set<std::tuple<Formula, Formula, std::size_t, std::optional<ltl::Hindsight>>> before, after;
  for (const problem::Secret& secret : problem.secrets) {
    before.emplace(secret.formula, secret.trigger, secret.observer, secret.hindsight);
    after.emplace(renamed(secret.formula), renamed(secret.trigger), secret.observer,
                  secret.hindsight);
  }
  return before == after && renamed(problem.spec) == problem.spec &&
         renamed(problem.assumptions) == problem.assumptions &&
         renamed(problem.output_ranges) == problem.output_ranges;
}

/// The problem's formulas as a graph, whose leaves are the signals.
class SyntaxGraph {
 public:
  explicit SyntaxGraph(const problem::Problem& problem) {
    roots_.emplace_back(add(problem.spec), roots_.size());
    roots_.emplace_back(add(problem.assumptions), roots_.size());
    for (const problem::Secret& secret : problem.secrets) {
      const Colour kind =
          base::mix(secret.observer, secret.hindsight ? *secret.hindsight + 1UL : 0);
      roots_.emplace_back(add(secret.formula), kind);
      roots_.emplace_back(add(secret.trigger), ~kind);
    }
  }

  /// Tells signals apart by the colours around them, until no more can be.
  [[nodiscard]] Colouring refine(Colouring colours) const {
    for (std::size_t classes = 0;;) {
      runtime::checkpoint();
      const std::size_t now = base::sorted_set(colours).size();
      if (now <= classes) return colours;
      classes = now;
      const std::vector<Colour> contexts = contexts_of(shapes_of(colours));
      for (Colour& colour : colours) colour = base::mix(colour, 0);
      for (std::size_t i = 0; i < nodes_.size(); ++i) {
        if (is_literal(nodes_[i].formula)) colours[nodes_[i].formula.index()] += contexts[i];
      }
    }
  }

 private:
  struct Node {
    Formula formula;
    std::vector<std::size_t> operands;

    [[nodiscard]] Colour position_of(std::size_t operand) const {
      return is_junction(formula) || is_equivalence(formula) ? 0 : operand;
    }
  };

  std::size_t add(Formula f) {
    if (const auto known = numbers_.find(f); known != numbers_.end()) return known->second;
    Node node{f};
    for (const Formula operand : f.operands()) node.operands.push_back(add(operand));
    nodes_.push_back(std::move(node));
    return numbers_[f] = nodes_.size() - 1;
  }

  /// For each node, a hash of what is below it. Sums do not depend on the order of operands.
  [[nodiscard]] std::vector<Colour> shapes_of(const Colouring& colours) const {
    std::vector<Colour> shapes;
    for (const Node& node : nodes_) {
      Colour sum = is_literal(node.formula) ? colours[node.formula.index()] : 0;
      for (std::size_t k = 0; k < node.operands.size(); ++k) {
        sum += base::mix(shapes[node.operands[k]], node.position_of(k));
      }
      shapes.push_back(base::mix(base::mix(sum, 0), static_cast<Colour>(node.formula.op())));
    }
    return shapes;
  }

  /// For each node, a hash of both what is below it and what is above it.
  [[nodiscard]] std::vector<Colour> contexts_of(std::vector<Colour> contexts) const {
    for (const auto& [root, kind] : roots_) contexts[root] += base::mix(kind, 0);
    for (std::size_t i = nodes_.size(); i-- > 0;) {
      contexts[i] = base::mix(contexts[i], 0);
      for (std::size_t k = 0; k < nodes_[i].operands.size(); ++k) {
        contexts[nodes_[i].operands[k]] += base::mix(contexts[i], nodes_[i].position_of(k));
      }
    }
    return contexts;
  }

  std::vector<Node> nodes_;  ///< operands come first
  ltl::FormulaMap<std::size_t> numbers_;
  std::vector<std::pair<std::size_t, Colour>> roots_;
};

std::map<Colour, SignalSet> classes_of(const Colouring& colours) {
  std::map<Colour, SignalSet> classes;
  for (Signal signal = 0; signal < colours.size(); ++signal) {
    classes[colours[signal]].push_back(signal);
  }
  return classes;
}

/// A permutation that takes `from` to `to`, respects the colours and moves few other signals.
std::optional<Renaming> propose(const SyntaxGraph& graph, const Colouring& colours, Signal from,
                                Signal to) {
  Colouring left = colours;
  Colouring right = colours;
  for (std::size_t round = 0; round < colours.size(); ++round) {
    left[from] = right[to] = base::mix(left[from], round);
    left = graph.refine(std::move(left));
    right = graph.refine(std::move(right));

    Renaming renaming(colours.size());
    std::iota(renaming.begin(), renaming.end(), 0);
    std::map<Colour, SignalSet> targets = classes_of(right);
    bool is_determined = true;
    for (const auto& [colour, sources] : classes_of(left)) {
      if (sources.size() != targets[colour].size()) return std::nullopt;
      const SignalSet leaving = base::set_difference(sources, targets[colour]);
      if (leaving.empty()) continue;
      renaming[leaving.front()] = base::set_difference(targets[colour], sources).front();
      if (leaving.size() == 1) continue;
      is_determined = false;
      from = leaving.front();
      to = renaming[from];
    }
    if (is_determined) return renaming;
  }
  return std::nullopt;
}

Colouring colours_by_traits(const problem::Problem& problem) {
  std::map<decltype(traits_of(problem, 0)), Colour> known;
  Colouring colours;
  for (Signal signal = 0; signal < problem.signals.size(); ++signal) {
    colours.push_back(known.try_emplace(traits_of(problem, signal), known.size()).first->second);
  }
  return colours;
}

}  // namespace

std::vector<Renaming> find_symmetries(const problem::Problem& problem) {
  const SyntaxGraph graph(problem);
  const Colouring colours = graph.refine(colours_by_traits(problem));
  const SignalSet relevant = problem.signals.units(relevant_signals(problem));
  std::vector<Renaming> symmetries;
  for (const auto& entry : classes_of(colours)) {
    const SignalSet alike = base::set_intersection(entry.second, relevant);
    for (std::size_t i = 1; i < alike.size(); ++i) {
      if (std::ranges::count(images_of({alike[0]}, symmetries), SignalSet{alike[i]}) > 0) continue;
      auto renaming = propose(graph, colours, alike[0], alike[i]);
      if (renaming && is_symmetry(problem, *renaming)) symmetries.push_back(std::move(*renaming));
    }
  }
  return symmetries;
}

std::vector<SignalSet> images_of(const SignalSet& set, const std::vector<Renaming>& renamings) {
  base::Numbering<SignalSet> orbit;
  orbit(set);
  std::vector<SignalSet> images;
  for (std::uint32_t i = 0; i < orbit.size() && i <= max_images; ++i) {
    runtime::checkpoint();
    if (i > 0) images.push_back(orbit[i]);
    for (const Renaming& renaming : renamings) {
      SignalSet image = orbit[i];
      for (Signal& signal : image) signal = renaming[signal];
      orbit(base::sorted_set(std::move(image)));
    }
  }
  return images;
}

}  // namespace veil::hiding
