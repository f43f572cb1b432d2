#include <filesystem>

#include "centmon/core/stored_file.hpp"
#include "support/catch.hpp"
#include "support/sample.hpp"

namespace centmon {
namespace {

/// The sample's calibration with one bin of data, which keeps it small enough to damage every bit.
std::string small_file() {
  Calibration c = test::sample_calibration();
  c.data = c.data.rebinned(
      {{c.hits.edge(0), c.hits.edge(1200)}, {c.energy.edge(0), c.energy.edge(1000)}});
  c.model.impact_parameter = {{0, 1}, {0, 15}};
  c.classes.b_edges = {0, 15};
  for (CentralityClass& each : c.classes.classes) each.b_probability = {1};
  return serialize_calibration(c);
}

bool is_refused(const std::string& bytes) {
  try {
    parse_calibration(bytes, "x.pb");
    return false;
  } catch (const InputError& error) {
    return std::string_view(error.what()).starts_with("x.pb: ");
  }
}

}  // namespace

TEST_CASE("a calibration comes back from its file whole") {
  const test::Folder folder;
  const Calibration& saved = test::sample_calibration();
  save_calibration(saved, folder / "a.pb");
  const Calibration loaded = load_calibration(folder / "a.pb");
  CHECK(loaded.id == saved.id);
  CHECK(loaded.fit.covariance.size() == 25);
  CHECK(loaded.provenance.inputs.at(1).rows == 25'597);
  CHECK(serialize_calibration(loaded) == read_file(folder / "a.pb"));
  CHECK(std::distance(std::filesystem::directory_iterator(folder / ""), {}) == 1);
}

TEST_CASE("the checksum is CRC-64/XZ") {
  const FileFormat format{"test", 1};
  CHECK(unseal(seal("123456789", format), format, "").checksum == "995dc9bbdf1939fa");
}

TEST_CASE("a calibration that is cut at any byte is refused") {
  const std::string whole = small_file();
  REQUIRE_FALSE(is_refused(whole));
  std::size_t accepted = 0;
  for (std::size_t size = 0; size < whole.size(); ++size)
    accepted += is_refused(whole.substr(0, size)) ? 0 : 1;
  CHECK(accepted == 0);
  CHECK_THROWS_WITH(parse_calibration(whole.substr(0, 500), "x.pb"), Contains("cut short"));
}

TEST_CASE("a calibration with any one bit flipped is refused") {
  const std::string whole = small_file();
  std::size_t accepted = 0;
  for (std::size_t bit = 0; bit < 8 * whole.size(); ++bit) {
    std::string damaged = whole;
    damaged[bit / 8] = static_cast<char>(damaged[bit / 8] ^ (1 << (bit % 8)));
    accepted += is_refused(damaged) ? 0 : 1;
  }
  CHECK(accepted == 0);
}

TEST_CASE("other files are refused by what they are") {
  const std::string whole = small_file();
  const std::string payload = unseal(whole, {"centmon calibration", 1}, "").payload;
  CHECK_THROWS_WITH(parse_calibration(whole + whole, ""), Contains("two files are joined"));
  CHECK_THROWS_WITH(parse_calibration(seal(payload, {"centmon calibration", 7}), ""),
                    Contains("format version 7 is newer"));
  CHECK_THROWS_WITH(parse_calibration("n_hits,e_sp\n1,2\n", ""),
                    Contains("not a centmon calibration"));
  CHECK_THROWS_WITH(parse_calibration(seal("", {"centmon calibration", 1}), ""),
                    Contains("not consistent"));
  CHECK_THROWS_WITH(load_calibration("/no/such.pb"),
                    Contains("/no/such.pb") && Contains("No such file"));
}

TEST_CASE("a failed save leaves what was there") {
  const test::Folder folder;
  const std::string path = folder.write("a.pb", "old");
  Calibration broken = test::sample_calibration();
  broken.model.response.alpha_n = -1;
  CHECK_THROWS_AS(save_calibration(broken, path), InputError);
  CHECK(read_file(path) == "old");
  CHECK_THROWS_WITH(write_file_atomically(folder / "", "new"), Contains("not a regular file"));
}

TEST_CASE("saving to a link replaces the file behind it") {
  const test::Folder folder;
  std::filesystem::create_symlink(folder.write("run8.pb", "old"), folder / "current.pb");
  write_file_atomically(folder / "current.pb", "new");
  CHECK(read_file(folder / "run8.pb") == "new");
}

}  // namespace centmon
