"""Known formats that cannot be read, each with the steps that export a readable file."""

from pathlib import Path

from fretlife.errors import InputError

ABAQUS_EXPORT = (
    "In Abaqus/CAE choose Report > Field Output, with S11 to S23 at the unique nodes, and append each frame to one "
    ".rpt file. Or add *FILE FORMAT, ASCII and *EL FILE, POSITION=AVERAGED AT NODES with S to the job, for a .fil file"
)
ANSYS_EXPORT = "Give the job's .rst file, or save the output of PRNSOL,S,COMP for each load step in one .lis file"
NASTRAN_EXPORT = "Ask for STRESS(SORT1,PRINT)=ALL in the case control, and give the .f06 file"
_GENERAL_EXPORT = (
    "Export the six stress components at the nodes, as a .vtu file or as a CSV table with the columns node, step, "
    "sxx, syy, szz, sxy, syz and szx"
)
_TABLE_EXPORT = "Export the values as a CSV table"
_SOLVE_FIRST = "Solve the model, and give the file of results that the solver writes"

_BY_SUFFIX = {
    ".odb .sim": ("an Abaqus output database", ABAQUS_EXPORT),
    ".cae": ("an Abaqus/CAE model", ABAQUS_EXPORT),
    ".op2 .xdb": ("a binary file of Nastran results", NASTRAN_EXPORT),
    ".h3d": ("an Altair H3D file", NASTRAN_EXPORT),
    ".db .mechdb .mechdat .wbpj .wbpz": ("an Ansys model or project", ANSYS_EXPORT),
    ".rth": ("a file of Ansys thermal results, with no stresses", ANSYS_EXPORT),
    ".vmap": ("a VMAP file", _GENERAL_EXPORT),
    ".t16 .t19": ("a Marc post file", _GENERAL_EXPORT),
    ".d3plot .binout": ("a file of LS-DYNA results", _GENERAL_EXPORT),
    ".mph": ("a COMSOL model", _GENERAL_EXPORT),
    ".cwr": ("a file of SolidWorks Simulation results", _GENERAL_EXPORT),
    ".unv": ("an I-DEAS universal file", _GENERAL_EXPORT),
    ".fcstd": ("a FreeCAD document", "Export its result as a .vtu file, or give its solver's .frd file"),
    ".inp .bdf .nas .fem .cdb .k": ("a solver's input deck, which has no results", _SOLVE_FIRST),
    ".step .stp .iges .igs .sldprt .x_t": ("a CAD model, which has no results", _SOLVE_FIRST),
    ".dlis": ("a DLIS log", "Export it as LAS 2.0 or as a CSV table"),
    ".tdms": ("a TDMS measurement", _TABLE_EXPORT),
    ".mat": ("a MATLAB file", _TABLE_EXPORT),
    ".npy .npz": ("a NumPy file", _TABLE_EXPORT),
    ".parquet": ("a Parquet file", _TABLE_EXPORT),
    ".doc .docx": ("a Word document", _TABLE_EXPORT),
}
_BY_FIRST_BYTES = {
    b"%PDF-": ("a PDF document", "Ask for the values as a CSV table or a workbook"),
    b"PK\x03\x04": ("a ZIP archive or a workbook", "Unpack an archive; give a workbook its suffix, such as .xlsx"),
    b"\x1f\x8b": ("a gzip archive", "Unpack it"),
    b"\xd0\xcf\x11\xe0": ("a Microsoft Office file", "Give a workbook its suffix, .xls, or export it as a CSV table"),
    b"\x89HDF": ("an HDF5 file", "Give the .xdmf file that describes it, or export the values as a CSV table"),
    b"\x89PNG": ("a picture", _TABLE_EXPORT),
    b"\xff\xd8\xff": ("a picture", _TABLE_EXPORT),
}


def refuse_known_format(path: Path) -> None:
    """Raise an error if the file's suffix names a format that cannot be read."""
    ending = path.suffix.lower() or f".{path.name.lower()}"  # LS-DYNA's files have no suffix
    for suffixes, (name, export) in _BY_SUFFIX.items():
        if ending in suffixes.split():
            raise _refusal(path, name, export)


def refuse_known_content(path: Path, start: bytes) -> None:
    """Raise an error if the file's first bytes are those of a format that cannot be read."""
    for signature, (name, export) in _BY_FIRST_BYTES.items():
        if start.startswith(signature):
            refuse_known_format(path)  # many formats are ZIP or HDF5 inside
            raise _refusal(path, name, export)


def binary_file_error(path: Path) -> InputError:
    """The error for a binary file where text is needed."""
    refuse_known_format(path)
    return _refusal(path, "not a text file", _TABLE_EXPORT)


def _refusal(path: Path, name: str, export: str) -> InputError:
    return InputError(f"{path} cannot be read: it is {name}. {export}")
