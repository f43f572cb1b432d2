"""The studies of the mixture kernel, the adaptive response and the model's uncertainty."""

import functools

import numpy as np

from support.program import parameter, validation_file
from validation import studies as s

MIXTURE = ("--kernel", "mixture")
ADAPTIVE = ("--method", "adaptive")
CROSS_SECTION = ("--cross-section", 5.2)
TRIGGERS = """
[[trigger]]
name = "central"
bit = 7

[[trigger]]
name = "minimum bias"
bit = 5
prescale = 20

[efficiency]
pairs = [{ probe = "central", reference = "minimum bias" }]
"""


@functools.cache
def saturated():
    """The Xe+Cs truth, through a tracker that saturates and a calorimeter that is not linear."""
    t = s.table_of("jam", "truth")
    return s.saved(
        t | {"n_hits": t["n_hits"] / (1 + t["n_hits"] / 700), "e_sp": 3 * t["e_sp"] ** 1.2}
    )


CASES = {
    "JAM for JAM": lambda: (s.file_of("jam", "sim"), s.file_of("jam", "truth"), 70, "jam"),
    "JAM for a saturating detector": lambda: (s.file_of("jam", "sim"), saturated(), 64, "jam"),
    "JAM for UrQMD": lambda: (s.file_of("jam", "sim"), s.file_of("urqmd", "truth"), 70, "urqmd"),
    "`simulate` for JAM": lambda: (s.simulated()["path"], s.file_of("jam", "truth"), 70, "jam"),
}


def adapted(case):
    """Gives the fit on the triggered events, the validation on all, and the file of those."""
    sim, truth, anchor, sample = CASES[case]()
    epsilon = ("--epsilon", round(s.true_epsilon(sample), 3))
    fit = s.calibrated(sim, truth, *ADAPTIVE, *CROSS_SECTION, *epsilon, "--anchor", anchor)
    return fit, s.validated(fit, truth), truth


def b_pulls(validation):
    """Each class's error in ⟨b⟩ over its total uncertainty and the truth's own error."""
    return np.array(
        [
            (c["b_mean"] - c["true_b_mean"]["value"])
            / np.hypot(c["b_mean_uncertainty"]["total"], c["true_b_mean"]["error"])
            for c in validation["classes"]
        ]
    )


def wall(observable):
    data = validation_file(f"measured/hades_{observable}_vs_wall.csv.gz")
    anchor = {"tracks": 30, "hits": 80}[observable]
    options = ("--epsilon", 0.45, "--anchor", anchor, "--quick")
    return s.calibrated(s.gold(24)["path"], data, *ADAPTIVE, *options)


def drawn_from(histogram, count):
    """Events of whole hits and continuous energy, from a two-dimensional histogram's table."""
    random = np.random.default_rng(1)
    bins = random.choice(
        len(histogram["count"]), count, p=histogram["count"] / histogram["count"].sum()
    )
    return histogram["x_low"][bins], random.uniform(
        histogram["y_low"][bins], histogram["y_high"][bins]
    )


SPECTRA = {
    "STAR": (
        "star_auau19_refmult",
        lambda: s.gold(32),
        0.84,
        s.STAR_RANGE,
        s.PUBLISHED_CUTS["star"],
    ),
    "HADES hits": (
        "hades_auau_hits",
        lambda: s.gold(24),
        0.72,
        ("--anchor", 60, "--fit-max", 245),
        s.PUBLISHED_CUTS["hits"],
    ),
    "HADES tracks": (
        "hades_auau_tracks",
        lambda: s.gold(24),
        0.72,
        ("--anchor", 20, "--fit-max", 90),
        s.PUBLISHED_CUTS["tracks"],
    ),
    "HADES Ag+Ag": (
        "hades_agag_hits",
        lambda: s.simulated(
            "--projectile", "Ag", "--target", "Ag", "--sigma-nn", 27, "--events", 50_000
        ),
        0.69,
        (),
        [116, 101, 77, 57, 41],
    ),
}


