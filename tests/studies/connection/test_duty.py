"""A connection under a duty. The sums themselves are tested by hand in tests/life/test_duty.py."""

import math

import numpy as np
import pytest
from support import FEW_STEPS, codes, column, example, run, write

from fretlife import InputError
from fretlife.inputs.case.case_file import override
from fretlife.runs.document import Checker, Document
from fretlife.runs.one_case import run_one_case
from fretlife.runs.search.driver import prepare
from fretlife.runs.search.trial import Trial
from fretlife.studies.common.contact.design import LifeByLoad
from fretlife.studies.common.contact.duty import failures_to_sum
from fretlife.studies.common.context import Context
from fretlife.studies.common.duty.outcome import hours_to_rank_by
from fretlife.studies.connection.solution import solve_design

JOINT = example("duty", "duty") | {"mesh": {"refinements": [0.4, 0.6], "tolerance": 0.2}, "solver": FEW_STEPS}
UNTESTED = override(JOINT, {"map": "unset"})
GROWTH = {"coefficient": "1e-10 m", "exponent": 3.3, "threshold": "2.4 MPa*m^0.5"}
SURVEY = "MD (m),Inc (deg),Azi (deg)\n0,0,0\n1000,0,0\n1030,9,0\n1060,15,0\n2000,15,0\n"


def block(bending, rpm=100, hours=1, **more):
    return {"bending_amplitude": f"{bending} MPa", "rotary_speed": f"{rpm} rpm", "duration": f"{hours} hr"} | more


def brief(case, changes):
    return run_one_case(Document.open(override(case, changes)), brief=True)


@pytest.fixture(scope="module")
def mixed():
    """The heaviest bending does not rotate, and the test had no tension."""
    duty = [block(60, name="{dogleg}"), block(40, hours=50), block(75, rpm=0, hours=4), block(0, hours=5)]
    pulled = {"name": "pulled", "load.axial_force": "300 kN"}
    gentle = {"name": "gentle", "duty.0.bending_amplitude": "45 MPa"}
    sliding = {"name": "sliding", "duty.1.bending_amplitude": "900 MPa"}
    survival = {"assessment.reliability": 0.99, "pipe.material.scatter": 0.5}
    return brief(JOINT, {"duty": duty, "variants": [sliding, pulled, gentle]} | survival)


def test_the_hours_follow_from_the_tested_limit_by_miners_rule(mixed):
    material = mixed.provenance["inputs"]["pipe"]["material"]
    slope = next(each["k"] for each in material["sn_slopes"] if each["rho"] == 1)
    # N = Ne (50 MPa / bending)^k, for 6,000 and 300,000 revolutions.
    damages = np.array([6e3 * (60 / 50) ** slope, 3e5 * (40 / 50) ** slope, 0, 0]) / material["endurance_cycles"]
    summary = mixed.summary
    assert column(mixed, "duty", "damage") == pytest.approx(damages, rel=0.01)
    assert summary["damage"] == pytest.approx(damages.sum(), rel=0.01)
    assert (summary["duty_hours"], summary["duty_revolutions"]) == pytest.approx((60, 306_000))
    assert summary["life_hours"] == pytest.approx(60 / summary["damage"])
    assert summary["predicted_life_cycles"] == pytest.approx(306_000 / summary["damage"])
    assert (
        summary["costliest_block"] == mixed.tables["duty"][damages.argmax()]["name"]
        and summary["duty_loads_solved"] == 4
    )


def test_the_design_life_in_hours_is_the_median_times_the_lognormal_factor(mixed):
    assert mixed.summary["design_life_hours"] == pytest.approx(
        mixed.summary["life_hours"] * math.exp(-2.3263 * 0.5), 1e-4
    )
    assert mixed.tables["variants"][-1]["design_life_hours"] == 0


def test_a_block_below_the_limit_can_be_left_out(mixed):
    result = brief(JOINT, {"duty": [block(60), block(40, hours=50)], "assessment.below_limit": "no damage"})
    assert column(result, "duty", "damage") == pytest.approx([mixed.tables["duty"][0]["damage"], 0])


def test_the_other_results_are_for_the_most_severe_block(mixed):
    summary = mixed.summary
    assert summary["severest_block"] == "{dogleg}" and summary["bending_amplitude_mpa"] == 60
    assert summary["governing_safety_factor"] == pytest.approx(50 / 60, rel=2e-3)
    assert summary["predicted_allowable_bending_amplitude_mpa"] == pytest.approx(50, rel=2e-3)
    assert "the most severe block, “{dogleg}”" in mixed.verdict_text()


def test_designs_rank_by_hours_from_unlimited_to_zero(mixed):
    gentle, base, pulled, sliding = mixed.tables["variants"]
    assert [each["name"] for each in (gentle, base, pulled, sliding)] == ["gentle", "base", "pulled", "sliding"]
    assert gentle["damage"] == 0 and gentle["life_hours"] is None and not gentle["failure_expected"]
    assert 0 < pulled["life_hours"] < base["life_hours"]
    assert sliding["life_hours"] == 0 and sliding["failure_expected"] and sliding["severest_block"] == "block 2"
    assert hours_to_rank_by(sliding) < hours_to_rank_by({"failure_expected": True}) < hours_to_rank_by(pulled)


