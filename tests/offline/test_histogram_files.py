"""What a histogram's axes and contents are: titles, normalised contents, densities and YODA."""

import gzip
import itertools

import hist
import numpy as np
import pytest
import uproot

from support.program import SIM, centmon, fit, parameter, read_table, validation_file, write_table

QUICK = ("--anchor", 70, "--quick")
EVEN = np.arange(-0.125, 280, 2.5)
UNEVEN = np.concatenate([EVEN[:40], EVEN[40:60:2], EVEN[60:80], EVEN[80::4]])


def saved(path, columns, edges, titles):
    axes = [hist.axis.Variable(e, label=t) for e, t in zip(edges, titles, strict=True)]
    with uproot.recreate(path) as file:
        file["h"] = hist.Hist(*axes).fill(*columns)
    return path


def refusal(tmp_path, data, *options, sim=SIM):
    arguments = ("--sim", sim, "--data", data, "-o", tmp_path / "c.pb", *QUICK, *options)
    return centmon("fit", *arguments, status=2).stderr


def about_axes(calibration):
    return [warning for warning in calibration["warnings"] if "was taken for" in warning]


def cuts(calibration):
    return {c["to_percent"]: c.get("lower_cut") for c in calibration["classes"]}


@pytest.fixture(scope="module")
def simulated():
    table = read_table(SIM)
    return (table["b"], table["n_hits"]), (np.linspace(0, 16, 161), EVEN)


@pytest.fixture(scope="module")
def upright(tmp_path_factory, simulated):
    folder = tmp_path_factory.mktemp("upright")
    sim = saved(folder / "s.root", *simulated, ["b", "n_hits"])
    return fit(folder / "c.pb", *QUICK, "--observables", "n_hits", sim=sim)


@pytest.mark.parametrize(
    ("titles", "options"),
    [
        (["", "B, fm"], ()),
        (["N_{hits}", ""], ()),
        (["tracks", "#it{b} (fm)"], ()),
        (["refMult", ""], ("--column", "n_hits=refMult")),
        (["", ""], ("--column", "b=y")),
    ],
)
def test_one_known_axis_decides_where_b_is(tmp_path, simulated, upright, titles, options):
    columns, edges = simulated
    sim = saved(tmp_path / "s.root", columns[::-1], edges[::-1], titles)
    found = fit(tmp_path / "c.pb", *QUICK, "--observables", "n_hits", *options, sim=sim)
    assert found["parameters"] == upright["parameters"]
    assert about_axes(found) == []


def test_axes_that_cannot_be_right_are_refused_by_name(tmp_path, simulated):
    columns, edges = simulated
    data = saved(tmp_path / "d.root", columns[1:], edges[1:], [""])
    untitled = saved(tmp_path / "s.root", columns[::-1], edges[::-1], ["", ""])
    assert "give --column b=y" in refusal(tmp_path, data, sim=untitled)
    other = saved(tmp_path / "o.root", columns, edges, ["", "Npart"])
    assert "y is titled 'Npart'" in refusal(tmp_path, data, sim=other)


def test_the_datas_axes_follow_their_titles_or_get_a_warning(tmp_path, events):
    def plane(titles, *options):
        columns, edges = (events["e_sp"], events["n_hits"]), (np.linspace(0, 480, 49), EVEN[::2])
        data = saved(tmp_path / "d.root", columns, edges, titles)
        return fit(tmp_path / "c.pb", *QUICK, *options, data=data)

    titled = plane(["E_{sp} [GeV]", ""])
    assert parameter(titled, "epsilon") == pytest.approx(0.640, abs=0.02)
    assert titled["observables"]["e_sp"]["unit"] == "GeV"
    assert about_axes(titled) == []
    assert plane(["", ""], "--column", "e_sp=x")["parameters"] == titled["parameters"]
    (warning,) = about_axes(plane(["", ""], "--observables", "n_hits"))
    assert "x was taken for n_hits and y for e_sp. --column e_sp=x swaps them" in warning


def test_hades_model_with_b_on_y_gives_its_cuts(tmp_path):
    file = validation_file("files/b_on_y.root")
    found = fit(
        tmp_path / "c.pb",
        "--quick",
        sim=f"{file}:B_VS_Multiplicity",
        data=f"{file}:hitsRPC_selected",
    )
    assert [cuts(found)[p] for p in (10, 20, 30)] == pytest.approx([113, 85, 61], abs=3)


def bins(path, edges, **contents):
    return write_table(path, {"low": edges[:-1], "high": edges[1:], **contents})


def summary(calibration):
    epsilon = calibration["parameters"]["epsilon"]
    return [epsilon["value"], epsilon["error"], calibration["chi2"], calibration["events_recorded"]]


@pytest.fixture(scope="module")
def counted(tmp_path_factory, events):
    """Counts on uneven bins, and their fit."""
    folder = tmp_path_factory.mktemp("counted")
    counts = np.histogram(events["n_hits"], UNEVEN)[0]
    found = fit(folder / "c.pb", *QUICK, data=bins(folder / "h.csv", UNEVEN, count=counts))
    return counts, pytest.approx(summary(found), rel=1e-3)


