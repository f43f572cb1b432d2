"""Tables without a header, and rows and columns without values: nothing is guessed silently."""

import gzip

import numpy as np
import pytest

from support.program import SIM, centmon, classify, fit, read_table, validation_file, write_table

HITS = [142.5, 3, 77.25, 2, 190, 1, 101]
ROWS = [[10.5 - i, 3 - i % 4, hits] for i, hits in enumerate(HITS)]


def text(separator=",", number=str, end="\n", above="", rows=ROWS):
    return above + "".join(separator.join(map(number, row)) + end for row in rows)


def comma(value):
    return str(value).replace(".", ",")


FORMS = {
    "commas": text(),
    "commas_and_spaces": text(", "),
    "spaces": text(" "),
    "aligned": text(" ", "{:>9}".format),
    "tabs": text("\t"),
    "bars": text(" | "),
    "semicolons_and_commas": text(";", comma),
    "spaces_and_commas": text(" ", comma),
    "quotes": text(number='"{}"'.format),
    "quoted_commas": text(number=lambda value: f'"{comma(value)}"'),
    "trailing_separator": text(end=",\n"),
    "remarks": text(" ", end=" # 3 of 4\n"),
    "numpy": text(" ", "{:.18e}".format),
    "fortran": text(" ", lambda value: f"{value:+.8E}".replace("E", "D")),
    "excel": text(";", comma, "\r\n").encode("utf-8-sig"),
    "utf16": text("\t", end="\r\n").encode("utf-16"),
    "gzip": gzip.compress(text().encode()),
    "title_with_the_number": text(" ", above="Run 3\n"),
    "comment_with_the_number": text(" ", above="# 3 columns\n# seed = 3\n"),
    "count_of_rows": text(" ", above="7\n"),
    "other_names": text(above="b,participants,mult\n"),
    "other_names_in_a_comment": text(" ", above="# b npart mult\n"),
    "text_column": text(rows=[[f"ev{i}", *row[1:]] for i, row in enumerate(ROWS)]),
    "spoilt_first_row": text(rows=[["#VALUE!", *ROWS[0][1:]], *ROWS[1:]]),
    "missing_in_the_first_row": text(rows=[["NA", *ROWS[0][1:]], *ROWS[1:]]),
}


@pytest.fixture
def classified(tmp_path, hits_alone):
    def classified(content, *options, status=0):
        path = tmp_path / "table"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return centmon("classify", "-c", hits_alone[0], path, *options, status=status)

    return classified


@pytest.mark.parametrize("form", FORMS)
def test_a_numbered_column_gives_what_a_named_one_does(classified, form):
    named = classified(text(above="b,n_part,n_hits\n")).stdout
    assert len(named.splitlines()) == 1 + len(ROWS)
    assert classified(FORMS[form], "--column", "n_hits=3").stdout == named


@pytest.mark.parametrize("above", ["0,1,2\n", ",0,1,2\n"])
def test_the_names_that_pandas_makes_up_are_a_header(classified, above):
    rows = [[i, *row] for i, row in enumerate(ROWS)] if above.startswith(",") else ROWS
    result = classified(text(above=above, rows=rows), "--column", "n_hits=2")
    assert result.stdout == classified(text(above="b,n_part,n_hits\n")).stdout
    assert "pandas" in result.stderr


@pytest.mark.parametrize("names", ["run,1,2", "run,100,200"])
def test_channels_named_by_numbers_keep_their_names(classified, names):
    result = classified(text(above=names + "\n"), "--column", "n_hits=" + names.split(",")[2])
    assert result.stdout == classified(text(above="b,n_part,n_hits\n")).stdout


def test_numbers_above_a_header_are_left_out_but_not_silently(classified):
    result = classified(text(above="8120\nb,n_part,n_hits\n"))
    assert len(result.stdout.splitlines()) == 1 + len(ROWS)
    assert "1 lines of numbers above the header" in result.stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "no header, so give its columns by number, from 1 to 3: --column n_hits=NUMBER"),
        (("--column", "n_hits=mult"), "no header"),
        (("--column", "n_hits=4"), "no column 4 for n_hits; the table has 3, counted from 1"),
        (("--column", "n_hits=0"), "counted from 1"),
    ],
)
def test_a_table_without_a_header_says_so(classified, options, message):
    assert message in classified(text(" "), *options, status=2).stderr


