"""The histograms of a YODA file, of YODA 1 or 2, as sources of columns.

A Histo holds sums of weights. A Scatter or an Estimate holds heights, which are densities.
"""

import gzip
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from centmon._columns import Source, listed
from centmon._native import InputError

Columns = dict[str, NDArray[Any]]

AXES = {"HISTO1D": 1, "SCATTER2D": 1, "ESTIMATE1D": 1}
AXES |= {"HISTO2D": 2, "SCATTER3D": 2, "ESTIMATE2D": 2}
BEGIN = re.compile(r"^(?:# *)?BEGIN YODA_([A-Z0-9]+)(?:_V\d+)? +(.*?)\s*$", re.MULTILINE)
END = re.compile(r"^(?:# *)?END YODA_", re.MULTILINE)
ROW = re.compile(r"^[ \t]*((?:[-+.]?\d|[-+]?nan\b).*)$", re.MULTILINE)


def _edge_names(axes: int) -> list[str]:
    return ["low", "high"] if axes == 1 else ["x_low", "x_high", "y_low", "y_high"]


def _scatter(rows: NDArray[Any], axes: int) -> Columns:
    """Each coordinate has its value, its error down, and its error up."""
    edges = [
        edge
        for at in range(0, 3 * axes, 3)
        for edge in (rows[:, at] - rows[:, at + 1], rows[:, at] + rows[:, at + 2])
    ]
    height, down, up = rows[:, 3 * axes : 3 * axes + 3].T
    errors = (np.abs(down) + np.abs(up)) / 2
    return {**dict(zip(_edge_names(axes), edges, strict=True)), "density": height, "error": errors}


def _binned(rows: NDArray[Any], edges: list[NDArray[Any]], estimate: bool) -> Columns:
    """YODA 2 lists every bin, with those beyond the edges, and x runs fastest."""
    shape = [len(axis) + 1 for axis in edges]
    if len(rows) != np.prod(shape):
        raise ValueError(f"it has {len(rows)} rows, where its edges make {np.prod(shape)} bins")
    places = np.indices([size - 2 for size in shape]).reshape(len(shape), -1)
    inside = rows[np.ravel_multi_index(tuple(places + 1), shape, order="F")]
    ends = [axis[at + side] for axis, at in zip(edges, places, strict=True) for side in (0, 1)]
    columns = dict(zip(_edge_names(len(edges)), ends, strict=True))
    if not estimate:
        return columns | {"count": inside[:, 0], "sumw2": inside[:, 1]}
    sources = np.nan_to_num(np.abs(inside[:, 1::2]) + np.abs(inside[:, 2::2])) / 2
    errors = np.sqrt((sources**2).sum(axis=1))
    return columns | {"density": np.nan_to_num(inside[:, 0]), "error": errors}


def _source(kind: str, text: str) -> Source:
    axes = AXES[kind]
    body = re.split(r"^---\s*$", text, maxsplit=1, flags=re.MULTILINE)[-1]
    rows = np.array([row.replace("---", "nan").split() for row in ROW.findall(body)], float)
    if not rows.size:
        raise ValueError("it has no bins")
    edges = re.findall(r"^Edges\(A\d\): *(\[.*])", body, re.MULTILINE)
    if kind.startswith("SCATTER"):
        columns = _scatter(rows, axes)
    elif edges:
        axes_edges = [np.array(json.loads(axis), float) for axis in edges]
        columns = _binned(rows, axes_edges, kind.startswith("ESTIMATE"))
    else:
        columns = dict(zip([*_edge_names(axes), "count", "sumw2"], rows.T, strict=False))
    # Errors of zero stand for none.
    if "error" in columns and not np.all(columns["error"][columns["density"] > 0] > 0):
        del columns["error"]
    labels = [re.search(rf"^{axis}Label[:=] *(.*)$", text, re.MULTILINE) for axis in "XY"[:axes]]
    return Source.of_bins(columns, [label[1].strip("'\" \r") if label else "" for label in labels])


@contextmanager
def opened(path: str, name: str) -> Iterator[Source]:
    """The histogram whose path is or ends in `name`, or the file's only one."""
    stored = Path(path).read_bytes()
    unpacked = gzip.decompress(stored) if stored.startswith(b"\x1f\x8b") else stored
    text = unpacked.decode("utf-8-sig", errors="replace")
    starts = {begin[2]: begin for begin in BEGIN.finditer(text) if begin[1] in AXES}
    ending = "/" + name.lstrip("/") if name else ""
    found = [ending] if ending in starts else [own for own in starts if own.endswith(ending)]
    if len(found) != 1:
        raise InputError(
            f"{path}: name one of its histograms as FILE.yoda:NAME. "
            f"It has: {listed(found or list(starts))}"
        )
    begin = starts[found[0]]
    end = END.search(text, begin.end())
    if not end or BEGIN.search(text, begin.end(), end.start()):
        raise InputError(f"{path}: {found[0]} has no END: the file was cut short")
    yield _source(begin[1], text[begin.end() : end.start()])
