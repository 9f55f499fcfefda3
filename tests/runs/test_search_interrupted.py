"""A search that loses a worker, or is killed, ends as one that is left alone."""

import os
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
import tomli_w
from distributed import Client
from processes import kept, local_cluster, start, wait_for
from support import SINE, run, write

import fretlife

SEARCH = SINE | {
    "search": {
        "minimise": "kt",
        "most_points": 60,
        "profile.depth": {"from": "0.5 um", "to": "2 um"},
        "profile.period": {"from": "2 um", "to": "8 um"},
    }
}


@pytest.fixture(scope="module")
def undisturbed():
    return run(SEARCH, jobs=1)


def outcome(result):
    """The winner and the points, in any order."""
    summary = {name: value for name, value in result.summary.items() if name != "reused_points"}
    return summary, result.tables["best_inputs"], sorted(repr(sorted(row.items())) for row in result.tables["search"])


def test_a_search_on_dask_outlives_a_worker_that_dies(tmp_path, undisturbed):
    with local_cluster(2) as cluster, Client(cluster, set_as_default=False) as client, ThreadPoolExecutor(1) as thread:
        processes = client.run(os.getpid)
        searching = thread.submit(run, SEARCH, scheduler=cluster.scheduler_address, store=tmp_path / "out/.points")
        wait_for(lambda: kept(tmp_path) >= 3)
        busy = wait_for(lambda: [address for address, tasks in client.processing().items() if tasks])
        psutil.Process(processes[busy[0]]).kill()
        finished_before = kept(tmp_path)
        result = searching.result()
    assert finished_before < kept(tmp_path)
    assert result.summary["found"] and not result.summary["failed_points"]
    assert outcome(result) == outcome(undisturbed)


def test_a_killed_search_resumes(tmp_path, undisturbed):
    case = write(tmp_path / "case.toml", tomli_w.dumps(SEARCH))
    with start(tmp_path, "--jobs", "1") as process:
        wait_for(lambda: kept(tmp_path) >= 3)
        process.kill()
    finished = kept(tmp_path)
    result = fretlife.run(case, jobs=1, store=tmp_path / "out/.points")
    assert finished <= result.summary["reused_points"] < result.summary["points"]
    assert outcome(result) == outcome(undisturbed)
