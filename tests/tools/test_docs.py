"""Runs each page's snippets in order, in a folder with the sample and on free ports."""

import functools
import os
import re
import shutil
import signal
import socket
import subprocess
import sys

import numpy as np
import pytest

import centmon as package
from support.program import DATA, PROGRAM, ROOT, SIM, TRUTH, centmon, read_table
from support.snippets import snippets
from support.wire import PATIENCE, wait_until

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


class Reader:
    """Does what a page says. What a snippet leaves running stays until the page ends."""

    def __init__(self, folder):
        self.folder = folder
        self.groups = []
        self.port = functools.cache(self._free_port)
        self.env = os.environ | {"PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}

    @staticmethod
    def _free_port(_):
        with socket.create_server(("127.0.0.1", 0)) as server:
            return server.getsockname()[1]

    def on_free_ports(self, text):
        return re.sub(r"(?<=127\.0\.0\.1:)\d+", lambda given: str(self.port(given[0])), text)

    def execute(self, *command, daemons=0):
        log = self.folder / f"log-{len(self.groups)}"
        with log.open("w") as out:
            options = {
                "cwd": self.folder,
                "env": self.env,
                "stdout": out,
                "stderr": out,
                "stdin": subprocess.DEVNULL,
            }
            self.groups.append(subprocess.Popen(command, start_new_session=True, **options))
        assert self.groups[-1].wait(3 * PATIENCE) == 0, f"{command}\n{log.read_text()[-3000:]}"
        wait_until(
            lambda: (
                log.read_text().count("info: ready") >= daemons or ": error: " in log.read_text()
            )
        )
        assert ": error: " not in log.read_text(), log.read_text()

    def sh(self, text):
        # The project's scripts build it and run these very tests, so here they only have to exist.
        for script in re.findall(r"^(tools/\w+\.sh)", text, re.M):
            assert os.access(ROOT / script, os.X_OK)
        text = re.sub(r"^tools/\w+\.sh.*", "", text, flags=re.M)
        self.execute("bash", "-ec", text, daemons=len(re.findall(r" &(?: +#.*)?$", text, re.M)))

    def python(self, text):
        self.execute(sys.executable, "-c", text)

    def _compiled(self, compiler, name, text):
        (self.folder / name).write_text(text)
        parts = ("online", "offline", "core")
        flags = [
            flag
            for p in parts
            for flag in (
                f"-I{ROOT}/{p}/include",
                f"{ROOT}/build/{p}/libcentmon_{p}.so",
                f"-Wl,-rpath,{ROOT}/build/{p}",
            )
        ]
        self.execute(*compiler, "-Wall", "-Werror", name, *flags, "-lzmq", "-o", "snippet")
        self.execute("./snippet")

    def cpp(self, text):
        self._compiled(("c++", "-std=c++17"), "snippet.cpp", text)

    def c(self, text):
        self._compiled(("cc", "-std=c99"), "snippet.c", text)

    def toml(self, text):
        assert package.Monitor(package.Classifier(self.folder / "run8.pb"), text).poll() == []

    def yaml(self, text):
        (self.folder / "prometheus.yml").write_text(text)
        shutil.copy(ROOT / "tools/packaging/centmon.rules.yml", self.folder)
        self.execute(
            shutil.which("promtool") or ROOT / "build/setup/promtool",
            "check",
            "config",
            "prometheus.yml",
        )

    def close(self):
        for group in self.groups:
            try:
                os.killpg(group.pid, signal.SIGKILL)
            except ProcessLookupError:
                continue


@pytest.fixture
def reader(tmp_path, calibration, tree):
    files = {
        "run8.pb": calibration,
        "sim.csv.gz": SIM,
        "data.csv.gz": DATA,
        "truth.csv.gz": TRUTH,
        "events.root": tree,
    }
    for name, source in files.items():
        shutil.copy(source, tmp_path / name)
    for name in ("tools", "build", "proto"):
        (tmp_path / name).symlink_to(ROOT / name)
    reader = Reader(tmp_path)
    yield reader
    reader.close()


def check_the_tutorials_claims(folder):
    assert centmon("runs", folder / "archive", "--good").stdout.split() == ["2", "4"]
    period = package.Calibration.load(folder / "period.pb")
    assert period["parameters"]["epsilon"]["value"] == pytest.approx(0.64, abs=0.02)
    gains = [run["gain_n"]["value"] for run in period["runs"]]
    assert [gain / gains[1] for gain in gains] == pytest.approx([1, 1, 0.9, 1], abs=0.01)
    central = np.sort(read_table(TRUTH)["b"]).reshape(10, -1).mean(axis=1)[:5]
    assert [c["b_mean"] for c in period["classes"][:5]] == pytest.approx(central, rel=0.08)
    assert "T_{AA}" in (folder / "classes.tex").read_text().replace("\\mathrm", "")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if snippets(page)], ids=lambda page: page.name
)
def test_a_pages_snippets_work(reader, page):
    for language, text in snippets(page):
        # test_packages.py builds the CMake ones.
        if language != "cmake":
            getattr(reader, language)(reader.on_free_ports(text))
    if page.name == "tutorial.md":
        check_the_tutorials_claims(reader.folder / "tutorial")


def test_the_example_configuration_is_valid_with_and_without_its_comments(reader):
    text = (ROOT / "tools/packaging/centmon.toml").read_text()
    reader.toml(text)
    reader.toml(re.sub(r"^#(?! )", "", text, flags=re.M))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    prose = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.S | re.M)
    for name, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert heading in [
                re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles
            ]