@pytest.mark.parametrize(
    ("column", "per_width", "total", "options"),
    [
        ("count", False, 1, ()),
        ("count", False, 100, ()),
        ("count", True, 1, ()),
        ("density", True, 0.37, ()),
        ("count", True, 0.37, ("--contents", "density")),
    ],
)
@pytest.mark.parametrize("errors", [False, True])
def test_a_normalised_histogram_fits_as_its_counts_do(
    tmp_path, counted, column, per_width, total, options, errors
):
    counts, expected = counted
    factor = total / counts.sum() / (np.diff(UNEVEN) if per_width else 1)
    more = {"error": np.sqrt(counts) * factor} if errors else {}
    data = bins(tmp_path / "h.csv", UNEVEN, **{column: counts * factor}, **more)
    advice = f"--events {counts.sum()}" if errors else "--events N"
    assert advice in refusal(tmp_path, data, *options)
    found = fit(tmp_path / "c.pb", *QUICK, *options, "--events", counts.sum(), data=data)
    assert summary(found) == expected


def test_events_per_unit_are_not_taken_for_counts(tmp_path, counted):
    counts, expected = counted
    data = bins(tmp_path / "h.csv", UNEVEN, count=counts / np.diff(UNEVEN))
    assert "--contents density" in refusal(tmp_path, data)
    assert summary(fit(tmp_path / "c.pb", *QUICK, "--contents", "density", data=data)) == expected


def test_a_weight_that_was_saved_without_errors_gets_a_warning(tmp_path, counted):
    counts, _ = counted
    found = fit(tmp_path / "c.pb", *QUICK, data=bins(tmp_path / "h.csv", UNEVEN, count=20 * counts))
    assert f"give --events {counts.sum()}" in " ".join(found["warnings"])


def test_events_is_refused_for_a_table_of_events(tmp_path):
    assert "leave out --events" in refusal(tmp_path, SIM, "--events", 1000)


def yoda(kind, counts):
    """As YODA 1 and 2 write them."""
    spans = list(zip(itertools.pairwise(UNEVEN), counts, strict=True))
    edges = f"Edges(A1): [{', '.join(f'{edge:e}' for edge in UNEVEN)}]"
    heights = [(n / (high - low), n**0.5 / (high - low)) for (low, high), n in spans]
    lines = {
        "HISTO1D_V2": [
            "Total   \tTotal   \t9\t9\t9\t9\t9",
            "Underflow\tUnderflow\t0\t0\t0\t0\t0",
            "# xlow\t xhigh\t sumw\t sumw2\t sumwx\t sumwx2\t numEntries",
            *(f"{low}\t{high}\t{n}\t{n}\t1\t1\t{n}" for (low, high), n in spans),
        ],
        "HISTO1D_V3": [edges, *(f"{n:e}\t{n:e}\t1\t1\t{n:e}" for n in [0, *counts, 0])],
        "SCATTER2D_V2": [
            f"{low + 1}\t1\t{high - low - 1}\t{y}\t{error}\t{error}"
            for ((low, high), _), (y, error) in zip(spans, heights, strict=True)
        ],
        "ESTIMATE1D_V3": [
            edges,
            'ErrorLabels: ["stats"]',
            "nan\t---\t---",
            *(f"{y}\t{-error}\t{error}" for y, error in heights),
            "nan\t---\t---",
        ],
    }[kind]
    head = [f"BEGIN YODA_{kind} /A/hits", "Path: /A/hits", "Title: ~", "---"]
    return "\n".join([*head, *lines, f"END YODA_{kind}", ""])


@pytest.mark.parametrize("kind", ["HISTO1D_V2", "HISTO1D_V3", "SCATTER2D_V2", "ESTIMATE1D_V3"])
def test_yoda_fits_as_the_counts_do(tmp_path, counted, kind):
    counts, expected = counted
    both = yoda(kind, counts[::-1]).replace("/hits", "/other") + yoda(kind, counts)
    (tmp_path / "a.yoda.gz").write_bytes(gzip.compress(both.encode()))
    assert summary(fit(tmp_path / "c.pb", *QUICK, data=tmp_path / "a.yoda.gz:hits")) == expected


def test_a_yoda_file_lists_its_histograms_and_must_be_whole(tmp_path, counted):
    one = yoda("HISTO1D_V2", counted[0])
    (tmp_path / "two.yoda").write_text(one + one.replace("/hits", "/other"))
    assert "It has: /A/hits, /A/other" in refusal(tmp_path, tmp_path / "two.yoda")
    (tmp_path / "cut.txt").write_text(one[:1000])
    assert "cut short" in refusal(tmp_path, tmp_path / "cut.txt")


def test_hades_normalised_hits_fit_with_their_number_of_events(tmp_path):
    data = f"{validation_file('files/normalised.root')}:hitsTOF+RPC_selected"
    sim = validation_file("simulated/hades_glauber_hits_vs_b.csv.gz")
    assert "--events 6649" in refusal(tmp_path, data, sim=sim)
    found = fit(tmp_path / "c.pb", "--anchor", 60, "--quick", "--events", 66502, sim=sim, data=data)
    assert found["events_recorded"] == pytest.approx(66502)
    # The collaboration's cuts, for another sample of the same run.
    assert [cuts(found)[p] for p in (10, 20, 30)] == pytest.approx([157, 115, 81], rel=0.08)


def test_atlas_density_on_uneven_bins_gives_its_quantiles(tmp_path):
    data = validation_file("files/atlas_pbpb.yoda")
    options = ("--method", "gamma-fit", "--epsilon", 1, "--events", 1e6, "--anchor", 100, "--quick")
    found = fit(tmp_path / "c.pb", *options, "--edges", "0,5,10,20,30,40,100", sim=None, data=data)
    assert list(cuts(found).values())[:5] == pytest.approx([2934, 2429, 1677, 1139, 740], rel=0.01)
