"""ROOT and Parquet files, and many files, read as the same table in CSV would."""

import os
import signal
import subprocess
import sys

import awkward as ak
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import uproot

from support.program import ROOT, SIM, centmon, classify, fit, validation_file, write_table

QUICK = ("--observables", "n_hits", "--anchor", 70, "--quick")
HITS = np.array([142.5, 3, 77.25, 2, 190, 1, 101])


def tree(path, columns):
    with uproot.recreate(path) as file:
        file.mktree(
            "events", {k: getattr(v, "dtype", None) or v.type.content for k, v in columns.items()}
        )
        file["events"].extend(columns)
    return path


def ntuple(path, columns):
    with uproot.recreate(path) as file:
        file.mkrntuple("events", ak.Array(columns))
    return path


def parquet(path, columns):
    ak.to_parquet(ak.Array(columns), path, extensionarray=False)
    return path


@pytest.fixture
def printed(hits_alone):
    return lambda *words, **options: centmon("classify", "-c", hits_alone[0], *words, **options)


@pytest.fixture
def expected(tmp_path, printed):
    return printed(write_table(tmp_path / "plain.csv", {"n_hits": HITS})).stdout


@pytest.mark.parametrize("name", ["N_hits_GeV", "n hits in MeV", "$N_{hits}$ [1]", "NHits/F"])
def test_one_rule_finds_a_name_in_every_format(tmp_path, printed, expected, name):
    columns = {"n_hits_raw": HITS + 1, name: HITS}
    assert printed(write_table(tmp_path / "t.csv", columns)).stdout == expected
    assert printed(parquet(tmp_path / "t.parquet", columns)).stdout == expected


def test_a_branch_with_a_unit_is_found_and_keeps_it(tmp_path, hits_alone, events):
    path = tree(tmp_path / "t.root", {"n_hits_GeV": events["n_hits"]})
    found = fit(tmp_path / "c.pb", *QUICK, data=path)
    assert found["observables"]["n_hits"]["unit"] == "GeV"
    assert found["parameters"] == fit(tmp_path / "c.pb", *QUICK)["parameters"]
    centmon("root", "friend", path, "-c", hits_alone[0], "-o", tmp_path / "f.root")
    friend = uproot.open(tmp_path / "f.root")["centmon"]["centrality_class"].array(library="np")
    np.testing.assert_array_equal(friend, classify(hits_alone[0], path)["class"])


@pytest.mark.parametrize("write", [ntuple, parquet])
def test_a_nested_field_is_read_by_its_full_or_its_short_name(tmp_path, printed, expected, write):
    event = ak.zip({"reco": ak.zip({"mult": HITS, "z": HITS}), "mc": ak.zip({"z": HITS})})
    # The name says nothing: the first bytes do.
    path = write(tmp_path / "t.1", {"event": event, "list": ak.Array([[1.0]] * len(HITS))})
    for name in ("event.reco.mult", "event/reco/mult", "mult"):
        assert printed(path, "--column", f"n_hits={name}").stdout == expected
    assert "it has: event.reco.mult, event.reco.z, event.mc.z." in printed(path, status=2).stderr
    assert "could both be" in printed(path, "--column", "n_hits=z", status=2).stderr


def test_an_element_of_an_array_is_a_column(tmp_path, printed, expected):
    with uproot.recreate(tmp_path / "t.root") as file:
        file.mktree("t", {"tracks": np.dtype(("f8", (2,)))})
        file["t"].extend({"tracks": np.column_stack([HITS + 9, HITS])})
    assert printed(tmp_path / "t.root", "--column", "n_hits=tracks[1]").stdout == expected
    log = printed(tmp_path / "t.root", "--column", "n_hits=tracks", status=2).stderr
    assert "holds an array, whose first number is tracks[0]" in log


