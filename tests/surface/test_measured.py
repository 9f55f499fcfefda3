import numpy as np
import pytest
from support import column, run, table, write

from fretlife import InputError

KT_OF_SINE = 1.3090  # period 40 and amplitude 1; `test_conformal` checks such sines against finite elements
X = np.arange(161) * 2.0
WAVE = np.cos(2 * np.pi * X / 40)


def solved(file, **keys):
    profile = {"shape": "measured", "file": file, "cutoff_study": False, "cutoff": "none", "short_cutoff": "none"}
    return run({"kind": "roughness", "profile": {k: v for k, v in (profile | keys).items() if v is not None}})


def codes(result):
    return {notice.code for notice in result.notices}


def xyz(tmp_path, x, y, z, header="x (um),y (um),z (um)"):
    return table(tmp_path / "map.csv", header, x.ravel(), y.ravel(), z.ravel())


@pytest.mark.parametrize("order", ["rows", "columns", "shuffled"])
def test_a_map_gives_its_worst_section_and_where_it_is(tmp_path, order):
    x, y = np.meshgrid(X, np.arange(5) * 3.0)
    z = np.cos(2 * np.pi * x / 40) * np.where(y == 9, 1, 0.9) + 0.05 * y
    at = {"rows": np.arange(x.size), "columns": np.arange(x.size).reshape(x.shape).T.ravel()}
    at = at.get(order, np.random.default_rng(0).permutation(x.size))
    summary = solved(xyz(tmp_path, *(each.ravel()[at] for each in (x, y, z)))).summary
    assert summary["kt"] == pytest.approx(KT_OF_SINE, rel=1e-3) and summary["kt_median"] < 1.29
    assert (summary["sections"], summary["worst_y_mm"]) == (5, pytest.approx(0.009))


@pytest.mark.parametrize("angle", [30, 90, 125])
def test_sections_follow_the_stress(tmp_path, angle):
    x, y = np.meshgrid(X[:100], X[:100])
    z = np.cos(2 * np.pi * (x * np.cos(np.radians(angle)) + y * np.sin(np.radians(angle))) / 40)
    result = solved(xyz(tmp_path, x, y, z), direction=f"{angle} deg", sections=5)
    assert result.summary["kt_median"] == pytest.approx(KT_OF_SINE, rel=0.01)
    assert angle != 90 or "rougher-across" in codes(solved(xyz(tmp_path, x, y, z + 0.01 * np.cos(x / 5)), sections=3))


def test_spikes_and_holes_are_mended_and_named(tmp_path):
    x, y = np.meshgrid(X, np.arange(5) * 2.0)
    z = np.cos(2 * np.pi * x / 40)
    z[2, 70], z[1, 30:33], z[4, 20:60] = -9, np.nan, np.nan
    result = solved(xyz(tmp_path, x, y, z))
    assert column(result, "sections", "kt") == pytest.approx(KT_OF_SINE, rel=0.01)
    assert {"spikes", "values-mended", "pit-as-groove"} <= codes(result)


def test_an_instruments_own_file_is_read_and_a_damaged_one_refused(tmp_path):
    from surfalize import Surface

    Surface(np.tile(WAVE, (4, 1)), 2.0, 2.0).save(tmp_path / "map.sur")
    assert solved(str(tmp_path / "map.sur")).summary["kt"] == pytest.approx(KT_OF_SINE, rel=1e-3)
    with pytest.raises(InputError, match=r"\.sur"):
        solved(write(tmp_path / "bad.sur", "not a surface " * 500))


def test_a_line_at_an_angle_is_measured_along_itself(tmp_path):
    assert solved(xyz(tmp_path, 0.6 * X, 0.8 * X, WAVE)).summary["kt"] == pytest.approx(KT_OF_SINE, rel=1e-3)


def test_heights_alone_start_at_their_first_row(tmp_path):
    file = write(tmp_path / "z.txt", "\n".join(map(str, [0.32, 161, *WAVE])))
    summary = solved(file, spacing="2 um", first_row=3, units={"z": "um"}).summary
    assert summary["kt"] == pytest.approx(KT_OF_SINE, rel=1e-3) and summary["rt_um"] == pytest.approx(2, rel=1e-3)


def test_first_row_keeps_the_headings(tmp_path):
    file = table(tmp_path / "t.csv", "x (um),z (um)", X, np.where(X < 40, 7, WAVE))
    assert solved(file, first_row=22).summary["rt_um"] == pytest.approx(2, rel=1e-3)


@pytest.mark.parametrize("side", [1, -1])
def test_a_tubes_curvature_is_named_and_can_be_removed(tmp_path, side):
    along, radius = np.arange(-2000, 2001, 5.0), 25_400
    height = radius + side * np.cos(2 * np.pi * along / 100)
    x, z = height * np.sin(along / radius), side * height * np.cos(along / radius)
    file = table(tmp_path / "arc.csv", "x (um),z (um)", x, z)
    assert "form-left" in codes(solved(file, cutoff=None))
    for form in "arc", "polynomial":
        result = solved(file, form=form, cutoff=None)
        assert result.summary["rz_um"] == pytest.approx(2, rel=0.01) and "form-left" not in codes(result)


def test_a_coarse_feed_needs_the_cutoff_of_iso_4288(tmp_path):
    x = np.arange(1251) * 0.01
    file = table(tmp_path / "t.csv", "x (mm),z (um)", x, 10 * np.cos(2 * np.pi * x))
    assert any("2.5 mm" in warning for warning in solved(file, cutoff=None).warnings)
    summary = solved(file, cutoff=None, cutoff_rule="ISO 4288").summary
    assert summary["cutoff_mm"] == 2.5 and summary["ra_um"] == pytest.approx(20 / np.pi * (1 - 0.5**6.25), rel=0.01)


@pytest.mark.parametrize(
    ("lines", "keys"),
    [
        ([0.32, 161, *WAVE], {"spacing": "2 um", "units": {"z": "um"}}),
        ([161, "", *(f"{x} {z}" for x, z in zip(X, WAVE, strict=True))], {"units": {"x": "um", "z": "um"}}),
    ],
    ids=["heights", "positions and heights"],
)
def test_a_line_that_counts_the_points_is_not_a_point(tmp_path, lines, keys):
    result = solved(write(tmp_path / "z.txt", "\n".join(map(str, lines))), **keys)
    assert result.summary["rt_um"] == pytest.approx(2, rel=1e-3) and "counts the points" in " ".join(result.warnings)


def test_another_number_of_a_header_is_named_by_its_line(tmp_path):
    file = write(tmp_path / "z.txt", "\n".join(map(str, [0.32, 800, *WAVE])))
    with pytest.raises(InputError, match=r"line 2 is far outside .* first_row = 3"):
        solved(file, spacing="2 um", units={"z": "um"})


def test_zeros_that_may_pad_the_heights_are_named_and_the_advice_drops_them(tmp_path):
    file = write(tmp_path / "z.txt", "\n".join(map(str, [*(WAVE + 3), *[0] * 20])))
    keys = {"spacing": "2 um", "units": {"z": "um"}}
    assert any("lines 162-181" in text and "last_row = 161" in text for text in solved(file, **keys).warnings)
    assert solved(file, last_row=161, **keys).summary["kt"] == pytest.approx(KT_OF_SINE, rel=1e-3)
