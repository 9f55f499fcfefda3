import meshio
import numpy as np
import pytest
import pyvista

from fretlife.meshing.elements.cells import cell
from fretlife.postprocess.export import write_field
from fretlife.result.figures import Field

POINTS = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (2 + 1e-12, 0)])
CELLS = [("quad", np.array([[0, 1, 2, 3]])), ("triangle", np.array([[1, 4, 2]], dtype=np.int32))]


def test_vtk_reads_each_step_of_a_history(tmp_path):
    stress = np.tile([1.0, 2, 3, 4, 5, 6], (5, 1))  # xx, yy, zz, xy, yz, zx
    steps = [{"stress": stress * factor, "displacement": POINTS * factor} for factor in (1, -2)]
    write_field(tmp_path, Field("body", POINTS, CELLS, steps))
    reader = pyvista.get_reader(tmp_path / "body.pvd")
    assert reader.time_values == [0, 1]
    reader.set_active_time_point(1)
    [grid] = reader.read()
    assert grid.points.tolist() == [[x, y, 0] for x, y in POINTS]
    assert grid.celltypes.tolist() == [pyvista.CellType.QUAD, pyvista.CellType.TRIANGLE]
    assert grid.cells.tolist() == [4, 0, 1, 2, 3, 3, 1, 4, 2]
    assert (grid["stress"][4] / -2).tolist() == [1, 4, 6, 4, 2, 5, 6, 5, 3]
    assert grid["displacement"][2].tolist() == [-2, -2, 0]


@pytest.mark.parametrize("read", [pyvista.read, meshio.read])
@pytest.mark.parametrize("count", [5, 2**18, 2**18 + 1])  # part of a block, exactly one, and more than one
def test_values_survive_whatever_their_number(tmp_path, read, count):
    values = np.arange(count, dtype=float)
    values[1] = np.nan
    write_field(tmp_path, Field("body", np.zeros((count, 3)), CELLS, [{'σ <"&">': values}]))
    np.testing.assert_array_equal(read(tmp_path / "body.vtu").point_data['σ <"&">'], values)


def test_vtk_reads_a_cell_of_high_order(tmp_path):
    points = cell("triangle-lagrange21").nodes
    write_field(tmp_path, Field("body", points, [("triangle-lagrange21", np.arange(21)[None])], [{"x": points[:, 0]}]))
    grid = pyvista.read(tmp_path / "body.vtu")
    assert grid.celltypes.tolist() == [pyvista.CellType.LAGRANGE_TRIANGLE]
    assert grid.area == pytest.approx(0.5)
