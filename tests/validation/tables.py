"""The tables of docs/validation.md."""

import numpy as np

from support.program import classify, parameter
from validation import adaptive_studies as a
from validation import period_studies as period
from validation import studies as s

NAMES = {"jam": "Xe+Cs", "smm": "MPD"}
SYMBOLS = {"alpha_e": "α_E", "beta_e": "β_E", "alpha_n": "α_N", "beta_n": "β_N", "epsilon": "ε"}
# The paper's two tables: DCM-QGSM-SMM, then UrQMD-AMC.
PAPER = {
    False: [
        ("1.001 ± 0.002", "−0.009 ± 0.001", "0.972 ± 0.002", "0.013 ± 0.007", "1.004 ± 0.004"),
        ("1.002 ± 0.002", "−0.006 ± 0.001", "0.979 ± 0.002", "0.011 ± 0.007", "1.002 ± 0.005"),
    ],
    True: [
        ("0.988 ± 0.003", "−0.004 ± 0.002", "1.003 ± 0.004", "−0.035 ± 0.012", "0.65 ± 0.02"),
        ("0.991 ± 0.003", "−0.003 ± 0.001", "1.004 ± 0.003", "−0.037 ± 0.008", "0.64 ± 0.02"),
    ],
}
VARIANTS = {
    "Default": (),
    "`--classes posterior`": ("--classes", "posterior"),
    "`--kernel gamma-copula`": ("--kernel", "gamma-copula"),
    "`--kernel normal`": ("--kernel", "normal"),
    "`--kernel mixture`": a.MIXTURE,
    "The mixture, `--classes posterior`": (*a.MIXTURE, "--classes", "posterior"),
    "The kernel as printed": ("--energy-scale", 1, "--guard", 0),
    "Hits alone": ("--observables", "n_hits"),
}


def table(header, rows):
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def measured(estimate, decimals=3):
    return f"{estimate['value']:.{decimals}f} ± {estimate['error']:.{decimals}f}".replace("-", "−")


def worst(deviations):
    return f"{np.abs(deviations).max():.1%}"


def chi2(fit):
    return f"{fit['chi2'] / fit['ndf']:,.{1 if fit['chi2'] < 100 * fit['ndf'] else 0}f}"


def parameters():
    rows = []
    for triggered, label in ((False, "no trigger"), (True, "trigger")):
        for name, values in zip(("DCM-QGSM-SMM", "UrQMD-AMC"), PAPER[triggered], strict=True):
            rows.append([f"Paper, {name}, {label}", *values, 0.64 if triggered else 1, ""])
        for sample, name in NAMES.items():
            fit = (s.triggered_fit if triggered else s.untriggered_fit)(sample)
            truth = f"{s.true_epsilon(sample):.3f}" if triggered else 1
            rows.append(
                [
                    f"**{name}, {label}**",
                    *(measured(fit["parameters"][p]) for p in SYMBOLS),
                    truth,
                    chi2(fit),
                ]
            )
    return table(["", *SYMBOLS.values(), "True ε", "χ²/ndf"], rows)


def claims():
    def central(sample, *options):
        return ", ".join(
            f"{share:.0%}" for share in np.diag(s.judged(sample, *options)["confusion"])[:3]
        )

    def largest(sample, key):
        return max(abs(each[key]["value"]) for each in s.judged(sample)["slices"])

    ours = {
        "The Gamma kernel fits better than the normal one. χ²/ndf from 70% to 100%: rotated Gamma, copula, normal": lambda x: (
            ", ".join(
                f"{s.peripheral_chi2(s.judged(x), k):.1f}"
                for k in ("rotated-gamma", "gamma-copula", "normal")
            )
        ),
        "The rotation leaves a correlation under 0.01. The largest in 20 bins, before and after, and its pull": lambda x: (
            f"{largest(x, 'correlation'):.2f}, {largest(x, 'rotated_correlation'):.2f}, {np.abs(s.rotated_pulls(s.judged(x))).max():.1f}σ"
        ),
        "A class's ⟨b⟩ is within 2% of the truth. The worst class": lambda x: worst(
            s.b_deviations(s.judged(x))
        ),
        "The published Gamma fit works without a trigger. The worst ⟨b⟩ down to 80%": lambda x: (
            worst(s.b_deviations(s.published_gamma_fit(x, False))[:8])
        ),
        "It is biased behind one. The same": lambda x: worst(
            s.b_deviations(s.published_gamma_fit(x, True))[:8]
        ),
        "Two observables put more central events in their true class. The first three classes, with two": central,
        "The same, with hits alone": lambda x: central(x, "--observables", "n_hits"),
    }
    return table(
        ["The paper's claim, and our measure", *NAMES.values()],
        [[claim, *map(value, NAMES)] for claim, value in ours.items()],
    )


