import os
import sys

import pytest

from support.program import ROOT


@pytest.fixture(autouse=True, scope="module")
def python_package():
    """Lets the program find the built package, which reads ROOT, Parquet and YODA files."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CENTMON_PYTHON", sys.executable)
        patch.setenv("PYTHONPATH", os.fspath(ROOT / "build" / "python"))
        yield
