"""What a service and a cluster meet."""

import os
import signal

import pytest
from distributed import Client, LocalCluster

import centmon as package
from centmon import distributed
from support.program import DATA, ROOT, centmon, fit


def test_a_new_calibration_has_the_owner_and_the_mode_of_the_one_it_replaces(tmp_path):
    path = tmp_path / "c.pb"
    path.write_text("old")
    path.chmod(0o644)
    if os.getuid() == 0:
        os.chown(path, 4321, 4322)
    before, usual = path.stat(), os.umask(0o027)
    try:
        fit(path, "--observables", "n_hits", "--quick")
    finally:
        os.umask(usual)
    after = path.stat()
    assert after.st_ino != before.st_ino
    assert (after.st_mode, after.st_uid, after.st_gid) == (0o100644, before.st_uid, before.st_gid)


@pytest.mark.parametrize(
    ("spoilt", "cause"),
    [(None, ""), ("calibration.pb", "calibration.pb"), ("centmon.toml", "line")],
)
def test_the_units_reload_fails_for_a_bad_file(tmp_path, hits_alone, spoilt, cause):
    unit = (ROOT / "tools/packaging/centmon.service").read_text()
    first = next(line for line in unit.splitlines() if line.startswith("ExecReload="))
    (tmp_path / "centmon.toml").write_text((ROOT / "tools/packaging/centmon.toml").read_text())
    (tmp_path / "calibration.pb").write_bytes(hits_alone[0].read_bytes())
    if spoilt:
        (tmp_path / spoilt).write_text("[cut")
    words = [word.replace("/etc/centmon", str(tmp_path)) for word in first.split()[1:]]
    assert cause in centmon(*words, status=2 if spoilt else 0).stderr


def test_a_job_outlasts_its_dask_worker_and_waits_for_a_first_one(hits_alone, monkeypatch):
    monkeypatch.setattr(distributed, "FILES_AT_A_TIME", 1)
    calibration = package.Calibration.load(hits_alone[0])
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=0, **local) as cluster, Client(cluster) as client:
        submit = client.submit

        def submit_then_scale(*arguments, **options):
            future = submit(*arguments, **options)
            cluster.scale(1)
            return future

        monkeypatch.setattr(client, "submit", submit_then_scale)
        results = distributed.classify(calibration, [DATA, DATA], client)
        first = next(results)
        (worker,) = client.run(os.getpid).values()
        os.kill(worker, signal.SIGKILL)
        assert (next(results)["centrality_class"] == first["centrality_class"]).all()
