"""The dashboard, in Chromium."""

import csv
import io
import re
import signal
import struct
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from support.browser import FORMULA, MARKUP, Tab, chromium
from support.dashboard import AWKWARD_TRIGGERS, HTTP, send_all, url_of
from support.program import SLOWDOWN, fit
from support.wire import Sender, wait_until

# Each sending of the sample closes one window, and nothing else does.
BY_EVENTS = ("--window-events", 20_000, "--window", 30 * SLOWDOWN)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def tab(browser, start):
    """It takes `start` so that it is closed before the daemons are."""
    tab = Tab(browser)
    yield tab
    tab.page.close()
    assert tab.errors == []
    assert tab.hosts() == {"127.0.0.1"}


def rows_of(tab, figure):
    return list(csv.DictReader(io.StringIO(tab.download(figure, "CSV").decode())))


def wait_for_events(tab, last_figure="turn_on_energy"):
    expect(tab.page.locator(f"#{last_figure} svg").first).to_be_visible()
    expect(tab.page.locator(f"#{last_figure} .empty")).to_be_empty()


def test_the_page_fills_and_an_alarm_comes_and_goes(tab, serve, sender, events):
    page = tab.page
    page.goto(url_of(serve(*HTTP, *BY_EVENTS, inputs=[sender])))
    expect(page.locator("#state")).to_contain_text("WAITING")
    expect(tab.drawing("hits_energy")).to_contain_text("No events")
    expect(tab.drawing("trend_rate")).to_contain_text("Rate (Hz)")
    marks_before = tab.drawing("hits_energy").locator("path").count()

    count = send_all(sender, events, run=8120)
    expect(page.locator("#state")).to_contain_text("ALL WELL")
    expect(page.locator("#run")).to_have_text("8120")
    value, error = map(float, page.locator("#epsilon").inner_text().split("±"))
    assert value == pytest.approx(0.640, abs=0.02)
    assert 0.001 < error < 0.01
    wait_for_events(tab)
    assert page.locator("figure").count() == 12
    assert tab.drawing("hits_energy").locator("path").count() > marks_before + 10
    expect(tab.drawing("hits_energy")).to_contain_text("Spectator energy (GeV)")
    # The axis has followed the data, from the empty frame to some hundred events a bin.
    expect(tab.drawing("hits")).to_contain_text("10²")
    drawn = sum(float(row["value"]) for row in rows_of(tab, "hits") if row["series"] == "Data")
    assert drawn == count

    send_all(sender, events, gain_e=0.85, run=8120)
    expect(page.locator("#state")).to_contain_text("ALARM")
    expect(page.locator("#alarms")).to_contain_text(re.compile(r"energy is 1[45]\.\d% below"))
    assert "ALARM" in page.title()
    for _ in range(3):
        send_all(sender, events, run=8120)
    expect(page.locator("#state")).to_contain_text("ALL WELL")
    expect(page.locator("#alarms")).to_contain_text("No alarms")
    expect(page.locator("#history tr", has_text="gain_e")).to_contain_text(["good", "bad"])


def test_a_pause_keeps_the_last_window_up_and_a_muted_alarm_stays_visible(
    tab, serve, sender, events, tmp_path
):
    page = tab.page
    (tmp_path / "c.toml").write_text("limits.no_data = { warning = 9000, bad = 9000 }")
    daemon = serve(*HTTP, "--window", 1, "--config", tmp_path / "c.toml", inputs=[sender])
    count = send_all(sender, events, gain_e=0.955)
    page.goto(url_of(daemon))
    expect(page.locator("#alarms")).to_contain_text(re.compile(r"This is a pause.* \d+ s old"))
    expect(page.locator("#period")).to_contain_text(f"The last judged window: {count:,} events")
    expect(page.locator("#epsilon")).to_contain_text(re.compile(r"0\.6\d+ ± "))
    wait_for_events(tab)
    expect(page.locator("#ledger td")).to_contain_text(["daq", f"{count:,}", f"{count:,}", "100.0"])

    daemon.ctl("mute", "gain_e", "--note", MARKUP)
    expect(page.locator("#state")).to_contain_text("MUTED")
    expect(page.locator("#alarms li", has_text="gain_e")).to_contain_text(MARKUP)


