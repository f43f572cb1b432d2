"""Writes a starting corpus for each fuzzer. Usage: seeds.py FOLDER MOST_BYTES"""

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


def filled(message, depth=3):
    """Gives each absent field a value, as a stored file has only the fields of its release."""
    present = {field.name for field, _ in message.ListFields()}
    for field in message.DESCRIPTOR.fields:
        value = getattr(message, field.name)
        if field.name in present or (field.message_type and depth == 0):
            continue
        if field.message_type:
            filled(value.add() if hasattr(value, "add") else value, depth - 1)
        elif not hasattr(value, "append"):
            setattr(message, field.name, "a" if isinstance(value, str) else type(value)(1))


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
        data = calibration.data
        if calibration.HasField("pileup"):
            shape = calibration.pileup.shape
            del shape.n_edges[2:], shape.e_edges[2:], shape.counts[1:]
            del calibration.pileup.probability[1:]
        del data.n_edges[3:], data.e_edges[3:], data.variances[4:], calibration.classes.b_edges[3:]
        data.counts[:] = [9] * 4
        del calibration.model.impact_parameter.c_b[3:], calibration.model.impact_parameter.b[3:]
        classes = calibration.classes
        del classes.percentile[3:], classes.percentile_centrality[3:]
        if calibration.HasField("corrections"):
            removed = calibration.corrections.removed
            del removed.n_edges[3:], removed.e_edges[3:], removed.counts[4:]
            del calibration.model.components[3:]
        for each in classes.classes:
            del each.b_probability[2:]
        yield "calibration", calibration.SerializeToString()
        yield "calibration", path.read_bytes()[:200]
    for path in (ROOT / "tests/formats").glob("snapshot-*.pb"):
        snapshot = schemas().Snapshot.FromString(payload(path))
        for period in (snapshot.window, snapshot.run_total):
            shortened(period, ("counts", "expected", "inelastic"))
        yield "message", snapshot.SerializeToString()
        snapshot.inherited.CopyFrom(snapshot.window)
        snapshot.last_judged.CopyFrom(snapshot.window)
        for part in (snapshot, snapshot.counters, snapshot.run_total, *snapshot.sources):
            filled(part)
        yield "message", snapshot.SerializeToString()
    yield "message", schemas().ResultBatch(event_id=[1], centrality_class=[2]).SerializeToString()
    masks = {"trigger_fired": [3, 2], "trigger_accepted": [3, 2]}
    for more in ({}, masks, {"source": "a", "run": 8, "spill": 1, "event_id": [3, 4]}):
        batch = schemas().EventBatch(n_hits=[100, 0], e_sp=[220, 3e38], **more)
        yield "events", batch.SerializeToString()
    for path in ("/window", "/run/hits", "/run/turn_on_hits.gz?a", "/runs/8/snapshot.json"):
        headers = 'Accept-Encoding: br, gzip;q=0.5\r\nIf-None-Match: W/"tag"\r\n'
        yield "request", f"HEAD / HTTP/1.1\r\n{headers}\r\nGET {path} HTTP/1.0\r\n\r\n"
    for text in ("e@tcp://localhost:*", "e>ipc://a", "fgain_e=0.9@10-20ev", "n0.6,0.1", "-Cs133I"):
        yield "words", text
    for text in ("abs(z) < 10 && !(run == 3)", "min(n_hits, 2e3) + 3*a^2 / -sqrt(b)"):
        yield "formula", text
    yield (
        "events",
        schemas()
        .EventBatch(n_hits=[9], e_sp=[1], extra=[{"name": "z", "values": [2]}])
        .SerializeToString(),
    )
    yield "words", "kcentmon public key " + "0" * 40


if __name__ == "__main__":
    for number, (fuzzer, content) in enumerate(seeds()):
        assert len(content) <= int(sys.argv[2]), f"a seed for {fuzzer} would be cut, and so refused"
        folder = Path(sys.argv[1]) / fuzzer
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"seed-{number}").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
