#include "http/protocol.hpp"

#include <fmt/core.h>
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/parser.hpp>

#include <algorithm>
#include <array>
#include <ctime>
#include <stdexcept>
#include <utility>

#include "http/request_fields.hpp"
#include "system/gzip.hpp"

namespace centmon::http {
namespace {

namespace beast = boost::beast::http;

/// The page runs no script but ours and reaches no other host. JSROOT styles its drawings in line,
/// and its browser compiles formulas.
constexpr std::string_view page_policy =
    "Content-Security-Policy: default-src 'self'; script-src 'self' 'unsafe-eval'; style-src "
    "'self' "
    "'unsafe-inline'; img-src 'self' data: blob:; base-uri 'none'; form-action 'none'\r\n";

struct RequestOptions {
  bool keep_alive = false;
  bool head_only = false;
  bool gzip = false;
  std::string known_tags;
};

/// In English, whatever the locale is (RFC 9110, 5.6.7).
std::string date_now() {
  constexpr std::array days{"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};
  constexpr std::array months{"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                              "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  const std::time_t now = std::time(nullptr);
  std::tm t{};
  ::gmtime_r(&now, &t);
  return fmt::format("{}, {:02} {} {} {:02}:{:02}:{:02} GMT", days.at(t.tm_wday), t.tm_mday,
                     months.at(t.tm_mon), 1900 + t.tm_year, t.tm_hour, t.tm_min, t.tm_sec);
}

/// A field that comes several times is one list.
std::string list_in(const beast::fields& fields, beast::field name) {
  std::string list;
  for (auto [field, end] = fields.equal_range(name); field != end; ++field)
    list += std::string(field->value()) + ',';
  return list;
}

Answer answer_with(std::shared_ptr<Document> document, const RequestOptions& options) {
  constexpr std::size_t worth_zipping = 1000;
  const std::string tag = document->tag.empty() ? "" : fmt::format("W/\"{}\"", document->tag);
  const bool known = !tag.empty() && knows_tag(options.known_tags, document->tag);
  const int status = known ? 304 : document->status;
  std::string head = fmt::format(
      "HTTP/1.1 {} {}\r\nDate: {}\r\nConnection: {}\r\nVary: Accept-Encoding\r\n"
      "X-Content-Type-Options: nosniff\r\nCache-Control: {}\r\n",
      status, std::string(beast::obsolete_reason(beast::int_to_status(status))), date_now(),
      options.keep_alive ? "keep-alive" : "close",
      tag.empty() ? "no-store" : "no-cache\r\nETag: " + tag);
  if (document->cross_origin) head += "Access-Control-Allow-Origin: *\r\n";
  if (document->type.starts_with("text/html")) head += page_policy;
  if (status == 405) head += "Allow: GET, HEAD\r\n";

  std::string_view body;
  if (!known) {
    body = document->body;
    if (options.gzip && body.size() > worth_zipping) {
      if (document->zipped.empty()) document->zipped = gzipped(body, Z_BEST_SPEED);
      body = document->zipped;
      head += "Content-Encoding: gzip\r\n";
    }
    head += fmt::format("Content-Type: {}\r\nContent-Length: {}\r\n", document->type, body.size());
  }
  return {head + "\r\n", options.head_only ? "" : body, std::move(document), options.keep_alive};
}

}  // namespace

Answer refuse(int status, const std::string& reason) {
  return answer_with(Document::refusal(status, reason), {});
}

std::optional<Answer> answer_request(std::string& received, const Site& site) {
  // Some clients send an empty line after a request (RFC 9112, 2.2).
  if (received.starts_with("\r\n")) received.erase(0, 2);
  if (received.empty()) return std::nullopt;
  beast::request_parser<beast::empty_body> parser;
  parser.header_limit(largest_request);
  boost::system::error_code error;
  const std::size_t used =
      parser.put(boost::asio::const_buffer(received.data(), received.size()), error);
  if (error == beast::error::need_more && received.size() < largest_request) return std::nullopt;
  if (error == beast::error::need_more || error == beast::error::header_limit) {
    return refuse(received.find('\n') < largest_request ? 431 : 414,
                  fmt::format("a request may have {} bytes at most", largest_request));
  }
  if (error == beast::error::body_limit) return refuse(413, "a request may have no body");
  if (error) return refuse(400, "this is not an HTTP request: " + error.message());
  const auto& request = parser.get();
  if (request.method() != beast::verb::get && request.method() != beast::verb::head)
    return refuse(405, "the dashboard is read-only: use GET");
  if (!parser.is_done()) return refuse(413, "a request may have no body");
  const std::optional<Target> target = parse_target(std::string(request.target()));
  if (!target) return refuse(400, "the target is neither a path nor an http address");
  if (request.count(beast::field::host) > 1) return refuse(400, "a request may name one host");
  const std::string host =
      host_of(target->authority.value_or(std::string(request[beast::field::host])));
  // A browser always names the host, and only a browser can be led here under a foreign name.
  if (!site.hosts.empty() && !host.empty() && std::ranges::count(site.hosts, host) == 0)
    return refuse(421, "this host name is not among the daemon's http_hosts");

  const std::string& path = target->path;
  const RequestOptions options{
      .keep_alive = parser.keep_alive(),
      .head_only = request.method() == beast::verb::head,
      // As THttpServer does, a name that ends in .gz asks for it too.
      .gzip =
          path.ends_with(".gz") || accepts_gzip(list_in(request, beast::field::accept_encoding)),
      .known_tags = list_in(request, beast::field::if_none_match)};
  std::shared_ptr<Document> document;
  try {
    document = site.routes(path.ends_with(".gz") ? path.substr(0, path.size() - 3) : path);
  } catch (const std::exception& failure) {
    document = Document::refusal(500, failure.what());
  }
  if (!document) return Answer{};
  received.erase(0, used);
  return answer_with(std::move(document), options);
}

}  // namespace centmon::http
