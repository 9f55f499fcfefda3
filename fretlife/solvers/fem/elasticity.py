"""An isotropic elastic body in plane strain, plane stress, or as a harmonic of a body of revolution.

In a body of revolution x is the axis and y the radius. Harmonic n has displacements
(U cos n theta, V cos n theta, W sin n theta), and its stresses are the amplitudes of the same terms.
A displacement is an array (nodes, components), with any further axes for load steps.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from scipy import sparse
from skfem import Basis, ElementTriP2, MeshTri2

from fretlife._util.arrays import Array
from fretlife.errors import AnalysisError
from fretlife.meshing.elements.cells import cell
from fretlife.meshing.mesh import Mesh
from fretlife.solvers.fem.dissection import Dissection
from fretlife.solvers.fem.frontal import FrontalFactors
from fretlife.solvers.fem.probes import Locator, gradients

Kinematics = Literal["plane strain", "plane stress", "axisymmetric", "harmonic"]
_ON_AXIS = 1e-9  # of the largest radius
_DX, _DY, _OVER_R = range(3)
_U, _V, _W = range(3)
_XX, _YY, _ZZ, _XY, _YZ, _ZX = range(6)
# Each term of the engineering strains, as (strain, operator, displacement, factor).
_PLANE = [(_XX, _DX, _U, 1), (_YY, _DY, _V, 1), (_XY, _DY, _U, 1), (_XY, _DX, _V, 1)]
_RING = [*_PLANE, (_ZZ, _OVER_R, _V, 1)]


def _strains(kinematics: Kinematics, n: int) -> list[tuple[int, int, int, int]]:
    """The terms of the engineering strains for this kind of model and the harmonic n."""
    if kinematics != "harmonic":
        return _RING if kinematics == "axisymmetric" else _PLANE
    hoop = [(_ZZ, _OVER_R, _W, n), (_YZ, _OVER_R, _V, -n), (_YZ, _DY, _W, 1), (_YZ, _OVER_R, _W, -1)]
    return [*_RING, *hoop, (_ZX, _OVER_R, _U, -n), (_ZX, _DX, _W, 1)]


class Elastic(NamedTuple):
    """The elastic constants of an isotropic material. Young's modulus is in MPa."""

    youngs_modulus: float
    poisson_ratio: float

    @property
    def plane_modulus(self) -> float:
        """The plane strain modulus E / (1 - nu^2)."""
        return self.youngs_modulus / (1 - self.poisson_ratio**2)


def sparsity(nodes: Array) -> tuple[Array, Array, Array]:
    """The pattern of a nodal matrix for these elements: its columns, its row starts, and each element entry's place."""
    count = int(nodes.max()) + 1
    pairs, place = np.unique(nodes[:, :, None] * count + nodes[:, None, :], return_inverse=True)
    starts = np.searchsorted(pairs, count * np.arange(count + 1))
    return (pairs % count).astype(np.int32), starts.astype(np.int32), place.ravel()


class Quadrature(NamedTuple):
    """The shape functions (elements, nodes, points) and their gradients at the quadrature points.

    `radius` is the y of each point (elements, points), and `areas` are the weights.
    """

    shapes: Array
    gradient: tuple[Array, Array]
    radius: Array
    areas: Array


