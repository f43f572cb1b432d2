"""Writes docs/api.md from the public headers. With --check, it fails if that is out of date."""

import re
import sys
from itertools import groupby
from pathlib import Path

from declarations import Declaration, declarations

ROOT = Path(__file__).resolve().parent.parent
MAIN = {
    "Classifying": ["core/classifier.hpp", "core/status.hpp", "core/error.hpp"],
    "Publishing and subscribing": ["online/event_publisher.hpp", "online/subscriber.hpp"],
    "Monitoring": ["online/monitor.hpp", "online/event_batch.hpp", "online/daemon.hpp"],
    "Calibrating": ["offline/calibrate.hpp"],
    "From C": ["core/c_api.h", "online/c_api.h"],
}
# What those take and give.
DATA = [
    "core/calibration.hpp",
    "offline/recorded_data.hpp",
    "offline/run_period.hpp",
    "offline/simulation.hpp",
    "online/daemon_config.hpp",
    "online/monitor_config.hpp",
    "online/snapshot.hpp",
    "online/wire.hpp",
]
OPENING = """# API reference

`tools/api.py` writes this page from the headers. Names are in the namespace `centmon`, and a
header is included as `<centmon/core/classifier.hpp>`. [Embedding](embedding.md) has examples, and
[Python](python.md) that package's functions. [Method](method.md) defines c_b, α, β and ε.

Most programs need only the [main interface](#the-main-interface) and [its data](#its-data). The
[low-level headers](#low-level) are the parts that it is made of. All of them
[stay compatible](development.md#compatibility).
"""


def link(header: str) -> str:
    return f"[`{header}`](../{header.split('/')[0]}/include/centmon/{header})"


def spelled(d: Declaration) -> str:
    name = f"{d.scope}::{d.name}".removeprefix("::").removeprefix("centmon::")
    if d.kind == "enum":
        return " ".join(["enum", *name.split(), f"{{{', '.join(d.enumerators)}}}"])
    if d.kind in ("class", "struct", "define"):
        return f"{d.kind} {name}"
    text = f"{d.type} {name}{d.signature} {d.default}"
    if d.kind == "typedef":
        text = f"using {name} = {d.type}"
    text = re.sub(r" ([*&]+)(?=\w)", r"\1 ", text)
    return re.sub(r"(?<=<) | (?=[>*&])", "", text).strip()


def is_boilerplate(d: Declaration) -> bool:
    moves = d.signature.startswith(f"({d.name} &&") or d.type == f"struct {d.name}"
    return moves or d.name.startswith(("~", "operator=")) or d.signature.endswith("=delete")


def table_of(header: str, own: list[Declaration]) -> str:
    """Members that follow each other with no comment share a row."""
    rows: list[list[Declaration]] = []
    for d in own:
        if (
            rows
            and d.kind == rows[-1][0].kind == "variable"
            and not d.comment + rows[-1][0].comment
        ):
            rows[-1].append(d)
        elif not is_boilerplate(d):
            rows.append([d])
    text = f"\n| {link(header)} | |\n|---|---|\n"
    for row in rows:
        names = "<br>".join(f"`{spelled(d)}`" for d in row)
        text += f"| {names} | {row[0].comment.replace('|', ' or ')} |\n"
    return text


def index_of(headers: list[str], by_header: dict[str, list[Declaration]]) -> str:
    text = "\n| Header | Declares |\n|---|---|\n"
    for header in headers:
        names = dict.fromkeys(
            f"`{d.name}`" for d in by_header[header] if d.scope in ("", "centmon")
        )
        text += f"| {link(header)} | {', '.join(names)} |\n"
    return text


def page() -> str:
    by_header = {
        header.removeprefix("centmon/"): list(own)
        for header, own in groupby(declarations(ROOT), lambda d: d.header)
    }
    text = OPENING + "\n## The main interface\n"
    for title, headers in MAIN.items():
        text += f"\n### {title}\n" + "".join(table_of(h, by_header.pop(h)) for h in headers)
    text += "\n## Its data\n" + index_of(DATA, by_header) + "\n### Their functions\n"
    for header in DATA:
        free = [d for d in by_header[header] if d.kind == "function" and d.scope == "centmon"]
        text += table_of(header, free) if free else ""
    return text + "\n## Low-level\n" + index_of([h for h in by_header if h not in DATA], by_header)


if __name__ == "__main__":
    path = ROOT / "docs" / "api.md"
    if sys.argv[1:] != ["--check"]:
        path.write_text(page())
    elif path.read_text() != page():
        sys.exit("docs/api.md is out of date: run tools/lint.sh --fix")