def test_one_block_lasts_as_long_as_the_same_constant_load():
    case = override(UNTESTED, {"pipe.material.crack_growth": GROWTH, "load.axial_force": "100 kN"})
    constant = brief(case, {"load.bending_amplitude": "90 MPa"}).summary
    result = brief(case, {"duty": [block(90, hours=1e4), block(0, hours=1e4)]})
    for name in "predicted_life_cycles", "governing_safety_factor", "predicted_allowable_bending_amplitude_mpa":
        assert result.summary[name] == pytest.approx(constant[name], rel=1e-6)
    assert result.summary["life_error"] == pytest.approx(constant["predicted_life_cycles_error"], rel=0.01)
    (warning,) = (notice.text for notice in result.notices if notice.code == "fails-in-first-pass")
    assert f'after {constant["predicted_life_cycles"] / 6000:.3g} hours, in "block 1"' in warning


def test_a_block_whose_crack_would_arrest_adds_to_initiation_by_its_worst_criterion():
    plain = override(UNTESTED, {"load.bending_amplitude": "20 MPa"})
    uncracked, cracked = (
        Document.open(override(plain, changes)).validated()[0]
        for changes in ({}, {"pipe.material.crack_growth": GROWTH | {"threshold": "20 MPa*m^0.5"}})
    )
    part_at = solve_design(uncracked, Context.alone()).part_at
    shortest = {
        each.site.name: each.cycles for each in LifeByLoad(uncracked, part_at, None).prediction(20).failures[::-1]
    }
    failures = [each for each in failures_to_sum(LifeByLoad(cracked, part_at, None), 20) if each.initiation]
    assert len(failures) >= 3 and all(each.cycles == math.inf for each in failures)
    assert [each.initiation.cycles for each in failures] == [shortest[each.site.name] for each in failures]


def test_a_material_with_no_fatigue_data_is_told_what_to_add():
    elastic = {"youngs_modulus": "73 GPa", "poisson_ratio": 0.3}
    result = brief(UNTESTED, {"duty": [block(60)], "pipe.material": elastic})
    assert "life_hours" not in result.summary and "no-life" in codes(result)
    assert any("endurance_cycles, sn_slopes" in text for text in result.warnings)


def drilling(folder, **changes):
    interval = {"from": "1200 m", "to": "1260 m", "rotary_speed": "100 rpm", "penetration_rate": "10 m/hr"}
    plan = {"survey": write(folder / "survey.csv", SURVEY), "distance_from_bit": "200 m"}
    return plan | {"weight_per_length": "0.5 kN/m", "intervals": [interval | changes]}


def test_a_drilling_plan_carries_the_connection_through_the_doglegs(tmp_path):
    result = brief(JOINT, {"drilling": drilling(tmp_path, weight_on_bit="20 kN"), "load.joint_spacing": "9 m"})
    # From 1000 m the string below drops through two arcs, by R (sin I2 - sin I1), and then 140 m at 15 degrees.
    sines = np.sin(np.radians([0, 9, 15]))
    drop = (30 / np.radians([9, 6]) @ np.diff(sines)) + 140 * math.cos(math.radians(15))
    tension = 500 * drop - 20e3
    modulus = result.provenance["inputs"]["pipe"]["material"]["youngs_modulus"]
    half = math.sqrt(tension / (modulus * math.pi * (147**4 - 113**4) / 64)) * 4500
    first, second = result.tables["duty"]
    assert first["tension_kn"] == pytest.approx(tension / 1e3)
    assert first["bending_amplitude_mpa"] == pytest.approx(
        modulus * 73.5 * math.radians(9) / 30e3 * half / math.tanh(half)
    )
    assert (second["from_depth_m"], second["dogleg_deg_per_30m"]) == pytest.approx((1030, 6))
    assert (second["duration_hours"], second["revolutions"]) == pytest.approx((3, 18_000))
    assert result.summary["severest_depth_m"] == pytest.approx(1015) and "steady-change-ignored" in codes(result)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({}, "load is missing"),
        ({"duty": [{"rotary_speed": "1 rpm", "duration": "1 hr"}]}, "duty.0: give one of bending_amplitude"),
        ({"duty": [block(5, dogleg_severity="1 deg/30m")]}, "duty.0: give only one"),
        ({"duty": [block(5, torque="1 kN*m")], "solver.submodel": "hoop strain"}, "ring"),
        ({"duty": [block(5, pressure=f"{i} MPa") for i in range(51)]}, "51 different pairs"),
        ({"load.bending_amplitude": "5 MPa", "variants": [{"name": "a", "duty": [block(5)]}]}, "all must have a duty"),
    ],
)
def test_a_faulty_duty_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        run(JOINT, changes)


@pytest.mark.parametrize(("changes", "message"), [({"from": "100 m"}, "200 m or deeper"), ({"to": "3 km"}, "ends at")])
def test_a_plan_that_leaves_the_survey_is_refused(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        Checker()(Document.open(JOINT | {"drilling": drilling(tmp_path, **changes)}))


@pytest.mark.parametrize("objective", [{"maximise": "life_hours"}, {"minimise": "damage"}])
def test_a_search_orders_unlimited_and_zero_lives_by_their_allowable_loads(objective):
    keys = {"sleeve.edge_radius": {"from": "1 mm", "to": "3 mm"}}
    search = prepare(Document.open(JOINT | {"duty": [block(60)], "search": objective | keys}))
    unlimited = {"failure_expected": False, "damage": 0.0}
    zero = {"failure_expected": True, "life_hours": 0.0}
    finite = [{"failure_expected": True, "life_hours": hours, "damage": 1 / hours} for hours in (1e9, 1e-3)]
    best_first = zip([unlimited, unlimited, *finite, zero, zero], [80, 70, 10, 90, 60, 50], strict=True)
    summaries = [
        each | {"duty_hours": 1, "predicted_allowable_bending_amplitude_mpa": load} for each, load in best_first
    ]
    ranks = [Trial(search.plan.options, {}, np.zeros(1), None, {"summary": summary}).rank for summary in summaries]
    assert ranks == sorted(set(ranks))
