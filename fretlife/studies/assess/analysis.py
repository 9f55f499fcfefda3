"""The analysis of stresses from another solver: at single points, along a path, or over the surface of a mesh."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from fretlife._util.arrays import Array
from fretlife.critical_distance.averaging import depth_range, effective_stress_on_path
from fretlife.critical_distance.loading import Loading
from fretlife.errors import InputError
from fretlife.inputs.fields.stress_field import StressField
from fretlife.inputs.fields.stress_table import StressTable
from fretlife.life.allowable import allowable_load
from fretlife.life.prediction import LifePrediction, Site, predict_life
from fretlife.result import Result, Row
from fretlife.result.figures import Visual
from fretlife.studies.assess import charts
from fretlife.studies.assess.case import Case
from fretlife.studies.assess.hot_spots import SurfaceSearch
from fretlife.studies.assess.results import LOAD, MESH_TOO_COARSE, NO_PLASTICITY, UNSAFE
from fretlife.studies.common.context import Context
from fretlife.studies.common.multiaxial import conclusion, histories, reliability
from fretlife.studies.common.multiaxial.failures import (
    fatigue_failures,
    overload_failures,
    warn_if_not_all_counted,
    warn_of_material,
    warn_of_overload,
    warn_of_plasticity,
)
from fretlife.studies.common.multiaxial.fatigue_model import FatigueModel, history_table
from fretlife.studies.common.multiaxial.plasticity import NEUBER_NEEDS
from fretlife.studies.common.multiaxial.points import Points
from fretlife.studies.common.multiaxial.reassessment import influence_at_points
from fretlife.studies.common.multiaxial.results import design_allowable
from fretlife.studies.common.results import ABOVE_YIELD

_SITE = "critical point"


@dataclass(frozen=True)
class _Assessed:
    """The points of a case, with the results and the stresses of the most stressed point by the chosen criterion."""

    points: Points
    position_of: Callable[[int], Row]
    summary: Row
    cases: Array
    tables: dict[str, list[Row]] = field(default_factory=dict)
    on_surface: Points | None = None  # of a mesh: the points with the surface's own traction

    @property
    def fatigue_points(self) -> Points:
        return self.on_surface or self.points

    def site_at(self, index: int) -> Site:
        return Site(_SITE, self.position_of(index), index)

    def predict(self, fatigue: FatigueModel) -> LifePrediction:
        """Predict the life of these points."""
        failures = fatigue_failures(fatigue, self.fatigue_points, self.site_at)
        prediction = predict_life(failures + overload_failures(fatigue.material, self.points, self.site_at))
        assert prediction  # the case has been checked for a fatigue limit
        return prediction

    def governing(self, prediction: LifePrediction, factor: float = 1.0) -> "_Assessed":
        """Keep only the points that a prediction names, and multiply their stresses by a factor."""
        rows = np.unique([failure.site.point for failure in prediction.failures if failure.site.point is not None])
        return replace(
            self,
            points=self.points.some(rows, factor),
            on_surface=self.fatigue_points.some(rows, factor),
            position_of=lambda index: self.position_of(rows[index]),
        )


def run(case: Case, context: Context) -> Result:
    """Read the stresses, find the critical point, and predict its life."""
    context.progress("Reading", 0, 1)
    stresses, plan = case.read()
    context.progress("Reading", 1, 1)
    fatigue = case.fatigue
    loading = Loading(plan.matrix)
    plasticity = fatigue.plasticity(by_default=plan.is_scaled)
    search = None
    if isinstance(stresses, StressField):
        search = SurfaceSearch(case, stresses, loading, plasticity, context)
        assessed = _assess_mesh(search)
    else:
        points = _table_points(case, stresses, loading)
        points = replace(points, progress=context.progress, plasticity=plasticity, work=context.work)
        names = stresses.names
        assessed = _assess_points(case, points, names) if names else _assess_one(case, points, stresses)

    prediction = assessed.predict(fatigue)
    _warn(case, assessed, prediction, context)
    if plan.is_scaled and not plasticity:
        _offer_neuber(case, context)

    position = {f"life_{name}": value for name, value in prediction.governing.site.position.items()}
    summary = conclusion.summary(prediction) | histories.summary(prediction, plan.duration)
    summary |= position | assessed.summary
    summary |= _reliability(fatigue, assessed, prediction, plan.duration, context)
    path = loading.path(assessed.cases)
    (history,) = loading.extremes(assessed.cases[None])
    tables = {"sites": conclusion.sites_table(prediction)} | assessed.tables
    tables["rainflow"] = histories.rainflow_table(prediction)
    tables["criteria"] = fatigue.compare(history)
    steps = path.kept_steps()
    tables["history"] = history_table(path.at(steps), step=steps + 1)

    def visuals() -> Iterator[Visual]:
        yield from charts.mesh(search, summary) if search else ()
        yield from histories.charts(prediction)
        yield from charts.point(path, history, fatigue)

    result = Result("assess", summary, tables, _verdict(prediction, summary, list(position), context), visuals=visuals)
    if context.brief:
        return result
    return influence_at_points(fatigue, assessed.fatigue_points, assessed.site_at, prediction).added_to(result)


def _reliability(
    fatigue: FatigueModel, assessed: _Assessed, prediction: LifePrediction, duration: float | None, context: Context
) -> Row:
    """Return the scatter of the life and, if the case asks for a survival, the design life and the allowable load."""
    scatter = reliability.life_scatter(fatigue, prediction, assessed.points.has_gradient)
    weak = reliability.weak_part(fatigue, scatter)
    reliability.warn(scatter, weak, context)
    found = reliability.summary(prediction, scatter, weak, duration)
    if weak:

        def safety_factor(factor: float) -> float:
            return min(map(weak.safety_factor, assessed.governing(prediction, factor).predict(fatigue).failures))

        # Neuber's rule cannot show that the section holds, so it never justifies raising the load past its strength.
        elastic = overload_failures(fatigue.material, replace(assessed.points, plasticity=None), assessed.site_at)
        highest = max(1.0, *(failure.safety_factor for failure in elastic)) if elastic else np.inf
        found[design_allowable(LOAD).name] = min(allowable_load(safety_factor, 1.0).load, highest)
    return found


def _verdict(prediction: LifePrediction, summary: Row, position: list[str], context: Context) -> str:
    """Write the verdict. `position` names the results that locate the shortest life."""
    reservations = conclusion.reservations(context.notices, UNSAFE)
    sentences = [
        "MESH TOO COARSE." if summary.get("mesh_too_coarse") else "",
        conclusion.verdict(prediction, summary, reservations),
        histories.verdict(summary),
        reliability.verdict(summary, LOAD),
    ]
    if all(np.isinf(failure.safety_factor) for failure in prediction.failures if failure.initiation):
        sentences.append("The stress does not cycle, so there is no fatigue.")
    elif "life_node" in position:
        sentences.append("The shortest life is at point {life_node}.")
    elif position:
        sentences.append(f"The shortest life is at ({', '.join(f'{{{name}}}' for name in position)}).")
    return " ".join(filter(None, sentences))


def _assess_mesh(search: SurfaceSearch) -> _Assessed:
    """Assess the whole surface of a mesh, and the points that the case asks for."""
    spots = search.hot_spots()
    tables = {"hot_spots": [{"rank": rank} | spot.row for rank, spot in enumerate(spots, 1)]}
    tables["points"] = [search.nearest(position).row for position in search.case.surface.points]
    search.context.meshes.append({"nodes": len(search.field.points), "surface_sites": len(search.values)})

    def position_of(index: int) -> Row:
        return search.position(search.field.points[search.sites.nodes[index]])

    highest = spots[0]
    return _Assessed(search.points, position_of, highest.row, highest.cases, tables, search.fatigue_points)


def _table_points(case: Case, table: StressTable, loading: Loading) -> Points:
    """Return the points of a table, which are used as they are, or the one point at the end of a path."""
    cost = max(table.stress.shape[1], 20)
    if table.depths is None:
        return Points(len(table.stress), lambda rows, _: table.stress[rows], cost, has_gradient=False, loading=loading)
    at_limit, _ = _at_depth(case, table)

    def read(_: Array, length: float | None) -> Array:
        return (at_limit if length is None else _at_length(case, table, length))[None]

    return Points(1, read, cost, loading=loading)


def _assess_points(case: Case, points: Points, names: list[str]) -> _Assessed:
    """Assess several points of a table."""
    fatigue = case.fatigue
    wanted = case.surface.hot_spots
    # The quick search for the critical plane picks the candidates, and the thorough one ranks them.
    candidates = np.argsort(-points.evaluate_shared("Critical planes", fatigue.screen), kind="stable")[: wanted + 10]
    exact, _ = fatigue.chosen(points.histories(candidates))
    top = candidates[np.argsort(-exact, kind="stable")][:wanted]
    spots = [{"node": names[index]} | fatigue.describe(points.history(index)) for index in top]
    tables = {"hot_spots": [{"rank": rank} | row for rank, row in enumerate(spots, 1)]}
    return _Assessed(points, lambda i: {"node": names[i]}, spots[0], points.cases(top[:1])[0], tables)


def _assess_one(case: Case, point: Points, table: StressTable) -> _Assessed:
    """Assess one point of a table, or one path into the part."""
    _, too_coarse = _at_depth(case, table)
    summary = case.fatigue.describe(point.history(0)) | {"mesh_too_coarse": too_coarse}
    return _Assessed(point, lambda _: {}, summary, point.cases(np.array([0]))[0])


def _warn(case: Case, assessed: _Assessed, prediction: LifePrediction, context: Context) -> None:
    fatigue = case.fatigue
    points = assessed.fatigue_points
    conclusion.warn(prediction, context)
    first = next(failure.site.point for failure in prediction.failures if failure.initiation)
    assert first is not None
    warn_of_material(fatigue, points.history(first), context)
    if any(row.get("mesh_too_coarse") for row in [assessed.summary, *assessed.tables.get("points", [])]):
        context.warn(
            MESH_TOO_COARSE,
            "The mesh is TOO COARSE for the critical distance L: "
            "nodes near the surface should be no more than L/4 apart.",
        )
    warn_if_not_all_counted(points.doubt, context)
    warn_of_overload(case.material, assessed.points, ABOVE_YIELD, "at its peak", context)
    warn_of_plasticity(case.material, points, case.assessment.plasticity is not None, "at its peak", context)
    fatigue.warn(assessed.summary, context, "the most stressed point")


def _offer_neuber(case: Case, context: Context) -> None:
    """Say which properties Neuber's rule lacks, if the stress exceeds the yield strength."""
    missing = [name for name in NEUBER_NEEDS if not getattr(case.material, name)]
    yields = any(notice.code == ABOVE_YIELD.code for notice in context.notices)
    if yields and case.assessment.plasticity is None:
        needs = f"{', '.join(missing)}{case.material.hint(*missing)}"
        context.warn(
            NO_PLASTICITY, f"If the stress is that of a notch, Neuber's rule could correct it. It needs {needs}."
        )


