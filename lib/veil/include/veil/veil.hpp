#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

/// Reactive synthesis with privacy. Any number of threads may call these functions at once, also
/// on one Problem or Machine. They print nothing.
namespace veil {

/// As in "0.1.0".
std::string_view version();

/// Lines and columns count from 1. What is not known is empty or 0.
struct Place {
  std::string file{};
  std::size_t line = 0;
  std::size_t column = 0;
};

/// Bad input. `what()` holds the place and the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  Error(const std::string& message, Place place)
      : std::runtime_error(message), place_(std::move(place)) {}

  [[nodiscard]] const Place& place() const { return place_; }

 private:
  Place place_;
};

/// Reaching one ends a call with an unknown verdict, or with the best machine so far. A call that
/// has no verdict to give throws LimitReached.
struct Limits {
  std::optional<std::chrono::duration<double>> time{};
  /// Bounds the resident size of the whole process. Absent: most of the machine's memory.
  std::optional<std::size_t> memory_bytes{};
  unsigned threads = 0;    ///< 0: the cores available
  std::stop_token stop{};  ///< lets another thread end the call
  /// The same calls on a newly loaded Problem give the same answers, unless a limit is reached. The
  /// call then uses one core.
  bool reproducible = false;
};

class LimitReached : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Problems.

using Signals = std::vector<std::string>;
/// Of a signal, of a variable with a range, and of an enumeration.
using Value = std::variant<bool, std::int64_t, std::string>;
using Values = std::map<std::string, Value>;

enum class Observer : std::uint8_t { knows_nothing, knows_spec, knows_transducer };
enum class Semantics : std::uint8_t { mealy, moore };

/// The hindsight of a step secret that she must never learn.
inline constexpr std::uint32_t hindsight_forever = std::numeric_limits<std::uint32_t>::max();

/// It has either a `formula`, which is about the whole run, or `never_knows`, about every step.
struct Secret {
  std::string formula{};
  std::string trigger{};  ///< empty: the secret must always be kept
  std::string name{};     ///< empty: the formula
  std::string never_knows{};
  std::uint32_t hindsight = 0;  ///< for how many steps after each she must still not know it
  std::string from{};           ///< one of Definition::observers; empty: the problem's own
  /// A number as text, such as "0.5" or "1/3", or "least". Empty: she must never be sure.
  std::string max_posterior{};
  /// In place of a formula: the inputs on which her view must not depend.
  Signals independent_of{};
};

/// The numbers from `low` to `high`, or else `values` if there are any.
struct Domain {
  std::int64_t low = 0;
  std::int64_t high = 0;
  std::vector<std::string> values{};
};

struct ObserverView {
  std::optional<Signals> sees{};    ///< absent: all that is not hidden
  std::optional<Observer> knows{};  ///< absent: Definition::observer
};

/// What a masked step costs if `when` held at the step before.
struct Price {
  std::string when{};
  std::uint64_t cost = 0;
};

/// In a step where `when` holds, the chance of the inputs is multiplied by a number given as text.
struct Weight {
  std::string when{};
  std::string weight{};
};

/// A part of what a step costs. It has at most one of `when` and `guessed`, a secret's name.
struct CostItem {
  std::string cost{};  ///< a number or a term
  std::string when{};
  std::string guessed{};
};

enum class Mean : std::uint8_t { worst, expected };

struct Energy {
  std::uint64_t capacity = 0;
  std::uint64_t income = 0;
};

/// The window under which masks cost their worst average.
inline constexpr std::uint32_t window_forever = std::numeric_limits<std::uint32_t>::max();

/// The parts of a problem file. Formulas are LTL.
struct Definition {
  Signals inputs{};
  Signals outputs{};
  std::vector<std::string> spec{};  ///< a conjunction
  /// If not empty, an LTL, HOA or TLSF file that is one more conjunct. It may bring the signals.
  std::filesystem::path spec_file{};
  std::vector<Secret> secrets{};
  std::optional<Signals> hidden{};  ///< absent: the cheapest set that works
  /// A signal that is left out costs 1; one with no value cannot be hidden.
  std::map<std::string, std::optional<std::uint64_t>> costs{};
  std::optional<std::uint64_t> budget{};
  Observer observer = Observer::knows_nothing;
  std::optional<Semantics> semantics{};  ///< absent: that of `spec_file`, or else Mealy
  /// Makes those of the inputs and outputs variables.
  std::map<std::string, Domain> variables{};
  std::map<std::string, std::string> define{};
  std::vector<std::string> assume{};
  bool assume_premise = false;
  std::map<std::string, ObserverView> observers{};
  bool coins = false;
  std::optional<std::uint32_t> window{};
  /// With a window, the first price that applies goes before `costs`.
  std::map<std::string, std::vector<Price>> prices{};
  bool finite = false;
  std::vector<Weight> weights{};
  std::filesystem::path weights_log{};  ///< in place of `weights`
  std::vector<CostItem> minimize{};
  std::optional<Mean> average{};
  std::string max_average{};
  std::optional<Energy> energy{};  ///< in place of `window` and `budget`
  Signals unobservable{};
};

