import pytest

from fretlife.solvers.kt.rough_field import solve_grooves
from fretlife.surface.shapes import sawtooth


def test_the_peak_beside_the_last_root_of_a_band_is_found_on_a_fine_mesh():
    field = solve_grooves(sawtooth(1, 1, 0.01), 2, refinement=3.4)
    _, stress = field.surface
    assert field.root_stress(0.5) == pytest.approx(stress.max(), rel=1e-3)
