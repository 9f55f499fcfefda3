"""Rendering of solid meshes by PyVista. It runs in its own process, because VTK aborts if it finds no graphics."""

import pickle
import sys
from pathlib import Path
from typing import Any

import numpy as np

from fretlife._util.arrays import Array
from fretlife.meshing.elements.vtk_cells import to_grid
from fretlife.result.figures import Picture

COLOURS = "turbo"
_LABEL = {"font_size": 26, "point_size": 16, "point_color": "black", "shape_color": "white"}


def _image(picture: Picture, limits: tuple[float, float]) -> Array:
    """Render a picture as an array of pixels, with `limits` as the ends of its colour scale."""
    import pyvista

    grid = to_grid(picture.points, picture.cells)
    grid.point_data["value"] = picture.values
    plotter: Any = pyvista.Plotter(off_screen=True, window_size=[900, 700])
    style = {"cmap": COLOURS, "clim": limits, "show_scalar_bar": False, "lighting": True}
    plotter.add_mesh(grid, scalars="value", nan_color="lightgrey", **style)
    plotter.add_axes()
    if picture.hot_spot is not None:
        plotter.view_vector(np.where(picture.hot_spot < grid.center, -1, 1), viewup=(0, 0, 1))  # from its own side
        plotter.add_point_labels([picture.hot_spot], ["hot spot"], always_visible=True, **_LABEL)
    image = np.array(plotter.screenshot(return_img=True))
    plotter.close()
    return image


if __name__ == "__main__":
    exchange = Path(sys.argv[1])
    exchange.write_bytes(pickle.dumps([_image(*job) for job in pickle.loads(exchange.read_bytes())]))