@dataclass(frozen=True)
class Space:
    """Quadratic finite elements on a mesh, with the integrals and probes that all bodies on that mesh share."""

    mesh: Mesh

    @cached_property
    def locator(self) -> Locator:
        return Locator(self.mesh.points, self.mesh.cells)

    @cached_property
    def _basis(self) -> Basis:
        mesh = MeshTri2(np.ascontiguousarray(self.mesh.points.T), np.ascontiguousarray(self.mesh.triangles.T))
        basis = Basis(mesh, ElementTriP2(), intorder=4, dofs=mesh.dofs, disable_doflocs=True)
        sign = np.sign(basis.mapping.detDF(basis.X))
        if (sign != sign[:, :1]).any():
            raise AnalysisError("a curved element of the mesh is inverted; the geometry is too slender to mesh")
        return basis

    @property
    def quadrature(self) -> Quadrature:
        basis = self._basis
        shapes = np.stack([np.asarray(shape) for (shape,) in basis.basis], axis=1)
        d_dx, d_dy = (np.stack([shape.grad[axis] for (shape,) in basis.basis], axis=1) for axis in (_DX, _DY))
        return Quadrature(shapes, (d_dx, d_dy), np.asarray(basis.global_coordinates())[1], basis.dx)

    @cached_property
    def _pattern(self) -> tuple[Array, Array, Array]:
        return sparsity(self.mesh.triangles)

    def assemble(self, factors: Array, revolved: bool) -> sparse.csr_array:
        """Assemble the matrix of a bilinear form, weighted by the radius if `revolved`.

        The form is the integral of factors[a, b, i, j] (operator a on test component i) (operator b on trial component
        j).
        """
        shapes, gradient, radius, areas = self.quadrature
        columns, starts, place = self._pattern
        operators = [*gradient, shapes / radius[:, None]] if factors[_OVER_R].any() else gradient
        weights = (areas * radius if revolved else areas)[:, None]
        used = [(a, b) for a in range(3) for b in range(3) if factors[a, b].any()]
        products = [np.bincount(place, ((operators[a] * weights) @ operators[b].mT).ravel()) for a, b in used]
        blocks = np.tensordot(np.transpose(products), np.array([factors[pair] for pair in used]), 1)
        return sparse.bsr_array((blocks, columns, starts)).tocsr()

    def element_matrices(self, factors: Array, revolved: bool) -> Array:
        """The matrix of each element for a bilinear form, which `factors` gives as in `assemble`."""
        used = 3 if factors[_OVER_R].any() else 2
        if (used, revolved) not in self._products:
            self._products[used, revolved] = self._integrated_products(used, revolved)
        products = self._products[used, revolved]
        elements, nodes = products.shape[:2]
        components = factors.shape[-1]
        blocks = products.reshape(-1, used**2) @ factors[:used, :used].reshape(used**2, components**2)
        matrices = blocks.reshape(elements, nodes, nodes, components, components).swapaxes(2, 3)
        return matrices.reshape(elements, nodes * components, nodes * components)

    def _integrated_products(self, used: int, revolved: bool) -> Array:
        """The integrals (elements, test node, trial node, operator, operator) of the first `used` operators."""
        shapes, gradient, radius, areas = self.quadrature
        operators = np.stack([*gradient, shapes / radius[:, None]] if used > _OVER_R else gradient, axis=1)
        weighted = operators * (areas * radius if revolved else areas)[:, None, None]
        return (weighted[:, :, None] @ operators.mT[:, None]).transpose(0, 3, 4, 1, 2).copy()

    @cached_property
    def _products(self) -> dict[tuple[int, bool], Array]:
        """The integrated products, which all harmonics share."""
        return {}

    @property
    def side_nodes(self) -> Array:
        """The nodes on the sides of each element."""
        return self.mesh.triangles

    def dissection(self, interface: Array) -> Dissection:
        """The order of elimination that keeps these nodes last. It is cached, because all harmonics share it."""
        if (key := interface.tobytes()) not in self._dissections:
            self._dissections[key] = Dissection.of(self.mesh.points, self.side_nodes, interface)
        return self._dissections[key]

    @cached_property
    def _dissections(self) -> dict[bytes, Dissection]:
        return {}

    @cached_property
    def nodal_gradient(self) -> list[sparse.csr_array]:
        """d/dx and d/dy at the nodes, averaged over the elements that meet there."""
        [(name, triangles)] = self.mesh.cells
        count = len(self.mesh.points)
        kind = cell(name)
        elements = np.repeat(triangles, len(kind.nodes), axis=0)
        values = gradients(kind, self.mesh.points[elements], np.tile(kind.nodes, (len(triangles), 1)))
        values /= np.bincount(triangles.ravel())[triangles.ravel(), None, None]
        index = np.repeat(triangles.ravel(), len(kind.nodes)), elements.ravel()
        return [sparse.csr_array((values[:, i].ravel(), index), shape=(count, count)) for i in range(2)]


