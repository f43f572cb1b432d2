#include "centmon/core/stored_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <boost/crc.hpp>

#include <array>
#include <atomic>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "centmon/core/error.hpp"
#include "centmon/v1/stored_file.pb.h"
#include "system/descriptor.hpp"

namespace centmon {
namespace {

constexpr std::size_t largest_file = std::size_t{256} << 20U;

std::uint64_t crc64(std::string_view bytes) {
  boost::crc_optimal<64, 0x42F0E1EBA9EA3693, ~0ULL, ~0ULL, true, true> crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

Descriptor open_file(const std::string& path, int flags) {
  return Descriptor(::open(path.c_str(), flags | O_CLOEXEC, 0666));
}

/// So that whoever could read the old file, such as a service, can read the new one.
void take_rights(const std::string& old, int file) {
  struct stat status{};
  if (::stat(old.c_str(), &status) != 0) return;
  // Only root can give a file away, but its owner can choose among their groups.
  if (::fchown(file, status.st_uid, status.st_gid) != 0 &&
      ::fchown(file, static_cast<uid_t>(-1), status.st_gid) != 0)
    return;
  ::fchmod(file, status.st_mode & 0777U);
}

bool write_and_sync(const std::string& path, std::string_view bytes, const std::string& replaced) {
  const Descriptor file = open_file(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
  if (file.get() < 0) return false;
  take_rights(replaced, file.get());
  while (!bytes.empty()) {
    const ssize_t written = ::write(file.get(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return ::fsync(file.get()) == 0;
}

}  // namespace

std::string seal(std::string payload, FileFormat format) {
  v1::StoredFile file;
  file.set_kind(std::string(format.kind));
  file.set_format_version(format.version);
  file.set_checksum(crc64(payload));
  file.set_payload(std::move(payload));
  return file.SerializeAsString();
}

Unsealed unseal(std::string_view bytes, FileFormat format, const std::string& name) {
  const auto refusal = [&](const std::string& cause) { return InputError(name + ": " + cause); };
  if (bytes.empty()) throw refusal("the file is empty");

  v1::StoredFile file;
  file.set_kind(std::string(format.kind));
  const std::string magic = file.SerializeAsString();
  if (!bytes.starts_with(magic) && !magic.starts_with(bytes)) {
    throw refusal(fmt::format("this is not a {} file", format.kind));
  }
  const bool parsed = file.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()));
  if (parsed && file.format_version() > format.version) {
    throw refusal(
        fmt::format("format version {} is newer than this program, which reads up to version {}; "
                    "upgrade centmon",
                    file.format_version(), format.version));
  }
  if (!parsed || !file.has_checksum() || file.format_version() == 0) {
    throw refusal(fmt::format("the file is cut short or damaged ({} bytes)", bytes.size()));
  }
  if (file.checksum() != crc64(file.payload())) {
    throw refusal("the checksum does not match: the file was damaged after it was written");
  }
  file.DiscardUnknownFields();
  if (file.ByteSizeLong() != bytes.size()) {
    throw refusal("there are extra bytes after the end, as when two files are joined");
  }
  return {.payload = std::move(*file.mutable_payload()),
          .version = file.format_version(),
          .checksum = fmt::format("{:016x}", file.checksum())};
}

std::string read_file(const std::string& path) {
  const auto refusal = [&] {
    return InputError(path + ": cannot read it: " + std::generic_category().message(errno));
  };
  const Descriptor file = open_file(path, O_RDONLY);
  if (file.get() < 0) throw refusal();
  std::string bytes;
  std::array<char, 1U << 16U> buffer{};
  while (const ssize_t count = ::read(file.get(), buffer.data(), buffer.size())) {
    if (count < 0 && errno != EINTR) throw refusal();
    if (count > 0) bytes.append(buffer.data(), static_cast<std::size_t>(count));
    if (bytes.size() > largest_file) {
      throw InputError(fmt::format("{}: the file is over {} MiB", path, largest_file >> 20U));
    }
  }
  return bytes;
}

void write_file_atomically(const std::string& path, std::string_view bytes) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  // Renaming would replace a link or a device, such as /dev/null, and not write to it.
  const fs::path target =
      fs::is_symlink(path, ignored) ? fs::weakly_canonical(path) : fs::path(path);
  if (fs::exists(target, ignored) && !fs::is_regular_file(target, ignored)) {
    throw std::system_error(std::make_error_code(std::errc::invalid_argument),
                            "cannot write " + path + ", which is not a regular file");
  }
  static std::atomic<unsigned> serial;
  const std::string partial =
      fmt::format("{}.{}-{}.partial", target.string(), ::getpid(), serial++);
  if (!write_and_sync(partial, bytes, target) || ::rename(partial.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    ::unlink(partial.c_str());
    throw std::system_error(cause, std::generic_category(), "cannot write " + path);
  }
  const Descriptor folder = open_file(fs::absolute(target).parent_path(), O_RDONLY | O_DIRECTORY);
  if (folder.get() >= 0) ::fsync(folder.get());
}

}  // namespace centmon
