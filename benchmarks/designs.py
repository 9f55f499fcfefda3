"""Whole commands that compare designs, on all cores as a user runs them, and the time that a report adds.

With AGAINST set to a git revision, that revision of fretlife runs the same cases in turn, as the peer.
"""

import compileall
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from benchmarks.cylinder import Cylinder
from benchmarks.harness import Finding, timed

ROOT = Path(__file__).parents[1]
REPEATS = 3
# The result that each example is run for, which must agree with the peer's to this fraction. A winner may be better.
ANSWERS = {"search": "allowable_bending_amplitude_mpa", "redesign": "tau_eq_mpa", "axle": "tau_eq_mpa"}
AGREEMENT = 0.01


def _trees(folder):
    """The source trees to time: this one, and the revision of AGAINST if there is one."""
    if not (revision := os.environ.get("AGAINST")):
        return [ROOT]
    archive = subprocess.run(
        ["git", "archive", revision, "fretlife", "cases"], cwd=ROOT, capture_output=True, check=True
    )
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(Path(folder, "peer"), filter="data")
    compileall.compile_dir(Path(folder, "peer"), quiet=1)
    return [ROOT, Path(folder, "peer")]


def _run(tree, case, *options):
    """Time one command of a source tree. Return the run and its summary."""
    with tempfile.TemporaryDirectory() as out:
        command = sys.executable, "-P", "-m", "fretlife", "run", tree / case, "--out", out, *options
        run = timed(*command, environment={"PYTHONPATH": str(tree)})
        return run, json.loads(Path(out, "result.json").read_bytes())["summary"]


def _in_turn(commands, repeats):
    """Run the commands in turn, so that they meet the same load. Return the run of each with the median time."""
    rounds = [[_run(*command) for command in commands] for _ in range(repeats)]
    return [sorted(runs, key=lambda each: each[0].seconds)[repeats // 2] for runs in zip(*rounds, strict=True)]


def _finding(work, answer, ours, peer=None):
    run, summary = ours
    measured = f"{run}, {answer} = {summary[answer]:.4g}"
    if peer is None:
        return Finding(work, measured)
    peer_run, peer_summary = peer
    change = summary[answer] / peer_summary[answer] - 1
    measured += (
        f"; peer {peer_run}, {peer_summary[answer]:.4g}: {peer_run.seconds / run.seconds:.2f} times faster, "
        f"in {run.megabytes / peer_run.megabytes:.2f} of the memory"
    )
    return Finding(work, measured, agrees=change > -AGREEMENT if "found" in summary else abs(change) < AGREEMENT)


def run(folder):
    trees = _trees(folder)
    for name, answer in ANSWERS.items():
        commands = [(tree, f"cases/{name}.toml", "--no-report") for tree in trees]
        yield _finding(f"The `{name}` example", answer, *_in_turn(commands, 1 if name == "search" else REPEATS))

    fine = Path(folder, "fine.toml")
    fine.write_text(Cylinder(23).text, encoding="utf-8")
    runs = _in_turn([(tree, fine, "--no-report") for tree in trees], 1)
    yield _finding("A cylinder with 2,015 node pairs", "tau_eq_mpa", *runs)

    for name in "fretting", "connection", "axle":
        commands = [(tree, f"cases/{name}.toml", *options) for tree in trees for options in ([], ["--no-report"])]
        runs = [run for run, _ in _in_turn(commands, REPEATS)]
        added = [whole.seconds - alone.seconds for whole, alone in zip(runs[::2], runs[1::2], strict=True)]
        measured = f"adds {added[0]:.1f} s; the whole command takes {runs[0]}"
        if len(trees) > 1:
            measured += f"; the peer's adds {added[1]:.1f} s ({runs[2]}), so ours is {added[0] / added[1]:.2f} of that"
        yield Finding(f"The report of the `{name}` example", measured)
