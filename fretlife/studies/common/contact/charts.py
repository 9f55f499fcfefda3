"""The figures of a contact: its tractions and stresses, the stress-slip map, the ranking of designs and the crack."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from fretlife._util.arrays import Array
from fretlife.constants import MICRON
from fretlife.critical_distance.planes import von_mises
from fretlife.inputs.fields.components import COMPONENTS
from fretlife.result import Row, column
from fretlife.result.figures import Chart, Picture, Series, SlowChart, Visual
from fretlife.result.names import Quantity, Term
from fretlife.result.units import MPA
from fretlife.solvers.contact.cycle import ContactCycle
from fretlife.studies.common.contact.results import PHASE, SLIP, SLIP_IGNORED, X
from fretlife.studies.common.contact.stress_slip import Calibration
from fretlife.studies.common.multiaxial.charts import history_chart, planes_chart
from fretlife.studies.common.multiaxial.results import EQUIVALENT, TAU_EQ, VON_MISES
from fretlife.studies.common.results import DEPTH

_LEADING_FIGURES = 3


def fold_after_leading(visuals: Iterable[Visual]) -> Iterator[Visual]:
    """Let the first three charts or pictures lead the report, and mark the rest as details, which it folds away.

    `visuals` must start with the most important. The drawing of the part and existing details are not counted.
    """
    count = 0
    for visual in visuals:
        if isinstance(visual, Chart | SlowChart | Picture) and not visual.detail:
            count += 1
            yield replace(visual, detail=count > _LEADING_FIGURES)
        else:
            yield visual


def visuals(
    cycle: ContactCycle,
    tables: dict[str, list[Row]],
    hot_spot: float,
    length: float | None,
    window: tuple[float, float],
    closed_forms: dict[str, Array],
) -> Iterator[Visual]:
    """Yield all figures of one contact cycle, starting with the most important.

    Parameters
    ----------
    hot_spot : its position along the contact, in mm
    length : the critical distance in mm, or None if the material has none
    window : the range of x to show, in mm
    closed_forms : analytical tractions (MPa) at the contact nodes to draw for comparison, by their names
    """
    left, right = window
    shown = (cycle.x >= left) & (cycle.x <= right)
    shear_force = -cycle.shear[:, shown] @ cycle.weights[shown]
    extreme_steps = list(dict.fromkeys([int(np.argmax(shear_force)), int(np.argmin(shear_force))]))
    if length:
        yield _scan(tables["scan"], hot_spot)
    yield _tractions(cycle, shown, extreme_steps, closed_forms)
    yield _slip(cycle, shown, window)
    if length:
        yield from _at_hot_spot(cycle, tables, hot_spot, length)
    yield from _fields(cycle, extreme_steps[0], hot_spot, length, window)


def _scan(scan: list[Row], hot_spot: float) -> Chart:
    series = [Series("", column(scan, "x_mm"), column(scan, "equivalent_stress_mpa"))]
    return Chart(
        "Equivalent stress along the contact",
        X.quantity,
        EQUIVALENT.quantity,
        series,
        x_marks={"hot spot": hot_spot},
        caption="The chosen fatigue criterion is applied below the surface, by the critical distance method. "
        "Its peak is the critical point.",
    )


def _tractions(cycle: ContactCycle, shown: Array, steps: list[int], closed_forms: dict[str, Array]) -> Chart:
    x = cycle.x[shown]
    series = [
        Series(f"{name} at phase {cycle.phases[step]:.2f}", x, values[step, shown])
        for step in steps
        for name, values in (("pressure", cycle.pressure), ("shear", cycle.shear))
    ]
    series += [Series(name, x, values[shown], "dashed", 7) for name, values in closed_forms.items()]
    caption = "The tractions are shown at the maximum and the minimum of the shear force."
    if closed_forms:
        caption += " A dashed line is the analytical solution for a half-plane."
    return Chart("Contact pressure and shear traction", X.quantity, Quantity("traction", MPA), series, caption=caption)


def _slip(cycle: ContactCycle, shown: Array, window: tuple[float, float]) -> Chart:
    left, right = window
    stick_ends = dict(zip(("stick from", "stick to"), cycle.stick_zone() or (), strict=False))
    marks = {name: x for name, x in stick_ends.items() if left < x < right}
    slip = np.where(cycle.touches, np.ptp(cycle.slip, axis=0) / 2 / MICRON, np.nan)
    series = [Series("", cycle.x[shown], slip[shown])]
    return Chart("Slip in the stabilised cycle", X.quantity, SLIP.quantity, series, x_marks=marks)


def _at_hot_spot(cycle: ContactCycle, tables: dict[str, list[Row]], hot_spot: float, length: float) -> Iterator[Chart]:
    """Yield the stress gradient below the hot spot, and the stress histories there."""
    depths = np.linspace(0, 2.5 * length, 80)[1:]
    axial_stress = cycle.stress_below(hot_spot, depths)[..., 0]
    series = [Series("", depths, np.ptp(axial_stress, axis=1) / 2)]
    amplitude = Quantity("axial stress amplitude", MPA)
    yield Chart(
        "Stress gradient below the hot spot", DEPTH, amplitude, series, x_marks={"L/2": length / 2}, detail=True
    )
    for where, name in ("at the critical distance", "history"), ("at the surface", "surface_history"):
        stress = np.column_stack([column(tables[name], f"s{component}_mpa") for component in COMPONENTS])
        yield history_chart(where, cycle.phases, PHASE.quantity, stress, detail=True)
        yield planes_chart(where, stress)


def _fields(
    cycle: ContactCycle, step: int, hot_spot: float, length: float | None, window: tuple[float, float]
) -> Iterator[Visual]:
    """Yield pictures of the von Mises stress at one time step, and then the fields of both bodies for export."""
    lower, upper = cycle.fields()
    points = np.vstack([lower.points, upper.points])
    triangles = np.vstack([lower.cells[0][1], upper.cells[0][1] + len(lower.points)])
    mises = np.concatenate([von_mises(field.steps[step]["stress_mpa"]) for field in (lower, upper)])
    width = window[1] - window[0]
    level = cycle.level
    views = {"Stress around the contact": (*window, level - width / 3, level + width / 4)}
    if length and 8 * length < width:
        views["Stress around the hot spot"] = (
            hot_spot - 2 * length,
            hot_spot + 2 * length,
            level - 1.5 * length,
            level + length,
        )
    caption = f"Both bodies are shown at phase {cycle.phases[step]:.2f} of the cycle, on the finest mesh."
    for title, view in views.items():
        yield Picture(title, VON_MISES, points, [("triangle6", triangles)], mises, view, caption)
    yield from (lower, upper)


def stress_slip_map(calibration: Calibration, paths: list[Row], summaries: dict[str, Row]) -> Chart:
    """Draw the stress-slip map, with the path of each design, the tests and the limit line."""
    series = [*_design_series(paths, summaries), *_test_series(calibration.tests)]
    caption = "Each line is the path of a design as its load increases, and its dot is the stated load. "
    if any(each.style == "dashed" for each in series):
        caption += "The dashed lines are for the ends of the friction range. "
    line = calibration.line
    title = "Stress-slip map"
    axes = SLIP.quantity, TAU_EQ.quantity
    if line is None:
        limit = {"unnotched fatigue limit": calibration.torsion_limit}
        return Chart(title, *axes, series, y_marks=limit, caption=caption + SLIP_IGNORED)
    largest_drawn = max(row["slip_amplitude_um"] * MICRON for row in [*paths, *calibration.tests])
    slip_at_zero_limit = line.intercept / max(line.slope, 1e-9)
    slips = np.array([0, min(max(largest_drawn, line.largest_slip), slip_at_zero_limit)])
    series.append(Series("limit line", slips / MICRON, line.limit(slips), colour=-1))
    caption += "This figure assesses only the contact. The table of sites covers the rest of the part."
    return Chart(title, *axes, series, x_marks={"largest tested slip": line.largest_slip / MICRON}, caption=caption)


def _design_series(paths: list[Row], summaries: dict[str, Row]) -> Iterator[Series]:
    """Yield each design's path at its own friction, its paths at other frictions, and its point at the stated load."""
    is_only_design = len(summaries) == 1
    for colour, (name, summary) in enumerate(summaries.items()):
        path = [row for row in paths if row["name"] == name]
        for i, friction in enumerate(dict.fromkeys(row["friction"] for row in path)):
            coordinates = _coordinates([row for row in path if row["friction"] == friction])
            if i == 0:
                yield Series(name, *coordinates, "line", colour)
            elif is_only_design:
                yield Series(f"friction {friction:g}", *coordinates, "dashed", colour + i)
            else:
                yield Series("", *coordinates, "dashed", colour)
        if "tau_eq_mpa" in summary:
            yield Series("", [summary["slip_amplitude_um"]], [summary["tau_eq_mpa"]], "points", colour)


