import numpy as np
import pytest
from support import DOGLEG, run, table, write

import fretlife
from fretlife.runs.examples import CASES

COARSE = "\n[mesh]\nrefinements = [0.5, 0.75]\ntolerance = 0.1\n[solver]\nsteps = 8\n"
TESTED = (CASES / "connector.toml").read_text(encoding="utf-8") + COARSE
UNTESTED = TESTED.replace('[map]\nlimit = { bending_amplitude = "120 MPa" }', "")
GROWING = UNTESTED.replace("[sleeve]", 'crack_growth = { coefficient = "1e-11 m", exponent = 3 }\n[sleeve]')


def connection(tmp_path, text, bending):
    stated = text.replace('[load]\nbending_amplitude = "120 MPa"', f'[load]\nbending_amplitude = "{bending} MPa"')
    return write(tmp_path / f"{bending}.toml", stated)


def string_with(tmp_path, connector, pressure, changes=None):
    """It drills through 100 ft of a dogleg of 45 deg/100 ft."""
    survey = table(tmp_path / "s.csv", "MD (ft),Inc (deg),Azi (deg)", [0, 50, 150, 300], [0, 0, 45, 45], [0] * 4)
    trip = {"depth": "200 ft", "pressure": pressure, "rotary_speed": "120 rpm", "penetration_rate": "2 ft/hr"}
    case = {
        "kind": "tubing",
        "tubing": {"outer_diameter": "2.375 in", "wall": "0.19 in", "material": "HS90", "length": "300 ft"},
        "rig": {"reel_radius": "70 in"},
        "well": {"survey": survey},
        "connectors": [{"from": connector}],
        "jobs": [{"trips": [trip]}],
    }
    return run(case, changes)


def test_at_its_tested_limit_a_design_leads_with_that_limit(tmp_path):
    result = fretlife.run(connection(tmp_path, TESTED, 120))
    summary = result.summary
    assert summary["predicted_life_cycles"] == pytest.approx(2e6, rel=0.01) and summary["life_cycles"] > 1e7
    assert summary["governing_safety_factor"] == pytest.approx(1, abs=1e-3) and summary["safety_factor"] > 1.1
    assert summary["predicted_allowable_bending_amplitude_mpa"] == pytest.approx(120)
    assert summary["failure_expected"] and "{safety_factor}" not in result.verdict


@pytest.mark.parametrize(
    ("text", "bending"), [(TESTED, 155), (UNTESTED, 230), (GROWING, 230)], ids=["map", "none", "crack"]
)
def test_a_connector_is_charged_the_life_that_its_own_case_predicts(tmp_path, text, bending):
    life = fretlife.run(connection(tmp_path, text, bending)).summary["predicted_life_cycles"]
    severity = f"{bending / (206842.7 * 60.325 / 2)} rad/mm"
    drilling = {"rotary_speed": "20 rpm", "penetration_rate": "20 ft/hr"}
    changes = {"tubing.outer_diameter": "2.375 in", "well.dogleg_severity": severity, "drilling": drilling}
    summary = run(DOGLEG, changes | {"connector.from": connection(tmp_path, text, 120)}).summary
    assert summary["connector_damage"] == pytest.approx(summary["revolutions"] / life, rel=0.05)
    assert summary["connector_utilisation"] > 1


def test_a_dogleg_and_a_string_open_with_the_connector_if_it_fails_first(tmp_path):
    connector = connection(tmp_path, TESTED, 120)
    drilling = {"rotary_speed": "120 rpm", "penetration_rate": "1 ft/hr"}
    changes = {"tubing.outer_diameter": "2.375 in", "connector.from": connector, "drilling": drilling}
    severe, mild = (run(DOGLEG, changes | {"well.dogleg_severity": f"{each} deg/100ft"}) for each in (45, 20))
    assert severe.verdict.startswith("The connector fails first") and mild.verdict.startswith("The tube's life")
    assert [row["site"] for row in severe.tables["sites"]] == ["connector", "tube"]
    bending = np.radians(45) / 30480 * 206842.7 * 60.325 / 2
    assert severe.summary["predicted_life_cycles"] == pytest.approx(2e6 * (120 / bending) ** 8, rel=5e-3)
    median, reliable = (string_with(tmp_path, connector, "0 psi", {"low_cycle.reliability": r}) for r in (0.5, 0.9))
    assert median.verdict.startswith("RETIRE OR CUT. The worst connector")
    damages = [each.summary["connector_damage"] for each in (median, reliable)]
    assert damages[1] == pytest.approx(damages[0] * np.exp(1.281552 * 0.55))


def test_a_connector_is_judged_under_the_pressure_of_its_job(tmp_path):
    connector = connection(tmp_path, UNTESTED, 120)
    pressed = write(tmp_path / "p.toml", UNTESTED.replace("[load]", '[load]\npressure = "50 MPa"'))
    wanted = fretlife.run(pressed).summary["predicted_allowable_bending_amplitude_mpa"]
    without, under = (string_with(tmp_path, connector, pressure) for pressure in ("0 MPa", "50 MPa"))
    assert under.tables["connectors"][0]["allowable_mpa"] == pytest.approx(wanted)
    assert under.summary["connector_damage"] > 1.1 * without.summary["connector_damage"]
    assert "Slip is not accounted for" in under.verdict
