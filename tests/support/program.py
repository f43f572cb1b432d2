"""Running the `centmon` program, and reading and writing its tables."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("CENTMON_PROGRAM", ROOT / "build" / "bin" / "centmon"))
# Stretches the tests' patience, and windows that the daemon must keep up with.
SLOWDOWN = 10 if os.environ.get("CENTMON_SANITIZE") else 1
SAMPLE = ROOT / "tools" / "sample"
SIM, DATA, TRUTH = (SAMPLE / f"jam_{name}.csv.gz" for name in ("sim", "data", "truth"))


def validation_file(name):
    """A sample that is not in the repository. Without it the test is skipped."""
    folder = os.environ.get("CENTMON_VALIDATION_DATA")
    if not folder:
        pytest.skip(f"needs {name}: set CENTMON_VALIDATION_DATA to the validation samples")
    return Path(folder) / name


def assert_no_sanitizer_report(log):
    """A sanitizer's exit status may be one that a test expects, or be lost in a kill."""
    assert "Sanitizer" not in log, log
    assert "runtime error:" not in log, log


def centmon(*arguments, status=0, **options):
    """Runs the program to its end, and checks its exit status unless that is None."""
    command = [PROGRAM, *map(str, arguments)]
    result = subprocess.run(
        command, capture_output=True, text=True, timeout=600 * SLOWDOWN, **options
    )
    assert_no_sanitizer_report(result.stderr)
    assert status in (result.returncode, None), result.stderr
    return result


def strict_json(text):
    def refuse(word):
        raise AssertionError(f"{word} is not JSON")

    return json.loads(text, parse_constant=refuse)


def fit(output, *options, sim=SIM, data=DATA):
    sims = ["--sim", sim] if sim else []
    return strict_json(
        centmon("fit", *sims, "--data", data, "-o", output, "--json", *options).stdout
    )


def parameter(calibration, name):
    return calibration["parameters"][name]["value"]


def read_table(source):
    """A CSV file, or a list of its lines, as a dictionary of columns."""
    table = np.genfromtxt(source, delimiter=",", names=True, dtype=None, encoding="utf-8", ndmin=1)
    return {name: table[name] for name in table.dtype.names}


def write_table(path, columns):
    rows = np.column_stack(list(columns.values()))
    np.savetxt(path, rows, fmt="%.10g", delimiter=",", header=",".join(columns), comments="")
    return path


def classify(calibration, events, *options):
    return read_table(centmon("classify", "-c", calibration, events, *options).stdout.splitlines())
