#include "driver/translation.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"
#include "veil/internals.hpp"

namespace veil {

std::string_view version() { return VEIL_VERSION; }

Report::Report(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

std::string Report::html(const Limits& limits) const {
  const std::scoped_lock lock(data_->diagrams);
  return within(limits, [&] {
    constexpr runtime::Seconds most{5};
    runtime::checkpoint();
    std::string page = data_->write(std::min(limits.time.value_or(2 * most) / 2, most));
    runtime::checkpoint();
    return page;
  });
}

std::string translate(std::string_view formula, const TranslationOptions& options) {
  return within(options.limits, [&] {
    io::LoadedFormulas loaded = io::load_formulas(
        {.overrides =
             statement_of(Overrides{.spec = {std::string(formula)}, .hidden = options.hidden})});
    problem::Problem& posed = loaded.problem;
    posed.name = loaded.texts.at(0);
    const ltl::SignalSet visible = base::set_difference(signals_of(loaded.formulas[0]),
                                                        posed.hidden.value_or(ltl::SignalSet{}));
    return write_hoa(
        driver::translate(posed, loaded.formulas[0],
                          static_cast<driver::AutomatonKind>(options.automaton),
                          options.state_based ? io::Marks::on_states : io::Marks::on_edges),
        posed, visible);
  });
}

}  // namespace veil
