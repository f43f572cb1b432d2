"""Tables as people and programs save them must give the same result as the clean file."""

import csv
import gzip
import io
import itertools

import numpy as np
import pytest

from support.program import SIM, centmon, strict_json


def lines(names, rows, separator=",", number=str, header=None):
    body = [separator.join(number(value) for value in row) for row in rows]
    return [separator.join(names) if header is None else header, *body]


def text(*arguments, end="\n", above="", **options):
    return above + end.join(lines(*arguments, **options)) + end


def comma(value):
    return str(value).replace(".", ",")


def numbered(rows, label=int, start=0):
    return [[label(i), *row] for i, row in enumerate(rows, start)]


def quoted(value):
    return f'"{value}"'


def tree_scan(names, rows):
    rule = "*" * 12 * (len(names) + 1)
    head, *body = (
        f"* {line} *" for line in lines(["   Row  ", *names], numbered(rows), " * ", "{:>9}".format)
    )
    return "\n".join([rule, head, rule, *body, rule, f"==> {len(rows)} selected entries", ""])


def tree_scan_in_a_terminal(names, rows):
    prompt = "Type <CR> to continue or q to quit ==> "
    shown = tree_scan(names, rows).splitlines(keepends=True)
    for i in range(28, len(shown) - 2, 25):
        shown[i] = prompt + "\n" * (i % 2) + shown[i]
    return "".join(["root [1] events->Scan()\n", *shown, f"(long long) {len(rows)}\nroot [2] "])


def with_line_breaks(names, rows):
    """Cells of several lines, as Python's own writer quotes them."""
    notes = itertools.cycle([["", 'beam "off"\nat 3, 4\n\n# later'], ["a\nb", "c\n"], ["", ""]])
    file = io.StringIO()
    csv.writer(file).writerows(
        [
            ["first\nnote", *(f"{name}\n[GeV]" for name in names), "note"],
            *([first, *row, last] for row, (first, last) in zip(rows, notes, strict=False)),
        ]
    )
    return file.getvalue()


FORMS = {
    "bom": lambda n, r: text(n, r).encode("utf-8-sig"),
    "utf16": lambda n, r: text(n, r).encode("utf-16"),
    "utf16_big_without_bom": lambda n, r: text(n, r).encode("utf-16-be"),
    "utf16_title_without_bom": lambda n, r: text(n, r, above="Сеанс\n").encode("utf-16-le"),
    "cp1252_units": lambda n, r: text([f"{name}\xa0[GeV]" for name in n], r).encode("cp1252"),
    "cp1251": lambda n, r: text(n, r, above="Сеанс 8, ксенон\n").encode("cp1251"),
    "latin1": lambda n, r: text([*n, "Größe"], [[*row, "é"] for row in r]).encode("latin-1"),
    "crlf": lambda n, r: text(n, r, end="\r\n"),
    "cr": lambda n, r: text(n, r, end="\r"),
    "no_last_line_end": lambda n, r: text(n, r)[:-1],
    "tabs": lambda n, r: text(n, r, "\t"),
    "spaces": lambda n, r: text(n, r, " ", "{:>10}".format),
    "semicolons_and_commas": lambda n, r: text(n, r, ";", comma),
    "quotes": lambda n, r: text(map(quoted, n), r, number=quoted),
    "quoted_commas": lambda n, r: text(n, r, number=lambda value: quoted(comma(value))),
    "quoted_text_column": lambda n, r: text(["note", *n], [['"a, ""b"""', *row] for row in r]),
    "upper_case": lambda n, r: text([name.upper() for name in n], r),
    "spaced_names": lambda n, r: text([f" {name.replace('_', ' ').title()} " for name in n], r),
    "units": lambda n, r: text([f"{name.capitalize()} [GeV]" for name in n], r),
    "units_between_spaces": lambda n, r: text([f"{name} (GeV)" for name in n], r, " "),
    "bare_units": lambda n, r: text([f"{name}_GeV" for name in n], r),
    "units_in_words": lambda n, r: text([f"{name} in GeV" for name in n], r),
    "bare_units_between_spaces": lambda n, r: text([f"{name} GeV" for name in n], r, " "),
    "aligned_spaced_names": lambda n, r: text([name.replace("_", " ") for name in n], r, "   "),
    "latex_names": lambda n, r: text([f"${name.replace('_', '_{')}}}$" for name in n], r),
    "units_row": lambda n, r: text(n, [["[GeV]"] * len(n), *r]),
    "title_and_comments": lambda n, r: text(n, r, above="Run 8120, Xe+CsI\n# exported\n\n"),
    "header_behind_hash": lambda n, r: text(n, r, above="# "),
    "header_behind_slashes": lambda n, r: text(n, r, " ", above="  // "),
    "other_comments": lambda n, r: text(n, r, end="\n! Fortran\n% MATLAB\n\f\n"),
    "remarks": lambda n, r: text(n, r, end=" # seen, once\n"),
    "empty_rows": lambda n, r: text(n, r, end="\n\n" + "," * (len(n) - 1) + "\n"),
    "trailing_separator": lambda n, r: text(n, r, end=",\n"),
    "exponents": lambda n, r: text(n, r, number="{:.8E}".format),
    "fortran": lambda n, r: text(n, r, " ", lambda value: f"{value:+.8E}".replace("E", "D")),
    "excel": lambda n, r: text(n, r, ";", comma, end="\r\n", above="sep=;\r\n").encode("utf-8-sig"),
    "excel_unicode_text": lambda n, r: text(n, r, "\t", end="\r\n").encode("utf-16"),
    "pandas": lambda n, r: text(["", *n], numbered(r)),
    "numpy": lambda n, r: text(n, r, " ", "{:.18e}".format, header="# " + ",".join(n)),
    "r_csv": lambda n, r: text(map(quoted, ["", *n]), numbered(r, quoted, 1)),
    "r_table": lambda n, r: text(map(quoted, n), numbered(r, quoted, 1), " "),
    "r_named_rows": lambda n, r: text(map(quoted, n), numbered(r, '"ev{}"'.format), " "),
    "tree_scan": tree_scan,
    "tree_scan_in_a_terminal": tree_scan_in_a_terminal,
    "line_breaks_in_cells": with_line_breaks,
    "tree_read_file": lambda n, r: text(n, r, " ", header=":".join(f"{name}/F" for name in n)),
    "joined_files": lambda n, r: text(n, r[:5]) + text(n, r[5:]),
    "joined_with_boms": lambda n, r: b"".join(
        text(n, p).encode("utf-8-sig") for p in (r[:5], r[5:])
    ),
    "gzip": lambda n, r: gzip.compress(text(n, r).encode()),
    "joined_gzip": lambda n, r: b"".join(
        gzip.compress(text(n, p).encode()) for p in (r[:5], r[5:])
    ),
}


