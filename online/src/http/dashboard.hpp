#pragma once

#include <map>
#include <mutex>

#include "daemon/reporter.hpp"
#include "http/archive_routes.hpp"
#include "http/server.hpp"

namespace centmon {

/// The page and the routes of `docs/dashboard.md`.
class Dashboard {
 public:
  /// Throws `InputError` if the address cannot be had. `archive` and `hosts` may be empty.
  Dashboard(const std::string& address, std::string archive, const std::vector<std::string>& hosts);

  [[nodiscard]] const std::string& url() const { return server_.url(); }

  /// Only keeps the report: what clients want of it is made when the first one asks. Until the
  /// first report they wait.
  void show(std::shared_ptr<const Report> report);

 private:
  using Documents = std::map<std::string, std::shared_ptr<http::Document>>;

  std::shared_ptr<http::Document> answer(const std::string& path);
  std::shared_ptr<http::Document> file(const std::string& path);

  std::vector<std::string> hosts_;
  std::mutex mutex_;
  std::shared_ptr<const Report> latest_;

  // These belong to the server's thread.
  ArchiveRoutes archive_;
  Documents files_;
  std::shared_ptr<const Report> shown_;
  Documents of_shown_;

  http::Server server_;
};

}  // namespace centmon
