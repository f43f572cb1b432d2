"""Making, saving and loading calibrations."""

import json
import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, get_args

from centmon import _native

Table = Any
"""A file's path, or columns by name: a dictionary of arrays, a structured array or a data frame."""

# Each is in the order of its C++ enumeration.
Method = Literal["scaled", "gamma-fit", "glauber", "adaptive"]
Kernel = Literal["rotated-gamma", "gamma-copula", "normal", "mixture"]
Shares = Literal["cross-section", "recorded"]
Classes = Literal["kmeans", "posterior"]
Observables = Literal["n_hits", "n_hits,e_sp"]


class Calibration(Mapping[str, Any]):
    """Reads as the dictionary that `centmon inspect --json` prints. It can be pickled."""

    def __init__(self, native: _native.Calibration) -> None:
        self._native = native
        self._items: dict[str, Any] = json.loads(native.json())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Calibration":
        return cls(_native.Calibration.load(os.fspath(path)))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Replaces the file in one step."""
        self._native.save(os.fspath(path))

    def table(self, form: Literal["csv", "latex"] = "csv") -> str:
        """The classes, as `centmon inspect --format` prints them."""
        return self._native.latex() if form == "latex" else self._native.csv()

    def header(self, namespace: str = "centmon_calibration") -> str:
        """As `centmon inspect --format header`."""
        return self._native.header(namespace)

    def __getitem__(self, key: str) -> Any:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(self["id"])

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return f"<centmon.Calibration {self['id']}>"


def _place(name: str, word: str, words: Any) -> int:
    if word not in get_args(words):
        raise _native.InputError(f"{name} is {word!r}, but must be one of {get_args(words)}")
    return get_args(words).index(word)


def _arrays(
    table: Table, columns: Mapping[str, str], further: Sequence[str] = ()
) -> dict[str, Any]:
    names = getattr(getattr(table, "dtype", None), "names", None) or table
    ours = ("b", "n_hits", "e_sp", "weight", "n_part", "n_coll", "triggered", "run", *further)
    ours += ("trigger_fired", "trigger_accepted")
    theirs = {name: columns[name] if columns.get(name) in names else name for name in ours}
    return {name: table[given] for name, given in theirs.items() if given in names}


Path = str | os.PathLike[str]
Contents = Literal["counts", "density"]


def _paths(table: Path | list[Path]) -> list[str]:
    return [os.fspath(path) for path in (table if isinstance(table, list) else [table])]


def _data(
    table: Table | list[Path],
    energy: bool | None,
    columns: dict[str, str],
    triggers: _native.Triggers,
    events: float | None = None,
    density: bool | None = None,
) -> _native.Data:
    if isinstance(table, str | os.PathLike | list):
        return _native.Data.read(_paths(table), energy, columns, triggers, events, density)
    if events is not None or density is not None:
        raise _native.InputError("events and contents are for a histogram in a file")
    if isinstance(table, _native.Data):
        return table
    return _native.Data.of_arrays(_arrays(table, columns), energy is not False, triggers)


def _definitions(define: Mapping[str, str] | None) -> tuple[str, str]:
    given = dict(define or {})
    formulas = given.pop("n_hits", ""), given.pop("e_sp", "")
    if given:
        raise _native.InputError(f"define takes n_hits and e_sp, and not {', '.join(given)}")
    return formulas


def _empty_period(
    where: str | None,
    define: Mapping[str, str] | None,
    correct: Sequence[str],
    per_run: bool,
    energy: bool,
) -> _native.Period:
    curves = [correct] if isinstance(correct, str) else list(correct)
    return _native.Period((where or "", *_definitions(define), curves, per_run), energy)


def _fill(
    period: _native.Period,
    table: Table | list[Path],
    columns: dict[str, str],
    triggers: _native.Triggers,
) -> _native.Period:
    if isinstance(table, _native.Data):
        raise _native.InputError("a selection or a correction needs the events: use reduce_period")
    if isinstance(table, str | os.PathLike | list):
        period.read(_paths(table), columns, triggers)
    else:
        period.read_arrays(_arrays(table, columns, period.columns), triggers)
    return period


def _simulation(
    table: Table,
    energy: bool,
    formulas: tuple[str, str],
    means: list[str],
    geometry: bool,
    columns: dict[str, str],
) -> _native.Simulation:
    if isinstance(table, _native.Simulation):
        return table
    wanted = _native.SimulationColumns(*formulas, means, geometry)
    if isinstance(table, str | os.PathLike):
        return _native.Simulation.read(os.fspath(table), energy, wanted, columns)
    further = _native.Period(("", *formulas, [], False), energy).columns + means
    return _native.Simulation.of_arrays(_arrays(table, columns, further), energy, wanted)


def fit(
    sim: Table | list[Table] | None,
    data: Table | list[Path],
    *,
    anchor: float | Literal["auto"] | None = None,
    fit_max: float | None = None,
    observables: Observables | None = None,
    method: Method = "scaled",
    kernel: Kernel | None = None,
    classes: Classes = "kmeans",
    shares: Shares = "cross-section",
    edges: Sequence[float] = range(0, 101, 10),
    epsilon: float | tuple[float, float] | Literal["masks"] | None = None,
    cross_section: float | None = None,
    pileup: bool = False,
    degree: int = 8,
    energy_scale: float | None = None,
    guard: float = 0.02,
    quick: bool = False,
    threads: int = 0,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    config: str | os.PathLike[str] | None = None,
    where: str | None = None,
    define: Mapping[str, str] | None = None,
    correct: Sequence[str] = (),
    per_run: bool = False,
    sigma_nn: float | None = None,
    means: Sequence[str] = (),
    events: float | None = None,
    contents: Contents | None = None,
) -> Calibration:
    """As `centmon fit`, whose options these are. Its warnings are also Python warnings."""
    from_masks = epsilon == "masks"
    if from_masks and config is None and not isinstance(data, _native.Data | _native.Period):
        raise _native.InputError(
            "epsilon='masks' needs the triggers' bits: give the daemon's config"
        )
    outside = None if from_masks else epsilon
    options = {
        "anchor": None if anchor == "auto" else anchor,
        "search_anchor": anchor == "auto",
        "fit_max": fit_max,
        "method": _place("method", method, Method),
        "kernel": None if kernel is None else _place("kernel", kernel, Kernel),
        "posterior_classes": _place("classes", classes, Classes) == 1,
        "shares": _place("shares", shares, Shares),
        "edges": list(edges),
        "epsilon": outside if outside is None or isinstance(outside, tuple) else (outside, 0),
        "epsilon_from_masks": from_masks,
        "cross_section": cross_section,
        "pileup": pileup,
        "degree": degree,
        "energy_scale": energy_scale,
        "guard": guard,
        "quick": quick,
        "threads": threads,
        "sigma_nn": sigma_nn,
    }
    energy = None if observables is None else _place("observables", observables, Observables) == 1
    names = dict(columns or {})
    triggers = _native.Triggers(os.fspath(config or ""), from_masks)
    if method not in ("scaled", "adaptive"):
        energy = False
    recorded: _native.Data | _native.Period
    corrects = bool(where or define or correct or per_run)
    if isinstance(data, _native.Period):
        if corrects:
            raise _native.InputError(
                "this period has its selection and corrections from reduce_period"
            )
        recorded = data
    elif corrects:
        recorded = _fill(
            _empty_period(where, define, correct, per_run, energy is not False),
            data,
            names,
            triggers,
        )
    else:
        density = None if contents is None else _place("contents", contents, Contents) == 1
        recorded = _data(data, energy, names, triggers, events, density)
    formulas = recorded.definitions if isinstance(recorded, _native.Period) else ("", "")
    tables = [] if sim is None else sim if isinstance(sim, list | tuple) else [sim]
    simulations = [
        _simulation(
            table,
            recorded.has_energy,
            formulas,
            list(means) if i == 0 else [],
            method == "glauber",
            names,
        )
        for i, table in enumerate(tables)
    ]
    calibration = Calibration(_native.calibrate(simulations, recorded, dict(units or {}), options))
    for warning in calibration["warnings"]:
        warnings.warn(warning, stacklevel=2)
    return calibration