def variants():
    rows = [
        [
            label,
            name,
            f"{v['parameters']['epsilon']['value']:.3f}",
            f"{v['b_rms']:.3f}",
            f"{v['true_class_share']:.1%}",
            f"{v['triggered_coverage']:.1%}",
            worst(s.b_deviations(v)),
        ]
        for sample, name in NAMES.items()
        for label, options in VARIANTS.items()
        for v in [s.judged(sample, *options)]
    ]
    return table(
        [
            "Method",
            "Sample",
            "ε",
            "RMS of b, fm",
            "In true class",
            "In the 68% interval",
            "Worst class ⟨b⟩",
        ],
        rows,
    )


def anchors():
    cases = {"Xe+Cs": ("jam",), "MPD": ("smm",), "Xe+Cs, barrel threshold 6": ("jam", 6)}
    rows = [
        [name, f"{fit['anchor']:g}", measured(fit["parameters"]["epsilon"]), f"{truth:.3f}"]
        for name, case in cases.items()
        for fit, truth in [s.automatic_anchor(*case)]
    ]
    return table(["Sample", "`--anchor auto`", "ε", "True ε"], rows)


def cuts():
    rows = []
    for key, name, epsilon in (
        ("star", "STAR", 0.84),
        ("hits", "HADES hits", 0.72),
        ("tracks", "HADES tracks", 0.72),
    ):
        rows.append([f"**{name}**", "Published", *s.PUBLISHED_CUTS[key], epsilon, "", ""])
        for method in (
            ("scaled",),
            ("glauber",),
            ("gamma-fit", "--epsilon", epsilon),
            ("gamma-fit",),
        ):
            fit = s.star(*method) if key == "star" else s.hades(key, *method)
            found = (f"{cut:g}" for cut in s.cuts(fit))
            rows.append(
                [
                    "",
                    f"`{' '.join(map(str, method))}`",
                    *found,
                    f"{parameter(fit, 'epsilon'):.2f}",
                    chi2(fit),
                    len(fit["warnings"]),
                ]
            )
    return table(
        ["Data", "Method", "5%", "10%", "20%", "30%", "40%", "ε", "χ²/ndf", "Warnings"], rows
    )


def percents(values):
    return ", ".join(f"{100 * value:.1f}" for value in values)


def adaptive():
    rows = []
    for case in a.CASES:
        fit, v, _ = a.adapted(case)
        deviations = s.b_deviations(v)
        shares = percents(c["share"] for c in v["classes"][:3])
        rows.append(
            [
                case,
                fit["model"]["bend"]["prior_scale"],
                f"{fit['misplaced_share']:.1%}",
                worst(deviations[:5]),
                worst(deviations[5:]),
                f"{np.abs(a.b_pulls(v)).max():.1f}",
                shares,
                f"{v['b_rms']:.3f}",
            ]
        )
    header = [
        "Simulation for data",
        "Bend",
        "Misplaced",
        "Worst ⟨b⟩ to 50%",
        "Beyond",
        "Largest pull",
        "First three classes, %",
        "RMS of b, fm",
    ]
    return table(header, rows)


def planes():
    fits = {
        "HADES tracks against its wall; ε 0.45, above 30": a.wall("tracks"),
        "HADES hits against its wall; ε 0.45, above 80": a.wall("hits"),
        "BM@N hodoscope against calorimeter; ε 0.64, below 1,500": a.bmn(),
        "The same, with `simulate --breakup 0.3`": a.bmn("--breakup", 0.3),
    }
    rows = [
        [name, f"{fit['misplaced_share']:.1%}", len(fit["warnings"])] for name, fit in fits.items()
    ]
    return table(["Data", "Misplaced", "Warnings"], rows)


