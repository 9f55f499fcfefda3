"""Cases and files for tests."""

import tomllib
from dataclasses import replace

import numpy as np

import fretlife
from fretlife.inputs.case.case_file import override
from fretlife.result.figures import Chart, Picture, SlowChart
from fretlife.runs.examples import CASES

ALUMINIUM = {"youngs_modulus": "74 GPa", "poisson_ratio": 0.33}
FEW_STEPS = {"steps": 8}  # quicker, and loads in phase give the same stresses with any number
SINE = {"kind": "roughness", "profile": {"shape": "sine", "depth": "1 um", "period": "2 um"}}
CYLINDER = {
    "kind": "fretting",
    "pad": {"shape": "cylinder", "radius": "50 mm", "width": "60 mm", "height": "30 mm", "material": ALUMINIUM},
    "specimen": {
        "length": "600 mm",
        "depth": "150 mm",
        "material": {"base": "AA7014", "critical_distance": "0.1 mm"} | ALUMINIUM,
    },
    "contact": {"friction": 0.75},
    "load": {"normal": "93.25 N/mm", "shear_amplitude": "42 N/mm"},
    "mesh": {"refinements": [0.6, 0.9]},
    "solver": FEW_STEPS,
}
DOGLEG = {
    "kind": "dogleg",
    "tubing": {"outer_diameter": "3.25 in", "wall": "0.25 in", "material": "HS90"},
    "well": {"dogleg_severity": "45 deg/100ft", "length": "50 ft"},
}


def example(name, *without):
    """A shipped case that names no file."""
    case = tomllib.loads((CASES / f"{name}.toml").read_text(encoding="utf-8"))
    return {key: value for key, value in case.items() if key not in without}


def run(case, changes=None, **options):
    return fretlife.run(override(case, changes or {}), **options)


def write(path, text, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return str(path)


def table(path, header, *columns):
    return write(path, "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))]) + "\n")


def report_figures(result):
    """The charts and pictures of a result, in the order of its report."""
    made = [
        replace(each.make(), detail=each.detail) if isinstance(each, SlowChart) else each for each in result.visuals()
    ]
    return [each for each in made if isinstance(each, Chart | Picture)]


def codes(result):
    return {notice.code for notice in result.notices}


def column(result, name, key):
    return np.array([row.get(key) for row in result.tables[name]])
