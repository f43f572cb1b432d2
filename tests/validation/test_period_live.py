"""A period's calibration in the daemon and the libraries, and the runs of an archive."""

import csv
import shutil

import numpy as np
import pytest
import zmq
from playwright.sync_api import expect

import centmon as package
from support.browser import Tab, chromium
from support.dashboard import HTTP, url_of
from support.program import DATA, SIM, centmon, classify, parameter, strict_json
from support.wire import ANY_PORT, Listener, new_socket, wait_until
from validation import period_studies as p
from validation import studies as s

FURTHER = ("vertex_z", "rate")
BY_EVENTS = ("--window-events", p.RUN_EVENTS, "--window", 600)
FIELDS = ("centrality", "b_mean", "b_sigma", "percentile", "weight")


def further(events, rows):
    return {name: events[name][rows] for name in FURTHER}


def add(monitor, events, rows, now=0, gain=1, **changes):
    given = {"run": int(events["run"][rows][0]), "extra": further(events, rows), **changes}
    return monitor.add(events["n_hits"][rows] * gain, events["e_sp"][rows], now=now, **given)


def monitor_of(calibration, settings="window.seconds = 5"):
    return package.Monitor(package.Classifier(calibration["path"]), settings, now=0)


def alarms_of(snapshot):
    return {alarm["check"]: alarm["message"] for alarm in snapshot["alarms"]}


def test_the_daemon_gives_the_results_of_classify_and_no_gain_alarm(serve, start, sender):
    events, path, _, calibration = p.period()
    expected = classify(calibration["path"], path, "--extended")
    replay = start("replay", path, "--to", ANY_PORT, "--subscribers", 2, "--rate", 60_000)
    endpoint = replay.wait_for_log(r"subscriber on (\S+)")[1]
    options = ("-c", calibration["path"], "--input", endpoint, "--results", ANY_PORT, *BY_EVENTS)
    daemon = serve(*options, inputs=[sender])
    listener = Listener.of_results(daemon, sender)
    starter = Listener(endpoint, "events")
    batches, count = [], 0
    while count < len(events["run"]):
        batches.append(listener.receive())
        count += len(batches[-1].event_id)
    starter.socket.close()

    python = package.Classifier(calibration["path"]).classify(extra=events, extended=True)
    for name, field in [("class", "centrality_class"), *zip(FIELDS, FIELDS, strict=True)]:
        live = np.concatenate([getattr(batch, field) for batch in batches])
        np.testing.assert_array_equal(live.astype("f4"), expected[name].astype("f4"))
        np.testing.assert_array_equal(python[field], expected[name].astype("f4"))
    daemon.status_when(run=events["run"][-1], events_received=p.RUN_EVENTS)
    history = Listener.of_snapshots(daemon).latest
    assert len({point.run for point in history.trend}) == 60
    assert not [check for check in history.history if check.check.startswith("gain")]


def test_a_further_drop_within_a_run_raises_the_gains_alarm():
    events, _, _, calibration = p.period()
    monitor, last = monitor_of(calibration), slice(-p.RUN_EVENTS, None)
    results = add(monitor, events, last)
    assert alarms_of(monitor.close_window(1)[-1]) == {}
    direct = package.Classifier(calibration["path"]).classify(extra=events)[last]
    np.testing.assert_array_equal(results["b_mean"], direct["b_mean"])
    add(monitor, events, last, now=2, gain=0.9)
    assert "gain_n" in alarms_of(monitor.close_window(3)[-1])


def test_a_batch_without_a_column_is_counted_and_named():
    events, _, _, calibration = p.period()
    monitor, rows = monitor_of(calibration), slice(0, 2000)
    assert set(add(monitor, events, rows, run=0)["status"]) == {package.Status.MISSING_COLUMN}
    assert "'run'" in alarms_of(monitor.close_window(1)[-1])["columns"]
    add(monitor, events, rows, now=1, extra={"vertex_z": events["vertex_z"][rows]})
    (*_, snapshot) = monitor.close_window(2)
    assert "'rate'" in alarms_of(snapshot)["columns"]
    assert snapshot["totals"]["messages_missing_column"] == 2
    assert snapshot["totals"]["ledger"][0]["malformed"] == 4000
    add(monitor, events, rows, now=2)
    # A batch with no number joins the present run, and has its gains.
    np.testing.assert_array_equal(
        *(add(monitor, events, rows, now=2, **given)["b_mean"] for given in ({}, {"run": 0}))
    )
    spoilt = further(events, rows) | {"rate": np.full(2000, np.nan)}
    assert set(add(monitor, events, rows, now=2, extra=spoilt)["status"]) == {
        package.Status.NOT_FINITE
    }


