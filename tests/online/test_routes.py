"""The routes, read by the programs that they are meant for."""

import json
import re
import shutil
import subprocess
from types import SimpleNamespace

import hist
import numpy as np
import pytest
import uhi.io.json
import uhi.schema

from support.browser import FORMULA, MARKUP, Tab, chromium, get, get_json
from support.dashboard import AWKWARD_TRIGGERS, HTTP, numpy_plane, send_all, url_of
from support.program import ROOT, classify, write_table
from support.wire import Daemon, Sender, schemas

PROMTOOL = shutil.which("promtool") or ROOT / "build" / "setup" / "promtool"
RULES = ROOT / "tools" / "packaging" / "centmon.rules.yml"


@pytest.fixture(scope="module")
def live(calibration, events, tmp_path_factory):
    """A daemon that has had ten events in run 1, and the whole sample in run 2."""
    config = tmp_path_factory.mktemp("formats") / "centmon.toml"
    config.write_text(AWKWARD_TRIGGERS)
    sender = Sender(source=MARKUP + '\n"\\')
    daemon = Daemon(
        *("-c", calibration, "--input", sender.endpoint, "--config", config),
        *("--window-events", 20_000, "--window", 1000, *HTTP),
    )
    daemon.wait_until_ready()
    sender.wait_for_subscriber()
    listing_before = get_json(url_of(daemon) + "h.json")
    send_all(sender, {name: column[:10] for name, column in events.items()}, both_triggers=True)
    count = send_all(sender, events, both_triggers=True, run=2)
    daemon.status_when(events_received=count)
    yield SimpleNamespace(url=url_of(daemon), count=count, listing_before=listing_before)
    sender.close()
    assert daemon.stop() == 0


def items(live):
    folders = get_json(live.url + "h.json?compact=3")["_childs"]
    return [
        f"{folder['_name']}/{item['_name']}" for folder in folders for item in folder["_childs"]
    ]


def load_hist(url):
    return hist.Hist(json.loads(get(url).body, object_hook=uhi.io.json.object_hook))


def promtool(*words, **options):
    result = subprocess.run([PROMTOOL, *words], capture_output=True, check=False, **options)
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_listing_is_the_same_before_any_event(live):
    assert live.listing_before == get_json(live.url + "h.json")
    assert {"run/hits", "window/hits_energy", "run/turn_on_hits"} <= set(items(live))


def test_hist_loads_the_counts_that_numpy_finds(live, events):
    plane = load_hist(live.url + "run/hits_energy/uhi.json")
    expected = numpy_plane(events, *(axis.edges for axis in plane.axes))
    np.testing.assert_array_equal(plane.values(flow=True), expected)
    assert plane.axes[1].label == "Spectator energy (GeV)"
    hits = load_hist(live.url + "window/hits/uhi.json")
    np.testing.assert_array_equal(hits.values(flow=True), expected.sum(axis=1))


def test_every_item_is_valid_uhi(live):
    for item in items(live):
        if item.startswith("run/"):
            uhi.schema.validate(get_json(f"{live.url}{item}/uhi.json"))
            assert load_hist(f"{live.url}{item}/uhi.json").values().sum() > 0, item


def test_jsroot_reads_the_counts_that_numpy_finds_and_draws_every_item(live, events):
    with chromium() as browser:
        tab = Tab(browser)
        tab.page.goto(live.url + "browser?items=[run/hits,run/hits_energy]&layout=grid1x2")
        tab.page.get_by_text("Spectator energy (GeV)").wait_for()
        assert tab.page.locator("svg.root_canvas").count() == 2
        tab.page.locator("svg.root_canvas").first.get_by_text(str(live.count)).wait_for()
        plane = tab.page.evaluate(
            """async () => {
              const path = "run/hits_energy/root.json.gz?compact=23";
              const h = await JSROOT.httpRequest(path, "object");
              const upTo = (n) => Array.from({ length: n + 1 }, (_, i) => i + 1);
              const edges = (a) => upTo(a.fNbins).map((i) => a.GetBinLowEdge(i));
              const column = (i) => upTo(h.fYaxis.fNbins).map((j) => h.getBinContent(i, j));
              return [edges(h.fXaxis), edges(h.fYaxis), upTo(h.fXaxis.fNbins).map(column)];
            }"""
        )
        np.testing.assert_array_equal(plane[2], numpy_plane(events, plane[0], plane[1]))
        for item in (item for item in items(live) if item.startswith("run/")):
            svg = tab.page.evaluate(
                """async (item) => JSROOT.makeSVG(
                  { object: await JSROOT.httpRequest(item + "/root.json", "object") })""",
                item,
            )
            assert "<path" in svg, item
            assert not re.search("<a |<img|NaN", svg), item
            assert ("onerror" in svg) == ("masks" in item)
        assert tab.errors == []
        assert tab.hosts() == {"127.0.0.1"}


def test_promtool_accepts_the_metrics_and_names_stay_labels(live):
    metrics = get(live.url + "metrics").body
    promtool("check", "metrics", input=metrics)
    text = metrics.decode()
    # Counters go on from run to run.
    assert f"\ncentmon_events_received_total {live.count + 10}\n" in text
    assert f"\ncentmon_run_events {live.count}\n" in text
    assert f'{{source="{MARKUP}\\n\\"\\\\",input="0"}} 2\n' in text
    assert f'probe="{FORMULA}"' in text
    epsilon = float(re.search(r'centmon_epsilon{period="window"} (\S+)', text)[1])
    assert epsilon == pytest.approx(0.640, abs=0.02)


def test_the_alert_rules_fire_as_meant_and_use_metrics_that_exist(live):
    promtool("check", "rules", RULES)
    promtool("test", "rules", ROOT / "tests" / "online" / "alert_rules_test.yml")
    served = set(re.findall(r"^centmon_\w+", get(live.url + "metrics").body.decode(), re.M))
    assert set(re.findall(r"centmon_\w+", RULES.read_text())) <= served


def test_the_snapshot_comes_as_json_protobuf_and_csv(live):
    assert get_json(live.url + "snapshot.json")["run_total"]["events"] == live.count
    assert schemas().Snapshot.FromString(get(live.url + "snapshot.pb").body).run == 2
    assert f"\"'{FORMULA} over " in get(live.url + "snapshot.csv").body.decode()
    rows = get(live.url + "run/hits/table.csv").body.decode().splitlines()[1:]
    assert sum(int(row.split(",")[2]) for row in rows) == live.count


def test_the_class_changes_across_a_border(live, calibration, tmp_path):
    a, b = (
        np.array(get_json(live.url + "borders.json")["segments"]).reshape(-1, 2, 2).swapaxes(0, 1)
    )
    long = np.hypot(*(b - a).T) > 1
    middle, along = ((a + b) / 2)[long], (b - a)[long]
    across = 0.2 * along[:, ::-1] * [1, -1] / np.hypot(*along.T)[:, None]
    sides = np.concatenate([middle + across, middle - across])
    table = write_table(tmp_path / "sides.csv", {"n_hits": sides[:, 0], "e_sp": sides[:, 1]})
    one, other = classify(calibration, table)["class"].reshape(2, -1)
    assert np.mean(one != other) > 0.97
    assert set(one) | set(other) >= set(range(10))
