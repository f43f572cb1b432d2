#include "http/protocol.hpp"

#include <fmt/core.h>
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/parser.hpp>
#define ZLIB_CONST
#include <zlib.h>

#include <stdexcept>
#include <utility>

namespace centmon::http {
namespace {

namespace beast = boost::beast::http;

/// The page runs no script but ours and reaches no other host. JSROOT styles its drawings in line,
/// and its browser compiles formulas.
constexpr std::string_view page_policy =
    "Content-Security-Policy: default-src 'self'; script-src 'self' 'unsafe-eval'; style-src "
    "'self' "
    "'unsafe-inline'; img-src 'self' data: blob:; base-uri 'none'; form-action 'none'\r\n";

std::string gzip(std::string_view text) {
  constexpr int with_gzip_header = 16;
  z_stream stream{};
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + with_gzip_header, 8,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::runtime_error("zlib has no memory");
  }
  std::string zipped(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(zipped.data());
  stream.avail_out = static_cast<uInt>(zipped.size());
  deflate(&stream, Z_FINISH);
  zipped.resize(stream.total_out);
  zipped.shrink_to_fit();
  deflateEnd(&stream);
  return zipped;
}

struct Wishes {
  bool keep_alive = false;
  bool head_only = false;
  bool gzip = false;
  std::string known_tag;
};

bool accepts_gzip(boost::beast::string_view encodings) {
  for (const auto& [name, parameters] : beast::ext_list(encodings)) {
    if (!boost::beast::iequals(name, "gzip")) continue;
    const auto quality = parameters.begin();
    return quality == parameters.end() ||
           quality->second.find_first_not_of("0.") != boost::beast::string_view::npos;
  }
  return false;
}

Answer answer_with(std::shared_ptr<Document> document, const Wishes& wishes) {
  constexpr std::size_t worth_zipping = 1000;
  const std::string tag = document->tag.empty() ? "" : fmt::format("W/\"{}\"", document->tag);
  const bool known = !tag.empty() && wishes.known_tag == tag;
  const int status = known ? 304 : document->status;
  std::string head = fmt::format(
      "HTTP/1.1 {} {}\r\nConnection: {}\r\nVary: Accept-Encoding\r\n"
      "X-Content-Type-Options: nosniff\r\nCache-Control: {}\r\n",
      status, std::string(beast::obsolete_reason(beast::int_to_status(status))),
      wishes.keep_alive ? "keep-alive" : "close",
      tag.empty() ? "no-store" : "no-cache\r\nETag: " + tag);
  if (document->cross_origin) head += "Access-Control-Allow-Origin: *\r\n";
  if (document->type.starts_with("text/html")) head += page_policy;
  if (status == 405) head += "Allow: GET, HEAD\r\n";

  std::string_view body;
  if (!known) {
    body = document->body;
    if (wishes.gzip && body.size() > worth_zipping) {
      if (document->zipped.empty()) document->zipped = gzip(body);
      body = document->zipped;
      head += "Content-Encoding: gzip\r\n";
    }
    head += fmt::format("Content-Type: {}\r\nContent-Length: {}\r\n", document->type, body.size());
  }
  return {head + "\r\n", wishes.head_only ? "" : body, std::move(document), wishes.keep_alive};
}

}  // namespace

Answer refuse(int status, const std::string& reason) {
  return answer_with(Document::refusal(status, reason), {});
}

std::optional<Answer> answer_request(std::string& received, const Routes& routes) {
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
  received.erase(0, used);

  const std::string path(request.target().substr(0, request.target().find('?')));
  const Wishes wishes{
      .keep_alive = parser.keep_alive(),
      .head_only = request.method() == beast::verb::head,
      // As THttpServer does, a name that ends in .gz asks for it too.
      .gzip = path.ends_with(".gz") || accepts_gzip(request[beast::field::accept_encoding]),
      .known_tag = std::string(request[beast::field::if_none_match])};
  try {
    return answer_with(routes(path.ends_with(".gz") ? path.substr(0, path.size() - 3) : path),
                       wishes);
  } catch (const std::exception& failure) {
    return answer_with(Document::refusal(500, failure.what()), wishes);
  }
}

}  // namespace centmon::http