@pytest.mark.parametrize(
    ("file", "name", "branch", "rows"),
    [
        ("split_tree.root:DstTree", "Event/fNtracksTPCout", "Event/fNtracksTPCout", 98),
        ("split_tree.root", "fNtracksTPCout", "Event/fNtracksTPCout", 98),
        ("leaf_list.root", "leaflist.y", "leaflist", 5),
    ],
)
def test_split_trees_and_leaf_lists_are_read(tmp_path, printed, file, name, branch, rows):
    path = validation_file("files/" + file)
    (source,) = uproot.open(str(path).partition(":")[0]).values(filter_classname="TTree")
    values = source[branch].array(library="np")
    plain = write_table(
        tmp_path / "t.csv", {"n_hits": values["y"] if values.dtype.names else values}
    )
    found = printed(path, "--column", f"n_hits={name}").stdout
    assert len(found.splitlines()) == 1 + rows
    assert found == printed(plain).stdout
    assert name in printed(path, status=2).stderr


def test_a_histogram_in_a_list_is_read(tmp_path, events):
    bins = np.histogram(events["n_hits"], np.arange(-0.125, 280, 2.5))
    member = uproot.to_writable(bins)
    member.bases[0].bases[0]._members["fName"] = "hits"
    with uproot.recreate(tmp_path / "t.root") as file:
        file["plain"] = bins
        file["qa/output"] = uproot.writing.identify.to_TList([member], "output")
    plain, listed, short = (
        fit(tmp_path / "c.pb", *QUICK, data=f"{tmp_path}/t.root:{name}")["parameters"]
        for name in ("plain", "qa/output/hits", "hits")
    )
    assert listed == short == plain


@pytest.mark.parametrize("write", [tree, parquet])
def test_an_array_named_weight_is_passed_over_unless_it_is_asked_for(tmp_path, events, write):
    lists = ak.unflatten(np.ones(2 * len(events["n_hits"])), 2 * np.ones(25_597, int))
    path = write(tmp_path / "t", {"n_hits": events["n_hits"].copy(), "weight": lists, "w": lists})
    arguments = ("fit", "--sim", SIM, "--data", path, "-o", tmp_path / "c.pb", *QUICK)
    assert "passed over" in centmon(*arguments).stderr
    assert "one number for each" in centmon(*arguments, "--column", "weight=w", status=2).stderr


def test_a_null_in_parquet_is_a_missing_value(tmp_path, hits_alone):
    pq.write_table(pa.table({"n_hits": pa.array([100, None, 150], pa.uint16())}), tmp_path / "t.pq")
    assert list(classify(hits_alone[0], tmp_path / "t.pq")["status"]) == ["ok", "not_finite", "ok"]


def ignore_children():
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)


def test_a_damaged_file_is_an_error_though_the_parent_ignores_sigchld(tmp_path, printed):
    path, hits = tmp_path / "t.root", np.random.default_rng(1).integers(0, 200, 200_000)
    with uproot.recreate(path) as file:
        file.mktree("t", {"n_hits": hits.dtype})
        for _ in range(2):
            file["t"].extend({"n_hits": hits})
    second_basket = int(uproot.open(path)["t"]["n_hits"].member("fBasketSeek")[1])
    with path.open("r+b") as file:
        file.seek(second_basket + 1000)
        file.write(bytes(5000))
    log = printed(path, status=2, preexec_fn=ignore_children).stderr
    assert "t.root: it cannot be read as ROOT, so it may be damaged" in log
    assert "Traceback" not in log


def test_a_converter_that_dies_is_an_error_though_the_parent_ignores_sigchld(tmp_path, printed):
    python = tmp_path / "python"
    python.write_text(f'#!/bin/sh\n"{sys.executable}" "$@" 3>/dev/null | head -n 4\n')
    python.chmod(0o755)
    path, chosen = tree(tmp_path / "t.root", {"n_hits": HITS}), {"CENTMON_PYTHON": str(python)}
    log = printed(path, status=2, env=os.environ | chosen, preexec_fn=ignore_children).stderr
    assert "ended before it had finished" in log


@pytest.mark.parametrize("write", [tree, ntuple, parquet])
def test_a_file_that_was_cut_short_gives_no_traceback(tmp_path, printed, write):
    path = write(tmp_path / "t", {"n_hits": np.random.default_rng(1).random(5000)})
    path.write_bytes(path.read_bytes()[:9000])
    log = printed(path, status=2).stderr
    assert "cut short" in log
    assert len(log.splitlines()) == 1


