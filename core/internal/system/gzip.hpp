#pragma once

#define ZLIB_CONST
#include <zlib.h>

#include <new>
#include <string>
#include <string_view>

namespace centmon {

/// One member of a gzip file (RFC 1952), at one of zlib's levels. The caller links zlib.
inline std::string gzipped(std::string_view text, int level) {
  constexpr int gzip_window = 16 + MAX_WBITS;
  z_stream stream{};
  if (deflateInit2(&stream, level, Z_DEFLATED, gzip_window, 8, Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
  std::string bytes(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_out = static_cast<uInt>(bytes.size());
  deflate(&stream, Z_FINISH);
  bytes.resize(stream.total_out);
  bytes.shrink_to_fit();
  deflateEnd(&stream);
  return bytes;
}

}  // namespace centmon
