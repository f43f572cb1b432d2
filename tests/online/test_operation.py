"""Commands, reloads, the archive and merging, with real processes."""

import csv
import io
import itertools
import os
import shutil
import signal
import threading

import numpy as np
import pytest
import zmq

from support.program import centmon, fit, parameter, read_table, strict_json, validation_file
from support.wire import Listener, Sender, new_socket, schemas, wait_until


def counts_of(period):
    return {histogram.name: list(histogram.counts) for histogram in period.histograms}


def test_100_reloads_under_load_lose_no_event(serve, sender, events, hits_alone, tmp_path):
    current = shutil.copy(hits_alone[0], tmp_path / "current.pb")
    daemon = serve("-c", current, inputs=[sender])
    results = Listener.of_results(daemon, sender)
    stop = threading.Event()
    answers = []

    def load():
        while not stop.is_set():
            for _ in range(20):
                sender.send(events["n_hits"][:200], events["e_sp"][:200])
            answers.extend(results.receive() for _ in range(20))

    loader = threading.Thread(target=load)
    loader.start()
    try:
        for path in itertools.islice(itertools.cycle(reversed(hits_alone)), 100):
            shutil.copy(path, current)
            daemon.ctl("reload")
    finally:
        stop.set()
        loader.join()
    status = daemon.status()
    assert status["origin"]["segment"] == 100
    assert status["events_received"] == sum(status["class_counts"]) == 200 * len(answers)
    assert status["batches_lost"] == 0
    assert set(np.diff([batch.sequence for batch in answers])) == {1}
    assert len({batch.calibration_id for batch in answers}) == 2


def test_a_bad_reload_is_refused_and_sighup_takes_a_good_one(serve, sender, calibration, tmp_path):
    current, config = shutil.copy(calibration, tmp_path / "current.pb"), tmp_path / "c.toml"
    config.write_text("[window]\nseconds = 3")
    daemon = serve("-c", current, "--config", config, inputs=[sender])
    before = daemon.status()["setup"]

    current.write_bytes(calibration.read_bytes()[:-1])
    assert "cut short" in daemon.ctl("reload", status=1).stderr
    shutil.copy(calibration, current)
    config.write_text("[window]\nseconds = -3")
    assert "window.seconds = -3" in daemon.ctl("reload", status=1).stderr
    assert daemon.status()["setup"] == before

    config.write_text("[window]\nseconds = 4")
    daemon.process.send_signal(signal.SIGHUP)
    daemon.wait_for_log("reloaded")
    assert daemon.status()["setup"] == before | {"window_seconds": 4}


def test_an_unreadable_request_is_answered_and_a_missing_daemon_is_named(serve, sender):
    daemon = serve(inputs=[sender])
    socket = new_socket(zmq.REQ)
    socket.connect(daemon.control)
    for request in ([b"\xff\xff"], [b""], [b"status", b"now"]):
        socket.send_multipart(request)
        assert not schemas().ControlReply.FromString(socket.recv()).ok
    assert "ALL WELL" not in daemon.ctl("status").stdout
    daemon.stop()
    assert (
        "no answer" in centmon("ctl", daemon.control, "status", "--timeout", 0.2, status=1).stderr
    )


def test_an_archived_run_exports_and_fits_again(serve, sender, events, calibration, tmp_path):
    daemon = serve("--archive", tmp_path / "a", "--window-events", 20000, inputs=[sender])
    sender.send(events["n_hits"], events["e_sp"], run=8120)
    daemon.status_when(events_received=25597)
    daemon.ctl("end-run")
    daemon.stop()
    (summary,) = (tmp_path / "a" / "run-8120").glob("summary-*.pb")
    (window,) = (tmp_path / "a" / "run-8120").glob("window-*.pb")
    assert strict_json(centmon("export", window, "--json").stdout)["window"]["events"] == 25597

    exported = strict_json(centmon("export", tmp_path / "a", "--run", 8120, "--json").stdout)
    assert exported["run_ended"]
    assert exported["events_received"] == 25597
    rows = list(csv.DictReader(io.StringIO(centmon("export", summary, "--csv").stdout)))
    assert [row["period"] for row in rows] == ["run", *["class"] * 10, "window"]
    assert float(rows[0]["epsilon"]) == pytest.approx(
        exported["run_total"]["epsilon"]["value"], rel=1e-5
    )

    (tmp_path / "h.csv").write_text(centmon("export", summary, "--histogram", "hits_energy").stdout)
    original = strict_json(centmon("inspect", calibration, "--json").stdout)
    for data in (summary, tmp_path / "h.csv"):
        again = fit(tmp_path / "c.pb", "--anchor", 70, data=data)
        assert parameter(again, "epsilon") == pytest.approx(
            parameter(original, "epsilon"), abs=0.002
        )


def test_an_export_leaves_out_what_was_reset_and_survives_a_reload(
    serve, sender, hits_alone, tmp_path
):
    live, archive = tmp_path / "live.pb", tmp_path / "archive"
    live.write_bytes(hits_alone[0].read_bytes())
    daemon = serve("-c", live, "--archive", archive, inputs=[sender])
    for count, total, verb in [
        (1, 1, "reload"),
        (10, 11, "reset"),
        (100, 100, "reload"),
        (1000, 1100, "end-run"),
    ]:
        sender.send([100] * count, [220] * count)
        daemon.status_when(events_received=total)
        if count == 100:
            live.write_bytes(hits_alone[1].read_bytes())
        daemon.ctl(verb)
    daemon.stop()
    result = centmon("export", archive, "--run", 1, "--json")
    exported = strict_json(result.stdout)
    assert (exported["events_received"], exported["run_total"]["events"]) == (1100, 1000)
    (earlier,) = (line.split()[-1] for line in result.stderr.splitlines())
    assert strict_json(centmon("export", earlier, "--json").stdout)["run_total"]["events"] == 100