def spectrum(name):
    file, sim, epsilon, options, _ = SPECTRA[name]
    data = validation_file(f"measured/{file}.csv")
    return s.calibrated(
        sim()["path"], data, *ADAPTIVE, "--epsilon", epsilon, *options, *s.CUT_EDGES, "--quick"
    )


def bmn(*simulate):
    """Up to a hodoscope's signal of 1,500, which is 93% of the events."""
    data = validation_file("measured/bmn_fhcal_vs_hodo.csv.gz")
    options = ("--epsilon", 0.64, "--anchor", 1500, "--quick")
    return s.calibrated(
        s.simulated(*simulate)["path"], data, *s.HODOSCOPE, *s.SWAPPED, *ADAPTIVE, *options
    )


@functools.cache
def masked_events():
    """The Xe+Cs truth as a DAQ would record it, with every twentieth collision as the reference."""
    truth = s.table_of("jam", "truth")
    fired = 128 * truth["triggered"] + 32
    accepted = 128 * truth["triggered"] + 32 * (np.arange(len(fired)) % 20 == 0)
    columns = {
        "n_hits": truth["n_hits"],
        "e_sp": truth["e_sp"],
        "trigger_fired": fired,
        "trigger_accepted": accepted,
    }
    return {name: values[accepted > 0] for name, values in columns.items()}


@functools.cache
def masked_files():
    config = s.scratch(".toml")
    config.write_text(TRIGGERS)
    return s.saved(masked_events()), config


def from_masks():
    """The fit with the masks' turn-on, and one with the same ε and anchor but without."""
    (data, config), sim = masked_files(), s.simulated()["path"]
    common = (*ADAPTIVE, *CROSS_SECTION, "--config", config, "--quick")
    fit = s.calibrated(sim, data, *common, "--epsilon", "masks")
    return fit, s.calibrated(
        sim, data, *common, "--epsilon", parameter(fit, "epsilon"), "--anchor", fit["anchor"]
    )


def rigid_cases():
    """Fits with a free ε, each with the true one and whether the simulation matches the data."""
    jam, true = s.file_of("jam", "sim"), s.true_epsilon
    return {
        "Xe+Cs": lambda: (s.triggered_fit("jam"), true("jam"), True),
        "Xe+Cs, hits alone": lambda: (
            s.triggered_fit("jam", "--observables", "n_hits"),
            true("jam"),
            True,
        ),
        "Xe+Cs, mixture": lambda: (s.triggered_fit("jam", *MIXTURE), true("jam"), True),
        "Xe+Cs, barrel threshold 6": lambda: (*s.automatic_anchor("jam", 6), True),
        "MPD": lambda: (s.triggered_fit("smm"), true("smm"), True),
        "`simulate`'s hodoscope": lambda: (
            s.hodoscope()[0],
            s.hodoscope()[2]["true_epsilon"],
            False,  # The simulation is the same, but no Gamma kernel describes a hodoscope.
        ),
        "Xe+Cs above 25 hits": lambda: (
            s.calibrated(jam, s.file_of("jam", "data"), "--anchor", 25),
            true("jam"),
            False,
        ),
        "JAM for UrQMD": lambda: (
            s.calibrated(jam, s.file_of("urqmd", "data"), "--anchor", 70),
            true("urqmd"),
            False,
        ),
        "A saturating detector": lambda: (
            s.calibrated(jam, saturated(), "--anchor", 64),
            true("jam"),
            False,
        ),
        "The same, hits alone": lambda: (
            s.calibrated(jam, saturated(), "--anchor", 64, "--observables", "n_hits"),
            true("jam"),
            False,
        ),
        "STAR, `scaled`": lambda: (s.star("scaled"), 0.84, False),
        "STAR, `glauber`": lambda: (s.star("glauber"), 0.84, False),
        "HADES hits, `scaled`": lambda: (s.hades("hits", "scaled"), 0.72, False),
        "HADES hits, `glauber`": lambda: (s.hades("hits", "glauber"), 0.72, False),
        "HADES tracks, `scaled`": lambda: (s.hades("tracks", "scaled"), 0.72, False),
        "HADES tracks, `glauber`": lambda: (s.hades("tracks", "glauber"), 0.72, False),
    }
