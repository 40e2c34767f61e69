#include "io/formats/tlsf/sections.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace veil::io::tlsf {
namespace {

using Kind = ltl::Syntax::Kind;
using Node = ltl::Syntax::Ref;

class Combiner {
 public:
  Combiner(const File& file, Sections sections, Tlsf& result)
      : file_(file), sections_(std::move(sections)), result_(result) {}

  void combine() {
    const Node initially = all_of(Section::initially);
    const Node preset = all_of(Section::preset);
    require_ = all_of(Section::require);
    const Node assumed = both(add(Kind::always, require_), all_of(Section::assume));
    const Node assertion = invariant(all_of(Section::assertion));
    const Node guarantee = all_of(Section::guarantee);

    const Node duty = file_.is_strict ? both(preset, assertion) : preset;
    const Node promise = file_.is_strict ? guarantee : both(assertion, guarantee);
    result_.formula = implies(initially, both(duty, implies(assumed, promise)));
    if (file_.is_strict) result_.duty = implies(initially, duty);

    constexpr std::array premises{Section::initially, Section::require, Section::assume};
    if (std::ranges::any_of(premises, [&](Section s) { return !sections_[s].empty(); })) {
      result_.premise = both(initially, assumed);
    }
    const Node premise = result_.premise.value_or(initially);
    for (Tlsf::Part& part : sections_[Section::assertion]) part.formula = invariant(part.formula);
    add_parts(Section::preset, initially);
    add_parts(Section::assertion, file_.is_strict ? initially : premise);
    add_parts(Section::guarantee, premise);
  }

 private:
  Node add(Kind kind, Node left = 0, Node right = 0) {
    return result_.syntax.add(file_.main_offset, kind, left, right);
  }
  Node both(Node a, Node b) { return add(Kind::conjunction, a, b); }
  Node implies(Node a, Node b) { return add(Kind::implication, a, b); }

  Node all_of(Section section) {
    Node all = add(Kind::truth);
    for (const Tlsf::Part& part : sections_[section]) all = both(all, part.formula);
    return all;
  }

  Node invariant(Node assertion) {
    return file_.is_strict ? add(Kind::weak_until, assertion, add(Kind::negation, require_))
                           : add(Kind::always, assertion);
  }

  void add_parts(Section section, Node premise) {
    for (const Tlsf::Part& part : sections_[section]) {
      result_.guarantees.push_back(part);
      result_.conjuncts.push_back({implies(premise, part.formula), part.offset, part.text});
    }
  }

  const File& file_;
  Sections sections_;
  Tlsf& result_;
  Node require_ = 0;
};

}  // namespace

void combine_sections(const File& file, Sections sections, Tlsf& result) {
  Combiner(file, std::move(sections), result).combine();
}

}  // namespace veil::io::tlsf
