#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <utility>
#include <vector>

#include "ltl/formula/formula.hpp"
#include "solvers/dpw/expander.hpp"
#include "support/tasks/work_split.hpp"

namespace veil::dpw {

/// The DPW of a Boolean combination of DPWs, built state by state. A state holds the factors that
/// still matter, what is left of the combination, and a branch of the Zielonka tree of their joint
/// acceptance, which turns it into parity [CCF21].
class Product {
 public:
  using State = automata::State;
  /// The states in which the combination is decided. They have no successors.
  static constexpr State rejected = 0;
  static constexpr State accepted = 1;

  /// In the Boolean formula `skeleton`, signal i stands for factor i.
  Product(ltl::Formula skeleton, std::deque<DpwFactor>& factors, const dd::Manager& manager);

  [[nodiscard]] const dd::Manager& manager() const { return manager_; }
  [[nodiscard]] State initial() const { return initial_; }
  [[nodiscard]] State size() const { return states_.size(); }

  /// Gets a state with its successors: a diagram over the letters, to the numbers of outcomes.
  using Visitor = std::function<void(State, const dd::Diagram&)>;
  /// Expands batches of states, on idle cores too, until `next_batch` is empty although all states
  /// have been visited. One batch is visited while the next is expanded.
  void expand(const std::function<std::vector<State>()>& next_batch, const Visitor& visit);

  [[nodiscard]] std::pair<State, automata::Priority> outcome(dd::Value number) const {
    return outcomes_[number];
  }

 private:
  static constexpr std::uint32_t no_owner = ~std::uint32_t{0};

  /// An expander, and the product's numbers for what it has reported.
  struct Worker {
    Expander expander;
    dd::Receiver residuals;
    dd::Receiver successors;
    std::vector<std::uint32_t> tuples;
    std::vector<std::uint32_t> paths;
    std::vector<dd::Value> outcomes;
  };

  std::vector<Expander::Job> jobs_for(const std::vector<State>& states);
  runtime::WorkSplit deal_out(std::vector<Expander::Job>& jobs, std::size_t workers);
  void note_owners(const std::vector<Expander::Report>& reports);
  void merge(Worker& worker, Expander::Report report, const Visitor& visit);

  std::deque<DpwFactor>& factors_;
  dd::Manager manager_;
  dd::Manager combinations_;
  std::deque<Worker> workers_;
  std::vector<std::uint32_t> owners_;  ///< by tuple, the worker that had it last
  base::Numbering<Tuple> tuples_;
  base::Numbering<Path> paths_;
  base::Numbering<std::pair<std::uint32_t, std::uint32_t>> states_;  ///< a tuple and a path
  base::Numbering<std::pair<State, automata::Priority>> outcomes_;
  State initial_;
};

}  // namespace veil::dpw
