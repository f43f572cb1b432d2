"""The mixture kernel, judged on events that its fit has not seen."""

import numpy as np
import pytest
from scipy import stats

import centmon as package
from support.program import DATA, SIM, TRUTH, centmon, classify, fit, parameter, validation_file
from validation import studies as s
from validation.adaptive_studies import MIXTURE

POSTERIOR = ("--classes", "posterior", "--quick")


@pytest.mark.parametrize("rule", [(), POSTERIOR], ids=["kmeans", "posterior"])
@pytest.mark.parametrize(("sample", "most_rms"), [("jam", 0.621), ("smm", 0.603)])
def test_it_resolves_b_and_fills_its_classes_evenly(sample, most_rms, rule):
    validation = s.judged(sample, *MIXTURE, *rule)
    assert validation["b_rms"] < most_rms
    assert [c["share"] for c in validation["classes"]] == pytest.approx([0.1] * 10, abs=0.007)
    assert np.abs(s.b_deviations(validation)).max() < 0.01


def test_it_describes_the_periphery_too():
    calibration = s.untriggered_fit("jam", *MIXTURE, "--quick")
    assert calibration["chi2"] / calibration["ndf"] < 2
    assert calibration["warnings"] == []


def test_a_posterior_is_scipys_from_the_stored_components():
    calibration = s.triggered_fit("jam", *MIXTURE)
    classifier = package.Classifier(calibration["path"])
    edges = (1 - np.cos(np.pi * np.arange(129) / 128)) / 2
    b = np.interp((edges[1:] + edges[:-1]) / 2, *calibration["model"]["impact_parameter"].values())
    gains = np.sqrt([1, parameter(calibration, "alpha_n"), parameter(calibration, "alpha_e")])
    widening = np.diag([0, parameter(calibration, "beta_n"), parameter(calibration, "beta_e")]) / 4
    for event in [(142.5, 160.2), (60, 280), (200, 80)]:
        joint, marginal = np.zeros(128), np.zeros(128)
        points = np.column_stack([b, *(np.full(128, np.sqrt(value)) for value in event)])
        for c in calibration["model"]["components"]:
            covariance = np.outer(gains, gains) * c["covariance"]
            marginal += c["weight"] * stats.norm(c["mean"][0], np.sqrt(covariance[0, 0])).pdf(b)
            if np.linalg.eigvalsh(covariance + widening).min() > 0:
                joint += c["weight"] * stats.multivariate_normal(
                    gains * c["mean"], covariance + widening
                ).pdf(points)
        expected = joint / marginal * np.diff(edges)
        assert classifier.posterior(*event) == pytest.approx(expected / expected.sum(), abs=0.002)


def test_one_observable_and_a_histogram_as_the_simulation():
    table = s.table_of("jam", "sim")
    counts, b, hits = np.histogram2d(
        table["b"], table["n_hits"], [np.arange(0, 17, 0.2), np.arange(-0.125, 300, 1.25)]
    )
    i, j = np.nonzero(counts)
    bins = {
        "x_low": b[i],
        "x_high": b[i + 1],
        "y_low": hits[j],
        "y_high": hits[j + 1],
        "count": counts[i, j],
    }
    for sim in (SIM, s.saved(bins)):
        calibration = s.calibrated(sim, DATA, *MIXTURE, "--observables", "n_hits", "--anchor", 70)
        validation = s.validated(calibration, TRUTH)
        assert validation["b_rms"] < 0.70
        for c in validation["classes"][:8]:
            true = c["true_b_mean"]
            assert c["b_mean"] == pytest.approx(true["value"], rel=0.01, abs=2 * true["error"])
        assert parameter(calibration, "epsilon") == pytest.approx(s.true_epsilon("jam"), abs=0.02)


def test_it_fits_and_flags_pileup():
    _, data, paired = s.with_pileup("jam")
    calibration = s.calibrated(SIM, data, *MIXTURE, "--anchor", 70, "--pileup", "--quick")
    assert parameter(calibration, "pileup") == pytest.approx(0.02, abs=0.005)
    assert classify(calibration["path"], data, "--pileup")["pileup"][paired].mean() > 0.7


def test_the_number_of_threads_changes_no_byte(tmp_path):
    sim = s.saved(s.table_of("jam", "sim"), slice(6000))
    for threads in (1, 3):
        fit(tmp_path / f"{threads}.pb", *MIXTURE, "--anchor", 70, "--threads", threads, sim=sim)
    assert (tmp_path / "1.pb").read_bytes() == (tmp_path / "3.pb").read_bytes()


def test_a_small_simulation_is_refused_with_what_to_try(tmp_path):
    sim = s.saved(s.table_of("jam", "sim"), slice(800))
    log = centmon(
        "fit", "--sim", sim, "--data", DATA, *MIXTURE, "-o", tmp_path / "c.pb", status=2
    ).stderr
    assert "800 effective events" in log
    assert "Simulate more" in log
    assert not (tmp_path / "c.pb").exists()


@pytest.mark.parametrize("sample", ["jam", "smm"])
def test_the_percentile_is_flat_and_cutting_on_it_gives_the_classes(sample):
    calibration = s.triggered_fit(sample, *MIXTURE, *POSTERIOR)
    results = classify(calibration["path"], s.file_of(sample, "truth"), "--extended")
    known = results["class"] >= 0
    percentile = results["percentile"][known]
    assert stats.kstest(percentile / 100, "uniform").statistic < 0.015
    assert (percentile < 1).mean() == pytest.approx(0.01, abs=0.0025)
    assert list(np.minimum(percentile // 10, 9)) == list(results["class"][known])


@pytest.mark.parametrize("sample", ["jam", "smm"])
def test_the_weights_of_triggered_events_add_up_to_all_collisions(sample):
    calibration, truth = s.triggered_fit(sample, *MIXTURE, *POSTERIOR), s.table_of(sample, "truth")
    results = classify(calibration["path"], s.file_of(sample, "truth"), "--extended")
    reachable = np.ones(7)
    if sample == "smm":
        # From 60 to 70%, a sixth of the events have a true efficiency under 10%, and so no weight.
        efficiency = 1 / (1 + np.exp(-(truth["n_hits"] - 14) / 2.5))
        reachable[6] = (efficiency >= 0.1)[results["percentile"] // 10 == 6].mean()
    assert s.weighted_over_true(results, truth)[:7] == pytest.approx(reachable, rel=0.08)
    assert set(
        results["weight"][(truth["n_hits"] >= s.ANCHORS[sample]) & (results["class"] >= 0)]
    ) == {1}
    assert np.isnan(results["weight"][truth["n_hits"] == 0]).all()


@pytest.mark.parametrize("options", [(), MIXTURE], ids=str)
@pytest.mark.parametrize("sample", ["jam", "smm"])
def test_each_class_has_the_participants_and_their_width(sample, options):
    means, widths = s.participant_deviations(sample, *options)
    assert np.abs(means[:7]).max() < 0.02
    assert np.abs(widths[:7]).max() < 0.05


def test_the_cuts_uncertainties_cover_those_of_cms():
    assert np.abs(s.cms_pulls(validation_file("measured/cms_pbpb_hf.csv"))).max() < 2.5
