"""The daemon in a process of its own, against peers that know only the .proto files."""

import signal
import subprocess

import numpy as np
import pytest

from support.program import DATA, TRUTH, centmon, classify, strict_json, write_table
from support.wire import ANY_PORT, Listener, Sender, schemas, wait_until

FLOATS = ["centrality", "b_mean", "b_sigma", "b_low", "b_high"]


def test_a_subscriber_gets_what_classify_prints(serve, sender, calibration, events):
    daemon = serve(inputs=[sender])
    results = Listener.of_results(daemon, sender)
    expected = classify(calibration, DATA)
    for size, count in {1: 2000, 1000: len(events["n_hits"])}.items():
        daemon.ctl("reset")
        batches = []
        for first in range(0, count, size):
            part = slice(first, min(first + size, count))
            sender.send(events["n_hits"][part], events["e_sp"][part], event_id=range(count)[part])
            batches.append(results.receive())
        assert [i for batch in batches for i in batch.event_id] == list(range(count))
        assert [k for batch in batches for k in batch.centrality_class] == list(
            expected["class"][:count]
        )
        for name in FLOATS:
            values = np.concatenate([getattr(batch, name) for batch in batches])
            assert np.array_equal(values, expected[name][:count].astype(np.float32))
        status = daemon.status_when(events_received=count)
        assert status["class_counts"] == list(np.bincount(expected["class"][:count]))
        assert batches[0].calibration_id == status["setup"]["calibration_id"]


def test_snapshots_hold_the_histograms_of_what_was_sent(serve, sender, events):
    daemon = serve("--window", 0.1, inputs=[sender])
    sender.send(events["n_hits"], events["e_sp"], run=8120)
    snapshot = Listener(daemon.publish, "snapshot").until(lambda s: s.counters.events_received)
    assert snapshot.run == 8120
    histograms = {histogram.name: histogram for histogram in snapshot.run_total.histograms}
    assert {sum(histogram.counts) for histogram in histograms.values()} == {len(events["e_sp"])}
    edges = [
        [*(a.low + a.width * np.arange(a.bins + 1)), np.inf] for a in histograms["hits_energy"].axes
    ]
    expected = np.histogram2d(events["n_hits"], events["e_sp"], edges)[0]
    assert list(histograms["hits_energy"].counts) == list(expected.ravel())
    assert histograms["energy"].axes[0].unit == "GeV"


def test_results_can_go_apart_and_carry_the_whole_posterior(serve, sender):
    daemon = serve("--results", "tcp://127.0.0.1:0", "--posterior", inputs=[sender])
    assert daemon.address("results on") != daemon.publish
    results = Listener.of_results(daemon, sender)
    sender.send([100, -1], [220, 220])
    batch = results.receive()
    edges = np.array(batch.posterior_b_edges)
    good, rejected = np.reshape(batch.posterior, (2, -1))
    assert good @ (edges[1:] + edges[:-1]) / 2 == pytest.approx(batch.b_mean[0], abs=0.01)
    assert not rejected.any()
    assert list(batch.status) == [schemas().STATUS_OK, schemas().STATUS_NEGATIVE]


def test_bad_messages_are_counted_and_the_daemon_carries_on(serve, sender):
    daemon = serve(inputs=[sender])
    good = schemas().EventBatch(n_hits=[100], e_sp=[220]).SerializeToString()
    for frames in (
        [b"events", b"\xff\xff\xff"],
        [b"events"],
        [b"events", good] + [b""] * 500,
        [b"events2", good],
    ):
        sender.socket.send_multipart(frames)
    sender.send([100, 100], [220])
    sender.send([100], [])
    sender.send([100], [220], event_id=[1, 2])
    sender.send([100, np.nan, np.inf, -1], [220] * 4)
    status = daemon.status_when(events_received=4)
    assert (status["events_classified"], status["events_rejected"]) == (1, 3)
    assert (status["messages_unreadable"], status["messages_unequal_columns"]) == (4, 3)
    assert (status["messages_malformed"], status["batches_lost"]) == (7, 0)
    daemon.wait_for_log("malformed message.*not an EventBatch")


def test_several_inputs_are_counted_together_and_a_new_number_starts_a_run(serve):
    senders = [Sender(), Sender()]
    daemon = serve(inputs=senders)
    senders[1].sequence = 900
    for sender in senders * 2:
        sender.send([100] * 5, [220] * 5, run=7)
    assert daemon.status_when(run=7, events_received=20)["batches_lost"] == 0
    senders[0].send([100], [220], run=8)
    daemon.status_when(run=8, events_received=1)
    daemon.wait_for_log("run 7 ended with 20 events")


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_daemon_with_a_last_snapshot(serve, sender, how):
    daemon = serve("--window", 1000, inputs=[sender])
    snapshots = Listener.of_snapshots(daemon)
    results = Listener.of_results(daemon, sender)
    sender.send([100] * 9, [220] * 9)
    results.receive()
    assert daemon.stop(how) == 0
    assert snapshots.until(lambda s: s.window.events).counters.events_received == 9


