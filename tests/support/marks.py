"""Marks that several files use."""

import os

import pytest

long_running = pytest.mark.skipif(
    not os.environ.get("CENTMON_ENDURANCE"), reason="set CENTMON_ENDURANCE=1"
)
