"""The HTTP server, with clients that behave and clients that do not."""

import contextlib
import email.utils
import gzip
import re
import select
import signal
import socket
import subprocess
import time
from urllib.parse import urlsplit

import pytest

from support.browser import get, get_json
from support.dashboard import HTTP, archived_run, send_all, url_of
from support.program import centmon
from support.wire import ANY_PORT, PATIENCE, Daemon, wait_until


@pytest.fixture(scope="module")
def url(calibration):
    daemon = Daemon("-c", calibration, "--input", "@" + ANY_PORT, "--window", 1000, *HTTP)
    daemon.wait_until_ready()
    yield url_of(daemon)
    assert daemon.stop() == 0


def connect(url):
    return socket.create_connection(("127.0.0.1", urlsplit(url).port), PATIENCE)


def all_of(client):
    return b"".join(iter(lambda: client.recv(65536), b""))


def stalled_readers(url, count):
    """Clients that ask for far more than their sockets hold, and read none of it."""
    clients = [connect(url) for _ in range(count)]
    for client in clients:
        client.sendall(b"GET /static/jsroot.min.js HTTP/1.1\r\n\r\n" * 20)
    for client in clients:
        assert select.select([client], [], [], PATIENCE)[0]
    return clients


@pytest.mark.parametrize(
    ("sent", "status"),
    [
        (b"GET /" + b"a" * 100_000 + b" HTTP/1.1\r\n\r\n", 414),
        (b"GET / HTTP/1.1\r\n" + b"A: b\r\n" * 20_000 + b"\r\n", 431),
        (b"GET / HTTP/1.1\r\nContent-Length: 9000000000\r\n\r\n", 413),
        (b"GET / HTTP/1.1\r\nContent-Length: 5\r\n\r\n", 413),
        (b"GET / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n", 413),
        (b"POST /healthz HTTP/1.1\r\nContent-Length: 2\r\n\r\n{}", 405),
        (b"\x16\x03\x01 not HTTP\r\n\r\n", 400),
        (b"GET / HTTP/1.1\r\nHost: never finished", 408),
    ],
    ids=lambda value: value if isinstance(value, int) else "",
)
def test_a_bad_request_is_refused_and_its_connection_ended(url, sent, status):
    with connect(url) as client:
        client.sendall(sent)
        assert all_of(client).startswith(b"HTTP/1.1 %d " % status)
    assert get(url + "healthz").status == 200


def test_a_request_that_trickles_in_does_not_move_its_deadline(url):
    with connect(url) as client:
        client.sendall(b"GET / HTTP/1.1\r\nA: ")
        for _ in range(600):
            if select.select([client], [], [], 0.1)[0]:
                break
            client.sendall(b"a")
        assert select.select([client], [], [], 0)[0]
        assert client.recv(12) == b"HTTP/1.1 408"


@pytest.mark.parametrize(
    "path",
    ["nothing", "static/../CMakeLists.txt", "window/nothing/root.json", "runs/../snapshot.json"],
)
def test_an_unknown_path_is_not_found(url, path):
    assert get(url + path).status == 404


def test_an_archived_run_is_shown_without_what_was_reset(serve, sender, tmp_path):
    daemon = serve("--archive", tmp_path, *HTTP, inputs=[sender])
    sender.send([100] * 9, [220] * 9)
    daemon.status_when(events_received=9)
    daemon.ctl("reset")
    sender.send([100], [220])
    wait_until(lambda: daemon.status() and len(list(tmp_path.glob("run-1/summary-*.pb"))) == 2)
    assert archived_run(daemon, 1)["events_received"] == 1


def test_requests_sent_together_are_answered_in_order(url):
    with connect(url) as client:
        client.sendall(
            b"GET /healthz HTTP/1.1\r\n\r\nHEAD / HTTP/1.1\r\n\r\nGET /x HTTP/1.0\r\n\r\n"
        )
        answers = all_of(client)
    assert re.findall(rb"HTTP/1.1 (\d+)", answers) == [b"200", b"200", b"404"]
    assert b"<html" not in answers


def test_an_answer_is_zipped_only_on_request_and_not_sent_twice(url):
    plain = get(url + "snapshot.json")
    assert plain.headers["Content-Encoding"] is None
    assert gzip.decompress(get(url + "snapshot.json", **{"Accept-Encoding": "br, gzip"}).body) == (
        plain.body
    )
    assert get(url + "snapshot.json", **{"Accept-Encoding": "gzip;q=0"}).body == plain.body
    assert get(url + "snapshot.json", **{"If-None-Match": plain.headers["ETag"]}).status == 304


@pytest.mark.parametrize(
    ("codings", "zipped"),
    [("deflate;q=0, gzip", True), ("*", True), ("*, GZIP; Q=0.0", False), ("gzip;q=0.01", True)],
)
def test_gzip_goes_by_the_whole_list(url, codings, zipped):
    answer = get(url + "snapshot.json", **{"Accept-Encoding": codings})
    assert (answer.headers["Content-Encoding"] == "gzip") == zipped


@pytest.mark.parametrize(
    ("target", "status"),
    [
        ("/%68ealth%7A?%", 200),
        ("http://localhost/healthz", 200),
        ("HTTP://localhost:1", 200),
        ("/run%2Fh.json", 404),
        ("/health%7", 400),
        ("healthz", 400),
    ],
)
def test_a_target_may_be_encoded_or_absolute(url, target, status):
    with connect(url) as client:
        client.sendall(f"\r\nGET {target} HTTP/1.0\r\n\r\n".encode())
        assert all_of(client).startswith(b"HTTP/1.1 %d " % status)