def _test_series(tests: list[Row]) -> Iterator[Series]:
    for outcome, colour in ("failure", 3), ("run-out", 7), ("fatigue limit", 3):
        if rows := [row for row in tests if row["outcome"] == outcome]:
            yield Series(f"test: {outcome}", *_coordinates(rows), "points" if outcome == "failure" else "open", colour)


def _coordinates(rows: list[Row]) -> tuple[Array, Array]:
    return column(rows, "slip_amplitude_um"), column(rows, "tau_eq_mpa")


def ranking(variants: list[Row], load: Term) -> Iterator[Chart]:
    """Yield a chart of the allowable load of each design, with the strongest at the top, if any design has one."""
    rows = variants[::-1]
    allowable = column(rows, f"predicted_allowable_{load.name}")
    if not np.isfinite(allowable).any():
        return
    series = [Series("", allowable, range(len(rows)), "points", 0)]
    caption = "Above this load, the life model predicts failure."
    bands = np.column_stack([column(rows, f"allowable_{end}_{load.name}") for end in ("low", "high")])
    if np.isfinite(bands).any():
        series += [Series("", band, [i, i], colour=0) for i, band in enumerate(bands) if np.isfinite(band).all()]
        caption += " A bar shows how the allowable load by the stress-slip map varies over the friction range."
    axis = Quantity(f"allowable {load.label}", load.unit)
    names = [row["name"] for row in rows]
    yield Chart("Allowable load of each design", axis, Quantity("design"), series, y_names=names, caption=caption)
