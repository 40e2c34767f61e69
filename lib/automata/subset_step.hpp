#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <unordered_map>
#include <vector>

#include "automata/automaton.hpp"
#include "support/base/numbering.hpp"

/// The step that all subset-like constructions share, on symbolic labels. Each run of an NBW sits
/// in a slot, such as a node of a Safra tree; where runs meet, the one in the least slot survives.
namespace veil::automata {

using Slot = std::uint32_t;

struct RankedState {
  State state;
  Slot slot;

  friend bool operator==(const RankedState&, const RankedState&) = default;
  [[nodiscard]] std::size_t hash() const { return base::mix(base::mix(0, state), slot); }
};

struct Successor {
  RankedState ranked;
  dd::Diagram letters;
};

/// Sorts by state and slot, and leaves each letter only with the least slot of each state.
void keep_least_slots(std::vector<Successor>& successors);

/// Splits letters into the classes on which the same successors happen. It remembers its splits, as
/// many states of a construction differ in their slots and not in their labels.
class LetterSplitter {
 public:
  /// Takes a class and its successors, in their given order.
  using Visitor = std::function<void(const dd::Diagram&, const std::vector<RankedState>&)>;

  void for_each_class(const dd::Diagram& letters, const std::vector<Successor>& successors,
                      const Visitor& visit);

 private:
  struct Class {
    dd::Diagram letters;
    std::vector<bool> inside;  ///< by label
  };

  static std::vector<Class> split(const dd::Diagram& letters,
                                  const std::vector<dd::Diagram>& labels);
  const std::vector<Class>& classes(const dd::Diagram& letters,
                                    const std::vector<dd::Diagram>& labels);

  /// The classes that were found before. A key is the list of labels, followed by the letters to
  /// split.
  std::unordered_map<std::vector<dd::Diagram>, std::vector<Class>, base::Hash> known_;
  std::size_t known_size_ = 0;
};

}  // namespace veil::automata
