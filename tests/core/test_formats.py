"""A file of each format version, as a release wrote it, must keep opening whole."""

import numpy as np
import pytest

from support.program import DATA, ROOT, centmon, classify, read_table, strict_json, write_table
from support.wire import schemas

FORMATS = ROOT / "tests" / "formats"


def payload_of(path):
    return schemas().StoredFile.FromString(path.read_bytes()).payload


def write_period(path):
    """The sample with a run and a vertex, as the files of format 2 were fitted to."""
    events = read_table(DATA)
    row = np.arange(len(events["n_hits"]))
    run, z = 1 + row % 3, (row * 7 % 41 - 20) / 2
    hits = events["n_hits"] * (0.8 + run / 10) * (1 - z**2 / 1000)
    write_table(path, {"n_hits": hits, "e_sp": events["e_sp"], "run": run, "z": z})
    return path


@pytest.mark.parametrize(
    "path", sorted(FORMATS.glob("calibration-*.pb")), ids=lambda path: path.name
)
def test_a_stored_calibration_keeps_its_numbers_and_its_classes(path, tmp_path):
    stored = schemas().Calibration.FromString(payload_of(path))
    shown = strict_json(centmon("inspect", path, "--json").stdout)
    assert {name: p["value"] for name, p in shown["parameters"].items()} == {
        p.name: p.value for p in stored.fit.parameters
    }
    assert [c["b_mean"] for c in shown["classes"]] == [c.b_mean for c in stored.classes.classes]
    assert [each["sha256"] for each in shown["provenance"]["inputs"]] == [
        each.sha256 for each in stored.provenance.inputs
    ]
    results = classify(path, write_period(tmp_path / "t.csv") if "corrections" in shown else DATA)
    classes = results["class"][results["status"] != "not_selected"]
    shares = np.bincount(classes[classes >= 0], minlength=len(shown["classes"])) / len(classes)
    assert shares == pytest.approx([c.recorded_share for c in stored.classes.classes], abs=0.005)


@pytest.mark.parametrize("path", sorted(FORMATS.glob("snapshot-*.pb")), ids=lambda path: path.name)
def test_an_archived_summary_keeps_its_counts(path):
    stored = schemas().Snapshot.FromString(payload_of(path))
    shown = strict_json(centmon("export", path, "--json").stdout)
    assert shown["events_received"] == stored.counters.events_received > 0
    assert [h["counts"] for h in shown["run_total"]["histograms"]] == [
        list(h.counts) for h in stored.run_total.histograms
    ]


@pytest.mark.parametrize(
    "path", sorted(FORMATS.glob("configuration-*.toml")), ids=lambda path: path.name
)
def test_a_stored_configuration_starts_a_daemon(path, serve, sender, tmp_path):
    daemon = serve(
        "--config", path, "--archive", tmp_path, "--http", "127.0.0.1:0", inputs=[sender]
    )
    sender.send([100], [220], trigger_fired=[0xA0], trigger_accepted=[0xA0])
    assert daemon.status_when(events_received=1)["setup"]["window_seconds"] == 7
