"""The paper's tables and claims, on samples whose true b and trigger are known."""

import numpy as np
import pytest

from support.marks import long_running
from support.program import parameter
from validation import studies

samples = pytest.mark.parametrize("sample", ["jam", "smm"])


@samples
@pytest.mark.parametrize("triggered", [False, True])
def test_the_tables_give_the_true_scales_and_efficiency(sample, triggered):
    fit = (studies.triggered_fit if triggered else studies.untriggered_fit)(sample)
    assert parameter(fit, "alpha_n") == pytest.approx(1, abs=0.01)
    assert parameter(fit, "alpha_e") == pytest.approx(1, abs=0.01)
    assert parameter(fit, "epsilon") == pytest.approx(
        studies.true_epsilon(sample) if triggered else 1, abs=0.025
    )


@samples
def test_gamma_beats_normal_in_the_periphery_and_the_rotation_decorrelates(sample):
    validation = studies.judged(sample)
    assert studies.peripheral_chi2(validation, "rotated-gamma") < studies.peripheral_chi2(
        validation, "normal"
    )
    assert np.abs(studies.rotated_pulls(validation)).max() < 4
    assert (
        max(
            abs(s["correlation"]["value"]) / s["correlation"]["error"] for s in validation["slices"]
        )
        > 10
    )


def test_a_trigger_biases_the_published_gamma_fit_and_not_the_two_dimensional_one():
    assert np.abs(studies.b_deviations(studies.published_gamma_fit("smm", False))[:8]).max() < 0.02
    assert studies.b_deviations(studies.published_gamma_fit("smm", True))[:8].min() > 0.1
    assert np.abs(studies.b_deviations(studies.judged("smm"))).max() < 0.02


@pytest.mark.parametrize(("sample", "gain"), [("jam", 0.08), ("smm", 0.10)])
def test_two_observables_resolve_b_better_than_one(sample, gain):
    assert (
        studies.judged(sample)["b_rms"]
        < (1 - gain) * studies.judged(sample, "--observables", "n_hits")["b_rms"]
    )


def test_two_observables_put_more_central_events_in_their_true_class():
    two, one = (
        np.diag(studies.judged("jam", *o)["confusion"]) for o in ((), ("--observables", "n_hits"))
    )
    assert (two[:3] > one[:3]).all()


def test_another_generator_moves_b_little_and_epsilon_within_its_uncertainty():
    assert np.abs(studies.b_deviations(studies.other_generator())).max() < 0.035
    epsilon, truth = studies.two_generators()
    assert epsilon["value"] == pytest.approx(truth, abs=2 * epsilon["uncertainty"]["total"])
    assert epsilon["uncertainty"]["total"] < 0.06


@pytest.mark.parametrize("case", [("jam",), ("smm",), ("jam", 6)], ids=str)
def test_the_anchor_is_found(case):
    fit, truth = studies.automatic_anchor(*case)
    assert parameter(fit, "epsilon") == pytest.approx(truth, abs=0.025)
    assert fit["warnings"] == []


@long_running
def test_epsilon_scatters_as_its_statistical_error_says():
    scatter, quoted = studies.resampled_epsilons()
    assert scatter == pytest.approx(quoted, rel=0.2)
