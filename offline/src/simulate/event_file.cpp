#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "simulate/blocks.hpp"
#include "system/gzip.hpp"

namespace centmon {
namespace {

namespace fs = std::filesystem;

/// A file that takes its name when it is complete. Pipes and devices are written to directly.
class Output {
 public:
  explicit Output(const std::string& path) : name_(path == "-" ? "standard output" : path) {
    if (path == "-") return;
    std::error_code ignored;
    if (!fs::exists(path, ignored) || fs::is_regular_file(path, ignored)) {
      target_ = fs::weakly_canonical(path);
      partial_ = fmt::format("{}.{}.partial", target_, ::getpid());
    }
    file_ = std::fopen((partial_.empty() ? path : partial_).c_str(), "wb");
    require(file_ != nullptr);
  }
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output() {
    if (file_ != stdout) static_cast<void>(std::fclose(file_));
    if (!partial_.empty()) ::unlink(partial_.c_str());
  }

  void write(const std::string& bytes) const {
    require(std::fwrite(bytes.data(), 1, bytes.size(), file_) == bytes.size());
  }

  void finish() const {
    require(std::fflush(file_) == 0);
    if (partial_.empty()) return;
    require(::fsync(::fileno(file_)) == 0 && std::rename(partial_.c_str(), target_.c_str()) == 0);
  }

 private:
  void require(bool done) const {
    if (!done) throw std::system_error(errno, std::generic_category(), "cannot write " + name_);
  }

  std::string name_;
  std::string target_;
  std::string partial_;
  std::FILE* file_ = stdout;
};

}  // namespace

SimulateSummary simulate_to_file(const SimulateOptions& options, const std::string& path) {
  options.check();
  const auto stored = [&](const std::string& text) {
    // Members of a gzip file may be joined, so each thread compresses its own.
    return path.ends_with(".gz") ? gzipped(text, Z_DEFAULT_COMPRESSION) : text;
  };
  const Output output(path);
  output.write(stored("b,n_hits,e_sp,hodoscope,n_part,n_coll,n_tracks,n_barrel,triggered\n"));
  const SimulateSummary summary = simulate_blocks(
      options,
      [&](Block& block) {
        std::string text;
        for (const GeneratedEvent& e : block.events) {
          text += fmt::format("{:.3f},{},{:.6g},{:.5g},{},{},{},{},{:d}\n", e.b, e.n_hits, e.e_sp,
                              e.hodoscope, e.n_part, e.n_coll, e.n_tracks, e.n_barrel, e.triggered);
        }
        block.bytes = stored(text);
      },
      [&](const Block& block) { output.write(block.bytes); });
  output.finish();
  return summary;
}

}  // namespace centmon
