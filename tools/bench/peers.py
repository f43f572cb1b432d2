"""The benchmarks whose baselines need Python. `tools/bench.sh` runs it."""

import importlib.util
import json
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import numpy_fit
import pandas as pd
import sklearn_mixture

import centmon
from centmon import _native

ROOT_FOLDER = Path(__file__).resolve().parents[2]
PROGRAM = ROOT_FOLDER / "build" / "bin" / "centmon"
SIM, DATA = (ROOT_FOLDER / "tools" / "sample" / f"jam_{part}.csv.gz" for part in ("sim", "data"))
ANCHOR = 70
REPEATS = 5

Seconds = Callable[[], float]


def timed(work: Callable[..., Any], *arguments: Any) -> Seconds:
    def seconds() -> float:
        start = time.perf_counter()
        work(*arguments)
        return time.perf_counter() - start

    return seconds


def run(*words: Any) -> str:
    return subprocess.run(
        [PROGRAM, *map(str, words)], capture_output=True, check=True, text=True
    ).stdout


def compare(
    baseline_name: str, baseline: Seconds, ours: dict[str, Seconds], repeats: int = REPEATS
) -> None:
    """Each round measures the baseline, and then each of ours."""
    rounds = np.array([[side() for side in (baseline, *ours.values())] for _ in range(repeats)])
    for column, name in enumerate(ours, 1):
        ratio = np.median(rounds[:, 0] / rounds[:, column])
        own, base = np.median(rounds[:, [column, 0]], axis=0)
        print(f"{name:<26}{ratio:8.2f}{own:11.4f}{base:11.4f}  {baseline_name}", flush=True)


def start_and_reload(folder: Path) -> tuple[float, float]:
    """From starting the process, and from SIGHUP, to the first result of the calibration."""
    events, results, control = (f"ipc://{folder}/{time.monotonic_ns()}{end}" for end in "erc")
    publisher = centmon.Publisher(events, batch_events=1)
    batches = centmon.results(f"@{results}", timeout=60)
    answered = threading.Event()

    def send() -> None:
        while not answered.wait(0.002):
            publisher.publish(100, 220)

    threading.Thread(target=send).start()
    shutil.copy(folder / "sample.pb", folder / "live.pb")
    words = [
        "-c",
        f"{folder}/live.pb",
        "--input",
        events,
        "--results",
        f">{results}",
        "--control",
        control,
        "--publish",
        "tcp://127.0.0.1:*",
    ]
    start = time.perf_counter()
    daemon = subprocess.Popen([str(PROGRAM), "serve", *words], stderr=subprocess.DEVNULL)
    try:
        next(batches)
        started = time.perf_counter() - start
        run("ctl", control, "status")
        shutil.copy(folder / "large.pb", folder / "live.pb")
        new = centmon.Calibration.load(folder / "live.pb")["id"]
        start = time.perf_counter()
        daemon.send_signal(signal.SIGHUP)
        next(batch for batch in batches if batch.calibration_id == new)
        return started, time.perf_counter() - start
    finally:
        answered.set()
        daemon.terminate()
        daemon.wait()


def root_interpolation(classifier: centmon.Classifier, n: Any, e: Any) -> Seconds:
    """BmnRoot's way, in ROOT's own compiled loop."""
    import ROOT

    ROOT.gInterpreter.Declare("""#pragma cling optimize(3)
        long interpolate(std::vector<TH2F*> maps, const float* n, const float* e, long count) {
          long sum = 0;
          for (long i = 0; i < count; ++i) {
            int best = 0, k = 0;
            double highest = -1;
            for (const TH2F* map : maps) {
              const double value = map->Interpolate(n[i], e[i]);
              if (value > highest) highest = value, best = k;
              ++k;
            }
            sum += best;
          }
          return sum;
        }""")
    centres = np.meshgrid(3 * np.arange(0.5, 100), 6 * np.arange(0.5, 100), indexing="ij")
    classes = classifier.classify(*centres)["centrality_class"]
    maps = [ROOT.TH2F(f"class{k}", "", 100, 0, 300, 100, 0, 600) for k in range(10)]
    for i, j in np.argwhere(classes >= 0).tolist():
        maps[classes[i, j]].SetBinContent(i + 1, j + 1, 1)
    return timed(lambda: ROOT.interpolate(ROOT.std.vector["TH2F*"](maps), n, e, len(n)))


