"""`fit`, `inspect` and `classify` on simulated events whose true b is known."""

import hashlib

import numpy as np
import pytest

from support.program import (
    DATA,
    SAMPLE,
    SIM,
    TRUTH,
    centmon,
    classify,
    fit,
    parameter,
    read_table,
    strict_json,
    validation_file,
    write_table,
)

# The anchor, the true ε and its tolerance, the least share in the true class, and the most RMS.
TARGETS = {"jam": (70, 0.640, 0.02, 0.53, 0.65), "smm": (30, 0.638, 0.01, 0.60, 0.62)}


@pytest.fixture(scope="module", params=TARGETS)
def sample(request, tmp_path_factory):
    name = request.param
    folder = SAMPLE if name == "jam" else validation_file("mpd")
    sim, data, truth = (folder / f"{name}_{part}.csv.gz" for part in ("sim", "data", "truth"))
    path = tmp_path_factory.mktemp(name) / "c.pb"
    calibration = fit(path, "--anchor", TARGETS[name][0], sim=sim, data=data)
    return TARGETS[name], calibration, read_table(truth), classify(path, truth)


@pytest.fixture(scope="module")
def plain(calibration):
    return strict_json(centmon("inspect", calibration, "--json").stdout)


def scaled(path, source, n_hits=1.0, e_sp=1.0):
    table = read_table(source)
    return write_table(
        path, table | {"n_hits": table["n_hits"] * n_hits, "e_sp": table["e_sp"] * e_sp}
    )


def test_the_fit_finds_the_true_efficiency(sample):
    (_, epsilon, tolerance, _, _), calibration, _, _ = sample
    assert parameter(calibration, "epsilon") == pytest.approx(epsilon, abs=tolerance)
    assert parameter(calibration, "alpha_n") == pytest.approx(1, abs=0.01)
    assert parameter(calibration, "alpha_e") == pytest.approx(1, abs=0.01)
    assert calibration["chi2"] / calibration["ndf"] < 2
    assert calibration["warnings"] == []


def test_classes_hold_their_shares_and_predict_their_b(sample):
    (_, _, _, least_in_true_class, _), calibration, truth, results = sample
    for k, predicted in enumerate(calibration["classes"]):
        members = results["class"] == k
        assert members.mean() == pytest.approx(0.1, abs=0.008 if k < 5 else 0.025)
        assert predicted["b_mean"] == pytest.approx(truth["b"][members].mean(), rel=0.02)
        assert predicted["b_sigma"] == pytest.approx(truth["b"][members].std(), rel=0.15)
    true_class = np.argsort(np.argsort(truth["b"], kind="stable")) * 10 // len(truth["b"])
    assert (results["class"] == true_class).mean() >= least_in_true_class


def test_posteriors_are_sharp_and_cover_the_true_b(sample):
    (_, _, _, _, most_rms), _, truth, results = sample
    ok = results["status"] == "ok"
    assert ok.mean() >= 0.998
    assert np.sqrt(np.mean((results["b_mean"] - truth["b"])[ok] ** 2)) < most_rms
    inside = (results["b_low"] <= truth["b"]) & (truth["b"] <= results["b_high"])
    assert 0.65 <= inside[ok & (truth["triggered"] == 1)].mean() <= 0.71


@pytest.mark.parametrize("sim_factor", [1, 1000])
def test_the_unit_of_energy_changes_nothing(tmp_path, calibration, plain, sim_factor):
    sim = scaled(tmp_path / "sim.csv", SIM, e_sp=sim_factor)
    data = scaled(tmp_path / "data.csv", DATA, e_sp=1000)
    in_mev = fit(tmp_path / "c.pb", "--anchor", 70, sim=sim, data=data)
    assert parameter(in_mev, "epsilon") == pytest.approx(parameter(plain, "epsilon"), abs=0.003)
    classes = classify(tmp_path / "c.pb", scaled(tmp_path / "truth.csv", TRUTH, e_sp=1000))["class"]
    assert (classes == classify(calibration, TRUTH)["class"]).mean() >= 0.995


def test_alpha_follows_the_gains(tmp_path, plain):
    data = scaled(tmp_path / "data.csv", DATA, n_hits=0.85, e_sp=1.15)
    moved = fit(tmp_path / "c.pb", "--anchor", 70 * 0.85, data=data)
    for name, factor in {"alpha_n": 0.85, "alpha_e": 1.15}.items():
        assert parameter(moved, name) / parameter(plain, name) == pytest.approx(factor, rel=0.01)


def test_a_histogram_fits_as_its_events_do(tmp_path, events, plain):
    x, y = np.arange(-0.125, 300, 2), np.arange(0, 600, 5.0)
    counts = np.histogram2d(events["n_hits"], events["e_sp"], [x, y])[0]
    i, j = np.nonzero(counts)
    columns = {"x_low": x[i], "x_high": x[i + 1], "y_low": y[j], "y_high": y[j + 1]}
    data = write_table(tmp_path / "h.csv", columns | {"count": counts[i, j]})
    binned = fit(tmp_path / "c.pb", "--anchor", 70, data=data)
    assert binned["observables"]["n_hits"]["step"] == 0.25
    for name in ("epsilon", "alpha_n", "alpha_e"):
        assert parameter(binned, name) == pytest.approx(parameter(plain, name), abs=0.002)