def test_an_answer_has_a_date_and_tags_compare_weakly(url):
    headers = get(url + "metrics").headers
    date = email.utils.parsedate_to_datetime(headers["Date"])
    assert date.timestamp() == pytest.approx(time.time(), abs=PATIENCE)
    tags = '"other", ' + headers["ETag"].removeprefix("W/")
    assert get(url + "metrics", **{"If-None-Match": tags}).status == 304


def test_a_foreign_host_is_refused_only_if_names_are_listed(url, serve, sender):
    assert get(url + "healthz", Host="proxy.example").status == 200
    listed = url_of(serve(*HTTP, "--http-host", "Crew.example", inputs=[sender]))
    hosts = ["proxy.example", "crew.example.proxy.example", "crew.EXAMPLE.:80", "127.0.0.1"]
    assert [get(listed + "healthz", Host=host).status for host in hosts] == [421, 421, 200, 200]
    with connect(listed) as client:
        client.sendall(b"GET http://proxy.example/ HTTP/1.1\r\nHost: crew.example\r\n\r\n")
        assert all_of(client).startswith(b"HTTP/1.1 421 ")


def test_more_idle_connections_than_the_limit_lock_no_one_out(url):
    with contextlib.ExitStack() as stack:
        for _ in range(400):
            stack.enter_context(connect(url))
        assert get(url + "healthz").status == 200


def test_clients_that_never_read_delay_neither_the_others_nor_the_end(serve, sender, events):
    daemon = serve(*HTTP, inputs=[sender])
    daemon.status()  # So that its start does not use up the readers' time.
    stalled = stalled_readers(url_of(daemon), 40)
    count = send_all(sender, events)
    daemon.status_when(events_received=count)
    assert get_json(url_of(daemon) + "summary.json")["events_received"] == count
    # The first of them still gets all that it asked for, so nobody waited for it to be dropped.
    with stalled.pop(0) as first:
        first.sendall(b"GET /nothing HTTP/1.0\r\n\r\n")
        assert all_of(first).count(b"HTTP/1.1 200 OK\r\n") == 20
    assert daemon.stop() == 0
    for client in stalled:
        client.close()


def test_a_slow_reader_is_served_for_as_long_as_it_reads(url):
    """It takes 30 kB a second, for longer than the 10 s after which a stalled one is dropped."""
    with socket.socket() as client:
        client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 16384)
        client.settimeout(PATIENCE)
        client.connect(("127.0.0.1", urlsplit(url).port))
        request = b"GET /static/jsroot.min.js HTTP/1.1\r\n\r\n"
        client.sendall(request * 4 + b"GET /nothing HTTP/1.0\r\n\r\n")
        received = b""
        for _ in range(120):
            received += client.recv(3000)
            time.sleep(0.1)  # The pace is the test's input.
        assert (received + all_of(client)).count(b"HTTP/1.1 200 OK\r\n") == 4


def test_an_address_in_use_is_named(url, calibration):
    address = urlsplit(url).netloc
    words = ["--input", "@" + ANY_PORT, "--publish", ANY_PORT, "--http", address]
    error = centmon("serve", "-c", calibration, *words, status=2).stderr
    assert f"{address}: the address is already in use" in error


@pytest.mark.parametrize("address", ["127.0.0.1", "127.0.0.1:70000", "http://127.0.0.1:0"])
def test_a_wrong_address_is_told_its_form(calibration, address):
    words = ["--input", "@" + ANY_PORT, "--publish", ANY_PORT, "--http", address]
    assert "HOST:PORT" in centmon("serve", "-c", calibration, *words, status=2).stderr


def test_health_has_the_state_and_the_alarms(serve, sender, events):
    daemon = serve(*HTTP, "--window-events", 20_000, "--window", 10_000, inputs=[sender])
    health = url_of(daemon) + "healthz"
    assert get_json(health)["state"] == "no_data"
    send_all(sender, events, run=7)
    wait_until(lambda: get_json(health)["state"] == "good")
    send_all(sender, events, gain_e=0.85, run=7)
    wait_until(lambda: get_json(health)["state"] == "bad")
    assert get_json(health)["run"] == 7
    assert "gain_e" in [alarm["check"] for alarm in get_json(health)["alarms"]]


def test_a_merger_serves_the_sum_of_its_daemons(serve, sender, events):
    daemon = serve("--window", 0.2, inputs=[sender])
    merger = serve(*HTTP, "--window", 0.2, "--input", daemon.publish, command="merge")
    count = send_all(sender, events)
    wait_until(lambda: get_json(url_of(merger) + "summary.json")["events_received"] == count)
    assert b"<title>centmon" in get(url_of(merger)).body


def test_the_demo_prints_an_address_that_shows_its_run(start):
    demo = start("demo", *HTTP, stdout=subprocess.DEVNULL)
    page = demo.wait_for_log(r"dashboard at (http://127\.0\.0\.1:\d+/)")[1]
    wait_until(lambda: get_json(page + "summary.json")["run"] == 8120)
    assert get(page, Host="proxy.example").status == 421
    assert demo.stop(signal.SIGINT) == 0
