"""What users can rely on, a line for each thing. A later release must have all of these lines."""

import ast
import json
import re
import subprocess
import urllib.request

from support.program import DATA, ROOT, TRUTH
from support.wire import ANY_PORT, PATIENCE, wait_until

CALIBRATION = ROOT / "tests" / "formats" / "calibration-1.pb"
ROUTES = """/ /browser /healthz /metrics /snapshot.json /summary.json /snapshot.pb /snapshot.csv
/h.json /run/h.json /window/h.json /borders.json /runs.json /runs/8120/snapshot.json
/static/core/plots/dom.js"""


def printed(*words):
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, check=True).stdout


def flags(program):
    for command in re.findall(r"^  ([a-z]+) ", printed(program, "--help"), re.M):
        yield f"command {command}"
        text = printed(program, command, "--help")
        for names, rest in re.findall(r"^ +(-[-\w]+(?:, *-[-\w]+)*)(.*)", text, re.M):
            for name in re.split(", *", names):
                yield f"flag {command} {name}"
                if "REQUIRED" not in rest:
                    yield f"optional {command} {name}"
            for choices in re.findall(r"^ +\S*:(\S+\|\S+)", rest):
                yield from (f"choice {command} {name} {word}" for word in choices.split("|"))


def schema_fields(root):
    for file in sorted((root / "proto").rglob("*.proto")):
        scope = []
        for part in re.findall(r"[^;{}]*[;{}]", re.sub("//.*", "", file.read_text())):
            words = part[:-1].split()
            if part.endswith("{"):
                scope.append(words[-1])
            elif part.endswith("}"):
                scope.pop()
            elif scope and "=" in words:
                yield f"field {'.'.join(scope)}: {' '.join(words)}"


def python_names(root):
    def walk(scope, body):
        for node in body:
            name = getattr(node, "name", "_")
            if name.startswith("_") and not name.endswith("__"):
                continue
            yield f"python {scope}.{name}"
            if isinstance(node, ast.ClassDef):
                yield from walk(f"{scope}.{name}", node.body)
                continue
            a = node.args
            defaults = [None] * (len(a.args) - len(a.defaults)) + a.defaults + a.kw_defaults
            for i, (each, default) in enumerate(zip(a.args + a.kwonlyargs, defaults, strict=True)):
                place = i if i < len(a.args) else "keyword"
                yield f"python {scope}.{name}({each.arg}) {place}"
                if default:
                    yield f"python {scope}.{name}({each.arg}={ast.unparse(default)})"

    for file in sorted((root / "tools/python/centmon").glob("[a-z]*.py")):
        yield from walk(file.stem, ast.parse(file.read_text()).body)


def keys(where, value, into_lists=True):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"key {where}.{key}"
            yield from keys(f"{where}.{key}", inner, into_lists)
    elif isinstance(value, list) and value and into_lists:
        yield from keys(f"{where}[]", value[0])


def offline_outputs(program):
    yield from keys("inspect", json.loads(printed(program, "inspect", CALIBRATION, "--json")))
    validation = printed(program, "validate", "-c", CALIBRATION, "--truth", TRUTH, "--json")
    yield from keys("validate", json.loads(validation))
    yield "columns classify " + printed(program, "classify", "-c", CALIBRATION, DATA).split()[0]


def served(program, folder):
    def get(path):
        with urllib.request.urlopen(url + path[1:], timeout=PATIENCE) as answer:
            return answer.headers.get_content_type(), answer.read().decode(errors="replace")

    log, events = folder / "log", f"ipc://{folder}/events"
    words = ["serve", "-c", CALIBRATION, "--input", events, "--publish", ANY_PORT, "--http", "0"]
    words += ["--archive", folder / "archive", "--window", "1000", "--window-events", "20000"]
    with log.open("w") as out, subprocess.Popen([program, *words], stderr=out) as daemon:
        try:
            url = wait_until(lambda: re.search(r"http://\S+/", log.read_text()))[0]
            printed(program, "replay", DATA, "--to", events, "--run", 8120)
            wait_until(lambda: list(folder.glob("archive/run-8120/summary-*.pb")))
            wait_until(lambda: json.loads(get("/healthz")[1])["state"] != "no_data")
            items = json.loads(get("/run/h.json")[1])["_childs"]
            paths = [
                f"/run/{each['_name']}/{form}.json" for each in items for form in ("root", "uhi")
            ]
            for path in [*ROUTES.split(), "/run/hits/table.csv", *paths]:
                yield f"route {path} {get(path)[0]}"
            for path in ("/healthz", "/summary.json", "/snapshot.json", "/runs.json"):
                yield from keys(path, json.loads(get(path)[1]), into_lists=False)
            for metric in re.findall(r"^# TYPE (.*)", get("/metrics")[1], re.M):
                yield f"metric {metric}"
            for i, name in enumerate(get("/snapshot.csv")[1].split()[0].split(",")):
                yield f"column /snapshot.csv {i} {name}"
        finally:
            daemon.terminate()


def interface(root, program, folder):
    parts = flags(program), schema_fields(root), python_names(root), offline_outputs(program)
    return {line for part in (*parts, served(program, folder)) for line in part}
