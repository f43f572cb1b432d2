"""The options of `fit` and `validate` beyond the paper's default, judged with NumPy."""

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
    strict_json,
)
from support.wire import Listener
from validation import studies
from validation.studies import table_of, triggered_fit

ALONE = ("--observables", "n_hits")


def results_of(calibration, events=TRUTH, *options):
    return classify(calibration["path"], events, *options)


def shares_of(results):
    return np.bincount(results["class"][results["class"] >= 0]) / len(results["class"])


@pytest.mark.parametrize(
    ("options", "most_rms", "least_in_true_class"),
    [
        (ALONE, 0.70, 0.55),
        (("--kernel", "gamma-copula"), 0.635, 0.55),
        (("--kernel", "normal"), 0.66, 0.54),
        (("--classes", "posterior"), 0.64, 0.575),
    ],
    ids=str,
)
def test_each_variant_finds_b_and_validate_reports_what_numpy_finds(
    options, most_rms, least_in_true_class
):
    truth, results = table_of("jam", "truth"), results_of(triggered_fit("jam", *options))
    ok = results["class"] >= 0
    rms = np.sqrt(np.mean((results["b_mean"] - truth["b"])[ok] ** 2))
    true_class = np.argsort(np.argsort(truth["b"], kind="stable")) * 10 // len(ok)
    assert rms < most_rms
    assert (results["class"] == true_class).mean() > least_in_true_class

    validation = studies.judged("jam", *options)
    assert validation["b_rms"] == pytest.approx(rms, rel=1e-5)
    confusion = np.histogram2d(true_class, results["class"], [np.arange(11)] * 2)[0]
    assert validation["confusion"] == pytest.approx(confusion / np.bincount(true_class)[:, None])
    means = [truth["b"][results["class"] == k].mean() for k in range(10)]
    assert [c["true_b_mean"]["value"] for c in validation["classes"]] == pytest.approx(means)


def test_a_cut_is_the_least_value_of_its_class():
    calibration, hits = triggered_fit("jam", *ALONE), table_of("jam", "truth")["n_hits"]
    classes = results_of(calibration)["class"]
    assert [hits[classes == k].min() for k in range(10)] == [
        c["lower_cut"] for c in calibration["classes"]
    ]


@pytest.mark.parametrize("options", [(), ALONE, ("--classes", "posterior")], ids=str)
def test_classes_of_recorded_events_divide_the_data_at_any_edges(options):
    calibration = triggered_fit("jam", "--shares", "recorded", "--edges", "0,5,20,60,100", *options)
    assert shares_of(results_of(calibration, DATA)) == pytest.approx(
        [0.05, 0.15, 0.4, 0.4], abs=0.004
    )


def test_each_class_has_the_participants_of_its_true_events():
    calibration, truth = triggered_fit("jam"), table_of("jam", "truth")
    classes = results_of(calibration)["class"]
    means = [truth["n_part"][classes == k].mean() for k in range(10)]
    assert [c["n_part"] for c in calibration["classes"]] == pytest.approx(means, rel=0.03)


def test_a_rectangle_has_the_share_and_the_b_of_its_true_events():
    options = ("--hits", "80,140", "--energy", "150,250", "--json")
    rectangle = strict_json(centmon("inspect", triggered_fit("jam")["path"], *options).stdout)
    truth = table_of("jam", "truth")
    inside = (abs(truth["n_hits"] - 110) <= 30) & (abs(truth["e_sp"] - 200) <= 50)
    assert rectangle["share"] == pytest.approx(inside.mean(), rel=0.05)
    assert rectangle["b_mean"] == pytest.approx(truth["b"][inside].mean(), rel=0.01)
    assert rectangle["b_sigma"] == pytest.approx(truth["b"][inside].std(), rel=0.05)


def test_pileup_is_fitted_and_flagged_offline_and_online(serve, sender):
    calibration, data, paired = studies.with_pileup("jam")
    assert parameter(calibration, "pileup") == pytest.approx(0.02, abs=0.005)
    assert parameter(calibration, "epsilon") == pytest.approx(
        parameter(triggered_fit("jam"), "epsilon"), abs=0.01
    )
    flagged = results_of(calibration, data, "--pileup")["pileup"] == 1
    assert flagged[paired].mean() > 0.7
    assert paired[flagged].mean() > 0.8

    listener = Listener.of_results(serve("-c", calibration["path"], inputs=[sender]), sender)
    sender.send(*read_table(data).values())
    assert list(listener.receive().pileup) == list(flagged)


# Under sanitizers the daemon is so slow that the test's own pauses count as silence.
EXCUSED = {"no_data"} if SLOWDOWN > 1 else set()


