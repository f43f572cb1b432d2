"""Strays, senders and triggers that go wrong, as a real daemon and its archive show them."""

import re
import struct

import pytest
import zmq

from support.browser import get
from support.dashboard import HTTP, archived_run, url_of
from support.program import DATA, centmon, strict_json
from support.wire import (
    ANY_PORT,
    Listener,
    Sender,
    alarms,
    exported,
    new_socket,
    schemas,
    wait_until,
)

TRIGGERS = """
trigger = [{{ name = "CCT2", bit = 7 }}, {{ name = "MBT", bit = 5 }}]
efficiency.select = "{}"
limits.no_data = {{ warning = 1, bad = 1000 }}
"""


@pytest.fixture
def config(tmp_path):
    def config(text="", name="c.toml"):
        (tmp_path / name).write_text(text or TRIGGERS.format("CCT2"))
        return "--config", tmp_path / name

    return config


def send(sender, events, count, mask=None, **fields):
    masks = {} if mask is None else {"trigger_accepted": [mask] * count}
    sender.send(events["n_hits"][:count], events["e_sp"][:count], **masks, **fields)


def test_a_stray_is_counted_and_logged_and_is_no_run(serve, sender, events, tmp_path):
    daemon = serve("--archive", tmp_path, *HTTP, inputs=[sender])
    for run, count in [(8120, 5000), (1, 1), (8120, 5000)]:
        send(sender, events, count, run=run)
    daemon.status_when(run=8120, events_received=10_000, events_late=1)
    daemon.wait_for_log("1 late or stray events, 1 of them from 'daq', which sent run 1")
    metrics = get(url_of(daemon) + "metrics").body.decode()
    assert 'centmon_ledger_events_total{source="daq",input="0",fate="late"} 1\n' in metrics
    assert re.search(r"^daq +10000 +0 +0 +1 +0 +0$", daemon.ctl("status").stdout, re.M)
    daemon.stop()
    assert [path.name for path in tmp_path.glob("run-*")] == ["run-8120"]
    assert [entry["arrived"] for entry in exported(tmp_path)["ledger"]] == [10_001]


def test_a_run_resumes_though_the_first_event_after_the_restart_is_a_stray(
    serve, sender, events, hits_alone, tmp_path
):
    for runs, total in [([8120], 100), ([1, 8120], 200)]:
        daemon = serve("-c", hits_alone[0], "--archive", tmp_path, inputs=[sender])
        for run in runs:
            send(sender, events, 100 if run > 1 else 1, run=run)
        daemon.status_when(run=8120, events_received=total)
        daemon.stop()


def test_an_input_that_brings_nothing_and_a_sender_left_behind_are_named(serve, events, config):
    senders = [Sender(source=name) for name in ("near", "far", "never")]
    daemon = serve(*config(), inputs=senders)
    for sender in senders[:2]:
        send(sender, events, 100, run=1)
    daemon.status_when(events_received=200)

    def both_named():
        send(senders[0], events, 200, run=2)
        send(senders[1], events, 100, run=1)
        message = alarms(daemon.status()).get("sources", "")
        return "'far' keeps sending run 1" in message and senders[2].endpoint in message

    wait_until(both_named)


def test_two_ended_runs_of_one_number_are_kept_apart(serve, sender, events, hits_alone, tmp_path):
    daemon = serve("-c", hits_alone[0], "--archive", tmp_path, inputs=[sender])
    for count, verb in [(100, "end-run"), (7, "reset"), (20, "reload"), (3, "end-run")]:
        send(sender, events, count, run=3)
        daemon.status_when(events_received=23 if count == 3 else count)
        daemon.ctl(verb)
    daemon.stop()
    for command in ("export", "merge"):
        result = centmon(command, tmp_path, "--json")
        assert strict_json(result.stdout)["events_received"] == 23
        assert "separate runs" in result.stderr
        assert exported(result.stderr.split()[-1])["events_received"] == 100


def varint(number):
    return bytes([number & 127 | 128]) + varint(number >> 7) if number > 127 else bytes([number])


def test_a_number_that_does_not_fit_is_malformed_and_an_unknown_field_is_not(serve, sender):
    daemon = serve(inputs=[sender])
    good = schemas().EventBatch(n_hits=[100], e_sp=[220]).SerializeToString()
    wide = varint(2**32 + 5)
    run, spill, packed_masks, run_as_float, field_99 = (
        b"\x18",
        b"\x20",
        b"\x4a",
        b"\x1d",
        b"\x98\x06",
    )
    for tail in (run + wide, spill + wide, packed_masks + b"\x05" + wide, run_as_float + bytes(4)):
        sender.socket.send_multipart([b"events", good + tail])
    sender.socket.send_multipart([b"events", field_99 + b"\x01"])
    sender.socket.send_multipart([b"events", good + run + varint(2**32 - 1)])
    status = daemon.status_when(events_received=1, run=2**32 - 1)
    assert (status["messages_malformed"], status["batches_received"]) == (4, 2)
    assert status["ledger"][0]["malformed"] == 4
    daemon.wait_for_log("its run does not fit")


def test_a_record_whose_run_does_not_fit_is_malformed(serve, sender, config):
    daemon = serve(
        *config(f"""
        [[input]]
        endpoint = "{sender.endpoint}"
        [input.records]
        size = 12
        run = {{ offset = 0, type = "i64" }}
        n_hits = {{ offset = 8, type = "u16" }}
        e_sp = {{ offset = 10, type = "u16" }}
        """)
    )
    sender.wait_for_subscriber()
    for run in (2**32 + 5, -1, 6):
        sender.socket.send(struct.pack("<qHH", run, 100, 220))
    daemon.status_when(run=6, events_received=1, messages_malformed=2)


