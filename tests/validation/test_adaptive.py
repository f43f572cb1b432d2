"""The adaptive response, ε from masks, and the model's uncertainty."""

import numpy as np
import pytest

from support.program import (
    DATA,
    SIM,
    SLOWDOWN,
    TRUTH,
    centmon,
    classify,
    fit,
    parameter,
    read_table,
    validation_file,
)
from support.wire import Listener
from validation import adaptive_studies as a
from validation import studies as s

ALONE = ("--observables", "n_hits")


@pytest.mark.parametrize(("case", "most"), [*zip(a.CASES, [0.01, 0.015, 0.03, 0.03], strict=True)])
def test_it_finds_the_classes_whatever_the_simulation(case, most):
    calibration, validation, truth = a.adapted(case)
    assert calibration["misplaced_share"] < 0.015
    assert np.abs(s.b_deviations(validation)[:5]).max() < most
    slack = 0.01 if "UrQMD" in case else 0.006
    assert [c["share"] for c in validation["classes"][:3]] == pytest.approx([0.1] * 3, abs=slack)
    assert np.abs(a.b_pulls(validation)).max() < 3
    assert validation["classified_share"] > 0.999
    marks = [c["extrapolated"] for c in calibration["classes"]]
    assert marks[:3] + marks[4:] == [False] * 3 + [True] * 6
    if case == "JAM for JAM":
        assert validation["b_rms"] == pytest.approx(s.judged("jam", *a.MIXTURE)["b_rms"], abs=0.005)
        assert calibration["model"]["bend"]["prior_scale"] == 0.01
        for command in (("inspect",), ("validate", "--truth", TRUTH, "-c")):
            assert centmon(*command, calibration["path"]).stdout.count("%") > 0
            assert "extrapolated" in centmon(*command, calibration["path"]).stdout
    if "simulate" in case:
        events = read_table(truth)
        errors = classify(calibration["path"], truth)["b_mean"] - events["b"]
        assert np.sqrt(np.nanmean(errors[events["n_hits"] >= 70] ** 2)) < 0.60


def test_without_an_efficiency_it_says_how_to_get_one(tmp_path):
    log = centmon(
        "fit", "--sim", SIM, "--data", DATA, *a.ADAPTIVE, "-o", tmp_path / "c.pb", status=2
    ).stderr
    assert "--epsilon masks" in log


def test_an_outside_efficiency_is_held_and_its_error_moves_the_cuts():
    options = (*a.ADAPTIVE, *ALONE, "--anchor", 70, "--quick", "--epsilon")
    uncertain, higher = (s.calibrated(SIM, DATA, *options, e) for e in ("0.64,0.03", 0.67))
    assert uncertain["parameters"]["epsilon"]["value"] == 0.64
    assert uncertain["parameters"]["epsilon"]["uncertainty"]["total"] == pytest.approx(0.03)
    shift = s.cuts(higher)[1] - s.cuts(uncertain)[1]
    assert uncertain["classes"][1]["lower_cut_uncertainty"]["data"] == pytest.approx(
        shift, rel=0.25
    )


def test_it_describes_hades_hits_against_the_wall_and_sees_where_the_histogram_ends():
    calibration = a.wall("hits")
    assert calibration["misplaced_share"] < 0.03
    assert calibration["fit_max"] == 200


def test_hades_tracks_are_calibrated_and_stream_through_the_daemon(serve, sender):
    calibration = a.wall("tracks")
    assert calibration["misplaced_share"] < 0.03
    histogram = read_table(validation_file("measured/hades_tracks_vs_wall.csv.gz"))
    n_hits, e_sp = (values.reshape(24, -1) for values in a.drawn_from(histogram, 24 * 20_000))
    daemon = serve(
        "-c", calibration["path"], "--window-events", 20_000, "--window", 100, inputs=[sender]
    )

    def raised(windows, gain):
        for i in windows:
            sender.send(n_hits[i], gain * e_sp[i])
        status = daemon.status_when(events_received=20_000 * windows.stop)
        history = Listener.of_snapshots(daemon).latest.history
        checks = {check.check for check in history if check.level >= check.LEVEL_WARNING}
        return status, checks - ({"no_data"} if SLOWDOWN > 1 else set())

    status, checks = raised(range(20), 1)
    assert checks == set()
    assert status["run_total"]["epsilon"]["value"] == pytest.approx(0.45, abs=0.015)
    _, checks = raised(range(20, 24), 0.85)
    assert "gain_e" in checks
    assert "efficiency" not in checks


