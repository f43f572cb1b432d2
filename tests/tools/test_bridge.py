"""`centmon root bridge`, between a real ROOT's messages and the daemon."""

import os
import random
import shutil
import subprocess

import numpy as np
import pytest
import zmq

from support.program import DATA, ROOT, centmon, classify
from support.wire import ANY_PORT, Listener, new_socket, wait_until

needs_root = pytest.mark.skipif(not shutil.which("root"), reason="needs ROOT's `root` in PATH")
COUNT = 2000
FORMULAS = {
    "tree": (
        "n_hits=sums.X()",
        "e_sp=Sum$(modules)",
        "trigger_fired=mask",
        "half=mask / 2 + 0 * modules[mask % 3]",
    ),
    "object": (
        "n_hits=event.X()",
        "e_sp=event.Y()",
        "trigger_fired=event.Z()",
        "half=event.Z() / 2",
    ),
}


def serialised(events, form, folder, count=COUNT):
    np.savetxt(folder / "t", np.column_stack([events["n_hits"], events["e_sp"]])[:count])
    macro = f'{ROOT}/tests/tools/serialise.C("t", "{form}", "m")'
    subprocess.run(["root", "-l", "-b", "-q", macro], cwd=folder, check=True)
    with open(folder / "m", "rb") as file:
        return [file.read(int.from_bytes(file.read(4), "little")) for _ in range(count)]


@pytest.fixture
def bridged(start):
    """Gives the DAQ's socket, and a bridge that has subscribed to it."""
    daq = new_socket(zmq.XPUB, sndhwm=0)
    daq.bind(ANY_PORT)

    def bridged(*definitions):
        words = [word for definition in definitions for word in ("--define", definition)]
        ends = ("--from", daq.last_endpoint.decode(), "--to", ANY_PORT)
        bridge = start("root", "bridge", *ends, *words)
        bridge.endpoint = bridge.wait_for_log(r"publishing on (\S+)")[1]
        daq.recv()
        return daq, bridge

    yield bridged
    daq.close()


def listener_of(bridge, daq, message):
    listener = Listener(bridge.endpoint, "events")
    wait_until(lambda: daq.send(message) or listener.socket.poll(500))
    return listener


@needs_root
@pytest.mark.parametrize("form", FORMULAS)
def test_the_daemon_gives_each_bridged_event_the_class_of_classify(
    form, bridged, serve, sender, events, calibration, tmp_path
):
    messages = serialised(events, form, tmp_path)
    daq, bridge = bridged(*FORMULAS[form], "run=8120", f"event_id={FORMULAS[form][2][14:]}")
    daemon = serve("--input", bridge.endpoint, "--results", ANY_PORT, inputs=[sender])
    results = Listener.of_results(daemon, sender)
    wait_until(lambda: daq.send(messages[0]) or results.socket.poll(500))
    batches = listener_of(bridge, daq, messages[0])
    for message in messages[1:]:
        daq.send(message)
    found = {}
    while len(found) < COUNT:
        batch = results.receive()
        found.update(zip(batch.event_id, batch.centrality_class, strict=True))
    assert [found[i] for i in range(COUNT)] == list(classify(calibration, DATA)["class"][:COUNT])
    batch = batches.until(lambda batch: any(batch.event_id))
    assert (batch.run, batch.extra[0].name) == (8120, "half")
    assert [2 * half for half in batch.extra[0].values] == batch.trigger_fired == batch.event_id


@needs_root
def test_a_message_that_cannot_be_read_is_counted_and_the_next_goes_through(
    bridged, events, tmp_path
):
    good = serialised(events, "tree", tmp_path, 3)
    other = serialised(events, "object", tmp_path, 1)[0]
    daq, bridge = bridged(*FORMULAS["tree"])
    listener = listener_of(bridge, daq, good[0])
    unknown = good[0].replace(b"TTree\0", b"TTrxx\0")
    without_leaf = good[0].replace(b"modules", b"modulez")
    for message in (b"", good[0][:200], other, unknown, without_leaf, good[1]):
        daq.send(message)
    listener.until(lambda batch: 1 in batch.trigger_fired)
    for cause in ("no whole ROOT object", "not C++", "TTrxx; give", "5 messages.*modulez"):
        bridge.wait_for_log(cause.replace("++", r"\+\+"))
    # Damage inside a tree may crash ROOT.
    noise = random.Random(1)
    for start in range(60, 460, 100):
        daq.send(good[0][:start] + noise.randbytes(400) + good[0][start + 400 :])
    daq.send(good[2])
    listener.until(lambda batch: 2 in batch.trigger_fired)
    assert bridge.stop() == 0


@needs_root
def test_a_message_that_ends_root_costs_none_of_its_neighbours(bridged, events, tmp_path):
    messages = serialised(events, "object", tmp_path, 40)
    fatal = "n_hits=event.Z() == 20 ? (_exit(1), 0.0) : 1.0"
    daq, bridge = bridged(fatal, "event_id=event.Z()")
    listener = listener_of(bridge, daq, messages[0])
    for message in messages[1:]:
        daq.send(message)
    found = set()
    listener.until(lambda batch: found.update(batch.event_id) or 39 in found)
    assert found | {0} == set(range(40)) - {20}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--from", "tcp://127.0.0.1:1", "--define", "n_hits=a"), "pip install root"),
        (("--from", "@tcp://127.0.0.1:*", "--define", "n_hits=a"), "never binds"),
        (("--from", "tcp://127.0.0.1:1", "--define", "e_sp=a"), "n_hits="),
        (("--from", "tcp://127.0.0.1:1", "--define", "n_hits"), "NAME=FORMULA"),
    ],
)
def test_a_refusal_says_what_would_work(words, cause, monkeypatch):
    monkeypatch.setenv("CENTMON_ROOT", os.devnull + "/root")
    assert cause in centmon("root", "bridge", "--to", ANY_PORT, *words, status=2).stderr