def spectra():
    def listed(values):
        return ", ".join(f"{value:g}" for value in values)

    rows = [
        [name, case[2], listed(case[-1]), listed(s.cuts(a.spectrum(name)))]
        for name, case in a.SPECTRA.items()
    ]
    return table(["Data", "ε", "Published cuts at 5, 10, 20, 30 and 40%", "`adaptive`"], rows)


def masks():
    rows = []
    for name, fit in zip(("With the turn-on", "Without"), a.from_masks(), strict=True):
        v = s.validated(fit, s.file_of("jam", "truth"))
        deviations, shares = s.b_deviations(v), np.array([c["share"] for c in v["classes"]])
        uncertainty = np.mean(
            [c["b_mean_uncertainty"]["total"] / c["b_mean"] for c in v["classes"][4:7]]
        )
        rows.append(
            [
                name,
                worst(deviations[:5]),
                worst(deviations[5:]),
                f"{100 * np.abs(shares - 0.1).max():.1f}",
                f"{uncertainty:.1%}",
            ]
        )
    return table(
        ["", "Worst ⟨b⟩ to 50%", "Beyond", "Worst share, points off", "Quoted for ⟨b⟩, 40 to 70%"],
        rows,
    )


def model_terms():
    rows = []
    for name, case in a.rigid_cases().items():
        fit, truth, _ = case()
        value, total = (
            parameter(fit, "epsilon"),
            fit["parameters"]["epsilon"]["uncertainty"]["total"],
        )
        rows.append(
            [
                name,
                f"{value:.3f} ± {total:.3f}",
                f"{truth:.3f}",
                f"{abs(value - truth) / total:.1f}",
                f"{fit['smooth_misfit']['share']:.1%}",
                len(fit["warnings"]),
            ]
        )
    return table(["Case", "ε ± total", "True ε", "Pull", "Smooth misfit", "Warnings"], rows)


def corrections():
    _, path, gains, fit = period.period()
    errors = period.gain_errors(fit, gains)
    plain = s.calibrated(
        s.file_of("jam", "sim"), path, "--anchor", period.anchor_for(gains), "--quick"
    )
    return table(
        ["Figure", "Result"],
        [
            [
                "Events with the class that they have undistorted; with a plain `fit`",
                f"{period.kept_classes(fit, path):.1%}; {period.kept_classes(plain, path):.1%}",
            ],
            [
                "The runs' gains, up to one factor: RMS error; worst",
                f"{np.sqrt(np.mean(errors**2)):.2%}; {worst(errors)}",
            ],
            [
                "The curves' worst errors: vertex; rate",
                "; ".join(map(worst, period.curve_errors(fit))),
            ],
            [
                "RMS of b with `n_hits + 3*n_barrel` and the mixture, on half of the truth",
                f"{period.third_detector()['b_rms']:.3f} fm",
            ],
        ],
    )


def for_analyses():
    def column(sample):
        fit = s.triggered_fit(sample, *a.MIXTURE, "--classes", "posterior")
        results = classify(fit["path"], s.file_of(sample, "truth"), "--extended")
        ranked = np.sort(results["percentile"][results["class"] >= 0]) / 100
        means, widths = s.participant_deviations(sample, *a.MIXTURE)
        return [
            f"{np.abs(ranked - np.linspace(0, 1, len(ranked))).max():.3f}",
            f"{np.mean(ranked < 0.01):.2%}",
            worst(s.weighted_over_true(results, s.table_of(sample, "truth"))[:7] - 1),
            f"{worst(means[:7])}; {worst(widths[:7])}",
        ]

    figures = [
        "The percentile's Kolmogorov distance from flat",
        "Events with a percentile under 1",
        "The weights' sum against the true count, in the worst tenth to 70%",
        "⟨N_part⟩ and its width, in the worst class to 70%",
    ]
    return table(
        ["With the mixture", *NAMES.values()], zip(figures, *map(column, NAMES), strict=True)
    )
