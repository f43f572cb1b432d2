"""The monitor's state, with its histograms as `hist` objects."""

import json
import os
from typing import Any, Literal

import hist
import numpy as np

from centmon import _native

Period = Literal["window", "run_total", "last_judged"]
Content = Literal["counts", "expected", "inelastic"]


class Snapshot(dict[str, Any]):
    """What `centmon watch --full` prints, as a dictionary."""

    @classmethod
    def parse(cls, payload: bytes) -> "Snapshot":
        """From the payload of a `snapshot` message."""
        return cls(json.loads(_native.snapshot_json(payload)))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Snapshot":
        """From a file of an archive."""
        return cls.parse(_native.load_snapshot(os.fspath(path)))

    def histogram(
        self, name: str, period: Period = "window", content: Content = "counts"
    ) -> "hist.Hist[Any]":
        """Such as "hits", "energy", "hits_energy", "classes", "centrality" or "b"."""
        return self.histograms(period, content)[name]

    def histograms(
        self, period: Period = "window", content: Content = "counts"
    ) -> "dict[str, hist.Hist[Any]]":
        """All histograms that have this content, by name."""
        return {h["name"]: _to_hist(h, content) for h in self[period]["histograms"] if h[content]}


def _to_hist(source: dict[str, Any], content: Content) -> "hist.Hist[Any]":
    axes = [
        hist.axis.Regular(
            axis["bins"],
            axis["low"],
            axis["low"] + axis["bins"] * axis["width"],
            label=axis["title"] + (f" [{axis['unit']}]" if axis["unit"] else ""),
            underflow=False,
            overflow=axis["overflow"],
        )
        for axis in source["axes"]
    ]
    storage = hist.storage.Int64() if content == "counts" else hist.storage.Double()
    histogram: hist.Hist[Any] = hist.Hist(*axes, storage=storage, name=source["name"])
    view = histogram.view(flow=True)
    view[...] = np.reshape(source[content], view.shape)
    return histogram