def _at_length(case: Case, table: StressTable, length: float) -> Array:
    """Return the stresses of a path at another critical distance (mm). They are NaN if the path is too short."""
    assert table.depths is not None
    _, bottom = depth_range(case.assessment.averaging, length)
    if table.depths[-1] < bottom - 1e-3 * length:
        return np.full(table.stress.shape[1:], np.nan)
    steps, _ = effective_stress_on_path(table.depths, table.stress, case.assessment.averaging, length)
    return steps


def _at_depth(case: Case, table: StressTable) -> tuple[Array, bool | None]:
    """Return the stress of each step at L/2, or averaged over 2L, and whether the path's points are too far apart."""
    if table.depths is None:
        return table.stress[0], None
    length = case.material.get("critical_distance", "this case")
    depths = table.depths
    top, bottom = depth_range(case.assessment.averaging, length)
    if depths[0] > top + 1e-3 * length or depths[-1] < bottom - 1e-3 * length:
        raise InputError(
            f"{case.stress.file} runs from {depths[0]:g} to {depths[-1]:g} mm deep, "
            f"but the {case.assessment.averaging} method needs {top:g} to {bottom:g} mm"
        )
    history, widest = effective_stress_on_path(depths, table.stress, case.assessment.averaging, length)
    return history, widest > 0.2501 * length
