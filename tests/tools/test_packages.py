"""Each way to install centmon, from a copy of the sources that is deleted before its use.

The compiler's cache makes these builds quick.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.marks import long_running
from support.program import ROOT, classify
from support.snippets import snippets

PARTS = ("core", "offline", "online")


def run(*command, **options):
    result = subprocess.run([*map(str, command)], capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]
    return result.stdout


def checkout(folder):
    """A git repository with the working tree's files, and JSROOT as tools/setup.sh left it."""
    for name in run("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, folder / name)
    shutil.copytree(ROOT / "build/setup/jsroot", folder / "build/setup/jsroot")
    git = ("git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@localhost")
    for words in (("init", "-b", "main"), ("add", "."), ("commit", "-m", "A copy")):
        run(*git, *words)
    return folder


def packaged(kind, folder):
    source = checkout(folder / "source")
    run(source / "tools/package.sh", kind)
    (package,) = source.glob("build/packages/centmon*")
    package = shutil.move(package, folder)
    shutil.rmtree(source)
    return package


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """The Debian package's /usr, unpacked."""
    folder = tmp_path_factory.mktemp("deb")
    run("dpkg-deb", "--extract", packaged("deb", folder), folder / "root")
    return folder / "root" / "usr"


def assert_calibrates(program, sample, folder, calibration):
    files = ("--sim", sample / "jam_sim.csv.gz", "--data", sample / "jam_data.csv.gz")
    run(
        program,
        "fit",
        *files,
        "--anchor",
        70,
        "--unit",
        "e_sp=GeV",
        "-o",
        folder / "c.pb",
        cwd=folder,
    )
    assert (folder / "c.pb").read_bytes() == calibration.read_bytes()


def assert_classifies(program, calibration, folder, **options):
    (folder / "event.csv").write_text("n_hits,e_sp\n142.5,160\n")
    expected = classify(calibration, folder / "event.csv")
    found = run(program, calibration, input="142.5 160\n", **options).split()
    assert [*map(float, found[:2])] == pytest.approx([expected["class"][0], expected["b_mean"][0]])
    assert not re.search("zmq|prometheus", run("ldd", program, **options))


def built_consumer(folder, lines, *options):
    """The example classifier, in a project with these lines of docs/embedding.md."""
    shutil.copy(ROOT / "tools/examples/classify.cpp", folder / "main.cpp")
    head = """cmake_minimum_required(VERSION 3.25)
        project(consumer CXX)
        add_executable(my_program main.cpp)
    """
    (folder / "CMakeLists.txt").write_text(head + lines)
    run("cmake", "-S", folder, "-B", folder / "build", "-G", "Ninja", *options)
    run("cmake", "--build", folder / "build", "--parallel", 2)
    return folder / "build" / "my_program"


def cmake_snippet(word):
    (text,) = (
        s.text
        for s in snippets(ROOT / "docs/embedding.md")
        if s.language == "cmake" and word in s.text
    )
    return text


def test_the_debian_package_calibrates_and_has_the_plots_and_the_service(
    prefix, tmp_path, calibration
):
    assert_calibrates(
        prefix / "bin/centmon", prefix / "share/centmon/sample", tmp_path, calibration
    )
    assert (ROOT / "build/setup/jsroot/jsroot.min.js").read_bytes() in (
        prefix / "bin/centmon"
    ).read_bytes()
    assert (
        "/etc/centmon/centmon.toml" in (prefix / "lib/systemd/system/centmon.service").read_text()
    )
    assert (prefix.parent / "etc/centmon/centmon.toml").is_file()


def test_completion_offers_commands_options_and_their_words(prefix):
    def offered(*words):
        script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            _centmon centmon "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"
        """
        return run(
            "bash",
            "-c",
            script,
            prefix / "share/bash-completion/completions/centmon",
            "centmon",
            *words,
        ).split()

    assert offered("va") == ["validate"]
    assert offered("fit", "--anc") == ["--anchor"]
    assert offered("fit", "--method", "g") == ["gamma-fit", "glauber"]


def test_find_package_and_pkg_config_give_a_classifier_without_zeromq(
    prefix, tmp_path, calibration
):
    program = built_consumer(
        tmp_path, cmake_snippet("find_package"), f"-DCMAKE_PREFIX_PATH={prefix}"
    )
    assert_classifies(program, calibration, tmp_path)

    (description,) = prefix.rglob("centmon-core.pc")
    env = os.environ | {
        "PKG_CONFIG_PATH": str(description.parent),
        "LD_LIBRARY_PATH": str(description.parents[1]),
    }
    flags = run("pkg-config", "--cflags", "--libs", "centmon-core", env=env).split()
    run("c++", "-std=c++17", tmp_path / "main.cpp", *flags, "-o", tmp_path / "plain")
    assert_classifies(tmp_path / "plain", calibration, tmp_path, env=env)


def test_public_headers_are_cpp17_and_need_no_other_library(prefix, tmp_path):
    headers = sorted((prefix / "include").rglob("*.h*"))
    (tmp_path / "all.cpp").write_text("".join(f'#include "{header}"\n' for header in headers))
    strict = (
        "-Wall",
        "-Wextra",
        "-pedantic-errors",
        "-Werror",
        "-fsyntax-only",
        f"-I{prefix}/include",
    )
    run("c++", "-std=c++17", *strict, tmp_path / "all.cpp")
    run("cc", "-std=c99", *strict, prefix / "share/centmon/examples/monitor.c")
    included = {
        name for header in headers for name in re.findall(r"#include <(.*)>", header.read_text())
    }
    assert {
        name for name in included if not re.fullmatch(r"[a-z_]+|std(def|int)\.h", name)
    } == set()


@pytest.mark.parametrize("part", PARTS)
def test_a_library_is_versioned_and_exports_only_what_its_headers_name(prefix, part):
    (library,) = prefix.rglob(f"libcentmon_{part}.so")
    assert re.search(rf"soname: \[libcentmon_{part}\.so\.\d+\.\d+\]", run("readelf", "-d", library))
    declared = set(
        re.findall(
            r"\w+", " ".join(path.read_text() for path in (prefix / "include").rglob("*.h*"))
        )
    )
    symbols = run(
        "nm", "--dynamic", "--defined-only", "--demangle", "--format=just-symbols", library
    ).splitlines()
    names = {re.match(r"(?:[a-z ]+ for )?(?:centmon::)?(\w+)", symbol)[1] for symbol in symbols}
    assert len(names) > 10
    assert names - declared == set()


@long_running
def test_fetch_content_builds_a_classifier_from_a_git_url(tmp_path, calibration):
    source = checkout(tmp_path / "source")
    program = built_consumer(
        tmp_path, cmake_snippet("FetchContent"), f"-DCENTMON_URL={source.as_uri()}"
    )
    program = shutil.move(program, tmp_path)
    shutil.rmtree(source)
    shutil.rmtree(tmp_path / "build")
    assert_classifies(program, calibration, tmp_path)


@long_running
@pytest.mark.parametrize("way", ["wheel", "git"])
def test_pip_installs_the_package_and_the_command(tmp_path, calibration, tree, monkeypatch, way):
    monkeypatch.delenv("PYTHONPATH")
    monkeypatch.delenv("CENTMON_PYTHON")
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    programs = tmp_path / "venv" / "bin"
    what = (
        packaged("wheel", tmp_path)
        if way == "wheel"
        else f"git+{checkout(tmp_path / 'source').as_uri()}"
    )
    cached = {
        "CMAKE_CXX_COMPILER_LAUNCHER": "ccache",
        "CCACHE_BASEDIR": str(tmp_path),
        "TMPDIR": str(tmp_path),
    }
    run(programs / "pip", "install", what, env=os.environ | cached)
    shutil.rmtree(tmp_path / "source", ignore_errors=True)

    installed = Path(
        run(programs / "python", "-c", "import centmon; print(centmon.__file__)", cwd=tmp_path)
    ).parent
    assert installed.is_relative_to(tmp_path)
    plots = (ROOT / "build/setup/jsroot/jsroot.min.js").read_bytes()
    assert plots in (installed / "bin/centmon").read_bytes()
    assert_calibrates(
        programs / "centmon", installed / "share/centmon/sample", tmp_path, calibration
    )
    assert (
        len(run(programs / "centmon", "classify", "-c", calibration, tree).splitlines()) == 40_001
    )
