"""ROOT files in and out, through uproot. The program calls `main` for a `.root` argument."""

import argparse
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

import numpy as np
import uproot
from numpy.typing import NDArray

from centmon._native import InputError
from centmon.classifier import Classifier
from centmon.snapshot import Period, Snapshot

PathLike = str | os.PathLike[str]
Columns = dict[str, NDArray[Any]]

USUAL_COLUMNS = (
    "b n_hits e_sp n_part n_coll weight run spill triggered event_id trigger_fired trigger_accepted"
)
ROWS_AT_A_TIME = 200_000


def _key(name: str) -> str:
    """Names match as in tables: whatever their case and punctuation."""
    return "".join(filter(str.isalnum, name.lower()))


@contextmanager
def _opened(spec: PathLike) -> Iterator[Any]:
    """The object that FILE.root:NAME names, or the file's only one."""
    stem, separator, name = os.fspath(spec).rpartition(".root:")
    # A Path, so that uproot takes it for neither a URL nor a name with an object.
    with uproot.open(Path(stem + ".root" if separator else spec)) as file:
        kinds = file.classnames(cycle=False)
        usable = [
            key
            for key, kind in kinds.items()
            if kind.startswith(("TH1", "TH2", "TTree", "TNtuple")) or "RNTuple" in kind
        ]
        if not separator and len(usable) == 1:
            name = usable[0]
        if name.split(";")[0] not in usable:
            listed = ", ".join(usable[:20]) + (", ..." if len(usable) > 20 else "")
            raise InputError(
                f"{spec}: name its tree or histogram as FILE.root:NAME. It has: {listed}"
            )
        yield file[name]


def _chunks(tree: Any, branches: Sequence[str]) -> Iterator[Columns]:
    for chunk in tree.iterate(
        filter_name=lambda name: name in branches, step_size=ROWS_AT_A_TIME, library="np"
    ):
        for name in branches:
            if chunk[name].ndim != 1 or chunk[name].dtype.kind not in "biuf":
                raise InputError(f"the branch {name} must hold one number for each event")
        yield {name: chunk[name] for name in branches}


def _histogram_columns(histogram: Any, spec: PathLike) -> Columns:
    counts = histogram.values().astype(float)
    flow = histogram.values(flow=True).sum(dtype=float) - counts.sum()
    if flow > 1e-6 * counts.sum():
        print(
            f"{spec}: under- and overflow, {flow:g} of {counts.sum() + flow:g}, are left out",
            file=sys.stderr,
        )
    columns: Columns = {}
    prefixes = ["x_", "y_"] if counts.ndim == 2 else [""]
    for prefix, axis, index in zip(prefixes, histogram.axes, np.nonzero(counts), strict=True):
        columns |= {f"{prefix}low": axis.edges()[index], f"{prefix}high": axis.edges()[index + 1]}
    filled = np.nonzero(counts)
    # Without Sumw2 these are the counts. ROOT's own SetBinContent leaves a stored one at zero.
    squares = histogram.variances().astype(float)[filled]
    return columns | {
        "count": counts[filled],
        "sumw2": np.where(squares > 0, squares, counts[filled]),
    }


def _write_rows(columns: Columns, out: TextIO) -> None:
    # A float32 is written with its own few digits, as in a table, so that its step still shows.
    texts = [
        (c.astype(int) if c.dtype.kind == "b" else c).astype(str).tolist() for c in columns.values()
    ]
    out.writelines(",".join(row) + "\n" for row in zip(*texts, strict=True))


def write_table(spec: PathLike, more_branches: Sequence[str], out: TextIO) -> None:
    """A tree or a histogram as the CSV table that centmon reads."""
    with _opened(spec) as source:
        if hasattr(source, "axes"):
            columns = _histogram_columns(source, spec)
            print(",".join(columns), file=out)
            _write_rows(columns, out)
            return
        wanted = {_key(name) for name in (*USUAL_COLUMNS.split(), *more_branches)}
        names = list(source.keys())
        branches = [name for name in names if _key(name) in wanted]
        # The others are named too, but left empty, so that a message can list them.
        others = [name for name in names if name not in branches and name.isidentifier()][:30]
        print(",".join(branches + others), file=out)
        for chunk in _chunks(source, branches) if branches else ():
            _write_rows(chunk | dict.fromkeys(others, np.full(len(chunk[branches[0]]), "")), out)


