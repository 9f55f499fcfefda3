"""Which estimated property of a steel moves a life prediction most, and so which test is worth its cost."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from fretlife.errors import InputError
from fretlife.life.prediction import LifePrediction
from fretlife.materials import Material
from fretlife.materials.terms import LABELS
from fretlife.result import Result, Row
from fretlife.result.figures import Chart, Series, Visual
from fretlife.result.names import Quantity
from fretlife.studies.common.context import Progress, silent
from fretlife.studies.common.steel.results import INFLUENCE, MOST_INFLUENTIAL

Predict = Callable[[Material], LifePrediction | None]

# The test that would replace each estimate that can be independent of the others.
_TESTS = {
    "tensile_strength": "a tensile test",
    "yield_strength": "a tensile test",
    "axial_limit": "a staircase test of the fatigue limit",
    "torsion_limit": "a fatigue limit test in torsion",
    "pulsating_limit": "a fatigue limit test at R = 0",
    "sn_slopes": "S-N tests at two or more amplitudes",
    "fatigue_ductility_coefficient": "strain-controlled fatigue tests",
    "cyclic_strength_coefficient": "an incremental step test of the cyclic curve",
    "critical_distance": "a fatigue limit test of a sharp notch",
}
_NO_EFFECT = 1.001
_LIVES = 1.0, 1e12  # lives are compared and drawn within this range


@dataclass(frozen=True)
class Influence:
    """How far each estimate moves a prediction. It is empty if nothing is estimated.

    Parameters
    ----------
    rows : a row for each estimate, with the most influential first
    by_life : whether they are ranked by the life, as they are if failure is expected, or by the safety factor
    centre : that life or safety factor, with every estimate at its own value
    sentences : what the verdict says of them
    """

    rows: list[Row] = field(default_factory=list)
    by_life: bool = False
    centre: float = math.nan
    sentences: str = ""

    def added_to(self, result: Result, scope: str = "") -> Result:
        """Return the result with the table, the most influential estimate, the sentences and the chart.

        `scope` is a sentence that says which load was assessed, if that is not the whole load of the case.
        """
        if not self.rows:
            return result

        def visuals() -> Iterator[Visual]:
            yield from result.visuals()
            yield self._chart(scope)

        summary = result.summary | ({MOST_INFLUENTIAL.name: self.rows[0]["property"]} if self.sentences else {})
        tables = result.tables | {INFLUENCE.name: self.rows}
        verdict = " ".join(filter(None, [result.verdict, self.sentences, scope]))
        return replace(result, summary=summary, tables=tables, verdict=verdict, visuals=visuals)

    def _chart(self, scope: str) -> Chart:
        order = self.rows[::-1]
        ends = [_ends(row, self.by_life) for row in order]
        places = range(len(order))
        series = [Series("", each, [place, place], colour=-1) for place, each in enumerate(ends)]
        series.append(Series("low end of the estimate", [low for low, _ in ends], places, "points", 0))
        series.append(Series("high end of the estimate", [high for _, high in ends], places, "open", 1))
        return Chart(
            "How far each estimate moves the answer",
            Quantity("predicted life" if self.by_life else "smallest safety factor"),
            Quantity("estimate"),
            series,
            log="x" if self.by_life else "",
            x_marks={"as estimated": self.centre},
            y_names=[LABELS[row["property"]] for row in order],
            caption=f"Each estimate moves over its uncertainty, with those that follow from it. {scope}".strip(),
        )


def influence_of_estimates(material: Material, predict: Predict, progress: Progress = silent) -> Influence:
    """Move each independent estimate to both ends of its uncertainty, and rank the estimates by their effect.

    `predict` gives the prediction for a material. It may return None, or raise `InputError`, if there is none: a longer
    L may not fit in the part. That end is then left blank. An estimate with no effect is not listed, unless it is L.
    """
    uncertain = {key: each.uncertainty for key, each in material.estimates.items() if each.uncertainty}
    central = _attempt(predict, material) if uncertain else None
    if central is None or math.isinf(central.safety_factor):
        return Influence()
    by_life = central.failure_expected and central.cycles is not None and central.cycles > 0
    centre = _bounded(central.cycles) if by_life else central.safety_factor
    rows = []
    for done, (key, factor) in enumerate(uncertain.items()):
        progress("Estimated properties", done, len(uncertain))
        row: Row = {"property": key, "uncertainty": factor, "test": _TESTS[key]}
        for end, scale in ("low", 1 / factor), ("high", factor):
            varied = material.varied(key, scale)
            prediction = _attempt(predict, varied)
            if prediction is None and key != "critical_distance":  # the L that follows may not fit, so L is kept
                prediction = _attempt(
                    predict, varied.model_copy(update={"critical_distance": material.critical_distance})
                )
            row[f"{end}_life_cycles"] = prediction.cycles if prediction else None
            row[f"{end}_safety_factor"] = prediction.safety_factor if prediction else None
        values = [centre, *(value for value in _ends(row, by_life) if value > 0)]
        row["spread"] = max(values) / min(values) if centre else 1.0
        if row["spread"] > _NO_EFFECT or key == "critical_distance":
            rows.append(row)
    progress("Estimated properties", len(uncertain), len(uncertain))
    rows.sort(key=lambda row: -row["spread"])
    return Influence(rows, by_life, centre, _sentences(rows, by_life, central.failure_expected))


def _attempt(predict: Predict, material: Material) -> LifePrediction | None:
    try:
        return predict(material)
    except InputError:
        return None


def _bounded(cycles: float | None) -> float:
    return math.nan if cycles is None else min(max(cycles, _LIVES[0]), _LIVES[1])


def _ends(row: Row, by_life: bool) -> list[float]:
    """The life or the safety factor at the low and the high end of an estimate. It is NaN if there is none."""
    if by_life:
        return [_bounded(row[f"{end}_life_cycles"]) for end in ("low", "high")]
    factors = [row[f"{end}_safety_factor"] for end in ("low", "high")]
    return [math.nan if factor is None or math.isinf(factor) else factor for factor in factors]


def _sentences(rows: list[Row], by_life: bool, fails: bool) -> str:
    """Write which estimate matters most, how far L moves the answer, and whether an estimate can bring failure."""
    effective = [row for row in rows if row["spread"] > _NO_EFFECT]
    if not effective:
        return ""

    def moves(row: Row) -> str:
        ratio = f"{float(format(row['spread'], '.2g')):,.0f}" if row["spread"] >= 10 else f"{row['spread']:.2f}"
        return f"moves the {'life' if by_life else 'safety factor'} over a range of {ratio} to 1"

    first = effective[0]
    sentences = [
        f"Of the estimated properties, the {LABELS[first['property']]} matters most: its uncertainty {moves(first)}.",
        *(f"That of L {moves(row)}." for row in effective[1:] if row["property"] == "critical_distance"),
        f"The most useful test is {first['test']}.",
    ]
    if not fails and any(factor <= 1 for row in effective for factor in _ends(row, by_life=False)):
        sentences.append("Failure is possible within the uncertainty of the estimates.")
    return " ".join(sentences)
