#include <fmt/chrono.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "centmon/core/text.hpp"
#include "wire/snapshot_message.hpp"

namespace centmon {
namespace {

constexpr std::size_t screen_width = 80;

std::string painted(const std::string& text, v1::Check::Level level, bool colour) {
  if (!colour || level == v1::Check::LEVEL_NO_DATA) return text;
  const char* code = level == v1::Check::LEVEL_GOOD ? "1;32" : "1;30;43";
  return fmt::format("\x1b[{}m{}\x1b[0m", level == v1::Check::LEVEL_BAD ? "1;37;41" : code, text);
}

std::string wrapped(std::string_view text) {
  std::string lines;
  std::size_t column = screen_width;
  while (!text.empty()) {
    const std::string word = printable(text.substr(0, text.find(' ')));
    text.remove_prefix(std::min(text.find(' '), text.size() - 1) + 1);
    if (column + word.size() >= screen_width) {
      lines += "\n   ";
      column = 3;
    }
    lines += ' ' + word;
    column += word.size() + 1;
  }
  return lines;
}

std::string headline(const v1::Snapshot& s, bool colour) {
  v1::Check::Level worst = s.window().events() > 0 || s.run_total().events() > 0
                               ? v1::Check::LEVEL_GOOD
                               : v1::Check::LEVEL_NO_DATA;
  std::string alarms;
  for (const v1::Check& check : s.checks()) {
    if (check.level() < v1::Check::LEVEL_WARNING) continue;
    worst = std::max(worst, check.level());
    alarms += fmt::format(
        "{} {}{}\n",
        painted(check.level() == v1::Check::LEVEL_BAD ? "ALARM" : "WARNING", check.level(), colour),
        printable(check.check()), wrapped(check.message()));
  }
  constexpr std::array states{"NO DATA", "ALL WELL", "WARNING", "ALARM"};
  const auto time = static_cast<std::time_t>(std::clamp(s.time(), 0.0, 1e11));
  return fmt::format("{}   run {}{}{}   {:%Y-%m-%d %H:%M:%S}   calibration {:.8}\n{}",
                     painted(states.at(std::min<std::size_t>(worst, 3)), worst, colour), s.run(),
                     s.run_ended() ? " (ended)" : "", s.incomplete() ? " (incomplete)" : "",
                     fmt::localtime(time), printable(s.setup().calibration_id()), alarms);
}

std::string counters(const v1::Snapshot& s) {
  const v1::Counters& c = s.counters();
  const double seconds = s.window().end() - s.window().start();
  return fmt::format(
      "{} events at {:.0f}/s; {} rejected, {} late; {} batches lost, {} malformed\n",
      c.events_received(),
      seconds > 0 ? static_cast<double>(s.window().counters().events_received()) / seconds : 0,
      c.events_rejected(), c.events_late(), c.batches_lost(), c.messages_malformed());
}

std::string fit_line(const char* name, const v1::Period& period) {
  const v1::Refit& fit = period.refit();
  const std::string line = fmt::format("{:<12}{:>11}  ", name, period.events());
  if (fit.state() != v1::Refit::STATE_OK) {
    std::string state = plain_name(fit.state());
    std::ranges::replace(state, '_', ' ');
    return line + (fit.state() == v1::Refit::STATE_FAILED ? "the fit failed" : state) + "\n";
  }
  const auto cell = [](const v1::Estimate& e) {
    return fmt::format("{:<18}", fmt::format("{:#.4g} +- {:.2g}", e.value(), e.error()));
  };
  return line + cell(fit.epsilon()) + cell(fit.alpha_n()) +
         (fit.has_alpha_e() ? cell(fit.alpha_e()) : "") + "\n";
}

std::string fits(const v1::Snapshot& s) {
  const v1::Setup& setup = s.setup();
  std::string text = fmt::format("{:<12}{:>11}  {:<18}{:<18}{}\n", "", "events", "trigger epsilon",
                                 "alpha_n", setup.has_alpha_e() ? "alpha_e" : "");
  text += fit_line("window", s.window()) + fit_line("run", s.run_total());
  text +=
      fmt::format("{:<25}{:<#18.4g}{:<#18.4g}{}\n", "calibration", setup.epsilon(), setup.alpha_n(),
                  setup.has_alpha_e() ? fmt::format("{:#.4g}", setup.alpha_e()) : "");
  for (const v1::TriggerPair& pair : s.run_total().trigger_pairs()) {
    const v1::Proportions& all = pair.overall();
    if (all.efficiency().empty() || all.low().empty() || all.high().empty()) continue;
    text += fmt::format("masks, {} over {}: {:.3f} ({:.3f} to {:.3f}) in the run{}\n",
                        printable(pair.probe()), printable(pair.reference()), all.efficiency(0),
                        all.low(0), all.high(0),
                        pair.has_pull() ? fmt::format(", pull {:+.1f}", pair.pull()) : "");
  }
  return text;
}

/// Each class's share of the window as a bar, with `|` where the calibration expects it to end.
std::string classes(const v1::Snapshot& s) {
  constexpr double bar_width = 27;
  const v1::Histogram* window = find_histogram(s.window(), "classes");
  const int count = s.setup().classes_size();
  if (window == nullptr || window->counts_size() != count || s.class_counts_size() != count)
    return "";
  const double total =
      std::max(1.0, std::accumulate(window->counts().begin(), window->counts().end(), 0.0));
  const auto expected = [&](int k) {
    return window->expected().empty() ? 0.0 : window->expected(k);
  };
  double longest = 1;
  for (int k = 0; k < count; ++k)
    longest = std::max({longest, static_cast<double>(window->counts(k)), expected(k)});
  const auto length = [&](double events) {
    return events > 0 ? static_cast<std::size_t>(std::lround(bar_width * events / longest)) : 0;
  };

  std::string text = "class   <b>, fm  run's events  efficiency  window's share (| expected)\n";
  for (int k = 0; k < count; ++k) {
    const v1::ClassSummary& c = s.setup().classes(k);
    std::string bar(length(static_cast<double>(window->counts(k))), '#');
    bar.resize(std::max(bar.size(), length(expected(k)) + 1), ' ');
    bar[length(expected(k))] = '|';
    const bool known = k < s.window().class_efficiencies_size() &&
                       !std::isnan(s.window().class_efficiencies(k).value());
    text += fmt::format(
        "{:<8}{:>7}{:14}{:>12}  {:4.1f}% {}\n",
        fmt::format("{:g}-{:g}%", c.from_percent(), c.to_percent()),
        std::isnan(c.b_mean()) ? "-" : fmt::format("{:.2f}", c.b_mean()), s.class_counts(k),
        known ? fmt::format("{:.0f}%", 100 * s.window().class_efficiencies(k).value()) : "-",
        100 * static_cast<double>(window->counts(k)) / total, bar);
  }
  return text;
}

}  // namespace

std::string snapshot_text(std::string_view payload, bool colour) {
  const v1::Snapshot snapshot = parse_snapshot(payload);
  return headline(snapshot, colour) + counters(snapshot) + "\n" + fits(snapshot) + "\n" +
         classes(snapshot);
}

}  // namespace centmon