/// The tools' flags about the problem. Each that is not empty replaces what a file says; costs do
/// so signal by signal.
struct Overrides {
  /// These three make one conjunction.
  std::vector<std::string> spec{};
  std::vector<std::filesystem::path> spec_files{};
  std::vector<std::filesystem::path> tlsf_files{};
  std::map<std::string, std::int64_t> parameters{};  ///< of TLSF
  std::optional<Signals> inputs{};
  std::optional<Signals> outputs{};
  std::filesystem::path part_file{};
  std::optional<Semantics> semantics{};
  bool finite = false;
  std::vector<std::string> assume{};
  bool assume_premise = false;
  std::vector<Secret> secrets{};  ///< from the problem's own observer
  std::optional<Observer> observer{};
  std::optional<Signals> hidden{};
  std::map<std::string, std::optional<std::uint64_t>> costs{};
  std::optional<std::uint64_t> budget{};
  std::optional<std::uint32_t> window{};
  bool coins = false;
  /// For the step secrets that have a bound, or else for all.
  std::string max_posterior{};
  std::filesystem::path weights_log{};
  std::vector<std::string> minimize{};
  std::optional<Mean> average{};
  std::string max_average{};
  /// As in privacy-check, assumptions that nothing satisfies get a warning and no Error.
  bool for_judging = false;
  std::optional<Signals> unobservable{};
};

/// A problem that has been read and found valid. It is immutable and cheap to copy.
class Problem {
 public:
  /// These throw Error. Files and texts may be JSON, TLSF or HOA, and files also LTL.
  static Problem load(const std::filesystem::path& file);
  static Problem parse(std::string_view text);
  static Problem build(const Definition& definition);
  static Problem build(const Definition& definition, const Limits& limits);
  /// Without a file, the overrides are the whole problem.
  static Problem load(const std::filesystem::path& file, const Overrides& overrides,
                      const Limits& limits = {});
  static Problem parse(std::string_view text, const Overrides& overrides,
                       const Limits& limits = {});

  /// A variable stands in these by its name.
  [[nodiscard]] Signals inputs() const;
  [[nodiscard]] Signals outputs() const;
  /// Their names, in the order by which answers count them.
  [[nodiscard]] std::vector<std::string> secrets() const;
  /// The inputs, outputs and masks in a step of a Lasso, and whatever else is true there.
  [[nodiscard]] Values values_in(const Signals& step) const;
  /// What the reader accepted but found doubtful.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  friend struct Internals;
  struct Data;
  explicit Problem(std::shared_ptr<const Data> data);
  std::shared_ptr<const Data> data_;
};

// Machines.

enum class Privacy : std::uint8_t { plain, certified };
enum class Format : std::uint8_t { hoa, aiger, verilog, dot, binary_aiger, c, table };

/// How a given machine is read and judged.
struct CheckOptions {
  Privacy privacy = Privacy::plain;
  Limits limits{};
  std::string machine_name = "machine";  ///< for the place of an Error
  bool all_minimal = false;              ///< the summary and the JSON list all minimal hidden sets
  bool posteriors = false;               ///< measure how well she can guess
  std::optional<std::size_t> horizon{};  ///< the same, with all views of so many steps
  std::string top{};  ///< the module to judge, if `machine_name` is that of a Verilog file
};

/// A machine at work. It serves one thread at a time, and a copy goes on by itself.
class Execution {
 public:
  /// Takes a value for each input, and returns one for each output and mask. Coins that are not
  /// among the inputs come from std::random_device. Throws Error on a wrong name or value, and then
  /// stays where it was.
  Values step(const Values& inputs);
  /// The same with the caller's fair coin. A machine with chances draws them exactly from it.
  Values step(const Values& inputs, const std::function<bool()>& toss);
  /// Whether some step so far has broken the assumptions. From that step on privacy is not
  /// promised, and a guard corrects the outputs so as to keep the specification's invariants where
  /// it can.
  [[nodiscard]] bool assumptions_broken() const { return is_broken_; }

