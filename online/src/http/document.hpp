#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace centmon::http {

/// An answer. It is made once and shared by all who ask, on the server's thread alone.
struct Document {
  int status = 200;
  std::string_view type = "application/json";
  std::string body;
  /// Changes whenever the body does; empty if the answer must not be kept at all.
  std::string tag;
  /// Whether scripts of other sites may read it.
  bool cross_origin = false;
  /// The body after gzip, once a client has wanted that.
  std::string zipped;

  /// One line of plain text that says what is wrong.
  static std::shared_ptr<Document> refusal(int status, const std::string& reason) {
    return std::make_shared<Document>(
        Document{.status = status, .type = "text/plain; charset=utf-8", .body = reason + "\n"});
  }
};

/// Gives the document at a path, which is decoded and has no query. Null means "not yet": the
/// server asks again in a moment.
using Routes = std::function<std::shared_ptr<Document>(const std::string& path)>;

}  // namespace centmon::http
