"""What a `[search]` table asks for."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from fretlife._util.arrays import Array
from fretlife.errors import InputError
from fretlife.inputs.case.case_file import flatten
from fretlife.inputs.case.schema import Count, Number, Section, choice, nearest, validate
from fretlife.result.names import Glossary, find
from fretlife.result.units import TEXT
from fretlife.runs.document import naming
from fretlife.runs.sweep.job import is_about_accuracy
from fretlife.runs.sweep.plan import MAX_POINTS, Point, RunOptions, as_case_values, as_number

MAX_KEYS = 12
_DIGITS = 4  # significant digits within a key's range; rounding keeps best.toml readable


class Interval(Section):
    """The range within which a search varies one key."""

    start: Any = Field(alias="from", description="The lower end of the range. Every value is written in its unit.")
    to: Any = Field(description="The upper end of the range.")
    spacing: Annotated[Literal["linear", "log"], choice] = Field(
        "linear", description="Whether the range is searched on a linear or a logarithmic scale."
    )

    @model_validator(mode="after")
    def _rising(self) -> Self:
        first, last = self.ends
        if first >= last or (self.spacing == "log" and first <= 0):
            raise InputError("`from` must be below `to`, and with log spacing it must be above zero")
        return self

    @property
    def ends(self) -> tuple[float, float]:
        """Both ends, as numbers in the unit of `from`."""
        return as_number(self.start, self.start), as_number(self.to, self.start)

    def at(self, fraction: float) -> Any:
        """The value at a fraction (0 to 1) of the range, rounded, as a case would give it."""
        first, last = self.ends
        value = first * (last / first) ** fraction if self.spacing == "log" else first + fraction * (last - first)
        scale = value if self.spacing == "log" else last - first
        decimals = _DIGITS - 1 - math.floor(math.log10(scale))
        rounded = np.clip([round(value, decimals)], first, last)
        return as_case_values(rounded, self.start)[0]


class Bound(Section):
    """A constraint on one result: a minimum, a maximum or both."""

    least: Number | None = Field(
        None, description="The minimum that the result may have, in the unit that ends its name."
    )
    most: Number | None = Field(
        None, description="The maximum that the result may have, in the unit that ends its name."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.least is None and self.most is None:
            raise InputError("give `least`, `most` or both")
        if self.least is not None and self.most is not None and self.least > self.most:
            raise InputError("`least` must not be above `most`")
        return self

    def margin(self, value: float) -> float:
        """The distance from the value to the nearer limit, relative to that limit. It is negative outside."""
        ends = [(sign, end) for sign, end in ((1, self.least), (-1, self.most)) if end is not None]
        return min(sign * (value - end) / (abs(end) or 1) for sign, end in ends)


class Options(RunOptions):
    """The keys of `[search]` that are not keys of the case."""

    maximise: str | None = Field(None, description="The name of the result to maximise. Give this or `minimise`.")
    minimise: str | None = Field(None, description="The name of the result to minimise.")
    bounds: dict[str, Bound] = Field(
        {}, description="Constraints on other results: a table of `least` and `most` under the name of each result."
    )
    most_points: Annotated[Count, Field(ge=12, le=MAX_POINTS)] | None = Field(
        None, description="About how many points the search may try. By default, 30 for each varied key."
    )
    quick_estimates: bool = Field(
        True,
        description="Whether to explore a contact or a threaded connection on its coarsest mesh alone. The best points "
        "are then solved in full. If false, every point is solved in full.",
    )

    @classmethod
    def expand(cls, value: Any) -> Any:
        """Accept the spellings `maximize` and `minimize` too."""
        return {key.replace("ize", "ise"): item for key, item in value.items()}

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self.one_of("maximise", "minimise")
        return self

    @property
    def objective(self) -> str:
        """The name of the result to maximise or minimise."""
        return str(self.maximise or self.minimise)

    @property
    def results(self) -> list[str]:
        """The names of the objective and of the bounded results."""
        return [self.objective, *self.bounds]


@dataclass(frozen=True)
class Plan:
    """A search's options, and the range of each key that it varies."""

    options: Options
    keys: dict[str, Interval]

    @property
    def most_points(self) -> int:
        """About how many points the search may try."""
        return self.options.most_points or 30 * len(self.keys)

    @property
    def allows_estimates(self) -> bool:
        """Whether quick estimates can guide this search. They say nothing about errors, or about finer meshes."""
        is_about_mesh = any(map(is_about_accuracy, self.options.results)) or any(
            key.startswith("mesh.") for key in self.keys
        )
        return self.options.quick_estimates and not is_about_mesh

    def point(self, fractions: Array) -> Point:
        """The point at these fractions of the keys' ranges."""
        return {
            key: each.at(float(fraction)) for (key, each), fraction in zip(self.keys.items(), fractions, strict=True)
        }


def plan(table: Any, kind: Glossary) -> Plan:
    """Validate a `[search]` table. The results that it names must be numeric results of this kind."""
    if not isinstance(table, Mapping):
        raise InputError('search: should be a table, with maximise or minimise and keys such as "profile.period"')
    reserved = {key: value for key, value in table.items() if key.replace("ize", "ise") in Options.model_fields}
    with naming("search"):
        options = validate(Options, reserved)
        for name in options.results:
            if not (term := find(kind.summary, name)) or term.unit == TEXT:
                raise InputError(
                    f'"{name}" is not a numeric result; {nearest(name, (each.name for each in kind.summary))}'
                )
    keys = {}
    varied = {key: value for key, value in table.items() if key not in reserved}
    for key, value in flatten(varied, lambda entry: bool({"from", "to"} & set(entry))).items():
        with naming(f'search "{key}"'):
            if not isinstance(value, Mapping) or key.split(".")[0] in ("kind", "sweep", "search"):
                raise InputError(
                    "a key of the case needs a range { from, to }; the other keys are "
                    + ", ".join(Options.model_fields)
                )
            keys[key] = validate(Interval, value)
    if not 1 <= len(keys) <= MAX_KEYS:
        raise InputError(f"search: give 1 to {MAX_KEYS} keys, each with a range {{ from, to }}")
    return Plan(options, keys)
