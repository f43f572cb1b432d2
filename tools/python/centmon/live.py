"""Monitoring in this process, publishing events, and following a daemon."""

import json
import math
import os
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from centmon import _native
from centmon.classifier import Classifier, Results, widened
from centmon.snapshot import Snapshot


class Monitor:
    """Events in, snapshots out. `settings` is the text of a TOML configuration.

    Times are seconds on a clock that never goes back; without them, this machine's is used.
    """

    def __init__(
        self, classifier: Classifier, settings: str = "", *, now: float | None = None
    ) -> None:
        self._clock_offset = time.time() - time.monotonic()
        self._native = _native.Monitor(classifier._native, settings, self._time(now))

    def _time(self, now: float | None) -> float:
        return self._clock_offset + time.monotonic() if now is None else now

    def add(
        self,
        n_hits: ArrayLike,
        e_sp: ArrayLike | None = None,
        *,
        run: int = 0,
        spill: int | None = None,
        trigger_fired: ArrayLike | None = None,
        trigger_accepted: ArrayLike | None = None,
        now: float | None = None,
        extra: Mapping[str, ArrayLike] | None = None,
        extended: bool = False,
    ) -> Results:
        """Counts a batch, and returns its results. The last two are as in `Classifier.classify`."""
        events = _native.Events(
            n_hits, e_sp, run, spill, trigger_fired, trigger_accepted, None, dict(extra or {})
        )
        results, more = self._native.add(events, self._time(now))
        return widened(results, more) if extended else results

    def poll(self, now: float | None = None) -> list[Snapshot]:
        """The snapshots that have become due, oldest first."""
        return [Snapshot(json.loads(line)) for line in self._native.poll(self._time(now))]

    def close_window(self, now: float | None = None) -> list[Snapshot]:
        """Closes the window early, and polls."""
        self._native.close_window(self._time(now))
        return self.poll(now)

    def end_run(self, now: float | None = None) -> list[Snapshot]:
        """Ends the run, and polls."""
        self._native.end_run(self._time(now))
        return self.poll(now)

    def mute(self, check: str, seconds: float, note: str = "", now: float | None = None) -> None:
        """Marks a check's alarms as muted for a time, from the next snapshot on."""
        self._native.mute(check, seconds, note, self._time(now))

    def unmute(self, check: str = "", now: float | None = None) -> None:
        """Ends that check's mute, or all."""
        self._native.unmute(check, self._time(now))


@dataclass(frozen=True)
class Keys:
    """Files from `centmon keygen`: this side's secret key, and the other sides' public ones."""

    secret: str | os.PathLike[str] = ""
    server: str | os.PathLike[str] = ""
    allowed: Sequence[str | os.PathLike[str]] = ()


def _network(keys: Keys | None) -> _native.Network:
    keys = keys or Keys()
    return _native.Network(
        os.fspath(keys.secret), [os.fspath(key) for key in keys.allowed], os.fspath(keys.server)
    )


class Statistics(NamedTuple):
    offered: int
    sent: int
    dropped: int


class Publisher:
    """Sends events without ever waiting for a daemon. It binds unless `endpoint` starts with >.

    `extra` names the further columns, which every call of `publish` must then give.
    """

    def __init__(
        self,
        endpoint: str = "tcp://127.0.0.1:5555",
        *,
        source: str = "python",
        push: bool = False,
        batch_events: int = 1024,
        batch_seconds: float = 0.05,
        queue_events: int = 2**20,
        keys: Keys | None = None,
        extra: Sequence[str] = (),
    ) -> None:
        self._extra = set(extra)
        self._native = _native.Publisher(
            endpoint,
            source,
            push,
            batch_events,
            batch_seconds,
            queue_events,
            _network(keys),
            self._extra,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.flush()

    def publish(
        self,
        n_hits: ArrayLike,
        e_sp: ArrayLike | None = None,
        *,
        run: int = 0,
        spill: int | None = None,
        trigger_fired: ArrayLike | None = None,
        trigger_accepted: ArrayLike | None = None,
        event_id: ArrayLike | None = None,
        extra: Mapping[str, ArrayLike] | None = None,
    ) -> int:
        """Queues one event or many, and returns how many the queue had room for."""
        further = dict(extra or {})
        if further.keys() != self._extra:
            raise _native.InputError(
                f"extra has {sorted(further)}, but the publisher has{sorted(self._extra)}"
            )
        return self._native.publish(
            _native.Events(
                n_hits, e_sp, run, spill, trigger_fired, trigger_accepted, event_id, further
            )
        )

    def wait_for_receiver(self, timeout: float = math.inf) -> None:
        """A daemon misses what was sent before it connected. Raises `TimeoutError`."""
        deadline = time.monotonic() + timeout
        while not self._native.has_receiver:
            if time.monotonic() > deadline:
                raise TimeoutError(f"nobody has connected to {self.endpoint}")
            time.sleep(0.01)

    def flush(self) -> None:
        """Waits until all events so far are sent or dropped."""
        self._native.flush()

    @property
    def endpoint(self) -> str:
        """With the port that was chosen."""
        return self._native.endpoint

    @property
    def statistics(self) -> Statistics:
        return Statistics(*self._native.statistics)


class ResultBatch(NamedTuple):
    run: int
    calibration_id: str
    event_id: NDArray[np.uint64]
    results: Results


def _payloads(endpoint: str, topic: str, timeout: float, keys: Keys | None) -> Iterator[bytes]:
    subscriber = _native.Subscriber(endpoint, topic, _network(keys))

    def receive() -> bytes:
        deadline = time.monotonic() + timeout
        # Short waits let Python see Ctrl-C.
        while (payload := subscriber.receive(0.1)) is None:
            if time.monotonic() > deadline:
                raise TimeoutError(f"no {topic} from {endpoint} for {timeout} s")
        return payload

    return iter(receive, None)


def snapshots(
    endpoint: str, *, timeout: float = math.inf, keys: Keys | None = None
) -> Iterator[Snapshot]:
    """A daemon's snapshots from now on. `timeout` seconds without one raise `TimeoutError`."""
    return map(Snapshot.parse, _payloads(endpoint, "snapshot", timeout, keys))


def results(
    endpoint: str, *, timeout: float = math.inf, keys: Keys | None = None, extended: bool = False
) -> Iterator[ResultBatch]:
    """A daemon's results from now on, with `percentile` and `weight` if `extended`."""
    batches = map(_native.parse_results, _payloads(endpoint, "results", timeout, keys))
    return (
        ResultBatch(run, calibration, event_id, widened(plain, more) if extended else plain)
        for run, calibration, event_id, plain, more in batches
    )
