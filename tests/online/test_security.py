"""Keys on every socket."""

import stat

import pytest
import zmq
from zmq.utils.monitor import recv_monitor_message

from support.program import DATA, centmon, strict_json
from support.wire import ANY_PORT, PATIENCE, new_socket, wait_until


@pytest.fixture
def keys(tmp_path):
    for name in ("daemon", "daq", "crew", "stranger"):
        centmon("keygen", tmp_path / name)
    return lambda name: tmp_path / name


def as_client(keys, name, server="daemon"):
    return ["--key", keys(f"{name}.key"), "--server-key", keys(f"{server}.pub")]


def key_in(path):
    return path.read_text().split()[-1].encode()


def test_secret_keys_are_private_and_never_overwritten(keys):
    assert stat.S_IMODE(keys("crew.key").stat().st_mode) == 0o600
    before = keys("crew.key").read_text()
    centmon("keygen", keys("crew"), status=2)
    assert keys("crew.key").read_text() == before
    keys("crew.key").chmod(0o644)
    assert (
        "chmod 600" in centmon("watch", "ipc://unused", *as_client(keys, "crew"), status=2).stderr
    )


def test_only_allowed_keys_get_data_or_control(start, serve, keys):
    replay = start(
        "replay", DATA, "--to", ANY_PORT, "--key", keys("daq.key"), "--allow", keys("daemon.pub")
    )
    endpoint = replay.wait_for_log(r"subscriber on (\S+)")[1]
    options = [*as_client(keys, "daemon", server="daq"), "--allow", keys("crew.pub")]
    daemon = serve("--input", endpoint, "--results", "tcp://127.0.0.1:0", "--window", 0.1, *options)
    crew = as_client(keys, "crew")
    daemon.status_when(*crew, events_received=25597)
    watched = centmon("watch", daemon.publish, "--json", "--count", 1, *crew).stdout
    assert strict_json(watched)["events_received"] == 25597

    stranger = {
        "curve_secretkey": key_in(keys("stranger.key")),
        "curve_publickey": key_in(keys("stranger.pub")),
        "curve_serverkey": key_in(keys("daemon.pub")),
    }
    for kind, address in [
        (zmq.SUB, daemon.publish),
        (zmq.SUB, daemon.address("results on")),
        (zmq.REQ, daemon.control),
    ]:
        for credentials in (stranger, {}):
            socket = new_socket(kind, **credentials)
            monitor = socket.get_monitor_socket(
                zmq.EVENT_HANDSHAKE_SUCCEEDED | zmq.EVENT_DISCONNECTED
            )
            monitor.rcvtimeo = PATIENCE * 1000
            socket.connect(address)
            assert recv_monitor_message(monitor)["event"] == zmq.EVENT_DISCONNECTED
            socket.disable_monitor()
            socket.close()
    centmon(
        "ctl", daemon.control, "reset", "--timeout", 0.5, *as_client(keys, "stranger"), status=1
    )
    assert daemon.status(*crew)["events_received"] == 25597
    daemon.stop()
    assert key_in(keys("daemon.key")).decode() not in daemon.log


def test_a_bound_input_takes_events_only_from_allowed_keys(start, serve, keys):
    keys("daq.pub").write_text(f"\n {keys('daq.pub').read_text()}", "utf-16", newline="\r\n")
    allowed = ["--allow", keys("daq.pub"), "--allow", keys("crew.pub")]
    daemon = serve("--pull", f"@{ANY_PORT}", "--key", keys("daemon.key"), *allowed)
    sending = ["replay", DATA, "--push", "--to", ">" + daemon.address("input from")]
    start(*sending, "--run", 666, *as_client(keys, "stranger"))
    daemon.wait_for_log("keys .* do not match")
    start(*sending, "--run", 1, *as_client(keys, "daq"))
    crew = as_client(keys, "crew")
    wait_until(lambda: daemon.status(*crew)["events_received"] == 25597)
    assert daemon.status(*crew)["totals"]["events_received"] == 25597


def test_control_is_off_unless_asked_for(start, calibration, sender):
    daemon = start("serve", "-c", calibration, "--input", sender.endpoint, "--publish", ANY_PORT)
    daemon.wait_for_log("info: ready")
    assert "control" not in daemon.log


def test_keys_without_a_list_of_clients_are_refused(keys, calibration, sender):
    arguments = ["-c", calibration, "--input", sender.endpoint, "--publish", ANY_PORT]
    result = centmon("serve", *arguments, *as_client(keys, "daemon", server="daq"), status=2)
    assert "at least one allowed client" in result.stderr
