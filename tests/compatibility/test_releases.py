"""All that a release offered, as record.py wrote it down from that release, is still there."""

import subprocess

import pytest

from compatibility.interface import interface
from support.program import PROGRAM, ROOT

RELEASES = sorted((ROOT / "tests" / "formats").glob("release-*.txt"))
releases = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)


@releases
def test_every_flag_route_field_and_python_name_is_still_there(release, tmp_path):
    assert set(release.read_text().splitlines()) - interface(ROOT, PROGRAM, tmp_path) == set()


@releases
def test_a_program_that_uses_every_declaration_compiles_and_links(release, tmp_path):
    parts = ("online", "offline", "core")
    includes = [f"-I{ROOT}/{part}/include" for part in parts]
    libraries = [ROOT / "build" / part / f"libcentmon_{part}.so" for part in parts]
    command = ["c++", "-std=c++17", "-w", *includes, release.with_suffix(".cc"), *libraries]
    built = subprocess.run([*command, "-o", tmp_path / "old"], capture_output=True, text=True)
    assert built.returncode == 0, built.stderr[:5000]
