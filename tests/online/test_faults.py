"""What goes wrong around a daemon that runs for weeks."""

import fcntl
import glob
import os
import random
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
import zmq

from support.browser import get, get_json
from support.dashboard import HTTP, url_of
from support.program import DATA, PROGRAM, SLOWDOWN, centmon, strict_json
from support.stalls import Stalls
from support.wire import (
    ANY_PORT,
    PATIENCE,
    Flood,
    Listener,
    Sender,
    alarms,
    exported,
    new_socket,
    schemas,
    wait_until,
)


def require_namespaces(kind):
    if subprocess.run(["unshare", kind, "true"], capture_output=True).returncode != 0:
        pytest.skip(f"needs the right to run `unshare {kind}`")


def test_a_publisher_may_start_late_and_start_again(serve, tmp_path):
    endpoint = f"ipc://{tmp_path}/daq"
    daemon = serve("--input", endpoint)
    for life in (1, 2):
        sender = Sender(endpoint)
        sender.wait_for_subscriber()
        for _ in range(3):
            sender.send([100], [220])
        status = daemon.status_when(events_received=3 * life)
        sender.close()
    assert (status["batches_lost"], status["source_restarts"], status["messages_malformed"]) == (
        0,
        1,
        0,
    )


def test_good_messages_flow_again_after_an_oversized_one(serve, sender):
    daemon = serve(inputs=[sender])
    sender.send([100], [220])
    sender.socket.send_multipart([b"events", bytes(17_000_000)])
    sender.sequence += 1
    sender.wait_for_subscriber()
    sender.send([100], [220])
    status = daemon.status_when(events_received=2)
    assert (status["batches_lost"], status["messages_too_large"]) == (1, 1)
    daemon.wait_for_log("over largest_message_megabytes")


def test_a_batch_over_the_limit_of_events_is_counted(serve, sender):
    daemon = serve(inputs=[sender])
    sender.send([100] * (2**20 + 1), [220] * (2**20 + 1))
    sender.send([100] * 2**20, [220] * 2**20)
    status = daemon.status_when(events_received=2**20)
    assert (status["messages_too_large"], status["batches_lost"]) == (1, 0)


def test_under_overload_snapshots_keep_coming_and_every_batch_is_accounted_for(serve, events):
    sender = Sender(sndhwm=100)
    daemon = serve("--window", 0.2, inputs=[sender])
    stalled = Listener.stalled(daemon, sender)
    snapshots = Listener.of_snapshots(daemon)
    with Flood(sender, events):
        lossy = [snapshots.until(lambda s: s.window.counters.batches_lost) for _ in range(3)]
    assert "data_loss" in [c.check for c in lossy[-1].checks if c.level >= c.LEVEL_WARNING]

    def accounted():
        sender.send([], [])
        status = daemon.status()
        return status["batches_received"] + status["batches_lost"] == sender.sequence

    wait_until(accounted, "received and lost to add up to sent")
    stalled.socket.close()


def test_sigterm_with_a_stalled_peer_exits_and_saves_the_last_snapshot(
    serve, sender, events, tmp_path
):
    daemon = serve("--archive", tmp_path, "--window", 1000, inputs=[sender])
    stalled = Listener.stalled(daemon, sender)
    results = Listener.of_results(daemon, sender)
    for _ in range(30):
        sender.send(events["n_hits"], events["e_sp"])
        results.receive()
    assert daemon.stop() == 0
    stalled.socket.close()
    assert exported(tmp_path)["events_received"] == 30 * 25597


def test_binding_a_path_takes_it_from_nobody(serve, sender, calibration, tmp_path):
    (tmp_path / "notes").write_text("keep")
    daemon = serve("--publish", f"ipc://{tmp_path}/socket", inputs=[sender])
    for name, message in {"notes": "binding would delete it", "socket": "another process"}.items():
        arguments = [
            "-c",
            calibration,
            "--input",
            sender.endpoint,
            "--publish",
            f"ipc://{tmp_path}/{name}",
        ]
        assert message in centmon("serve", *arguments, status=2).stderr
    assert (tmp_path / "notes").read_text() == "keep"
    daemon.stop(signal.SIGKILL)
    assert serve("--publish", f"ipc://{tmp_path}/socket", inputs=[sender]).status()["run"] == 0


