"""Writes a starting corpus for each fuzzer. Usage: seeds.py FOLDER"""

import re
import sys
from pathlib import Path

from offline.test_tables import FORMS
from support.program import ROOT
from support.wire import schemas


def shortened(message, names):
    """Histograms of two bins, so that a mutation mostly meets structure and not counts."""
    for histogram in message.histograms:
        for axis in histogram.axes:
            axis.bins, axis.overflow = 2, False
        for name in names:
            del getattr(histogram, name)[2 ** len(histogram.axes) :]
    for item in (*message.turn_ons, *message.trigger_pairs):
        for field, _ in item.ListFields():
            if field.name.startswith(("against", "e")):
                item.ClearField(field.name)


def payload(path):
    return schemas().StoredFile.FromString(path.read_bytes()).payload


def seeds():
    events = ["n_hits", "e_sp"], [[0.25 * i * i, 300 - 7.5 * i] for i in range(12)]
    bins = (
        ["x_low", "x_high", "y_low", "y_high", "count"],
        [[i, i + 1, 2 * i, 2 * i + 2, 9] for i in range(8)],
    )
    for form in FORMS.values():
        for table in (
            events,
            bins,
            (["low", "high", "count"], [[i - 0.5, i + 0.5, 9] for i in range(8)]),
        ):
            yield "table", form(*table)
    for text in re.findall(
        r"```toml\n(.*?)```", (ROOT / "docs/configuration.md").read_text(), re.S
    ):
        yield "config", text
    yield (
        "config",
        (ROOT / "tools/packaging/centmon.toml")
        .read_text()
        .replace("\n#", "\n")
        .split("\n\n", 1)[1],
    )
    for path in (ROOT / "tests/formats").glob("calibration-*.pb"):
        calibration = schemas().Calibration.FromString(payload(path))
        data, pileup = calibration.data, calibration.pileup
        del (
            pileup.shape.n_edges[2:],
            pileup.shape.e_edges[2:],
            pileup.shape.counts[1:],
            pileup.probability[1:],
        )
        del data.n_edges[3:], data.e_edges[3:], data.counts[4:], calibration.classes.b_edges[3:]
        del calibration.model.impact_parameter.c_b[3:], calibration.model.impact_parameter.b[3:]
        for each in calibration.classes.classes:
            del each.b_probability[2:]
        yield "calibration", calibration.SerializeToString()
        yield "calibration", path.read_bytes()[:200]
    for path in (ROOT / "tests/formats").glob("snapshot-*.pb"):
        snapshot = schemas().Snapshot.FromString(payload(path))
        for period in (snapshot.window, snapshot.run_total):
            shortened(period, ("counts", "expected", "inelastic"))
        yield "message", snapshot.SerializeToString()
    yield (
        "message",
        schemas().EventBatch(source="a", n_hits=[1], e_sp=[2], event_id=[3]).SerializeToString(),
    )


if __name__ == "__main__":
    for number, (fuzzer, content) in enumerate(seeds()):
        folder = Path(sys.argv[1]) / fuzzer
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"seed-{number}").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
