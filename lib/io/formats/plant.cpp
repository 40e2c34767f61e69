#include <fmt/format.h>
#include <charconv>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "automata/scc.hpp"
#include "io/formats/graph.hpp"
#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"

namespace veil::io {
namespace {

/// The lines that hold anything. Their cells are parted by tabs, or by blanks in a line without
/// tabs.
std::vector<Words> lines_of(const text::Source& source) {
  const std::string_view text = source.text();
  std::vector<Words> lines;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    runtime::checkpoint();
    end = std::min(text.find('\n', start), text.size());
    const std::string_view line = text.substr(start, end - start);
    const char* stops = line.find('\t') < line.find_last_not_of(" \t") ? "\t" : " \t";
    Words cells;
    for (std::size_t at = 0; (at = line.find_first_not_of(" \t", at)) != std::string_view::npos;) {
      const std::string_view cell = line.substr(at, line.find_first_of(stops, at) - at);
      cells.push_back(
          {std::string(cell.substr(0, cell.find_last_not_of(' ') + 1)), source, start + at});
      at += cell.size();
    }
    if (!cells.empty()) lines.push_back(std::move(cells));
  }
  return lines;
}

std::size_t count_in(const Word& cell, const char* what) {
  std::size_t count = 0;
  const char* last = cell.text.data() + cell.text.size();
  const auto [end, error] = std::from_chars(cell.text.data(), last, count);
  if (error != std::errc() || end != last) {
    cell.fail(fmt::format("expected the number of {}, but found {}", what, text::quote(cell.text)));
  }
  return count;
}

/// A transition has the cells event, target, controllability and observability.
bool is_transition(const Words& line) {
  return line.size() >= 4 && (line[3].text == "o" || line[3].text == "uo");
}

struct Plant {
  Words states;
  std::vector<std::vector<const Words*>> transitions;  ///< by state
};

Plant plant_in(const std::vector<Words>& lines) {
  Plant plant;
  for (auto line = lines.begin() + 1; line != lines.end();) {
    const Words& header = *line++;
    if (header.size() < 3 || is_transition(header)) {
      header[0].fail(
          "expected a state: its name, whether it is marked, and its number of transitions");
    }
    plant.states.push_back(header[0]);
    auto& own = plant.transitions.emplace_back();
    for (; line != lines.end() && is_transition(*line); ++line) own.push_back(&*line);
    if (count_in(header[2], "transitions") != own.size()) {
      header[2].fail(fmt::format(
          "this count is off: {} lines of the form 'event target c|uc o|uo' follow", own.size()));
    }
  }
  if (plant.states.empty() || count_in(lines[0][0], "states") != plant.states.size()) {
    lines[0][0].fail(fmt::format("this count is off: the file has {} states", plant.states.size()));
  }
  return plant;
}

template <class Names>
std::string fresh_name(std::string name, const Names& taken) {
  while (taken.contains(name)) name += '_';
  return name;
}

}  // namespace

Graph parse_plant(const text::Source& source) {
  const std::vector<Words> lines = lines_of(source);
  if (lines.empty()) source.fail(0, "the file is empty: expected the number of states");
  const Plant plant = plant_in(lines);
  std::map<std::string, std::uint32_t> states;
  for (const Word& state : plant.states) {
    if (!states.emplace(state.text, states.size()).second)
      state.fail("the plant has this state twice");
  }

  const auto count = static_cast<std::uint32_t>(states.size());
  Graph graph{.nodes = plant.states, .events = {""}};
  std::map<std::string, std::uint32_t> events;
  automata::Graph silent(count);
  std::vector<std::vector<std::pair<std::uint32_t, std::uint32_t>>> observed(
      count);  // event, target
  for (std::uint32_t state = 0; state < count; ++state) {
    for (const Words* line : plant.transitions[state]) {
      const auto target = states.find((*line)[1].text);
      if (target == states.end())
        (*line)[1].fail("the plant has no state " + text::quote((*line)[1].text));
      if ((*line)[3].text == "uo") {
        silent[state].push_back(target->second);
        continue;
      }
      const auto [event, is_new] = events.emplace((*line)[0].text, graph.events.size());
      if (is_new) graph.events.push_back(event->first);
      observed[state].emplace_back(event->second, target->second);
    }
  }
  graph.events[0] = fresh_name("none", events);
  graph.nodes.push_back({fresh_name("stopped", states), source});

  automata::Graph closures(count);
  for (std::uint32_t state = 0; state < count; ++state) {
    base::Numbering<std::uint32_t> reached;
    for (std::uint32_t i = reached(state); i < reached.size(); ++i) {
      runtime::checkpoint();
      closures[state].push_back(reached[i]);
      for (const std::uint32_t next : silent[reached[i]]) reached(next);
    }
  }
  graph.start = closures[0];
  graph.edges.push_back({count, count});
  for (std::uint32_t state = 0; state < count; ++state) {
    std::set<std::pair<std::uint32_t, std::uint32_t>> steps{{0, count}};
    for (const std::uint32_t before : closures[state]) {
      runtime::checkpoint();
      for (const auto& [event, target] : observed[before]) {
        for (const std::uint32_t after : closures[target]) steps.emplace(event, after);
      }
    }
    for (const auto& [event, target] : steps) graph.edges.push_back({state, target, 1, event});
  }
  return graph;
}

}  // namespace veil::io
