"""The reports of `fit` and `validate`, in Chromium."""

import csv
import io
import shutil

import pytest
from playwright.sync_api import expect

from support.browser import FORMULA, MARKUP, Tab, chromium
from support.program import DATA, SIM, TRUTH, centmon, fit, parameter


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def opened(browser):
    tab = Tab(browser)

    def opened(path):
        tab.page.goto(path.as_uri())
        tab.page.wait_for_selector("#report[data-drawn]")
        figures = tab.page.locator("figure")
        assert (
            figures.count() == tab.page.locator("figure .pad:first-child svg.root_canvas").count()
        )
        return tab, set(figures.evaluate_all("all => all.map(figure => figure.id)"))

    yield opened
    tab.page.close()
    assert tab.errors == []
    assert tab.hosts() == set()


def test_a_fits_report_has_the_papers_figures_and_keeps_names_as_text(opened, tmp_path):
    data = shutil.copy(DATA, tmp_path / f"{MARKUP}<!--<script>.csv.gz")
    names = ("--title", f"n_hits={FORMULA}", "--unit", f"e_sp=</script>{MARKUP}")
    calibration = fit(
        tmp_path / "c.pb", "--anchor", 70, *names, "--report", tmp_path / "r.html", data=data
    )
    tab, figures = opened(tmp_path / "r.html")
    assert figures >= {
        "plane",
        "classes",
        "hits",
        "energy_above_anchor",
        "energy_below_anchor",
        "b_against_truth",
        "b_mean",
        "confusion",
        "mean_n",
        "variance_e",
        "covariance",
        "energy_b",
        "hits_5",
        "plane_75",
        "chi2",
        "phi",
        "correlation",
    }
    report = tab.page.locator("#report")
    expect(report).to_contain_text(f"{parameter(calibration, 'epsilon'):.3f} ± ")
    expect(report).to_contain_text(data.name)
    assert tab.page.locator("img").count() == 0
    header, *rows = csv.reader(io.StringIO(tab.download("hits", "CSV").decode()))
    assert header[2].startswith(f"'{FORMULA}")
    assert sum(float(row[5]) for row in rows if row[:2] == ["Data", "Events per bin"]) == 25_597


def test_a_fit_without_a_simulation_reports_what_it_has_and_its_warning(opened, tmp_path):
    calibration = fit(
        tmp_path / "c.pb", "--method", "gamma-fit", "--report", tmp_path / "r.html", sim=None
    )
    tab, figures = opened(tmp_path / "r.html")
    assert figures == {"hits", "mean_n", "variance_n"}
    expect(tab.page.locator(".notice")).to_contain_text(calibration["warnings"])


def test_validates_report_compares_calibrations(opened, tmp_path, hits_alone):
    centmon(
        "validate",
        "-c",
        hits_alone[0],
        "-c",
        hits_alone[1],
        "--truth",
        TRUTH,
        "--report",
        tmp_path / "r.html",
    )
    tab, figures = opened(tmp_path / "r.html")
    assert figures >= {"all-b_mean", "all-resolution", "confusion", "part2-confusion"}
    expect(tab.page.locator("table").first.locator("tbody tr")).to_contain_text(["0.640", "0.640"])


def test_a_report_never_overwrites_the_calibration(tmp_path):
    arguments = (
        "--sim",
        SIM,
        "--data",
        DATA,
        "-o",
        tmp_path / "c.pb",
        "--report",
        tmp_path / "c.pb",
    )
    assert "would overwrite" in centmon("fit", *arguments, status=2).stderr
