"""Selection, corrections and constants by run, offline."""

import gzip
import pickle

import numpy as np
import pytest

import centmon as package
from centmon import distributed
from support.program import DATA, SIM, centmon, classify, parameter
from validation import period_studies as p
from validation import studies as s

QUICK = ("--anchor", 70, "--quick")


def test_a_distorted_period_gets_back_its_gains_its_curves_and_its_classes():
    _, path, gains, calibration = p.period()
    errors = p.gain_errors(calibration, gains)
    assert np.sqrt(np.mean(errors**2)) < 0.006
    assert np.abs(errors).max() < 0.02
    assert max(np.abs(curve).max() for curve in p.curve_errors(calibration)) < 0.01
    assert p.kept_classes(calibration, path) >= 0.96
    quoted = np.mean(
        [run["gain_n"]["error"] / run["gain_n"]["value"] for run in calibration["runs"]]
    )
    assert errors.std() == pytest.approx(quoted, rel=0.4)
    assert np.average([run["gain_n"]["value"] for run in calibration["runs"]]) == pytest.approx(1)


@pytest.fixture(scope="module")
def few_runs():
    """Six runs. The third has a tighter trigger, and the fifth is tiny."""
    gains = np.array([1.1, 0.9, 1, 1.05, 1, 0.95])
    events = p.distorted([10, 20, 30, 40, 50, 60], gains, thresholds={30: 6})
    kept = (events["run"] != 50) | (np.arange(len(events["run"])) % 100 == 0)
    events = {name: values[kept] for name, values in events.items()}
    path = s.saved(events)
    return (
        events,
        path,
        gains,
        s.calibrated(SIM, path, *p.CORRECTED, "--anchor", p.anchor_for(gains), "--quick"),
    )


def test_a_trigger_fault_is_no_gain(few_runs):
    _, _, gains, calibration = few_runs
    assert np.abs(p.gain_errors(calibration, gains)).max() < 0.02
    epsilons = [run["epsilon"]["value"] for run in calibration["runs"]]
    # The truth has 0.545 with that threshold, and else 0.640.
    assert epsilons[2] / np.mean(epsilons[:2]) == pytest.approx(0.545 / 0.640, abs=0.04)


def test_a_tiny_run_takes_its_neighbours_gain_and_says_so(few_runs):
    runs = few_runs[3]["runs"]
    assert [run["borrowed"] for run in runs] == [False] * 4 + [True, False]
    assert runs[4]["gain_n"]["value"] == pytest.approx(
        (runs[3]["gain_n"]["value"] + runs[5]["gain_n"]["value"]) / 2
    )
    assert "neighbours' gains: 50." in " ".join(few_runs[3]["warnings"])


def test_an_unknown_run_takes_the_nearest_earlier_ones_gains_and_says_so(few_runs):
    events, _, _, calibration = few_runs
    table = s.saved({name: events[name][:50] for name in ("n_hits", "e_sp", "vertex_z", "rate")})
    known, unknown, first, earlier = (
        centmon("classify", "-c", calibration["path"], table, "--run", run)
        for run in (20, 29, 10, 3)
    )
    assert (unknown.stdout, earlier.stdout) == (known.stdout, first.stdout)
    assert known.stdout != first.stdout
    assert "run 29 is not in the calibration, and takes the gains of run 20" in unknown.stderr
    assert "--run" in centmon("classify", "-c", calibration["path"], table, status=2).stderr


def test_classify_divides_by_the_stored_gains_as_numpy_does(few_runs):
    events, path, _, calibration = few_runs
    runs, expected = calibration["runs"], events["n_hits"].copy()
    expected /= np.interp(
        events["run"], [r["run"] for r in runs], [r["gain_n"]["value"] for r in runs]
    )
    for curve in calibration["corrections"]["curves"]:
        expected /= np.interp(events[curve["column"]], curve["x"], curve["gain_n"])
    weights = classify(calibration["path"], path, "--extended")["weight"]
    # The weight is 1 exactly from the anchor on, which shows the corrected hits.
    assert np.all(weights[(expected > calibration["anchor"] + 1e-3) & np.isfinite(weights)] == 1)
    assert np.all(~(weights[expected < 0.6 * calibration["anchor"]] == 1))


def test_python_files_and_arrays_give_the_commands_calibration(few_runs):
    events, path, gains, calibration = few_runs
    stage = {"where": "abs(vertex_z) < 10", "correct": ["vertex_z", "rate"], "per_run": True}
    files = [s.saved(events, part) for part in (events["run"] < 35, events["run"] > 35)]
    reduced = pickle.loads(pickle.dumps(distributed.reduce_period(files, **stage)))
    for data, options in ((events, stage), (reduced, {})):
        with pytest.warns(UserWarning, match="neighbours"):
            fitted = package.fit(SIM, data, anchor=p.anchor_for(gains), quick=True, **options)
        assert fitted["runs"] == calibration["runs"]
    expected = classify(calibration["path"], path, "--extended")
    direct = package.Classifier(fitted).classify(
        events["n_hits"], events["e_sp"], run=events["run"], extra=events, extended=True
    )
    for results in (direct, *distributed.classify(fitted, [path], extended=True)):
        for name in ("b_mean", "percentile", "weight"):
            np.testing.assert_array_equal(results[name], expected[name].astype("f4"))
    with pytest.raises(package.InputError, match="needs vertex_z"):
        package.Classifier(fitted).classify(events["n_hits"], events["e_sp"], run=10)


