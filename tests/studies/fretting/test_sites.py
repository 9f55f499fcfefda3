"""One life model at a contact: its sites, its allowable load, and the relations that it must obey."""

import numpy as np
import pytest
from support import ALUMINIUM, CYLINDER, codes, column, run, table

from fretlife.inputs.case.case_file import override

LAW = {"coefficient": "1e-10 m", "exponent": 3.3, "threshold": "2.4 MPa*m^0.5", "toughness": "28 MPa*m^0.5"}
SMALL = {"pad.width": "8 mm", "pad.height": "6 mm", "specimen.length": "60 mm", "specimen.depth": "12 mm"}
PAD = override(CYLINDER, SMALL | {"mesh": {"refinements": [0.4, 0.6], "tolerance": 0.1}})
GROWS = {"specimen.material.crack_growth": LAW}
ALLOWABLE = "predicted_allowable_load_factor"


def loads(shear, bulk, normal=300):
    return {"load": {"normal": f"{normal} N/mm", "shear_amplitude": f"{shear} N/mm", "bulk_amplitude": f"{bulk} MPa"}}


def life(result):
    return result.summary["predicted_life_cycles"] if result.summary["failure_expected"] else np.inf


@pytest.mark.parametrize(("seed", "material"), [(0, {}), (1, GROWS)], ids=["initiation", "arrest"])
def test_failure_begins_at_the_allowable_load(seed, material):
    amplitudes = np.random.default_rng(seed).uniform([80, 60], [120, 90])
    allowable = run(PAD, material | loads(*amplitudes)).summary[ALLOWABLE]
    below, above = (run(PAD, material | loads(*(factor * allowable * amplitudes))).summary for factor in (0.98, 1.02))
    assert (below["failure_expected"], above["failure_expected"]) == (False, True)
    assert (below[ALLOWABLE], above[ALLOWABLE]) == pytest.approx((1 / 0.98, 1 / 1.02), rel=5e-3)


def test_finding_a_crack_never_lengthens_a_life():
    """Under the end of the flat a crack is pressed shut, while the sound part fails nearer the contact edge."""
    flat = {"pad.shape": "flat-rounded", "pad.radius": "5 mm", "pad.flat_width": "2 mm"} | GROWS | loads(200, 70, 500)
    cracks = [{}, *({"crack.start_depth": f"{depth} mm"} for depth in (0.01, 0.1, 1.5))]
    results = [run(PAD, flat | crack) for crack in cracks]
    lives = [life(result) for result in results]
    assert np.isfinite(lives[0]) and (np.diff(lives) <= 0).all() and lives[-1] < lives[0]
    assert results[2].summary["crack_arrests"] and results[2].verdict.startswith("Failure is expected")
    found = {row["site"]: row["failure_expected"] for row in results[2].tables["sites"] if "found crack" in row["mode"]}
    assert found["contact edge"] and not found["hot spot of the contact"]


def test_the_section_beside_a_found_crack_is_checked():
    changes = {"load.bulk_amplitude": "5 MPa", "load.bulk_mean": "200 MPa", "load.shear_amplitude": "0 N/mm"}
    law = {"specimen.material.crack_growth": LAW | {"toughness": "200 MPa*m^0.5"}}
    result = run(PAD, changes | law | {"crack.start_depth": "8 mm"})
    assert result.summary["governing_safety_factor"] == pytest.approx(540 / (3 * 205))
    assert result.summary["predicted_life_cycles"] == 0 == result.summary[ALLOWABLE]
    assert result.verdict.startswith("Failure is expected on the first load, at the section beside the found crack")


def test_a_crack_that_breaks_the_part_at_once_still_limits_the_load_by_its_growth():
    deep = {"specimen.material.crack_growth": LAW | {"toughness": "200 MPa*m^0.5"}, "crack.start_depth": "10 mm"}
    heavy, light = (run(PAD, deep | loads(0, bulk, 40)).summary for bulk in (100, 50))
    assert heavy["governed_by"].startswith("static failure") and light["predicted_life_cycles"] > 0
    assert 100 * heavy[ALLOWABLE] == pytest.approx(50 * light[ALLOWABLE], rel=0.01)


