"""Pictures of fields: matplotlib draws a plane mesh, and PyVista renders a solid one where it can."""

import pickle
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize

from fretlife._util.arrays import Array
from fretlife.postprocess.charts import new_figure, to_png
from fretlife.postprocess.display import Display, System, format_labels
from fretlife.postprocess.drawings import HOT_SPOT
from fretlife.postprocess.plane_fields import facets, outlines
from fretlife.postprocess.render import COLOURS
from fretlife.result.figures import Picture
from fretlife.result.names import Quantity
from fretlife.result.units import MM, UM

Job = tuple[Picture, tuple[float, float]]  # a picture, and the limits of its colour scale
_SIDES_IN_A_PATH = 500  # matplotlib is slow with a path for each side, and overflows with one for a large mesh


def draw_pictures(pictures: list[Picture], system: System) -> list[bytes]:
    """Draw each field as a PNG image with a colour bar, in the reader's units."""
    jobs = [_cropped(picture) for picture in pictures]
    for_vtk = {i: job for i, job in enumerate(jobs) if not job[0].window}
    images = dict(zip(for_vtk, _rendered(list(for_vtk.values())), strict=True)) if for_vtk else {}
    return [_with_axes(*job, images.get(i), system) for i, job in enumerate(jobs)]


def _cropped(picture: Picture) -> Job:
    """The picture with only the cells in its window, and the range of the values there."""
    values = picture.values
    if picture.window:
        low = np.array(picture.window[::2])
        high = np.array(picture.window[1::2])
        cells = []
        for name, nodes in picture.cells:
            corners = picture.points[nodes]
            cells.append((name, nodes[((corners.max(axis=1) >= low) & (corners.min(axis=1) <= high)).all(axis=1)]))
        picture = replace(picture, cells=[block for block in cells if len(block[1])])
        inside = ((picture.points >= low) & (picture.points <= high)).all(axis=1)
        values = values[inside] if np.isfinite(values[inside]).any() else values
    minimum = float(np.nanmin(values))
    maximum = float(np.nanmax(values))
    just_above = minimum + 1e-6 * abs(minimum) + 1e-12  # a uniform field still needs a range of colours
    return picture, (minimum, max(maximum, just_above))


def _rendered(jobs: list[Job]) -> list[Array | None]:
    """Render the pictures with PyVista in a child process. A picture that could not be rendered is None."""
    with tempfile.TemporaryDirectory() as folder:
        exchange = Path(folder, "jobs")
        exchange.write_bytes(pickle.dumps(jobs))
        command = [sys.executable, "-P", "-m", "fretlife.postprocess.render", str(exchange)]
        try:
            subprocess.run(command, capture_output=True, check=True, timeout=180)
        except (subprocess.SubprocessError, OSError):
            return [None] * len(jobs)
        return [image if np.ptp(image) else None for image in pickle.loads(exchange.read_bytes())]


def _with_axes(picture: Picture, limits: tuple[float, float], image: Array | None, system: System) -> bytes:
    """Add axes, labels and a colour bar to a rendered image. With no image, matplotlib draws the field too."""
    figure = new_figure()
    quantity = Display.of(picture.quantity, system)
    small = picture.window is not None and picture.window[1] - picture.window[0] < 0.1
    length = Display.of(Quantity("x", UM if small else MM), system)
    scale = length.scale * (1e3 if small else 1)
    axes: Any = figure.add_subplot(projection="3d" if image is None and not picture.window else None)
    colours = {"cmap": colormaps[COLOURS].with_extremes(bad="lightgrey"), "vmin": limits[0], "vmax": limits[1]}
    if picture.window:
        extent = [side * scale for side in picture.window]
        if picture.cells:
            points, triangles, values = facets(picture, limits)
            axes.tripcolor(*(points * scale).T, triangles, values, shading="gouraud", in_layout=False, **colours)
            axes.add_collection(_mesh_lines(picture, scale), autolim=False)
        axes.set(xlim=extent[:2], ylim=extent[2:], aspect="equal", xlabel=length.heading, ylabel=f"y ({length.unit})")
    elif image is None:
        shown = np.isfinite(picture.values)
        axes.scatter(*(picture.points[shown] * scale).T, c=picture.values[shown], s=8, **colours)
    else:
        axes.imshow(image)
        axes.set_axis_off()
    if picture.hot_spot is not None and (picture.window or image is None):
        axes.plot(*(picture.hot_spot[:, None] * scale), label="hot spot", **HOT_SPOT)
        axes.legend(fontsize=8)
    figure.suptitle(fill(format_labels(picture.labels, system, ", ").replace("$", r"\$"), 80), fontsize=9)
    bar = ScalarMappable(Normalize(limits[0] * quantity.scale, limits[1] * quantity.scale), COLOURS)
    figure.colorbar(bar, ax=axes, label=quantity.heading, shrink=0.85)
    return to_png(figure)


def _mesh_lines(picture: Picture, scale: float) -> LineCollection:
    """The sides of a plane mesh's cells as thin lines, with their coordinates multiplied by `scale`."""
    paths = []
    colours = []
    for sides, opacity in outlines(picture):
        separated = np.pad(sides * scale, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
        for first in range(0, len(sides), _SIDES_IN_A_PATH):
            paths.append(separated[first : first + _SIDES_IN_A_PATH].reshape(-1, 2))
            colours.append((0.0, 0.0, 0.0, opacity))
    return LineCollection(paths, colors=colours, linewidth=0.15, in_layout=False)
