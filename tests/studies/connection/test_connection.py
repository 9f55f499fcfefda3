import numpy as np
import pytest
from support import FEW_STEPS, example, report_figures, run

from fretlife import AnalysisError, InputError
from fretlife.solvers.fem import linear

BOX = example("connection", "map", "variants") | {
    "mesh": {"refinements": [0.6, 0.9], "tolerance": 0.03},
    "solver": FEW_STEPS,
}


def test_three_ways_to_give_the_bending_agree_and_reuse_the_factors(monkeypatch):
    first = run(BOX)
    monkeypatch.setattr(linear, "splu", None)
    moment = 50 * np.pi * (147**4 - 113**4) / (32 * 147)
    for load in {"bending_moment": f"{moment} N*mm"}, {"dogleg_severity": f"{50 / 73000 / 73.5} rad/mm"}:
        assert run(BOX, {"load": load}).summary["tau_eq_mpa"] == pytest.approx(first.summary["tau_eq_mpa"], rel=1e-6)
    assert any("ignores slip and can be unsafe" in warning for warning in first.warnings)
    assert "allowable_bending_amplitude_mpa" not in first.summary
    monkeypatch.undo()  # a higher load may need a larger submodel
    allowed = run(BOX, {"load.bending_amplitude": f"{first.summary['mwcm_allowable_bending_amplitude_mpa']} MPa"})
    assert allowed.summary["tau_eq_mpa"] == pytest.approx(71.5, rel=5e-3)


def test_variants_are_ranked_against_the_tested_limit():
    groove = {"name": "groove", "pipe": {"groove": {"position": "9 mm", "depth": "2.5 mm", "radius": "15 mm"}}}
    variants = [groove, {"name": "loose", "contact": {"radial_interference": "0.12 mm"}}]
    result = run(BOX, {"map": {"limit": {"bending_amplitude": "50 MPa"}}, "variants": variants})
    assert [row["name"] for row in result.tables["variants"]] == ["groove", "box", "loose"]
    assert result.summary["strength_reduction_factor"] == pytest.approx(2.7, rel=1e-3)
    assert result.summary["best_variant"] == "groove"
    section_modulus = np.pi * (147**4 - 113**4) / (32 * 147)
    assert result.summary["allowable_moment_kn_m"] == pytest.approx(50 * section_modulus / 1e6, rel=1e-3)
    best = result.tables["variants"][0]
    assert best["allowable_bending_amplitude_mpa"] <= best["groove_allowable_bending_amplitude_mpa"]
    figures = report_figures(result)
    assert [figure.title for figure in figures if not figure.detail] == [
        "Stress-slip map",
        "Allowable load of each design",
        "Equivalent stress along the contact",
    ]


def test_a_test_of_a_plain_pipe_says_nothing_of_a_groove():
    grooved = {"pipe.groove": {"position": "9 mm", "depth": "3 mm", "radius": "1.5 mm"}}
    test = {"map": {"limit": {"bending_amplitude": "50 MPa"}, "tested": {"pipe.groove": "unset"}}}
    untested, tested = (run(BOX, grooved | changes).summary for changes in ({}, test))
    for name in "predicted_life_cycles", "predicted_allowable_bending_amplitude_mpa":
        assert tested[name] == pytest.approx(untested[name], rel=2e-3)
    assert tested["governed_by"] == "crack initiation at the relief groove"


def test_the_allowable_bending_is_where_failure_begins():
    stated = run(BOX).summary
    allowable = stated["predicted_allowable_bending_amplitude_mpa"]
    assert stated["failure_expected"] and allowable < 50 < stated["mwcm_allowable_bending_amplitude_mpa"]
    assert stated["predicted_allowable_moment_kn_m"] == pytest.approx(
        allowable * np.pi * (147**4 - 113**4) / 32 / 147e6
    )
    assert stated["predicted_allowable_dogleg_deg_per_30m"] == pytest.approx(np.degrees(allowable / 73e3 / 73.5) * 3e4)
    by_mwcm = stated["mwcm_allowable_bending_amplitude_mpa"]
    assert stated["mwcm_allowable_dogleg_deg_per_30m"] == pytest.approx(np.degrees(by_mwcm / 73e3 / 73.5) * 3e4)
    assert stated["mwcm_allowable_moment_kn_m"] == pytest.approx(by_mwcm * np.pi * (147**4 - 113**4) / 32 / 147e6)
    assert stated["mwcm_strength_reduction_factor"] == pytest.approx(135 / by_mwcm)
    for factor in 0.98, 1.02:
        summary = run(BOX, {"load.bending_amplitude": f"{factor * allowable} MPa"}).summary
        assert summary["failure_expected"] == (factor > 1)


def test_pressure_tightens_the_fit_by_lames_amount():
    result = run(BOX, {"load.pressure": "20 MPa", "load.closed_ends": False, "contact.assembly": "frictional"})
    middle = min(result.tables["fit"], key=lambda row: abs(row["x_mm"] + 100))
    pipe, sleeve = (73.5**2 + 56.5**2) / (73.5**2 - 56.5**2) - 0.3, (89**2 + 73.5**2) / (89**2 - 73.5**2) + 0.3
    gained = 20 * 2 * 56.5**2 / (73.5**2 - 56.5**2) / 73e3 / (pipe / 73e3 + sleeve / 205e3)
    # Tied, the walls also restrain each other along the axis, which Lamé leaves out.
    assert (middle["least_mpa"] + middle["greatest_mpa"]) / 2 - middle["assembled_mpa"] == pytest.approx(
        gained, rel=0.06
    )


def test_tension_in_the_tied_fit_is_warned_of_and_a_loose_fit_fails():
    assert any("goes into tension" in w for w in run(BOX, {"contact.radial_interference": "0.07 mm"}).warnings)
    with pytest.raises(AnalysisError, match="slips along its whole length"):
        run(BOX, {"contact.radial_interference": "0.002 mm"})


def test_plain_plane_strain_is_flagged():
    result = run(BOX, {"solver.submodel": "plane strain"})
    assert any("drops the hoop strain" in w for w in result.warnings)
    # This submodel reaches three times the 5 mm lip, unless slip covers half of that.
    assert result.summary["first_slip_length_mm"] < 7.5 and result.summary["submodel_reach_mm"] == 3 * 5


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("sleeve.outer_diameter", "140 mm"),
        ("sleeve.lip_thickness", "20 mm"),
        ("sleeve.edge_radius", "6 mm"),
        ("sleeve.chamfer_angle", "2 deg"),
        ("contact.radial_interference", "0.2 m"),
        ("map", {"limit": {"variant": "pin", "bending_amplitude": "50 MPa"}}),
        ("pipe.groove", {"position": "1 mm", "depth": "2 mm", "radius": "9 mm"}),
    ],
)
def test_impossible_geometry_is_refused_by_name(key, value):
    with pytest.raises(InputError, match=key):
        run(BOX, {key: value})
