#include <fmt/chrono.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "centmon/core/text.hpp"
#include "wire/snapshot_message.hpp"
#include "wire/text_fields.hpp"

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

/// A snapshot that does not say is from before there were mutes, or a check of what is judged.
v1::Snapshot::Health health_of(const v1::Snapshot& s) {
  if (s.has_state() && v1::Snapshot::Health_IsValid(s.state())) return s.state();
  int worst =
      std::max(s.window().refit().state(), s.run_total().refit().state()) >= v1::Refit::STATE_FAILED
          ? 1
          : 0;
  for (const v1::Check& check : s.checks()) {
    if (check.level() >= v1::Check::LEVEL_WARNING) worst = std::max<int>(worst, check.level());
  }
  return static_cast<v1::Snapshot::Health>(std::min(worst, 3));
}

std::string alarm_line(const v1::Check& check, bool colour) {
  const char* level = check.level() == v1::Check::LEVEL_BAD ? "ALARM" : "WARNING";
  if (!check.has_muted()) {
    return fmt::format("{} {}{}\n", painted(level, check.level(), colour), printable(check.check()),
                       wrapped(check.message()));
  }
  const std::string& note = check.muted().note();
  return fmt::format("MUTED {} ({}, muted until {:%Y-%m-%d %H:%M:%S}){}{}\n",
                     printable(check.check()), plain_name(check.level()),
                     local_time(check.muted().until()),
                     wrapped(note.empty() ? "" : "Note: " + note), wrapped(check.message()));
}

std::string headline(const v1::Snapshot& s, bool colour) {
  const v1::Snapshot::Health health = health_of(s);
  const bool waiting = health == v1::Snapshot::HEALTH_NO_DATA && !s.counters().ledger().empty();
  std::string lines;
  for (const v1::Check& check : s.checks()) {
    if (check.level() >= v1::Check::LEVEL_WARNING) {
      lines += alarm_line(check, colour);
    } else if (check.has_muted()) {
      lines += fmt::format("{} has no alarm, and is muted until {:%Y-%m-%d %H:%M:%S}\n",
                           printable(check.check()), local_time(check.muted().until()));
    }
    if (waiting && check.check() == "judged") lines += wrapped(check.message()).erase(0, 1) + "\n";
  }
  if (s.paused()) {
    lines += fmt::format("This is a pause: no selected event for {:.0f} s.\n",
                         s.time() - s.last_selected());
  }
  constexpr std::array states{"NO DATA", "ALL WELL", "WARNING", "ALARM", "MUTED"};
  const auto level =
      static_cast<v1::Check::Level>(health == v1::Snapshot::HEALTH_MUTED ? 0 : health);
  return fmt::format("{}   run {}{}{}   {:%Y-%m-%d %H:%M:%S}   calibration {:.8}\n{}",
                     painted(waiting ? "NOT JUDGED" : states.at(health), level, colour), s.run(),
                     s.run_ended() ? " (ended)" : "", s.incomplete() ? " (incomplete)" : "",
                     local_time(s.time()), printable(s.setup().calibration_id()), lines);
}