def test_the_package_reads_with_the_interpreter_that_runs_it(tmp_path, events):
    path = tree(tmp_path / "t.root", {"n_hits": events["n_hits"]})
    script = (
        f"import sys; sys.path.insert(0, {str(ROOT / 'build' / 'python')!r}); import centmon; "
        f"print(centmon.fit({str(SIM)!r}, {str(path)!r}, observables='n_hits', anchor=70, "
        "quick=True)['events_recorded'])"
    )
    output = subprocess.check_output([sys.executable, "-c", script], env={"PATH": str(tmp_path)})
    assert float(output) == 25_597


def result(tmp_path, *data):
    more = [word for path in data[1:] for word in ("--data", path)]
    found = fit(tmp_path / "c.pb", *QUICK, *more, data=data[0])
    return found["parameters"], found["events_recorded"], found["warnings"]


def test_many_files_fit_as_their_events_in_one_file_do(tmp_path, events):
    # The first file alone would give bins that miss most events.
    parts = np.array_split(np.sort(events["n_hits"]), 3)
    whole = result(tmp_path, write_table(tmp_path / "all.csv", {"n_hits": np.concatenate(parts)}))
    tables = [write_table(tmp_path / f"run{i}.csv", {"n_hits": p}) for i, p in enumerate(parts)]
    trees = [tree(tmp_path / f"run{i}.root", {"n_hits": p}) for i, p in enumerate(parts)]
    assert result(tmp_path, tmp_path / "run?.csv") == whole
    assert result(tmp_path, tmp_path / "run*.root:events") == whole
    assert (
        result(tmp_path, tables[0], trees[1], parquet(tmp_path / "p", {"n_hits": parts[2]}))
        == whole
    )


def test_many_histograms_are_added_up(tmp_path, events):
    edges = np.arange(-0.125, 280, 2.5)

    def bins(name, hits):
        columns = {"low": edges[:-1], "high": edges[1:], "count": np.histogram(hits, edges)[0]}
        return write_table(tmp_path / name, columns)

    halves = [bins(f"h{i}", hits) for i, hits in enumerate(np.array_split(events["n_hits"], 2))]
    assert result(tmp_path, *halves) == result(tmp_path, bins("all", events["n_hits"]))


def test_an_empty_file_a_copy_and_a_lone_weight_get_warnings(tmp_path, events):
    hits = events["n_hits"]
    for name, columns in {
        "a": {"n_hits": hits},
        "b": {"n_hits": hits},
        "c": {"n_hits": hits[:0]},
        "d": {"n_hits": hits, "weight": np.ones(len(hits))},
    }.items():
        write_table(tmp_path / f"{name}.csv", columns)
    warnings = " ".join(result(tmp_path, tmp_path / "*.csv")[2])
    for words in ("b.csv is a copy of a.csv", "c.csv has no rows", "d.csv has a column weight"):
        assert words in warnings


@pytest.mark.parametrize(
    ("names", "output", "message"),
    [
        (["x*.csv"], "c.pb", "no file matches this pattern"),
        (["gev.csv", "g*.csv"], "c.pb", "given twice"),
        (["gev.csv", "mev.csv"], "c.pb", "is in MeV, but that of the files before it is in GeV"),
        (["gev.csv", "bins.csv"], "c.pb", "must be of one kind"),
        (["?ev.csv"], "mev.csv", "would overwrite"),
        (["t.root:events"], "t.root", "would overwrite"),
    ],
)
def test_files_that_cannot_be_one_sample_are_refused(tmp_path, names, output, message):
    write_table(tmp_path / "gev.csv", {"n_hits [GeV]": HITS})
    write_table(tmp_path / "mev.csv", {"n_hits [MeV]": HITS})
    write_table(tmp_path / "bins.csv", {"low": HITS, "high": HITS + 1, "count": HITS})
    tree(tmp_path / "t.root", {"n_hits": HITS})
    data = [word for name in names for word in ("--data", tmp_path / name)]
    log = centmon("fit", "--sim", SIM, *data, "-o", tmp_path / output, *QUICK, status=2).stderr
    assert message in log
