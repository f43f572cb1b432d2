"""Prints docs/validation.md. `tools/validate.sh` runs it."""

import numpy as np

from support.program import parameter, validation_file
from validation import adaptive_studies as a
from validation import studies as s
from validation import tables as t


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

{t.parameters()}

## The paper's claims

{t.claims()}

The appendix's identity for the variance holds within {identity:.1%} on `simulate`, in four ranges of b.

## Where we disagree

- The paper's anchor of 25 hits gives ε = {parameter(paper_anchor, "epsilon"):.2f} on our Xe+Cs sample, whose trigger is not yet efficient there.
- The kernel as printed resolves b less well than the [repaired one](method.md#the-kernel).
- No Gamma kernel fits the peripheral Xe+Cs events: their energy has two peaks. The rotated Gamma is barely better than
  the normal one there, the fit without a trigger warns of it, and the peripheral classes' shares are off by up to 2 points.
  The mixture has χ²/ndf {t.chi2(s.untriggered_fit("jam", *a.MIXTURE, "--quick"))} in that fit.
- Our samples are too small to show a correlation under 0.01.
- ε depends on the generator far more than its statistical error says.

## Methods side by side

Each is fitted on the triggered events, and judged on all. The 68% interval is judged on the triggered ones.

{t.variants()}

## The choice of generator

With JAM as the simulation and UrQMD as the data, the worst class's ⟨b⟩ is {t.worst(s.b_deviations(other))} off; the paper finds under 3%.
ε is {t.measured(other["parameters"]["epsilon"])} for a true {other["true_epsilon"]:.3f}. With half of the UrQMD events as a second `--sim`, and the other half as data,
it is {epsilon["value"]:.3f} with a total uncertainty of {epsilon["uncertainty"]["total"]:.3f}, for a true {half_truth:.3f}.

## The anchor and the error of ε

{t.anchors()}

Over 100 resamplings of the Xe+Cs data and simulation together, ε scatters by {scatter:.4f}, and its quoted error is {quoted:.4f}.

## The model's uncertainty

Fits with a free ε, where the truth is known. The [model term](method.md#the-model-term) was set on these same cases, so they
show that it is consistent, and not that it holds elsewhere. The measured data are those [below](#measured-data).

{t.model_terms()}

## The adaptive response

With the true ε and a cross-section of 5.2 b, above 70 hits. The saturating detector sees N/(1 + N/700) and 3E^1.2, above
64. A pull is a class's error in ⟨b⟩ over its total uncertainty. The priors' widths and the fading were chosen with
these cases and HADES's in view.

{t.adaptive()}

With ε from the masks of a reference that is prescaled by 20, and `simulate` for JAM, ε is {t.measured(a.from_masks()[0]["parameters"]["epsilon"])}:

{t.masks()}

Measured planes, with `simulate` as the simulation. Their triggers are not published, so each ε is an assumption.

{t.planes()}

BM@N's data have a flat tail of energy at every signal of the hodoscope, as from fragments that break up behind it. Those
are collisions and no background, so they belong in the simulation. 58% of the events lie in the hodoscope's first bin,
where the energy alone must tell b, and it rises and falls again there. A good fit does not show that b is right.

Measured spectra, with the published ε:

{t.spectra()}

## A period of runs

60 runs of 5,000 Xe+Cs events, with BM@N's run factors, ALICE's vertex curve, STAR's slope in the rate, and a rate that
rises over the period.

{t.corrections()}

## What analyses take

{t.for_analyses()}

MPD's weights fall short only from 60 to 70%, where a sixth of the events have an efficiency under 10%, and so no weight.

On CMS's 10,000 events, `glauber`'s cuts lie within {np.abs(s.cms_pulls(validation_file("measured/cms_pbpb_hf.csv"))).max():.1f} total uncertainties of the source's own.

## Measured data

The least hits of each class, for Au+Au in STAR at 19.6 GeV and in HADES at 1.23A GeV. The fitted ranges are 50 to 480,
60 to 245, and 20 to 90. `scaled` takes UrQMD at mid-rapidity, HADES's Glauber model, and UrQMD in CBM. `glauber` takes
`simulate` with σ_NN of 32 mb for STAR and 24 mb for HADES. With so many events, every χ² is large.

{t.cuts()}

BM@N's measured calorimeter-against-hodoscope histogram is not described by `scaled` on `simulate`, and the fit says so: it misplaces
{bmn["misplaced_share"]:.0%} of the events, with χ²/ndf {t.chi2(bmn)} and {len(bmn["warnings"])} warnings.

## Beyond the paper

| Study | Result | Truth |
|---|---|---|
| Pile-up, made by adding pairs of Xe+Cs events | {t.measured(pileup["parameters"]["pileup"], 4)}; ε moves by {abs(parameter(pileup, "epsilon") - parameter(s.triggered_fit("jam"), "epsilon")):.4f} | 0.02 |
| `simulate`'s hodoscope in place of the hits | ε {hodoscope["parameters"]["epsilon"]["value"]:.3f}; RMS of b {hodoscope["b_rms"]:.2f} fm; worst class ⟨b⟩ {t.worst(s.b_deviations(hodoscope))} | ε {hodoscope["true_epsilon"]:.3f} |
| The cross-section of Au+Au, σ_NN = 42 mb | {t.measured(s.gold(42)["cross_section"], 2)} b | 6.8 b |
| The cross-section of Pb+Pb, σ_NN = 64 mb | {t.measured(s.lead(64)["cross_section"], 2)} b | 7.6 b |

## Credit

The measured and the public simulated samples are from these GitHub repositories: qweek2/3D_fhcal_tpc (MPD),
star-bnl/star-sw, mam-mih-val/reader and IlyaSegal/HADESCentrality (HADES), mam-mih-val/hades_analysis_tree_converter (Ag+Ag),
tuos/Centrality (CMS), HeavyIonAnalysis/Centrality (CBM),
Dim23/centrality, tatovullaev-lgtm/srcroot and FlowNICA/qntools_macros (BM@N). UrQMD is by Bass et al., Prog. Part.
Nucl. Phys. 41 (1998) 225, and Bleicher et al., J. Phys. G 25 (1999) 1859.
"""


if __name__ == "__main__":
    print(page(), end="")