def steady_alarms(serve, sender, calibration, n_hits, e_sp, size):
    """The checks that 40 windows of these events ever raise."""
    daemon = serve(
        "-c", calibration["path"], "--window-events", size, "--window", 100, inputs=[sender]
    )
    for rows in np.random.default_rng(1).integers(len(n_hits), size=(40, size)):
        sender.send(n_hits[rows], e_sp[rows])
    daemon.status_when(events_received=40 * size)
    history = Listener.of_snapshots(daemon).latest.history
    return {check.check for check in history if check.level >= check.LEVEL_WARNING} - EXCUSED


def test_the_pileup_that_was_calibrated_is_no_news(serve, sender):
    calibration, data, _ = studies.with_pileup("jam")
    assert steady_alarms(serve, sender, calibration, *read_table(data).values(), 10_000) == set()


def test_a_hodoscopes_small_windows_raise_nothing(serve, sender):
    calibration, path, _ = studies.hodoscope()
    events = read_table(path)
    taken = (events[name][events["triggered"] == 1] for name in ("hodoscope", "e_sp"))
    assert steady_alarms(serve, sender, calibration, *taken, 2000) == set()


@pytest.mark.parametrize(
    ("rows", "options", "warning"),
    [
        ({"data": 500}, (), "Too few events"),
        ({"sim": 1000}, (), "The simulation is so small"),
        ({}, ("--epsilon", 0.55), "Without --epsilon 0.55 the fit gives 0.65"),
    ],
)
def test_weak_or_contradictory_inputs_draw_a_warning(rows, options, warning):
    files = (
        studies.saved(table_of("jam", part), slice(rows.get(part))) for part in ("sim", "data")
    )
    calibration = studies.calibrated(*files, "--anchor", 70, *options)
    assert warning in " ".join(calibration["warnings"])
    assert calibration["ndf"] >= 0


def test_a_hodoscope_serves_in_place_of_the_hits(serve, sender):
    calibration, path, validation = studies.hodoscope()
    assert np.abs(studies.b_deviations(validation)).max() < 0.03
    assert parameter(calibration, "epsilon") == pytest.approx(validation["true_epsilon"], abs=0.025)

    daemon = serve(
        "-c", calibration["path"], "--window-events", 10_000, "--window", 100, inputs=[sender]
    )
    events = read_table(path)
    taken = events["triggered"] == 1
    sender.send(events["hodoscope"][taken], events["e_sp"][taken])
    status = daemon.status_when(events_received=taken.sum())
    classes = results_of(calibration, path, *studies.HODOSCOPE)["class"][taken]
    assert status["class_counts"] == list(np.bincount(classes[classes >= 0]))
    assert status["window"]["epsilon"]["value"] == pytest.approx(taken.mean(), abs=0.025)
    assert {alarm["check"] for alarm in status["alarms"]} <= EXCUSED


@pytest.mark.parametrize(
    "distort",
    [
        lambda t: {"e_sp": t["e_sp"][::-1]},
        lambda t: {"e_sp": 600 - np.minimum(t["e_sp"], 600)},
        lambda t: {"n_hits": np.round(40 * np.sqrt(t["n_hits"])) / 4},
        lambda t: {"n_hits": t["n_hits"] ** 2 / 100},
    ],
    ids=[
        "energy unrelated to b",
        "energy upside down",
        "saturating hits",
        "hits that grow too fast",
    ],
)
def test_a_simulation_that_does_not_describe_the_data_is_never_quiet(tmp_path, distort):
    table = table_of("jam", "sim")
    arguments = (
        "--sim",
        studies.saved(table | distort(table)),
        "--data",
        DATA,
        "-o",
        tmp_path / "c.pb",
    )
    log = centmon("fit", *arguments, status=None).stderr
    assert "warning: " in log if (tmp_path / "c.pb").exists() else "did not converge" in log


def test_the_number_of_threads_changes_no_byte(tmp_path):
    for threads in (1, 3):
        fit(tmp_path / f"{threads}.pb", "--anchor", 70, "--threads", threads, sim=SIM)
    assert (tmp_path / "1.pb").read_bytes() == (tmp_path / "3.pb").read_bytes()


def test_several_calibrations_stand_in_one_table():
    paths = [triggered_fit("jam", *options)["path"] for options in ((), ALONE)]
    text = centmon("validate", "-c", paths[0], "-c", paths[1], "--truth", TRUTH).stdout
    (row,) = (line for line in text.splitlines() if line.startswith("Resolution (RMS"))
    assert row.split()[-2:] == [f"{studies.judged('jam', *o)['b_rms']:.3f}" for o in ((), ALONE)]


def test_a_truth_that_is_not_minimum_bias_draws_a_warning():
    truth = table_of("jam", "truth")
    (warning,) = studies.validated(
        triggered_fit("jam", *ALONE), studies.saved(truth, truth["triggered"] == 1)
    )["warnings"]
    assert "all inelastic collisions" in warning
