"""The `centmon` command: the C++ program that the package carries."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    program = Path(__file__).parent / "bin" / "centmon"
    # The program reads ROOT files through this package, so it must find this Python.
    os.environ.setdefault("CENTMON_PYTHON", sys.executable)
    # Python ignores this signal, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(program, ["centmon", *sys.argv[1:]])


if __name__ == "__main__":
    main()
