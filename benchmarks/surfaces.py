"""Whole commands on synthetic roughness profiles and a synthetic height map.

The check of a surface is fretlife's own `kt_check`: the conformal map against finite elements on the worst valley.
"""

import os
from pathlib import Path

import numpy as np
from scipy.ndimage import gaussian_filter

from benchmarks.harness import Finding, command

CASE = 'kind = "roughness"\nprofile = {{ shape = "measured", file = "{}", cutoff_study = false }}\n'
WITH_L = 'material = { critical_distance = "20 um" }\n'
KT_TOLERANCE = 0.003


def _noise(*shape):
    """Random heights (µm), smoothed by a Gaussian filter and scaled to an Rq of 1 µm."""
    heights = gaussian_filter(np.random.default_rng(0).standard_normal(shape), 10)
    return heights / heights.std()


def _profile_case(points, folder):
    """Write a profile with a point every 0.5 µm, and return the text of its case."""
    table = np.column_stack([0.5 * np.arange(points), _noise(points)])
    np.savetxt(Path(folder, "trace.csv"), table, "%.1f,%.4f", header="x (um),z (um)", comments="")
    return CASE.format("trace.csv")


def _measure(work, case, folder, repeats=1):
    """Time a roughness case, and check its Kt against finite elements."""
    timing, result = command(case, folder, repeats=repeats)
    kt_check = result["summary"]["kt_check"]
    measured = f"{timing}. Finite elements on its worst valley differ by {kt_check:.3%}"
    return Finding(work, measured, agrees=kt_check < KT_TOLERANCE)


def run(folder):
    from surfalize import Surface

    yield _measure("A synthetic profile of 100,000 points", _profile_case(100_000, folder), folder)
    Surface(_noise(576, 768), 1.66, 1.66).save(Path(folder, "map.sur"))
    yield _measure("Every row of a synthetic 768 by 576 height map, with L", CASE.format("map.sur") + WITH_L, folder)
    short_profile = _profile_case(6664, folder) + WITH_L
    yield _measure("A synthetic profile of 6,664 points, with L", short_profile, folder, repeats=3)
    if own_case := os.environ.get("TRACE_CASE"):  # no long measured profile ships with fretlife
        timing, _ = command(Path(own_case).read_text(), folder, repeats=3)
        yield Finding("The profile of `TRACE_CASE`", str(timing))