def test_the_metal_below_a_peened_layer_is_checked(tmp_path):
    profile = table(tmp_path / "r.csv", "depth (mm),stress (MPa)", [0, 0.6, 0.8, 12], [-300, -300, 0, 0])
    result = run(PAD, GROWS | loads(10, 160, 40) | {"specimen.residual_stress": profile})
    first = result.tables["sites"][0]
    assert result.summary["crack_arrests"] and first["depth_mm"] >= 0.8
    assert first["initiation_cycles"] == pytest.approx(2e7 * (135 / 160) ** 11.3, rel=0.2)
    assert result.summary[ALLOWABLE] == pytest.approx(135 / 160, rel=0.02)


@pytest.mark.parametrize("tested", [0.5, 1.5], ids=["below the model", "above the model"])
def test_a_test_calibrates_the_contact_in_either_direction(tested):
    amplitudes = np.array([50, 30])
    assert 0.5 < run(PAD, loads(*amplitudes, 150)).summary[ALLOWABLE] < 1.5
    summary = run(PAD, loads(*(tested * amplitudes), 150) | {"map.limit.load_factor": 1}).summary
    assert (summary["governing_safety_factor"], summary[ALLOWABLE]) == pytest.approx((1, 1))
    assert summary["predicted_life_cycles"] == pytest.approx(2e7) and summary["failure_expected"]


def test_with_a_test_more_load_shortens_the_life_through_the_arrest_threshold():
    tested = GROWS | {"map.limit": {"tau_eq": "60 MPa", "slip_amplitude": "1 um"}}
    results = [run(PAD, tested | loads(120, bulk)) for bulk in (35, 42, 50)]
    assert results[0].summary["crack_arrests"] and not results[-1].summary["crack_arrests"]
    assert (np.diff([life(result) for result in results]) < 0).all()


def test_only_a_tested_contact_is_promised_no_failure():
    light = loads(20, 10, 150)
    untested = run(PAD, light)
    assert "no failure" not in untested.verdict.lower() and "slip is not accounted for" in untested.verdict
    assert run(PAD, light | {"map.limit.load_factor": 1.5}).verdict.startswith("No failure is expected")
    yielding = run(
        PAD,
        light
        | {"map.limit.load_factor": 1.5, "specimen.material.yield_strength": "60 MPa", "load.bulk_mean": "-60 MPa"},
    )
    assert "section-yields" in codes(yielding) and yielding.verdict.startswith("Failure cannot be ruled out")


def test_designs_are_ranked_by_their_allowable_loads_and_one_that_slides_first_has_one():
    variants = [{"name": "light", "load.normal": "20 N/mm"}, {"name": "pulled", "load.bulk_mean": "150 MPa"}]
    result = run(PAD, loads(10, 5, 150) | {"variants": variants})
    assert list(column(result, "variants", "name")) == ["base", "pulled", "light"]
    assert column(result, "variants", ALLOWABLE)[-1] == pytest.approx(0.75 * 20 / 10, rel=0.025)
    assert "no-allowable" in codes(result) and "sliding" in result.tables["variants"][-1]["allowable_governed_by"]


def test_the_error_covers_the_steps_of_loads_that_are_out_of_phase():
    shifted = loads(60, 50, 150) | {"load.bulk_phase": "90 deg"}
    few, many = (run(PAD, shifted | {"solver.steps": steps}).summary for steps in (8, 24))
    for name, error in ("slip_amplitude_um", "slip_amplitude"), ("tau_eq_mpa", "tau_eq"), (ALLOWABLE, ALLOWABLE):
        assert abs(few[name] / many[name] - 1) < few[f"{error}_error"]
    assert few["load_steps_error"] > 0.02 > many["load_steps_error"]
    unstated = {"solver": {}, "mesh.tolerance": 0.004, "specimen.material": ALUMINIUM | {"critical_distance": "0.1 mm"}}
    assert run(PAD, shifted | unstated).summary["load_steps"] > 20
    assert "load_steps" not in run(PAD, loads(60, 50, 150)).summary