def test_weights_count_as_events_but_not_as_statistics(tmp_path, events, plain):
    data = write_table(tmp_path / "w.csv", events | {"weight": np.full(len(events["e_sp"]), 50)})
    weighted = fit(tmp_path / "c.pb", "--anchor", 70, data=data)["parameters"]["epsilon"]
    for key in ("value", "error"):
        assert weighted[key] == pytest.approx(plain["parameters"]["epsilon"][key], rel=1e-3)


def test_a_few_wild_events_do_not_steer_the_fit(tmp_path, events, plain):
    wild = {"n_hits": [280] * 20 + [1e6] * 20, "e_sp": [520] * 20 + [1e9] * 20}
    data = write_table(tmp_path / "w.csv", {k: np.append(events[k], wild[k]) for k in wild})
    result = fit(tmp_path / "c.pb", "--anchor", 70, data=data)
    for name in ("epsilon", "alpha_n", "alpha_e"):
        assert parameter(result, name) == pytest.approx(parameter(plain, name), abs=0.002)


def test_inspect_prints_what_fit_did_and_where_it_came_from(tmp_path, calibration, plain):
    assert fit(tmp_path / "c.pb", "--anchor", 70, "--unit", "e_sp=GeV") == plain
    assert (tmp_path / "c.pb").read_bytes() == calibration.read_bytes()
    checksums = [each["sha256"] for each in plain["provenance"]["inputs"]]
    assert checksums == [hashlib.sha256(path.read_bytes()).hexdigest() for path in (SIM, DATA)]
    assert "90-100%" in centmon("inspect", calibration).stdout


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("n_hits,energy\n1,2\n", [], "no column 'e_sp'"),
        ("n_hits,e_sp\n1,2\n3,x\n", [], "line 3, column 2"),
        ("n_hits,e_sp\n", [], "no rows"),
        ("n_hits,e_sp\n" + "".join(f"{i},0\n" for i in range(500)), [], "the same e_sp"),
        (None, ["--anchor", 900], "0 events above the anchor of 900"),
        (None, ["--anchor", "high"], "--anchor high"),
        (None, ["--edges", "0,20,10"], "--edges"),
        (None, ["--column", "hits=n"], "--column hits=n"),
    ],
)
def test_bad_input_is_named_and_leaves_the_old_calibration(tmp_path, text, options, message):
    output, data = tmp_path / "c.pb", tmp_path / "d.csv"
    output.write_text("old")
    data.write_text(text or "")
    arguments = ["--sim", SIM, "--data", data if text else DATA, "-o", output, *options]
    assert message in centmon("fit", *arguments, status=2).stderr
    assert output.read_text() == "old"


def test_a_fit_that_does_not_converge_writes_nothing(tmp_path):
    random = np.random.default_rng(1)
    spots = {"n_hits": random.choice([80, 300], 5000), "e_sp": random.choice([5, 900], 5000)}
    data = write_table(tmp_path / "d.csv", {k: v + random.random(5000) for k, v in spots.items()})
    arguments = ["--sim", SIM, "--data", data, "-o", tmp_path / "c.pb", "--anchor", 70]
    assert "did not converge" in centmon("fit", *arguments, status=1).stderr
    assert not (tmp_path / "c.pb").exists()


def test_a_cut_calibration_is_refused(tmp_path, calibration):
    (tmp_path / "cut.pb").write_bytes(calibration.read_bytes()[:5000])
    assert (
        "cut.pb: the file is cut short" in centmon("inspect", tmp_path / "cut.pb", status=2).stderr
    )


def test_fit_reports_the_rows_that_it_leaves_out(tmp_path, events):
    data = write_table(
        tmp_path / "d.csv", {k: np.append(v, [-1, np.nan]) for k, v in events.items()}
    )
    (warning,) = fit(tmp_path / "c.pb", "--anchor", 70, data=data)["warnings"]
    assert "2 of 25599 rows were left out" in warning
    assert "d.csv, line 25599" in warning


def test_classify_keeps_a_line_for_every_row(calibration):
    text = "n_hits,e_sp\n100,220\nabc,1\n,5\n-1,5\n7\n9999,5\n100,220\n"
    result = centmon("classify", "-c", calibration, "-", input=text)
    table = read_table(result.stdout.splitlines())
    assert list(table["row"]) == list(range(7))
    assert list(table["class"] >= 0) == [True, False, False, False, False, False, True]
    causes = ["unreadable", "not_finite", "negative", "unreadable", "outside_model"]
    assert list(table["status"][1:-1]) == causes
    assert "line 3, column 1 (n_hits): 'abc'" in result.stderr
