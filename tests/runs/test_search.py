import pytest
from joints import SMALL_JOINT
from support import ALUMINIUM, CYLINDER, DOGLEG, column, example, run

import fretlife
from fretlife import InputError
from fretlife.runs.document import Document
from fretlife.runs.one_case import run_one_case
from fretlife.runs.sweep.pool import Pool

RANGES = {
    "well.dogleg_severity": {"from": "30 deg/100ft", "to": "50 deg/100ft"},
    "surface.factor": {"from": 0.8, "to": 1},
}
SEARCH = DOGLEG | {"search": {"maximise": "life_cycles", "most_points": 40} | RANGES}
LOOSE_MESH = {"refinements": [0.4, 0.6], "tolerance": 0.2}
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


def pad_search(**options):
    return {"most_points": 12, "pad.radius": {"from": "30 mm", "to": "90 mm"}} | options


def test_a_contact_is_explored_by_estimates_and_won_by_a_full_solution(tmp_path):
    case = CYLINDER | {"search": pad_search(minimise="peak_pressure_mpa"), "mesh": LOOSE_MESH}
    result = run(case, store=tmp_path)
    rows = result.tables["search"]
    estimated = [row for row in rows if row["status"] == "estimated"]
    assert len(estimated) >= 8
    assert not any(name == "converged" or name.endswith("_error") for row in estimated for name in row)
    alone = fretlife.run(result.provenance["best_case"]).summary
    assert result.tables["best_inputs"][0]["value"] == "90 mm"
    for name in "peak_pressure_mpa", "peak_pressure_error", "tau_a_mpa":
        assert result.summary[name] == pytest.approx(alone[name], rel=1e-6)

    # The stored estimates must not stand in for full solutions.
    in_full = run(case, {"search.quick_estimates": False}, store=tmp_path)
    assert in_full.summary["reused_points"] <= len(rows) - len(estimated)
    assert all("converged" in row for row in in_full.tables["search"])


@pytest.mark.parametrize("bias", [0.85, 1.2])
def test_biased_estimates_still_reach_a_bound_from_the_allowed_side(bias, monkeypatch):
    """The slip is made equal to the pad's radius, so the best radius is the bound."""

    def solve(pool, jobs, progress):
        for job in jobs:
            radius = float(job.document.content["pad"]["radius"].split()[0])
            summary = {"tau_a_mpa": 1000 / radius, "slip_amplitude_um": radius * (bias if job.is_estimate else 1)}
            pool.outcomes[job.key] = {"summary": summary, "notices": []}

    monkeypatch.setattr(Pool, "solve", solve)
    search = pad_search(minimise="tau_a_mpa", bounds={"slip_amplitude_um": {"most": 55}}, most_points=30)
    assert 54.9 < run(CYLINDER | {"search": search}).summary["slip_amplitude_um"] <= 55


def test_finalists_that_do_not_converge_give_way_to_the_next(monkeypatch):
    def solve(pool, jobs, progress):
        for job in jobs:
            radius = float(job.document.content["pad"]["radius"].split()[0])
            summary = {"tau_a_mpa": 1000 / radius} | ({} if job.is_estimate else {"converged": radius < 50})
            pool.outcomes[job.key] = {"summary": summary, "notices": []}

    monkeypatch.setattr(Pool, "solve", solve)
    rows = run(CYLINDER | {"search": pad_search(minimise="tau_a_mpa")}).tables["search"]
    below = [row for row in rows if row["tau_a_mpa"] > 20]
    assert min(below, key=lambda row: row["tau_a_mpa"])["status"] == "best"
    assert {row["status"] for row in rows if row not in below} == {"not converged"}


def test_a_search_for_the_smallest_error_uses_no_estimates():
    result = run(CYLINDER | {"search": pad_search(minimise="tau_a_error"), "mesh": LOOSE_MESH})
    assert result.summary["found"] and "estimated" not in column(result, "search", "status")


@pytest.mark.parametrize("name", ["axle", "duty", "threaded"])
def test_each_model_gives_an_estimate_near_its_full_solution(name):
    case = SMALL_JOINT if name == "threaded" else example(name, "variants", "map")
    coarse = {"mesh": {"tolerance": 0.1} | ({} if name == "threaded" else {"refinements": [0.45, 0.65]})}
    document = Document.open(case | coarse)
    quick, full = (run_one_case(document, brief=True, estimate=each).summary for each in (True, False))
    result = "pin_peak_stress_mpa" if name == "threaded" else "tau_a_mpa"
    assert quick[result] != full[result]
    assert quick[result] == pytest.approx(full[result], rel=0.05)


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
