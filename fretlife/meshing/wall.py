"""A structured mesh through an unnotched wall, graded towards the line of a crack."""

import numpy as np

from fretlife._util.arrays import Array
from fretlife.meshing.mesh import Mesh


def wall_grid(depths: Array, level: float, length: float) -> Mesh:
    """Mesh a wall with rows of corner nodes at `depths` below y = `level`.

    The columns widen from the crack's line, x = 0, to x = `length`. The rows fan out to equal heights there, because
    long, thin elements cause large rounding errors. The named sides are `crack` and `back`.
    """
    narrowest = np.diff(depths).min()
    columns = np.append(0, np.geomspace(narrowest, length, int(np.log(length / narrowest) / np.log(2.2)) + 2))
    x, depth = np.meshgrid(_with_middles(columns), _with_middles(depths))
    even = np.linspace(depths[0], depths[-1], len(depth))[:, None]
    y = level - depth - (even - depth) * x / length
    y[1::2, 1::2] = (y[:-1:2, :-1:2] + y[2::2, 2::2]) / 2  # so that the diagonals are straight
    number = np.arange(x.size).reshape(x.shape)

    def node(down: int, along: int) -> Array:
        """The node at this place in every block of 3 x 3 nodes."""
        return number[down : len(number) - 2 + down : 2, along : number.shape[1] - 2 + along : 2].ravel()

    lower = [node(0, 0), node(2, 0), node(2, 2), node(1, 0), node(2, 1), node(1, 1)]
    upper = [node(0, 0), node(2, 2), node(0, 2), node(1, 1), node(1, 2), node(0, 1)]
    triangles = np.vstack([np.column_stack(lower), np.column_stack(upper)])
    return Mesh(np.column_stack([x.ravel(), y.ravel()]), triangles, {"crack": number[:, 0], "back": number[-1]})


def _with_middles(corners: Array) -> Array:
    return np.interp(np.arange(2 * len(corners) - 1) / 2, np.arange(len(corners)), corners)
