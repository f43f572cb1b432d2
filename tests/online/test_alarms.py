"""Which alarms a fault raises, that health raises none, and how alarms reach people."""

import json
import os
import re
import signal
import sys

import numpy as np
import pytest

from support.browser import get, get_json
from support.dashboard import HTTP, send_all, url_of
from support.program import (
    DATA,
    ROOT,
    SIM,
    TRUTH,
    fit,
    read_table,
    validation_file,
    write_table,
)
from support.wire import ANY_PORT, Listener, alarms, exported, wait_until

BY_EVENTS = ("--window-events", 20_000, "--window", 10_000)
PATIENT = "limits.no_data = { warning = 9000, bad = 9000 }\n"


@pytest.fixture
def serve(serve, tmp_path):
    """On a slow machine, the test's own pauses would raise `no_data`."""
    (tmp_path / "patient.toml").write_text(PATIENT)

    def patient(*arguments, **options):
        config = () if "--config" in arguments else ("--config", tmp_path / "patient.toml")
        return serve(*arguments, *config, **options)

    return patient


def guide():
    """The shift guide's rows of a fault of `replay`, and its alarms."""
    rows = re.findall(
        r"^\|[^|]+\| `(\w+=[\d.]+)` \|([^|]+)\|", (ROOT / "docs/shift.md").read_text(), re.M
    )
    return {fault: set(re.findall(r"`(\w+)`", checks)) for fault, checks in rows}


FAULTS = {
    "gain_n=0.9": {"gain_n", "class_shares"},
    "gain_e=0.9": {"gain_e"},
    "threshold=45": {"efficiency", "anchor", "class_shares"},
    "dead_n=1": {"missing_signal", "gain_n"},
    "dead_n=0.1": {"missing_signal"},
    "dead_e=1": {"missing_signal", "gain_e", "outside_model"},
    "dead_e=0.1": {"missing_signal", "outside_model"},
    "clip_n=150": {"shape"},
    "clip_e=305": {"shape"},
    "out_of_step=1": {"out_of_step", "outside_model"},
    "pileup=0.1": {"shape", "outside_model"},
}


def replayed(start, serve, table, *faults, calibration=(), events=40_000):
    """The status after two windows."""
    options = [word for fault in faults for word in ("--fault", fault)]
    replay = start(
        "replay",
        table,
        "--to",
        ANY_PORT,
        "--resample",
        "--events",
        events,
        "--batch",
        1000,
        *options,
    )
    endpoint = replay.wait_for_log(r"subscriber on (\S+)")[1]
    daemon = serve(*calibration, "--input", endpoint, *BY_EVENTS)
    return daemon.status_when(events_received=events)


def test_the_shift_guide_has_each_faults_alarms():
    assert guide() == FAULTS


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_raises_exactly_its_alarms(start, serve, fault):
    status = replayed(start, serve, DATA, fault)
    raised = alarms(status)
    assert raised.keys() == FAULTS[fault], raised
    text = " ".join(raised.values())
    if fault.startswith("dead"):
        dead, alive = ("tracker", "calorimeter")[:: 1 if fault.startswith("dead_n") else -1]
        assert dead in text
        assert alive not in text
        assert "pile-up" not in text
    if fault.startswith("clip"):
        assert ("tracker" if fault.startswith("clip_n") else "calorimeter") + " saturates" in text
    if fault.endswith("=0.1") and fault.startswith("dead"):
        assert status["window"]["epsilon"]["value"] == pytest.approx(0.652, abs=0.012)


@pytest.fixture(scope="module")
def with_pileup(events, tmp_path_factory):
    """A calibration of events of which 5% are the sum of two."""
    folder = tmp_path_factory.mktemp("pileup")
    random = np.random.default_rng(1)
    count = len(events["n_hits"])
    other, doubled = random.permutation(count), random.random(count) < 0.05
    data = {name: events[name] + doubled * events[name][other] for name in ("n_hits", "e_sp")}
    fit(folder / "c.pb", "--anchor", 70, "--pileup", data=write_table(folder / "d.csv", data))
    return "-c", folder / "c.pb"


