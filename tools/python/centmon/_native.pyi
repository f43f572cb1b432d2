"""The C++ module. It is private: the other modules are the interface."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

version: str

class InputError(ValueError): ...
class FitError(RuntimeError): ...

class Calibration:
    n_edges: list[float]
    e_edges: list[float]
    @staticmethod
    def load(path: str, /) -> Calibration: ...
    def save(self, path: str, /) -> None: ...
    def json(self) -> str: ...
    def text(self) -> str: ...
    def csv(self) -> str: ...
    def latex(self) -> str: ...
    def header(self, namespace: str, /) -> str: ...

class Classifier:
    b_edges: list[float]
    def __init__(self, calibration: Calibration, /) -> None: ...
    columns: list[str]
    def classify(
        self,
        columns: dict[str, Any],
        runs: ArrayLike | None,
        gain_n: float,
        gain_e: float,
        extended: bool,
        /,
    ) -> tuple[NDArray[np.void], NDArray[np.float32]]: ...
    def posterior(
        self, columns: dict[str, Any], runs: ArrayLike | None, /
    ) -> NDArray[np.float32]: ...

class Triggers:
    def __init__(self, config: str, needs_reference: bool, /) -> None: ...

class Data:
    has_energy: bool
    @staticmethod
    def of_arrays(arrays: dict[str, Any], energy: bool, triggers: Triggers, /) -> Data: ...
    @staticmethod
    def read(
        paths: list[str],
        energy: bool | None,
        columns: dict[str, str],
        triggers: Triggers,
        events: float | None,
        density: bool | None,
        /,
    ) -> Data: ...
    def read_more(self, path: str, columns: dict[str, str], triggers: Triggers, /) -> Data: ...
    def add(self, more: Data, /) -> None: ...

class Period:
    has_energy: bool
    columns: list[str]
    definitions: tuple[str, str]
    def __init__(self, options: tuple[str, str, str, list[str], bool], energy: bool, /) -> None: ...
    def read(self, paths: list[str], columns: dict[str, str], triggers: Triggers, /) -> None: ...
    def read_arrays(self, arrays: dict[str, Any], triggers: Triggers, /) -> None: ...
    def add(self, more: Period, /) -> None: ...

class SimulationColumns:
    def __init__(self, n_hits: str, e_sp: str, means: list[str], geometry: bool, /) -> None: ...

class Simulation:
    @staticmethod
    def of_arrays(
        arrays: dict[str, Any], energy: bool, wanted: SimulationColumns, /
    ) -> Simulation: ...
    @staticmethod
    def read(
        path: str, energy: bool, wanted: SimulationColumns, columns: dict[str, str], /
    ) -> Simulation: ...
    def add(self, more: Simulation, /) -> None: ...

def read_columns(
    path: str, names: list[str], columns: dict[str, str], /
) -> NDArray[np.float64]: ...
def calibrate(
    simulations: list[Simulation],
    data: Data | Period,
    units: dict[str, str],
    options: dict[str, Any],
    /,
) -> Calibration: ...

class Events:
    def __init__(
        self,
        n_hits: ArrayLike,
        e_sp: ArrayLike | None,
        run: int,
        spill: int | None,
        fired: ArrayLike | None,
        accepted: ArrayLike | None,
        event_id: ArrayLike | None,
        extra: dict[str, ArrayLike],
        /,
    ) -> None: ...

class Network:
    def __init__(self, key: str, allowed: list[str], server_key: str, /) -> None: ...

class Monitor:
    def __init__(self, classifier: Classifier, settings: str, now: float, /) -> None: ...
    def add(
        self, events: Events, now: float, /
    ) -> tuple[NDArray[np.void], NDArray[np.float32]]: ...
    def poll(self, now: float, /) -> list[str]: ...
    def close_window(self, now: float, /) -> None: ...
    def end_run(self, now: float, /) -> None: ...
    def mute(self, check: str, seconds: float, note: str, now: float, /) -> None: ...
    def unmute(self, check: str, now: float, /) -> None: ...

class Publisher:
    endpoint: str
    has_receiver: bool
    statistics: tuple[int, int, int]
    def __init__(
        self,
        endpoint: str,
        source: str,
        push: bool,
        batch_events: int,
        batch_seconds: float,
        queue_events: int,
        network: Network,
        extra: set[str],
        /,
    ) -> None: ...
    def publish(self, events: Events, /) -> int: ...
    def flush(self) -> None: ...

class Subscriber:
    def __init__(self, endpoint: str, topic: str, network: Network, /) -> None: ...
    def receive(self, seconds: float, /) -> bytes | None: ...

def parse_results(
    payload: bytes, /
) -> tuple[int, str, NDArray[np.uint64], NDArray[np.void], NDArray[np.float32]]: ...
def snapshot_json(payload: bytes, /) -> str: ...
def load_snapshot(path: str, /) -> bytes: ...
