"""Solves a case and its variants in the same way, and ranks them by their hours or their allowable loads."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from fretlife._util.blas import one_thread
from fretlife.errors import InputError
from fretlife.result import Result, Row
from fretlife.result.figures import Chart, SlowChart, Visual
from fretlife.result.names import Term
from fretlife.studies.common.contact import charts, variants
from fretlife.studies.common.contact.calibration import calibrate
from fretlife.studies.common.contact.case import ContactCase
from fretlife.studies.common.contact.design import ContactKind, SolvedDesign
from fretlife.studies.common.contact.duty import assess
from fretlife.studies.common.contact.outcome import DesignOutcome, with_map_path
from fretlife.studies.common.contact.results import NO_LIMIT_LINE, SLIP_IGNORED, UNSAFE
from fretlife.studies.common.contact.stress_slip import Calibration, MapPath, map_results, path_table
from fretlife.studies.common.contact.tested import TestedDesigns
from fretlife.studies.common.context import Context
from fretlife.studies.common.crack import outcome as crack_results
from fretlife.studies.common.crack.charts import crack_charts
from fretlife.studies.common.duty import charts as duty_charts
from fretlife.studies.common.duty.outcome import hours_to_rank_by
from fretlife.studies.common.multiaxial import conclusion, histories, reliability

SolveDuty = Callable[[Calibration | None, Any, Context], SolvedDesign]


@dataclass(frozen=True)
class Comparison:
    """The result of a whole case, with the base design and the calibration, from which more loads can be solved."""

    result: Result
    base: SolvedDesign
    calibration: Calibration | None

    def duty_charts(self) -> Iterator[Visual]:
        """Yield the figures of the duty, if the case has one."""
        if self.base.duty:
            yield from duty_charts.damage(self.result.tables["duty"])
            yield from duty_charts.ranking(self.result.tables.get("variants", []))


@one_thread()
def compare(
    kind: ContactKind,
    case: ContactCase,
    context: Context,
    always_on_map: bool = True,
    solve_duty: SolveDuty | None = None,
) -> Comparison:
    """Solve a case and its variants. Return the base design's results, with the ranking of all designs.

    If `always_on_map` is false, a single design with no `[map]` section is placed on the stress-slip map only when the
    report draws that figure. If the case has a duty, `solve_duty` solves each design, and `context.tested` must hold
    every design without its duty.
    """
    cases: dict[str, ContactCase] = {case.name: case} | context.variants
    has_map_properties = all(each.has_map_properties for each in cases.values())
    if case.map.model_fields_set and not has_map_properties:
        raise InputError("the stress-slip map needs critical_distance, axial_limit and torsion_limit in every variant")
    wants_map = bool(case.map.model_fields_set or context.variants)
    wants_paths = wants_map and not context.brief
    designs: dict[str, SolvedDesign] = {}

    def about(name: str) -> Context:
        is_base = name == case.name
        return replace(context.about(name, prefixed=not is_base), linked=context.linked and is_base)

    def solved(name: str) -> SolvedDesign:
        if name not in designs:
            designs[name] = kind.solve(cases[name], about(name))
        return designs[name]

    calibration = None
    wants_calibration = has_map_properties and (always_on_map or wants_map)
    if solve_duty:  # the limit line decides which block is the most severe, so it is needed first
        calibration = _calibrate(kind, cases, solved, context) if wants_calibration else None
        kind = replace(kind, solve=partial(solve_duty, calibration))

    beginnings = {name: partial(variants.begin, kind, each) for name, each in context.variants.items()}
    with context.helpers(beginnings) as share:
        base = solved(case.name)
        if wants_calibration and not calibration:
            calibration = _calibrate(kind, cases, solved, context)

        # The designs that the calibration did not need are shared with the helper processes.
        others = [name for name in cases if name not in designs]
        for name in others:
            cases[name].read()  # so that its files are recorded here, whichever process solves it
        pending = share({name: variants.VariantTask(kind, cases[name], calibration, wants_paths) for name in others})
        outcomes = {name: assess(kind, design, calibration, about(name)) for name, design in designs.items()}
        if wants_paths:
            outcomes = {name: with_map_path(kind, designs[name], calibration, each) for name, each in outcomes.items()}
        for name, outcome in zip(context.track(others, "Designs"), pending, strict=True):
            outcomes[name] = outcome
            context.adopt_variant(name, outcome.notices, outcome.meshes)

    outcomes = {name: outcomes[name] for name in cases}
    if any(each.prediction for each in outcomes.values()) and not (calibration and calibration.line):
        context.warn(NO_LIMIT_LINE, SLIP_IGNORED)
    result = _result(kind, base, outcomes, calibration, context)

    def stress_slip_map(path: MapPath) -> Chart:
        shown = calibration or Calibration(path.torsion_limit)
        paths = result.tables.get("paths")
        if not paths:
            placed = map_results(path, shown, kind.load.name, context.aside())
            paths = path_table(path, placed, shown, kind.load.name)
        return charts.stress_slip_map(shown, paths, {name: each.summary for name, each in outcomes.items()})

    def visuals() -> Iterator[Visual]:
        if base.path and has_map_properties:
            yield SlowChart(partial(stress_slip_map, base.path))
        yield from charts.ranking(result.tables.get("variants", []), kind.load)
        yield from histories.charts(outcomes[case.name].prediction)
        if crack := outcomes[case.name].crack:
            yield from crack_charts(crack)
        yield from base.result.visuals()

    scope = "The influence of the estimates is for the most severe block alone." if base.duty else ""
    return Comparison(
        outcomes[case.name].influence.added_to(replace(result, visuals=visuals), scope), base, calibration
    )


def _calibrate(
    kind: ContactKind, cases: dict[str, ContactCase], solved: Callable[[str], SolvedDesign], context: Context
) -> Calibration:
    """Calibrate the stress-slip map on the tests of the base design's `[map]` section."""
    base = next(iter(cases.values()))
    load_key = kind.load.name.removesuffix(kind.load.unit.suffix)
    torsion_limit = base.fatigue.material.given("torsion_limit")
    tested = TestedDesigns(kind, cases, solved, context)
    return calibrate(base.map, base.read_tests(load_key), load_key, torsion_limit, tested, context)


