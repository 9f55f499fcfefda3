import pytest
from support import ALUMINIUM, CYLINDER, DOGLEG, column, run

import fretlife
from fretlife import InputError

RANGES = {
    "well.dogleg_severity": {"from": "30 deg/100ft", "to": "50 deg/100ft"},
    "surface.factor": {"from": 0.8, "to": 1},
}
SEARCH = DOGLEG | {"search": {"maximise": "life_cycles", "most_points": 40} | RANGES}
TESTED = CYLINDER | {"map": {"limit": {"load_factor": 1.0}}, "load": CYLINDER["load"] | {"bulk_amplitude": "30 MPa"}}


def test_a_search_finds_the_corner_and_writes_a_case_that_runs(tmp_path):
    result = run(SEARCH, store=tmp_path / "points")
    corner = run(DOGLEG, {"well.dogleg_severity": "30 deg/100ft", "surface.factor": 1}).summary["life_cycles"]
    assert result.summary["best_life_cycles"] == pytest.approx(corner, rel=0.02)
    assert list(column(result, "best_inputs", "binds")) == ["from", "to"]
    stored = fretlife.write(result, tmp_path / "out").with_name("result.json")
    assert fretlife.run(stored.with_name("best.toml")).summary["life_cycles"] == result.summary["best_life_cycles"]
    assert fretlife.load(stored).summary == result.summary
    again = run(SEARCH, store=tmp_path / "points", jobs=1)
    assert again.summary["reused_points"] == again.summary["points"] and again.tables == result.tables


def test_a_bound_binds_and_refused_points_are_survived():
    wanted = run(DOGLEG).summary["life_cycles"]
    search = {"maximise": "strain_amplitude", "bounds": {"life_cycles": {"least": wanted}}, "most_points": 60}
    result = run(
        DOGLEG | {"search": search | {"well.dogleg_severity": {"from": "-20 deg/100ft", "to": "55 deg/100ft"}}}
    )
    assert result.summary["life_cycles"] == pytest.approx(wanted, rel=0.02) and result.summary["failed_points"]
    assert result.tables["bounds"][0]["binds"] == "least"


def test_an_unconverged_point_cannot_win():
    search = {"minimise": "slip_amplitude_um", "most_points": 12, "contact.friction": {"from": 0.7, "to": 0.9}}
    changes = {"mesh": {"refinements": [0.3, 0.45], "tolerance": 1e-4}, "specimen.material": ALUMINIUM}
    result = run(CYLINDER | {"search": search}, changes)
    assert not result.summary["found"] and "NO WINNER" in result.verdict


def test_an_unknown_objective_is_refused():
    with pytest.raises(InputError, match="life_cycles"):
        run(SEARCH, {"search.maximise": "life_cycle"})


def test_a_swept_design_keeps_the_test_as_a_variant_does():
    variants = run(TESTED, {"variants": [{"name": "blunt", "pad": {"radius": "70 mm"}}]}, jobs=1).tables["variants"]
    wanted = next(row["allowable_load_factor"] for row in variants if row["name"] == "blunt")
    sweep = {"pad.radius": ["50 mm", "70 mm"]}
    kept, shared = (run(TESTED | {"sweep": sweep | own}) for own in ({}, {"shared": ["pad.radius"]}))
    assert abs(wanted - 1) > 0.02
    assert column(kept, "sweep", "allowable_load_factor") == pytest.approx([1, wanted], rel=2e-3)
    assert column(shared, "sweep", "allowable_load_factor") == pytest.approx([1, 1], rel=2e-3)
    assert [each.tables["keys"][0]["taken_as"] for each in (kept, shared)] == ["design", "shared"]


def test_a_swept_assumption_recalibrates():
    result = run(TESTED | {"sweep": {"contact.friction": [0.7, 0.9]}})
    assert column(result, "sweep", "allowable_load_factor") == pytest.approx([1, 1], rel=2e-3)
    assert "shares contact.friction" in result.verdict


def test_variants_give_the_same_on_any_number_of_cores():
    variants = [{"name": f"{radius} mm", "pad": {"radius": f"{radius} mm"}} for radius in (40, 60, 70)]
    alone, shared = (run(TESTED, {"variants": variants}, jobs=jobs) for jobs in (1, 2))
    assert alone.warnings == shared.warnings
    assert column(alone, "variants", "tau_eq_mpa") == pytest.approx(column(shared, "variants", "tau_eq_mpa"))
