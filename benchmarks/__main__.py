"""Run the benchmarks and print a table: python -m benchmarks [NAME ...]. It fails if a peer's answer disagrees."""

import compileall
import importlib
import sys
import tempfile
from pathlib import Path

from threadpoolctl import threadpool_limits

import fretlife
from benchmarks.harness import PeerMissingError

NAMES = (
    "startup",
    "planes",
    "tubing",
    "ngsolve",
    "parts",
    "sweeps",
    "scaling",
    "designs",
    "surfaces",
    "fields",
    "histories",
    "thread_trends",
    "getfem",
    "harmonic",
    "calculix",
    "threads",
)


def run_benchmarks(names):
    """Print a row for each measurement. Return whether every answer that was checked agrees."""
    print("| work | measured | answers |\n|---|---|---|")
    findings = []
    for name in names:
        with tempfile.TemporaryDirectory() as folder, threadpool_limits(1):
            try:
                for finding in importlib.import_module(f"benchmarks.{name}").run(folder):
                    findings.append(finding)
                    print(finding, flush=True)
            except PeerMissingError as error:
                print(f"| {name} | skipped; install its peer with: {error} | |")
    return all(finding.agrees for finding in findings if finding.agrees is not None)


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"there is no benchmark {unknown.pop()}; the choices are {', '.join(NAMES)}")
    compileall.compile_dir(Path(fretlife.__file__).parent, quiet=1)  # as installing a wheel does
    sys.exit(0 if run_benchmarks(sys.argv[1:] or NAMES) else 1)
