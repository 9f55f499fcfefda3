"""Timing whole processes, and the rows that every benchmark reports."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
PEERS = Path(__file__).with_name("peers")
# A child inherits its parent's peak memory, so a small process stands between this one and the one measured.
_MEASURE = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[2:]).pid, 0)
open(sys.argv[1], "w").write(f"{time.perf_counter() - start} {usage.ru_maxrss / 1024}")
sys.exit(os.waitstatus_to_exitcode(status))
"""


class PeerMissingError(Exception):
    """A peer program is not installed. The message is the command that installs it."""


@dataclass(frozen=True)
class Run:
    """One run of a command: its wall time, its peak memory and what it printed."""

    seconds: float
    megabytes: float
    output: str

    def __str__(self):
        return f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"

    @property
    def json(self):
        """The JSON object with which the output ends."""
        return json.loads(self.output[self.output.index("{") :])


@dataclass(frozen=True)
class Finding:
    """One row of the table. `agrees` is the outcome of the check of the answers, or None if there is no check."""

    work: str
    measured: str
    agrees: bool | None = field(default=None, kw_only=True)

    def __str__(self):
        answers = {True: "agree", False: "DISAGREE", None: ""}[self.agrees]
        return f"| {self.work} | {self.measured} | {answers} |"


def timed(*command, cwd=None, repeats=1, environment=ONE_THREAD):
    """Run a command `repeats` times, by default on one thread, and return the run with the median time."""
    runs = []
    for _ in range(repeats):
        with tempfile.NamedTemporaryFile("r") as record:
            whole = [sys.executable, "-S", "-c", _MEASURE, record.name, *map(str, command)]
            done = subprocess.run(whole, cwd=cwd, env=os.environ | environment, capture_output=True, text=True)
            if done.returncode:
                raise RuntimeError(f"{command[:2]} failed:\n{done.stdout[-1500:]}{done.stderr[-1500:]}")
            runs.append(Run(*map(float, record.read().split()), done.stdout))
    return sorted(runs, key=lambda run: run.seconds)[repeats // 2]


def command(case, folder, *options, repeats=1):
    """Time `fretlife run` on the text of a case, with no report. Return the run and the content of result.json."""
    Path(folder, "case.toml").write_text(case, encoding="utf-8")
    with tempfile.TemporaryDirectory(dir=folder) as out:
        arguments = "run", "case.toml", "--no-report", "--out", out, *options
        run = timed(sys.executable, "-m", "fretlife", *arguments, cwd=folder, repeats=repeats)
        return run, json.loads(Path(out, "result.json").read_bytes())


def best(function, repeats=3):
    """Call a function `repeats` times in this process. Return its shortest time (s) and its value."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        value = function()
        times.append(time.perf_counter() - start)
    return min(times), value