@contextmanager
def _created(path: PathLike) -> Iterator[Any]:
    """A new ROOT file, which takes the place of `path` only once it is whole."""
    partial = Path(f"{os.fspath(path)}.{os.getpid()}.partial")
    try:
        with uproot.recreate(partial) as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_friend(
    classifier: Classifier,
    tree: PathLike,
    output: PathLike,
    columns: Mapping[str, str] | None = None,
) -> None:
    """The tree `centmon`, with an entry for each of FILE.root:TREE, for `TTree::AddFriend`."""
    with _opened(tree) as source, _created(output) as file:
        if (
            hasattr(source, "axes")
            or Path(source.file.file_path).resolve() == Path(output).resolve()
        ):
            raise InputError(f"{tree}: a friend needs a tree, and a file of its own")
        by_key = {_key(name): name for name in list(source.keys())}
        branches = []
        for ours in classifier.calibration["observables"]:
            theirs = (columns or {}).get(ours) or ours
            if _key(theirs) not in by_key:
                raise InputError(
                    f"{tree}: there is no branch '{theirs}'; give --column {ours}=NAME"
                )
            branches.append(by_key[_key(theirs)])
        layout = classifier.classify([], []).dtype
        names = layout.names or ()
        friend = file.mktree(
            "centmon",
            {name: layout[name] for name in names},
            title=f"Calibration {classifier.calibration['id']}",
        )
        for chunk in _chunks(source, branches):
            results = classifier.classify(*(chunk[name] for name in branches))
            friend.extend({name: np.ascontiguousarray(results[name]) for name in names})


def _as_root(title: str, axes: Sequence[tuple[str, NDArray[Any]]], values: NDArray[Any]) -> Any:
    """A TH1D or TH2D. `values` has no underflow, and may have an overflow."""
    import hist

    made = [
        hist.axis.Regular(len(edges) - 1, edges[0], edges[-1], label=label) for label, edges in axes
    ]
    histogram: hist.Hist[Any] = hist.Hist(*made, name=title, label=title)
    histogram.view(flow=True)[tuple(slice(1, 1 + size) for size in values.shape)] = values
    return histogram


def write_snapshot(snapshot: Snapshot, output: PathLike) -> None:
    """Each histogram as `window/NAME` and `run_total/NAME`, and each with `_expected`."""
    periods: list[Period] = ["window", "run_total"]
    with _created(output) as file:
        for period in filter(snapshot.__contains__, periods):
            counts = snapshot.histograms(period)
            expected = {
                f"{name}_expected": h for name, h in snapshot.histograms(period, "expected").items()
            }
            for name, h in (counts | expected).items():
                axes = [(axis.label, axis.edges) for axis in h.axes]
                file[f"{period}/{name}"] = _as_root(
                    f"Run {snapshot['run']}: {name}", axes, h.values(flow=True)
                )


def write_class_map(classifier: Classifier, output: PathLike) -> None:
    """Histograms over the observables whose contents are the class, the centrality and b.

    Each bin is one cell of the calibration, so `GetBinContent(FindBin(n, e))` gives what the daemon
    does, without centmon. Outside the model the contents are -1.
    """
    calibration = classifier.calibration
    tops = [calibration._native.n_edges, calibration._native.e_edges]
    axes = []
    for observable, top in zip(calibration["observables"].values(), tops, strict=False):
        cells = round((top[-1] - observable["low"]) / observable["cell"])
        label = observable["title"] + (f" [{observable['unit']}]" if observable["unit"] else "")
        axes.append((label, observable["low"] + observable["cell"] * np.arange(cells + 1)))
    centres = np.meshgrid(*(np.maximum((e[1:] + e[:-1]) / 2, 0) for _, e in axes), indexing="ij")
    results = classifier.classify(*centres)
    with _created(output) as file:
        for name in ("centrality_class", "centrality", "b_mean", "b_sigma"):
            file[name] = _as_root(name, axes, np.nan_to_num(results[name], nan=-1))


def _run(arguments: argparse.Namespace) -> None:
    if arguments.what == "table":
        write_table(arguments.words[0], arguments.words[1:], sys.stdout)
        return
    if arguments.what != "class-map" and not arguments.input:
        raise InputError(f"{arguments.what} needs an input")
    if arguments.what == "snapshot":
        write_snapshot(Snapshot.load(arguments.input), arguments.output)
        return
    if not arguments.calibration:
        raise InputError(f"{arguments.what} needs a calibration: give -c")
    classifier = Classifier(arguments.calibration)
    if arguments.what == "friend":
        write_friend(classifier, arguments.input, arguments.output, vars(arguments))
    else:
        write_class_map(classifier, arguments.output)


def main() -> int:
    parser = argparse.ArgumentParser(prog="centmon root")
    parser.add_argument("what", choices=["table", "friend", "snapshot", "class-map"])
    parser.add_argument("words", nargs="*")
    for option in ("--input", "--output", "--calibration", "--n_hits", "--e_sp"):
        parser.add_argument(option, default="")
    try:
        _run(parser.parse_args())
    except (OSError, ValueError, uproot.deserialization.DeserializationError) as error:
        print(f"centmon: error: {error}", file=sys.stderr)
        return 2
    return 0
