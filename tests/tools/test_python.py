"""The Python package, and the examples in C, C++ and Python beside the program."""

import pickle
import subprocess
import sys
import threading
import tracemalloc

import numpy as np
import pytest
from distributed import Client, LocalCluster

import centmon as package
from centmon import distributed
from support.program import DATA, ROOT, SIM, centmon, classify, read_table, strict_json, write_table
from support.wire import ANY_PORT, PATIENCE, wait_until

EXAMPLES = ROOT / "build" / "tests" / "examples"
FLOATS = ("centrality", "b_mean", "b_sigma", "b_low", "b_high")


@pytest.fixture(scope="module")
def classifier(calibration):
    return package.Classifier(calibration)


@pytest.fixture(scope="module")
def printed(calibration):
    return classify(calibration, DATA)


def lines_of(events):
    return "".join(f"{n} {e}\n" for n, e in zip(events["n_hits"], events["e_sp"], strict=True))


def assert_identical(results, printed, names=FLOATS):
    np.testing.assert_array_equal(results["centrality_class"], printed["class"])
    for name in names:
        np.testing.assert_array_equal(np.float32(results[name]), np.float32(printed[name]))


def test_python_and_the_daemon_give_what_the_program_prints(classifier, events, printed, serve):
    assert_identical(classifier.classify(**events), printed)
    assert_identical(package.Monitor(classifier).add(**events), printed)

    publisher = package.Publisher(ANY_PORT)
    daemon = serve("--input", publisher.endpoint)
    batches = package.results(daemon.publish, timeout=PATIENCE)
    subscribed = threading.Event()

    def knock():
        while not subscribed.wait(0.05):
            publisher.publish(1, 1, event_id=10**9)

    knocking = threading.Thread(target=knock)
    knocking.start()
    next(batches)
    subscribed.set()
    knocking.join()
    assert publisher.publish(**events, event_id=np.arange(len(printed["row"]))) == len(
        printed["row"]
    )
    received = []
    while sum(map(len, received)) < len(printed["row"]):
        batch = next(batches)
        received.append(batch.results[batch.event_id < 10**9])
    assert_identical(np.concatenate(received), printed)


@pytest.mark.parametrize("example", ["classify", "monitor"])
def test_c_and_cpp_give_what_the_program_prints(example, calibration, events, printed):
    output = subprocess.check_output(
        [EXAMPLES / example, calibration], input=lines_of(events), text=True
    )
    names = ("centrality_class", "b_mean", "b_sigma")
    assert_identical(
        dict(zip(names, np.loadtxt(output.splitlines()).T, strict=True)), printed, names[1:]
    )


def test_the_task_example_feeds_the_embedded_daemon(calibration, events, tmp_path):
    endpoint = f"ipc://{tmp_path}/events"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([EXAMPLES / "embedded_daemon", calibration, endpoint], **pipes) as daemon:
        task = subprocess.check_output(
            [EXAMPLES / "publisher_task", endpoint],
            input=lines_of(events),
            text=True,
            timeout=PATIENCE,
        )
        assert task == "25597 sent, 0 dropped\n"
        wait_until(lambda: daemon.stdout.readline() == "25597 events\n")
    assert daemon.returncode == 0


def test_the_subscriber_example_prints_a_windows_mean(start, serve, events):
    replay = start("replay", DATA, "--to", ANY_PORT, "--loop", "--rate", 200_000, "--batch", 25_597)
    endpoint = replay.wait_for_log(r"subscriber on (\S+)")[1]
    daemon = serve("--input", endpoint, "--window-events", 25_597, "--window", 100)
    command = [sys.executable, ROOT / "tools/examples/subscriber.py", daemon.publish, "3"]
    *_, last = subprocess.check_output(command, text=True, timeout=PATIENCE).splitlines()
    assert float(last.split()[-2]) == pytest.approx(events["n_hits"].mean(), abs=0.2)