def _result(
    kind: ContactKind,
    base: SolvedDesign,
    outcomes: dict[str, DesignOutcome],
    calibration: Calibration | None,
    context: Context,
) -> Result:
    """Assemble the base design's summary, the tables and the verdict."""
    own = outcomes[base.case.name]
    ranking = _ranking(outcomes) if len(outcomes) > 1 else []
    tables = {
        "sites": conclusion.sites_table(own.prediction) if own.prediction else [],
        "variants": ranking,
        "map_tests": calibration.tests if calibration else [],
        "paths": [row for each in outcomes.values() for row in each.path],
        "crack": crack_results.table(own.crack) if own.crack else [],
        "life_curve": own.life_curve,
        "rainflow": histories.rainflow_table(own.prediction) if own.prediction else [],
    }
    summary = own.summary | {"best_variant": ranking[0]["name"] if ranking else None}
    sentences = []
    if own.prediction:
        notices = [notice for notice in context.notices if notice.subject in (None, base.case.name)]
        reservations = conclusion.reservations(notices, {**UNSAFE, **kind.unsafe})
        after_life = [*_duty_sentences(base), _allowable_sentence(own, kind.load)]
        sentences.append(
            conclusion.verdict(own.prediction, own.summary, reservations, " ".join(filter(None, after_life)))
        )
        sentences.append(histories.verdict(own.summary))
        sentences.append(reliability.verdict(own.summary, kind.load))
    else:
        sentences += filter(None, _duty_sentences(base))
    sentences.append(base.result.verdict)
    if ranking:
        sentences.append("The strongest design is “{best_variant}”.")
    if base.duty:
        tables |= base.duty.outcome.tables()
    return Result(base.result.kind, summary, tables | base.result.tables, " ".join(filter(None, sentences)))


def _duty_sentences(design: SolvedDesign) -> list[str]:
    """Give the hours of a duty, and say for which load the other results are."""
    if design.duty is None:
        return []
    duty = design.duty.outcome
    if design.duty.slides:
        return [f"It slides under the loads of {duty.severest_phrase}, so the stresses are for a fraction of them."]
    return [duty.life_sentences(), f"Stresses and allowable loads are for {duty.severest_phrase}."]


def _allowable_sentence(outcome: DesignOutcome, load: Term) -> str:
    if outcome.allowable is None or math.isinf(outcome.allowable.load):
        return ""
    if not outcome.allowable.load:
        return "No load amplitude is allowable, because of {allowable_governed_by}."
    return f"The allowable {load.label} is {{predicted_allowable_{load.name}}}, limited by {{allowable_governed_by}}."


def _ranking(outcomes: dict[str, DesignOutcome]) -> list[Row]:
    """Rank the designs by their hours under a duty, then by allowable load, life, shear stress amplitude and slip."""

    def strength(name: str) -> tuple[float, ...]:
        outcome = outcomes[name]
        allowable = outcome.allowable.load if outcome.allowable else -math.inf
        cycles = outcome.prediction.cycles if outcome.prediction else None
        life = -1 if cycles is None else cycles
        shear_amplitude = outcome.summary.get("tau_a_mpa", math.inf)
        slip_amplitude = outcome.summary["slip_amplitude_um"]
        hours = hours_to_rank_by(outcome.summary) if "duty_hours" in outcome.summary else 0.0
        return hours, allowable, life, -shear_amplitude, -slip_amplitude

    order = sorted(outcomes, key=strength, reverse=True)
    return [{"name": name, "rank": rank} | outcomes[name].summary for rank, name in enumerate(order, 1)]
