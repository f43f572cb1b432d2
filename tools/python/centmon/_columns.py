"""What ROOT, Parquet and YODA files have in common: leaves, and which of them is a column."""

import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TextIO

from numpy.typing import NDArray

USUAL_COLUMNS = (
    "b n_hits e_sp n_part n_coll weight run spill triggered event_id trigger_fired "
    "trigger_accepted low high x_low x_high y_low y_high count density sumw2 error"
)
ROWS_AT_A_TIME = 200_000

Chunks = Iterator[list[NDArray[Any]]]


def key_and_unit(name: str) -> tuple[str, str]:
    """("esp", "GeV") of "E_sp [GeV]". `ColumnName::of` has the same rule, for tables of text."""
    text, mark, unit = [*re.split(r"([\[(/,])", name, maxsplit=1), "", ""][:3]
    unit = re.sub(r"[])]$", "", unit.strip()).strip()
    if mark == "/" and len(unit) == 1:
        unit = ""
    if bare := re.fullmatch(r"(.*?)(?:[ _]in)?[ _]((?i:fm|[kmgt]ev))", text):
        text, unit = bare.groups()
    return re.sub("[ _.{}$\u00a0-]", "", text.lower()), unit


@dataclass(frozen=True)
class Leaf:
    name: str
    """In full, as messages give it."""
    path: tuple[str, ...]
    """The objects that hold it, and its own name."""
    flaw: str = ""
    """Why it is not one number for each event."""
    length: int = 0
    """Of an array that has as many numbers in each event."""
    index: int | None = None
    """The one of those that is wanted."""
    handle: Any = field(default=None, compare=False)
    """Whatever its source needs to read it."""

    @property
    def unit(self) -> str:
        return key_and_unit(self.path[-1])[1]

    def endings(self) -> list[str]:
        return [".".join(self.path[i:]) for i in range(len(self.path))]


@dataclass
class Source:
    leaves: list[Leaf]
    chunks: Callable[[Sequence[Leaf]], Chunks]
    axis_titles: list[str] = field(default_factory=list)

    @classmethod
    def of_bins(cls, columns: Mapping[str, NDArray[Any]], titles: list[str]) -> "Source":
        leaves = [Leaf(name, (name,)) for name in columns]
        return cls(leaves, lambda some: iter([[columns[leaf.name] for leaf in some]]), titles)

    def matches(self, name: str) -> list[Leaf]:
        """As in a table: a name written exactly so comes first. Then comes a leaf's short name."""
        if exact := [leaf for leaf in self.leaves if leaf.name == name]:
            return exact
        if element := re.fullmatch(r"(.+)\[(\d+)]", name):
            index = int(element[2])
            return [
                replace(leaf, name=name, flaw="", index=index)
                for leaf in self.matches(element[1])
                if index < leaf.length
            ]
        dotted = re.sub(r"\.?/(?!(?i:fm|[kmgt]ev)$)", ".", name)
        key = key_and_unit(dotted)[0]
        tests: list[Callable[[list[str]], bool]] = [
            lambda endings: key_and_unit(endings[0])[0] == key,
            lambda endings: dotted in endings,
            lambda endings: any(key_and_unit(ending)[0] == key for ending in endings),
        ]
        for test in tests if key else ():
            if found := [leaf for leaf in self.leaves if test(leaf.endings())]:
                return [leaf for leaf in found if not leaf.flaw] or found[:1]
        return []

    def usable(self) -> list[str]:
        return [
            f"{leaf.name}[0] to [{leaf.length - 1}]" if leaf.length else leaf.name
            for leaf in self.leaves
            if leaf.length or not leaf.flaw
        ]


class Selection:
    """The leaves for the wanted columns, by our names, and why some have none."""

    def __init__(self, source: Source, wanted: Mapping[str, str]) -> None:
        self.source = source
        self.leaves: dict[str, Leaf] = {}
        self.unusable: dict[str, str] = {}
        self.ambiguous: dict[str, str] = {}
        for ours, theirs in wanted.items():
            # One option serves all files of a command, so a file may have either name.
            found = source.matches(theirs) or source.matches(ours)
            if len(found) > 1:
                self.ambiguous[ours] = f"{found[0].name} and {found[1].name} could both be '{ours}'"
            elif found and found[0].flaw:
                self.unusable[ours] = (
                    f"{found[0].name} must hold one number for each event, but {found[0].flaw}"
                )
            elif found:
                self.leaves[ours] = found[0]

    @classmethod
    def with_usual(cls, source: Source, wanted: Mapping[str, str]) -> "Selection":
        return cls(source, {**{name: name for name in USUAL_COLUMNS.split()}, **wanted})

    def chunks(self) -> Chunks:
        return self.source.chunks(list(self.leaves.values())) if self.leaves else iter(())

    def description(self) -> str:
        """One line, for `Conversion::parse`."""
        return json.dumps(
            {
                "columns": [
                    {"name": name, "leaf": leaf.name, "unit": leaf.unit}
                    for name, leaf in self.leaves.items()
                ],
                "leaves": self.source.usable(),
                "unusable": self.unusable,
                "ambiguous": self.ambiguous,
                "axis_titles": self.source.axis_titles,
            },
            ensure_ascii=False,
        )

    def write_rows(self, out: TextIO) -> None:
        for chunk in self.chunks():
            # A float32 is written with its own few digits, so that its step still shows.
            texts = [
                (c.astype(int) if c.dtype.kind == "b" else c).astype(str).tolist() for c in chunk
            ]
            out.writelines(",".join(row) + "\n" for row in zip(*texts, strict=True))


def listed(names: Sequence[str], most: int = 60) -> str:
    more = f", and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more or "none"
