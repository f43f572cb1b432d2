"""A link that broke comes back, and one bad link harms no other."""

import signal
import socket

import pytest
import zmq

from support.program import DATA, centmon
from support.stalls import Stalls
from support.wire import ANY_PORT, PATIENCE, Sender, new_socket, schemas, wait_until


@pytest.mark.parametrize("mistake", ["key", "pull"])
def test_a_sender_that_connects_flows_once_the_daemon_is_put_right(
    start, serve, hits_alone, tmp_path, mistake
):
    for name in ("daemon", "daq", "other"):
        centmon("keygen", tmp_path / name)
    endpoint = f"ipc://{tmp_path}/events"
    client = ("--key", tmp_path / "daq.key", "--server-key", tmp_path / "daemon.pub")
    common = ("-c", hits_alone[0], "--key", tmp_path / "daemon.key", "--allow")
    if mistake == "key":
        wrong = serve(*common, tmp_path / "other.pub", "--input", "@" + endpoint)
    else:
        wrong = serve(*common, tmp_path / "daq.pub", "--pull", "@" + endpoint)
    start("replay", DATA, "--to", ">" + endpoint, *client)
    if mistake == "key":
        wrong.wait_for_log("do not match")
    wrong.stop()
    if mistake == "pull":
        refuse_once(endpoint, tmp_path)
    right = serve(*common, tmp_path / "daq.pub", "--input", "@" + endpoint)
    right.status_when(*client, events_received=25597)


def refuse_once(endpoint, keys):
    """Binds with the wrong type of socket, until it has turned a peer away."""
    secret = (keys / "daemon.key").read_text().split()[-1].encode()
    wrong = new_socket(zmq.PULL, curve_server=True, curve_secretkey=secret)
    with wrong, wrong.get_monitor_socket(zmq.EVENT_DISCONNECTED) as monitor:
        wrong.bind(endpoint)
        assert monitor.poll(PATIENCE * 1000)
        wrong.disable_monitor()


def next_snapshot(proxy):
    return schemas().Snapshot.FromString(proxy.recv_multipart()[1])


@pytest.mark.parametrize("size", [5000, 100_000])
def test_snapshots_reach_a_proxy_after_a_long_subscription(serve, sender, hits_alone, size):
    proxy = new_socket(zmq.XSUB)
    address = proxy.bind(ANY_PORT).addr
    proxy.send(b"\x01" + b"x" * size)
    daemon = serve(
        "-c", hits_alone[0], "--publish", f">{address}", "--window", 0.1, inputs=[sender]
    )
    if size > 65536:
        wait_until(lambda: not proxy.poll(20) and "sent a subscription of over" in daemon.log)
        proxy.send(b"\x00" + b"x" * size)
    proxy.send(b"\x01snapshot")
    assert next_snapshot(proxy).origin.instance == daemon.status()["origin"]["instance"]


def test_a_proxy_that_was_down_gets_only_fresh_snapshots(serve, sender, hits_alone, tmp_path):
    def proxy():
        front = new_socket(zmq.XSUB)
        front.bind(f"ipc://{tmp_path}/proxy")
        front.send(b"\x01snapshot")
        return front

    options = ("-c", hits_alone[0], "--publish", f">ipc://{tmp_path}/proxy", "--window", 0.1)
    with proxy() as first:
        daemon = serve(*options, inputs=[sender])
        next_snapshot(first)
    daemon.wait_for_log("the output .* is disconnected")
    missed = [daemon.status()["origin"]["sequence"] for _ in range(5)]
    with proxy() as second:
        assert next_snapshot(second).origin.sequence >= missed[-1]


def test_a_name_that_hangs_holds_up_no_other_input_and_is_logged(serve, sender, tmp_path):
    stalls = Stalls(tmp_path)
    stalls.flag.touch()
    good = sender.endpoint.replace("127.0.0.1", "four.test")
    daemon = serve("--input", "tcp://slow.test:1", "--input", good, env=stalls.env)
    sender.wait_for_subscriber()
    sender.send([100], [220])
    daemon.status_when(events_received=1)
    stalls.flag.unlink()
    daemon.wait_for_log("slow.test:1 cannot be found by its name")
    stalls.flag.touch()
    assert daemon.stop(signal.SIGTERM) == 0


def test_a_name_may_have_only_an_ipv6_address(serve, tmp_path):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("needs IPv6 on loopback")
    sender = Sender("tcp://[::1]:*", ipv6=True)
    daemon = serve(
        "--input", sender.endpoint.replace("[::1]", "six.test"), env=Stalls(tmp_path).env
    )
    sender.wait_for_subscriber()
    sender.send([100], [220])
    daemon.status_when(events_received=1)
