"""What the program and the libraries run in a child process. See `python_tool.cpp`."""

import importlib
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from centmon._columns import Selection
from centmon._native import InputError

FORMATS = {"root": "ROOT", "parquet": "Parquet", "yoda": "YODA"}


@contextmanager
def blamed_on(file: str, kind: str) -> Iterator[None]:
    """A damaged file can make its library raise anything."""
    try:
        yield
    except InputError:
        raise
    except ModuleNotFoundError as error:
        package = (error.name or "").partition(".")[0]
        raise InputError(
            f"{file}: {kind} needs {package}: run `{sys.executable} -m pip install {package}`"
        ) from None
    except Exception as error:
        if isinstance(error, OSError) and error.errno:
            raise InputError(f"{error.filename or file}: {error.strerror}") from None
        cause = " ".join(str(error).split())[:300] or type(error).__name__
        raise InputError(
            f"{file}: it cannot be read as {kind}, so it may be damaged or cut short ({cause})"
        ) from None


def _convert(kind: str, file: str, name: str, *pairs: str) -> None:
    wanted = dict(zip(pairs[::2], pairs[1::2], strict=True))
    with blamed_on(file + name, FORMATS[kind]):
        reader = importlib.import_module(f"centmon._{kind}_input")
        with reader.opened(file, name[1:]) as source:
            selection = Selection.with_usual(source, wanted)
            sys.stdout.buffer.write(selection.description().encode(errors="replace") + b"\n")
            selection.write_rows(sys.stdout)


def outcome(words: Sequence[str]) -> str:
    """Does what `words` say, and returns "done", or "failed" and the cause."""
    try:
        if words[0] == "convert":
            _convert(*words[1:])
        else:
            importlib.import_module("centmon.root").run(words)
        sys.stdout.flush()
    except Exception as error:
        return f"failed {str(error) or type(error).__name__}"
    return "done"
