"""Weighted events carry their own errors, in whatever form they come."""

import pickle

import hist
import numpy as np
import pytest
import uproot

import centmon as package
from centmon import distributed
from support.program import SIM, fit, parameter, write_table

OPTIONS = ("--anchor", 70, "--quick")


@pytest.fixture(scope="module")
def prescaled(events):
    """Events under 60 hits are prescaled by 50, and have that weight."""
    low = events["n_hits"] < 60
    kept = ~low | (np.cumsum(low) % 50 == 0)
    return {
        name: values[kept] for name, values in (events | {"weight": np.where(low, 50, 1)}).items()
    }


def test_a_prescale_below_the_anchor_leaves_the_fit_as_sharp_as_it_was(tmp_path, prescaled):
    plain = fit(tmp_path / "a.pb", *OPTIONS)
    weighted = fit(tmp_path / "b.pb", *OPTIONS, data=write_table(tmp_path / "t.csv", prescaled))
    errors = [
        {name: p["error"] for name, p in each["parameters"].items()} for each in (plain, weighted)
    ]
    assert errors[1]["alpha_n"] == pytest.approx(errors[0]["alpha_n"], rel=0.1)
    assert weighted["chi2"] == pytest.approx(plain["chi2"], rel=0.15)
    assert weighted["ndf"] == pytest.approx(plain["ndf"], rel=0.1)
    # ε goes as the recorded sum, whose Poisson error the few heavy events set.
    heavy = np.sqrt((prescaled["weight"] ** 2).sum()) / prescaled["weight"].sum()
    assert errors[1]["epsilon"] == pytest.approx(parameter(weighted, "epsilon") * heavy, rel=0.1)

    broken = prescaled | {"e_sp": np.minimum(prescaled["e_sp"], 230)}
    assert fit(tmp_path / "c.pb", *OPTIONS, data=write_table(tmp_path / "t.csv", broken))[
        "warnings"
    ]


@pytest.mark.parametrize("form", ["root", "sumw2", "error"])
def test_a_histogram_filled_with_a_weight_has_the_errors_of_its_events(tmp_path, events, form):
    histogram = hist.Hist.new.Reg(240, -0.125, 299.875).Weight().fill(events["n_hits"], weight=20)
    edges, counts = histogram.axes[0].edges, histogram.values()
    bins = {"low": edges[:-1], "high": edges[1:]}
    unweighted = fit(
        tmp_path / "a.pb",
        *OPTIONS,
        data=write_table(tmp_path / "a.csv", bins | {"count": counts / 20}),
    )
    if form == "root":
        with uproot.recreate(data := tmp_path / "h.root") as file:
            file["h"] = histogram
    else:
        spread = histogram.variances() ** (1 if form == "sumw2" else 0.5)
        data = write_table(tmp_path / "h.csv", bins | {"count": counts, form: spread})
    weighted = fit(tmp_path / "b.pb", *OPTIONS, data=data)
    assert weighted["chi2"] == pytest.approx(unweighted["chi2"], rel=1e-3)
    assert weighted["parameters"]["epsilon"]["error"] == pytest.approx(
        unweighted["parameters"]["epsilon"]["error"], rel=1e-3
    )


def test_files_that_are_reduced_one_by_one_keep_their_weights(tmp_path, prescaled):
    paths = [
        write_table(
            tmp_path / f"{i}.csv", {name: values[i::2] for name, values in prescaled.items()}
        )
        for i in (0, 1)
    ]
    reduced = pickle.loads(pickle.dumps(distributed.reduce_data(paths)))
    whole, parts = (
        package.fit(SIM, data, anchor=70, quick=True)["parameters"] for data in (prescaled, reduced)
    )
    assert [p["error"] for p in parts.values()] == pytest.approx(
        [p["error"] for p in whole.values()], rel=0.1
    )
