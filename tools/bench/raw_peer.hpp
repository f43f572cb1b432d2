#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <thread>
#include <vector>

#include "bench/measure.hpp"

namespace centmon::bench {

/// The workload's events as serialised `EventBatch`es.
std::vector<std::string> serialized_batches(const Workload& workload, std::size_t batch_size,
                                            std::size_t most);
/// All of them, as the bytes that a publisher writes to its connection.
std::string event_stream(const Workload& workload, std::size_t batch_size);

/// The far end of a ZeroMQ socket, on a plain TCP socket of loopback. It speaks just enough of the
/// protocol (ZMTP 3.0) to write prepared bytes, or to throw bytes away, at the kernel's speed. On
/// two cores a real ZeroMQ peer would cost as much as what is measured, and flatter every ratio.
class RawPeer {
 public:
  /// With a stream, which must outlive it, it is a publisher, and sends that round and round. With
  /// none it subscribes to results. It listens, and serves the first connection.
  explicit RawPeer(std::string_view stream = {});
  RawPeer(const RawPeer&) = delete;
  RawPeer& operator=(const RawPeer&) = delete;
  ~RawPeer();

  [[nodiscard]] const std::string& endpoint() const { return endpoint_; }
  [[nodiscard]] double cpu_seconds();
  [[nodiscard]] std::uint64_t bytes() const { return bytes_; }
  /// Waits until data flow. Throws if they do not.
  void wait_for_traffic() const;

 private:
  void serve();

  std::string_view stream_;
  int listener_;
  std::string endpoint_;
  std::atomic<bool> stopping_ = false;
  std::atomic<std::uint64_t> bytes_ = 0;
  std::jthread thread_;
};

}  // namespace centmon::bench
