"""The physics studies, which the tests judge and `page.py` prints. Each runs once in a process."""

import functools
import itertools
import tempfile
from pathlib import Path

import numpy as np

from support.program import (
    SAMPLE,
    centmon,
    classify,
    fit,
    read_table,
    strict_json,
    validation_file,
    write_table,
)

# Where each sample's trigger is fully efficient.
ANCHORS = {"jam": 70, "smm": 30}
STAR_RANGE = ("--anchor", 50, "--fit-max", 480)
CUT_EDGES = ("--edges", "0,5,10,20,30,40,100")

_folder = tempfile.TemporaryDirectory()
_serial = itertools.count()


def scratch(ending):
    return Path(_folder.name) / f"{next(_serial)}{ending}"


def saved(columns, rows=slice(None)):
    return write_table(scratch(".csv"), {name: values[rows] for name, values in columns.items()})


def file_of(sample, part):
    if sample == "jam":
        return SAMPLE / f"jam_{part}.csv.gz"
    return validation_file(f"{'mpd' if sample == 'smm' else 'xecs'}/{sample}_{part}.csv.gz")


@functools.cache
def table_of(sample, part):
    return read_table(file_of(sample, part))


@functools.cache
def calibrated(sim, data, *options):
    """The fit's JSON, with the calibration's file as `path`."""
    path = scratch(".pb")
    return fit(path, *options, sim=sim, data=data) | {"path": path}


@functools.cache
def _validated(path, truth, *options):
    return strict_json(centmon("validate", "-c", path, "--truth", truth, "--json", *options).stdout)


def validated(calibration, truth, *options):
    return _validated(calibration["path"], truth, *options)


def triggered_fit(sample, *options):
    return calibrated(
        file_of(sample, "sim"), file_of(sample, "data"), "--anchor", ANCHORS[sample], *options
    )


def untriggered_fit(sample, *options):
    return calibrated(
        file_of(sample, "sim"), file_of(sample, "truth"), "--all-events", "--anchor", 0, *options
    )


def judged(sample, *options):
    """The triggered fit against the sample's truth."""
    return validated(triggered_fit(sample, *options), file_of(sample, "truth"))


def true_epsilon(sample):
    return table_of(sample, "truth")["triggered"].mean()


def b_deviations(validation, against="true_b_mean"):
    """Each class's predicted mean b over that of its events, or of the ideal class, less 1."""
    truths = [c[against] for c in validation["classes"]]
    truths = [each["value"] if isinstance(each, dict) else each for each in truths]
    return np.array([c["b_mean"] for c in validation["classes"]]) / truths - 1


def peripheral_chi2(validation, kernel):
    """χ²/ndf over the slices from 70% on."""
    fits = [s["kernels"][kernel] for s in validation["slices"] if s["from_percent"] >= 70]
    return sum(f["chi2"] for f in fits) / sum(f["ndf"] for f in fits)


def rotated_pulls(validation):
    slices = [s["rotated_correlation"] for s in validation["slices"]]
    return np.array([s["value"] / s["error"] for s in slices])


def black_disc_barn(sample):
    """The cross-section at which half of a black disc's collisions lie within the median b."""
    return 2 * np.pi * np.median(table_of(sample, "sim")["b"]) ** 2 / 100


def published_gamma_fit(sample, triggered):
    data = (file_of(sample, "data"),) if triggered else (file_of(sample, "truth"), "--all-events")
    calibration = calibrated(
        None, *data, "--method", "gamma-fit", "--cross-section", black_disc_barn(sample)
    )
    return validated(calibration, file_of(sample, "truth"))


def other_generator():
    """JAM as the simulation, and UrQMD as the data."""
    calibration = calibrated(file_of("jam", "sim"), file_of("urqmd", "data"), "--anchor", 70)
    return validated(calibration, file_of("urqmd", "truth"))


@functools.cache
def two_generators():
    """JAM and half of UrQMD as simulations, for the other half. Gives ε, and the true ε."""
    truth = table_of("urqmd", "truth")
    odd = np.arange(len(truth["b"])) % 2 == 1
    calibration = calibrated(
        file_of("jam", "sim"), saved(truth, odd), "--sim", saved(truth, ~odd), "--anchor", 70
    )
    return calibration["parameters"]["epsilon"], truth["triggered"][odd].mean()


@functools.cache
def automatic_anchor(sample, barrel_threshold=None):
    """The fit, and the true ε."""
    if barrel_threshold is None:
        return calibrated(file_of(sample, "sim"), file_of(sample, "data")), true_epsilon(sample)
    truth = table_of(sample, "truth")
    taken = (truth["n_barrel"] >= barrel_threshold) & (truth["n_vertex_tracks"] > 2)
    return calibrated(file_of(sample, "sim"), saved(truth, taken)), taken.mean()


@functools.cache
def resampled_epsilons(count=100):
    """The scatter of ε when both samples are drawn again, and the mean quoted error."""
    random = np.random.default_rng(1)

    def drawn(part, names):
        table = table_of("jam", part)
        size = len(table["n_hits"])
        return saved({name: table[name] for name in names}, random.integers(size, size=size))

    results = []
    for _ in range(count):
        sim, data = drawn("sim", ("b", "n_hits", "e_sp")), drawn("data", ("n_hits", "e_sp"))
        results.append(
            fit(scratch(".pb"), "--anchor", 70, sim=sim, data=data)["parameters"]["epsilon"]
        )
        sim.unlink()
        data.unlink()
    return np.std([r["value"] for r in results], ddof=1), np.mean([r["error"] for r in results])


