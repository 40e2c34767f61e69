#include "io/problem/statement.hpp"

#include <utility>

namespace veil::io {

problem::Knowledge parse_knowledge(const Word& word) {
  if (word.text == "nothing") return problem::Knowledge::nothing;
  if (word.text == "spec") return problem::Knowledge::spec;
  if (word.text == "transducer") return problem::Knowledge::transducer;
  word.fail("the observer knows 'nothing', 'spec' or 'transducer', not " + text::quote(word.text));
}

problem::Semantics parse_semantics(const Word& word) {
  const std::string text = lower_case(word.text);
  if (text == "mealy") return problem::Semantics::mealy;
  if (text == "moore") return problem::Semantics::moore;
  word.fail("the semantics is 'mealy' or 'moore', not " + text::quote(word.text));
}

StatedSecret independence_of(Words inputs, const Word& place) {
  if (inputs.empty()) place.fail("independence needs at least one input");
  return {.secret = {Format::formula, {place.source.name(), "false"}},
          .hindsight = Word{"0", place.source, place.offset},
          .independent_of = std::move(inputs)};
}

}  // namespace veil::io
