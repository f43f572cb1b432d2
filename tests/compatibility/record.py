"""Records a release for test_releases.py.

Usage: PYTHONPATH=tests:tools python -m compatibility.record NAME CHECKOUT PROGRAM
"""

import sys
import tempfile
from itertools import groupby, pairwise
from pathlib import Path

from declarations import declarations

from compatibility.interface import ROOT, interface

OPENING = """// From tests/compatibility/record.py. It uses all that a release's headers declare.
#include <cstddef>
#include <type_traits>
#include <utility>

#define MEMBER(S, m, ...) static_assert(std::is_same_v<decltype(S::m), __VA_ARGS__>);
// Users initialise by position, so nothing may come before or between.
#define FIRST(S, a) static_assert(offsetof(S, a) == 0);
#define NEXT(S, a, b) \\
  static_assert(offsetof(S, b) - offsetof(S, a) - sizeof(S::a) < alignof(decltype(S::b)));
#define SIZE_ENDS_WITH(S, z) static_assert(sizeof(S) - offsetof(S, z) - sizeof(S::z) < alignof(S));

"""


def calls(d, owner):
    """With all arguments, and without those that have defaults."""
    types = [kind for kind, _ in d.parameters if kind != "void"]
    for count in sorted({len(types), len(types) - sum(default for _, default in d.parameters)}):
        formal = [f"{kind} a{i}" for i, kind in enumerate(types[:count])]
        actual = ", ".join(f"std::forward<decltype(a{i})>(a{i})" for i in range(count))
        result, call = d.type.removeprefix("constexpr "), f"{d.name}({actual})"
        if not result:
            result, call = "void", f"static_cast<void>({owner}({actual}))"
        elif owner and not d.static:
            const = "const " if "const" in d.signature.rpartition(")")[2] else ""
            formal, call = [f"{const}{owner}& self", *formal], f"self.{call}"
        head = f"use{d.line}_{count}({', '.join(formal)})"
        yield f"[[gnu::used]] static {result} {head} {{ return {call}; }}"


def uses(d, owner):
    if d.kind == "function" and not (d.template or d.name[0] == "~" or "=delete" in d.signature):
        yield from calls(d, owner)
    elif d.kind == "variable" and owner and not d.static:
        yield f"MEMBER({owner}, {d.name}, {d.type}{d.signature})"
    elif d.kind == "enum":
        for first, second in pairwise(d.enumerators):
            yield f"static_assert({d.name}::{first} < {d.name}::{second});"
    elif d.kind == "variable":
        yield f"static_assert(sizeof({d.name}) > 0);"
    elif d.kind in ("typedef", "class", "struct"):
        yield f"using {d.kind}{d.line} = {d.name}*;"


def program(root):
    found = [d for d in declarations(root) if d.kind != "define"]
    structs = {f"{d.scope}::{d.name}".removeprefix("::") for d in found if d.kind == "struct"}
    lines = [f"#include <{header}>" for header in sorted({d.header for d in found})]
    lines += ["", "namespace centmon {"]
    found.sort(key=lambda d: (d.header, d.scope))
    for number, ((header, scope), own) in enumerate(groupby(found, lambda d: (d.header, d.scope))):
        own = list(own)
        # Inside classes that derive from the owners, names mean what they do in the header.
        owners = [name for name in scope.split("::") if name not in ("", "centmon")]
        owner = "::" + scope if owners else ""
        openings = [f"struct In{number}_{i} : {name} {{" for i, name in enumerate(owners)]
        lines.append(" ".join(openings) or f"struct In{number} {{")
        lines += ["  " + line for d in own for line in uses(d, owner)]
        members = [d.name for d in own if d.kind == "variable" and not d.static]
        if scope in structs and members:
            lines.append(f"  FIRST({owner}, {members[0]})")
            lines += [f"  NEXT({owner}, {a}, {b})" for a, b in pairwise(members)]
            if header.endswith(".h"):
                lines.append(f"  SIZE_ENDS_WITH({owner}, {members[-1]})")
        lines.append("};" * max(len(owners), 1))
    return OPENING + "\n".join([*lines, "}", "", "int main() {}", ""])


if __name__ == "__main__":
    name, checkout, binary = sys.argv[1], Path(sys.argv[2]), sys.argv[3]
    stem = ROOT / "tests" / "formats" / f"release-{name}"
    stem.with_suffix(".cc").write_text(program(checkout))
    with tempfile.TemporaryDirectory() as folder:
        lines = sorted(interface(checkout, binary, Path(folder)))
    stem.with_suffix(".txt").write_text("".join(f"{line}\n" for line in lines))