@functools.cache
def simulated(*options):
    """The summary, with the file as `path`."""
    path = scratch(".csv")
    return strict_json(centmon("simulate", "-o", path, "--json", *options).stdout) | {"path": path}


def gold(sigma_nn, *options):
    return simulated("--projectile", "Au", "--target", "Au", "--sigma-nn", sigma_nn, *options)


def lead(sigma_nn):
    return simulated(
        "--projectile", "Pb", "--target", "Pb", "--sigma-nn", sigma_nn, "--events", 30_000
    )


def variance_identity(f=0.9, mu=0.45, k=2):
    """Var(N_ch), and ⟨N_anc⟩ σ_n² + ⟨n⟩² Var(N_anc), in four ranges of b."""
    events = read_table(simulated()["path"])
    ancestors = f * events["n_part"] + (1 - f) * events["n_coll"]
    ranges = [(events["b"] >= low) & (events["b"] < low + 3) for low in (0, 3, 6, 9)]
    return [
        (
            events["n_tracks"][r].var(),
            ancestors[r].mean() * mu * (1 + mu / k) + mu**2 * ancestors[r].var(),
        )
        for r in ranges
    ]


def star(method, *options):
    sims = {
        "glauber": lambda: gold(32)["path"],
        "scaled": lambda: validation_file("simulated/idrisov_urqmd_mult_vs_b.csv.gz"),
    }
    sim = sims[method]() if method in sims else None
    return calibrated(
        sim,
        validation_file("measured/star_auau19_refmult.csv"),
        "--method",
        method,
        *STAR_RANGE,
        *CUT_EDGES,
        *options,
    )


def hades(observable, method, *options):
    """The fitted ranges leave out what the trigger loses, and the pile-up above the knee."""
    sim, anchor, most = {
        "hits": ("hades_glauber_hits_vs_b", 60, 245),
        "tracks": ("cbm_urqmd_mult_vs_b", 20, 90),
    }[observable]
    sims = {
        "glauber": lambda: gold(24)["path"],
        "scaled": lambda: validation_file(f"simulated/{sim}.csv.gz"),
    }
    data = validation_file(f"measured/hades_auau_{observable}.csv")
    return calibrated(
        sims[method]() if method in sims else None,
        data,
        "--method",
        method,
        "--anchor",
        anchor,
        "--fit-max",
        most,
        *CUT_EDGES,
        *options,
    )


PUBLISHED_CUTS = {
    "star": [296, 243, 165, 110, 70],
    "hits": [180, 157, 115, 81, 55],
    "tracks": [65, 54, 38, 26, 17],
}


def cuts(calibration):
    return [c["lower_cut"] for c in calibration["classes"][:-1]]


HODOSCOPE = ("--column", "n_hits=hodoscope")


def hodoscope():
    """Gives the calibration, the file of other events, and the validation on those."""
    events = simulated("--seed", 2)["path"]
    calibration = calibrated(simulated()["path"], events, *HODOSCOPE)
    return calibration, events, validated(calibration, events, *HODOSCOPE)


# BM@N's x is the calorimeter, and its y the hodoscope.
SWAPPED = [f"--column={a}_{end}={b}_{end}" for a, b in ("xy", "yx") for end in ("low", "high")]


def bmn():
    data = validation_file("measured/bmn_fhcal_vs_hodo.csv.gz")
    return calibrated(simulated()["path"], data, *HODOSCOPE, *SWAPPED)


@functools.cache
def with_pileup(sample, share=0.02):
    """Gives the fit, the file, and which of its events are sums of two."""
    events = table_of(sample, "data")
    size = len(events["n_hits"])
    random = np.random.default_rng(1)
    paired = np.isin(np.arange(size), random.choice(size, round(share * size), replace=False))
    partners = random.integers(size, size=size)
    data = saved(
        {name: events[name] + paired * events[name][partners] for name in ("n_hits", "e_sp")}
    )
    return (
        calibrated(file_of(sample, "sim"), data, "--anchor", ANCHORS[sample], "--pileup"),
        data,
        paired,
    )


def bmn_events():
    return read_table(validation_file("measured/bmn_fhcal_vs_hodo.csv.gz"))["count"].sum()


def weighted_over_true(results, truth):
    """In each tenth of the percentile, the triggered events' weights over the count of all."""
    weights = np.nan_to_num(results["weight"]) * truth["triggered"]
    tenths = np.linspace(0, 100, 11)
    known = results["class"] >= 0
    return (
        np.histogram(results["percentile"][known], tenths, weights=weights[known])[0]
        / np.histogram(results["percentile"][known], tenths)[0]
    )


def participant_deviations(sample, *options):
    """Each class's ⟨N_part⟩, and its width, over those of its true events, less 1."""
    calibration, truth = triggered_fit(sample, *options), table_of(sample, "truth")
    classes = classify(calibration["path"], file_of(sample, "truth"))["class"]
    pairs = [(c, truth["n_part"][classes == k]) for k, c in enumerate(calibration["classes"])]
    return np.transpose(
        [(c["n_part"] / t.mean() - 1, c["n_part_sigma"] / t.std() - 1) for c, t in pairs]
    )


def cms_pulls(data):
    """Each cut less that of the source file's own bins, over its total uncertainty."""
    calibration = calibrated(lead(67.6)["path"], data, "--method", "glauber", *CUT_EDGES)
    errors = [c["lower_cut_uncertainty"]["total"] for c in calibration["classes"][:-1]]
    return (np.array(cuts(calibration)) - [3753, 3097, 2106, 1402, 891]) / errors
