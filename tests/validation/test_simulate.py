"""The Monte Carlo Glauber model."""

import gzip

import numpy as np
import pytest

from support.program import centmon, parameter, read_table
from validation import studies


def test_the_cross_sections_are_the_published_ones():
    assert studies.gold(42, "--events", 30_000)["cross_section"]["value"] == pytest.approx(
        6.8, rel=0.03
    )
    assert studies.lead(64)["cross_section"]["value"] == pytest.approx(7.6, rel=0.03)


def test_the_variance_is_that_of_the_emission_plus_that_of_the_ancestors():
    for measured, predicted in studies.variance_identity():
        assert measured == pytest.approx(predicted, rel=0.03)


def test_a_compound_target_has_the_mean_cross_section_of_its_atoms():
    found = {
        target: studies.simulated("--projectile", "Ag", "--target", target, "--events", 10_000)
        for target in ("Al", "Bi", "BiAl3")
    }
    barn = {target: summary["cross_section"]["value"] for target, summary in found.items()}
    assert barn["BiAl3"] == pytest.approx((barn["Bi"] + 3 * barn["Al"]) / 4, rel=0.03)
    assert read_table(found["Al"]["path"])["n_part"].max() <= 107 + 27


def test_the_hole_takes_the_energy_of_peripheral_events():
    def peripheral_energy(hole):
        events = read_table(studies.simulated("--hole", hole, "--events", 3000)["path"])
        return np.median(events["e_sp"][events["n_part"] <= 4])

    assert peripheral_energy(0) == pytest.approx(122 * 3.8, rel=0.03)
    assert peripheral_energy(15) < 30


def test_events_depend_on_the_seed_and_not_on_the_threads(tmp_path):
    def events(*options):
        return centmon("simulate", "-o", "-", "--events", 5000, *options).stdout

    centmon("simulate", "-o", tmp_path / "e.csv.gz", "--events", 5000, "--threads", 3)
    assert events("--threads", 1) == gzip.decompress((tmp_path / "e.csv.gz").read_bytes()).decode()
    assert events("--seed", 2) != events()


def test_a_glauber_fit_recovers_what_was_simulated():
    events = studies.simulated("--seed", 2)
    fit = studies.calibrated(
        studies.simulated()["path"],
        events["path"],
        "--method",
        "glauber",
        "--column",
        "n_hits=n_tracks",
        "--anchor",
        25,
    )
    for name, truth in {"f": 0.9, "mu": 0.45, "epsilon": events["epsilon"]}.items():
        assert parameter(fit, name) == pytest.approx(
            truth, abs=3 * fit["parameters"][name]["error"]
        )
    assert fit["parameters"]["mu"]["error"] < 0.03


@pytest.mark.parametrize(
    "option", [("--target", "Zz"), ("--projectile", "CsI"), ("--sigma-nn", 0), ("--events", 0)]
)
def test_a_wrong_option_is_named(tmp_path, option):
    assert option[0] in centmon("simulate", "-o", tmp_path / "e.csv", *option, status=2).stderr
    assert list(tmp_path.iterdir()) == []
