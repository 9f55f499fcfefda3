"""Fatigue of rough surfaces, fretting contacts and coiled tubing, from geometry to life."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from fretlife.errors import AnalysisError, InputError
from fretlife.result import Result
from fretlife.version import __version__

__all__ = ["AnalysisError", "InputError", "Result", "__version__", "load", "run", "write"]


def run(
    case: str | PathLike[str] | Mapping[str, Any],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    store: str | PathLike[str] | None = None,
) -> Result:
    """Run a case.

    Parameters
    ----------
    case : path or dict
        A case file, or the same content as a dict. In a dict, a NumPy array can stand for a list, and a pandas
        DataFrame for a table file.
    jobs : int, optional
        The number of processes that share the points of a sweep or a search, or the variants. The default is all cores.
    scheduler : str, optional
        The address of a Dask scheduler, which then runs the points of a sweep or a search, or the stress
        histories of a large mesh.
    store : path, optional
        A folder that keeps the finished points, or the finished work on a large mesh. A later run takes them from
        there.

    Returns
    -------
    Result
    """
    from fretlife.runs.runner import run_case  # deferred, so that importing the package is instant

    return run_case(case, jobs=jobs, scheduler=scheduler, store=None if store is None else Path(store))


def load(path: str | PathLike[str]) -> Result:
    """Open a stored result. It has no figures.

    Parameters
    ----------
    path : path
        A `result.json`, or the folder that contains one.

    Returns
    -------
    Result
    """
    from fretlife.runs.runner import open_result

    return open_result(path)


def write(
    result: Result, folder: str | PathLike[str], *, report: bool = True, units: Literal["si", "us"] | None = None
) -> Path:
    """Write the files that the command writes.

    Parameters
    ----------
    result : Result
        The result of `run` or `load`.
    folder : path
        The result folder. Only files from an earlier run are replaced.
    report : bool
        Whether to write the report and the field files too.
    units : "si" or "us", optional
        The units of the report. The default is those of the case.

    Returns
    -------
    path
        The report, or else `result.json`.
    """
    from fretlife.postprocess.writer import write_result

    return write_result(result, folder, report=report, units=units)
