#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace [[gnu::visibility("default")]] centmon {

/// A kind of stored file, and the newest version of it that this program knows.
struct FileFormat {
  std::string_view kind;
  std::uint32_t version;
};

/// The bytes of a `StoredFile` (stored_file.proto) round `payload`.
std::string seal(std::string payload, FileFormat format);

struct Unsealed {
  std::string payload;
  std::uint32_t version;
  std::string checksum;  ///< 16 hexadecimal digits.
};

/// Throws `InputError`, beginning with `name`, unless `bytes` are one whole, unchanged file of this
/// kind and of a version that this program knows.
Unsealed unseal(std::string_view bytes, FileFormat format, const std::string& name);

/// Throws `InputError` if the file cannot be read, or is too large to be one of ours.
std::string read_file(const std::string& path);

/// Writes beside `path`, flushes to disk and renames. Throws `std::system_error`, and then leaves
/// `path` as it was.
void write_file_atomically(const std::string& path, std::string_view bytes);

}  // namespace centmon
