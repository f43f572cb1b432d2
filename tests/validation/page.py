"""Prints docs/validation.md. `tools/validate.sh` runs it."""

import numpy as np

from support.program import classify, parameter, validation_file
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


def page():
    other, (epsilon, half_truth) = s.other_generator(), s.two_generators()
    scatter, quoted = s.resampled_epsilons()
    pileup, hodoscope, bmn = s.with_pileup("jam")[0], s.hodoscope()[2], s.bmn()
    paper_anchor = s.calibrated(s.file_of("jam", "sim"), s.file_of("jam", "data"), "--anchor", 25)
    identity = max(abs(found / true - 1) for found, true in s.variance_identity())
    return f"""# Validation

`tools/validate.sh` writes this page from `tests/validation`, whose tests hold the same studies to their limits. It
needs the [validation samples](development.md#validation-samples).

Our samples are not the paper's. It has DCM-QGSM-SMM and UrQMD-AMC with GEANT4. We have
[Xe+Cs from JAM](../tools/sample/README.md) and from UrQMD 4.0, through a simple detector, and a public simulation of MPD's
tracks and calorimeter with a trigger added. The paper fits the events that gave its moments; we always fit other events.

## The paper's tables

The anchors are 70 hits for Xe+Cs and 30 for MPD, and 0 without the trigger. Errors are statistical. β has the
observable's unit, so it compares between rows only in being near zero.

{parameters()}

## The paper's claims

{claims()}

The appendix's identity for the variance holds within {identity:.1%} on `simulate`, in four ranges of b.

## Where we disagree

- The paper's anchor of 25 hits gives ε = {parameter(paper_anchor, "epsilon"):.2f} on our Xe+Cs sample, whose trigger is not yet efficient there.
- The kernel as printed resolves b less well than the [repaired one](method.md#the-kernel).
- No Gamma kernel fits the peripheral Xe+Cs events: their energy has two peaks. The rotated Gamma is barely better than
  the normal one there, the fit without a trigger warns of it, and the peripheral classes' shares are off by up to 2 points.
  The mixture has χ²/ndf {chi2(s.untriggered_fit("jam", *a.MIXTURE, "--quick"))} in that fit.
- Our samples are too small to show a correlation under 0.01.
- ε depends on the generator far more than its statistical error says.

## Methods side by side

Each is fitted on the triggered events, and judged on all. The 68% interval is judged on the triggered ones.

{variants()}

## The choice of generator

With JAM as the simulation and UrQMD as the data, the worst class's ⟨b⟩ is {worst(s.b_deviations(other))} off; the paper finds under 3%.
ε is {measured(other["parameters"]["epsilon"])} for a true {other["true_epsilon"]:.3f}. With half of the UrQMD events as a second `--sim`, and the other half as data,
it is {epsilon["value"]:.3f} with a total uncertainty of {epsilon["uncertainty"]["total"]:.3f}, for a true {half_truth:.3f}.

## The anchor and the error of ε

{anchors()}

Over 100 resamplings of the Xe+Cs data and simulation together, ε scatters by {scatter:.4f}, and its quoted error is {quoted:.4f}.

## The model's uncertainty

Fits with a free ε, where the truth is known. The [model term](method.md#the-model-term) was set on these same cases, so they
show that it is consistent, and not that it holds elsewhere. The measured data are those [below](#measured-data).

{model_terms()}

## The adaptive response

With the true ε and a cross-section of 5.2 b, above 70 hits. The saturating detector sees N/(1 + N/700) and 3E^1.2, above
64. A pull is a class's error in ⟨b⟩ over its total uncertainty. The priors' widths and the fading were chosen with
these cases and HADES's in view.

{adaptive()}

With ε from the masks of a reference that is prescaled by 20, and `simulate` for JAM, ε is {measured(a.from_masks()[0]["parameters"]["epsilon"])}:

{masks()}

Measured planes, with `simulate` as the simulation. Their triggers are not published, so each ε is an assumption.

{planes()}

BM@N's data have a flat tail of energy at every signal of the hodoscope, as from fragments that break up behind it. Those
are collisions and no background, so they belong in the simulation. 58% of the events lie in the hodoscope's first bin,
where the energy alone must tell b, and it rises and falls again there. A good fit does not show that b is right.

Measured spectra, with the published ε:

{spectra()}

## A period of runs

60 runs of 5,000 Xe+Cs events, with BM@N's run factors, ALICE's vertex curve, STAR's slope in the rate, and a rate that
rises over the period.

{corrections()}

## What analyses take

{for_analyses()}

MPD's weights fall short only from 60 to 70%, where a sixth of the events have an efficiency under 10%, and so no weight.

On CMS's 10,000 events, `glauber`'s cuts lie within {np.abs(s.cms_pulls(validation_file("measured/cms_pbpb_hf.csv"))).max():.1f} total uncertainties of the source's own.

## Measured data

The least hits of each class, for Au+Au in STAR at 19.6 GeV and in HADES at 1.23A GeV. The fitted ranges are 50 to 480,
60 to 245, and 20 to 90. `scaled` takes UrQMD at mid-rapidity, HADES's Glauber model, and UrQMD in CBM. `glauber` takes
`simulate` with σ_NN of 32 mb for STAR and 24 mb for HADES. With so many events, every χ² is large.

{cuts()}

BM@N's measured calorimeter-against-hodoscope histogram is not described by `scaled` on `simulate`, and the fit says so: it misplaces
{bmn["misplaced_share"]:.0%} of the events, with χ²/ndf {chi2(bmn)} and {len(bmn["warnings"])} warnings.

## Beyond the paper

| Study | Result | Truth |
|---|---|---|
| Pile-up, made by adding pairs of Xe+Cs events | {measured(pileup["parameters"]["pileup"], 4)}; ε moves by {abs(parameter(pileup, "epsilon") - parameter(s.triggered_fit("jam"), "epsilon")):.4f} | 0.02 |
| `simulate`'s hodoscope in place of the hits | ε {hodoscope["parameters"]["epsilon"]["value"]:.3f}; RMS of b {hodoscope["b_rms"]:.2f} fm; worst class ⟨b⟩ {worst(s.b_deviations(hodoscope))} | ε {hodoscope["true_epsilon"]:.3f} |
| The cross-section of Au+Au, σ_NN = 42 mb | {measured(s.gold(42)["cross_section"], 2)} b | 6.8 b |
| The cross-section of Pb+Pb, σ_NN = 64 mb | {measured(s.lead(64)["cross_section"], 2)} b | 7.6 b |

## Credit

The measured and the public simulated samples are from these GitHub repositories: qweek2/3D_fhcal_tpc (MPD),
star-bnl/star-sw, mam-mih-val/reader and IlyaSegal/HADESCentrality (HADES), mam-mih-val/hades_analysis_tree_converter (Ag+Ag),
tuos/Centrality (CMS), HeavyIonAnalysis/Centrality (CBM),
Dim23/centrality, tatovullaev-lgtm/srcroot and FlowNICA/qntools_macros (BM@N). UrQMD is by Bass et al., Prog. Part.
Nucl. Phys. 41 (1998) 225, and Bleicher et al., J. Phys. G 25 (1999) 1859.
"""


if __name__ == "__main__":
    print(page(), end="")
