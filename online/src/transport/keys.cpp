#include "transport/keys.hpp"

#include <fcntl.h>
#include <unistd.h>
#include <zmq.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "centmon/core/error.hpp"
#include "centmon/core/stored_file.hpp"
#include "centmon/core/text.hpp"
#include "centmon/online/network.hpp"

namespace centmon {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t key_length = 40;
constexpr std::string_view public_label = "centmon public key ";
constexpr std::string_view secret_label = "centmon secret key ";

using KeyText = std::array<char, key_length + 1>;

std::string read_key(const std::string& path, std::string_view label) {
  // Public keys travel by mail and through editors, which add a byte-order mark or empty lines.
  std::string stored = read_file(path);
  std::string text;
  TextDecoder().decode(stored, text);
  text.erase(0, text.find_first_not_of(" \t\n"));
  std::string key = text.starts_with(label) ? text.substr(label.size(), key_length) : "";
  std::array<std::uint8_t, 32> bytes{};
  if (key.size() != key_length || key.find('\0') != std::string::npos ||
      zmq_z85_decode(bytes.data(), key.c_str()) == nullptr) {
    throw InputError(path + ": this is not a " + std::string(label) + "from `centmon keygen`");
  }
  return key;
}

void write_new_file(const std::string& path, const std::string& text, mode_t mode) {
  const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  if (file < 0)
    throw InputError(path + ": cannot create it: " + std::generic_category().message(errno));
  const bool written =
      ::write(file, text.data(), text.size()) == std::ssize(text) && ::fsync(file) == 0;
  const int cause = errno;
  ::close(file);
  if (!written) {
    ::unlink(path.c_str());
    throw std::system_error(cause, std::generic_category(), "cannot write " + path);
  }
}

}  // namespace

std::string read_public_key(const std::string& path) { return read_key(path, public_label); }

std::string read_secret_key(const std::string& path) {
  std::string key = read_key(path, secret_label);
  if ((fs::status(path).permissions() & fs::perms::others_all) != fs::perms::none) {
    throw InputError(path + ": every user can read this secret key; run `chmod 600` on it");
  }
  return key;
}

std::string public_key_of(const std::string& secret_key) {
  KeyText key{};
  if (zmq_curve_public(key.data(), secret_key.c_str()) != 0)
    throw InputError("this ZeroMQ was built without CURVE");
  return key.data();
}

void generate_keys(const std::string& name) {
  KeyText public_key{};
  KeyText secret_key{};
  if (zmq_curve_keypair(public_key.data(), secret_key.data()) != 0)
    throw InputError("this ZeroMQ was built without CURVE");
  std::error_code ignored;
  if (fs::exists(name + ".pub", ignored))
    throw InputError(name + ".pub: it exists, and keys are never overwritten");
  write_new_file(name + ".key", std::string(secret_label) + secret_key.data() + '\n', 0600);
  write_new_file(name + ".pub", std::string(public_label) + public_key.data() + '\n', 0644);
}

}  // namespace centmon