def test_a_moved_trigger_bit_is_never_all_well(serve, sender, events, config):
    daemon = serve(*config(), *HTTP, "--window", 0.2, inputs=[sender])

    def moved():
        send(sender, events, 2000, mask=1 << 8)
        # A daemon that starts slowly is stale, and answers with 503.
        assert strict_json(get(url_of(daemon) + "healthz").body)["state"] != "good"

    assert "CCT2 (bit 7)" in daemon.alarm("judged", moved)


def test_masks_that_no_trigger_uses_are_named_in_the_log(serve, sender, events):
    daemon = serve(inputs=[sender])
    send(sender, events, 10, mask=1)
    daemon.wait_for_log("trigger masks, but no trigger is selected")


def test_a_shared_stream_drops_duplicates_too(serve):
    daemon = serve("--pull", f"@{ANY_PORT}")
    socket = new_socket(zmq.PUSH)
    socket.connect(daemon.address("input from"))
    for sequence in (1, 1, 4, 4):
        batch = schemas().EventBatch(sequence=sequence, n_hits=[100], e_sp=[220])
        socket.send_multipart([b"events", batch.SerializeToString()])
    daemon.status_when(events_received=2, batches_duplicate=2, batches_lost=0)


def test_two_selected_triggers_are_not_merged(serve, events, config, hits_alone, tmp_path):
    daemons = []
    for name in ("CCT2", "MBT"):
        sender = Sender()
        options = ("-c", hits_alone[0], "--archive", tmp_path / name, "--window", 0.2)
        daemons.append(
            serve(*options, *config(TRIGGERS.format(name), f"{name}.toml"), inputs=[sender])
        )
        send(sender, events, 100, mask=0xA0)
        daemons[-1].status_when(events_received=100)
    inputs = [word for daemon in daemons for word in ("--input", daemon.publish)]
    merger = serve("-c", hits_alone[0], *inputs, command="merge")
    merger.wait_for_log("is refused: sums with the selected trigger")
    assert merger.status_when(events_received=100)["setup"]["selected_trigger"] in ("CCT2", "MBT")
    for daemon in daemons:
        daemon.stop()
    refusal = centmon("merge", tmp_path / "CCT2", tmp_path / "MBT", status=2).stderr
    assert "selected trigger CCT2" in refusal
    assert "selected trigger MBT" in refusal


def test_an_export_after_a_reload_keeps_the_masks_the_alarms_and_the_trend(
    start, serve, config, tmp_path
):
    triggers = """
    trigger = [{ name = "A", bit = 0 }, { name = "B", bit = 1, prescale = 1000 }]
    efficiency.pairs = [{ probe = "A", reference = "B" }]
    limits.cross_check = { warning = 1 }
    limits.no_data = { warning = 9000, bad = 9000 }
    """
    options = ("--input", f"@{ANY_PORT}", "--window-events", 10_000, "--archive", tmp_path / "a")
    daemon = serve(*options, *config(triggers), *HTTP)
    to = ("--to", ">" + daemon.address("input from"), "--reference", 1000, "--batch", 1000)
    for total, fault in [(20_000, "gain_e=1"), (30_000, "gain_e=0.95")]:
        start(
            "replay", DATA, *to, "--events", 10_000 if total > 20_000 else total, "--fault", fault
        )
        live = daemon.status_when(events_received=total)
        daemon.ctl("reload")
    daemon.status()
    wait_until(lambda: len(list(tmp_path.glob("a/run-1/summary-*.pb"))) == 3)
    run = exported(tmp_path / "a")
    assert alarms(run).keys() == alarms(live).keys() == {"gain_e"}
    assert (len(run["trend"]), run["history"][0]["check"]) == (3, "gain_e")
    assert run["setup"] == live["setup"]
    assert run["run_total"]["trigger_pairs"][0]["overall"]["total"][0] > 10
    assert run["ledger"] == live["ledger"]
    assert archived_run(daemon, 1)["run_total"]["histograms"] == run["run_total"]["histograms"]


def test_the_archived_run_is_what_export_shows_after_a_reload_and_a_reset(
    serve, sender, events, hits_alone, tmp_path
):
    daemon = serve("-c", hits_alone[0], "--archive", tmp_path, *HTTP, inputs=[sender])
    for count, total, verb in [(900, 900, "reload"), (10, 910, "reset"), (5, 5, "end-run")]:
        send(sender, events, count)
        daemon.status_when(events_received=total)
        daemon.ctl(verb)
    wait_until(lambda: len(list(tmp_path.glob("run-1/summary-*.pb"))) == 3)
    wait_until(lambda: exported(tmp_path)["run_ended"])
    assert archived_run(daemon, 1) == exported(tmp_path)
    assert exported(tmp_path)["events_received"] == 5


def test_a_batch_takes_nothing_from_the_one_before_it(serve, sender):
    daemon = serve(inputs=[sender])
    results = Listener.of_results(daemon, sender)
    bare = {"source": "", "sequence": 0}
    for fields in ({"spill": 4}, {"event_id": [77], "time_ns": [5]}, {"sequence": 900}):
        sender.send([100], [220], **fields)
        sender.send([120], [200], run=0, **bare)
        results.receive()
        batch = results.receive()
        assert (batch.source, batch.sequence, batch.run) == ("", 0, 0)
        assert (batch.HasField("spill"), list(batch.event_id), batch.time_ns) == (False, [0], [])
