"""Live collision centrality for heavy-ion experiments, over the same C++ code as the daemon."""

from centmon._native import FitError, InputError
from centmon._native import version as __version__
from centmon.calibration import Calibration, fit
from centmon.classifier import Classifier, Status
from centmon.live import Keys, Monitor, Publisher, ResultBatch, results, snapshots
from centmon.snapshot import Snapshot

__all__ = [
    "Calibration",
    "Classifier",
    "FitError",
    "InputError",
    "Keys",
    "Monitor",
    "Publisher",
    "ResultBatch",
    "Snapshot",
    "Status",
    "__version__",
    "fit",
    "results",
    "snapshots",
]
