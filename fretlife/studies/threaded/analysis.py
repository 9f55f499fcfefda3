"""The analysis of a threaded connection: each design at its stated load or under its duty, and their ranking."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from fretlife._util.blas import one_thread
from fretlife.errors import InputError
from fretlife.result import Result, Row
from fretlife.result.figures import Visual
from fretlife.result.notices import Notice
from fretlife.studies.common.context import Context
from fretlife.studies.common.duty.bending import check_same_moments
from fretlife.studies.common.multiaxial import conclusion
from fretlife.studies.common.multiaxial.influence import Influence
from fretlife.studies.common.multiaxial.ranking import design_rows, rank_designs
from fretlife.studies.threaded import cautions, charts, verdict
from fretlife.studies.threaded.assessment import AssessedJoint
from fretlife.studies.threaded.case import Case
from fretlife.studies.threaded.inputs import Inputs
from fretlife.studies.threaded.results import DESIGN_COLUMNS, STRESS_ERRORS, allowable_of
from fretlife.studies.threaded.solution import models_of
from fretlife.surface.threads.joint import Joint

_EFFECT_OF_SECTION = 0.15  # on the allowable moment; see docs/theory/threads.md


class _Outcome(NamedTuple):
    """What a variant adds to the result."""

    summary: Row
    notices: list[Notice]
    meshes: list[dict[str, Any]]


@one_thread()
def run(case: Case, context: Context) -> Result:
    """Solve the connection and each of its variants, and predict their lives."""
    inputs = case.read()
    for name, variant in context.variants.items():
        try:
            _check_comparable(inputs, variant.read())
        except InputError as error:
            raise InputError(f'variant "{name}": {error}') from None
    tasks = {
        name: partial(_variant, name, variant, _surface_factor(variant, context.about(name)))
        for name, variant in context.variants.items()
    }
    own = context.about(case.name, prefixed=False) if tasks else context
    try:
        with context.helpers(dict.fromkeys(tasks, _no_preparation)) as share:
            pending = share(tasks)
            base = _BaseDesign.of(inputs, own)
            summaries = {case.name: base.summary}
            for name, outcome in zip(context.track(list(tasks), "Variants"), pending, strict=True):
                summaries[name] = outcome.summary
                context.adopt_variant(name, outcome.notices, outcome.meshes)
    finally:
        if not context.brief:  # the models take about 1 GB, and only the next point of a sweep could use them
            models_of.cache_clear()
    return base.result(summaries, {name: each.joint for name, each in {case.name: case, **context.variants}.items()})


def _check_comparable(base: Inputs, variant: Inputs) -> None:
    """Refuse a variant whose life cannot be ranked beside that of the base design."""

    def kind_of_loads(inputs: Inputs) -> tuple[bool, bool]:
        return bool(inputs.steps), bool(inputs.case.load.rotary_speed)

    if kind_of_loads(base) != kind_of_loads(variant):
        raise InputError("the designs are ranked by their lives, so all need loads of the same kind")
    if base.assessed != variant.assessed:
        raise InputError(
            "it has fatigue data for other members than the base design has, so their "
            "lives cannot be compared; give both materials their fatigue data"
        )
    check_same_moments(base, variant, "it has another outer diameter or bore")


def _surface_factor(case: Case, context: Context) -> float:
    return case.surface.value(context) if case.surface else 1.0


def _no_preparation() -> None:
    """A helper has nothing to do before it gets its variant."""


def _variant(name: str, case: Case, surface_factor: float) -> _Outcome:
    """Assess one variant. A helper process can do this."""
    context = Context.alone().about(name)
    assessed = AssessedJoint.of(case.read(), surface_factor, context)
    summary = assessed.summary(context)
    cautions.warn(assessed, summary, context)
    return _Outcome(summary, context.notices, context.meshes)


@dataclass(frozen=True)
class _BaseDesign:
    """The results of the base design. They hold no model, so that its memory is free for the variants."""

    alone: Result
    figures: charts.JointFigures | None
    influence: Influence
    scope: str

    @classmethod
    def of(cls, inputs: Inputs, context: Context) -> "_BaseDesign":
        assessed = AssessedJoint.of(inputs, _surface_factor(inputs.case, context), context)
        summary = assessed.summary(context)
        cautions.warn(assessed, summary, context)
        stresses = assessed.stresses
        tables = {"members": assessed.members(summary), "threads": stresses.threads(), "roots": stresses.roots()}
        tables["shoulder"] = stresses.shoulder()
        tables["sites"] = conclusion.sites_table(assessed.prediction) if assessed.prediction else []
        tables |= assessed.duty.tables() if assessed.duty else {}
        alone = Result("threaded", summary, tables, verdict.of_design(assessed, summary, context.notices))
        if context.brief:
            return cls(alone, None, Influence(), "")
        alone = replace(alone, tables=tables | {"torque_curve": assessed.torque_curve(context)})
        scope = "The estimates are compared under the most severe block alone." if assessed.duty else ""
        return cls(alone, charts.JointFigures.of(assessed), assessed.influence(), scope)

    @property
    def summary(self) -> Row:
        return self.alone.summary

    def result(self, summaries: dict[str, Row], joints: dict[str, Joint]) -> Result:
        """The result of the case, with the ranking of the designs that have these summaries and shapes."""
        table, best, ranking = _compared(summaries, joints) if len(summaries) > 1 else ([], {}, "")
        has_life = "failure_expected" in self.summary
        sentences = [self.alone.verdict, ranking, verdict.UNTESTED if has_life else ""]

        def visuals() -> Iterator[Visual]:
            yield from self.figures.visuals(result) if self.figures else ()

        tables = self.alone.tables | {"variants": table}
        result = Result("threaded", self.summary | best, tables, " ".join(filter(None, sentences)), visuals=visuals)
        return self.influence.added_to(result, self.scope)


def _compared(summaries: dict[str, Row], joints: dict[str, Joint]) -> tuple[list[Row], Row, str]:
    """The table of designs, the summary result that names the best, and the sentence about it."""
    if not all("governing_safety_factor" in row for row in summaries.values()):
        sentence = "To rank the designs, give the fatigue data of their materials."
        return list(design_rows(summaries, DESIGN_COLUMNS).values()), {}, sentence
    allowable = allowable_of(summaries.values()).name
    table, best, sentence = rank_designs(summaries, DESIGN_COLUMNS, allowable, STRESS_ERRORS)
    if any(row["shoulder_opens"] for row in table if row["rank"] == 1):
        sentence += " But its shoulder opens under these loads, so it can leak."
    first, second = (row.get(allowable, math.nan) for row in table[:2])
    if joints[table[0]["name"]] != joints[table[1]["name"]] and math.isclose(first, second, rel_tol=_EFFECT_OF_SECTION):
        sentence += (
            " The first two are so close that another section through the helix could reverse them; "
            "try other values of thread.first_thread."
        )
    return table, best, sentence