@pytest.fixture(scope="module", params=["events", "histogram"])
def table(request, events):
    """Small tables, and a quick fit whose result depends on all their numbers."""
    if request.param == "events":
        names, rows = ["n_hits", "e_sp"], np.column_stack(list(events.values()))[:1500]
    else:
        edges = np.arange(-0.125, 270, 2.5)
        counts = np.histogram(events["n_hits"], edges)[0] * 1.5
        names = ["low", "high", "count"]
        rows = [[*bin, count] for bin, count in zip(itertools.pairwise(edges), counts, strict=True)]
    return names, np.array(rows).tolist()


def result_of(folder, content, source=None):
    path = folder / "table"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with path.open("rb") as file:
        options = ["--observables", "n_hits", "--anchor", 70, "-o", folder / "c.pb", "--json"]
        printed = centmon(
            "fit", "--sim", SIM, "--data", source or path, *options, stdin=file
        ).stdout
    calibration = strict_json(printed)
    return calibration["parameters"], calibration["events_recorded"], calibration["warnings"]


@pytest.fixture(scope="module")
def clean(tmp_path_factory, table):
    return result_of(tmp_path_factory.mktemp("clean"), text(*table))


@pytest.mark.parametrize("form", FORMS)
def test_a_form_of_file_gives_the_clean_result(tmp_path, table, clean, form):
    assert result_of(tmp_path, FORMS[form](*table)) == clean


def test_standard_input_gives_the_clean_result(tmp_path, table, clean):
    assert result_of(tmp_path, gzip.compress(text(*table).encode()), source="-") == clean


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"n_hits,e_sp\n" + b"1,2\n" * 1000)[:-12], "the file was cut short"),
        (b"low,high,count\n0,2,5\n1,3,5\n", "line 2: the bin from 0 to 2 overlaps another"),
        (b"low,high,count\n0,1,5\n1,2,-5\n", "line 3: the count is -5"),
        (b"low,high,count\n1,0,5\n", "line 2: a bin needs finite edges"),
        (
            b"x_low,x_high,y_low,y_high,count\n0,1,0,1,1\n9000,9001,9000,9001,1\n",
            "over 16000000 bins",
        ),
    ],
)
def test_a_broken_file_is_named(tmp_path, content, message):
    (tmp_path / "t").write_bytes(content)
    arguments = ["--sim", SIM, "--data", tmp_path / "t", "-o", tmp_path / "c.pb"]
    assert message in centmon("fit", *arguments, status=2).stderr
