#include <array>

#include "io/machine/machine.hpp"
#include "io/write/machine.hpp"
#include "veil/internals.hpp"

namespace veil {

Machine Internals::machine(const Problem& problem, const machine::Controller& controller,
                           ltl::SignalSet hidden) {
  machine::Controller copy =
      controller.is_listed() && controller.is_deterministic()
          ? copy_to(dd::Manager(controller.listed().manager.order()), controller.listed())
          : controller.share()();
  return Machine(std::shared_ptr<const Machine::Data>(
      new Machine::Data{problem, std::move(copy), std::move(hidden)}));
}

Machine::Machine(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Machine Machine::parse(const Problem& problem, std::string_view text, const CheckOptions& options) {
  const problem::Problem& posed = Internals::of(problem);
  return within(options.limits, [&] {
    const io::LoadedMachine loaded =
        io::read_machine({io::Input{options.machine_name, std::string(text)}, options.top}, posed,
                         internal(options.privacy));
    const bool is_settled =
        loaded.controller.is_deterministic() || loaded.controller.chances() != nullptr;
    if (!is_settled || loaded.starts_anywhere) {
      throw text::InputError("the machine leaves a choice open, so it can be judged but not run",
                             {options.machine_name});
    }
    return Internals::machine(problem, loaded.controller,
                              posed.hidden.value_or(loaded.hidden.value_or(loaded.certified)));
  });
}

bool Machine::is_listed() const { return data_->controller.is_listed(); }

bool Machine::has_chances() const { return data_->controller.chances() != nullptr; }

std::size_t Machine::states() const { return states({}); }

std::size_t Machine::states(const Limits& limits) const {
  if (is_listed()) return data_->controller.size();
  const std::scoped_lock lock(data_->diagrams);
  return within(limits, [&] { return data_->controller.with_states_listed().size(); });
}

Signals Machine::coins() const {
  const problem::SignalTable& signals = Internals::of(data_->problem).signals;
  Signals names;
  for (const ltl::Signal input : data_->controller.inputs()) {
    if (signals.role_of(input) == problem::Role::coin) names.push_back(signals.name_of(input));
  }
  return names;
}

std::string Machine::text(Format format, const Limits& limits) const {
  using enum io::MachineFormat;
  constexpr std::array internal_formats{hoa, aiger, verilog, dot, binary_aiger, c, table};
  const io::MachineFormat chosen = internal_formats.at(static_cast<std::size_t>(format));
  const machine::Controller& controller = data_->controller;
  const std::scoped_lock lock(data_->diagrams);
  return within(limits, [&] {
    return write_machine(Internals::of(data_->problem),
                         is_circuit(chosen) ? controller : controller.with_states_listed(),
                         data_->hidden, chosen);
  });
}

}  // namespace veil
