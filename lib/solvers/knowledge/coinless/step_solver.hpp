#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "solvers/knowledge/coinless/listing.hpp"
#include "support/sat/solver.hpp"

namespace veil::knowledge {

/// A situation, with a number by which the machine tells apart histories that end in it and look
/// alike.
using Token = std::uint32_t;

/// Which tokens there are for each situation.
struct Tokenization {
  std::uint32_t copies = 1;
  /// Each copy has a lasting twin, and only those count as alibis. Whatever she sees next, a
  /// lasting token has a successor that fits it and is lasting too, so no hindsight rules such an
  /// alibi out.
  bool has_lasting = false;

  [[nodiscard]] std::uint32_t per_situation() const { return has_lasting ? 2 * copies : copies; }
  [[nodiscard]] Token first_of(ListedArena::SituationId id) const { return id * per_situation(); }
  [[nodiscard]] ListedArena::SituationId situation_of(Token token) const {
    return token / per_situation();
  }
  [[nodiscard]] bool is_lasting(Token token) const { return token % per_situation() >= copies; }
};

/// A sorted set of tokens, such as a belief.
using Tokens = std::vector<Token>;

/// The beliefs that hold all of `must` and nothing outside `may`.
struct BeliefRange {
  Tokens must;
  Tokens may;
};

/// What a deterministic machine does in one step, in all tokens of a belief.
struct Assignment {
  struct Answer {
    const ListedArena::Move* move;
    Token target;
  };
  std::map<Token, std::vector<Answer>> answers;          ///< by token, one for each input
  std::map<ListedArena::ObservationId, Tokens> beliefs;  ///< her next belief, by what she sees
};

/// Assigns one move to each token and input of a belief, so that none of her next beliefs reveals a
/// secret or is known to lose. One solver serves all beliefs among some tokens.
class StepSolver {
 public:
  using Observation = ListedArena::ObservationId;

  /// The arena must outlive it.
  StepSolver(const ListedArena& arena, Tokenization tokenization, Tokens tokens);

  /// The observations that a step from its tokens can give.
  [[nodiscard]] std::vector<Observation> observations() const;
  /// Rules out the beliefs of a range after an observation.
  void forbid(Observation observation, const BeliefRange& range);
  /// Lets `solve` aim for this belief after the observation, since it is in the game already.
  void prefer(Observation observation, const Tokens& belief);

  /// Where it can, it leads to preferred beliefs.
  std::optional<Assignment> solve(const Tokens& belief);
  /// Right after `solve` has failed: a range of beliefs that all fail, the given one among them.
  [[nodiscard]] BeliefRange failing_range(const Tokens& belief) const;

 private:
  struct Choice {
    Assignment::Answer answer;
    sat::Literal is_taken;
  };
  /// Her belief after one observation.
  struct Image {
    std::map<Token, sat::Literal> holds;
    sat::Literals preferred;  ///< each says that the belief is a certain preferred one
    /// It implies one of those. Absent while no clause says so of the present list.
    std::optional<sat::Literal> is_preferred;
  };

  void add_choices(Token token);
  void define_images();
  void keep_secrets(const Image& image);
  void keep_lasting(Observation observation, const Image& image);
  [[nodiscard]] sat::Literals assumptions_for(const Tokens& belief) const;
  sat::Literal is_preferred(Image& image);
  [[nodiscard]] Assignment assignment(const Tokens& belief) const;

  const ListedArena& arena_;
  Tokenization tokenization_;
  Tokens tokens_;
  sat::Solver solver_;
  sat::Literals is_believed_;                     ///< for each of `tokens_`
  std::map<Token, std::vector<Choice>> choices_;  ///< input by input
  std::map<Observation, Image> images_;
};

}  // namespace veil::knowledge