@pytest.mark.parametrize("share", [0, 0.05, 0.1])
def test_pileup_is_refitted_and_leaves_epsilon_alone(start, serve, with_pileup, share):
    status = replayed(
        start, serve, DATA, f"pileup={share}", calibration=with_pileup, events=100_000
    )
    assert status["run_total"]["epsilon"]["value"] == pytest.approx(0.652, abs=0.006)
    assert status["run_total"]["pileup"]["value"] == pytest.approx(share, abs=0.005)
    assert alarms(status).keys() - {"outside_model"} == ({"pileup"} if share > 0.05 else set())


def test_the_pull_between_fit_and_masks_allows_for_the_calibration(start, serve, tmp_path):
    (tmp_path / "c.toml").write_text("""
        trigger = [{ name = "central", bit = 0 }, { name = "all", bit = 1, prescale = 20 }]
        efficiency.pairs = [{ probe = "central", reference = "all" }]
    """)
    replay = start(
        "replay", TRUTH, "--to", ANY_PORT, "--resample", "--events", 10**6, "--reference", 20
    )
    daemon = serve(
        "--input", replay.wait_for_log(r"subscriber on (\S+)")[1], "--config", tmp_path / "c.toml"
    )
    (pair,) = daemon.status_when(events_received=10**6)["run_total"]["trigger_pairs"]
    assert abs(pair["pull"]) < 3


@pytest.mark.parametrize("sample", ["xecs", "mpd"])
def test_events_that_the_calibration_has_not_seen_raise_2_warnings_in_1000_windows_at_most(
    serve, sender, tmp_path, sample
):
    sim, data, anchor = SIM, DATA, 70
    if sample == "mpd":
        sim, data = (validation_file(f"mpd/smm_{name}.csv.gz") for name in ("sim", "data"))
        anchor = 30
    events = read_table(data)
    seen, unseen = ({name: events[name][half::2] for name in ("n_hits", "e_sp")} for half in (0, 1))
    fit(tmp_path / "c.pb", "--anchor", anchor, sim=sim, data=write_table(tmp_path / "d.csv", seen))
    daemon = serve(
        "-c", tmp_path / "c.pb", "--window-events", 1000, "--window", 10_000, inputs=[sender]
    )
    snapshots = Listener.of_snapshots(daemon)
    random = np.random.default_rng(1)
    raised = []
    for window in range(1, 1001):
        drawn = random.integers(len(unseen["e_sp"]), size=(1000, 3000, 10_000)[window % 3])
        sender.send(unseen["n_hits"][drawn].tolist(), unseen["e_sp"][drawn].tolist())
        snapshot = snapshots.until(lambda s, window=window: s.origin.windows_closed == window)
        assert snapshot.window.refit.state == snapshot.window.refit.STATE_OK
        raised += [
            c for c in snapshot.checks if c.level >= c.LEVEL_WARNING and c.since == snapshot.time
        ]
    print(f"{sample}: {len(raised)} warnings")
    assert len(raised) <= 2, raised
    assert all(check.level == check.LEVEL_WARNING for check in raised)


def notifying(folder, code, settings=""):
    """Options for a command that runs Python's `code`, with `out` as a file of its own."""
    program = f"import os, sys, time; out = open(sys.argv[1], 'a'); {code}"
    command = [sys.executable, "-c", program, str(folder / "told; $(x)")]
    (folder / "c.toml").write_text(
        f"{PATIENT}[notify]\ncommand = {json.dumps(command)}\n{settings}"
    )
    (folder / "told; $(x)").touch()
    return ("--config", folder / "c.toml"), lambda: (folder / "told; $(x)").read_text().splitlines()


