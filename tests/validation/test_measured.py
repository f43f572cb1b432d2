"""Measured histograms, beside the cuts that their collaborations published."""

import pytest

from support.program import parameter
from validation import studies
from validation.studies import PUBLISHED_CUTS, cuts


def test_glauber_gives_stars_cuts():
    fit = studies.star("glauber")
    assert cuts(fit)[:3] == pytest.approx(PUBLISHED_CUTS["star"][:3], rel=0.03)
    participants = [c["n_part"] for c in fit["classes"]]
    assert participants == sorted(participants, reverse=True)
    # Two gold nuclei have 394 nucleons, and each participant collides at least once.
    assert 300 < participants[0] < 394
    assert all(c["n_coll"] >= c["n_part"] / 2 for c in fit["classes"])


def test_the_gamma_fit_with_stars_efficiency_gives_its_cuts():
    fit = studies.star("gamma-fit", "--epsilon", 0.84)
    assert cuts(fit) == pytest.approx(PUBLISHED_CUTS["star"], rel=0.02, abs=2)


def test_the_gamma_fit_without_an_efficiency_says_that_it_needs_one():
    assert "--epsilon" in " ".join(studies.star("gamma-fit")["warnings"])


def test_the_scaled_fit_gives_the_cuts_of_hades():
    assert cuts(studies.hades("hits", "scaled"))[:3] == pytest.approx(
        PUBLISHED_CUTS["hits"][:3], rel=0.05
    )
    assert cuts(studies.hades("tracks", "scaled")) == pytest.approx(
        PUBLISHED_CUTS["tracks"], rel=0.05, abs=2
    )


def test_the_simple_simulation_admits_that_it_does_not_describe_bmn():
    fit = studies.bmn()
    assert fit["events_recorded"] == pytest.approx(studies.bmn_events())
    assert "does not describe the data" in " ".join(fit["warnings"])
    assert 0 < parameter(fit, "epsilon") < 1.05