def test_the_selected_share_is_shown_and_checked_against_the_usual():
    events, random = s.table_of("jam", "data"), np.random.default_rng(1)
    size = len(events["n_hits"])
    table = s.saved(
        {"n_hits": events["n_hits"], "e_sp": events["e_sp"], "z": random.normal(0, 1, size)}
    )
    # It keeps 31%, which would look like a blind monitor were it not usual.
    monitor = monitor_of(
        s.calibrated(SIM, table, "--anchor", 70, "--quick", "--where", "abs(z) < 0.4")
    )

    def after(windows, shift):
        for window in windows:
            z = random.normal(shift, 1, size)
            monitor.add(events["n_hits"], events["e_sp"], run=1, extra={"z": z}, now=5 * window + 1)
            (*_, snapshot) = monitor.poll(5 * window + 5)
        assert snapshot["window"]["counters"]["events_not_selected"] == (abs(z) >= 0.4).sum()
        assert snapshot["events_received"] == (window + 1) * size
        return snapshot

    assert after(range(6), 0)["state"] == "good"
    assert set(alarms_of(after(range(6, 7), 0.7))) == {"selected_share"}
    assert "abs(z) < 0.4" in alarms_of(after(range(7, 12), 30))["judged"]


def test_binary_records_and_the_publisher_carry_further_columns(serve, sender, tmp_path):
    events, _, _, calibration = p.period()
    rows, run = slice(0, 100), int(events["run"][0]) + 1
    assert run not in events["run"]
    records = np.rec.fromarrays(
        [np.full(100, run), *(events[name][rows] for name in ("n_hits", "e_sp", *FURTHER))],
        formats="<u4,<f4,<f4,<f4,<f8",
    )
    socket = new_socket(zmq.XPUB)
    socket.bind(ANY_PORT)
    publisher = package.Publisher(ANY_PORT, extra=FURTHER)
    (tmp_path / "c.toml").write_text(f"""
        [[input]]
        endpoint = "{sender.endpoint}"
        [[input]]
        endpoint = "{publisher.endpoint}"
        [[input]]
        endpoint = "{socket.last_endpoint.decode()}"
        [input.records]
        size = 24
        run = {{ offset = 0, type = "u32" }}
        n_hits = {{ offset = 4, type = "f32" }}
        e_sp = {{ offset = 8, type = "f32" }}
        extra.vertex_z = {{ offset = 12, type = "f32" }}
        extra.rate = {{ offset = 16, type = "f64" }}""")
    daemon = serve(
        "-c", calibration["path"], "--config", tmp_path / "c.toml", "--results", ANY_PORT
    )
    listener = Listener.of_results(daemon, sender)
    socket.recv()
    publisher.wait_for_receiver()
    socket.send(records.tobytes())
    publisher.publish(
        events["n_hits"][rows], events["e_sp"][rows], run=run, extra=further(events, rows)
    )
    expected = package.Classifier(calibration["path"]).classify(extra=events)["b_mean"][rows]
    found = {"": [], "python": []}
    while min(map(len, found.values())) < 100:
        batch = listener.receive()
        found[batch.source] += batch.b_mean
    for values in found.values():
        np.testing.assert_array_equal(values, expected)
    daemon.wait_for_log(
        f"run {run} is not in the calibration, and takes the gains of run {run - 1}"
    )
    assert daemon.status_when(run=run)["run_gains"]["run"] == run - 1

    for extra in ([{"name": "rate", "values": [1, 2]}], [{"name": "rate", "values": [1]}] * 2):
        sender.send([100], [200], run=run, extra=extra)
    daemon.status_when(messages_unequal_columns=2)
    socket.close()


def archive_of(serve, sender, folder, runs, *options):
    """Sends each run's batches, which are keywords of `send`, and ends the last run."""
    daemon = serve("--archive", folder, *BY_EVENTS, *options, inputs=[sender])
    for number, batches in runs.items():
        for batch in batches:
            sender.send(run=number, **batch)
        daemon.status_when(
            run=number, events_received=sum(len(batch["n_hits"]) for batch in batches)
        )
    daemon.ctl("end-run")
    wait_until(
        lambda: (
            "open" not in centmon("runs", folder, status=None).stdout
            and list(folder.glob(f"run-{number}/summary*"))
        )
    )
    return daemon


def drawn(seed, size=p.RUN_EVENTS, hits=1, energy=1, threshold=4):
    events = p.distorted([1], [1], thresholds={1: threshold}, seed=seed, size=size)
    return {"n_hits": events["clean_hits"] * hits, "e_sp": events["e_sp"] * energy}


