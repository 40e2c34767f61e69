#include "io/machine/ports.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>
#include <utility>

#include "io/machine/foreign_circuit.hpp"
#include "ltl/parse/vocabulary.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

using automata::Player;
using problem::Role;

struct Certificate {
  std::size_t secret;  ///< from 1
  ltl::Signal signal;
};

std::optional<Certificate> certificate_named(std::string_view name,
                                             const ltl::Vocabulary& vocabulary) {
  if (!name.starts_with("cert") || name.starts_with("cert0")) return std::nullopt;
  std::size_t secret = 0;
  const auto [end, error] = std::from_chars(name.data() + 4, name.data() + name.size(), secret);
  name.remove_prefix(static_cast<std::size_t>(end - name.data()));
  if (error != std::errc() || !name.starts_with('_')) return std::nullopt;
  const auto signal = vocabulary.find(name.substr(1));
  if (!signal) return std::nullopt;
  return Certificate{secret, *signal};
}

class Matcher {
 public:
  Matcher(const MachineFile& file, const problem::Problem& problem, problem::Privacy privacy,
          Player player)
      : file_(file), problem_(problem), privacy_(privacy), player_(player) {
    for (const auto& signal : problem.signals) vocabulary_.declare(signal.name, file.source, 0);
  }

  Ports match() {
    ports_.matched.resize(file_.signals.size());
    match_coins();
    match_initial_values();
    std::set<ltl::Signal> present;
    for (std::uint32_t variable = 0; variable < file_.signals.size(); ++variable) {
      std::optional<ltl::Signal>& signal = ports_.matched[variable];
      if (!signal && is_clock(variable)) continue;
      if (!signal) signal = signal_named(file_.signals[variable]);
      require_side(variable, signal ? problem_.signals.role_of(*signal) : Role::certificate);
      if (signal && !present.insert(*signal).second) {
        file_.signals[variable].fail(fmt::format("the {} has the signal {} twice", kind(),
                                                 text::quote(problem_.name_of(*signal))));
      }
    }
    for (ltl::Signal signal = 0; signal < problem_.signals.size(); ++signal) {
      if (present.insert(signal).second && sets(problem_.signals[signal].role)) refuse_lack(signal);
    }
    for (const ltl::Signal signal : present) {
      const Role role = problem_.signals.role_of(signal);
      (sets(role) ? ports_.outputs : ports_.inputs).push_back(signal);
      if (role == Role::certificate) ports_.certificates.push_back(signal);
    }
    if (file_.hidden) ports_.hidden = signals_named(*file_.hidden);
    return std::move(ports_);
  }

 private:
  [[nodiscard]] std::string_view kind() const {
    return player_ == Player::system ? "machine" : "counter-strategy";
  }

  [[nodiscard]] bool sets(Role role) const {
    return (role == Role::input || role == Role::coin) == (player_ == Player::environment);
  }

  /// Yosys lists a circuit's clock among the inputs, though no gate reads it.
  [[nodiscard]] bool is_clock(std::uint32_t variable) const {
    const Aiger* circuit = std::get_if<Aiger>(&file_.body);
    return circuit != nullptr && variable < circuit->inputs.size() &&
           !vocabulary_.find(file_.signals[variable].text) &&
           !certificate_named(file_.signals[variable].text, vocabulary_) &&
           !reads_input(*circuit, variable);
  }

  /// To the judge, the unknown first value of a register is a coin.
  void match_initial_values() {
    const Aiger* circuit = std::get_if<Aiger>(&file_.body);
    for (std::size_t i = 0;
         circuit != nullptr && player_ == Player::system && i < circuit->inputs.size(); ++i) {
      const std::string& name = circuit->inputs[i].text;
      if (ports_.matched[i] || !is_initial_value(name) || vocabulary_.find(name)) continue;
      ports_.matched[i] = problem_.signals.coin(ports_.coin_names.size());
      ports_.coin_names.push_back(name);
    }
  }

  /// Coins are numbered by their names, so that `coin10` is coin 10 in any order of the file.
  void match_coins() {
    std::vector<std::uint32_t> coins = file_.coins;
    std::ranges::sort(coins, {}, [&](std::uint32_t coin) {
      const std::string_view name = file_.signals[coin].text;
      const std::string_view stem = name.substr(0, name.find_last_not_of('_') + 1);
      return std::pair(stem.size(), name);
    });
    for (const std::uint32_t coin : coins) {
      const Word& name = file_.signals[coin];
      const std::string subject = fmt::format("{} is a coin", text::quote(name.text));
      if (player_ == Player::environment) name.fail(subject + ", but a counter-strategy has none");
      if (vocabulary_.find(name.text)) name.fail(subject + ", but also a signal of the problem");
      if (!problem_.coins) name.fail(subject + ", but the problem allows none; --coins does");
      ports_.matched[coin] = problem_.signals.coin(ports_.coin_names.size());
      ports_.coin_names.push_back(name.text);
    }
  }

  [[nodiscard]] std::optional<ltl::Signal> signal_named(const Word& name) const {
    if (const auto signal = vocabulary_.find(name.text)) return signal;
    const auto certificate = certificate_named(name.text, vocabulary_);
    if (!certificate) {
      name.fail(fmt::format("the {}'s signals differ from the problem's: {}", kind(),
                            vocabulary_.complain_of(name.text)));
    }
    if (privacy_ == problem::Privacy::plain) {
      if (player_ == Player::system) return std::nullopt;
      name.fail(fmt::format("the counter-strategy reads {}, which needs certified privacy",
                            text::quote(name.text)));
    }
    if (certificate->secret > problem_.secrets.size()) {
      name.fail(fmt::format("{} certifies secret {}, which the problem does not have",
                            text::quote(name.text), certificate->secret));
    }
    return problem_.signals.copy(Role::certificate, certificate->signal, certificate->secret - 1);
  }

  void require_side(std::uint32_t variable, Role role) const {
    if (!file_.outputs || base::contains(*file_.outputs, variable) == sets(role)) return;
    const Word& name = file_.signals[variable];
    name.fail(fmt::format("the signal {} must be an {} of the {}", text::quote(name.text),
                          sets(role) ? "output" : "input", kind()));
  }

  [[noreturn]] void refuse_lack(ltl::Signal signal) const {
    const Role role = problem_.signals[signal].role;
    const char* what = role == Role::input ? "input" : role == Role::mask ? "mask" : "output";
    throw text::InputError(fmt::format("the {} lacks the problem's {} {}", kind(), what,
                                       text::quote(problem_.name_of(signal))),
                           {.file = file_.source.place(0).file});
  }

  /// A name may be that of a bus or a variable, which has its bits for a group. Nobody sees coins.
  [[nodiscard]] ltl::SignalSet signals_named(const Words& names) const {
    ltl::SignalSet signals;
    for (const Word& name : names) {
      if (std::ranges::count(ports_.coin_names, name.text) > 0) continue;
      const ltl::SignalSet group = vocabulary_.find_group(name.text);
      if (group.empty()) name.fail(vocabulary_.complain_of(name.text));
      signals.insert(signals.end(), group.begin(), group.end());
    }
    return problem_.signals.whole(signals);
  }

  const MachineFile& file_;
  const problem::Problem& problem_;
  problem::Privacy privacy_;
  Player player_;
  ltl::Vocabulary vocabulary_;
  Ports ports_;
};

}  // namespace

Ports match_ports(const MachineFile& file, const problem::Problem& problem,
                  problem::Privacy privacy, Player player) {
  return Matcher(file, problem, privacy, player).match();
}

}  // namespace veil::io