def test_data_without_an_energy_say_how_to_fit_the_hits_alone(tmp_path):
    (tmp_path / "t").write_text(text(" "))
    arguments = ("--sim", SIM, "--data", tmp_path / "t", "-o", tmp_path / "c.pb")
    log = centmon("fit", *arguments, "--column", "n_hits=3", status=2).stderr
    assert "--column e_sp=NUMBER. To fit n_hits alone, give --observables n_hits" in log


def test_trentos_third_column_is_read_in_all_its_rows(tmp_path, hits_alone):
    path = validation_file("files/trento_no_header.txt")
    named = write_table(tmp_path / "t.csv", {"n_hits": np.loadtxt(path)[:, 2]})
    found = classify(hits_alone[0], path, "--column", "n_hits=3")
    assert len(found["row"]) == 1000
    np.testing.assert_equal(found, classify(hits_alone[0], named))
    assert "no header" in centmon("classify", "-c", hits_alone[0], path, status=2).stderr


def test_the_simulation_and_the_data_may_have_different_numbers(tmp_path, events):
    simulated = read_table(SIM)
    np.savetxt(tmp_path / "sim", np.column_stack([simulated["b"], simulated["n_hits"]]))
    np.savetxt(tmp_path / "data", events["n_hits"])
    options = (tmp_path / "c.pb", "--observables", "n_hits", "--anchor", 70, "--quick")
    numbers = ("--column", "n_hits=1", "--sim-column", "b=1", "--sim-column", "n_hits=2")
    found = fit(*options, *numbers, sim=tmp_path / "sim", data=tmp_path / "data")
    assert found["parameters"] == fit(*options)["parameters"]


@pytest.mark.parametrize("hollow", [",", '"",""', ",,"])
def test_a_row_without_values_keeps_its_place(classified, hollow):
    rows = ["n_hits,e_sp", "100,2", hollow, hollow, "150,3", hollow, "20,4", hollow]
    found = read_table(classified("\n".join(rows)).stdout.splitlines())
    assert list(found["status"]) == ["ok", "not_finite", "not_finite", "ok", "not_finite", "ok"]
    assert list(found["class"][[1, 2, 4]]) == [-1] * 3


def test_an_empty_column_is_named(tmp_path, classified):
    content = "e_sp,n_hits\n1,\n2,\n"
    assert "column 2 (n_hits) has no value in any row" in classified(content).stderr
    arguments = ("--sim", SIM, "--data", tmp_path / "table", "-o", tmp_path / "c.pb")
    error = centmon("fit", *arguments, status=2).stderr.splitlines()[-1]
    assert "line 2, column 2 (n_hits)" in error


@pytest.mark.parametrize(
    ("content", "kind", "way"),
    [
        (b"PK\3\4" + bytes(30), "spreadsheet", "--convert-to csv"),
        (b"\xd0\xcf\x11\xe0" + bytes(30), "spreadsheet", "--convert-to csv"),
        (b"dependent_variables:\n- header: {name: n_hits}\n", "HEPData's YAML", "YODA"),
        (b"\x89HDF\r\n\x1a\n", "HDF5", "h5py"),
        (b"\x93NUMPY\1\0", "NumPy", "savetxt"),
        (b'[{"n_hits": 1}, {"n_hits": 2}]', "JSON", "read_json"),
        (b'{"n_hits": 1}\n{"n_hits": 2}\n', "JSON", "read_json"),
        (np.random.default_rng(1).bytes(5000), "binary file", "CSV"),
    ],
    ids=["xlsx", "xls", "yaml", "hdf5", "npy", "json", "json_lines", "unknown"],
)
def test_another_format_is_named_with_a_way_to_convert_it(classified, content, kind, way):
    log = classified(content, status=2).stderr
    assert kind in log
    assert way in log
    assert "header" not in log.rpartition("table:")[2]
