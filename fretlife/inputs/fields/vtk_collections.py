"""VTK's files that only name other files. They are followed here, and not by VTK, so that each open is recorded."""

from collections.abc import Iterator
from pathlib import Path

from fretlife.errors import InputError
from fretlife.inputs.fields.xml_files import open_named, xml_of

EXODUS = (".e", ".exo", ".ex2", ".exii")
_DATA = (".vtu", ".vtk", ".vtp", ".vts", ".vtr", ".vti", ".vtkhdf", ".hdf", *EXODUS)
_COLLECTIONS = (".vtm", ".vtmb", ".vtpd", ".vtpc", ".pvtu", ".pvtp", ".pvts", ".pvtr", ".pvti")
SUFFIXES = (*_DATA, *_COLLECTIONS, ".pvd")
_DEEPEST = 10


def time_series(path: Path) -> list[tuple[str, list[str]]]:
    """The label and the file names of each step of a .pvd file. A part that comes again starts the next step."""
    steps: list[tuple[str, dict[tuple[str, ...], str]]] = []
    for entry in xml_of(path).iter("DataSet"):
        label = f"time {entry.get('timestep', '0')}"
        part = tuple(entry.get(key, "") for key in ("group", "part"))
        step = next((names for time, names in steps if time == label and part not in names), None)
        if step is None:
            steps.append((label, step := {}))
        step[part] = entry.get("file", "")
    return [(label, list(names.values())) for label, names in steps]


def data_files(path: Path, depth: int = 0) -> Iterator[Path]:
    """The file itself, or the files of data behind it if it is a collection."""
    if path.suffix.lower() in _DATA:
        yield path
        return
    if path.suffix.lower() not in _COLLECTIONS or depth > _DEEPEST:
        raise InputError(f"{path} is not a VTK mesh, or is a collection that names itself")
    for entry in xml_of(path).iter():
        if name := entry.get("file") or entry.get("Source"):
            yield from data_files(open_named(path, name), depth + 1)
