#include "centmon/offline/table.hpp"
#include "support/catch.hpp"

#include <fmt/core.h>
#include <rapidcheck.h>

#include <cmath>

#include "support/sample.hpp"

namespace centmon {
namespace {

using Values = std::vector<double>;

/// n_hits and e_sp of each row in turn.
Values read(const std::string& bytes, const TableOptions& options = {}) {
  const test::Folder folder;
  TableReader table(folder.write("t.csv", bytes), {{"n_hits", "e_sp"}}, options);
  Values values;
  while (table.next()) {
    for (const char* name : {"n_hits", "e_sp"}) values.push_back(table.number(table.column(name)));
  }
  return values;
}

}  // namespace

TEST_CASE("errors name the file, the line and the column") {
  CHECK_THROWS_WITH(read("n_hits,e_sp\n1,2\n\n3,abc\n"),
                    Contains("t.csv, line 4, column 2 (e_sp): 'abc' is not a number"));
  CHECK_THROWS_WITH(read("n_hits,e_sp\n1,2\n1,2\n3\n"),
                    Contains("line 4: the row has 1 fields, and the header 2"));
  CHECK_THROWS_WITH(read("refMult,e_sp\n1,2\n"),
                    Contains("no column 'n_hits'; the header has: refMult, e_sp"));
  CHECK_THROWS_WITH(read("N_hits,NHits,e_sp\n1,2,3\n"),
                    Contains("columns 1 and 2 could both be 'n_hits'"));
  CHECK_THROWS_WITH(read(""), Contains("no table"));
  CHECK_THROWS_WITH(read("n_hits,e_sp\n" + std::string(3'000'000, '1')),
                    Contains("line 2: the line is over"));
  CHECK_THROWS_WITH(read("PK\3\4"), Contains("spreadsheet"));
}

TEST_CASE("a comma that may group thousands is not guessed at") {
  const std::string ambiguous = "n_hits\te_sp\n12\t1,234\n";
  CHECK_THROWS_WITH(read(ambiguous), Contains("line 2, column 2") && Contains("`decimal_mark`"));
  CHECK(read(ambiguous, {.decimal_mark = ','}) == Values{12, 1.234});
  CHECK(read(ambiguous + "0,25\t7\n") == Values{12, 1.234, 0.25, 7});
  CHECK_THROWS_WITH(read("n_hits;e_sp\n1,5;2,5\n2,25;1.234\n"), Contains("line 3, column 2"));
}

TEST_CASE("a point that may group thousands between semicolons is not guessed at") {
  const std::string ambiguous = "n_hits;e_sp\n12;987\n13;1.234\n";
  CHECK_THROWS_WITH(read(ambiguous), Contains("line 3, column 2") && Contains("`decimal_mark`"));
  CHECK(read(ambiguous, {.decimal_mark = '.'}) == Values{12, 987, 13, 1.234});
  CHECK(read(ambiguous + "0.25;7\n") == Values{12, 987, 13, 1.234, 0.25, 7});
  CHECK(read("n_hits;e_sp\n12;987.000\n13;1.234\n") == Values{12, 987, 13, 1.234});
}

TEST_CASE("joined tables with other columns, another order or other units are refused") {
  for (const std::string second :
       {"e_sp,n_hits", "# e_sp,n_hits", "n_hits,b", "n_hits,e_sp [MeV]"}) {
    CAPTURE(second);
    CHECK_THROWS_WITH(read("n_hits,e_sp [GeV]\n1,2\n" + second + "\n3,4\n"),
                      Contains("line 3: a second header"));
  }
  CHECK(read("n_hits,e_sp\n1,2\nN_hits, E_sp\n# n_hits,raw\n3,4\n") == Values{1, 2, 3, 4});
}

TEST_CASE("decimal commas between commas are refused, not read as other columns") {
  CHECK_THROWS_WITH(read("n_hits,e_sp\n12,249,5\n7,113,25\n"), Contains("3 fields"));
}

TEST_CASE("a missing value is NaN, never zero") {
  for (const double value : read("n_hits,e_sp\nNA,\nnan,#N/A\n")) CHECK(std::isnan(value));
}

TEST_CASE("a cell of several lines keeps its row, and the lines keep their numbers") {
  const std::string start = "n_hits,e_sp,note\n1,2,\"a\nb\"\n";
  CHECK_THROWS_WITH(read(start + "3,x,\"c\nd\"\n"), Contains("line 4, column 2"));
  CHECK_THROWS_WITH(read(start + "3,4,5\n5,6,7\n7,x,long enough\n"), Contains("line 6, column 2"));

  // Long enough for the reader's buffer to end inside such cells.
  std::string text = "n_hits,note,e_sp\n";
  Values written;
  for (int row = 0; row < 20'000; ++row) {
    text += fmt::format("{},\"{}\n\"\"b\"\"\n\",7\n", row, std::string(row % 37, 'a'));
    written.insert(written.end(), {static_cast<double>(row), 7});
  }
  CHECK((read(text) == written));
}

TEST_CASE("a stray quote swallows no row") {
  for (const std::string notes : {"1,2,\"\n3,4,\"\n", "1,2,\"a\n3,4,b\"\n", "1,2,\"a\n3,4,\"b\"\n",
                                  "1,2,5\" pipe\n3,4,6\"\n", "1,2,\"a\n\n3,4,b\"\n"}) {
    CAPTURE(notes);
    CHECK(read("n_hits,e_sp,note\n" + notes) == Values{1, 2, 3, 4});
  }
}

TEST_CASE("a row with no value at all keeps its place and its line, unless no row follows") {
  std::string said;
  const TableOptions options{.progress = [&](const std::string& line) { said += line; }};
  CHECK(read("n_hits,e_sp\n1,2\n\n# remark\n3,4\n", options) == Values{1, 2, 3, 4});
  CHECK(said.empty());

  const test::Folder folder;
  TableReader table(folder.write("t.csv", "n_hits,e_sp\n1,2\n,\n****,****\n3,4\n,\n"), {{"n_hits"}},
                    options);
  std::string rows;
  while (table.next()) rows += fmt::format("{}:{} ", table.line(), table.number(0));
  CHECK(rows == "2:1 3:nan 4:nan 5:3 ");
  CHECK_THAT(said, Contains("3 rows have no value") && Contains("line 3"));
}

TEST_CASE("a part of a name is not taken for a unit that may be left off") {
  CHECK_THROWS_WITH(read("event,e_sp\n1,2\n", {.columns = {{"n_hits", "Event/tracks"}}}),
                    Contains("no column 'Event/tracks'"));
  CHECK_THROWS_WITH(read("tracks[0],e_sp\n1,2\n", {.columns = {{"n_hits", "tracks[1]"}}}),
                    Contains("no column 'tracks[1]'"));
}

TEST_CASE("a title that names the columns is not the header") {
  CHECK(read("# e_sp n_hits of run 8\n# n_hits e_sp\n1 2\n") == Values{1, 2});
  CHECK(read("e_sp against n_hits\nn_hits e_sp b\n1 2 3\n") == Values{1, 2});
  CHECK(read("n_hits,e_sp\n# e_sp and n_hits are raw\n1,2\n") == Values{1, 2});
}

TEST_CASE("other names can be given, and units are read") {
  const test::Folder folder;
  const TableReader table(folder.write("t.csv", "refMult,E_sp [MeV]\n1,2\n"), {{"n_hits"}},
                          {.columns = {{"n_hits", "refmult"}}});
  CHECK(table.column("n_hits") == 0);
  CHECK(table.unit(table.column("e_sp")) == "MeV");
  CHECK(table.names() == std::vector<std::string>{"refMult", "E_sp"});
}

TEST_CASE("the checksum is that of sha256sum") {
  const test::Folder folder;
  CHECK(file_sha256(folder.write("abc", "abc")) ==
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST_CASE("any numbers come back as they were written, with any separator and line end") {
  CHECK(rc::check([](const std::vector<std::pair<double, double>>& rows) {
    const std::string separator = *rc::gen::element<std::string>(",", ";", "\t", "  ", " | ", ", ");
    const std::string end = *rc::gen::element<std::string>("\n", "\r\n", "\r");
    std::string text = "n_hits" + separator + "e_sp" + end;
    Values written;
    for (const auto& [n_hits, e_sp] : rows) {
      text += fmt::format("{}{}{}{}", n_hits, separator, e_sp, end);
      written.insert(written.end(), {n_hits, e_sp});
    }
    RC_ASSERT(read(text) == written);
  }));
}

TEST_CASE("short decimals, which are read eight bytes at a time, have the C library's values") {
  const auto digits = [](int least, int most) {
    return *rc::gen::container<std::string>(*rc::gen::inRange<std::size_t>(least, most + 1),
                                            rc::gen::elementOf(std::string("0123456789")));
  };
  const bool holds = rc::check([&] {
    std::string text = "n_hits,e_sp\n";
    Values written;
    for (int field = 0; field < 200; ++field) {
      const bool has_point = *rc::gen::element(true, true, false);
      std::string number = digits(1, 9);
      if (has_point) number += "." + digits(0, 6);
      text += number + (field % 2 == 0 ? "," : "\n");
      written.push_back(std::strtod(number.c_str(), nullptr));
    }
    RC_ASSERT(read(text) == written);
  });
  CHECK(holds);
  for (const std::string field : {"1.2.3", ".", "1..", "12:4", "1/2", "1\xB0"}) {
    CHECK_THROWS_AS(read("n_hits,e_sp\n1.5,2\n" + field + ",2\n10.25,20.5\n10.25,20.5\n"),
                    InputError);
  }
}

}  // namespace centmon
