#include "solvers/knowledge/coinless/step_solver.hpp"

#include <algorithm>
#include <utility>

#include "support/base/sorted.hpp"
#include "support/sat/encode.hpp"

namespace veil::knowledge {

StepSolver::StepSolver(const ListedArena& arena, Tokenization tokenization, Tokens tokens)
    : arena_(arena), tokenization_(tokenization), tokens_(std::move(tokens)) {
  for (const Token token : tokens_) add_choices(token);
  define_images();
  for (const auto& [observation, image] : images_) {
    keep_secrets(image);
    if (tokenization_.has_lasting) keep_lasting(observation, image);
    prefer(observation, {});
  }
}

/// A token in the belief takes exactly one move for each input, and any other token takes none.
void StepSolver::add_choices(Token token) {
  const sat::Literal is_believed = is_believed_.emplace_back(solver_.fresh());
  for (const ListedArena::Input& input :
       arena_.situations[tokenization_.situation_of(token)].inputs) {
    sat::Literals options{-is_believed};
    for (const ListedArena::Move& move : input.moves) {
      for (std::uint32_t copy = 0; copy < tokenization_.per_situation(); ++copy) {
        options.push_back(solver_.fresh());
        choices_[token].push_back(
            {{&move, tokenization_.first_of(move.target) + copy}, options.back()});
      }
    }
    sat::exactly_one(solver_, options);
  }
}

void StepSolver::define_images() {
  std::map<std::pair<Observation, Token>, sat::Literals> causes;
  for (const auto& [token, choices] : choices_) {
    for (const auto& [answer, is_taken] : choices)
      causes[{answer.move->observation, answer.target}].push_back(is_taken);
  }
  for (auto& [outcome, literals] : causes) {
    const auto [observation, token] = outcome;
    std::map<Token, sat::Literal>& holds = images_[observation].holds;
    const sat::Literal held = holds[token] = solver_.fresh();
    for (const sat::Literal cause : literals) solver_.add({-cause, held});
    literals.push_back(-held);
    solver_.add(literals);
    // The tokens of a situation are interchangeable, so they are used from the first on.
    if (token % tokenization_.copies != 0) solver_.add({-held, holds.at(token - 1)});
  }
}

/// An exposed situation needs an alibi beside it.
void StepSolver::keep_secrets(const Image& image) {
  for (std::size_t secret = 0; secret < arena_.situations.front().is_exposed.size(); ++secret) {
    sat::Literals exposed;
    sat::Literals alibis;
    for (const auto& [token, held] : image.holds) {
      if (arena_.situations[tokenization_.situation_of(token)].is_exposed[secret]) {
        exposed.push_back(held);
      } else if (!tokenization_.has_lasting || tokenization_.is_lasting(token)) {
        alibis.push_back(held);
      }
    }
    if (exposed.empty()) continue;
    const sat::Literal needs_alibi = solver_.fresh();
    for (const sat::Literal held : exposed) solver_.add({-held, needs_alibi});
    alibis.push_back(-needs_alibi);
    solver_.add(alibis);
  }
}

void StepSolver::keep_lasting(Observation observation, const Image& image) {
  const sat::Literal is_seen = solver_.fresh();
  for (const auto& [token, held] : image.holds) solver_.add({-held, is_seen});
  for (std::size_t i = 0; i < tokens_.size(); ++i) {
    if (!tokenization_.is_lasting(tokens_[i])) continue;
    sat::Literals clause{-is_seen, -is_believed_[i]};
    for (const auto& [answer, is_taken] : choices_.at(tokens_[i])) {
      if (answer.move->observation == observation && tokenization_.is_lasting(answer.target))
        clause.push_back(is_taken);
    }
    solver_.add(clause);
  }
}

std::vector<StepSolver::Observation> StepSolver::observations() const {
  std::vector<Observation> observations;
  observations.reserve(images_.size());
  for (const auto& [observation, image] : images_) observations.push_back(observation);
  return observations;
}

void StepSolver::forbid(Observation observation, const BeliefRange& range) {
  const std::map<Token, sat::Literal>& holds = images_.at(observation).holds;
  sat::Literals clause;
  for (const Token token : range.must) clause.push_back(-holds.at(token));
  for (const auto& [token, held] : holds) {
    if (!base::contains(range.may, token)) clause.push_back(held);
  }
  solver_.add(clause);
}

void StepSolver::prefer(Observation observation, const Tokens& belief) {
  Image& image = images_.at(observation);
  if (!std::ranges::all_of(belief, [&](Token token) { return image.holds.contains(token); }))
    return;
  const sat::Literal is_it = image.preferred.emplace_back(solver_.fresh());
  for (const auto& [token, held] : image.holds)
    solver_.add({-is_it, base::contains(belief, token) ? held : -held});
  if (image.is_preferred) solver_.add({-*image.is_preferred});
  image.is_preferred.reset();
}

sat::Literal StepSolver::is_preferred(Image& image) {
  if (image.is_preferred) return *image.is_preferred;
  sat::Literals clause = image.preferred;
  clause.push_back(-image.is_preferred.emplace(solver_.fresh()));
  solver_.add(clause);
  return -clause.back();
}

sat::Literals StepSolver::assumptions_for(const Tokens& belief) const {
  sat::Literals assumptions;
  for (std::size_t i = 0; i < tokens_.size(); ++i)
    assumptions.push_back(base::contains(belief, tokens_[i]) ? is_believed_[i] : -is_believed_[i]);
  return assumptions;
}

std::optional<Assignment> StepSolver::solve(const Tokens& belief) {
  const sat::Literals given = assumptions_for(belief);
  if (!solver_.solve(given)) return std::nullopt;
  sat::Literals wishes;
  for (auto& [observation, image] : images_) wishes.push_back(is_preferred(image));
  // Each conflict costs one wish. It ends, since the clauses have a model without any.
  while (true) {
    sat::Literals assumptions = given;
    assumptions.insert(assumptions.end(), wishes.begin(), wishes.end());
    if (solver_.solve(assumptions)) return assignment(belief);
    std::erase(wishes, solver_.core(wishes).back());
  }
}

BeliefRange StepSolver::failing_range(const Tokens& belief) const {
  const sat::Literals core = base::sorted_set(solver_.core(assumptions_for(belief)));
  BeliefRange range;
  for (std::size_t i = 0; i < tokens_.size(); ++i) {
    if (base::contains(core, is_believed_[i])) range.must.push_back(tokens_[i]);
    if (!base::contains(core, -is_believed_[i])) range.may.push_back(tokens_[i]);
  }
  return range;
}

Assignment StepSolver::assignment(const Tokens& belief) const {
  Assignment assignment;
  for (const Token token : belief) {
    for (const auto& [answer, is_taken] : choices_.at(token)) {
      if (!solver_.value(is_taken)) continue;
      assignment.answers[token].push_back(answer);
      assignment.beliefs[answer.move->observation].push_back(answer.target);
    }
  }
  for (auto& [observation, tokens] : assignment.beliefs)
    tokens = base::sorted_set(std::move(tokens));
  return assignment;
}

}  // namespace veil::knowledge