def test_the_page_notices_a_stopped_daemon_and_recovers(tab, serve, sender, events):
    page = tab.page
    daemon = serve(*HTTP, *BY_EVENTS, inputs=[sender])
    send_all(sender, events, run=1)
    page.goto(url_of(daemon))
    expect(page.locator("#state")).to_contain_text("ALL WELL")
    wait_for_events(tab)

    # A frozen process keeps its connections open, so only the page's patience can tell.
    daemon.process.send_signal(signal.SIGSTOP)
    expect(page.locator("#state")).to_contain_text("NO CONNECTION")
    daemon.process.send_signal(signal.SIGCONT)
    expect(page.locator("#state")).not_to_contain_text("NO CONNECTION")
    assert tab.errors == []

    assert daemon.stop() == 0
    expect(page.locator("#state")).to_contain_text("NO CONNECTION")
    expect(page.locator("#alarms")).to_contain_text("does not answer")
    expect(page.locator("main")).to_have_css("filter", "grayscale(1)")
    serve("--http", urlsplit(page.url).netloc, *BY_EVENTS, inputs=[sender])
    send_all(sender, events, run=2)
    expect(page.locator("#run")).to_have_text("2")
    expect(page.locator("#state")).to_contain_text("ALL WELL")
    expect(page.locator("main")).to_have_css("filter", "none")
    # Chromium itself logs each refused connection, and no script can keep it from that.
    tab.errors = [error for error in tab.errors if "net::ERR_" not in error]


def test_a_daemon_that_answers_but_is_stuck_shows_as_stale(tab, serve, sender):
    def stuck(route):
        route.fulfill(json=route.fetch().json() | {"state": "stale"})

    tab.page.route("**/healthz", stuck)
    tab.page.goto(url_of(serve(*HTTP, inputs=[sender])))
    expect(tab.page.locator("#state")).to_contain_text("STALE DATA")
    expect(tab.page.locator("main")).to_have_css("filter", "grayscale(1)")
    tab.page.unroute_all(behavior="wait")


def test_a_zoom_survives_updates_and_a_link_restores_the_view(tab, serve, sender, events):
    page = tab.page
    daemon = serve(*HTTP, *BY_EVENTS, inputs=[sender])
    count = send_all(sender, events)
    page.goto(url_of(daemon))
    wait_for_events(tab)
    tick = tab.drawing("hits").get_by_text("250", exact=True)
    expect(tick).to_be_visible()
    box = page.locator("#hits .pad").first.bounding_box()
    page.mouse.move(box["x"] + 0.3 * box["width"], box["y"] + 0.2 * box["height"])
    page.mouse.down()
    page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + 0.8 * box["height"], steps=5)
    page.mouse.up()
    expect(tick).to_have_count(0)
    page.locator("#energy").get_by_role("button", name="Log").click()
    page.get_by_role("button", name="Whole run").click()
    page.get_by_role("button", name="Dark").click()
    send_all(sender, events)

    def check_view():
        expect(page.locator("#period")).to_contain_text(f"{2 * count:,} events")
        expect(tab.drawing("energy")).to_contain_text("10³")
        expect(tab.drawing("hits").get_by_text("100", exact=True).last).to_be_visible()
        expect(tick).to_have_count(0)
        expect(page.locator("html")).to_have_attribute("data-theme", "dark")

    check_view()
    link = page.url
    page.goto("about:blank")
    page.goto(link)
    check_view()
    page.locator("#hits").get_by_role("button", name="Unzoom").click()
    expect(tick).to_be_visible()

    picture = tab.download("hits", "PNG")
    assert picture.startswith(b"\x89PNG")
    assert struct.unpack(">I", picture[16:20])[0] > 800
    assert len(picture) > 30_000


