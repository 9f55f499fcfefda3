"""What a study wants drawn or exported, as plain data. `postprocess` does the drawing."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from fretlife.result.units import NUMBER, Unit

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from fretlife._util.arrays import Array
    from fretlife.result.names import Quantity
    from fretlife.surface.shapes import Point


@dataclass(frozen=True)
class Series:
    """One curve or set of points in a chart, in stored units. With no label, it is left out of the legend."""

    label: str
    x: ArrayLike
    y: ArrayLike
    style: Literal["line", "dashed", "points", "open", "dots", "path", "area"] = "line"
    colour: int | None = None  # series that share a number share a colour; -1 is black


@dataclass(frozen=True)
class Shade:
    """A quantity drawn as filled contours behind a chart, given at every pair of `x` and `y`.

    A histogram is drawn as cells on a logarithmic scale instead. Its `x` and `y` are the edges of the cells.
    """

    quantity: Quantity
    x: Array
    y: Array
    values: Array  # (y, x)
    is_histogram: bool = False


@dataclass(frozen=True)
class Chart:
    """A plot of series against two axes.

    `log` names the logarithmic axes. `x_marks` and `y_marks` are dotted lines across the plot, by their labels. The
    layouts "equal" and "downward" give both axes one scale, and "downward" also points the y axis down.
    """

    title: str
    x: Quantity
    y: Quantity
    series: list[Series]
    log: Literal["", "x", "y", "xy"] = ""
    layout: Literal["plain", "polar", "downward", "equal"] = "plain"
    x_marks: dict[str, float] = field(default_factory=dict)
    y_marks: dict[str, float] = field(default_factory=dict)
    x_names: list[str] | None = None  # names for the positions 0, 1, 2, ...
    y_names: list[str] | None = None
    shade: Shade | None = None
    caption: str = ""
    zoomable: bool = False  # a long series, to be read with the pointer; for a plain layout with no shade
    detail: bool = False  # the report folds it away


class Label(NamedTuple):
    """Text on a figure: some words, then an optional value that is shown in the reader's units."""

    words: str
    value: float | None = None
    unit: Unit = NUMBER
    digits: int = 4  # a result needs fewer than a size that was stated


@dataclass(frozen=True)
class Picture:
    """A colour plot of one value at each node of a mesh. For a plane mesh, `window` (x0, x1, y0, y1) is the view."""

    title: str
    quantity: Quantity
    points: Array
    cells: list[tuple[str, Array]]
    values: Array
    window: tuple[float, float, float, float] | None = None
    caption: str = ""
    hot_spot: Array | None = None  # a point to mark
    labels: Sequence[Label] = ()  # written above it
    detail: bool = False  # the report folds it away


@dataclass(frozen=True)
class Dimension:
    """The distance between two points of a drawing. Its line is drawn outside the parts, on the given `side`."""

    label: Label
    start: Point
    end: Point
    side: Literal["below", "left", "right"]


@dataclass(frozen=True)
class Arrow:
    """A load. It is drawn outside the part, from `at` along `outward`, with a head at each end if it reverses."""

    labels: Sequence[Label]
    at: Point
    outward: tuple[float, float]
    sense: Literal["pulls", "pushes", "reverses"] = "reverses"


@dataclass(frozen=True)
class Callout:
    """Labels with a leader line to a point of a drawing. `hot` marks the point in red, as the hot spot."""

    labels: Sequence[Label]
    at: Point
    hot: bool = False


@dataclass(frozen=True)
class Drawing:
    """The part with its dimensions, loads and hot spot. Unless it is `to_scale`, it is stretched to fill the frame."""

    title: str
    parts: Sequence[Array]  # closed outlines (n, 2); a hole follows a row of NaN
    dimensions: Sequence[Dimension] = ()
    loads: Sequence[Arrow] = ()
    callouts: Sequence[Callout] = ()
    caption: str = ""
    to_scale: bool = True


@dataclass(frozen=True)
class Field:
    """Named arrays of nodal values on a mesh, to export for ParaView. There is one dict for each time step."""

    name: str
    points: Array
    cells: list[tuple[str, Array]]
    steps: list[dict[str, Array]]


@dataclass(frozen=True)
class ExportedBody:
    """The half section of a body of revolution, with x along the axis.

    Attributes
    ----------
    outline : (corners, 3): the x and the y of each corner, and the angle by which the side after it turns to the left
    triangles : of six nodes, anticlockwise
    surfaces : the start, middle and end node of each element edge, by the surface's name
    """

    name: str
    outline: Array
    points: Array
    triangles: Array
    surfaces: dict[str, Array]
    youngs_modulus: float
    poisson_ratio: float


@dataclass(frozen=True)
class ExportedModel:
    """The outline and the mesh of a model, to export for another solver."""

    bodies: Sequence[ExportedBody]


@dataclass(frozen=True)
class SlowChart:
    """A chart that needs more solutions. The report calls `make` last, while its other figures are being drawn."""

    make: Callable[[], Chart]
    detail: bool = False  # the report folds it away


Visual = Chart | SlowChart | Picture | Drawing | Field | ExportedModel
