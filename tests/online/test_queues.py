"""Queues that are bounded in bytes must still lose nothing that they did not lose before."""

import random

import numpy as np
import pytest
import zmq

from support.program import DATA, classify
from support.wire import ANY_PORT, Listener, new_socket, schemas, wait_until


@pytest.fixture
def small_queues(tmp_path):
    (tmp_path / "small.toml").write_text("queue_megabytes = 0.3\n")
    return "--config", tmp_path / "small.toml"


def batch_of(events, size, **header):
    columns = {name: np.resize(values, size).tolist() for name, values in events.items()}
    return schemas().EventBatch(run=1, **header, **columns).SerializeToString()


def connected_sender(daemon):
    socket = new_socket(zmq.XPUB, sndhwm=0)
    socket.connect(daemon.address("input from").lstrip("@"))
    socket.recv()
    return socket


@pytest.mark.parametrize("way", ["connects", "binds", "pulls"])
def test_a_stream_whose_batches_change_size_never_stands_still(way, serve, events, small_queues):
    if way == "binds":
        daemon = serve("--input", "@" + ANY_PORT, *small_queues)
        socket = connected_sender(daemon)
    else:
        socket = new_socket(zmq.PUSH if way == "pulls" else zmq.XPUB, sndhwm=0)
        socket.bind(ANY_PORT)
        flag = "--pull" if way == "pulls" else "--input"
        daemon = serve(flag, socket.last_endpoint.decode(), *small_queues)
        if way == "connects":
            socket.recv()
    draw = random.Random(1)
    payloads = {size: batch_of(events, size) for size in (1, 100, 1000, 10_000, 50_000)}
    sent = 0
    for turn in range(150):
        size = draw.choice(list(payloads))
        count = draw.randint(1, min(1500, 100_000 // size))
        for _ in range(count):
            socket.send_multipart([b"events", payloads[size]])
        sent += count * size
        if turn % 10 == 9:
            daemon.status_when(events_received=sent)
    assert "cannot keep" not in daemon.log
    socket.close()


def test_large_batches_of_one_sender_do_not_strand_another(serve, events, small_queues):
    daemon = serve("--input", "@" + ANY_PORT, *small_queues)
    small, large = connected_sender(daemon), connected_sender(daemon)
    sent = 0
    for socket, size, count in [(small, 1, 100), (large, 50_000, 10), (small, 1, 100)]:
        payload = batch_of(events, size, source=str(size))
        for _ in range(count):
            socket.send_multipart([b"events", payload])
        daemon.status_when(events_received=(sent := sent + size * count))
    daemon.wait_for_log("several senders.* lower queue_messages")
    small.close()
    large.close()


def test_a_sender_that_leaves_at_once_loses_nothing_over_ipc(serve, events, small_queues, tmp_path):
    daemon = serve("--pull", f"@ipc://{tmp_path}/in", *small_queues)
    payload = batch_of(events, 4000)
    with zmq.Context() as context, context.socket(zmq.PUSH) as socket:
        socket.connect(f"ipc://{tmp_path}/in")
        for _ in range(100):
            socket.send_multipart([b"events", payload])
    daemon.status_when(events_received=400_000)


def test_senders_that_follow_each_other_on_a_bound_input_are_all_heard(serve, events, small_queues):
    daemon = serve("--input", "@" + ANY_PORT, *small_queues)
    sent = 0
    for size, count in [(50_000, 10), (1, 3000), (50_000, 10), (10_000, 50), (1, 3000)]:
        socket, payload = connected_sender(daemon), batch_of(events, size)
        for _ in range(count):
            socket.send_multipart([b"events", payload])
        daemon.status_when(events_received=(sent := sent + size * count))
        socket.close()


def test_a_stalled_subscriber_is_dropped_and_one_that_reads_misses_nothing(serve, sender, events):
    daemon = serve(inputs=[sender])
    stalled = Listener.stalled(daemon, sender)
    reader = Listener.of_results(daemon, sender)
    for _ in range(40):
        sender.send(events["n_hits"][:20_000], events["e_sp"][:20_000])
        assert reader.receive().sequence == sender.sequence - 1
    daemon.wait_for_log("dropped a subscriber")
    # Once it reads again, it comes back by itself.
    first = sender.sequence
    wait_until(
        lambda: (
            sender.send([], []) or (stalled.socket.poll(50) and stalled.receive().sequence >= first)
        )
    )


def test_a_large_batch_has_one_result_with_every_event_in_order(serve, sender, events, calibration):
    daemon = serve("--posterior", inputs=[sender])
    results = Listener.of_results(daemon, sender)
    size = 5000
    sender.send(events["n_hits"][:size], events["e_sp"][:size], time_ns=range(7, 7 + size))
    batch = results.receive()
    expected = classify(calibration, DATA)
    assert list(batch.centrality_class) == list(expected["class"][:size])
    assert (list(batch.event_id), batch.time_ns[-1]) == (list(range(size)), size + 6)
    edges = np.array(batch.posterior_b_edges)
    means = np.reshape(batch.posterior, (size, len(edges) - 1)) @ (edges[1:] + edges[:-1]) / 2
    assert means == pytest.approx(np.nan_to_num(expected["b_mean"][:size]), abs=0.1)