def test_a_fit_of_files_or_arrays_is_the_programs(calibration, events, tmp_path):
    package.fit(SIM, DATA, anchor=70, units={"e_sp": "GeV"}).save(tmp_path / "c.pb")
    assert (tmp_path / "c.pb").read_bytes() == calibration.read_bytes()
    theirs = strict_json(centmon("inspect", calibration, "--json").stdout)
    renamed = np.rec.fromarrays(events.values(), names="refMult,e_sp")
    ours = package.fit(read_table(SIM), renamed, anchor=70, columns={"n_hits": "refMult"})
    assert (ours["parameters"], ours["classes"]) == (theirs["parameters"], theirs["classes"])
    assert pickle.loads(pickle.dumps(ours)) == ours


def test_bad_input_and_doubts_are_named(classifier, events):
    with pytest.raises(package.InputError, match=r"e_sp\[25597\] is negative"):
        package.fit(
            SIM,
            {
                name: np.append(values, -1 if name == "e_sp" else 1)
                for name, values in events.items()
            },
        )
    with pytest.raises(package.InputError, match="no column 'e_sp'"):
        package.fit(SIM, {"n_hits": events["n_hits"]})
    with pytest.raises(package.InputError, match="kernel is 'gauss'"):
        package.fit(SIM, DATA, kernel="gauss")
    with pytest.raises(package.InputError, match="e_sp has 1 entries"):
        classifier.classify([1, 2], [1])
    with pytest.warns(UserWarning, match="Behind a trigger"):
        package.fit(None, events, method="gamma-fit")
    statuses = classifier.classify([100, np.nan, -1, 5000], [220] * 4)["status"]
    assert list(statuses) == list(package.Status)[:4]


def test_arrays_are_not_copied_and_other_threads_run_meanwhile(classifier):
    hits, energy = np.full(10**6, 100, np.float32), np.full(10**6, 220, np.float32)
    tracemalloc.start()
    results = classifier.classify(hits, energy)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < results.nbytes + hits.nbytes / 2

    # With no forced switches, this thread runs again only once the other lets go of the GIL.
    interval, done = sys.getswitchinterval(), []
    sys.setswitchinterval(1000)
    try:
        worker = threading.Thread(target=lambda: done.append(classifier.posterior(hits, energy)))
        worker.start()
        ran_meanwhile = not done
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert ran_meanwhile
    centres = (classifier.b_edges[1:] + classifier.b_edges[:-1]) / 2
    assert done[0][0] @ centres == pytest.approx(results["b_mean"][0], abs=0.01)


def test_a_monitors_histograms_hold_the_counts_that_numpy_finds(classifier, events):
    monitor = package.Monitor(classifier, "window.seconds = 10", now=0)
    monitor.add(**events, run=8120, now=1)
    assert monitor.poll(now=9) == []
    (snapshot,) = monitor.poll(now=10)
    assert snapshot["window"]["epsilon"]["value"] == pytest.approx(0.640, abs=0.02)
    hits = snapshot.histogram("hits")
    assert list(hits.values()) == list(np.histogram(events["n_hits"], hits.axes[0].edges)[0])


def test_two_dask_workers_give_the_calibration_of_one_process(tmp_path, calibration, printed):
    def parts(source):
        table = read_table(source)
        pieces = np.array_split(np.arange(len(table["n_hits"])), 3)
        return [
            write_table(tmp_path / f"{source.name}-{i}.csv", {k: v[rows] for k, v in table.items()})
            for i, rows in enumerate(pieces)
        ]

    sims, data = parts(SIM), parts(DATA)

    def calibrated(client):
        return package.fit(
            distributed.reduce_simulation(sims, client),
            distributed.reduce_data(data, client),
            anchor=70,
        )

    whole = package.Calibration.load(calibration)
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        spread = calibrated(client)
        assert_identical(np.concatenate(list(distributed.classify(whole, data, client))), printed)
    assert spread == calibrated(None)
    assert spread["events_recorded"] == whole["events_recorded"]
    # One file of all events has slightly other bins.
    for name in ("epsilon", "alpha_n", "alpha_e"):
        assert spread["parameters"][name]["value"] == pytest.approx(
            whole["parameters"][name]["value"], abs=0.002
        )