@pytest.mark.parametrize("name", a.SPECTRA)
def test_it_gives_the_published_cuts(name):
    assert s.cuts(a.spectrum(name)) == pytest.approx(a.SPECTRA[name][-1], rel=0.02, abs=2)


def test_it_describes_bmn_once_fragments_can_break_up():
    assert a.bmn("--breakup", 0.3)["misplaced_share"] < 0.05


def test_a_first_archived_run_and_simulate_are_enough(serve, sender, tmp_path):
    sim, (_, config), events = s.simulated()["path"], a.masked_files(), a.masked_events()
    fit(tmp_path / "first.pb", "--quick", "--anchor", 70, sim=sim, data=sim)
    daemon = serve(
        "-c",
        tmp_path / "first.pb",
        "--config",
        config,
        "--archive",
        tmp_path / "archive",
        inputs=[sender],
    )
    sender.send(
        events["n_hits"],
        events["e_sp"],
        **{name: events[name] for name in ("trigger_fired", "trigger_accepted")},
    )
    daemon.status_when(events_received=len(events["n_hits"]))
    daemon.stop()

    options = (*a.ADAPTIVE, *a.CROSS_SECTION, "--epsilon", "masks", "--config", config, "--quick")
    calibration = s.calibrated(sim, tmp_path / "archive", *options)
    reference = s.table_of("jam", "truth")["triggered"][::20]
    epsilon = calibration["parameters"]["epsilon"]
    assert epsilon["value"] == pytest.approx(reference.mean())
    assert epsilon["error"] == pytest.approx(reference.std() / np.sqrt(len(reference)), rel=0.01)
    assert epsilon["value"] == pytest.approx(s.true_epsilon("jam"), abs=3 * epsilon["error"])
    assert np.abs(s.b_deviations(s.validated(calibration, TRUTH))[:5]).max() < 0.035
    # The sample's trigger is 57% efficient at 25 to 30 hits, and 99% at 70 to 75.
    assert 10 < calibration["turn_on"]["limit"] < 25
    assert 60 < calibration["anchor"] < 90


def test_a_tables_masks_select_its_events_and_give_epsilon():
    data, config = a.masked_files()
    calibration = s.calibrated(
        SIM, data, *ALONE, "--anchor", 70, "--config", config, "--epsilon", "masks"
    )
    truth = s.table_of("jam", "truth")["triggered"]
    assert calibration["events_recorded"] == truth.sum()
    assert parameter(calibration, "epsilon") == pytest.approx(truth[::20].mean())
    assert calibration["warnings"] == []
    low = s.calibrated(SIM, data, *ALONE, "--anchor", 20, "--config", config, "--quick")
    assert "By the masks the trigger loses" in " ".join(low["warnings"])


def test_masks_that_are_not_used_are_named():
    calibration = s.calibrated(SIM, a.masked_files()[0], *ALONE, "--anchor", 70, "--quick")
    assert "trigger_accepted" in " ".join(calibration["warnings"])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("bit = 7", "bit = 3"), "accepted no row"),
        (("bit = 5", "bit = 3"), "no event of a reference"),
        (("pairs =", "#"), "efficiency.pairs"),
        (None, "--config"),
    ],
)
def test_masks_that_give_no_efficiency_are_refused_with_the_cause(tmp_path, change, cause):
    config = tmp_path / "c.toml"
    config.write_text(a.TRIGGERS.replace(*change or ("", "")))
    arguments = (
        "--sim",
        SIM,
        "--data",
        a.masked_files()[0],
        "--epsilon",
        "masks",
        "-o",
        tmp_path / "c.pb",
    )
    assert (
        cause
        in centmon("fit", *arguments, *(("--config", config) if change else ()), status=2).stderr
    )


@pytest.mark.parametrize("case", a.rigid_cases())
def test_a_rigid_fit_warns_or_has_the_true_efficiency_within_its_uncertainty(case):
    calibration, truth, matched = a.rigid_cases()[case]()
    epsilon = calibration["parameters"]["epsilon"]
    covered = abs(epsilon["value"] - truth) < 2 * epsilon["uncertainty"]["total"]
    if matched:
        assert covered
        assert calibration["warnings"] == []
        assert epsilon["uncertainty"]["total"] <= 0.035
    assert covered or calibration["warnings"]


def test_a_smooth_misfit_says_what_to_try():
    (warning, *_) = a.rigid_cases()["A saturating detector"]()[0]["warnings"]
    assert "--method adaptive" in warning
