// The C++ API as it is. What is natural in Python is made of it in veil/*.py.

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <veil/veil.hpp>

namespace veil::python {
namespace {

namespace nb = nanobind;
using Unlocked = nb::call_guard<nb::gil_scoped_release>;

/// Bytes are immutable and the caller holds them, so this needs no lock.
std::string_view view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

/// A message may quote bytes of a file that are not UTF-8.
nb::object str_of(std::string_view text) {
  return nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

template <class... Arguments>
void set_error(const char* type_name, const Arguments&... arguments) {
  const nb::object type = nb::module_::import_("veil._errors").attr(type_name);
  PyErr_SetObject(type.ptr(), type(arguments...).ptr());
}

void translate_exception(const std::exception_ptr& exception, void* /*payload*/) {
  try {
    std::rethrow_exception(exception);
  } catch (const Error& error) {
    const Place& place = error.place();
    set_error("Error", str_of(error.what()), str_of(place.file), place.line, place.column);
  } catch (const LimitReached& limit) {
    set_error("LimitReached", limit.what());
  }
}

template <class Enum>
void bind_enum(nb::module_& module, const char* name, std::initializer_list<const char*> values) {
  nb::enum_<Enum> type(module, name);
  int number = 0;
  for (const char* value : values) type.value(value, static_cast<Enum>(number++));
}

void bind_enums(nb::module_& module) {
  bind_enum<Observer>(module, "Observer", {"nothing", "spec", "transducer"});
  bind_enum<Semantics>(module, "Semantics", {"mealy", "moore"});
  bind_enum<Privacy>(module, "Privacy", {"plain", "certified"});
  bind_enum<Format>(module, "Format",
                    {"hoa", "aiger", "verilog", "dot", "binary_aiger", "c", "table"});
  bind_enum<Mean>(module, "Mean", {"worst", "expected"});
  bind_enum<Pipeline>(module, "Pipeline", {"safraless", "exact"});
  bind_enum<Counting>(module, "Counting", {"labelled", "mealy"});
  bind_enum<Wanted>(module, "Wanted", {"machine", "circuit", "verdict"});
  bind_enum<Method>(module, "Method", {"compositional", "paper"});
  bind_enum<Search>(module, "Search", {"hitting_sets", "exhaustive"});
  bind_enum<Automaton>(module, "Automaton", {"nbw", "ngbw", "ucw", "dpw"});
}

void bind_limits(nb::module_& module) {
  nb::class_<std::stop_source>(module, "Stop")
      .def(nb::init<>())
      .def("request", [](std::stop_source& source) { source.request_stop(); });
  nb::class_<Limits>(module, "Limits")
      .def(nb::init<>())
      .def_rw("memory_bytes", &Limits::memory_bytes)
      .def_rw("threads", &Limits::threads)
      .def_rw("reproducible", &Limits::reproducible)
      .def(
          "set",
          [](Limits& limits, std::optional<double> seconds, const std::stop_source& source) {
            limits.time = std::optional<std::chrono::duration<double>>(seconds);
            limits.stop = source.get_token();
          },
          nb::arg("seconds").none(), nb::arg("stop"));
}

void bind_overrides(nb::module_& module) {
  module.attr("forever") = hindsight_forever;
  nb::class_<Secret>(module, "Secret")
      .def(nb::init<>())
      .def_rw("formula", &Secret::formula)
      .def_rw("trigger", &Secret::trigger)
      .def_rw("name", &Secret::name)
      .def_rw("never_knows", &Secret::never_knows)
      .def_rw("hindsight", &Secret::hindsight)
      .def_rw("max_posterior", &Secret::max_posterior)
      .def_rw("independent_of", &Secret::independent_of);
  nb::class_<Overrides>(module, "Overrides")
      .def(nb::init<>())
      .def_rw("formula", &Overrides::spec)
      .def_rw("file", &Overrides::spec_files)
      .def_rw("tlsf", &Overrides::tlsf_files)
      .def_rw("param", &Overrides::parameters)
      .def_rw("ins", &Overrides::inputs)
      .def_rw("outs", &Overrides::outputs)
      .def_rw("part_file", &Overrides::part_file)
      .def_rw("semantics", &Overrides::semantics)
      .def_rw("finite", &Overrides::finite)
      .def_rw("assume", &Overrides::assume)
      .def_rw("assume_premise", &Overrides::assume_premise)
      .def_rw("secrets", &Overrides::secrets)
      .def_rw("observer_knows", &Overrides::observer)
      .def_rw("hide", &Overrides::hidden)
      .def_rw("cost", &Overrides::costs)
      .def_rw("budget", &Overrides::budget)
      .def_rw("window", &Overrides::window)
      .def_rw("coins", &Overrides::coins)
      .def_rw("max_posterior", &Overrides::max_posterior)
      .def_rw("weights_from", &Overrides::weights_log)
      .def_rw("minimize", &Overrides::minimize)
      .def_rw("average", &Overrides::average)
      .def_rw("max_average", &Overrides::max_average)
      .def_rw("for_judging", &Overrides::for_judging)
      .def_rw("unobservable_ins", &Overrides::unobservable);
}

void bind_problem(nb::module_& module) {
  nb::class_<Problem>(module, "Problem")
      .def("inputs", &Problem::inputs)
      .def("outputs", &Problem::outputs)
      .def("secrets", &Problem::secrets)
      .def("values_in", &Problem::values_in)
      .def("warnings", &Problem::warnings);
  module.def("load_problem",
             nb::overload_cast<const std::filesystem::path&, const Overrides&, const Limits&>(
                 &Problem::load),
             Unlocked());
  module.def(
      "parse_problem",
      [](const nb::bytes& text, const Overrides& overrides, const Limits& limits) {
        return Problem::parse(view_of(text), overrides, limits);
      },
      Unlocked());
}

void bind_machine(nb::module_& module) {
  nb::class_<Execution>(module, "Execution")
      .def("step", nb::overload_cast<const Values&, const std::function<bool()>&>(&Execution::step))
      .def("assumptions_broken", &Execution::assumptions_broken);
  nb::class_<Machine>(module, "Machine")
      .def("is_listed", &Machine::is_listed)
      .def("states", nb::overload_cast<>(&Machine::states, nb::const_))
      .def("has_chances", &Machine::has_chances)
      .def("coins", &Machine::coins)
      .def("start", &Machine::start, Unlocked())
      .def("text", [](const Machine& machine, Format format, const Limits& limits) {
        const std::string text = [&] {
          const nb::gil_scoped_release unlocked;
          return machine.text(format, limits);
        }();
        return nb::bytes(text.data(), text.size());
      });
  nb::class_<Report>(module, "Report").def("html", &Report::html, Unlocked());
}

void bind_synthesis(nb::module_& module) {
  nb::class_<SynthesisOptions>(module, "SynthesisOptions")
      .def(nb::init<>())
      .def_rw("privacy", &SynthesisOptions::privacy)
      .def_rw("pipeline", &SynthesisOptions::pipeline)
      .def_rw("max_states", &SynthesisOptions::max_states)
      .def_rw("count_states", &SynthesisOptions::counting)
      .def_rw("smallest", &SynthesisOptions::smallest)
      .def_rw("verify", &SynthesisOptions::verify)
      .def_rw("limits", &SynthesisOptions::limits)
      .def_rw("wanted", &SynthesisOptions::wanted)
      .def_rw("counter_strategy", &SynthesisOptions::counter_strategy)
      .def_rw("all_minimal", &SynthesisOptions::all_minimal)
      .def_rw("verbose", &SynthesisOptions::verbose)
      .def_rw("method", &SynthesisOptions::method)
      .def_rw("search", &SynthesisOptions::search)
      .def_rw("without", &SynthesisOptions::without)
      .def_rw("posteriors", &SynthesisOptions::posteriors)
      .def_rw("horizon", &SynthesisOptions::horizon)
      .def_rw("fair_coins", &SynthesisOptions::fair_coins)
      .def_rw("stages", &SynthesisOptions::stages);
  nb::class_<Synthesis>(module, "Synthesis")
      .def_ro("summary", &Synthesis::summary)
      .def_ro("json", &Synthesis::json)
      .def_ro("stages", &Synthesis::stages)
      .def_ro("warnings", &Synthesis::warnings)
      .def_ro("machine", &Synthesis::machine)
      .def_ro("counter_strategy", &Synthesis::counter_strategy)
      .def_ro("report", &Synthesis::report);
  module.def("synthesize", &synthesize, Unlocked());
}

/// Makes a function of a machine's text take bytes.
template <auto function>
auto on_bytes(const Problem& problem, const nb::bytes& machine, const CheckOptions& options) {
  return function(problem, view_of(machine), options);
}

void bind_checks(nb::module_& module) {
  nb::class_<CheckOptions>(module, "CheckOptions")
      .def(nb::init<>())
      .def_rw("privacy", &CheckOptions::privacy)
      .def_rw("limits", &CheckOptions::limits)
      .def_rw("machine_name", &CheckOptions::machine_name)
      .def_rw("top", &CheckOptions::top)
      .def_rw("all_minimal", &CheckOptions::all_minimal)
      .def_rw("posteriors", &CheckOptions::posteriors)
      .def_rw("horizon", &CheckOptions::horizon);
  nb::class_<Lasso>(module, "Lasso")
      .def_ro("prefix", &Lasso::prefix)
      .def_ro("cycle", &Lasso::cycle);
  nb::class_<Leak>(module, "Leak")
      .def_ro("secret", &Leak::secret)
      .def_ro("witness", &Leak::witness)
      .def_ro("revealed", &Leak::revealed)
      .def_ro("step", &Leak::step)
      .def_ro("known_at", &Leak::known_at);
  nb::class_<Check>(module, "Check")
      .def_ro("summary", &Check::summary)
      .def_ro("json", &Check::json)
      .def_ro("violation", &Check::violation)
      .def_ro("leaks", &Check::leaks)
      .def_ro("report", &Check::report);
  module.def("parse_machine", &on_bytes<&Machine::parse>, Unlocked());
  module.def("check_machine", &on_bytes<&check_machine>, Unlocked());
  module.def("check_counter_strategy", &on_bytes<&check_counter_strategy>, Unlocked());
}

void bind_traces(nb::module_& module) {
  nb::class_<Warning>(module, "Warning")
      .def_ro("kind", &Warning::kind)
      .def_ro("message", &Warning::message);
  nb::class_<Trace>(module, "Trace")
      .def_ro("steps", &Trace::steps)
      .def_ro("known_at", &Trace::known_at)
      .def_ro("broken_at", &Trace::broken_at)
      .def_ro("warnings", &Trace::warnings)
      .def_ro("csv", &Trace::csv)
      .def_ro("posteriors", &Trace::posteriors)
      .def_ro("costs", &Trace::costs);
  module.def(
      "replay",
      [](const Problem& problem, const nb::bytes& machine, const nb::bytes& log,
         const CheckOptions& options, const std::string& log_name) {
        return replay(problem, view_of(machine), view_of(log), options, log_name);
      },
      Unlocked());
}

void bind_translation(nb::module_& module) {
  nb::class_<TranslationOptions>(module, "TranslationOptions")
      .def(nb::init<>())
      .def_rw("automaton", &TranslationOptions::automaton)
      .def_rw("state_based", &TranslationOptions::state_based)
      .def_rw("hide", &TranslationOptions::hidden)
      .def_rw("limits", &TranslationOptions::limits);
  module.def("translate", &translate, Unlocked());
}

void bind(nb::module_& module) {
  nb::register_exception_translator(&translate_exception);
  module.def("version", &version);
  bind_enums(module);
  bind_limits(module);
  bind_overrides(module);
  bind_problem(module);
  bind_machine(module);
  bind_synthesis(module);
  bind_checks(module);
  bind_traces(module);
  bind_translation(module);
}

}  // namespace
}  // namespace veil::python

NB_MODULE(_native, module) { veil::python::bind(module); }  // NOLINT