/// Where the run's events went. With many sources, the busiest and the sum.
std::string ledger(const v1::Snapshot& s) {
  constexpr std::size_t most_lines = 6;
  if (s.counters().ledger().empty()) return "";
  const auto line = [](const std::string& name, const auto& c) {
    return fmt::format("{:<14.14}{:>12} {:>10} {:>12} {:>8} {:>9} {:>9}\n", name, c[0], c[1], c[2],
                       c[3], c[4], c[5]);
  };
  std::vector<v1::LedgerEntry> entries(s.counters().ledger().begin(), s.counters().ledger().end());
  std::ranges::stable_sort(entries, std::greater{}, &v1::LedgerEntry::arrived);
  std::string text = line(
      "source", std::array{"judged", "rejected", "not selected", "late", "duplicate", "malformed"});
  std::array<std::uint64_t, 6> sum{};
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const v1::LedgerEntry& e = entries[i];
    const std::array counts{e.judged(), e.rejected(),  e.not_selected(),
                            e.late(),   e.duplicate(), e.malformed()};
    std::ranges::transform(sum, counts, sum.begin(), std::plus{});
    if (i < most_lines)
      text += line(e.source().empty() ? "(no name)" : printable(e.source()), counts);
  }
  if (entries.size() > 1) text += line(fmt::format("all {}", entries.size()), sum);
  if (s.events_pending() > 0)
    text += fmt::format("{} more wait until it is clear which run goes on\n", s.events_pending());
  return text;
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
  text += fit_line("window", s.window());
  if (s.has_last_judged()) text += fit_line("last judged", s.last_judged());
  text += fit_line("run", s.run_total());
  text +=
      fmt::format("{:<25}{:<#18.4g}{:<#18.4g}{}\n", "calibration", setup.epsilon(), setup.alpha_n(),
                  setup.has_alpha_e() ? fmt::format("{:#.4g}", setup.alpha_e()) : "");
  if (s.has_last_judged()) {
    const v1::Period& judged = s.last_judged();
    text += fmt::format("the last judged window{} ended {:.0f} s ago; the shares below are its\n",
                        judged.run() != s.run() ? fmt::format(", of run {},", judged.run()) : "",
                        s.time() - judged.end());
  }
  if (s.has_run_gains() && s.run_gains().run() != s.run()) {
    text +=
        fmt::format("the calibration does not know this run, and gives it the gains of run {}\n",
                    s.run_gains().run());
  }
  for (const v1::Check& check : s.checks()) {
    if (check.check() == "selected_share" && check.level() == v1::Check::LEVEL_GOOD)
      text += printable(check.message()) + "\n";
  }
  if (const v1::Refit& fit = judged_period(s).refit(); fit.has_pileup()) {
    text +=
        fmt::format("pile-up: {:.1f} +- {:.1f}% in the window; the calibration had {:.1f}%\n",
                    100 * fit.pileup().value(), 100 * fit.pileup().error(), 100 * setup.pileup());
  }
  for (const v1::TriggerPair& pair : s.run_total().trigger_pairs()) {
    const v1::Proportions& all = pair.overall();
    if (all.efficiency().empty() || all.low().empty() || all.high().empty()) continue;
    if (std::isnan(all.efficiency(0))) {
      text += fmt::format("masks, {} over {}: no events in the run\n", printable(pair.probe()),
                          printable(pair.reference()));
      continue;
    }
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
  const v1::Period& judged = judged_period(s);
  const v1::Histogram* window = find_histogram(judged, "classes");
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
    const bool known =
        k < judged.class_efficiencies_size() && !std::isnan(judged.class_efficiencies(k).value());
    text += fmt::format(
        "{:<8}{:>7}{:14}{:>12}  {:4.1f}% {}\n",
        fmt::format("{:g}-{:g}%{}", c.from_percent(), c.to_percent(), c.extrapolated() ? "*" : ""),
        std::isnan(c.b_mean()) ? "-" : fmt::format("{:.2f}", c.b_mean()), s.class_counts(k),
        known ? fmt::format("{:.0f}%", 100 * judged.class_efficiencies(k).value()) : "-",
        100 * static_cast<double>(window->counts(k)) / total, bar);
  }
  if (std::ranges::any_of(s.setup().classes(), &v1::ClassSummary::extrapolated))
    text += "* extrapolated: below the anchor, the class is the simulation's guess\n";
  return text;
}

}  // namespace

std::string snapshot_text(std::string_view payload, bool colour) {
  const v1::Snapshot snapshot = parse_snapshot(payload);
  return headline(snapshot, colour) + counters(snapshot) + ledger(snapshot) + "\n" +
         fits(snapshot) + "\n" + classes(snapshot);
}

}  // namespace centmon