 private:
  friend class Machine;
  struct Data;
  explicit Execution(std::shared_ptr<const Data> data);
  std::shared_ptr<const Data> data_;
  std::vector<bool> latches_;
  std::size_t state_ = 0;  ///< of a machine with chances
  std::vector<bool> guard_latches_;
  bool is_broken_ = false;
};

/// A Mealy machine: a controller, or a counter-strategy. It is immutable and cheap to copy.
class Machine {
 public:
  /// Reads a controller in HOA, AIGER or CSV. Throws Error unless it fits the problem and leaves no
  /// choice open.
  static Machine parse(const Problem& problem, std::string_view text,
                       const CheckOptions& options = {});

  /// If not, it is a circuit. Then `states`, HOA and DOT list its states, which may take very long.
  [[nodiscard]] bool is_listed() const;
  [[nodiscard]] std::size_t states() const;
  [[nodiscard]] std::size_t states(const Limits& limits) const;
  /// If so, `text` throws Error for all formats but `table` and `c`.
  [[nodiscard]] bool has_chances() const;
  /// Its further inputs, which nobody may see or foresee.
  [[nodiscard]] Signals coins() const;
  [[nodiscard]] std::string text(Format format = Format::hoa, const Limits& limits = {}) const;
  [[nodiscard]] Execution start(const Limits& limits = {}) const;

 private:
  friend struct Internals;
  struct Data;
  explicit Machine(std::shared_ptr<const Data> data);
  std::shared_ptr<const Data> data_;
};

// Answers.

/// A way in which an answer may not mean what was meant.
struct Warning {
  std::string kind{};  ///< as in the tools' JSON
  std::string message{};
};

/// How well the observer of a step secret can guess it.
struct Posterior {
  std::size_t horizon = 0;
  double worst = 0;  ///< of all views within the horizon
  double prior = 0;  ///< this and the next are at its last step
  double accuracy = 0;
  double bound = 1;  ///< proved: no view ever has a higher posterior
  /// Sampled, each to within `error`.
  struct LongRun {
    double prior = 0;
    double accuracy = 0;
    double blind = 0;
    double error = 0;
  } long_run{};
};

/// What a step of a machine costs on average.
struct Average {
  double value = 0;
  std::optional<double> error{};        ///< present if the value is sampled
  std::optional<double> lower_bound{};  ///< proved: no machine has a lower one
  bool optimal = false;
};

/// An answer as a page for people. It is cheap to copy, and the page is made only when asked for.
class Report {
 public:
  [[nodiscard]] std::string html(const Limits& limits = {}) const;

 private:
  friend struct Internals;
  struct Data;
  explicit Report(std::shared_ptr<const Data> data);
  std::shared_ptr<const Data> data_;
};

/// Those of cert-synth and of dpw-synth.
enum class Pipeline : std::uint8_t { safraless, exact };
enum class Counting : std::uint8_t { labelled, mealy };
/// A circuit need not list its states. For the verdict alone, nothing is explained or warned of.
enum class Wanted : std::uint8_t { machine, circuit, verdict };
enum class Method : std::uint8_t { compositional, paper };
enum class Search : std::uint8_t { hitting_sets, exhaustive };

struct SynthesisOptions {
  Privacy privacy = Privacy::plain;
  Pipeline pipeline = Pipeline::exact;
  std::optional<std::uint32_t> max_states{};
  Counting counting = Counting::labelled;
  bool smallest = false;
  bool verify = false;
  Limits limits{};
  Wanted wanted = Wanted::machine;
  bool counter_strategy = false;
  bool all_minimal = false;  ///< the summary and the JSON list all minimal hidden sets
  bool verbose = false;      ///< the summary also says how the verdict was proved
  /// These three are for experiments, and change no verdict.
  Method method = Method::compositional;
  Search search = Search::hitting_sets;
  std::vector<std::string> without{};
  bool posteriors = false;  ///< this and the next are as in CheckOptions
  std::optional<std::size_t> horizon{};
  /// Round any chances to fair coins and judge the result, so that it fits every format.
  bool fair_coins = false;
  bool stages = false;  ///< fill Synthesis::stages
};

enum class Realizability : std::uint8_t { realizable, unrealizable, unknown };

