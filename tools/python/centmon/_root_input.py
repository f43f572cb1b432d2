"""The trees, RNTuples and histograms of a ROOT file, as sources of columns."""

import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
import uproot
from numpy.typing import NDArray

from centmon._columns import ROWS_AT_A_TIME, Chunks, Leaf, Source, listed
from centmon._native import InputError

COLLECTIONS = ("TList", "THashList", "TObjArray")


def _is_usable(kind: str) -> bool:
    return bool(re.fullmatch(r"TH[12][CSILFD]|TTree|TNtupleD?|.*RNTuple", kind))


def _members(collection: Any, path: str) -> Iterator[tuple[str, Any]]:
    for item in collection:
        kind = getattr(item, "classname", "")
        if kind in COLLECTIONS:
            yield from _members(item, f"{path}/{item.member('fName')}")
        elif _is_usable(kind):
            yield f"{path}/{item.member('fName')}", item


def _object(file: Any, name: str, spec: str) -> Any:
    """What `name` means: a key, a member of a list, or the only one with that last name."""
    cycles = file.classnames()
    kinds = {key: file.classname_of(key) for key in file.keys(cycle=False)}
    usable = [key for key, kind in kinds.items() if _is_usable(kind)]
    kind = cycles.get(name) or kinds.get(name)
    if kind and _is_usable(kind):
        if kind.startswith("TH") and sum(key.startswith(f"{name};") for key in cycles) > 1:
            print(f"{spec}: it has several cycles, and the last is read", file=sys.stderr)
        return file[name]
    if not name and len(usable) == 1:
        return file[usable[0]]
    members: dict[str, Any] = {}
    for key in (key for key in kinds if kinds[key] in COLLECTIONS):
        # A list may hold an experiment's own classes, which must not hide the other lists.
        with suppress(uproot.deserialization.DeserializationError, NotImplementedError):
            members.update(_members(file[key], key))
    names = [*usable, *members]
    found = [name] if name in members else [n for n in names if not name or n.endswith(f"/{name}")]
    if len(found) == 1 and not kind:
        return members[found[0]] if found[0] in members else file[found[0]]
    cause = f"this is a {kind}; " if kind else ""
    raise InputError(
        f"{spec}: {cause}name a tree, a TH1 or a TH2 as FILE.root:NAME. "
        f"It has: {listed(found or names)}"
    )


def _histogram(histogram: Any, spec: str) -> Source:
    counts = histogram.values().astype(float)
    flow = histogram.values(flow=True).sum(dtype=float) - counts.sum()
    if flow > 1e-6 * counts.sum():
        print(
            f"{spec}: under- and overflow, {flow:g} of {counts.sum() + flow:g}, are left out",
            file=sys.stderr,
        )
    columns: dict[str, NDArray[Any]] = {}
    filled = np.nonzero(counts)
    prefixes = ["x_", "y_"] if counts.ndim == 2 else [""]
    for prefix, axis, index in zip(prefixes, histogram.axes, filled, strict=True):
        columns |= {f"{prefix}low": axis.edges()[index], f"{prefix}high": axis.edges()[index + 1]}
    # Without Sumw2 these are the counts. ROOT's own SetBinContent leaves a stored one at zero.
    squares = histogram.variances().astype(float)[filled]
    columns |= {"count": counts[filled], "sumw2": np.where(squares > 0, squares, counts[filled])}
    return Source.of_bins(columns, [str(axis.member("fTitle")) for axis in histogram.axes])


def _leaf(name: str, layout: np.dtype[Any] | None, handle: Any) -> Leaf:
    path: list[str] = []
    for level in name.split("/"):
        # A branch may repeat its parent's name, as in "event./event.tracks".
        parts = [part for part in level.split(".") if part]
        path = parts if parts[: len(path)] == path and len(parts) > len(path) else path + parts
    if layout is None or layout.base.kind not in "biuf" or len(layout.shape) > 1:
        return Leaf(name, tuple(path) or (name,), flaw="holds a list, a text or an object")
    if layout.shape:
        name, path[-1] = (re.sub(r"\[\d+]$", "", text) for text in (name, path[-1]))
    flaw = f"holds an array, whose first number is {name}[0]" if layout.shape else ""
    return Leaf(name, tuple(path) or (name,), flaw, sum(layout.shape), handle=handle)


def _tree_leaves(tree: Any) -> Iterator[Leaf]:
    for name, branch in tree.iteritems(recursive=True):
        reading = branch.interpretation
        plain = type(reading) in (uproot.AsDtype, uproot.AsDouble32, uproot.AsFloat16)
        layout = reading.to_dtype if plain else None
        if layout is not None and layout.names:
            for member in layout.names:
                yield _leaf(f"{name}.{member}", layout[member], (branch, member))
        elif plain or not branch.branches:
            yield _leaf(name, layout, (branch, None))


def _ntuple_leaves(ntuple: Any) -> Iterator[Leaf]:
    def within(kind: Any, path: tuple[str, ...]) -> Iterator[Leaf]:
        if hasattr(kind, "fields"):
            for i, content in enumerate(kind.contents):
                yield from within(content, (*path, kind.fields[i] if kind.fields else str(i)))
            return
        shape = (kind.size,) if hasattr(kind, "size") else ()
        primitive = getattr(kind.content if shape else kind, "primitive", None)
        layout = np.dtype((primitive, shape)) if primitive else None
        yield _leaf(".".join(path), layout, (ntuple[path[0]], path[1:]))

    return within(ntuple.arrays(entry_stop=1).type.content, ())


def _values(leaf: Leaf, start: int, stop: int) -> NDArray[Any]:
    holder, member = leaf.handle
    if isinstance(member, tuple):
        values = holder.array(entry_start=start, entry_stop=stop)
        values = (values[member] if member else values).to_numpy()
    else:
        values = holder.array(entry_start=start, entry_stop=stop, library="np", array_cache=None)
        values = values[member] if member else values
    if len(values) != stop - start:
        raise ValueError(f"{leaf.name} lacks some of the entries from {start} to {stop}")
    return np.asarray(values if leaf.index is None else values[:, leaf.index])


def _events(tree: Any) -> Source:
    def chunks(leaves: Sequence[Leaf]) -> Chunks:
        for start in range(0, tree.num_entries, ROWS_AT_A_TIME):
            stop = min(start + ROWS_AT_A_TIME, tree.num_entries)
            yield [_values(leaf, start, stop) for leaf in leaves]

    is_tree = isinstance(tree, uproot.TTree)
    return Source(list(_tree_leaves(tree) if is_tree else _ntuple_leaves(tree)), chunks)


@contextmanager
def opened(path: str, name: str) -> Iterator[Source]:
    """The object of this name, or the file's only one."""
    spec = f"{path}:{name}" if name else path
    # Opened here, so that uproot takes it for neither a URL nor a name with an object.
    with Path(path).open("rb") as stored:
        if stored.read(4) != b"root":
            raise InputError(f"{path}: this is no ROOT file; a table's name must not end in .root")
        stored.seek(0)
        with uproot.open(stored) as file:
            found = _object(file, name, spec)
            yield _histogram(found, spec) if hasattr(found, "axes") else _events(found)
