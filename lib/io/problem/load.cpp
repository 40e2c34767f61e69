#include "io/problem/load.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

#include "io/problem/graphs.hpp"
#include "io/problem/hiding_terms.hpp"
#include "io/problem/keys/problem_file.hpp"
#include "io/problem/keys/table.hpp"
#include "io/problem/languages/language.hpp"
#include "io/problem/quantities.hpp"
#include "io/problem/roles.hpp"
#include "io/problem/secrets.hpp"
#include "io/problem/specification.hpp"
#include "io/problem/variables.hpp"
#include "ltl/parse/parser.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

using Languages = std::vector<Language>;

constexpr std::size_t max_secrets = 10'000;

Statement with_files_read(Statement flags) {
  for (const Input& file : flags.formula_files)
    flags.spec.push_back(require_language(read_document(file)));
  for (const Input& file : flags.tlsf_files)
    flags.spec.push_back({Format::tlsf, read_document(file).source, file.path});
  return flags;
}

/// The signals are settled first, since `alive` and the masks are numbered after the inputs and
/// outputs and formulas may mention them. Then the formulas are read.
class Loader {
 public:
  Loader(Statement file, const ProblemRequest& request)
      : file_(std::move(file)),
        flags_(with_files_read(request.overrides)),
        part_(flags_.part_file ? parse_part(read_text(*flags_.part_file)) : SignalLists{}),
        parameters_(flags_.parameters),
        variables_(file_.variables),
        roles_(variables_.names_by_bit()),
        is_for_judging_(request.is_for_judging),
        offered_(request.offered) {
    for (const auto& input :
         {request.problem, flags_.part_file, flags_.weights_log, file_.weights_log}) {
      if (input) files_.push_back(input->path);
    }
    files_.insert(files_.end(), file_.files.begin(), file_.files.end());
    // As in ltlsynt, --unobservable-ins adds its inputs to those of --ins.
    const bool lacks_lists = !request.problem && !flags_.signals.outputs &&
                             flags_.tlsf_files.empty() && !flags_.part_file;
    if (const auto& names = flags_.unobservable; names && (flags_.signals.inputs || lacks_lists)) {
      Words& inputs =
          flags_.signals.inputs ? *flags_.signals.inputs : flags_.signals.inputs.emplace();
      inputs.insert(inputs.end(), names->begin(), names->end());
    }
    for (const Key& key : keys()) {
      if (key.value.overrule) key.value.overrule(file_, flags_, warnings_);
    }
  }

  LoadedProblem load() {
    open_languages();
    declare_names();
    if (roles_.infers()) infer_signals();
    const std::vector<std::string> signals = vocabulary_.names();
    for (const std::string& name : signals) {
      problem_.signals.declare({name, roles_.role_of(name).value()});
    }
    variables_.declare(problem_.signals, vocabulary_);
    const CostOrigins costs = set_hiding_terms(problem_, vocabulary_, file_, flags_.costs);

    ltl::Scope scope{*problem_.pool, vocabulary_, warnings_};
    if (is_finite()) scope.alive = declare_alive();
    if (const auto masking = file_.masking()) declare_masks(problem_, vocabulary_, *masking);
    define(scope);
    read_requirements(scope);
    problem_.unobservable = inputs_named(problem_, file_.unobservable.value_or(Words{}), scope);
    set_observers(problem_, file_, scope);
    set_secrets(problem_, secrets_, scope);
    vocabulary_.set_inferable({});
    set_prices(problem_, costs, scope);
    bind_output_ranges(problem_, scope);
    set_quantities(problem_, file_, scope);
    if (flags_.observer) note_other_knowledge(*flags_.observer);
    roles_.review(vocabulary_, signals, warnings_);
    read_info();
    return {std::move(problem_), std::move(warnings_), std::move(files_)};
  }

 private:
  Language open(const Document& document) {
    files_.push_back(document.path);
    if (document.format == Format::formula_lines && !document.path.empty()) {
      files_.push_back(std::filesystem::path(document.path).replace_extension(".part"));
    }
    Language language(document, parameters_);
    if (file_.semantics) language.set_semantics(*file_.semantics);
    return language;
  }

  Languages open(const std::vector<Document>& documents) {
    Languages languages;
    languages.reserve(documents.size());
    for (const Document& document : documents) languages.push_back(open(document));
    return languages;
  }

