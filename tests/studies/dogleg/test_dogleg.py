import pytest
from support import DOGLEG, codes, run

RATES = {"drilling": {"rotary_speed": "20 rpm", "penetration_rate": "20 ft/hr"}}


def test_the_pass_of_tipton_et_al_uses_about_a_twentieth_of_the_life():
    summary = run(DOGLEG, RATES | {"surface.factor": 0.6, "load.mean_stress": "13.6 ksi"}).summary
    assert summary["revolutions"] == pytest.approx(3000)
    assert summary["damage"] == pytest.approx(0.05, abs=0.002)


def test_the_life_depends_on_strain_and_not_on_size():
    twice = {"tubing.outer_diameter": "6.5 in", "tubing.wall": "0.5 in", "well.dogleg_severity": "22.5 deg/100ft"}
    assert run(DOGLEG, twice).summary["life_cycles"] == pytest.approx(run(DOGLEG).summary["life_cycles"])


def test_damage_begins_at_the_onset_severity():
    onset = run(DOGLEG).summary["onset_severity_deg_per_30m"]
    below, above = (run(DOGLEG, RATES | {"well.dogleg_severity": f"{k * onset} deg/30m"}) for k in (0.99, 1.01))
    assert below.summary["damage"] == 0 < above.summary["damage"]


def test_damage_that_the_threshold_leaves_out_is_reported():
    onset = run(DOGLEG).summary["onset_severity_deg_per_30m"]
    mild = {"well.dogleg_severity": f"{0.98 * onset} deg/30m"}
    result = run(DOGLEG, mild | {"drilling": {"rotary_speed": "120 rpm", "penetration_rate": "0.2 ft/hr"}})
    assert result.summary["damage"] == 0 and "threshold-hides-damage" in codes(result)
    assert result.summary["damage_without_threshold"] == pytest.approx(1.8e6 / result.summary["life_cycles"])
    assert "{damage_without_threshold}" in result.verdict
    assert "threshold-hides-damage" not in codes(run(DOGLEG, mild | RATES))
