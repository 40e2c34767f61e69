#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "support/dd/diagram.hpp"

/// Moving diagrams between managers. Any orders will do, but it is fastest if they are the same.
namespace veil::dd {

using TerminalMap = std::function<Value(Value)>;

/// The diagram in another manager, with its terminals mapped. It only reads the manager of `f`, so
/// threads may copy from one that nobody changes meanwhile.
Diagram copy_to(const Manager& manager, const Diagram& f,
                const TerminalMap& terminals = std::identity{});

/// Diagrams on their way from a Sender to any number of Receivers. It lacks the nodes that were in
/// earlier parcels, so each receiver must open all of them, in order. Threads may share it.
class Parcel {
 private:
  friend class Sender;
  friend class Receiver;

  /// Children come before parents, and are numbered across parcels. A level holds the variable.
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> roots_;
};

/// Packs diagrams of one manager, which must keep its order. All that it has sent stays alive.
class Sender {
 public:
  Parcel pack(std::span<const Diagram> diagrams);

 private:
  std::uint32_t number(const Table& table, NodeId id, Parcel& parcel);

  std::vector<Diagram> sent_;
  std::vector<std::uint32_t> numbers_;  ///< by node
  std::uint32_t count_ = 0;
};

/// Unpacks the parcels of one sender. All that it has received stays alive.
class Receiver {
 public:
  explicit Receiver(const Manager& manager) : manager_(manager) {}

  /// It maps each terminal once, in the first parcel that has it.
  std::vector<Diagram> open(const Parcel& parcel, const TerminalMap& terminals = std::identity{});

 private:
  Manager manager_;
  std::vector<Diagram> nodes_;
};

}  // namespace veil::dd
