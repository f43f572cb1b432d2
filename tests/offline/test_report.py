"""The reports of `fit` and `validate`, in Chromium."""

import csv
import io
import re
import shutil
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.stats import norm

from support.browser import FORMULA, MARKUP, Tab, chromium
from support.program import DATA, SIM, TRUTH, centmon, fit, parameter, read_table, write_table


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


TRIGGERS = """
trigger = [{ name = "central", bit = 0 }, { name = "any", bit = 1 }]
[efficiency]
pairs = [{ probe = "central", reference = "any" }]
"""
TITLE = "N_{ch} of the inner and the outer tracker, after the cuts on the vertex"

# For each text that is cut off by its pad or lies on another: its figure, and the text.
CROWDED_TEXTS = """pads => pads.flatMap(pad => {
  const frame = pad.getBoundingClientRect();
  const texts = [...pad.querySelectorAll("text")]
    .map(text => [text.textContent, text.getBoundingClientRect()])
    .filter(([, box]) => box.width > 0);
  const overlap = (a, b) => Math.min(
    a.right - b.left, b.right - a.left, a.bottom - b.top - 3, b.bottom - a.top - 3) > 0;
  const outside = box => Math.max(frame.left - box.left, box.right - frame.right,
    frame.top - box.top, box.bottom - frame.bottom) > 1;
  return texts
    .filter(([, a]) => outside(a) || texts.some(([, b]) => a !== b && overlap(a, b)))
    .map(([text]) => `${pad.closest("figure").id}: ${text}`);
})"""


@pytest.fixture(scope="module")
def talk(browser, tmp_path_factory):
    """The sample's calibration and its open report, with a long title."""
    folder = tmp_path_factory.mktemp("talk")
    options = ("--anchor", 70, "--quick", "--title", f"n_hits={TITLE}")
    calibration = fit(folder / "c.pb", *options, "--report", folder / "r.html")
    tab = Tab(browser)
    tab.page.goto((folder / "r.html").as_uri())
    tab.page.wait_for_selector("#report[data-drawn]")
    yield calibration, tab
    tab.page.close()
    assert tab.errors == []


def series(tab, figure, name):
    """The x and y of one series, from the figure's CSV."""
    rows = list(csv.reader(io.StringIO(tab.download(figure, "CSV").decode())))
    return np.array([(row[2], row[5]) for row in rows if row[0] == name], float).T


def test_symbols_are_typeset_and_no_text_is_cut_off_or_covered(talk):
    page = talk[1].page
    expect(page.locator("h1")).to_contain_text(DATA.name)
    assert {"N", "E", "part", "ch"} <= set(page.locator("sub").all_text_contents())
    assert not re.search(r"_\{|α_|#times", page.locator("#report").inner_text())
    assert page.locator(".pad:not([hidden])").evaluate_all(CROWDED_TEXTS) == []
    assert page.locator("h3").evaluate_all("all => all.every(h => h.scrollWidth <= h.clientWidth)")
    assert {"0–10", "10–20", "20–30"} <= set(
        page.locator("#classes .mark-name").all_text_contents()
    )


def test_a_figure_is_a_drawing_that_names_its_input(talk):
    drawing = ElementTree.fromstring(talk[1].download("hits", "SVG"))
    words = "".join(drawing.itertext())
    for wanted in (DATA.name, talk[0]["id"], "Fit × turn-on", "Events per bin", "Data / fit"):
        assert wanted in words
    tags = [part.tag.rpartition("}")[2] for part in drawing.iter()]
    assert tags.count("path") > 10
    assert not {"image", "foreignObject"} & set(tags)


def test_a_class_has_a_smooth_distribution_with_its_own_mean_and_width(talk):
    for c in talk[0]["classes"][::3]:
        b, density = series(talk[1], "b_per_class", f"{c['from_percent']:g}–{c['to_percent']:g}%")
        mean = np.average(b, weights=density)
        assert density.sum() * (b[1] - b[0]) == pytest.approx(1, abs=0.01)
        assert mean == pytest.approx(c["b_mean"], abs=0.02)
        assert np.average((b - mean) ** 2, weights=density) ** 0.5 == pytest.approx(
            c["b_sigma"], rel=0.03
        )
        slopes = np.sign(np.diff(density[density > density.max() / 10]))
        assert np.count_nonzero(np.diff(slopes)) == 1


def test_the_turn_on_is_the_triggers_and_the_fit_times_it_is_the_data(talk):
    truth = read_table(TRUTH)
    hits, turn_on = series(talk[1], "hits", "Turn-on")
    for low in (20, 30, 40, 50):
        events = (truth["n_hits"] >= low) & (truth["n_hits"] < low + 10)
        shown = turn_on[(hits >= low) & (hits < low + 10)].mean()
        assert shown == pytest.approx(truth["triggered"][events].mean(), abs=0.07)
    assert series(talk[1], "energy", "Fit × turn-on")[1].sum() == pytest.approx(25_597, rel=0.01)


def test_with_trigger_masks_the_turn_on_is_theirs(opened, tmp_path):
    truth = read_table(TRUTH)
    masks = 2 + truth["triggered"]
    data = write_table(tmp_path / "d.csv", {"n_hits": truth["n_hits"], "trigger_accepted": masks})
    (tmp_path / "daemon.toml").write_text(TRIGGERS)
    options = (
        "--observables",
        "n_hits",
        "--epsilon",
        "masks",
        "--config",
        tmp_path / "daemon.toml",
    )
    options += ("--method", "adaptive")
    found = fit(tmp_path / "c.pb", *options, "--quick", "--report", tmp_path / "r.html", data=data)
    hits, shown = series(opened(tmp_path / "r.html")[0], "hits", "Turn-on")
    curve = found["turn_on"]
    scores = curve["offset"] + curve["slope"] * np.sqrt(np.maximum(hits, 0))
    assert shown == pytest.approx(curve["plateau"] * norm.cdf(scores), abs=1e-6)


def test_the_pull_map_paints_the_fitted_bins_alone_on_both_sides_of_zero(talk):
    pad = talk[1].drawing("pull_map")
    labels = pad.locator("text").all_text_contents()
    assert {"−2", "0", "2"} <= set(labels)
    painted, frame = pad.evaluate(
        """pad => [
          Math.min(...[...pad.querySelectorAll(".main_layer path")]
            .filter(path => path.getBBox().width > 0).map(path => path.getBBox().x)),
          pad.querySelector(".main_layer").width.baseVal.value]"""
    )
    # The anchor is at 70 of about 290 hits.
    assert 0.2 < painted / frame < 0.3


def test_a_fit_without_a_simulation_reports_what_it_has_and_its_warning(opened, tmp_path):
    calibration = fit(
        tmp_path / "c.pb", "--method", "gamma-fit", "--report", tmp_path / "r.html", sim=None
    )
    tab, figures = opened(tmp_path / "r.html")
    assert figures == {
        "hits",
        "mean_n",
        "variance_n",
        "pulls",
        "pull_distribution",
    }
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