def test_two_daemons_cannot_share_an_archive(serve, sender, calibration, tmp_path):
    serve("--archive", tmp_path, inputs=[sender])
    arguments = ["-c", calibration, "--input", sender.endpoint, "--archive", tmp_path]
    assert "in use by another daemon" in centmon("serve", *arguments, status=2).stderr


def test_a_full_or_read_only_disk_is_an_alarm_that_clears(serve, sender, tmp_path):
    require_namespaces("--mount")
    (tmp_path / "run-1").mkdir()
    prefix = ["unshare", "--mount"]
    daemon = serve("--archive", tmp_path, "--window", 0.1, inputs=[sender], prefix=prefix)
    sender.send([100], [220])
    inside = ["nsenter", "--mount", "--target", str(daemon.process.pid), "sh", "-c"]
    for cause, options in {"No space left": "size=4k", "Read-only file system": "ro"}.items():
        subprocess.run([*inside, f"mount -t tmpfs -o {options} none {tmp_path}/run-1"], check=True)
        wait_until(lambda cause=cause: cause in alarms(daemon.status()).get("archive", ""), cause)
        sender.send([100], [220])
        subprocess.run([*inside, f"umount --lazy {tmp_path}/run-1"], check=True)
        wait_until(lambda: "archive" not in alarms(daemon.status()))
    daemon.status_when(events_received=3)


def test_a_run_that_ends_on_a_full_disk_is_archived_once_there_is_room(serve, sender, tmp_path):
    require_namespaces("--mount")
    (tmp_path / "run-1").mkdir()
    mount = f'mount -t tmpfs -o size=4k none {tmp_path}/run-1 && exec "$@"'
    prefix = ["unshare", "--mount", "sh", "-c", mount, "sh"]
    daemon = serve("--archive", tmp_path, inputs=[sender], prefix=prefix)
    sender.send([100] * 7, [220] * 7, run=1)
    sender.send([100], [220], run=2)
    wait_until(lambda: daemon.status() and list(tmp_path.glob("run-2/summary-*.pb")))
    assert "No space left" in alarms(daemon.status())["archive"]
    inside = ["nsenter", "--mount", "--target", str(daemon.process.pid)]
    subprocess.run([*inside, "umount", "--lazy", tmp_path / "run-1"], check=True)
    wait_until(lambda: "archive" not in alarms(daemon.status()))
    first = exported(tmp_path, "--run", 1)
    assert (first["events_received"], first["run_ended"]) == (7, True)


def test_a_daemon_starts_on_a_read_only_disk_but_not_with_a_wrong_path(
    serve, sender, calibration, tmp_path
):
    (tmp_path / "file").write_text("")
    arguments = ["-c", calibration, "--input", sender.endpoint, "--archive", tmp_path / "file/a"]
    assert "cannot be written" in centmon("serve", *arguments, status=2).stderr

    require_namespaces("--mount")
    (tmp_path / "disk").mkdir()
    mount = f'mount -t tmpfs -o ro none {tmp_path}/disk && exec "$@"'
    prefix = ["unshare", "--mount", "sh", "-c", mount, "sh"]
    daemon = serve("--archive", tmp_path / "disk/archive", inputs=[sender], prefix=prefix)
    assert "Read-only file system" in alarms(daemon.status())["archive"]
    sender.send([100], [220])
    daemon.status_when(events_received=1)
    inside = ["nsenter", "--mount", "--target", str(daemon.process.pid)]
    subprocess.run([*inside, "umount", "--lazy", tmp_path / "disk"], check=True)
    wait_until(lambda: "archive" not in alarms(daemon.status()))
    assert exported(tmp_path / "disk/archive")["events_received"] == 1


@pytest.mark.parametrize("from_the_start", [False, True])
def test_a_disk_that_hangs_is_an_alarm_and_holds_up_neither_http_nor_the_end(
    serve, sender, hits_alone, tmp_path, from_the_start
):
    stalls = Stalls(tmp_path)
    (tmp_path / "archive").mkdir()
    if from_the_start:
        stalls.flag.touch()
    options = ("-c", hits_alone[0], "--archive", tmp_path / "archive", "--window", 0.5, *HTTP)
    daemon = serve(*options, inputs=[sender], env=stalls.env)
    sender.send([100], [220])
    daemon.status_when(events_received=1)
    stalls.flag.touch()
    assert "has not answered" in daemon.alarm("archive")
    assert get(url_of(daemon) + "runs.json").status == 503
    assert [get(url_of(daemon) + path).status for path in ("healthz", "metrics")] == [200, 200]
    if from_the_start:
        stalls.flag.unlink()
        wait_until(lambda: "archive" not in alarms(daemon.status()))
        assert exported(tmp_path / "archive")["events_received"] == 1
    assert daemon.stop() == 0


