"""Memory and time under long loads. These depend on the machine, so they run only on request."""

import os
import re
import shutil
import subprocess
import time

import numpy as np
import pytest
from playwright.sync_api import expect

from support.browser import Tab, chromium
from support.dashboard import HTTP, url_of
from support.marks import long_running
from support.program import DATA, PROGRAM, SIM
from support.wire import Flood, Listener, Sender, schemas, wait_until

pytestmark = long_running


def test_a_billion_events_in_a_thousand_runs_are_counted_exactly_in_steady_memory(
    serve, sender, events, tmp_path
):
    daemon = serve("--archive", tmp_path, "--archive-mb", 20, "--window", 1, inputs=[sender])
    snapshots = Listener.of_snapshots(daemon)
    batch = schemas().EventBatch
    body = batch(
        n_hits=events["n_hits"][:2000].tolist(), e_sp=events["e_sp"][:2000].tolist()
    ).SerializeToString()
    megabytes = {}
    for run in range(1, 1001):
        for i in range(500):
            head = batch(run=run, sequence=500 * run + i).SerializeToString()
            sender.socket.send_multipart([b"events", head + body])
            if i % 100 == 0:
                sender.socket.send_multipart([b"events", body[:-1]])
        if run > 2:
            ended = snapshots.until(lambda s, run=run: s.run_ended and s.run == run - 2)
            assert ended.counters.events_received == 10**6
        megabytes[run] = daemon.megabytes()
    totals = daemon.status_when(run=1000, events_received=10**6)["totals"]
    assert (totals["events_received"], totals["messages_malformed"], totals["batches_lost"]) == (
        10**9,
        5000,
        0,
    )
    print(f"memory: {megabytes[100]:.1f} MB after 100 runs, {megabytes[1000]:.1f} MB after 1,000")
    assert megabytes[1000] == pytest.approx(megabytes[100], rel=0.1)


def test_memory_does_not_follow_the_number_of_archived_files(serve, sender, tmp_path):
    megabytes = []
    for windows in (0, 200_000):
        archive = tmp_path / str(windows)
        (archive / "run-1").mkdir(parents=True)
        for i in range(windows):
            (archive / f"run-1/window-20260101T000000Z-0123456789abcdef-{i}.pb").touch()
        daemon = serve("--archive", archive, inputs=[sender])
        sender.send([100], [220], run=2)
        wait_until(lambda d=daemon, a=archive: d.status() and list(a.glob("run-2/summary-*.pb")))
        megabytes.append(daemon.megabytes())
        daemon.stop()
    print(f"MB with an empty archive and with 200,000 windows: {megabytes}")
    assert megabytes[1] == pytest.approx(megabytes[0], rel=0.1)


def test_memory_is_flat_under_overload_with_a_stalled_subscriber(serve, events):
    sender = Sender(sndhwm=100)
    daemon = serve("--window", 1, inputs=[sender])
    stalled = Listener.stalled(daemon, sender)
    snapshots = Listener.of_snapshots(daemon)
    with Flood(sender, events):
        samples = [(snapshots.receive().counters, daemon.megabytes()) for _ in range(20)]
    stalled.socket.close()
    counters, megabytes = samples[-1]
    overload = 1 + counters.batches_lost / counters.batches_received
    print(f"load {overload:.1f}: {samples[4][1]:.1f} MB after 5 s, {megabytes:.1f} MB after 20 s")
    assert overload >= 2
    assert megabytes == pytest.approx(samples[4][1], rel=0.05)
    assert megabytes < 100


def test_ten_times_the_rows_take_ten_times_as_long_in_the_same_memory(tmp_path):
    rows = np.array(subprocess.check_output(["zcat", DATA], text=True).splitlines()[1:])
    million = "\n".join(np.random.default_rng(1).choice(rows, 10**6)) + "\n"
    cost = {}
    for millions in (1, 10):
        (tmp_path / "d.csv").write_text("n_hits,e_sp\n" + million * millions)
        command = [
            PROGRAM,
            "fit",
            "--sim",
            SIM,
            "--data",
            tmp_path / "d.csv",
            "-o",
            tmp_path / "c.pb",
            "--anchor",
            "70",
        ]
        start = time.monotonic()
        report = subprocess.run(
            ["time", "-f", "%M kB", *command], capture_output=True, text=True, check=True
        ).stderr
        cost[millions] = time.monotonic() - start, int(re.search(r"(\d+) kB", report)[1]) / 1000
    print(f"seconds and MB for 1 and 10 million rows: {cost}")
    assert cost[10][0] <= 12 * cost[1][0]
    assert cost[10][1] == pytest.approx(cost[1][1], rel=0.05)


def test_the_page_of_ten_thousand_runs_begins_early_and_opens_again_quickly(
    serve, sender, events, tmp_path
):
    daemon = serve("--archive", tmp_path, *HTTP, inputs=[sender])
    sender.send(events["n_hits"], events["e_sp"])
    daemon.status_when(events_received=len(events["n_hits"]))
    daemon.ctl("end-run")
    for run in range(2, 10_001):
        shutil.copytree(tmp_path / "run-1", tmp_path / f"run-{run}", copy_function=os.link)
    seconds = []
    with chromium() as browser:
        for _ in range(2):
            page = Tab(browser).page
            start = time.monotonic()
            page.goto(url_of(daemon) + "runs")
            page.locator("#runs tbody tr").first.wait_for()
            seconds.append(time.monotonic() - start)
            expect(page.locator("#period")).to_contain_text("10,000 runs", timeout=300_000)
            seconds.append(time.monotonic() - start)
            page.close()
    first, whole, _, again = seconds
    print(f"first rows after {first:.1f} s, all after {whole:.1f} s, and again in {again:.1f} s")
    assert max(first, again) < whole / 3
