#include "http/dashboard.hpp"

#include <fmt/core.h>

#include <utility>

#include "centmon/online/wire.hpp"
#include "http/formats.hpp"
#include "http/request_fields.hpp"

namespace centmon {

/// From `online/page/page.cmake`.
std::string_view page_file(std::string_view path);

namespace {

using http::Document;

constexpr std::string_view csv_type = "text/csv; charset=utf-8";

std::string_view type_of(std::string_view name) {
  if (name.ends_with(".html")) return "text/html; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  return name.ends_with(".svg") ? "image/svg+xml" : "text/javascript; charset=utf-8";
}

/// The embedded file that a path stands for; empty if it is not such a path.
std::string file_name(const std::string& path) {
  constexpr std::string_view folder = "/static/";
  if (path == "/" || path == "/index.html" || path == "/index.htm") return "online/page/index.html";
  if (path == "/runs") return "online/page/runs.html";
  if (path == "/browser") return "online/page/browser.html";
  if (path == "/favicon.ico") return "online/page/icon.svg";
  // Released pages have the plots' scripts under this name.
  if (path.starts_with("/static/core/plots/")) return path.substr(path.find("plots/"));
  return path.starts_with(folder) ? path.substr(folder.size()) : "";
}

/// "/FOLDER/ITEM/FORMAT", as THttpServer has them, and "/FOLDER/h.json".
std::optional<Document> item_at(const std::string& path, const Report& report) {
  const std::size_t slash = path.rfind('/');
  if (slash == std::string::npos) return std::nullopt;
  const std::string item = path.substr(0, slash);
  const std::string format = path.substr(slash + 1);
  std::optional<std::string> body;
  if (format == "h.json") body = root_listing(report.snapshot, item);
  if (format == "root.json") body = root_json(report.snapshot, item);
  if (format == "uhi.json") body = uhi_json(report.snapshot, item);
  if (body) return Document{.body = std::move(*body), .cross_origin = true};

  for (const MonitorHistogram& histogram : report.snapshot.window.histograms) {
    for (const auto& [folder, period] :
         {std::pair{"window", PeriodChoice::window}, {"run", PeriodChoice::run}}) {
      if (path == fmt::format("/{}/{}/table.csv", folder, histogram.name))
        return Document{.type = csv_type,
                        .body = histogram_csv(report.payload, period, histogram.name)};
    }
  }
  return std::nullopt;
}

std::optional<Document> document_at(const std::string& path, const Report& report) {
  if (path == "/snapshot.json")
    return Document{.body = snapshot_json(report.payload, JsonDetail::full)};
  if (path == "/summary.json")
    return Document{.body = snapshot_json(report.payload, JsonDetail::summary)};
  if (path == "/snapshot.pb")
    return Document{.type = "application/x-protobuf", .body = report.payload};
  if (path == "/snapshot.csv")
    return Document{.type = csv_type, .body = snapshot_csv(report.payload)};
  if (path == "/borders.json") return Document{.body = borders_json(*report.snapshot.setup)};
  if (path == "/metrics") {
    return Document{.type = "text/plain; version=0.0.4; charset=utf-8",
                    .body = prometheus_text(report.snapshot)};
  }
  return item_at(path, report);
}

}  // namespace

Dashboard::Dashboard(const std::string& address, std::string archive,
                     const std::vector<std::string>& hosts)
    : archive_(std::move(archive)), server_(address) {
  for (const std::string& host : hosts) hosts_.push_back(http::host_of(host));
  if (const auto own = http::parse_target(url()); own && own->authority && !hosts.empty())
    hosts_.push_back(http::host_of(*own->authority));
}

void Dashboard::show(std::shared_ptr<const Report> report) {
  const std::scoped_lock lock(mutex_);
  latest_.swap(report);
  if (!report) server_.start({[this](const auto& path) { return answer(path); }, hosts_});
}

std::shared_ptr<Document> Dashboard::file(const std::string& path) {
  const std::string name = file_name(path);
  const std::string_view bytes = page_file(name);
  // A build without JSROOT gives an empty script, and the page says what is missing.
  if (bytes.empty() && name != "jsroot.min.js") return nullptr;
  std::shared_ptr<Document>& document = files_[name];
  if (!document) {
    document = std::make_shared<Document>(
        Document{.type = type_of(name),
                 .body = std::string(bytes),
                 .tag = fmt::format("{:x}", std::hash<std::string_view>{}(bytes))});
  }
  return document;
}

std::shared_ptr<Document> Dashboard::answer(const std::string& path) {
  if (auto document = file(path)) return document;
  std::shared_ptr<const Report> report;
  {
    const std::scoped_lock lock(mutex_);
    report = latest_;
  }
  const Snapshot& snapshot = report->snapshot;
  if (path == "/healthz") {
    const Time now = steady_unix_time();
    return std::make_shared<Document>(Document{.status = is_stale(snapshot, now) ? 503 : 200,
                                               .body = health_json(snapshot, now)});
  }

  if (std::exchange(shown_, report) != report) of_shown_.clear();
  if (const auto found = of_shown_.find(path); found != of_shown_.end()) return found->second;
  std::shared_ptr<Document> document;
  if (ArchiveRoutes::has(path)) {
    document = archive_.answer(path, steady_unix_time());
    // The overview grows from one request to the next.
    if (!document || document->status != 200 || path.ends_with("/overview.json")) return document;
  } else if (std::optional<Document> made = document_at(path, *report)) {
    document = std::make_shared<Document>(std::move(*made));
  } else {
    return Document::refusal(404, "there is no such page; /h.json lists the histograms");
  }
  document->tag = fmt::format("{}-{}", snapshot.origin.instance, snapshot.origin.sequence);
  // There are fewer live routes than this, but an archive may have any number of runs.
  if (of_shown_.size() < 200) of_shown_[path] = document;
  return document;
}

}  // namespace centmon
