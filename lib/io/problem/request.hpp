#pragma once

#include <optional>
#include <string>
#include <vector>

namespace veil::io {

/// A text to read: a file, standard input, or a string.
struct Input {
  /// The path, or "-" for standard input. Its extension tells the format; if it does not, the text
  /// does. With `text`, it only names the text in messages and anchors the paths within it.
  std::string path;
  std::optional<std::string> text;  ///< if present, no file is opened
};

struct SecretText {
  std::string formula;
  std::optional<std::string> trigger;
  std::optional<std::string> name;
  bool is_step = false;  ///< --never-knows
  std::optional<std::string> hindsight;
  std::optional<std::string> max_posterior;
  std::optional<std::string> independent_of;  ///< a list, in place of the formula
};

/// The signals of a circuit that is to be judged. They stand in where the problem declares none.
struct OfferedSignals {
  std::vector<std::string> inputs;
  std::vector<std::string> outputs;
  /// Inputs that no gate reads, and registers. They count only if a formula names them.
  std::vector<std::string> optional_inputs;
  std::vector<std::string> optional_outputs;
};

/// A problem as the user states it: a file and flags, none of them interpreted yet. Each flag that
/// is present replaces what the file says; costs are replaced signal by signal.
struct ProblemRequest {
  std::optional<Input> problem;

  /// These three replace the specification by the conjunction of all that they hold.
  std::vector<std::string> formulas;  ///< -f
  std::vector<Input> formula_files;   ///< -F
  std::vector<Input> tlsf_files;      ///< --tlsf

  /// Lists are separated by commas, and may be empty. Join a repeated flag's values with commas.
  std::optional<std::string> inputs;   ///< --ins a,b
  std::optional<std::string> outputs;  ///< --outs c,d
  std::optional<Input> part_file;      ///< --part-file
  std::string parameters;              ///< --param n=4,m=2

  std::vector<SecretText> secrets;       ///< --secret, --trigger
  std::optional<std::string> hidden;     ///< --hide a,b
  std::string costs;                     ///< --cost a=2,b=never
  std::optional<std::string> budget;     ///< --budget
  std::optional<std::string> observer;   ///< --observer-knows
  std::optional<std::string> semantics;  ///< --semantics

  std::vector<std::string> assumptions;  ///< --assume
  bool assume_premise = false;           ///< --assume-premise
  bool coins = false;                    ///< --coins
  bool finite = false;                   ///< --finite
  std::optional<std::string> window;     ///< --window

  std::optional<Input> weights_log;        ///< --weights-from
  std::vector<std::string> minimize;       ///< --minimize
  std::optional<std::string> average;      ///< --average
  std::optional<std::string> max_average;  ///< --max-average
  /// --max-posterior without a secret before it: for the step secrets that have a bound, or else
  /// all.
  std::optional<std::string> max_posterior;
  std::optional<std::string> unobservable;  ///< --unobservable-ins
  /// It is read to judge a given machine, so assumptions that nothing satisfies are no error.
  bool is_for_judging = false;
  OfferedSignals offered;
};

}  // namespace veil::io
