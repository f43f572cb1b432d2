// HTTP requests, and the paths that name a histogram or an archived run.
#include "centmon/online/monitor.hpp"
#include "fuzzer.hpp"
#include "http/archive_routes.hpp"
#include "http/formats.hpp"
#include "http/protocol.hpp"

void take(std::string_view input) {
  using namespace centmon;
  static const Snapshot snapshot = [] {
    Monitor monitor{Classifier(load_calibration(stored_calibration)), {}, 0};
    monitor.close_window(1);
    return monitor.poll(1).back();
  }();
  std::string asked;
  const auto routes = [&](const std::string& path) {
    asked = path;
    return std::make_shared<http::Document>(
        http::Document{.body = std::string(1001, 'x'), .tag = "tag"});
  };
  for (std::string received(input);;) {
    const std::optional<http::Answer> answer =
        http::answer_request(received, {routes, {"localhost"}});
    if (!answer || !answer->keep_alive) break;
  }
  // Outside `routes`, where an exception would only become the status 500.
  if (asked.empty()) return;
  root_listing(snapshot, asked);
  root_json(snapshot, asked);
  uhi_json(snapshot, asked);
  ArchiveRoutes::has(asked);
}
