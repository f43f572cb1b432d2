"""ROOT files in and out."""

import os
import re
import shutil
import subprocess

import numpy as np
import pytest
import uproot

from support.program import DATA, ROOT, SIM, TRUTH, centmon, classify, fit, validation_file

HADES = ("--method", "gamma-fit", "--epsilon", 0.72, "--anchor", 60, "--fit-max", 245)
STAR = ("--method", "gamma-fit", "--epsilon", 0.84, "--anchor", 50, "--fit-max", 480)


@pytest.mark.parametrize(
    ("in_root", "in_csv", "options"),
    [
        (
            (None, "star_glauberfit.root:hRefMultCorr"),
            (None, "measured/star_auau19_refmult.csv"),
            STAR,
        ),
        (
            (None, "hades_auau.root:EstimatorHist/TOFRPC"),
            (None, "measured/hades_auau_hits.csv"),
            HADES,
        ),
        (
            ("cbm_urqmd.root:hB_Mult", "cbm_urqmd.root:hMult"),
            ("simulated/cbm_urqmd_mult_vs_b.csv.gz", "simulated/cbm_urqmd_mult.csv"),
            ("--anchor", 30),
        ),
    ],
    ids=["star", "hades", "cbm"],
)
def test_a_histogram_fits_as_its_csv_copy_does(tmp_path, in_root, in_csv, options):
    def values(folder, names):
        sim, data = (name and validation_file(folder + name) for name in names)
        return {
            k: p["value"]
            for k, p in fit(tmp_path / "c.pb", *options, sim=sim, data=data)["parameters"].items()
        }

    assert values("root/", in_root) == pytest.approx(values("", in_csv), rel=1e-4)


def test_a_tree_fits_as_its_table_does(tmp_path, tree):
    options = (tmp_path / "c.pb", "--anchor", 70, "--quick")
    assert (
        fit(*options, sim=f"{tree}:events", data=tree)["classes"]
        == fit(*options, sim=TRUTH, data=TRUTH)["classes"]
    )


@pytest.fixture
def written(tmp_path, tree, calibration, serve, sender, events):
    """A folder with a friend tree, a map of the classes and a snapshot."""
    daemon = serve("--archive", tmp_path / "archive", inputs=[sender])
    sender.send(**events)
    daemon.status_when(events_received=25_597)
    daemon.stop()
    (summary,) = tmp_path.glob("archive/run-1/summary-*.pb")
    centmon("root", "friend", f"{tree}:events", "-c", calibration, "-o", tmp_path / "classes.root")
    centmon("root", "class-map", "-c", calibration, "-o", tmp_path / "map.root")
    centmon("root", "snapshot", summary, "-o", tmp_path / "snapshot.root")
    return tmp_path


def test_what_is_written_holds_the_programs_results(written, calibration, events):
    printed = classify(calibration, TRUTH)
    friend = uproot.open(written / "classes.root")["centmon"].arrays(library="np")
    np.testing.assert_array_equal(friend["centrality_class"], printed["class"])
    np.testing.assert_array_equal(friend["b_mean"], np.float32(printed["b_mean"]))

    classes, x, y = uproot.open(written / "map.root")["centrality_class"].to_numpy()
    looked_up = classes[np.digitize(events["n_hits"], x) - 1, np.digitize(events["e_sp"], y) - 1]
    assert (looked_up == classify(calibration, DATA)["class"]).mean() > 0.9999

    counts, edges = uproot.open(written / "snapshot.root")["run_total/hits"].to_numpy()
    assert list(counts) == list(np.histogram(events["n_hits"], edges)[0])


@pytest.mark.skipif(not shutil.which("root"), reason="needs ROOT's `root` in PATH")
def test_root_opens_what_is_written_and_runs_the_macro(written, tree, calibration):
    def root(*words):
        return subprocess.check_output(["root", "-l", "-b", "-q", *words], cwd=written, text=True)

    output = root(f'{ROOT}/tools/examples/draw_classes.C("{tree}", "classes.root")')
    classes = classify(calibration, TRUTH)["class"]
    assert [*map(int, re.findall(r"(\d+) events", output))] == list(
        np.bincount(classes[classes >= 0])
    )
    for file, name, call, value in [
        ("snapshot", "run_total/hits_energy", "Integral(0, -1, 0, -1)", 25_597),
        ("map", "centrality_class", "Interpolate(100, 230)", 2),
    ]:
        line = f'TFile f("{file}.root"); cout << "is " << f.Get<TH2>("{name}")->{call} << endl;'
        assert f"is {value}\n" in root("-e", line + " gSystem->Exit(0);")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("events.root:tracks", "It has: events"),
        ("missing.root:events", "missing.root"),
        ("cut.root:events", "cut.root"),
    ],
)
def test_a_wrong_name_or_a_cut_file_is_named(tmp_path, tree, name, message):
    (tmp_path / "events.root").write_bytes(tree.read_bytes())
    (tmp_path / "cut.root").write_bytes(tree.read_bytes()[:200_000])
    log = centmon(
        "fit", "--sim", SIM, "--data", tmp_path / name, "-o", tmp_path / "c.pb", status=2
    ).stderr
    assert message in log
    assert "Traceback" not in log


def test_without_the_package_a_root_file_gets_advice(tmp_path, tree):
    without = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    arguments = ("--sim", SIM, "--data", tree, "-o", tmp_path / "c.pb")
    assert "pip install" in centmon("fit", *arguments, status=2, env=without).stderr
