import signal

import pytest

from support.program import DATA, assert_no_sanitizer_report, fit, read_table
from support.wire import Daemon, Process, Sender


@pytest.fixture(scope="session")
def calibration(tmp_path_factory):
    """The Xe+Cs sample, fitted above 70 hits."""
    path = tmp_path_factory.mktemp("calibration") / "xecs.pb"
    fit(path, "--anchor", 70, "--unit", "e_sp=GeV")
    return path


@pytest.fixture(scope="session")
def hits_alone(tmp_path_factory):
    """Two calibrations that load quickly."""
    paths = [tmp_path_factory.mktemp("hits") / "c.pb" for _ in range(2)]
    for path, anchor in zip(paths, (70, 80), strict=True):
        fit(path, "--observables", "n_hits", "--anchor", anchor)
    return paths


@pytest.fixture(scope="session")
def events():
    """The sample's recorded events."""
    return read_table(DATA)


@pytest.fixture
def start():
    """Starts the program in the background, and ends it after the test."""
    started = []

    def start(*arguments, kind=Process, **options):
        started.append(kind(*arguments, **options))
        return started[-1]

    yield start
    for process in started:
        process.stop(signal.SIGKILL)
        assert_no_sanitizer_report(process.log)


@pytest.fixture
def serve(start, calibration):
    """Starts a daemon with the sample's calibration, subscribed to the given senders."""

    def serve(*arguments, inputs=(), **options):
        words = [word for sender in inputs for word in ("--input", sender.endpoint)]
        if "-c" not in arguments:
            words += ["-c", calibration]
        daemon = start(*words, *arguments, kind=Daemon, **options)
        daemon.wait_until_ready()
        for sender in inputs:
            sender.wait_for_subscriber()
        return daemon

    return serve


@pytest.fixture
def sender():
    sender = Sender()
    yield sender
    sender.close()
