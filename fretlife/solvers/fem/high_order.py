"""Finite elements of any order on the curved triangles of an outline, and integrals along the outline."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse
from skfem.quadrature import get_quadrature_tri

from fretlife._util.arrays import Array
from fretlife.meshing.elements.cells import cell, lagrange_triangle
from fretlife.meshing.outline import OutlineMesh
from fretlife.solvers.fem.elasticity import Quadrature, Space, sparsity


@cache
def _reference(order: int) -> tuple[Array, Array, Array]:
    """The weights, shape functions and their derivatives at the quadrature points of the reference triangle."""
    local, weights = get_quadrature_tri(2 * order)
    kind = cell(lagrange_triangle(order))
    return weights, kind.shape(local.T).T, kind.gradient(local.T).transpose(1, 2, 0)


@cache
def edge_functions(order: int, places: tuple[float, ...]) -> tuple[Array, Array]:
    """The shape functions (places, nodes) of an edge, and their derivatives, at places from -1 to 1."""
    coefficients = np.linalg.inv(legendre.legvander(np.linspace(-1, 1, order + 1), order))
    return legendre.legval(places, coefficients).T, legendre.legval(places, legendre.legder(coefficients)).T


@cache
def gauss_rule(count: int) -> tuple[tuple[float, ...], Array]:
    """The places from -1 to 1, and the weights, of the Gauss rule with so many points."""
    places, weights = legendre.leggauss(count)
    return tuple(places), weights


class EdgeRule(NamedTuple):
    """A quadrature along every edge of an outline. The arrays are (edges, points, ...)."""

    points: Array
    normals: Array  # outward
    lengths: Array  # the weights, in mm
    shapes: Array  # (points, nodes)


@dataclass(frozen=True)
class HighOrderSpace(Space):
    """Isoparametric Lagrange elements of the mesh's order."""

    mesh: OutlineMesh

    @cached_property
    def _jacobian(self) -> Array:
        """The derivatives (2, 2, elements, points) of x and y, in the second axis, along each reference axis."""
        corners = self.mesh.points[self.mesh.triangles]
        offsets = (corners - corners[:, :1]).transpose(2, 0, 1)
        return offsets[None] @ _reference(self.mesh.order)[2][:, None]

    @cached_property
    def _determinant(self) -> Array:
        (x_r, y_r), (x_s, y_s) = self._jacobian
        return x_r * y_s - y_r * x_s

    @property
    def distorted(self) -> bool:
        """Whether a curved side has squeezed an element so much that it is useless."""
        return bool((self._determinant.min(axis=1) < 0.1 * self._determinant.max(axis=1)).any())

    @cached_property
    def quadrature(self) -> Quadrature:
        weights, shapes, (along_r, along_s) = _reference(self.mesh.order)
        (x_r, y_r), (x_s, y_s) = (self._jacobian / self._determinant)[:, :, :, None]
        radius = self.mesh.points[self.mesh.triangles, 1] @ shapes
        gradient = y_s * along_r - y_r * along_s, x_r * along_s - x_s * along_r
        return Quadrature(shapes, gradient, radius, weights * self._determinant)

    @property
    def side_nodes(self) -> Array:
        return self.mesh.triangles[:, : 3 * self.mesh.order]

    @cached_property
    def side_pattern(self) -> tuple[Array, Array, sparse.csc_array]:
        """The `sparsity` of a matrix on the nodes of the elements' sides, with its places as a matrix that sums."""
        columns, starts, place = sparsity(self.side_nodes)
        return columns, starts, sparse.csc_array((np.ones(len(place)), place, np.arange(len(place) + 1)))

    @cached_property
    def edge_rule(self) -> EdgeRule:
        """The quadrature along the outline."""
        places, weights = gauss_rule(self.mesh.order + 3)
        shapes, slopes = edge_functions(self.mesh.order, places)
        nodes = self.mesh.points[self.mesh.edge_nodes]
        tangents = slopes @ nodes
        speed = np.hypot(tangents[..., 0], tangents[..., 1])
        return EdgeRule(shapes @ nodes, tangents[..., ::-1] * (1, -1) / speed[..., None], speed * weights, shapes)

    def edge_forces(self, tractions: Array, revolved: bool) -> Array:
        """The nodal forces of tractions (edges, points, components) at the points of `edge_rule`."""
        rule = self.edge_rule
        weights = rule.lengths * rule.points[..., 1] if revolved else rule.lengths
        forces = np.zeros((len(self.mesh.points), tractions.shape[-1]))
        np.add.at(forces, self.mesh.edge_nodes, rule.shapes.T @ (tractions * weights[..., None]))
        return forces