def test_each_change_is_told_once_and_a_muted_one_when_the_mute_ends(
    serve, sender, events, tmp_path
):
    options, lines = notifying(tmp_path, "out.write(sys.stdin.read())")
    daemon = serve(*options, *BY_EVENTS, inputs=[sender])
    sent = 0

    def told_after(gains, count):
        nonlocal sent
        sent += sum(send_all(sender, events, gain_e=gain, run=7) for gain in gains)
        daemon.status_when(events_received=sent)
        wait_until(lambda: len(lines()) >= count)
        return [(c["check"], c["level"], c["run"]) for c in map(json.loads, lines())]

    first = [("gain_e", "warning", 7), ("gain_e", "good", 7)]
    assert told_after([1, 0.955, 0.955, 1, 1], 2) == first
    daemon.ctl("mute", "gain_e")
    assert told_after([0.955, 1, 1, 0.93], 2) == first
    daemon.ctl("unmute", "gain_e")
    assert told_after([], 3) == [*first, ("gain_e", "bad", 7)]


def test_a_command_that_hangs_is_killed_and_holds_up_nothing(serve, sender, events, tmp_path):
    code = "print(os.getpid(), file=out, flush=True); time.sleep(9999)"
    options, lines = notifying(tmp_path, code, "timeout = 3")
    daemon = serve(*options, *BY_EVENTS, inputs=[sender])
    send_all(sender, events, gain_e=0.955)
    assert "time limit" in daemon.alarm("notify")
    notifying(tmp_path, code, "timeout = 3600")
    daemon.ctl("reload")
    count = send_all(sender, events, gain_e=0.9)
    daemon.status_when(events_received=2 * count)
    wait_until(lambda: len(lines()) == 2)
    assert daemon.stop() == 0
    for pid in lines():
        wait_until(lambda pid=pid: not os.path.exists(f"/proc/{pid}/exe"))


def test_a_failing_command_is_named_and_the_rate_is_limited(serve, sender, events, tmp_path):
    options, lines = notifying(
        tmp_path, "print(1, file=out); sys.exit('no mail')", "per_minute = 2"
    )
    daemon = serve(*options, *BY_EVENTS, inputs=[sender])
    total = sum(send_all(sender, events, gain_e=gain) for gain in [0.955, 1, 1] * 3)
    daemon.status_when(events_received=total)
    assert "status 1: no mail" in daemon.alarm("notify")
    wait_until(lambda: len(lines()) >= 2)
    assert daemon.stop() == 0
    assert len(lines()) == 2


def test_a_mute_is_visible_and_archived_and_outlasts_a_reload_and_a_kill(
    serve, sender, events, tmp_path
):
    options = ("--archive", tmp_path, *BY_EVENTS, *HTTP)
    daemon = serve(*options, inputs=[sender])
    daemon.status_when(events_received=send_all(sender, events, gain_e=0.955))
    assert "there is no check 'gain'" in daemon.ctl("mute", "gain", status=1).stderr
    daemon.ctl("mute", status=2)
    daemon.ctl("mute", "gain_e", "--for", 5000, "--note", "module 7")
    daemon.ctl("reload")
    assert "module 7" in daemon.ctl("status").stdout
    assert get_json(url_of(daemon) + "healthz")["state"] == "muted"
    assert b'centmon_check_muted{check="gain_e"} 1' in get(url_of(daemon) + "metrics").body
    wait_until(lambda: len(list(tmp_path.glob("run-1/summary-*.pb"))) == 2)
    daemon.stop(signal.SIGKILL)
    (archived,) = exported(tmp_path)["alarms"]
    assert (archived["level"], archived["muted"]["note"]) == ("warning", "module 7")

    daemon = serve(*options, inputs=[sender])
    send_all(sender, events, gain_e=0.955, run=2)
    (alarm,) = wait_until(lambda: daemon.status()["alarms"])
    assert alarm["muted"] == archived["muted"]
    daemon.ctl("unmute")
    assert daemon.status()["state"] == "warning"
