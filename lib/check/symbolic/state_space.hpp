#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <unordered_map>
#include <vector>

#include "automata/automaton.hpp"
#include "ltl/formula/formula.hpp"
#include "support/dd/diagram.hpp"

namespace veil::check {

struct StateBit {
  dd::Variable now, next;
};

/// A part of a transition system on diagrams. A set of states is a diagram over the present values
/// of bits, and a set of steps is one over their present and next values and a letter.
struct Component {
  std::vector<StateBit> bits;  ///< those that it adds; it may read those of others
  dd::Diagram initial;
  dd::Diagram steps;
  std::vector<dd::Diagram> fairness;  ///< a fair path takes steps of each infinitely often
  std::vector<dd::Variable> reads;    ///< a sorted set, to which StateSpace::add adds the supports
};

/// The synchronous product of components, as the sorted set of their numbers.
using TransitionSystem = std::vector<std::uint32_t>;

/// The variables and components of all the systems that one judge builds. They share one manager,
/// so an order that reordering finds for one question serves the next.
class StateSpace {
 public:
  /// `order` has every signal that will ever be free in a formula, from the top.
  explicit StateSpace(const std::vector<ltl::Signal>& order);

  [[nodiscard]] const dd::Manager& manager() const { return manager_; }
  [[nodiscard]] const ltl::SignalSet& signals() const { return signals_; }
  /// The signals, and the other variables that are no bits, as a sorted set.
  [[nodiscard]] const std::vector<dd::Variable>& letter() const { return letter_; }

  /// New variables go right above an anchor.
  [[nodiscard]] dd::Variable top() const { return manager_.order().front(); }
  [[nodiscard]] dd::Variable bottom() const { return bottom_; }
  [[nodiscard]] dd::Variable top_of(const dd::Diagram& f) const;

  dd::Variable add_to_letter(dd::Variable anchor);
  StateBit add_bit(dd::Variable anchor);

  /// Keeps a bit beside the signal that it copies when the order changes.
  void tie(StateBit bit, ltl::Signal signal) const;

  std::uint32_t add(Component component);
  /// An NBW of this manager, with its states in binary. It binds only where `guard` holds, which
  /// must not change along a path.
  std::uint32_t add(const automata::Automaton& nbw, const dd::Diagram& guard);
  /// A component that constrains nothing, and makes a system read some variables.
  std::uint32_t add_reader(std::vector<dd::Variable> variables);

  const Component& operator[](std::uint32_t number) const { return components_[number]; }
  /// All that the components of a system read, as a sorted set.
  [[nodiscard]] std::vector<dd::Variable> read_by(const TransitionSystem& system) const;

 private:
  dd::Variable add_variable(dd::Variable anchor);
  std::vector<dd::Variable> add_number(std::size_t width, dd::Variable anchor);

  dd::Manager manager_;
  ltl::SignalSet signals_;
  std::vector<dd::Variable> letter_;
  dd::Variable bottom_;
  dd::Variable first_free_;
  std::unordered_map<dd::Variable, dd::Variable> now_of_;
  std::deque<Component> components_;
};

}  // namespace veil::check
