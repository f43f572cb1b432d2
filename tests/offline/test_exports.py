"""What an analysis takes from a calibration: the table of classes, and the header."""

import csv
import shutil
import subprocess

import numpy as np
import pytest

from support.program import DATA, SIM, TRUTH, centmon, classify, fit, read_table, write_table

TITLE = r"50%_&\x"


@pytest.fixture(scope="module")
def glauber(tmp_path_factory):
    """A fit with N_coll and a further column, and other events of the same kind."""
    folder = tmp_path_factory.mktemp("glauber")
    for seed in (1, 2):
        centmon("simulate", "-o", folder / f"{seed}.csv", "--events", 30_000, "--seed", seed)
    options = (
        "--observables",
        "n_hits",
        "--anchor",
        60,
        "--sigma-nn",
        28,
        "--mean",
        "n_barrel",
        "--title",
        f"n_hits={TITLE}",
    )
    return folder, fit(folder / "c.pb", *options, sim=folder / "1.csv", data=folder / "2.csv")


def test_each_mean_and_width_is_that_of_the_class_s_true_events(glauber):
    folder, calibration = glauber
    events, classes = (
        read_table(folder / "2.csv"),
        classify(folder / "c.pb", folder / "2.csv")["class"],
    )
    events["t_aa"] = events["n_coll"] / 28
    for k, c in enumerate(calibration["classes"][:7]):
        for name in ("n_part", "n_coll", "t_aa", "n_barrel"):
            values = events[name][classes == k]
            # Both samples' means have their statistical error.
            chance = 3 * values.std() * np.sqrt(2 / len(values))
            assert c[name] == pytest.approx(values.mean(), rel=0.03, abs=chance)
            assert c[f"{name}_sigma"] == pytest.approx(values.std(), rel=0.08)
            assert (
                abs(c[name] - values.mean()) < 3 * c[f"{name}_uncertainty"]["total"] < 0.6 * c[name]
            )


def test_the_csv_has_the_numbers_of_the_json(glauber):
    folder, calibration = glauber
    rows = list(
        csv.DictReader(centmon("inspect", folder / "c.pb", "--format", "csv").stdout.splitlines())
    )
    for row, c in zip(rows, calibration["classes"], strict=True):
        for name in (
            "to_percent",
            "lower_cut",
            "b_mean",
            "b_sigma",
            "n_part",
            "n_coll_sigma",
            "t_aa",
            "n_barrel",
        ):
            assert float(row[name]) == c[name]
        for name in ("lower_cut", "b_mean", "t_aa"):
            assert float(row[f"{name}_uncertainty"]) == c[f"{name}_uncertainty"]["total"]


@pytest.mark.parametrize("document", ["table", "paper"])
def test_pdflatex_compiles_the_table_alone_and_in_a_paper(glauber, tmp_path, document):
    folder, calibration = glauber
    (tmp_path / "table.tex").write_text(
        centmon("inspect", folder / "c.pb", "--format", "latex").stdout
    )
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\begin{document}\input{table}After it.\end{document}"
    )
    subprocess.run(
        ["pdflatex", "-halt-on-error", document],
        cwd=tmp_path,
        check=True,
        stdin=subprocess.DEVNULL,
        capture_output=True,
    )
    text = subprocess.run(
        ["pdftotext", tmp_path / f"{document}.pdf", "-"], check=True, capture_output=True, text=True
    ).stdout
    assert TITLE in text
    assert f"{calibration['classes'][0]['b_mean']:.2f}"[:3] in text
    assert ("After it." in text) == (document == "paper")


PROGRAM = """
#include "calibration.hpp"
#include <cstdio>
int main() {
  double n, e, run, z;
  while (std::scanf("%lf %lf %lf %lf", &n, &e, &run, &z) == 4)
    std::printf("%d %f\\n", SPACE::centrality_class(ARGUMENTS), SPACE::percentile(ARGUMENTS));
}
"""


def drifting(events):
    size = len(events["n_hits"])
    run, z = 3 * (np.arange(size) % 3), np.linspace(-10, 10, size)
    return events | {
        "n_hits": events["n_hits"] * (1 + run / 50) * (1 + z / 150),
        "run": run,
        "z": z,
    }


@pytest.mark.parametrize(
    "options",
    [(), ("--classes", "posterior"), ("--observables", "n_hits"), ("--per-run", "--correct", "z")],
    ids=str,
)
def test_the_header_is_cpp11_and_agrees_with_classify(tmp_path, options):
    corrected = "--per-run" in options
    events = drifting(read_table(TRUTH))
    if not corrected:
        events |= read_table(TRUTH)
    events["n_hits"][:3] = -1, np.nan, 1e5
    table = write_table(tmp_path / "t.csv", events)
    fit(tmp_path / "c.pb", "--anchor", 70, "--quick", *options, data=table if corrected else DATA)
    space = "mine" if corrected else "centmon_calibration"
    header = centmon(
        "inspect",
        tmp_path / "c.pb",
        "--format",
        "header",
        *(("--namespace", space) if corrected else ()),
    ).stdout
    (tmp_path / "calibration.hpp").write_text(header)
    (tmp_path / "main.cpp").write_text(
        PROGRAM.replace("SPACE", space).replace(
            "ARGUMENTS", "n, e, unsigned(run), z" if corrected else "n, e"
        )
    )
    subprocess.run(
        ["c++", "-std=c++11", "-pedantic", "-Wall", "-Wextra", "-Werror", "main.cpp"],
        cwd=tmp_path,
        check=True,
    )
    events = read_table(table)
    rows = "\n".join(
        " ".join(map(str, row))
        for row in zip(*(events[name] for name in ("n_hits", "e_sp", "run", "z")), strict=True)
    )
    found = np.loadtxt(
        subprocess.run(
            [tmp_path / "a.out"], input=rows, capture_output=True, text=True, check=True
        ).stdout.splitlines()
    )
    expected = classify(tmp_path / "c.pb", table, "--extended")
    assert list(found[:3, 0]) == [-1] * 3
    assert np.mean(found[:, 0] == expected["class"]) >= 0.999
    assert (
        np.mean(np.isclose(found[:, 1], expected["percentile"], rtol=0, atol=0.03, equal_nan=True))
        >= 0.999
    )


@pytest.mark.skipif(not shutil.which("root"), reason="needs root in PATH")
def test_roots_interpreter_runs_the_header(calibration, tmp_path):
    (tmp_path / "c.hpp").write_text(centmon("inspect", calibration, "--format", "header").stdout)
    (tmp_path / "m.C").write_text(
        '#include "c.hpp"\nvoid m() {'
        'printf("class %d\\n", centmon_calibration::centrality_class(142.5, 160.2)); }'
    )
    printed = subprocess.run(
        ["root", "-b", "-l", "-q", "m.C"], cwd=tmp_path, capture_output=True, text=True, check=True
    ).stdout
    event = write_table(tmp_path / "e.csv", {"n_hits": [142.5], "e_sp": [160.2]})
    assert f"class {classify(calibration, event)['class'][0]}" in printed


def test_a_header_refuses_formulas_by_name(tmp_path):
    fit(
        tmp_path / "c.pb",
        "--anchor",
        70,
        "--quick",
        "--observables",
        "n_hits",
        "--where",
        "e_sp > 1",
        sim=SIM,
    )
    log = centmon("inspect", tmp_path / "c.pb", "--format", "header", status=2).stderr
    assert "--where" in log
    assert "e_sp > 1" in log