/// Parts of a problem that cannot be had together.
struct Core {
  std::vector<std::string> spec{};     ///< conjuncts, as they were written
  std::vector<std::size_t> secrets{};  ///< positions in the problem, from 0
  bool minimal = false;                ///< it is proved that with any one left out, the rest can
};

struct Synthesis {
  Realizability verdict = Realizability::unknown;
  /// For people: the answer in a few lines, or why there is none.
  std::string summary{};
  /// These four are set if the verdict is realizable.
  std::optional<Machine> machine{};
  Signals hidden{};
  std::uint64_t cost = 0;  ///< with a window, the most that the masks cost in one
  bool optimal = false;    ///< it is proved that no cheaper set works
  bool verified = false;
  /// The best-informed observer against whom the machine was proved private.
  std::optional<Observer> withstands{};
  std::vector<Warning> warnings{};
  /// These two may be set if the verdict is unrealizable.
  std::optional<Machine> counter_strategy{};
  std::optional<Core> core{};
  std::string json{};  ///< the tools' whole answer, but for a machine's text
  std::optional<Report> report{};
  std::vector<std::optional<Posterior>> posteriors{};  ///< by secret, if they were measured
  std::optional<Average> average{};
  /// The texts of the files that the tools' --stages writes, by their names.
  std::map<std::string, std::string> stages{};
};

/// Throws Error if the options do not fit the problem.
Synthesis synthesize(const Problem& problem, const SynthesisOptions& options = {});

/// The run that reads `prefix` and then `cycle` forever. A step lists the signals that are true,
/// with the bits of variables among them.
struct Lasso {
  std::vector<Signals> prefix{};
  std::vector<Signals> cycle{};
};

struct Leak {
  std::size_t secret = 0;  ///< its position in the problem, from 0
  Lasso witness{};
  /// The value that the observer deduces. Absent if the fault is a wrong certificate.
  std::optional<bool> revealed{};
  /// For a step secret: the step of which she learns it, and the step at which she does.
  std::optional<std::size_t> step{};
  std::optional<std::size_t> known_at{};
};

enum class Validity : std::uint8_t { holds, violated, unknown };

struct Check {
  Validity verdict = Validity::unknown;
  std::string summary{};
  Signals hidden{};  ///< the set under which the machine was judged
  /// A run that breaks the specification, or a play that a counter-strategy loses.
  std::optional<Lasso> violation{};
  std::vector<Leak> leaks{};
  std::uint64_t cost = 0;  ///< this and the rest are as in Synthesis
  std::optional<Observer> withstands{};
  std::vector<Warning> warnings{};
  std::string json{};
  std::optional<Report> report{};
  std::vector<std::optional<Posterior>> posteriors{};
  std::optional<Average> average{};
};

/// These judge the text of a HOA, AIGER or CSV file. They throw Error if it cannot be read or does
/// not fit the problem.
Check check_machine(const Problem& problem, std::string_view machine,
                    const CheckOptions& options = {});
Check check_counter_strategy(const Problem& problem, std::string_view machine,
                             const CheckOptions& options = {});

/// What a machine does on a log of inputs, and what the observers make of it.
struct Trace {
  std::vector<Values> steps{};
  /// By secret, the first step at which its observer knows it.
  std::vector<std::optional<std::size_t>> known_at{};
  /// From this step on the assumptions are broken, and what she knows is not defined.
  std::optional<std::size_t> broken_at{};
  std::vector<Warning> warnings{};  ///< those about reading the log have the kind "log"
  std::string csv{};                ///< as privacy-check prints it
  /// By secret, her posterior in each step, if that was measured.
  std::vector<std::optional<std::vector<double>>> posteriors{};
  std::vector<double> costs{};  ///< of each step, with a running cost
};

/// `log` is CSV with a column for each input and a row for each step; `log_name` is for errors.
Trace replay(const Problem& problem, std::string_view machine, std::string_view log,
             const CheckOptions& options = {}, const std::string& log_name = "log");

// Automata.

enum class Automaton : std::uint8_t { nbw, ngbw, ucw, dpw };

struct TranslationOptions {
  Automaton automaton = Automaton::nbw;
  bool state_based = false;
  Signals hidden{};  ///< the automaton is for the words that some values of these complete
  Limits limits{};
};

/// An automaton in HOA for an LTL formula, as from ltl2aut.
std::string translate(std::string_view formula, const TranslationOptions& options = {});

}  // namespace veil
