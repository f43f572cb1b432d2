"""ROOT files in and out, through uproot. `centmon root` calls `run`."""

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

from centmon import _columns, _root_input
from centmon._columns import Selection, Source, listed
from centmon._native import InputError
from centmon._tool import blamed_on
from centmon.classifier import Classifier
from centmon.snapshot import Period, Snapshot

PathLike = str | os.PathLike[str]
Columns = dict[str, NDArray[Any]]

USUAL_COLUMNS = _columns.USUAL_COLUMNS
ROWS_AT_A_TIME = _columns.ROWS_AT_A_TIME


def _split(spec: PathLike) -> tuple[str, str]:
    """FILE and NAME of FILE.root:NAME."""
    text = os.fspath(spec)
    file, colon, name = text.rpartition(":")
    return (file, name) if colon and not os.path.exists(text) else (text, "")


@contextmanager
def _opened(spec: PathLike) -> Iterator[Source]:
    with blamed_on(os.fspath(spec), "ROOT"), _root_input.opened(*_split(spec)) as source:
        yield source


def write_table(spec: PathLike, more_branches: Sequence[str], out: TextIO) -> None:
    """A tree or a histogram as the CSV table that centmon reads."""
    with _opened(spec) as source:
        selection = Selection.with_usual(source, {name: name for name in more_branches})
        print(",".join(selection.leaves), file=out)
        selection.write_rows(out)


@contextmanager
def _created(path: PathLike) -> Iterator[Any]:
    """A new ROOT file, which takes the place of `path` only once it is whole."""
    if not Path(path).absolute().parent.is_dir() or Path(path).is_dir():
        raise InputError(f"{path}: this must be a file in a folder that exists")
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
    if Path(_split(tree)[0]).resolve() == Path(output).resolve():
        raise InputError(f"{tree}: a friend needs a file of its own")
    with _created(output) as file, _opened(tree) as source:
        if source.axis_titles:
            raise InputError(f"{tree}: this is a histogram, and a friend needs a tree")
        wanted = {ours: (columns or {}).get(ours) or ours for ours in classifier.columns}
        selection = Selection(source, wanted)
        for ours in (ours for ours in wanted if ours not in selection.leaves):
            cause = (selection.unusable | selection.ambiguous).get(ours)
            raise InputError(
                f"{tree}: {cause or f'there is no branch {wanted[ours]!r}'}; it has: "
                f"{listed(source.usable(), 200)}. Give one of them as --column {ours}=NAME"
            )
        layout = classifier.classify(extra=dict.fromkeys(wanted, ()), extended=True).dtype
        names = layout.names or ()
        friend = file.mktree(
            "centmon",
            {name: layout[name] for name in names},
            title=f"Calibration {classifier.calibration['id']}",
        )
        for chunk in selection.chunks():
            results = classifier.classify(
                extra=dict(zip(wanted, chunk, strict=True)), extended=True
            )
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
    if "corrections" in calibration:
        raise InputError(
            "a map of the observables cannot hold this calibration's selection and corrections; "
            "use `centmon root friend`"
        )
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


def _renamed(arguments: argparse.Namespace, classifier: Classifier) -> dict[str, str]:
    known = list(dict.fromkeys(["n_hits", "e_sp", *classifier.columns]))
    names = {"n_hits": arguments.n_hits, "e_sp": arguments.e_sp}
    for word in arguments.column:
        ours, _, theirs = word.partition("=")
        if ours not in known or not theirs:
            raise InputError(
                f"--column {word}: give OURS=THEIRS, where OURS is one of {listed(known)}"
            )
        names[ours] = theirs
    return names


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
        write_friend(classifier, arguments.input, arguments.output, _renamed(arguments, classifier))
    else:
        write_class_map(classifier, arguments.output)


def run(words: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(prog="centmon root")
    parser.add_argument("what", choices=["table", "friend", "snapshot", "class-map"])
    parser.add_argument("words", nargs="*")
    for option in ("--input", "--output", "--calibration", "--n_hits", "--e_sp"):
        parser.add_argument(option, default="")
    parser.add_argument("--column", action="append", default=[])
    _run(parser.parse_args(words))


def main() -> int:
    try:
        run(sys.argv[1:])
    except (OSError, ValueError) as error:
        print(f"centmon: error: {error}", file=sys.stderr)
        return 2
    return 0