def test_watch_prints_strict_json_of_a_replayed_file(start, serve):
    replay = start("replay", TRUTH, "--to", ANY_PORT, "--run", 8120, "--batch", 100)
    endpoint = replay.wait_for_log(r"subscriber on (\S+)")[1]
    daemon = serve("--input", endpoint, "--window", 0.1, "--window-events", 10000)
    assert replay.wait() == 0
    daemon.status_when(events_received=25597)
    first, second = centmon("watch", daemon.publish, "--json", "--count", 2).stdout.splitlines()
    snapshot = strict_json(first)
    assert strict_json(second)["origin"]["sequence"] > snapshot["origin"]["sequence"]
    assert (snapshot["run"], snapshot["batches_lost"], snapshot["window"]["events"]) == (
        8120,
        0,
        10000,
    )
    assert snapshot["window"]["epsilon"]["value"] == pytest.approx(0.64, abs=0.03)
    assert "90-100%" in centmon("watch", daemon.publish, "--count", 1).stdout


def test_watch_says_when_the_daemon_is_gone(start, serve, sender):
    daemon = serve("--window", 0.1, inputs=[sender])
    watch = start("watch", daemon.publish, stdout=subprocess.PIPE)
    wait_until(lambda: "NO DATA" in watch.process.stdout.readline())
    daemon.stop()
    wait_until(lambda: "NO CONNECTION" in watch.process.stdout.readline())
    assert watch.stop(signal.SIGINT) == 0


@pytest.mark.parametrize(
    ("fault", "check"),
    [("gain_n=0.9", "gain_n"), ("gain_e=0.9", "gain_e"), ("threshold=40", "efficiency")],
)
def test_a_replayed_fault_raises_its_alarm_from_the_given_moment(start, serve, fault, check):
    options = ["--resample", "--events", 40000, "--batch", 1000, "--fault", f"{fault}@30000ev"]
    replay = start("replay", DATA, "--to", ANY_PORT, *options)
    daemon = serve(
        "--input", replay.wait_for_log(r"subscriber on (\S+)")[1], "--window-events", 10000
    )
    status = daemon.status_when(events_received=40000)
    assert check in [alarm["check"] for alarm in status["alarms"]]
    assert status["run_total"]["events"] == 40000
    reference = status["setup"]
    trend = Listener.of_snapshots(daemon).latest.trend
    assert [
        abs(p.alpha_n.value + p.alpha_e.value + p.epsilon.value - 2 - reference["epsilon"]) > 0.05
        for p in trend
    ] == [False, False, False, True]


def test_replay_numbers_its_spills_and_loops(start, tmp_path):
    table = write_table(tmp_path / "t.csv", {"n_hits": [1, 2, 3], "e_sp": [4, 5, 6]})
    options = ["--loop", "--rate", 100, "--spills", "0.1,0.05", "--batch", 5, "--events", 30]
    replay = start("replay", table, "--to", ANY_PORT, *options)
    listener = Listener(replay.wait_for_log(r"subscriber on (\S+)")[1], "events")
    batches = [listener.receive() for _ in range(6)]
    assert [(batch.sequence, batch.spill) for batch in batches] == list(
        enumerate([1, 1, 2, 2, 3, 3])
    )
    assert [n for batch in batches for n in batch.n_hits] == [1, 2, 3] * 10
    assert replay.wait() == 0


def test_results_name_the_gains_that_reproduce_them(serve, sender, calibration, events, tmp_path):
    daemon = serve("--follow-drift", "--window-events", 10000, inputs=[sender])
    results = Listener.of_results(daemon, sender)
    drifted = {
        "n_hits": events["n_hits"][:10000],
        "e_sp": np.round(events["e_sp"][:10000] * 0.8, 2),
    }

    def followed():
        sender.send(**drifted)
        return (batch := results.receive()).gain_e != 1 and batch

    batch = wait_until(followed)
    assert batch.gain_e == pytest.approx(0.8, abs=0.015)
    gains = ["--gain-n", batch.gain_n, "--gain-e", batch.gain_e]
    offline = classify(calibration, write_table(tmp_path / "d.csv", drifted), *gains)
    assert list(batch.centrality_class) == list(offline["class"])
    assert np.array_equal(batch.b_mean, offline["b_mean"].astype(np.float32))


def test_an_address_in_use_is_named(serve, sender, calibration):
    taken = serve(inputs=[sender]).publish
    arguments = ["-c", calibration, "--input", sender.endpoint, "--publish", taken]
    assert (
        f"cannot bind {taken}: Address already in use"
        in centmon("serve", *arguments, status=2).stderr
    )