def test_an_archive_that_was_read_too_slowly_is_kept_for_whoever_asks_again(
    serve, sender, hits_alone, tmp_path
):
    stalls = Stalls(tmp_path)
    (tmp_path / "archive/run-7").mkdir(parents=True)
    options = ("-c", hits_alone[0], "--archive", tmp_path / "archive", *HTTP)
    daemon = serve(*options, inputs=[sender], env=stalls.env)
    daemon.status()
    threads = Path(f"/proc/{daemon.process.pid}/task")
    stalls.flag.touch()
    assert get(url_of(daemon) + "runs.json").status == 503
    reader = next(t for t in threads.iterdir() if (t / "comm").read_text() == "centmon runs\n")
    stalls.flag.unlink()
    wait_until(lambda: not reader.exists())
    stalls.flag.touch()  # So a second reading would be as slow as the first.
    assert get_json(url_of(daemon) + "runs.json") == {"runs": [7]}


def test_50_kills_leave_every_file_readable_and_lose_two_windows_at_most(
    serve, events, hits_alone, tmp_path
):
    chance = random.Random(1)
    window = 0.1 * SLOWDOWN
    archived = 0
    for _ in range(50):
        sender = Sender()
        daemon = serve(
            "-c", hits_alone[0], "--archive", tmp_path, "--window", window, inputs=[sender]
        )
        daemon.status()  # The fits are ready, so windows close on time from here on.
        sent = []
        # The kill's moment is the test's input, not a wait for something to happen.
        deadline = time.monotonic() + chance.uniform(1, 4) * window
        while time.monotonic() < deadline:
            sender.send(events["n_hits"][:100], events["e_sp"][:100])
            sent.append(time.time())
            time.sleep(window / 20)
        daemon.stop(signal.SIGKILL)
        sender.close()
        summaries = [read_archived(path) for path in tmp_path.glob("run-1/summary-*.pb")]
        kept = max((s.counters.events_received for s in summaries), default=0) - archived
        due = sum(moment < sent[-1] - 2 * window for moment in sent)
        assert 100 * due <= kept <= 100 * len(sent)
        archived += kept
    for path in tmp_path.glob("run-1/*.pb"):
        centmon("export", path)
    merged = strict_json(centmon("merge", tmp_path, "--json").stdout)
    assert merged["events_received"] == merged["run_total"]["events"] == archived
    assert merged["incomplete"]


def read_archived(path):
    return schemas().Snapshot.FromString(schemas().StoredFile.FromString(path.read_bytes()).payload)


def one_life(serve, calibration, archive, events, **options):
    """Runs a daemon for one batch of run 1, and gives its last status and its log."""
    sender = Sender()
    daemon = serve("-c", calibration, "--archive", archive, inputs=[sender], **options)
    sender.send([100] * events, [220] * events)
    status = wait_until(lambda: (now := daemon.status())["events_received"] and now)
    assert daemon.stop() == 0
    sender.close()
    return status, daemon.log


def test_a_damaged_summary_is_named_and_the_run_resumes_without_it(serve, hits_alone, tmp_path):
    one_life(serve, hits_alone[0], tmp_path, 1)
    (first,) = tmp_path.glob("run-1/summary-*.pb")
    one_life(serve, hits_alone[0], tmp_path, 10)
    first.write_bytes(first.read_bytes()[:-9])
    status, log = one_life(serve, hits_alone[0], tmp_path, 100)
    assert (status["events_received"], status["incomplete"]) == (111, True)
    assert f"{first.name}: the file is cut short" in log


def with_faked_clock(**settings):
    libraries = glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")
    if not libraries or os.environ.get("CENTMON_SANITIZE"):
        pytest.skip("needs libfaketime, and a program without sanitizers")
    return os.environ | {"LD_PRELOAD": libraries[0], "FAKETIME_DONT_FAKE_MONOTONIC": "1"} | settings