def require_agreement(ours: dict[str, Any], theirs: dict[str, float], tolerance: float) -> None:
    for name in ("alpha_n", "alpha_e", "epsilon"):
        if abs(ours["parameters"][name]["value"] - theirs[name]) > tolerance:
            sys.exit(f"the baseline is another fit: its {name} is {theirs[name]}")


def compare_fits(table: Path, anchored: tuple[Any, ...]) -> None:
    def calibration(mixture: bool, ours: dict[str, Any]) -> None:
        simulation = pd.read_csv(SIM)[["b", "n_hits", "e_sp"]].to_numpy().T
        moments = numpy_fit.moments_of(*simulation)
        hits, energy = pd.read_csv(table).to_numpy().T
        model = (
            sklearn_mixture.density_of(*simulation)
            if mixture
            else partial(numpy_fit.density, moments)
        )
        values = numpy_fit.fit(hits, energy, model, ANCHOR)
        require_agreement(ours, values, 0.01 if mixture else 0.005)
        numpy_fit.classes(hits, energy, moments, values["epsilon"])

    compare(
        "NumPy, iminuit and k-means-constrained",
        timed(calibration, False, json.loads(run(*anchored))),
        {"fit --quick": timed(run, *anchored, "--quick"), "fit": timed(run, *anchored)},
    )
    mixture = (*anchored, "--kernel", "mixture", "--quick")
    compare(
        "the same with scikit-learn's mixture",
        timed(calibration, True, json.loads(run(*mixture))),
        {"the mixture, --quick": timed(run, *mixture)},
        repeats=3,
    )


def compare_refits(n: Any, e: Any, ours: dict[str, Any]) -> None:
    moments = numpy_fit.moments_of(*pd.read_csv(SIM)[["b", "n_hits", "e_sp"]].to_numpy().T)
    refit = numpy_fit.prepared_refit(partial(numpy_fit.density, moments), ANCHOR)
    require_agreement(ours, refit(n[:100_000], e[:100_000]), 0.01)

    def window_and_run() -> None:
        refit(n[:10_000], e[:10_000])
        refit(n[:100_000], e[:100_000])

    def own() -> float:
        figures = json.loads(run("bench", "--quick", "--only", "refit", "--json"))
        return float(figures["refit_seconds"])

    compare("NumPy and iminuit, on a prepared table", timed(window_and_run), {"refit": own}, 3)


def main(folder: Path) -> None:
    events = pd.read_csv(DATA).sample(10**6, replace=True, random_state=1)
    events.to_csv(folder / "million.csv", index=False)
    events[:100_000].to_csv(folder / "large.csv", index=False)
    n, e = events.to_numpy().T
    fit = ("fit", "--sim", SIM, "--data", folder / "large.csv", "-o", folder / "large.pb", "--json")
    anchored = (*fit, "--anchor", ANCHOR)
    run("fit", "--sim", SIM, "--data", DATA, "--anchor", ANCHOR, "-o", folder / "sample.pb")

    print(f"{'':<26}{'faster':>8}{'ours, s':>11}{'base, s':>11}  baseline")
    compare_fits(folder / "large.csv", anchored)
    compare_refits(n, e, json.loads(run(*anchored)))
    waits = np.median([start_and_reload(folder) for _ in range(REPEATS)], axis=0)
    for name, seconds in zip(("start-up", "reload"), waits, strict=True):
        print(f"{name:<34}{seconds:11.4f}")
    million = str(folder / "million.csv")
    compare(
        "pandas' C reader",
        timed(pd.read_csv, million),
        {"a million rows": timed(_native.read_columns, million, ["n_hits", "e_sp"], {})},
    )
    for name, words in {
        "fit": fit,
        "fit --anchor": anchored,
        "simulate": ("simulate", "-o", folder / "simulated.csv"),
    }.items():
        compare(
            "one thread",
            timed(run, *words, "--threads", 1),
            {f"{name}, 2 threads": timed(run, *words, "--threads", 2)},
        )
    if importlib.util.find_spec("ROOT"):
        classifier = centmon.Classifier(folder / "sample.pb")
        columns = np.float32(n), np.float32(e)
        compare(
            "ROOT's TH2::Interpolate",
            root_interpolation(classifier, *columns),
            {"classify a million": timed(classifier.classify, *columns)},
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
