"""A result depends on every file that a reader opens, however it is reached."""

from pathlib import Path

import h5py
import meshio
import numpy as np
import pytest
import pyvista
from support import column, run, write

from fretlife import InputError
from fretlife.inputs.opens import opening, recording_opens
from fretlife.runs.document import Checker, Document

CASE = {"kind": "assess", "material": "AA7014", "load": {"factors": [[1], [-1]]}}


def cube(stress):
    grid = pyvista.ImageData(dimensions=(3, 3, 3)).cast_to_unstructured_grid()
    grid.point_data["stress"] = np.outer(np.full(27, stress), np.eye(9)[0])
    return grid


def case(file):
    return CASE | {"stress": {"file": str(file), "unit": "MPa", "length_unit": "mm"}, "surface": {"cuts": []}}


def series_of_blocks(folder, stress):
    pyvista.MultiBlock([pyvista.MultiBlock([cube(stress)])]).save(folder / "step.vtm")
    return write(folder / "all.pvd", '<VTKFile><Collection><DataSet file="step.vtm"/></Collection></VTKFile>')


def xdmf(folder, stress):
    grid = cube(stress).triangulate()
    meshio.Mesh(grid.points, [("tetra", grid.cells_dict[10])], {"stress": grid["stress"]}).write(folder / "a.xdmf")
    return folder / "a.xdmf"


@pytest.mark.parametrize(("written", "data"), [(series_of_blocks, ".vtu"), (xdmf, ".h5")])
def test_a_change_behind_the_named_file_changes_the_key(tmp_path, written, data):
    keys = [Checker()(Document(case(written(tmp_path, stress)))).key for stress in (100, 200)]
    assert keys[0] != keys[1]
    assert data in {Path(name).suffix for name in run(case(written(tmp_path, 100))).provenance["files"]}


def test_a_sweep_solves_again_when_a_file_behind_two_collections_changes(tmp_path):
    for stress in 100, 200:
        swept = case(series_of_blocks(tmp_path, stress)) | {"sweep": {"material.critical_distance": ["0.1 mm"]}}
        result = run(swept, store=tmp_path / "points", jobs=1)
        assert column(result, "sweep", "tau_a_mpa") == pytest.approx(stress / 2)


def test_the_files_that_an_hdf5_file_links_to_are_recorded(tmp_path):
    for name in "linked.h5", "source.h5":
        with h5py.File(tmp_path / name, "w") as file:
            file["values"] = [1.0]
    layout = h5py.VirtualLayout((1,), float)
    layout[:] = h5py.VirtualSource("source.h5", "values", (1,))
    with h5py.File(tmp_path / "a.vtkhdf", "w") as file:
        file["group/link"] = h5py.ExternalLink("linked.h5", "values")
        file.create_virtual_dataset("virtual", layout)
    with recording_opens() as opened:
        opening(tmp_path / "a.vtkhdf")
    assert [path.name for path in opened] == ["a.vtkhdf", "linked.h5", "source.h5"]


@pytest.mark.parametrize(("named", "says"), [("a.vtm", "names itself"), ("gone.vtu", "gone.vtu, which is missing")])
def test_a_collection_that_leads_nowhere_is_refused(tmp_path, named, says):
    with pytest.raises(InputError, match=says):
        run(case(write(tmp_path / "a.vtm", f'<VTKFile><DataSet file="{named}"/></VTKFile>')))
