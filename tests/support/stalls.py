"""A disk and a name server that stall, for the process under test alone."""

import os
import subprocess
from pathlib import Path

import pytest


class Stalls:
    """Give `env` to a process. While `flag` exists, its disk and the name slow.test hang."""

    def __init__(self, folder):
        if os.environ.get("CENTMON_SANITIZE") == "address":
            pytest.skip("the address sanitizer allows no preloaded library")
        library = folder / "stalls.so"
        source = Path(__file__).with_suffix(".c")
        subprocess.run(["cc", "-shared", "-fPIC", source, "-o", library], check=True)
        self.flag = folder / "hang"
        self.env = os.environ | {"LD_PRELOAD": str(library), "HANG_FLAG": str(self.flag)}
