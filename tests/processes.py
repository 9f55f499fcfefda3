"""Commands and Dask clusters that a test starts on this machine."""

import signal
import subprocess
import sys
import time
from functools import partial


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def start(folder, *options):
    command = [sys.executable, "-m", "fretlife", "run", "case.toml", "--no-report", "--out", "out", *options]
    # A shell makes a background job ignore Ctrl-C, and its children inherit that.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    return subprocess.Popen(
        command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, preexec_fn=heed
    )


def kept(folder):
    return len(list(folder.glob("out/.points/*.json")))


def local_cluster(workers):
    from distributed import LocalCluster

    return LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