def test_a_run_resumes_from_its_last_daemon_though_the_clock_was_set_back(
    serve, hits_alone, tmp_path
):
    ahead, _ = one_life(serve, hits_alone[0], tmp_path, 1, env=with_faked_clock(FAKETIME="+400d"))
    one_life(serve, hits_alone[0], tmp_path, 10)
    status, _ = one_life(serve, hits_alone[0], tmp_path, 100)
    assert ahead["time"] > status["time"]
    assert status["events_received"] == exported(tmp_path)["events_received"] == 111


def test_a_log_that_nobody_reads_holds_up_neither_the_daemon_nor_its_end(
    calibration, sender, tmp_path
):
    reading, writing = os.pipe()
    os.write(writing, bytes(fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, 4096)))
    control = f"ipc://{tmp_path}/control"
    sockets = ["--input", sender.endpoint, "--publish", ANY_PORT, "--control", control]
    archive = tmp_path / "archive"
    command = [PROGRAM, "serve", "-c", calibration, *sockets, "--archive", archive]
    daemon = subprocess.Popen(command, stderr=writing)
    try:
        sender.wait_for_subscriber()
        for run in (1, 2):
            sender.send([100], [220], run=run)
        asking = ["ctl", control, "status", "--json", "--timeout", PATIENCE]
        wait_until(lambda: strict_json(centmon(*asking).stdout)["run"] == 2)
        daemon.terminate()
        assert daemon.wait(PATIENCE) == 0
    finally:
        daemon.kill()
        os.close(reading)
        os.close(writing)
    assert exported(archive, "--run", 2)["events_received"] == 1


def test_a_jump_of_the_wall_clock_disturbs_no_window(serve, sender, tmp_path):
    offset = tmp_path / "offset"
    offset.write_text("+0")
    environment = with_faked_clock(FAKETIME_TIMESTAMP_FILE=str(offset), FAKETIME_NO_CACHE="1")
    daemon = serve("--window", 0.1, inputs=[sender], env=environment)
    snapshots = Listener.of_snapshots(daemon)
    for run, jump in enumerate(("+400d", "-400d"), 1):
        (tmp_path / "next").write_text(jump)
        (tmp_path / "next").replace(offset)
        sender.send([100], [220], run=run)
        snapshot = snapshots.until(lambda s, run=run: s.run == run and s.window.events)
        assert snapshot.time == pytest.approx(time.time(), abs=3600)
        assert [c.check for c in snapshot.checks if c.level >= c.LEVEL_WARNING] == []
    # The log does go by the wall clock, which shows that the jump took place.
    logged = daemon.wait_for_log(r"(\d{4})-\S+ \S+ info: run 1 ended")[1]
    assert int(logged) < time.localtime().tm_year


def test_a_link_that_is_cut_without_a_reset_is_noticed_and_comes_back(start, serve, tmp_path):
    require_namespaces("--net")
    if not shutil.which("ip"):
        pytest.skip("needs ip, of iproute2")
    endpoint = "tcp://127.0.0.1:5555"
    sockets = ["--publish", f"ipc://{tmp_path}/publish", "--control", f"ipc://{tmp_path}/control"]
    prefix = ["unshare", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]
    daemon = serve("--input", endpoint, *sockets, prefix=prefix)
    inside = ["nsenter", "--net", "--target", str(daemon.process.pid)]
    first = start("replay", DATA, "--to", endpoint, "--loop", "--rate", 100, prefix=inside)
    wait_until(lambda: daemon.status()["events_received"])

    subprocess.run([*inside, "ip", "link", "set", "lo", "down"], check=True)
    first.stop(signal.SIGKILL)
    daemon.wait_for_log("is disconnected")
    subprocess.run([*inside, "ip", "link", "set", "lo", "up"], check=True)
    start("replay", DATA, "--to", endpoint, "--run", 2, prefix=inside)
    daemon.status_when(run=2, events_received=25597)


def test_a_request_from_a_peer_that_leaves_does_not_block_control(serve, sender):
    daemon = serve(inputs=[sender])
    socket = new_socket(zmq.REQ, linger=1000)
    socket.connect(daemon.control)
    socket.send(
        schemas().ControlRequest(verb=schemas().ControlRequest.VERB_END_RUN).SerializeToString()
    )
    socket.close()
    daemon.wait_for_log("ended by a command")
    assert daemon.status()["events_received"] == 0
