import numpy as np
import pytest
from support import CYLINDER, column, run, table, write

import fretlife
from fretlife import InputError
from fretlife.runs.runner import check_case

KEYS = "tau_eq_mpa", "slip_amplitude_um", "contact_half_width_mm", "peak_pressure_mpa"


def main(result):
    return np.array([result.summary[key] for key in KEYS])


def test_a_model_ten_times_the_size_has_the_same_stresses():
    sizes = {"pad.radius": 500, "pad.width": 600, "pad.height": 300, "specimen.length": 6000, "specimen.depth": 1500}
    changes = {key: f"{size} mm" for key, size in (sizes | {"specimen.material.critical_distance": 1}).items()}
    large = run(CYLINDER, changes | {"load": {"normal": "932.5 kN/m", "shear_amplitude": "420 N/mm"}})
    assert main(large) == pytest.approx(main(run(CYLINDER)) * [1, 10, 10, 1], rel=0.01)


def test_a_pad_wider_than_its_face_is_as_stiff_as_stated():
    """Cut down to its face, this pad would be a slender tower that rocks under shear."""
    pad = {"pad.shape": "flat-rounded", "pad.flat_width": "2 mm", "pad.radius": "1 mm", "pad.height": "60 mm"}
    summary = run(CYLINDER, pad | {"load.shear_amplitude": "10 N/mm"}).summary
    assert summary["stick_half_width_mm"] > 0.9


def test_a_tabulated_pad_and_history_are_the_cylinder_and_the_sine(tmp_path):
    x = np.linspace(-3, 3, 241)
    face = table(tmp_path / "p.csv", "x (mm),z (mm)", x, 50 - np.sqrt(2500 - x**2))
    history = table(tmp_path / "h.csv", "shear (N/mm)", [0, 42, 0, -42])
    changes = {"pad.shape": "table", "pad.radius": "unset", "pad.profile": face, "load.shear_amplitude": "unset"}
    result = run(CYLINDER, changes | {"load.history": history})
    assert main(result) == pytest.approx(main(run(CYLINDER)), rel=0.015)
    assert result.warnings[0] == "h.csv: there is no column bulk; it is taken as zero."


def test_the_energy_dissipated_is_the_area_of_mindlins_loop():
    """From the half-plane solution, whose displacement at load Q is a function of c alone, up to a constant."""
    summary = run(CYLINDER, {"solver.steps": 80, "mesh.refinements": [0.9, 1.4]}).summary
    a, c, peak, modulus = 0.378118, 0.238982, 157.001, 74000 / (1 - 0.33**2) / 2
    x = np.linspace(c, a, 2000)
    slip = 0.75 * peak / modulus / a * (x * np.sqrt(x**2 - c**2) - c**2 * np.arccosh(x / c))
    assert summary["dissipated_energy_j_per_m"] == pytest.approx(
        8 * np.trapezoid(0.75 * peak * np.sqrt(1 - (x / a) ** 2) * slip, x), rel=0.03
    )
    assert summary["asymptotes_valid"] and summary["slip_regime"] == "partial"


def test_a_large_displacement_slides_at_the_friction_force():
    summary = run(CYLINDER, {"load": {"normal": "93.25 N/mm", "displacement_amplitude": "20 um"}}).summary
    assert summary["slip_regime"] == "gross" and summary["stick_half_width_mm"] == 0
    assert summary["shear_amplitude_n_per_mm"] == pytest.approx(0.75 * 93.25)


def test_bulk_stress_out_of_phase_moves_the_hot_spot_to_the_other_edge():
    right, left = (
        run(CYLINDER, {"load.bulk_amplitude": "60 MPa", "load.bulk_phase": f"{lag} deg"}).summary for lag in (0, 180)
    )
    assert left["hot_spot_mm"] == pytest.approx(-right["hot_spot_mm"], rel=0.01) and right["hot_spot_mm"] > 0
    assert left["tau_eq_mpa"] == pytest.approx(right["tau_eq_mpa"], rel=0.015)
    assert right["worst_tau_eq_mpa"] >= right["tau_eq_mpa"]


def test_asymptotes_are_flagged_once_slip_reaches_the_flat():
    flat = {"pad.shape": "flat-rounded", "pad.flat_width": "2 mm", "pad.radius": "20 mm"}
    valid = [run(CYLINDER, flat | {"load.bulk_amplitude": f"{s} MPa"}).summary["asymptotes_valid"] for s in (0, 60)]
    assert valid == [True, False]


def test_the_map_allows_the_tested_load_and_fits_a_table(tmp_path):
    changes = {"load.bulk_amplitude": "30 MPa", "map": {"limit": {"load_factor": 0.8}, "friction_range": [0.6, 0.9]}}
    result = run(CYLINDER, changes | {"variants": [{"name": "gripping", "contact": {"friction": 1.1}}]})
    assert (
        result.summary["allowable_load_factor"] == pytest.approx(0.8, rel=1e-3) and result.summary["map_margin_mpa"] < 0
    )
    assert result.summary["strength_reduction_factor"] == pytest.approx(135 / 24, rel=1e-3)
    assert sorted(column(result, "variants", "name")) == ["base", "gripping"]
    tests = table(tmp_path / "t.csv", "tau_eq (MPa),slip (um),runout", [60, 50, 40], [0.5, 0.5, 1], ["no", "yes", "no"])
    fitted = run(CYLINDER, {"map": {"tests": tests}}).summary
    assert 31.5 <= (71.5 - fitted["map_margin_mpa"] - fitted["tau_eq_mpa"]) / fitted["slip_amplitude_um"] <= 43


def test_an_unconverged_result_says_so_and_absent_limits_are_left_out():
    result = run(CYLINDER, {"mesh.tolerance": 1e-4, "specimen.material.base": "unset"})
    assert not result.summary["converged"] and any("NOT CONVERGED" in warning for warning in result.warnings)
    assert "tau_a_mpa" in result.summary and "tau_eq_mpa" not in result.summary


def test_variants_give_one_table_on_any_number_of_cores_and_report_a_fault():
    variants = [{"name": f"f = {friction}", "contact.friction": friction} for friction in (0.6, 0.9)]
    serial, shared = (run(CYLINDER | {"variants": variants}, jobs=jobs).tables["variants"] for jobs in (1, 2))
    assert [row["name"] for row in serial] == [row["name"] for row in shared]
    assert [row["tau_eq_mpa"] for row in shared] == pytest.approx([row["tau_eq_mpa"] for row in serial], rel=1e-9)
    with pytest.raises(fretlife.InputError, match="spreads the contact"):
        run(CYLINDER | {"variants": [{"name": "crushed", "load.normal": "900 kN/mm"}]}, jobs=2)


def test_a_history_loses_its_padding_and_needs_a_load_beside_its_time(tmp_path):
    def checked(text):
        load = {"normal": "93.25 N/mm", "history": write(tmp_path / "h.csv", text)}
        return check_case(CYLINDER | {"load": load})

    assert checked("time,shear (N/mm)\n1,20\n2,40\n0,0\n0,0\n")[0][0]["rows"] == 2
    with pytest.raises(InputError, match="no column of loads"):
        checked("time,Q (N/mm)\n1,20\n2,40\n")
