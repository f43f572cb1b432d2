"""Many files of events, on a Dask cluster or in this process, with the same result.

Each file is reduced to sums where a worker reads it, and the sums are added in the files' order.
Workers must see the files under the same paths.
"""

import functools
import os
import pickle
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from centmon import _native
from centmon.calibration import Calibration, _definitions, _empty_period, _fill
from centmon.classifier import Classifier, Results

if TYPE_CHECKING:
    from distributed import Client

Paths = Sequence[str | os.PathLike[str]]
Value = TypeVar("Value")

# Sums are a few megabytes each, so only this many are fetched at a time.
FILES_AT_A_TIME = 256


def _each(
    work: Callable[..., Value], paths: Paths, client: "Client | None", *shared: Any
) -> Iterator[Value]:
    names = [os.fspath(path) for path in paths]
    if client is None:
        yield from (work(name, *shared) for name in names)
        return
    cluster: Any = client
    # Unlike scattered data, a task's result is made again if its worker dies, or none is up yet.
    sent = [cluster.submit(pickle.loads, pickle.dumps(value), pure=False) for value in shared]
    for first in range(0, len(names), FILES_AT_A_TIME):
        futures = [
            cluster.submit(work, name, *sent, pure=False)
            for name in names[first : first + FILES_AT_A_TIME]
        ]
        yield from (future.result() for future in futures)


def _read_data(
    path: str,
    energy: bool,
    columns: dict[str, str],
    triggers: _native.Triggers,
    axes: _native.Data | None,
) -> _native.Data:
    if axes is None:
        return _native.Data.read([path], energy, columns, triggers, None, None)
    return axes.read_more(path, columns, triggers)


def _read_simulation(
    path: str, energy: bool, formulas: tuple[str, str], means: list[str], columns: dict[str, str]
) -> _native.Simulation:
    return _native.Simulation.read(
        path, energy, _native.SimulationColumns(*formulas, means, False), columns
    )


def _read_period(
    path: str, stage: dict[str, Any], columns: dict[str, str], triggers: _native.Triggers
) -> _native.Period:
    return _fill(_empty_period(**stage), path, columns, triggers)


def reduce_data(
    paths: Paths,
    client: "Client | None" = None,
    *,
    energy: bool = True,
    columns: Mapping[str, str] | None = None,
    config: str | os.PathLike[str] | None = None,
) -> _native.Data:
    """The histogram that `fit` takes as `data`. The first file sets its bins.

    With the daemon's `config`, its triggers select the events, and `epsilon="masks"` works.
    """
    if not paths:
        raise _native.InputError("there are no data files")
    names = dict(columns or {})
    triggers = _native.Triggers(os.fspath(config or ""), False)
    total = _read_data(os.fspath(paths[0]), energy, names, triggers, None)
    for part in _each(_read_data, paths[1:], client, energy, names, triggers, total):
        total.add(part)
    return total


def reduce_period(
    paths: Paths,
    client: "Client | None" = None,
    *,
    where: str | None = None,
    define: Mapping[str, str] | None = None,
    correct: Sequence[str] = (),
    per_run: bool = False,
    energy: bool = True,
    columns: Mapping[str, str] | None = None,
    config: str | os.PathLike[str] | None = None,
) -> _native.Period:
    """The selected events by run, which `fit` takes as `data`, to fit their corrections too."""
    if not paths:
        raise _native.InputError("there are no data files")
    stage = {
        "where": where,
        "define": define,
        "correct": correct,
        "per_run": per_run,
        "energy": energy,
    }
    triggers = _native.Triggers(os.fspath(config or ""), False)
    parts = _each(_read_period, paths, client, stage, dict(columns or {}), triggers)
    total = next(parts)
    for part in parts:
        total.add(part)
    return total


def reduce_simulation(
    paths: Paths,
    client: "Client | None" = None,
    *,
    energy: bool = True,
    columns: Mapping[str, str] | None = None,
    define: Mapping[str, str] | None = None,
    means: Sequence[str] = (),
) -> _native.Simulation:
    """The sums that `fit` takes as `sim`, from the files of one generator."""
    if not paths:
        raise _native.InputError("there are no simulation files")
    parts = _each(
        _read_simulation,
        paths,
        client,
        energy,
        _definitions(define),
        list(means),
        dict(columns or {}),
    )
    total = next(parts)
    for part in parts:
        total.add(part)
    return total


@functools.lru_cache(maxsize=1)
def _classifier_of(calibration: Calibration) -> Classifier:
    return Classifier(calibration)


def _classify(
    path: str, calibration: Calibration, columns: dict[str, str], extended: bool
) -> Results:
    classifier = _classifier_of(calibration)
    values = np.transpose(_native.read_columns(path, classifier.columns, columns))
    return classifier.classify(
        extra=dict(zip(classifier.columns, values, strict=True)), extended=extended
    )


def classify(
    calibration: Calibration,
    paths: Paths,
    client: "Client | None" = None,
    *,
    columns: Mapping[str, str] | None = None,
    extended: bool = False,
) -> Iterator[Results]:
    """Each file's results in turn, one for each of its rows."""
    return _each(_classify, paths, client, calibration, dict(columns or {}), extended)