def test_the_archive_keeps_to_its_size_by_dropping_old_windows(serve, sender, events, tmp_path):
    daemon = serve(
        "--archive", tmp_path, "--archive-mb", 0.4, "--window-events", 1000, inputs=[sender]
    )
    for window in range(1, 21):
        sender.send(events["n_hits"][:1000], events["e_sp"][:1000])
        daemon.status_when(events_received=1000 * window)
    daemon.stop()
    assert sum(path.stat().st_size for path in tmp_path.glob("run-1/*")) <= 400_000
    numbers = sorted(int(path.stem.split("-")[-1]) for path in tmp_path.glob("run-1/window-*"))
    assert 1 < numbers[0] < 20
    assert numbers == list(range(numbers[0], 21))
    assert strict_json(centmon("export", tmp_path, "--json").stdout)["events_received"] == 20000


def test_an_archive_of_thousands_of_files_gives_up_the_oldest(serve, sender, tmp_path):
    # Names in the reverse order of age, and more files than the daemon keeps in mind.
    old = [tmp_path / f"run-{9 - i // 1000}/window-{9999 - i}.pb" for i in range(6000)]
    for age, path in enumerate(old):
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(bytes(1000))
        os.utime(path, (age, age))
    daemon = serve("--archive", tmp_path, "--archive-mb", 1, inputs=[sender])
    sender.send([100], [220])
    daemon.status_when(events_received=1)
    assert daemon.stop() == 0
    kept = [path.exists() for path in old]
    assert kept == sorted(kept)
    assert 990_000 < sum(path.stat().st_size for path in tmp_path.glob("run-*/*")) <= 1_000_000
    assert not (tmp_path / "run-9").exists()


def test_two_halves_merge_to_the_whole_live_and_from_archives(serve, events, tmp_path):
    senders = [Sender() for _ in range(3)]
    *halves, whole = (
        serve("--window", 0.2, "--archive", tmp_path / str(i), inputs=[s])
        for i, s in enumerate(senders)
    )
    inputs = [word for half in halves for word in ("--input", half.publish)]
    merger = serve(*inputs, "--window", 0.2, command="merge")
    for sender, part in zip(
        senders, (slice(0, None, 2), slice(1, None, 2), slice(None)), strict=True
    ):
        sender.send(events["n_hits"][part], events["e_sp"][part])

    def complete(daemon):
        return Listener(daemon.publish, "snapshot").until(lambda s: s.run_total.events == 25597)

    one, merged = complete(whole), complete(merger)
    assert counts_of(merged.run_total) == counts_of(one.run_total)
    assert merged.class_counts == one.class_counts
    assert merged.run_total.refit == one.run_total.refit

    halves[0].stop()
    wait_until(lambda: "daemons" in [alarm["check"] for alarm in merger.status()["alarms"]])
    arguments = ["--window", 0.2, "--archive", tmp_path / "0", "--publish", halves[0].publish]
    restarted = serve(*arguments, inputs=senders[:1])
    senders[0].send([100] * 3, [220] * 3)
    assert restarted.status_when(events_received=12799 + 3)["incomplete"]
    assert merger.status_when(events_received=25597 + 3)["run_total"]["events"] == 25600

    for daemon in (restarted, halves[1]):
        daemon.stop()
    archives = [tmp_path / "0", tmp_path / "1", tmp_path / "1"]
    offline = strict_json(centmon("merge", *archives, "--json").stdout)
    live = Listener.of_snapshots(merger).latest
    assert {h["name"]: h["counts"] for h in offline["run_total"]["histograms"]} == counts_of(
        live.run_total
    )
    assert offline["events_received"] == 25600


def test_a_merger_refuses_another_calibration_by_name(serve, sender, hits_alone):
    daemon = serve("-c", hits_alone[0], "--window", 0.1, inputs=[sender])
    merger = serve("-c", hits_alone[1], "--input", daemon.publish, "--window", 0.1, command="merge")
    sender.send([100], [220])
    merger.wait_for_log("is refused: sums of calibration .* cannot be merged")
    assert merger.status()["events_received"] == 0


def test_alpha_and_the_classes_follow_the_measured_run_factors(serve, sender, events):
    """Each of BM@N's 709 runs gets two windows, the first still with the gain of the run before."""
    runs = read_table(validation_file("measured/bmn_run8_track_run_factors.csv"))
    daemon = serve("--follow-drift", "--window-events", 10000, "--window", 1000, inputs=[sender])
    snapshots = Listener.of_snapshots(daemon)
    random = np.random.default_rng(1)

    def run(number, factor):
        for window in (1, 2):
            drawn = random.integers(len(events["e_sp"]), size=10000)
            hits = np.floor(4 * events["n_hits"][drawn] / factor + random.random(10000)) / 4
            sender.send(hits.tolist(), events["e_sp"][drawn].tolist(), run=number)
            total = 10000 * window
            last = snapshots.until(
                lambda s, total=total: (s.run, s.run_total.events) == (number, total)
            )
        return last.run_total.refit.alpha_n.value * factor, np.array(last.class_counts[:5]) / 20000

    steady = np.mean([run(number, 1)[1] for number in range(1, 21)], axis=0)
    alphas, shares = zip(*map(run, runs["run"].tolist(), runs["factor"]), strict=True)
    assert len(alphas) == 709
    assert np.abs(np.array(alphas) - 1).max() < 0.015
    assert np.abs(np.mean(shares, axis=0) - steady).max() < 0.005
