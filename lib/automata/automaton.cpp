#include "automata/automaton.hpp"

#include <algorithm>
#include <deque>
#include <mutex>
#include <tuple>
#include <utility>

#include "support/limits/run.hpp"

namespace veil::automata {

std::size_t edge_count(const Automaton& automaton) {
  std::size_t count = 0;
  for (const auto& edges : automaton.edges) count += edges.size();
  return count;
}

bool is_deterministic(const Automaton& automaton) {
  for (const auto& edges : automaton.edges) {
    dd::Diagram taken = automaton.manager.constant(false);
    for (const Edge& edge : edges) {
      if (intersects(taken, edge.label)) return false;
      taken |= edge.label;
    }
  }
  return automaton.initial.size() <= 1;
}

void merge_edges(std::vector<Edge>& edges) {
  const auto key = [](const Edge& edge) { return std::tie(edge.target, edge.priority); };
  std::sort(edges.begin(), edges.end(),
            [&](const Edge& a, const Edge& b) { return key(a) < key(b); });
  std::vector<Edge> merged;
  merged.reserve(edges.size());
  for (Edge& edge : edges) {
    if (!merged.empty() && key(merged.back()) == key(edge)) {
      merged.back().label |= edge.label;
    } else if (!edge.label.is_false()) {
      merged.push_back(std::move(edge));
    }
  }
  edges = std::move(merged);
}

Automaton complete(Automaton automaton) {
  const State sink = automaton.size();
  bool is_needed = automaton.initial.empty();
  if (is_needed) automaton.initial.push_back(sink);
  for (auto& edges : automaton.edges) {
    runtime::checkpoint();
    dd::Diagram missing = automaton.manager.constant(true);
    for (const Edge& edge : edges) missing -= edge.label;
    if (missing.is_false()) continue;
    edges.push_back({missing, sink, neutral});
    is_needed = true;
  }
  if (is_needed) automaton.edges.push_back({{automaton.manager.constant(true), sink, neutral}});
  return automaton;
}

StoredAutomaton::StoredAutomaton(const Automaton& automaton) : initial_(automaton.initial) {
  std::vector<dd::Diagram> labels;
  for (const auto& edges : automaton.edges) {
    auto& arrows = edges_.emplace_back();
    for (const Edge& edge : edges) {
      arrows.push_back({edge.target, edge.priority});
      labels.push_back(edge.label);
    }
  }
  labels_ = dd::Snapshot(labels);
}

Automaton StoredAutomaton::load(const dd::Manager& manager,
                                const dd::Substitution& substitution) const {
  std::vector<dd::Diagram> labels = labels_.load(manager, substitution);
  auto label = labels.begin();
  Automaton automaton{manager, initial_};
  for (const auto& arrows : edges_) {
    auto& edges = automaton.edges.emplace_back();
    for (const auto& [target, priority] : arrows) {
      if (!label->is_false()) edges.push_back({std::move(*label), target, priority});
      ++label;
    }
  }
  return automaton;
}

struct GivenAutomata::List {
  std::mutex mutex;
  std::deque<StoredAutomaton> automata;
};

GivenAutomata::GivenAutomata() : list_(std::make_shared<List>()) {}

std::uint32_t GivenAutomata::add(const Automaton& automaton) const {
  StoredAutomaton stored(automaton);
  const std::scoped_lock lock(list_->mutex);
  list_->automata.push_back(std::move(stored));
  return static_cast<std::uint32_t>(list_->automata.size() - 1);
}

const StoredAutomaton& GivenAutomata::operator[](std::uint32_t number) const {
  const std::scoped_lock lock(list_->mutex);
  return list_->automata[number];
}

}  // namespace veil::automata