@dataclass(frozen=True)
class Body:
    """A linear elastic body on a mesh: its stiffness, its loads and supports, and its stresses (MPa)."""

    space: Space
    material: Elastic
    kinematics: Kinematics = "plane strain"
    harmonic: int = 1  # n. At 0, W is torsion.

    @property
    def mesh(self) -> Mesh:
        return self.space.mesh

    @property
    def revolved(self) -> bool:
        return not self.kinematics.startswith("plane")

    @property
    def shape(self) -> tuple[int, int]:
        """The shape (nodes, components) of a displacement or a force."""
        return len(self.mesh.points), 3 if self.kinematics == "harmonic" else 2

    @cached_property
    def _strain(self) -> Array:
        """The factor on each term of the strains, as a table (strain, operator, displacement)."""
        table = np.zeros((6, 3, self.shape[1]))
        for strain, operator, component, sign in _strains(self.kinematics, self.harmonic):
            table[strain, operator, component] = sign
        if self.kinematics == "plane stress":
            table[_ZZ] = -(table[_XX] + table[_YY]) * self.material.poisson_ratio / (1 - self.material.poisson_ratio)
        return table

    @cached_property
    def _hooke(self) -> Array:
        """Hooke's law, as a matrix (6, 6) from engineering strains to stresses."""
        modulus, nu = self.material
        shear = modulus / (2 * (1 + nu))
        hooke = shear * np.diag([2.0, 2, 2, 1, 1, 1])
        hooke[:3, :3] += 2 * shear * nu / (1 - 2 * nu)
        return hooke

    @cached_property
    def stiffness(self) -> sparse.csr_array:
        """The stiffness matrix: the integral of strain . Hooke . strain, times the radius in a body of revolution."""
        return self.space.assemble(self.energy_factors, self.revolved)

    @property
    def energy_factors(self) -> Array:
        """The factors of the bilinear form strain . Hooke . strain, as `Space.assemble` takes them."""
        return np.einsum("sai,st,tbj->abij", self._strain, self._hooke, self._strain)

    def element_matrices(self, with_hoop_stiffness: bool = False) -> Array:
        """The stiffness matrix of each element.

        The hoop stiffness is E / y^2 against radial movement, which a plane model of a tube's wall lacks.
        """
        factors = self.energy_factors
        if with_hoop_stiffness:
            factors[_OVER_R, _OVER_R, _V, _V] += self.material.youngs_modulus
        return self.space.element_matrices(factors, self.revolved)

    def condensed(self, held: Array, interface: Array, with_hoop_stiffness: bool = False) -> FrontalFactors:
        """Factor the stiffness with the supports `held`, and condense it on to the `interface` nodes."""
        return FrontalFactors(self.space.dissection(interface), self.element_matrices(with_hoop_stiffness), held)

    def held(self, **sides: str) -> Array:
        """A mask of the fixed displacements, from the components fixed on each side: `held(left="x", back="xy")`."""
        mask = np.zeros(self.shape, dtype=bool)
        for side, components in sides.items():
            mask[self.mesh.boundaries[side][:, None], ["xyz".index(name) for name in components]] = True
        return mask

    def on_axis(self) -> Array:
        """A mask of the displacements that symmetry fixes on the axis of a solid shaft.

        Only harmonic 1 moves the axis sideways, and only harmonic 0 moves it along itself.
        """
        held = np.zeros(self.shape, dtype=bool)
        n = self.harmonic if self.kinematics == "harmonic" else 0
        held[self.mesh.points[:, 1] <= 0] = np.array([n > 0, n != 1, n != 1])[: self.shape[1]]
        return held

    def traction(self, side: str, component: int, stress: float | Array) -> Array:
        """The nodal forces of a traction (MPa) on a straight side. It is uniform, or given at the side's nodes."""
        edges = self.mesh.edges(side)
        forces = np.zeros(self.shape)
        at_nodes = np.zeros(len(forces))
        at_nodes[self.mesh.boundaries[side]] = stress
        t, weights = np.polynomial.legendre.leggauss(4)
        shape = np.array([t * (t - 1) / 2, 1 - t**2, t * (t + 1) / 2])
        density = (at_nodes[edges] @ shape) * (self.mesh.points[edges, 1] @ shape if self.revolved else 1)
        length = np.linalg.norm(self.mesh.points[edges[:, 2]] - self.mesh.points[edges[:, 0]], axis=1)
        np.add.at(forces[:, component], edges, (density * weights * length[:, None] / 2) @ shape.T)
        return forces

    def stress(self, displacement: Array, points: Array | None = None) -> Array:
        """The stresses (points, ..., 6) at the given points, or averaged at every node. NaN outside the body."""
        flat = displacement.reshape(len(displacement), -1)
        if points is None:
            points = self.mesh.points
            values = flat
            gradient = self.space.nodal_gradient
            found = None
        else:
            probe = self.space.locator.probe(points)
            values = probe.value @ flat
            gradient = probe.gradient
            found = probe.found
        dx, dy = (operator @ flat for operator in gradient)
        over_r = np.zeros_like(dy)
        if self.revolved:  # on the axis, V / r tends to dV / dr
            over_r = np.divide(
                values, points[:, 1:], out=dy.copy(), where=points[:, 1:] > _ON_AXIS * self.mesh.points[:, 1].max()
            )
        operators = np.stack([dx, dy, over_r], axis=1).reshape(len(points), 3, *displacement.shape[1:])
        stress = np.einsum("st,tac,pac...->p...s", self._hooke, self._strain, operators, optimize=True)
        if found is not None:
            stress[~found] = np.nan
        return stress
