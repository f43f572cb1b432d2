"""The `centmon` command: the C++ program that the package carries."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    program = Path(__file__).parent / "bin" / "centmon"
    # Python ignores this signal, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        os.execv(program, ["centmon", *sys.argv[1:]])
    except OSError as error:
        sys.exit(
            f"centmon: error: cannot run {program}: {error.strerror}; install the package again"
        )


if __name__ == "__main__":
    main()
