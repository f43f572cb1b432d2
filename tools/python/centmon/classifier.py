"""Classes and impact parameters for arrays of events."""

import enum
import os
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from centmon import _native
from centmon.calibration import Calibration

Results = NDArray[np.void]
"""A structured array with the fields `centrality_class`, `centrality`, `b_mean`, `b_sigma`,
`b_low`, `b_high`, `status` and `pileup`. A rejected event has class -1, and NaNs."""


class Status(enum.IntEnum):
    OK = 0
    NOT_FINITE = 1
    NEGATIVE = 2
    OUTSIDE_MODEL = 3
    NOT_SELECTED = 4
    MISSING_COLUMN = 5


def widened(results: Results, more: NDArray[np.float32]) -> Results:
    """`results` with the two columns of `more` as `percentile` and `weight`; NaN if it is empty."""
    names = results.dtype.names or ()
    fields = [(name, results.dtype[name]) for name in names]
    wider = np.empty(len(results), [*fields, ("percentile", "f4"), ("weight", "f4")])
    wider[list(names)] = results
    wider["percentile"], wider["weight"] = more.T if len(more) else (np.nan, np.nan)
    return wider


class Classifier:
    """Threads can share one, and run in parallel. Contiguous float32 arrays are not copied."""

    def __init__(self, calibration: Calibration | str | os.PathLike[str]) -> None:
        if not isinstance(calibration, Calibration):
            calibration = Calibration.load(calibration)
        self.calibration = calibration
        self._native = _native.Classifier(calibration._native)

    def __reduce__(self) -> tuple[type["Classifier"], tuple[Calibration]]:
        return Classifier, (self.calibration,)

    def _events(
        self,
        n_hits: ArrayLike | None,
        e_sp: ArrayLike | None,
        run: ArrayLike | None,
        extra: Mapping[str, ArrayLike] | None,
    ) -> tuple[dict[str, Any], NDArray[np.uint32] | None, tuple[int, ...]]:
        """The columns that the calibration needs, the runs, and the events' shape."""
        given = {"n_hits": n_hits, "e_sp": e_sp}
        offered = {name: values for name, values in given.items() if values is not None}
        offered |= {
            name: extra[name] for name in self.columns if extra is not None and name in extra
        }
        run = offered.pop("run", None) if run is None else run
        offered.pop("run", None)
        shape = np.shape(next(iter(offered.values()), ()))
        if run is None or "run" not in self.columns:
            return offered, None, shape
        runs = np.broadcast_to(run, shape)
        if not np.all((runs >= 0) & (runs < 2**32) & (runs % 1 == 0)):
            raise _native.InputError("a run must be a whole number of 32 bits")
        known = [each["run"] for each in self.calibration.get("runs", ())]
        if known and (unknown := np.setdiff1d(run, known)).size:
            warnings.warn(
                f"the runs {unknown} are not in the calibration, and take earlier runs' gains",
                stacklevel=3,
            )
        return offered, runs.astype(np.uint32), shape

    def classify(
        self,
        n_hits: ArrayLike | None = None,
        e_sp: ArrayLike | None = None,
        *,
        gain_n: float = 1,
        gain_e: float = 1,
        run: ArrayLike | None = None,
        extra: Mapping[str, ArrayLike] | None = None,
        extended: bool = False,
    ) -> Results:
        """Results in the shape of `n_hits`, with `percentile` and `weight` if `extended`.

        `run` is one number or one for each event, and `extra` has any of `columns` by name. The
        events are corrected as the calibration says, and then divided by the gains.
        """
        columns, runs, shape = self._events(n_hits, e_sp, run, extra)
        results, more = self._native.classify(columns, runs, gain_n, gain_e, extended)
        return (widened(results, more) if extended else results).reshape(shape)

    def posterior(
        self,
        n_hits: ArrayLike | None = None,
        e_sp: ArrayLike | None = None,
        *,
        run: ArrayLike | None = None,
        extra: Mapping[str, ArrayLike] | None = None,
    ) -> NDArray[np.float32]:
        """Each event's probability in each bin of `b_edges`, along a last axis."""
        columns, runs, shape = self._events(n_hits, e_sp, run, extra)
        probabilities = self._native.posterior(columns, runs)
        return probabilities.reshape(*shape, probabilities.shape[1])

    @property
    def columns(self) -> list[str]:
        """All that the calibration needs of an event: any of n_hits, e_sp, run and further ones."""
        return self._native.columns

    @property
    def b_edges(self) -> NDArray[np.float64]:
        return np.array(self._native.b_edges)
