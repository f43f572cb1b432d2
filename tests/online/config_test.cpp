#include "centmon/core/error.hpp"
#include "centmon/online/daemon_config.hpp"
#include "support/catch.hpp"

namespace centmon {

TEST_CASE("a configuration's values arrive, with paths relative to its file") {
  const DaemonConfig config = parse_daemon_config(R"(
calibration = "run8.pb"
follow_drift = true
[[input]]
endpoint = "@tcp://127.0.0.1:5555"
pattern = "pull"
[window]
seconds = 2
events = 1e4
[[trigger]]
name = "CCT2"
bit = 7
[[trigger]]
name = "MBT"
bit = 5
prescale = 20
[efficiency]
pairs = [{probe = "CCT2", reference = "MBT"}]
outside = 0.64
[limits]
gain_e = {warning = 0.1}
)",
                                                  "/etc/centmon/a.toml");
  CHECK(config.calibration == "/etc/centmon/run8.pb");
  CHECK(config.inputs.at(0).pattern == Pattern::push_pull);
  CHECK(config.monitor.follow_drift);
  CHECK(config.monitor.window_seconds == 2);
  CHECK(config.monitor.window_events == 10'000);
  CHECK(config.monitor.selection()->bit == 7);
  CHECK(config.monitor.trigger("MBT")->prescale == 20);
  CHECK(config.monitor.outside_epsilon->value == 0.64);
  CHECK(config.monitor.limits.gain_e.bad == Approx(0.2));
}

TEST_CASE("a configuration's errors name the key, the value and the reason") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"[window]\nseconds = -1", "window.seconds = -1: must be from 0.01"},
      {"# окно\n[window]\nсекунды = 5", "line 3, column 1"},
      {"[window]\nseconds\u00A0= 'пять'", "line 2: window.seconds = \"пять\": must be a number"},
      {"[/window]", "line 1, column 2"},
      {"[window]\nseconds = nan", "window.seconds = nan: must be from 0.01"},
      {"[window]\nseconds = 'five'", "line 2: window.seconds = \"five\": must be a number"},
      {"[window]\nevents = 1.5", "line 2: window.events = 1.5: must be a whole number"},
      {"[window]\nsecond = 5",
       "line 2: window.second = 5: there is no such key; those here are events, least_events, "
       "seconds"},
      {"[limits.gain]\nwarning = 1", "limits.gain: there is no such key"},
      {"[limits]\nshape = {warning = 0.2, bad = 0.1}", "limits.shape.bad = 0.1: must not be below"},
      {"trigger = [{name = 'A', bit = 1}, {name = 'A', bit = 2}]",
       "trigger.name = \"A\": two triggers have this name"},
      {"trigger = [{name = 'A', bit = 32}]", "trigger.bit = 32: must be from 0 to 31"},
      {"[[trigger]]\nname = 'A'", "line 1: trigger.bit is missing"},
      {"[efficiency]\nselect = 'MBT'", "efficiency.select = \"MBT\": no [[trigger]] has this name"},
      {"[input]\nendpoint = 'tcp://127.0.0.1:1'", "each under [[input]]"},
      {"input = [{endpoint = 'tcp://127.0.0.1:1'}, {endpoint = '>tcp://localhost:1'}]",
       "it is given twice"},
      {"publish = '127.0.0.1:5556'", "publish: '127.0.0.1:5556' is not an endpoint"},
      {"publish = 'tcp://127.0.0.1:70000'", "is not an endpoint"},
      {"control = 'tcp://0.0.0.0:5557'",
       "control = \"tcp://0.0.0.0:5557\": other machines can reach this address, so it needs keys"},
      {"[[input]]\nendpoint = 'ipc://a'\nrecords = {size = 6, n_hits = {offset = 4, type = 'f32'}}",
       "input.records.n_hits.offset = 4: the field ends past"},
      {"[notify]\ncommand = 'mail crew'", "notify.command = \"mail crew\": must be a list"},
      {"[notify]\ncommand = ['']", "must start with a program"},
      {"[notify]\ntimeout = 0", "notify.timeout = 0: must be above 0"},
      {"http_hosts = ['localhost:8080']", "with no port"},
      {"\npublish = tcp", "line 2, column"},
  }));
  CHECK_THROWS_WITH(parse_daemon_config(text, "a.toml"),
                    StartsWith("a.toml: ") && Contains(message));
}

TEST_CASE("a configuration may be in any usual encoding") {
  const std::string plain = "# caf\xE9\r\n[window]\r\nseconds = 7\r\n";
  std::string utf16 = "\xFF\xFE";
  for (const char c : plain) utf16 += {c, '\0'};
  for (const std::string& bytes :
       {plain, "\xEF\xBB\xBF" + plain, utf16, std::string("[window]\rseconds = 7")}) {
    CHECK(parse_daemon_config(bytes, "a.toml").monitor.window_seconds == 7);
  }
}

}  // namespace centmon