def test_an_archived_run_is_laid_over_the_live_one(tab, serve, sender, events, tmp_path):
    daemon = serve(*HTTP, *BY_EVENTS, "--archive", tmp_path, inputs=[sender])
    send_all(sender, events, gain_e=0.8, run=41)
    count = send_all(sender, events, run=42)
    wait_until(lambda: list(tmp_path.glob("run-42/summary-*.pb")))
    tab.page.goto(url_of(daemon))
    tab.page.get_by_label("Reference").select_option("41")
    expect(tab.page.locator("#trend_epsilon .legend")).to_contain_text("Run 41")
    rows = [row for row in rows_of(tab, "energy") if row["series"] == "Run 41"]
    energies, counts = (
        [float(r[key]) for r in rows] for key in ("Spectator energy (GeV)", "value")
    )
    assert sum(counts) == pytest.approx(count, rel=0.02)
    mean = sum(e * n for e, n in zip(energies, counts, strict=True)) / sum(counts)
    assert mean == pytest.approx(0.8 * events["e_sp"].mean(), rel=0.01)

    tab.page.goto(url_of(daemon) + "#reference=40&hits.x=9,1&hits.y=-5,NaN")
    expect(tab.page.locator("#notice")).to_contain_text("run 40, is not in the archive")


def test_names_stay_text(tab, serve, events, tmp_path):
    fit(tmp_path / "named.pb", "--anchor", 70, "--unit", "e_sp=<img>#url[x]{y}")
    (tmp_path / "centmon.toml").write_text(AWKWARD_TRIGGERS)
    sender = Sender(source=MARKUP)
    options = ("-c", tmp_path / "named.pb", "--config", tmp_path / "centmon.toml")
    daemon = serve(*HTTP, *BY_EVENTS, *options, inputs=[sender])
    send_all(sender, events, both_triggers=True)
    tab.page.goto(url_of(daemon) + "#reference=" + MARKUP)
    wait_for_events(tab)
    expect(tab.page.locator("#sources td").first).to_have_text(MARKUP)
    expect(tab.page.locator("#alarms")).to_contain_text(f"the masks with {MARKUP}")
    expect(tab.page.locator("#notice")).to_contain_text(MARKUP)
    expect(tab.page.locator("#turn_on_hits .legend")).to_contain_text(f"{FORMULA} over {MARKUP}")
    expect(tab.drawing("energy")).to_contain_text("(<img>#url[x]{y})")
    assert tab.page.locator("img, svg a").count() == 0
    names = {row["series"] for row in rows_of(tab, "turn_on_hits")}
    assert names == {"Data over model", f"'{FORMULA} over {MARKUP}#url[x]{{y}}\" (masks)"}
    sender.close()


def test_one_observable_fits_a_phone(tab, serve, sender, events, tmp_path):
    fit(tmp_path / "hits.pb", "--anchor", 70, "--observables", "n_hits")
    daemon = serve(*HTTP, *BY_EVENTS, "-c", tmp_path / "hits.pb", inputs=[sender])
    send_all(sender, events)
    tab.page.set_viewport_size({"width": 360, "height": 740})
    tab.page.goto(url_of(daemon))
    wait_for_events(tab, "trend_rate")
    expect(tab.page.locator("#hits .legend")).to_contain_text("Class borders")
    assert "energy" not in tab.page.locator("#figures").inner_text().lower()
    assert tab.page.evaluate("document.documentElement.scrollWidth") == 360


def test_extrapolated_classes_are_marked_and_pileup_has_a_trend(tab, serve, sender, events):
    def changed(route):
        snapshot = route.fetch().json()
        snapshot["setup"]["classes"][8]["extrapolated"] = True
        snapshot["setup"]["pileup"] = 0.05
        route.fulfill(json=snapshot)

    tab.page.route("**/snapshot.json", changed)
    daemon = serve(*HTTP, *BY_EVENTS, inputs=[sender])
    send_all(sender, events)
    tab.page.goto(url_of(daemon))
    expect(tab.page.locator("#classes td", has_text="extrapolated")).to_have_text(
        re.compile("^80.90%")
    )
    expect(tab.drawing("trend_pileup")).to_contain_text("Two collisions")
    tab.page.unroute_all(behavior="wait")


def test_without_jsroot_the_page_says_how_to_get_the_plots(tab, serve, sender, events):
    # What such a build serves.
    tab.page.route("**/jsroot.min.js", lambda r: r.fulfill(body="", content_type="text/javascript"))
    daemon = serve(*HTTP, *BY_EVENTS, inputs=[sender])
    send_all(sender, events)
    tab.page.goto(url_of(daemon))
    expect(tab.page.locator("#notice")).to_contain_text("tools/build.sh")
    expect(tab.page.locator("#state")).to_contain_text("ALL WELL")
