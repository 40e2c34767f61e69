#include "automata/subset_step.hpp"

#include <algorithm>
#include <utility>

#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::automata {
namespace {

/// Remembered diagrams keep their nodes alive, so the memory starts afresh at this many.
constexpr std::size_t max_remembered = std::size_t{1} << 18;

}  // namespace

void keep_least_slots(std::vector<Successor>& successors) {
  std::ranges::sort(successors, {}, [](const Successor& successor) {
    return std::pair(successor.ranked.state, successor.ranked.slot);
  });
  std::vector<Successor> kept;
  dd::Diagram taken;
  for (auto next = successors.begin(); next != successors.end();) {
    Successor joined = std::move(*next);
    for (++next; next != successors.end() && next->ranked == joined.ranked; ++next) {
      joined.letters |= next->letters;
    }
    if (!kept.empty() && kept.back().ranked.state == joined.ranked.state) {
      joined.letters -= taken;
      taken |= joined.letters;
    } else {
      taken = joined.letters;
    }
    if (!joined.letters.is_false()) kept.push_back(std::move(joined));
  }
  successors = std::move(kept);
}

std::vector<LetterSplitter::Class> LetterSplitter::split(const dd::Diagram& letters,
                                                         const std::vector<dd::Diagram>& labels) {
  std::vector<Class> classes{{letters, std::vector<bool>(labels.size())}};
  for (std::size_t label = 0; label < labels.size(); ++label) {
    runtime::checkpoint();
    for (std::size_t i = 0, count = classes.size(); i < count; ++i) {
      dd::Diagram shared = classes[i].letters & labels[label];
      if (shared.is_false()) continue;
      if (shared != classes[i].letters) {
        classes.push_back({classes[i].letters - labels[label], classes[i].inside});
        classes[i].letters = std::move(shared);
      }
      classes[i].inside[label] = true;
    }
  }
  return classes;
}

const std::vector<LetterSplitter::Class>& LetterSplitter::classes(
    const dd::Diagram& letters, const std::vector<dd::Diagram>& labels) {
  std::vector<dd::Diagram> key = labels;
  key.push_back(letters);
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  if (known_size_ > max_remembered) {
    known_.clear();
    known_size_ = 0;
  }
  std::vector<Class> classes = split(letters, labels);
  known_size_ += key.size() + classes.size();
  return known_.emplace(std::move(key), std::move(classes)).first->second;
}

void LetterSplitter::for_each_class(const dd::Diagram& letters,
                                    const std::vector<Successor>& successors,
                                    const Visitor& visit) {
  if (letters.is_false()) return;
  std::vector<dd::Diagram> labels;
  labels.reserve(successors.size());
  for (const Successor& successor : successors) labels.push_back(successor.letters);
  labels = base::sorted_set(std::move(labels));

  std::vector<std::size_t> label_of;
  label_of.reserve(successors.size());
  for (const Successor& successor : successors) {
    label_of.push_back(std::lower_bound(labels.begin(), labels.end(), successor.letters) -
                       labels.begin());
  }

  std::vector<RankedState> arrived;
  for (const Class& letter_class : classes(letters, labels)) {
    runtime::checkpoint();
    arrived.clear();
    for (std::size_t i = 0; i < successors.size(); ++i) {
      if (letter_class.inside[label_of[i]]) arrived.push_back(successors[i].ranked);
    }
    visit(letter_class.letters, arrived);
  }
}

}  // namespace veil::automata
