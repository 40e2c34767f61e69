#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/formats/graph.hpp"
#include "io/formats/text.hpp"
#include "io/problem/lists.hpp"
#include "problem/problem.hpp"

namespace veil::io {

struct StatedSecret {
  Document secret;
  std::optional<Document> trigger;
  std::optional<std::string> name;
  std::optional<Word> hindsight;  ///< a number or `forever`, which makes it a step secret
  std::optional<Word> from;
  std::optional<Word> max_posterior;    ///< a number or `least`
  std::optional<Words> independent_of;  ///< then `secret` is the formula false
};

struct StatedWeight {
  Document when;
  Word weight;
};

/// An item of `minimize`.
struct StatedItem {
  text::Source cost;  ///< a number or a term
  std::optional<Document> when;
  std::optional<Word> guessed;
};

struct StatedEnergy {
  Word capacity;
  Word income;
};

struct StatedPrice {
  Document when;
  problem::Cost cost;
};

struct StatedCost {
  Word name;
  std::optional<problem::Cost> cost;  ///< absent: it cannot be hidden
  std::vector<StatedPrice> prices;    ///< they go before `cost`
};

/// A variable. Its name also stands among the inputs or the outputs.
struct StatedVariable {
  Word name;
  std::int64_t low = 0;
  std::int64_t high = 0;
  Words values;                        ///< if there are any, it is an enumeration and has no range
  std::shared_ptr<const Graph> graph;  ///< whose nodes those values are
  std::optional<Word> like;            ///< it has the values of that variable, but not its moves
  std::optional<std::string> event;    ///< the variable that shows the events of a plant
};

struct StatedDefinition {
  Word name;
  text::Source text;
};

struct StatedObserver {
  Word name;
  std::optional<Words> sees;
  std::optional<problem::Knowledge> knows;
};

/// What a problem file says, or what the flags say, before any name is looked up.
struct Statement {
  std::optional<std::string> name;
  std::optional<std::string> description;
  SignalLists signals;
  std::vector<Document> spec;
  std::vector<StatedSecret> secrets;
  std::optional<Words> hidden;
  std::vector<StatedCost> costs;
  std::optional<Word> budget;
  std::optional<problem::Knowledge> observer;
  std::optional<problem::Semantics> semantics;
  std::vector<StatedVariable> variables;
  std::vector<StatedDefinition> definitions;
  std::vector<Document> assume;
  bool assume_premise = false;
  bool coins = false;
  bool finite = false;
  std::optional<Word> window;
  std::vector<StatedObserver> observers;
  /// If there are any, the specification is that they imply `spec`, as in BoSy's files.
  std::vector<Document> premises;
  std::optional<std::vector<StatedWeight>> weights;
  std::optional<Input> weights_log;  ///< it goes before `weights`
  std::vector<StatedItem> minimize;
  std::optional<Word> average;
  std::optional<Word> max_average;
  std::optional<StatedEnergy> energy;
  std::optional<Words> unobservable;
  std::vector<std::string> files;  ///< the paths of the graphs

  // Only flags say the rest.
  std::vector<Input> formula_files;  ///< these and the TLSF files are further parts of `spec`
  std::vector<Input> tlsf_files;
  std::vector<Setting> parameters;  ///< of TLSF
  std::optional<Input> part_file;
  std::optional<Word> max_posterior;  ///< for the file's secrets

  [[nodiscard]] bool averages_masks() const { return window && window->text == "forever"; }
  /// Where it asks for dynamic hiding, if it does.
  [[nodiscard]] std::optional<Word> masking() const { return energy ? energy->capacity : window; }
};

problem::Knowledge parse_knowledge(const Word& word);
problem::Semantics parse_semantics(const Word& word);

/// The secret that her view is independent of these inputs. Messages about it point at `place`.
StatedSecret independence_of(Words inputs, const Word& place);

}  // namespace veil::io