  void open_languages() {
    if (file_.secrets.size() > max_secrets) {
      file_.secrets[max_secrets].secret.source.fail(
          0, fmt::format("too many secrets: the limit is {}", max_secrets));
    }
    file_spec_ = open(file_.spec);
    flag_spec_ = open(flags_.spec);
    premises_ = open(file_.premises);
    assumptions_ = open(file_.assume);
    for (const StatedSecret& stated : file_.secrets) {
      secrets_.push_back({stated, open(stated.secret)});
      if (stated.trigger) secrets_.back().trigger = open(*stated.trigger);
    }
    parameters_.require_all_used();
  }

  [[nodiscard]] const Languages& spec() const {
    return flag_spec_.empty() ? file_spec_ : flag_spec_;
  }

  void declare_names() {
    const SignalLists file_lists = variables_.spell_out(file_.signals);
    const std::vector<const SignalLists*> layers{&file_lists, &part_, &flags_.signals};
    const bool has_lists = std::ranges::any_of(
        layers, [](const SignalLists* lists) { return lists->inputs || lists->outputs; });
    const bool has_both = std::ranges::any_of(
        layers, [](const SignalLists* lists) { return lists->inputs && lists->outputs; });
    for (const Languages* spec : {&file_spec_, &flag_spec_}) {
      for (const Language& language : *spec) {
        roles_.merge(language.signals());
        // As in ltlsynt, -F with --ins or --outs looks at no other file.
        if (spec == &file_spec_ ? has_both : has_lists) continue;
        const SignalLists beside = language.signals_beside();
        roles_.merge(beside);
        if (!file_.unobservable) file_.unobservable = beside.unobservable;
      }
    }
    const auto has_pattern = [](const std::optional<Words>& names) {
      return names && std::ranges::any_of(*names, is_pattern, &Word::text);
    };
    const bool ranges_over_circuit =
        !file_lists.inputs && !file_lists.outputs &&
        (has_pattern(flags_.signals.inputs) || has_pattern(flags_.signals.outputs));
    if (!roles_.has_lists() && (!has_lists || ranges_over_circuit)) adopt_offered_signals();
    for (const SignalLists* lists : layers) roles_.overrule(*lists);
    if (!file_.unobservable) file_.unobservable = part_.unobservable;
    if (file_.signals.is_partition) roles_.fall_back_on_initials();

    vocabulary_ = roles_.vocabulary();
    vocabulary_.set_inferable(
        [this](const std::string& name) { return !is_mask_name(name) && roles_.role_of(name); });
    variables_.declare(vocabulary_);
    for (const StatedDefinition& definition : file_.definitions) {
      const Word& name = definition.name;
      vocabulary_.declare_definition(name.text, name.source, name.offset);
    }
  }

  /// Masks and the output that ends a finite word are declared later, by the problem itself.
  void adopt_offered_signals() {
    const text::Source source("the machine", "");
    for (const std::string& name : offered_.inputs)
      roles_.adopt({name, source}, problem::Role::input);
    for (const std::string& name : offered_.outputs) {
      const bool ends_word = is_finite() && (name == "alive" || name == "__SigAlive__");
      if (!ends_word && !is_mask_name(name)) roles_.adopt({name, source}, problem::Role::output);
    }
    for (const std::string& name : offered_.optional_inputs) {
      is_secret_input(name) ? roles_.adopt({name, source}, problem::Role::input)
                            : roles_.offer(name, problem::Role::input);
    }
    for (const std::string& name : offered_.optional_outputs)
      roles_.offer(name, problem::Role::output);
  }

  /// Whether `independent_of` names the input or its bus. It then counts though no gate reads it.
  [[nodiscard]] bool is_secret_input(const std::string& name) const {
    const auto bus = ltl::bus_and_index(name);
    const auto names_it = [&](const Word& word) {
      return word.text == name || (bus && word.text == bus->first);
    };
    return std::ranges::any_of(file_.secrets, [&](const StatedSecret& secret) {
      return secret.independent_of && std::ranges::any_of(*secret.independent_of, names_it);
    });
  }

  /// Other tools give these names a meaning, so a signal of that name is likely a misreading.
  void warn_of_foreign_name(const std::string& name) {
    if (name.ends_with('\'')) {
      warnings_.push_back(fmt::format(
          "{} is taken for a signal of its own; the next step is written with X or next(...)",
          text::quote(name)));
    } else if (name == "LAST" || (name == "last" && is_finite())) {
      warnings_.push_back(
          fmt::format("{} is taken for a signal of its own; under --finite the last step is where "
                      "X false holds",
                      text::quote(name)));
    }
  }

