"""Runs clang-tidy on each source of a build, except those that it has passed unchanged before.

A source counts as unchanged if it, the project's headers that it includes, its compiler flags, the
checks and clang-tidy's version are all the same.
"""

import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

TIDY = "clang-tidy-22"
ROOT = Path(__file__).resolve().parent.parent
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "centmon" / "tidy"


@cache
def included(path: Path, folders: tuple[Path, ...]) -> list[Path]:
    names = re.findall(r'^#include ["<](.+)[">]', path.read_text(), re.MULTILINE)
    candidates = (folder / name for name in names for folder in (path.parent, *folders))
    return [candidate for candidate in candidates if candidate.is_file()]


def fingerprint(source: Path, command: str, version: bytes) -> str:
    folders = tuple(Path(f) for f in re.findall(r"(?:-I|-isystem )(\S+)", command))
    folders = tuple(folder for folder in folders if folder.is_relative_to(ROOT))
    files = [source]
    for path in files:
        files += [header for header in included(path, folders) if header not in files]
    files += [f / ".clang-tidy" for f in source.parents if (f / ".clang-tidy").is_file()]
    digest = hashlib.sha256(version + command.replace(str(ROOT), "").encode())
    for path in files:
        digest.update(path.read_bytes())
    return digest.hexdigest()


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    version = subprocess.run([TIDY, "--version"], capture_output=True, check=True).stdout
    PASSED.mkdir(parents=True, exist_ok=True)

    def check(entry: dict[str, str]) -> bool:
        source = Path(entry["file"])
        mark = PASSED / fingerprint(source, entry["command"], version)
        if mark.exists():
            return True
        command = [TIDY, "--quiet", "-p", str(build), str(source)]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        if result.returncode == 0:
            mark.touch()
        else:
            print(result.stdout or result.stderr, flush=True)
        return result.returncode == 0

    entries = json.loads((build / "compile_commands.json").read_text())
    ours = [entry for entry in entries if not Path(entry["file"]).is_relative_to(build)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 0 if all(list(pool.map(check, ours))) else 1


if __name__ == "__main__":
    sys.exit(main())
