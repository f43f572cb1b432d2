"""A period of Xe+Cs runs, with the published sizes of each effect."""

import functools

import numpy as np

from support.program import DATA, SIM, classify, read_table, validation_file
from validation import studies as s

CORRECTED = (
    "--per-run",
    "--correct",
    "vertex_z",
    "--correct",
    "rate",
    "--where",
    "abs(vertex_z) < 10",
)
RUN_EVENTS = 5000


def vertex_gain(z):
    """ALICE's pixels: -5.4% at -10 cm, and -8.7% at +10 cm."""
    return 1 - 0.00165 * z - 0.000705 * z**2


def rate_gain(khz):
    """STAR's slope."""
    return 1 - 0.0019 * khz


def run_factors(count):
    """BM@N's run numbers and gains: `count` of them, evenly over its period."""
    table = read_table(validation_file("measured/bmn_run8_track_run_factors.csv"))
    picked = np.argsort(table["run"])[
        np.linspace(0, len(table["run"]) - 1, count).round().astype(int)
    ]
    return table["run"][picked], 1 / table["factor"][picked]


def distorted(numbers, gains, *, thresholds=None, seed=1, size=RUN_EVENTS):
    """Triggered events of the truth as each run saw them. `clean_hits` is what the hits were."""
    random, truth = np.random.default_rng(seed), s.table_of("jam", "truth")
    rows = np.concatenate(
        [
            random.choice(
                np.flatnonzero(
                    (truth["n_barrel"] >= (thresholds or {}).get(number, 4))
                    & (truth["n_vertex_tracks"] > 2)
                ),
                size,
            )
            for number in numbers
        ]
    )
    z = random.uniform(-9.99, 9.99, len(rows)).round(3)
    # The beam gets better over the period, and varies within each run.
    rate = (
        np.repeat(np.linspace(10, 40, len(numbers)), size) + random.uniform(-10, 10, len(rows))
    ).round(2)
    gain = np.repeat(gains, size) * vertex_gain(z) * rate_gain(rate)
    hits = truth["n_hits"][rows]
    return {
        "run": np.repeat(numbers, size),
        "n_hits": (hits * gain).round(3),
        "e_sp": truth["e_sp"][rows],
        "vertex_z": z,
        "rate": rate,
        "clean_hits": hits,
    }


@functools.cache
def period(count=60):
    """Gives the events, their file, the true gains, and the fit."""
    numbers, gains = run_factors(count)
    events = distorted(numbers, gains)
    path = s.saved(events)
    return events, path, gains, s.calibrated(SIM, path, *CORRECTED, "--anchor", anchor_for(gains))


def anchor_for(gains):
    """70 undistorted hits, in the corrected units."""
    return round(70 * np.mean(gains) * vertex_gain(np.linspace(-10, 10)).mean() * rate_gain(25), 1)


def kept_classes(calibration, path):
    """The share of the events that get the class that they have undistorted."""
    clean = s.calibrated(SIM, DATA, "--anchor", 70)
    return np.mean(
        classify(calibration["path"], path)["class"]
        == classify(clean["path"], path, "--column", "n_hits=clean_hits")["class"]
    )


def relative(found, true):
    """Up to one common factor, less 1."""
    ratios = np.asarray(found) / true
    return ratios / ratios.mean() - 1


def gain_errors(calibration, gains):
    return relative([run["gain_n"]["value"] for run in calibration["runs"]], gains)


def curve_errors(calibration):
    curves = calibration["corrections"]["curves"]
    return [
        relative(c["gain_n"], true(np.array(c["x"])))
        for c, true in zip(curves, (vertex_gain, rate_gain), strict=True)
    ]


@functools.cache
def third_detector():
    """Half of the truth as the simulation, for the other half. Gives the validation."""
    truth = s.table_of("jam", "truth")
    odd = np.arange(len(truth["b"])) % 2 == 1
    other = s.saved(truth, odd)
    options = (
        "--define",
        "n_hits=n_hits + 3*n_barrel",
        "--kernel",
        "mixture",
        "--anchor",
        110,
        "--quick",
    )
    return s.validated(s.calibrated(s.saved(truth, ~odd), other, *options), other)
