"""The meshes of a fretting pad and its specimen, whose nodes match along the side `contact`."""

from dataclasses import dataclass

import numpy as np

from fretlife.meshing.mesh import Mesh
from fretlife.meshing.sizing import MAX_FAR_REFINEMENT, Focus, Sizing, chain, check_pairs, straight
from fretlife.meshing.triangulate import triangulate
from fretlife.surface.pads import Face


@dataclass(frozen=True)
class PadGeometry:
    """The face and the height of a pad, and the size of its specimen, in mm."""

    face: Face
    pad_height: float
    specimen_length: float
    specimen_depth: float


def pad_and_specimen(
    geometry: PadGeometry,
    edges: tuple[float, float],
    zone: tuple[float, float],
    length: float | None,
    refinement: float,
) -> tuple[Mesh, Mesh]:
    """Mesh the pad and the specimen.

    Parameters
    ----------
    edges : the expected x of the two contact edges, where the elements are smallest, mm
    zone : the range of x in which the bodies may touch, mm
    length : the depth (mm) to which the stress must be resolved, between L/2 and L
    refinement : divides the element sizes
    """
    face = geometry.face
    depth = geometry.specimen_depth
    half = geometry.specimen_length / 2
    a = (edges[1] - edges[0]) / 2
    # Beyond a flat, the contact may reach only a little way onto the radius.
    spread = min([abs(edge - junction) for edge in edges for junction in face.junctions], default=a)
    fine = min(a / 80, max(spread / 8, a / 5000))
    foci = [Focus(a / 20, *edges, 0, 0), *(Focus.at(fine, x, 0) for x in edges)]
    foci += [Focus.at(min(a / 20, max(spread / 8, fine)), x, 0) for x in face.junctions]
    probes = []
    if length:
        size = max(length / 14, a / 2000)
        below_surface = size * max(refinement / MAX_FAR_REFINEMENT, 1)  # the stress is smooth there
        for x in face.junctions or edges:
            probes += [Focus.at(size, x, 0), Focus(below_surface, x, x, -length, 0)]
    specimen_sizing = Sizing(foci + probes, 0.35, min(depth, half) / 1.5).refined(refinement, MAX_FAR_REFINEMENT)
    pad_sizing = Sizing(foci, 0.35, geometry.pad_height / 1.5).refined(refinement, MAX_FAR_REFINEMENT)

    line = straight(specimen_sizing, *((x, 0) for x in (zone[0], *face.junctions, zone[1])))
    check_pairs(line)
    specimen = {
        "top_left": straight(specimen_sizing, (-half, 0), line[0]),
        "contact": line,
        "top_right": straight(specimen_sizing, line[-1], (half, 0)),
        "loaded": straight(specimen_sizing, (half, 0), (half, -depth)),
        "base": straight(specimen_sizing, (half, -depth), (-half, -depth)),
        "held": straight(specimen_sizing, (-half, -depth), (-half, 0)),
    }
    left, right = (chain(curves, pad_sizing) for curves in face.flanks(*zone))
    back_left = (left[0, 0], geometry.pad_height)
    back_right = (right[-1, 0], geometry.pad_height)
    pad = {
        "face_left": left,
        "contact": np.column_stack([line[:, 0], face.gap(line[:, 0])]),
        "face_right": right,
        "right": straight(pad_sizing, right[-1], back_right),
        "back": straight(pad_sizing, back_right, back_left),
        "left": straight(pad_sizing, back_left, left[0]),
    }
    return triangulate(pad, pad_sizing), triangulate(specimen, specimen_sizing)
