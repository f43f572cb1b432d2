#include <fmt/chrono.h>
#include <nlohmann/json.hpp>

#include <array>

#include "centmon/online/runs.hpp"
#include "wire/text_fields.hpp"

namespace centmon {
namespace {

const char* name_of(RunOverview::Verdict verdict) {
  constexpr std::array names{"good", "open", "incomplete", "not_judged", "warning", "bad"};
  return names.at(static_cast<std::size_t>(verdict));
}

const char* level_of(const Check& alarm) { return alarm.level == Level::bad ? "bad" : "warning"; }

std::string time_text(Time time) {
  return time > 0 ? fmt::format("{:%Y-%m-%d %H:%M:%S}", local_time(time)) : "-";
}

/// The alarms and the note.
std::vector<std::string> remarks_of(const RunOverview& run) {
  std::vector<std::string> remarks;
  remarks.reserve(run.alarms.size() + 1);
  for (const Check& alarm : run.alarms)
    remarks.push_back(fmt::format("{} {} {}: {}", time_text(alarm.since), level_of(alarm),
                                  alarm.check, alarm.message));
  if (!run.note.empty()) remarks.push_back(run.note);
  return remarks;
}

}  // namespace

std::string runs_text(const std::vector<RunOverview>& runs) {
  const auto line = [](const auto&... cells) {
    return fmt::format("{:>8}  {:<19} {:>11}  {:<16}{:<16}{:<16}{}\n", cells...);
  };
  const auto cell = [](const std::optional<Estimate>& e) {
    return e ? fmt::format("{:.3f} +- {:.3f}", e->value, e->error) : "-";
  };
  std::string text = line("run", "start", "events", "epsilon", "gain_n", "gain_e", "verdict");
  for (const RunOverview& run : runs) {
    text += line(run.run, time_text(run.start), run.events, cell(run.epsilon), cell(run.gain_n),
                 cell(run.gain_e), name_of(run.verdict));
    for (const std::string& remark : remarks_of(run))
      text += fmt::format("{:10}{}\n", "", printable_up_to(remark, longest_remark));
  }
  return text;
}

std::string runs_csv(const std::vector<RunOverview>& runs) {
  const auto cells = [](const std::optional<Estimate>& e) {
    return e ? fmt::format("{:.6g},{:.3g}", e->value, e->error) : ",";
  };
  std::string text =
      "run,start,end,events,epsilon,epsilon_error,gain_n,gain_n_error,gain_e,gain_e_error,verdict,"
      "remarks\n";
  for (const RunOverview& run : runs) {
    text +=
        fmt::format("{},{:.3f},{:.3f},{},{},{},{},{},{}\n", run.run, run.start, run.end, run.events,
                    cells(run.epsilon), cells(run.gain_n), cells(run.gain_e), name_of(run.verdict),
                    text_field(fmt::format("{}", fmt::join(remarks_of(run), " | "))));
  }
  return text;
}

std::string runs_json(const std::vector<RunOverview>& runs, std::size_t unread) {
  using Json = nlohmann::ordered_json;
  const auto estimate = [](const std::optional<Estimate>& e) {
    const Estimate given = e.value_or(Estimate{NAN, NAN});
    return Json{{"value", given.value}, {"error", given.error}};
  };
  Json list = Json::array();
  for (const RunOverview& run : runs) {
    Json alarms = Json::array();
    for (const Check& alarm : run.alarms)
      alarms.push_back({{"check", alarm.check},
                        {"level", level_of(alarm)},
                        {"since", alarm.since},
                        {"message", alarm.message}});
    list.push_back({{"run", run.run},
                    {"start", run.start},
                    {"end", run.end},
                    {"events", run.events},
                    {"epsilon", estimate(run.epsilon)},
                    {"gain_n", estimate(run.gain_n)},
                    {"gain_e", estimate(run.gain_e)},
                    {"verdict", name_of(run.verdict)},
                    {"alarms", alarms},
                    {"note", valid_utf8(run.note)}});
  }
  return Json{{"runs", list}, {"unread", unread}}.dump();
}

}  // namespace centmon
