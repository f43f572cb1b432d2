import os
import sys

import pytest
import uproot

from support.program import ROOT, TRUTH, read_table


@pytest.fixture(autouse=True)
def python_package(monkeypatch):
    """Lets the program, and the Pythons that a test starts, find the built package."""
    monkeypatch.setenv("CENTMON_PYTHON", sys.executable)
    monkeypatch.setenv("PYTHONPATH", os.fspath(ROOT / "build" / "python"))


@pytest.fixture(scope="session")
def tree(tmp_path_factory):
    """A ROOT file with the sample's truth as the tree `events`."""
    path = tmp_path_factory.mktemp("root") / "events.root"
    columns = read_table(TRUTH)
    with uproot.recreate(path) as file:
        file.mktree("events", {name: values.dtype for name, values in columns.items()}).extend(
            columns
        )
    return path
