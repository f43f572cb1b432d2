#include "table/byte_source.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <openssl/evp.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "centmon/core/error.hpp"
#include "centmon/offline/root_files.hpp"
#include "centmon/offline/table.hpp"
#include "table/root_tool.hpp"

namespace centmon {
namespace {

constexpr std::size_t chunk = std::size_t{1} << 16U;

using Digest = std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)>;
using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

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
  std::optional<RootTool> converter;
  std::FILE* file = stdin;
  Digest digest = new_digest();
  std::array<unsigned char, chunk> stored{};
  /// `next_in` and `avail_in` mark the unread part of `stored`, for plain files too.
  z_stream stream{};
  bool gzipped = false;
  bool inside_member = false;
};

ByteSource::ByteSource(const std::string& path, const std::vector<std::string>& branches)
    : name_(path == "-" ? "standard input" : path), state_(std::make_unique<State>()) {
  if (is_root_path(path)) {
    open_root(branches);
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

void ByteSource::open_root(const std::vector<std::string>& branches) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "pipe");
  state_->owned.reset(::fdopen(ends[0], "rb"));
  const File writing(::fdopen(ends[1], "wb"), std::fclose);
  std::vector<std::string> arguments{"table", "--", name_};
  arguments.insert(arguments.end(), branches.begin(), branches.end());
  state_->converter.emplace(arguments, ends[1]);
}

bool ByteSource::fill() {
  if (std::feof(state_->file) != 0) return false;
  const std::size_t count = std::fread(state_->stored.data(), 1, chunk, state_->file);
  if (std::ferror(state_->file) != 0) {
    throw InputError(name_ + ": cannot read it: " + std::generic_category().message(errno));
  }
  if (state_->converter && std::feof(state_->file) != 0 && state_->converter->wait() != 0) {
    throw InputError(name_ + ": it could not be read, for the reason above");
  }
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
  return state_->converter ? file_sha256(root_file_of(name_)) : finished(state_->digest);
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
