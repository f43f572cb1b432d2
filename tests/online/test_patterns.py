"""The ways in which DAQs move events."""

import struct
import threading

import numpy as np
import pytest
import zmq

from support.program import DATA, classify
from support.wire import ANY_PORT, Listener, new_socket, schemas, wait_until


def test_push_shares_a_stream_among_daemons_without_loss(start, serve):
    daemons = [serve("--pull", f"@{ANY_PORT}") for _ in range(2)]
    socket = new_socket(zmq.PUSH)
    for daemon in daemons:
        socket.connect(daemon.address("input from"))
    for sequence in range(100):
        socket.send_multipart(
            [
                b"events",
                schemas()
                .EventBatch(sequence=sequence, n_hits=[100], e_sp=[220])
                .SerializeToString(),
            ]
        )
    assert [daemon.status_when(events_received=50)["batches_lost"] for daemon in daemons] == [0, 0]


def test_senders_can_connect_to_a_daemon_that_binds(start, serve):
    daemon = serve("--input", f"@{ANY_PORT}")
    for source in ("a", "b"):
        start("replay", DATA, "--to", ">" + daemon.address("input from"), "--source", source)
    assert daemon.status_when(events_received=2 * 25597)["batches_lost"] == 0


def test_events_results_and_snapshots_pass_through_a_stock_proxy(start, serve):
    context = zmq.Context()
    front, back = context.socket(zmq.XSUB), context.socket(zmq.XPUB)
    addresses = [socket.bind(ANY_PORT).addr for socket in (front, back)]

    def proxy():
        with front, back, pytest.raises(zmq.ContextTerminated):
            zmq.proxy(front, back)

    threading.Thread(target=proxy).start()
    try:
        serve("--input", addresses[1], "--publish", f">{addresses[0]}", "--window", 0.1)
        results, snapshots = (Listener(addresses[1], topic) for topic in ("results", "snapshot"))
        start("replay", DATA, "--to", f">{addresses[0]}", "--loop", "--rate", 2000, "--batch", 100)
        assert len(results.receive().b_mean) == 100
        assert (
            snapshots.until(lambda s: s.counters.events_received).counters.messages_malformed == 0
        )
    finally:
        context.term()


def test_a_stream_of_binary_records_needs_no_change_to_its_sender(
    serve, sender, events, calibration, tmp_path
):
    (tmp_path / "c.toml").write_text(f"""
        [[input]]
        endpoint = "{sender.endpoint}"
        [input.records]
        size = 17
        header = 3
        byte_order = "big"
        run = {{ offset = 0, type = "u32" }}
        n_hits = {{ offset = 5, type = "i16", scale = 0.25 }}
        e_sp = {{ offset = 7, type = "f64" }}
        event_id = {{ offset = 15, type = "u16" }}
    """)
    daemon = serve("--config", tmp_path / "c.toml")
    sender.wait_for_subscriber()

    def record(run, i, n_hits, e_sp):
        return struct.pack(">IxhdH", run, int(4 * n_hits), e_sp, i)

    results = Listener(daemon.publish, "results")
    wait_until(lambda: sender.socket.send(b"hdr" + record(1, 0, -5, 0)) or results.socket.poll(100))
    assert list(results.receive().status) == [schemas().STATUS_NEGATIVE]
    records = [record(2 + i // 60, i, events["n_hits"][i], events["e_sp"][i]) for i in range(100)]
    sender.socket.send_multipart([b"any topic", b"hdr" + b"".join(records)])
    sender.socket.send(b"hdr" + records[0][:-1])
    batches = [results.until(lambda batch: batch.run == 2), results.receive()]
    assert [list(batch.event_id) for batch in batches] == [list(range(60)), list(range(60, 100))]
    expected = classify(calibration, DATA)["b_mean"][:100].astype(np.float32)
    assert np.array_equal([*batches[0].b_mean, *batches[1].b_mean], expected)
    daemon.status_when(run=3, events_received=40, messages_malformed=1)
