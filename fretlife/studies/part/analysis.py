"""The stress concentration factors of a part and, under loads, its life."""

from collections.abc import Iterator
from dataclasses import dataclass

from fretlife._util.wording import listed
from fretlife.result import Result, Row
from fretlife.result.figures import Visual
from fretlife.solvers.part.field import LOADS
from fretlife.studies.common.context import Context
from fretlife.studies.common.crack import outcome as crack_results
from fretlife.studies.common.multiaxial import conclusion, histories, reliability
from fretlife.studies.part import comparison
from fretlife.studies.part.assessment import AssessedPart, assess
from fretlife.studies.part.case import Case
from fretlife.studies.part.inputs import Inputs
from fretlife.studies.part.results import LOAD_FACTOR, UNSAFE
from fretlife.studies.part.solution import SolvedPart, solve

_UNDER = {"tension": "in tension", "bending": "in bending", "torsion": "in torsion", "pressure": "under pressure"}


@dataclass(frozen=True)
class _Design:
    """One design, solved. It is `assessed` if it has loads."""

    solved: SolvedPart
    assessed: AssessedPart | None

    @classmethod
    def of(cls, inputs: Inputs, context: Context) -> "_Design":
        solved = solve(inputs, context)
        return cls(solved, assess(solved, context) if inputs.case.has_loads else None)

    @property
    def summary(self) -> Row:
        found = self.solved.summary() | (self.assessed.summary if self.assessed else {})
        return {name: value for name, value in found.items() if value is not None}


def run(case: Case, context: Context) -> Result:
    """Solve the part and each of its variants, and predict their lives if the case has loads."""
    inputs = case.read()
    variants = {name: variant.read() for name, variant in context.variants.items()}
    for variant in variants.values():
        comparison.check_comparable(inputs, variant)
    base = _Design.of(inputs, context.about(case.name, prefixed=False) if context.variants else context)
    assessed = base.assessed
    summary = base.summary
    tables = {"factors": base.solved.factors(), "notches": base.solved.notches()}
    sentences = [_about_life(assessed, summary, context) if assessed else "", _about_factors(summary)]
    if assessed:
        tables |= _life_tables(assessed, context)
    if context.variants:
        summaries = {case.name: summary}
        for name in context.track(list(context.variants), "Variants"):
            summaries[name] = _Design.of(variants[name], context.about(name)).summary
        tables["variants"], best, sentence = comparison.compare(summaries)
        summary |= best
        sentences.append(sentence)

    def visuals() -> Iterator[Visual]:
        from fretlife.studies.part import charts

        yield from charts.visuals(base.solved, assessed, result.tables)

    result = Result("part", summary, tables, " ".join(filter(None, sentences)), visuals=visuals)
    if assessed is None or context.brief or context.linked:
        return result
    scope = "The estimates are compared under the most severe block alone." if assessed.duty else ""
    return assessed.influence(context.progress).added_to(result, scope)


def _life_tables(assessed: AssessedPart, context: Context) -> dict[str, list[Row]]:
    tables = {"sites": conclusion.sites_table(assessed.prediction)}
    tables["crack"] = crack_results.table(assessed.crack) if assessed.crack else []
    if assessed.duty:
        return tables | assessed.duty.tables()
    if context.linked and assessed.summary.get("bending_rotates"):
        tables["life_curve"] = assessed.life_curve()
    return tables | {"rainflow": histories.rainflow_table(assessed.prediction)}


def _about_factors(summary: Row) -> str:
    """Write the sentences about Kt and the fatigue notch factor."""

    def values(factor: str) -> str:
        return listed([f"{{{factor}_{load}}} {_UNDER[load]}" for load in LOADS if f"{factor}_{load}" in summary])

    if summary["sharp_corners"]:
        sentences = ["The outline has a sharp inner corner, where the stress is singular, so it has no finite Kt."]
        if summary["notch_count"] > summary["sharp_corners"]:
            sentences.append("The table of notches gives the Kt of the rounded ones.")
        if not values("kf"):
            sentences.append("To judge the corner, give material.critical_distance, or a steel's tensile strength.")
    else:
        sentences = [f"The stress concentration factor Kt is {values('kt')}."]
    if values("handbook_kt"):
        sentences.append(f"The handbook's formula gives {values('handbook_kt')}.")
    if values("kf") and "failure_expected" not in summary:
        sentences.append(
            f"At the critical distance below a notch, the largest fatigue notch factor Kf is {values('kf')}."
        )
    return " ".join(sentences)


def _about_life(assessed: AssessedPart, summary: Row, context: Context) -> str:
    """Write the sentences about the life and the allowable load."""
    factor = summary.get("allowable_load_factor")
    under = f" Under {assessed.duty.severest_phrase}, the" if assessed.duty else " The"
    allowable = ""
    if not (assessed.duty.cycles if assessed.duty else assessed.loads.amplitudes).any():
        allowable = "The loads do not cycle, so there is no fatigue."
    elif factor == 0:
        allowable = "Failure is expected at any amplitude of the loads."
    elif factor and factor < float("inf"):
        allowable = f"{under} amplitudes may be multiplied by {{allowable_load_factor}} before failure is expected."
        if "predicted_allowable_bending_moment_kn_m" in summary:
            allowable = f"{under} allowable bending moment is {{predicted_allowable_bending_moment_kn_m}}."
    in_hours = histories.verdict(summary) if assessed.prediction.governing.initiation else ""
    in_hours = assessed.duty.life_sentences() if assessed.duty else in_hours
    then = f"{in_hours} {allowable.strip()}".strip()
    first = conclusion.verdict(assessed.prediction, summary, conclusion.reservations(context.notices, UNSAFE), then)
    return f"{first} {reliability.verdict(summary, LOAD_FACTOR)}".strip()
