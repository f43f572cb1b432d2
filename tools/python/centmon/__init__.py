"""Live collision centrality for heavy-ion experiments, over the same C++ code as the daemon."""

import os
import sys

from centmon._native import FitError, InputError
from centmon._native import version as __version__
from centmon.calibration import Calibration, fit
from centmon.classifier import Classifier, Status
from centmon.live import Keys, Monitor, Publisher, ResultBatch, results, snapshots
from centmon.snapshot import Snapshot

# The C++ code reads ROOT, Parquet and YODA files through this package, in a child process. These
# tell it where we are, and stay out of `os.environ`, which is the user's.
os.putenv("CENTMON_RUNNING_PYTHON", sys.executable or "")
os.putenv("CENTMON_RUNNING_FOLDER", os.path.dirname(os.path.dirname(os.path.abspath(__file__))))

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