def test_the_good_runs_are_exactly_those_without_a_fault(serve, sender, tmp_path):
    runs = {run: [drawn(10 * run + k) for k in range(3)] for run in range(1, 31)}
    # At a run's end, so that the alarm lingers; through two runs; only at a start; and muted.
    runs[3][2] = drawn(1, hits=0.85)
    runs[8] = runs[9] = [drawn(k, energy=0.85) for k in range(3)]
    runs[10][0] = drawn(2, energy=0.85)
    runs[15] = [drawn(k, threshold=8) for k in range(3)]
    runs[20] = [drawn(3, size=400)]
    runs[24][1] = drawn(4, energy=0)
    daemon = archive_of(serve, sender, tmp_path, runs, *HTTP)
    daemon.ctl("mute", "gain_n", "--for", 1000)
    sender.send(run=31, **drawn(5, hits=0.85))
    daemon.status_when(run=31)
    sender.send(run=32, **drawn(6))
    daemon.status_when(run=32)
    daemon.stop()

    good = [int(line) for line in centmon("runs", tmp_path, "--good").stdout.splitlines()]
    assert good == sorted(set(runs) - {3, 8, 9, 10, 15, 20, 24})
    shown = {
        run["run"]: run for run in strict_json(centmon("runs", tmp_path, "--json").stdout)["runs"]
    }
    assert [shown[run]["verdict"] for run in (9, 20, 31, 32)] == [
        "bad",
        "not_judged",
        "bad",
        "open",
    ]
    assert shown[9]["gain_e"]["value"] == pytest.approx(0.85, abs=0.01)
    alarm = next(alarm for alarm in shown[3]["alarms"] if alarm["check"] == "gain_n")
    assert shown[3]["start"] <= alarm["since"] <= shown[3]["end"]
    assert alarm["message"] in centmon("runs", tmp_path).stdout
    rows = list(csv.DictReader(centmon("runs", tmp_path, "--csv").stdout.splitlines()))
    assert [row["verdict"] for row in rows] == [run["verdict"] for run in shown.values()]

    next(tmp_path.glob("run-1/summary*")).write_bytes(b"cut")
    assert centmon("runs", tmp_path, "--good").stdout.split()[0] == "2"
    assert "no run" in centmon("runs", tmp_path / "run-2", status=2).stderr

    with chromium() as browser:
        tab = Tab(browser)
        tab.page.goto(url_of(serve("--archive", tmp_path, *HTTP, inputs=[sender])))
        tab.page.get_by_role("link", name="Runs").click()
        expect(tab.page.locator("#runs tbody tr")).to_have_count(32)
        expect(tab.page.locator("#events svg").first).to_be_visible()
        tab.page.select_option("#verdicts", "good")
        expect(tab.page.locator("#runs tbody tr")).to_have_count(len(good) - 1)
        assert tab.errors == []


def test_the_silence_after_a_run_is_no_fault_of_it_and_one_within_it_is(calibration):
    monitor = package.Monitor(package.Classifier(calibration), now=0)
    monitor.add(**drawn(1), run=1, now=1)
    assert [monitor.poll(now)[-1] for now in range(5, 100, 5)][-1]["state"] == "bad"
    assert monitor.close_window(100)[-1]["review"] == {"judged": True, "alarms": []}
    monitor.add(**drawn(2), run=1, now=101)
    (alarm,) = monitor.end_run(102)[-1]["review"]["alarms"]
    assert (alarm["check"], alarm["level"]) == ("no_data", "bad")


def test_an_archive_gives_the_runs_gains_also_if_they_were_divided_out(serve, sender, tmp_path):
    gains = np.array([1.1, 0.85, 1, 1.05])
    runs = {10 + k: [drawn(k, 4 * p.RUN_EVENTS, hits=gain)] for k, gain in enumerate(gains)}
    options, used = ("--per-run", "--anchor", 70, "--quick"), ()
    for folder in (tmp_path / "plain", tmp_path / "divided"):
        archive_of(serve, sender, folder, runs, *used).stop()
        calibration = s.calibrated(SIM, folder, *options)
        assert np.abs(p.gain_errors(calibration, gains)).max() < 0.01
        used = ("-c", calibration["path"])

    # One run's own fit is of its events as they were measured.
    alone = s.calibrated(SIM, folder, "--run", 11, "--anchor", 60, "--quick")
    usual = parameter(s.calibrated(SIM, DATA, "--anchor", 70, "--quick"), "alpha_n")
    assert parameter(alone, "alpha_n") / usual == pytest.approx(0.85, abs=0.015)
    shutil.copytree(folder / "run-11", lone := tmp_path / "elsewhere" / "deep" / "run-11")
    command = ("fit", "--sim", SIM, "-o", tmp_path / "c.pb", "--data")
    assert "not in the archive" in centmon(*command, lone, status=2).stderr
    assert "histograms" in centmon(*command, folder, "--where", "n_hits > 3", status=2).stderr


def test_an_archived_run_beyond_the_axes_gets_no_gain(serve, sender, events, tmp_path):
    daemon = serve("--archive", tmp_path / "archive", inputs=[sender])
    for run, gain in enumerate([1, 1.8, 1.1], 1):
        sender.send(gain * events["n_hits"], events["e_sp"], run=run)
        daemon.status_when(run=run, events_received=len(events["e_sp"]))
    daemon.ctl("end-run")
    found = s.calibrated(SIM, tmp_path / "archive", "--per-run", "--anchor", 70, "--quick")
    assert "Run 2 is left out" in found["warnings"][0]
    first, last = (run["gain_n"]["value"] for run in found["runs"])
    assert last / first == pytest.approx(1.1, abs=0.005)
