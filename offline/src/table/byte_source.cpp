#include "table/byte_source.hpp"

#include <fmt/format.h>
#include <openssl/evp.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "centmon/core/error.hpp"
#include "centmon/offline/table.hpp"
#include "table/python_tool.hpp"

namespace centmon {
namespace {

constexpr std::size_t chunk = std::size_t{1} << 16U;

using Digest = std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)>;

Digest new_digest() {
  Digest digest{EVP_MD_CTX_new(), EVP_MD_CTX_free};
  EVP_DigestInit_ex(digest.get(), EVP_sha256(), nullptr);
  return digest;
}

std::string finished(const Digest& digest) {
  const Digest copy = new_digest();
  EVP_MD_CTX_copy_ex(copy.get(), digest.get());
  std::array<unsigned char, 32> sum{};
  EVP_DigestFinal_ex(copy.get(), sum.data(), nullptr);
  return fmt::format("{:02x}", fmt::join(sum, ""));
}

File open_file(const std::string& path) {
  File file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!file) throw InputError(path + ": cannot open it: " + std::generic_category().message(errno));
  return file;
}

}  // namespace

struct ByteSource::State {
  File owned{nullptr, std::fclose};
  std::optional<PythonTool> converter;
  std::FILE* file = stdin;
  Digest digest = new_digest();
  std::array<unsigned char, chunk> stored{};
  /// `next_in` and `avail_in` mark the unread part of `stored`, for plain files too.
  z_stream stream{};
  bool gzipped = false;
  bool inside_member = false;
};

ByteSource::ByteSource(const std::string& path, const ColumnRequest& wanted)
    : name_(path == "-" ? "standard input" : path),
      path_(TablePath::of(path)),
      state_(std::make_unique<State>()) {
  if (const std::string_view format = path_.converted_format(); !format.empty()) {
    convert(format, wanted);
  } else if (path != "-") {
    state_->owned = open_file(path);
  }
  if (state_->owned) state_->file = state_->owned.get();
  fill();
  state_->gzipped = state_->stored[0] == 0x1F && state_->stored[1] == 0x8B;
  if (state_->gzipped && inflateInit2(&state_->stream, MAX_WBITS + 16) != Z_OK) {
    throw std::bad_alloc();
  }
}

ByteSource::~ByteSource() {
  if (state_->gzipped) inflateEnd(&state_->stream);
}

void ByteSource::convert(std::string_view format, const ColumnRequest& wanted) {
  open_file(path_.file);
  std::vector<std::string> arguments{"convert", std::string(format), path_.file, path_.object};
  for (const auto& [ours, theirs] : wanted) arguments.insert(arguments.end(), {ours, theirs});
  Pipe rows;
  state_->converter.emplace(arguments, ::fileno(rows.writing.get()), name_);
  rows.writing.reset();
  state_->owned = std::move(rows.reading);
  std::string first_line;
  for (int c = 0; (c = std::fgetc(state_->owned.get())) != '\n' && c != EOF;)
    first_line += static_cast<char>(c);
  if (std::feof(state_->owned.get()) != 0) finish_conversion();
  conversion_ = Conversion::parse(first_line, name_);
}

void ByteSource::finish_conversion() {
  if (!state_->converter) return;
  if (const auto failure = state_->converter->wait()) throw InputError(*failure);
}

bool ByteSource::fill() {
  if (std::feof(state_->file) != 0) return false;
  const std::size_t count = std::fread(state_->stored.data(), 1, chunk, state_->file);
  if (std::ferror(state_->file) != 0) {
    throw InputError(name_ + ": cannot read it: " + std::generic_category().message(errno));
  }
  if (std::feof(state_->file) != 0) finish_conversion();
  EVP_DigestUpdate(state_->digest.get(), state_->stored.data(), count);
  state_->stream.next_in = state_->stored.data();
  state_->stream.avail_in = static_cast<uInt>(count);
  return count > 0;
}

bool ByteSource::read(std::string& out) {
  z_stream& stream = state_->stream;
  const bool has_input = stream.avail_in > 0 || fill();
  if (!has_input && !state_->inside_member) return false;
  if (state_->gzipped) {
    inflate_into(out);
  } else {
    out.append(reinterpret_cast<const char*>(stream.next_in), stream.avail_in);
    stream.avail_in = 0;
  }
  return true;
}

void ByteSource::inflate_into(std::string& out) {
  z_stream& stream = state_->stream;
  const std::size_t start = out.size();
  out.resize(start + chunk);
  stream.next_out = reinterpret_cast<unsigned char*>(&out[start]);
  stream.avail_out = chunk;
  const int result = inflate(&stream, Z_NO_FLUSH);
  out.resize(start + chunk - stream.avail_out);
  state_->inside_member = result != Z_STREAM_END;
  if (result == Z_STREAM_END) {
    inflateReset(&stream);  // Files joined with cat are one gzip file of several members.
  } else if (result == Z_BUF_ERROR) {
    throw InputError(name_ + ": the gzip data end early: the file was cut short");
  } else if (result != Z_OK) {
    throw InputError(name_ + ": the gzip data are damaged: " +
                     (stream.msg != nullptr ? stream.msg : zError(result)));
  }
}

std::string ByteSource::sha256() const {
  return state_->converter ? file_sha256(path_.file) : finished(state_->digest);
}

std::string sha256_of(const std::string& bytes) {
  const Digest digest = new_digest();
  EVP_DigestUpdate(digest.get(), bytes.data(), bytes.size());
  return finished(digest);
}

std::string file_sha256(const std::string& path) {
  const File file = open_file(path);
  const Digest digest = new_digest();
  std::vector<char> bytes(chunk);
  while (std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    EVP_DigestUpdate(digest.get(), bytes.data(), std::fread(bytes.data(), 1, chunk, file.get()));
  }
  return finished(digest);
}

}  // namespace centmon
