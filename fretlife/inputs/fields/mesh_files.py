"""Which reader takes a mesh, and which further files it names."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

from fretlife.errors import AnalysisError, InputError
from fretlife.inputs.fields.steps import MeshStep, Snapshot
from fretlife.inputs.text import check_size, read_bytes
from fretlife.inputs.unreadable import refuse_known_format

XDMF = (".xdmf", ".xmf")
EXODUS = (".e", ".exo", ".ex2", ".exii")
_VTK = (".vtu", ".vtk", ".vtp", ".vts", ".vtr", ".vti", ".vtkhdf", ".hdf", *EXODUS)
_COLLECTIONS = {".pvd": ("DataSet", "file"), ".vtm": ("DataSet", "file"), ".pvtu": ("Piece", "Source")}


def xml_of(path: Path) -> ElementTree.Element:
    try:
        return ElementTree.fromstring(read_bytes(path))
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"{path} is not valid XML: {error}") from None


def beside(path: Path, name: str) -> Path:
    file = path.parent / name.replace("\\", "/")
    if not file.is_file() or file.suffix.lower() == ".pvd" or file.suffix.lower() == path.suffix.lower():
        raise InputError(f"{path} names {file}, which is missing or is not a mesh")
    return file


def parts(path: Path) -> list[Path]:
    """The further files that a collection or an XDMF file names."""
    suffix, names = path.suffix.lower(), []
    if suffix in _COLLECTIONS:
        tag, attribute = _COLLECTIONS[suffix]
        names = [name for entry in xml_of(path).iter(tag) if (name := entry.get(attribute))]
    elif suffix in XDMF:
        items = [item for item in xml_of(path).iter("DataItem") if item.get("Format") == "HDF"]
        names = [(item.text or "").strip().rsplit(":", 1)[0] for item in items]
    files = [beside(path, name) for name in dict.fromkeys(names)]
    return [part for file in files for part in (file, *(parts(file) if file.suffix.lower() == ".pvtu" else ()))]


def open_steps(path: Path, field: str | None) -> list[MeshStep]:
    """Each format is read by its owner's library where there is one, imported only then."""
    refuse_known_format(path)
    for file in path, *parts(path):
        check_size(file)
    with _reading(path):
        steps = _open(path, field)

    def guarded(step: MeshStep) -> MeshStep:
        def read() -> Snapshot:
            with _reading(path):
                return step.read()

        return replace(step, read=read)

    return list(map(guarded, steps))


def _open(path: Path, field: str | None) -> list[MeshStep]:
    suffix = path.suffix.lower()
    if suffix == ".frd":
        from fretlife.inputs.fields.frd import open_frd

        return open_frd(path, field or "STRESS")
    if suffix in (*_VTK, *_COLLECTIONS):
        from fretlife.inputs.fields.vtk_files import open_vtk

        return open_vtk(path)
    if suffix in (".med", ".rmed"):
        from fretlife.inputs.fields.med import open_med

        return open_med(path, field)
    if suffix == ".msh":
        from fretlife.inputs.fields.gmsh_files import open_msh

        return open_msh(path, field)
    from fretlife.inputs.fields.meshio_files import open_meshio

    return open_meshio(path)


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    """On a damaged file, other people's readers raise anything at all, or exit."""
    try:
        yield
    except (MemoryError, AnalysisError):
        raise
    except InputError as error:
        raise InputError(str(error) if str(path) in str(error) else f"{path}: {error}") from None
    except (Exception, SystemExit):
        raise InputError(
            f"{path} cannot be read as a {path.suffix or 'mesh'} file. It may be damaged or cut short, or be of a "
            "format that is not read. Export it again, if possible as a .vtu file"
        ) from None
