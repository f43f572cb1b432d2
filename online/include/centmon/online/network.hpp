#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace [[gnu::visibility("default")]] centmon {

/// How events travel from a sender to daemons.
enum class Pattern : std::uint8_t {
  pub_sub,    ///< Every daemon gets every batch.
  push_pull,  ///< Each batch goes to one of the daemons.
};

/// CURVE keys, from `centmon keygen`. With a secret key every TCP and IPC socket is encrypted.
struct Keys {
  /// The file with this side's secret key.
  std::string secret_key;
  /// Where this side binds: the files with the public keys of all who may connect.
  std::vector<std::string> allowed;
  /// Where this side connects: the file with the other side's public key.
  std::string server_key;
};

/// Endpoints are ZeroMQ's, such as "tcp://127.0.0.1:5555". In front, `@` binds and `>` connects,
/// whichever the default is. When binding, the port `*` takes a free one.
struct NetworkOptions {
  /// The host program's context, from `zmq_ctx_new`, as `inproc://` needs; or null for a new one.
  void* zmq_context = nullptr;
  Keys keys;
};

/// Writes a new pair of keys to `name`.key, which only its owner can read, and `name`.pub.
/// Throws `InputError` if either exists.
void generate_keys(const std::string& name);

}  // namespace centmon