  [[nodiscard]] bool is_mask_name(const std::string& name) const {
    return file_.masking() && name.starts_with(mask_prefix);
  }

  /// Reads every formula for its names alone.
  void infer_signals() {
    ltl::Pool pool;
    ltl::Vocabulary found = vocabulary_;
    found.set_inferable(
        [this](const std::string& name) { return is_mask_name(name) || roles_.role_of(name); });
    std::vector<std::string> ignored;
    ltl::Scope scope{pool, found, ignored};
    define(scope);
    for (const Language& language : premises_) language.mention(scope);
    for (const Language& language : spec()) language.mention(scope);
    const std::size_t in_spec = found.names().size();
    for (const Language& language : assumptions_) language.mention(scope);
    for (const OpenSecret& open : secrets_) {
      open.secret.mention(scope);
      if (open.trigger) open.trigger->mention(scope);
    }
    for (std::size_t signal = vocabulary_.names().size(); signal < found.names().size(); ++signal) {
      const std::string& name = found.names()[signal];
      if (is_mask_name(name)) continue;
      vocabulary_.resolve(name, {"", ""}, 0);
      warn_of_foreign_name(name);
      if (signal < in_spec || !offered_.outputs.empty()) continue;
      warnings_.push_back(fmt::format(
          "{} is neither declared nor in the specification; it is taken for an {}",
          text::quote(name), roles_.role_of(name) == problem::Role::input ? "input" : "output"));
    }
  }

  [[nodiscard]] bool is_finite() const {
    const auto is_tlsf = [](bool finite) {
      return [finite](const Language& language) {
        return language.tlsf() != nullptr && language.tlsf()->is_finite == finite;
      };
    };
    if (file_.finite || std::ranges::none_of(spec(), is_tlsf(true))) return file_.finite;
    if (const auto other = std::ranges::find_if(spec(), is_tlsf(false)); other != spec().end()) {
      other->source().fail(0, "another TLSF file has finite semantics; --finite gives it to all");
    }
    return true;
  }

  /// The output by which the system ends a finite word.
  ltl::Formula declare_alive() {
    std::string name = "alive";
    while (vocabulary_.find(name) || vocabulary_.is_declared(name)) name += '_';
    if (name != "alive") {
      warnings_.push_back("'alive' is taken, so the word ends by the output " + text::quote(name));
    }
    vocabulary_.declare(name, {"", ""}, 0);
    return problem_.pool->signal(
        problem_.signals.declare({name, problem::Role::output, std::nullopt}));
  }

  void define(ltl::Scope& scope) const {
    std::vector<ltl::Definition> definitions;
    definitions.reserve(file_.definitions.size());
    for (const auto& [name, text] : file_.definitions) definitions.push_back({name.text, text});
    ltl::define(definitions, scope);
  }

  std::vector<ltl::WrittenFormula> read(const Languages& languages, ltl::Scope& scope) {
    std::vector<ltl::WrittenFormula> all;
    for (const Language& language : languages) {
      for (auto& written : language.formulas(problem_.automata, scope))
        all.push_back(std::move(written));
    }
    return all;
  }

  void read_requirements(ltl::Scope& scope) {
    const auto premises = read(premises_, scope);
    Requirements requirements{read(spec(), scope), read(assumptions_, scope), file_.assume_premise,
                              is_for_judging_ || file_.masking()};
    if (!flag_spec_.empty() && requirements.spec.size() > 1) {
      warnings_.push_back(
          fmt::format("the specification is the conjunction of the {} formulas given",
                      requirements.spec.size()));
    }
    if (!premises.empty())
      requirements.spec = {implication_of(scope.pool, premises, requirements.spec)};
    add_moves(problem_, file_.variables, scope, requirements);
    set_requirements(problem_, requirements, scope);
    if (!scope.alive && std::ranges::any_of(spec(), &Language::suggests_finite_words)) {
      warnings_.emplace_back(
          "this looks like LTL on finite words, but without --finite they are infinite");
    }
  }

  void note_other_knowledge(problem::Knowledge asked) {
    for (const problem::Observer& observer : problem_.observers) {
      if (observer.knows == asked) continue;
      warnings_.push_back(fmt::format("--observer-knows leaves the observer {} her own 'knows'",
                                      text::quote(observer.name)));
    }
  }

