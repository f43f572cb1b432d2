"""Classes and impact parameters for arrays of events."""

import enum
import os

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


class Classifier:
    """Threads can share one, and run in parallel. Contiguous float32 arrays are not copied."""

    def __init__(self, calibration: Calibration | str | os.PathLike[str]) -> None:
        if not isinstance(calibration, Calibration):
            calibration = Calibration.load(calibration)
        self.calibration = calibration
        self._native = _native.Classifier(calibration._native)

    def __reduce__(self) -> tuple[type["Classifier"], tuple[Calibration]]:
        return Classifier, (self.calibration,)

    def classify(
        self,
        n_hits: ArrayLike,
        e_sp: ArrayLike | None = None,
        *,
        gain_n: float = 1,
        gain_e: float = 1,
    ) -> Results:
        """Results in the shape of `n_hits`. The events are first divided by the gains."""
        return self._native.classify(n_hits, e_sp, gain_n, gain_e).reshape(np.shape(n_hits))

    def posterior(self, n_hits: ArrayLike, e_sp: ArrayLike | None = None) -> NDArray[np.float32]:
        """Each event's probability in each bin of `b_edges`, along a last axis."""
        probabilities = self._native.posterior(n_hits, e_sp)
        return probabilities.reshape(*np.shape(n_hits), probabilities.shape[1])

    @property
    def b_edges(self) -> NDArray[np.float64]:
        return np.array(self._native.b_edges)
