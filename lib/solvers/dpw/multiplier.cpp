#include "solvers/dpw/multiplier.hpp"

#include <algorithm>

#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/dd/transfer.hpp"

namespace veil::dpw {

const dd::Diagram& Multiplier::next_of(const DpwFactor::State& state) {
  if (const auto known = next_.find(&state); known != next_.end()) return known->second;
  dd::Diagram next = state.next.load(letters_).front();
  return next_[&state] = std::move(next);
}

/// The terminals along the way: partial tuples, as lists that share their tails. A factor that the
/// combination no longer depends on leaves the list at once, which keeps the letters that differ
/// only for such factors from being told apart.
class Multiplier::Partials {
 public:
  /// Those before it stand for a combination that has become false, or true.
  static constexpr dd::Value first = 2;

  Partials(Multiplier& owner, const dd::Diagram& combination) : owner_(owner) {
    for (const bool verdict : {false, true}) {
      partials_.push_back({combination.manager().constant(verdict), no_link});
    }
    partials_.push_back({combination, no_link});
  }

  /// `target` is a terminal of the factor's transitions.
  dd::Value extend(dd::Value partial, std::uint32_t factor, dd::Value target) {
    if (partial < first || !matters(factor, partials_[partial].combination)) return partial;
    const auto [combination, link] = partials_[partial];
    if (target >= DpwFactor::first_state) {
      return add(combination, append(link, {factor, target - DpwFactor::first_state}));
    }
    const dd::Diagram left =
        restrict_to(combination, combination.manager().literal(factor, target != 0));
    if (left.is_terminal()) return left.value();

    FactorStates kept = states_of(partial);
    std::erase_if(kept, [&](const auto& entry) { return !matters(entry.first, left); });
    const auto [known, is_new] = shortened_.try_emplace({left, kept});
    if (!is_new) return known->second;
    std::uint32_t rebuilt = no_link;
    for (const auto& entry : kept) rebuilt = append(rebuilt, entry);
    return known->second = add(left, rebuilt);
  }

  [[nodiscard]] FactorStates states_of(dd::Value partial) const {
    FactorStates states;
    for (std::uint32_t link = partials_[partial].link; link != no_link; link = links_[link].rest) {
      states.push_back(links_[link].last);
    }
    std::ranges::reverse(states);
    return states;
  }

  [[nodiscard]] const dd::Diagram& combination_of(dd::Value partial) const {
    return partials_[partial].combination;
  }

 private:
  static constexpr std::uint32_t no_link = ~std::uint32_t{0};
  struct Link {
    std::uint32_t rest;
    FactorStates::value_type last;
  };
  struct Partial {
    dd::Diagram combination;
    std::uint32_t link;
  };

  bool matters(std::uint32_t factor, const dd::Diagram& combination) {
    const auto [known, is_new] = owner_.supports_.try_emplace(combination);
    if (is_new) known->second = dd::support(combination);
    return base::contains(known->second, factor);
  }

  std::uint32_t append(std::uint32_t rest, FactorStates::value_type last) {
    links_.push_back({rest, last});
    return static_cast<std::uint32_t>(links_.size() - 1);
  }

  dd::Value add(const dd::Diagram& combination, std::uint32_t link) {
    partials_.push_back({combination, link});
    return static_cast<dd::Value>(partials_.size() - 1);
  }

  Multiplier& owner_;
  std::vector<Link> links_;
  std::vector<Partial> partials_;
  std::unordered_map<std::pair<dd::Diagram, FactorStates>, dd::Value, base::Hash> shortened_;
};

dd::Diagram Multiplier::operator()(const Tuple& tuple,
                                   const std::vector<const DpwFactor::State*>& transitions,
                                   const dd::Manager& manager, base::Numbering<Tuple>& tuples) {
  Partials partials(*this, tuple.residual);
  dd::Diagram diagram = letters_.terminal(Partials::first);
  for (std::size_t i = 0; i < transitions.size(); ++i) {
    diagram = combine(diagram, next_of(*transitions[i]), [&](dd::Value partial, dd::Value target) {
      return partials.extend(partial, tuple.states[i].first, target);
    });
  }
  return copy_to(manager, diagram, [&](dd::Value partial) {
    return tuples({partials.combination_of(partial), partials.states_of(partial)});
  });
}

}  // namespace veil::dpw
