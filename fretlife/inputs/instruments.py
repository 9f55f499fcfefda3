"""Instruments' own files of heights, read by surfalize."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np

from fretlife.arrays import Array
from fretlife.constants import MICRON
from fretlife.errors import InputError
from fretlife.inputs import record
from fretlife.inputs.opens import opening
from fretlife.surface.height_map import HeightMap

MAX_MAP_POINTS = 5_000_000
_SUFFIXES = (
    "al3d cag fit fits fts gwy hdat lext nms oir opd os3d plu plux poir sdf sflz sur tmd vk3 vk4 vk6 vk7 x3p zmg zon"
)
_METROPRO = b"\x88\x1b\x03"  # Zygo's files share the suffix .dat with tables


def is_instrument_file(path: Path) -> bool:
    if path.suffix.lower() == ".dat" and path.is_file():
        with path.open("rb") as file:
            return file.read(len(_METROPRO)) == _METROPRO
    return path.suffix.lower()[1:] in _SUFFIXES.split()


def read_instrument_file(path: Path) -> tuple[HeightMap, record.Reading]:
    """A profile comes as a map of one row."""
    raw, reading = _raw(path), record.begin(path)
    z = np.atleast_2d(_without_layer_size(raw.data)).astype(float) * MICRON
    z[np.isinf(z)] = np.nan
    if z.size > MAX_MAP_POINTS:
        raise InputError(f"{path} has {z.size} points; the limit is {MAX_MAP_POINTS}. Export a part of it")
    if not (0 < raw.step_x < np.inf and (len(z) == 1 or 0 < raw.step_y < np.inf)) or np.isnan(z).all():
        raise InputError(f"{path} has no heights, or no distance between its points")
    reading.form |= {"format": path.suffix.lower()[1:], "points": f"{z.shape[1]} by {z.shape[0]}"}
    reading.form |= {
        "steps": f"{raw.step_x:.4g} by {raw.step_y:.4g} µm",
        "heights": f"{np.nanmin(z) / MICRON:.5g} to {np.nanmax(z) / MICRON:.5g} µm",
    }
    return HeightMap(np.arange(z.shape[1]) * raw.step_x * MICRON, np.arange(len(z)) * raw.step_y * MICRON, z), reading


def _raw(path: Path) -> Any:
    if not path.is_file():
        raise InputError(f"{path}: there is no such file")
    opening(path)
    from surfalize.file import FileHandler

    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            try:
                raw = FileHandler(path).read(encoding="utf-8")
            except UnicodeDecodeError:  # older instruments write "µm" in a code page
                raw = FileHandler(path).read(encoding="latin-1")
        except MemoryError:
            raise
        except Exception as error:  # each of its readers fails in its own way
            raise InputError(f"{path} cannot be read as a {path.suffix} file: {error}") from None
    # After a failure it tries its other readers, and some of them take any bytes as heights.
    if any("file suffix indicates" in str(each.message) for each in said):
        raise InputError(f"{path} is damaged, or is not a {path.suffix} file as its name says")
    return raw


def _without_layer_size(data: Array) -> Array:
    """surfalize 0.19 takes the two integers before a .plu's heights as heights, which shifts every row."""
    flat = data.ravel()
    if data.dtype != np.float32 or tuple(flat[:2].view(np.uint32)) != data.shape:
        return data
    return np.append(flat[2:], [np.nan, np.nan]).reshape(data.shape)