def test_a_plain_fit_of_runs_that_differ_names_the_option(few_runs):
    assert "--per-run" in " ".join(s.calibrated(SIM, few_runs[1], *QUICK)["warnings"])
    same = p.distorted(range(6), np.ones(6), thresholds={2: 6})
    assert (
        s.calibrated(SIM, s.saved(same | {"n_hits": same["clean_hits"]}), *QUICK)["warnings"] == []
    )


def test_background_outside_the_cut_changes_nothing_and_gets_no_class():
    events, random = s.table_of("jam", "data"), np.random.default_rng(1)
    size = len(events["n_hits"])
    added = round(size * 0.19 / 0.81)
    mixed = {
        "n_hits": np.r_[events["n_hits"], random.integers(200, size=added) / 4, 100],
        "e_sp": np.r_[events["e_sp"], random.uniform(0, 450, added), 200],
        "z": np.r_[random.normal(0, 1, size), random.uniform(20, 80, added), np.nan],
    }
    calibration = s.calibrated(SIM, path := s.saved(mixed), *QUICK, "--where", "abs(z) < 10")
    assert parameter(calibration, "epsilon") == pytest.approx(
        parameter(s.calibrated(SIM, DATA, *QUICK), "epsilon"), abs=0.005
    )
    assert calibration["corrections"]["selected_share"] == pytest.approx(0.81, abs=1e-3)
    results = classify(calibration["path"], path)
    assert set(zip(results["class"][size:-1], results["status"][size:-1], strict=True)) == {
        (-1, "not_selected")
    }
    assert results["status"][-1] == "not_finite"
    assert (results["class"][:size] >= 0).mean() > 0.999


def test_a_third_detector_in_the_hits_sharpens_b():
    assert p.third_detector()["b_rms"] < 0.585


@pytest.mark.parametrize(
    ("options", "causes"),
    [
        (("--where", "abs(vz) < 10"), ("vz at character 5", "vertex_z")),
        (("--where", "rate < "), ("character 8",)),
        (("--where", "rate = 3"), ("character 6", "==")),
        (("--where", "system(1)"), ("no function 'system'",)),
        (("--where", "0 < rate < 9"), ("chained",)),
        (("--where", "(" * 200 + "1" + ")" * 200), ("nested",)),
        (("--where", "1+" * 5000 + "1"), ("10001 characters",)),
        (("--where", "rate > 1e3"), ("keeps none",)),
        (("--where", "spill > 3"), ("spill", "stream")),
        (("--define", "b=3"), ("n_hits, e_sp",)),
        (("--define", "n_hits=n_hits*rate"), ("rate at character 8", "jam_sim")),
        (("--correct", "luminosity"), ("luminosity", "vertex_z")),
        (("--correct", "run"), ("--per-run",)),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_bad_formula_is_refused_with_its_place(few_runs, tmp_path, options, causes):
    log = centmon(
        "fit", "--sim", SIM, "--data", few_runs[1], "-o", tmp_path / "c.pb", *options, status=2
    ).stderr
    assert all(cause in log for cause in causes), log


def test_a_periods_files_are_checked_as_any_samples_are(tmp_path):
    text = gzip.decompress(DATA.read_bytes()).decode()
    for name, unit in [("a", "GeV"), ("copy", "GeV"), ("other", "MeV")]:
        (tmp_path / f"{name}.csv").write_text(text.replace("e_sp", f"e_sp [{unit}]", 1))
    words = ("fit", "--sim", SIM, *QUICK, "--where", "e_sp > 0", "-o", tmp_path / "c.pb", "--data")
    first = (*words, tmp_path / "a.csv", "--data")
    assert "copy.csv is a copy of a.csv" in centmon(*first, tmp_path / "copy.csv").stderr
    assert "its e_sp is in MeV" in centmon(*first, tmp_path / "other.csv", status=2).stderr


@pytest.mark.parametrize(
    ("options", "words", "in_library", "in_program"),
    [
        ({"fit_max": -1}, ("--fit-max", -1), "`fit_max` must", "--fit-max must"),
        ({"method": "adaptive"}, ("--method", "adaptive"), "`epsilon = masks`", "--epsilon masks"),
        ({"correct": ["run"]}, ("--correct", "run"), "give `per_run`", "give --per-run"),
    ],
)
def test_the_library_names_the_option_and_the_program_its_flag(
    options, words, in_library, in_program, tmp_path
):
    with pytest.raises(package.InputError, match=in_library) as refusal:
        package.fit(SIM, DATA, **options)
    assert "--" not in str(refusal.value)
    files = ("--sim", SIM, "--data", DATA, "-o", tmp_path / "c.pb")
    assert in_program in centmon("fit", *files, *words, status=2).stderr