  /// The name, the description and the semantics: as stated, or else as a TLSF file has them.
  void read_info() {
    const Tlsf* first = nullptr;
    for (const Language& language : spec()) {
      const Tlsf* tlsf = language.tlsf();
      if (tlsf == nullptr) continue;
      if (first == nullptr) first = tlsf;
      if (tlsf->target != first->target) {
        throw text::InputError(
            "one TLSF file has the target Mealy and another Moore; choose with --semantics");
      }
      if (tlsf->semantics != tlsf->target && !(secrets_.empty() && assumptions_.empty())) {
        warnings_.emplace_back(
            "the TLSF file's SEMANTICS and TARGET differ, so its formula is shifted by a step and "
            "the secrets and assumptions are not; --semantics avoids the shift");
      }
    }
    problem_.name = file_.name.value_or(first != nullptr ? first->title : "");
    problem_.description = file_.description.value_or(first != nullptr ? first->description : "");
    problem_.semantics =
        file_.semantics.value_or(first != nullptr ? first->target : problem_.semantics);
    problem_.coins = file_.coins;
  }

  Statement file_;  ///< as the flags have changed it
  Statement flags_;
  SignalLists part_;
  Parameters parameters_;
  Variables variables_;
  Roles roles_;
  bool is_for_judging_;
  OfferedSignals offered_;
  std::vector<std::string> files_;

  Languages file_spec_;
  Languages flag_spec_;
  Languages premises_;
  Languages assumptions_;
  std::vector<OpenSecret> secrets_;

  ltl::Vocabulary vocabulary_;
  problem::Problem problem_;
  std::vector<std::string> warnings_;
};

ltl::SignalSet used_among(const Words& names, const ltl::Vocabulary& vocabulary,
                          std::vector<std::string>& warnings) {
  ltl::SignalSet used;
  for (const Word& name : names) {
    const ltl::SignalSet group =
        is_pattern(name.text) ? signals_named(name, vocabulary) : vocabulary.find_group(name.text);
    if (group.empty()) warnings.push_back("no formula has the signal " + text::quote(name.text));
    used = base::set_union(used, group);
  }
  return used;
}

}  // namespace

LoadedProblem load_problem(const ProblemRequest& request) {
  if (request.is_empty()) throw text::InputError("no problem is given");
  Statement file{.signals = {.is_partition = true}};
  if (request.problem) file = statement_of(read_document(*request.problem));
  return Loader(std::move(file), request).load();
}

LoadedProblem load_statement(Statement statement) {
  return Loader(std::move(statement), {}).load();
}

LoadedFormulas load_formulas(const ProblemRequest& request) {
  const Statement flags = with_files_read(request.overrides);
  if (flags.spec.empty()) throw text::InputError("no formula is given: use -f or -F");
  LoadedFormulas result;
  ltl::Pool& pool = *result.problem.pool;
  ltl::Vocabulary vocabulary([](const std::string&) { return true; });
  ltl::Scope scope{pool, vocabulary, result.warnings};
  Parameters none;
  for (const Document& document : flags.spec) {
    if (document.format != Format::formula && document.format != Format::formula_lines) {
      document.source.fail(0, "expected a file of LTL formulas");
    }
    for (auto& written : Language(document, none).formulas(result.problem.automata, scope)) {
      result.formulas.push_back(written.formula);
      result.texts.push_back(std::move(written.text));
    }
  }
  for (const std::string& name : vocabulary.names()) {
    result.problem.signals.declare({name, problem::Role::input});
  }
  if (flags.hidden) result.problem.hidden = used_among(*flags.hidden, vocabulary, result.warnings);
  return result;
}

void require_certificate_names(const problem::Problem& problem, const ltl::SignalSet& hidden) {
  std::set<std::string_view> declared;
  for (const problem::Declaration& signal : problem.signals) declared.insert(signal.name);
  for (std::size_t k = 0; k < problem.secrets.size(); ++k) {
    for (const ltl::Signal certificate : problem.certificates(k, hidden)) {
      const ltl::Signal signal = problem.signals.original_of(certificate);
      const std::string name = problem.name_of(certificate);
      if (!declared.contains(name)) continue;
      throw text::InputError(
          fmt::format("the signal {} has the name of a certificate of {}; rename it",
                      text::quote(name), text::quote(problem.name_of(signal))));
    }
  }
}

}  // namespace veil::io
