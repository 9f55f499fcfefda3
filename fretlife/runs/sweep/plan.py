"""The points that a `[sweep]` table asks for."""

import itertools
import math
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from fretlife._util.arrays import Array
from fretlife.errors import InputError
from fretlife.inputs.case import units
from fretlife.inputs.case.case_file import flatten
from fretlife.inputs.case.schema import Count, Duration, Positive, Section, choice, validate
from fretlife.inputs.points_table import read_points
from fretlife.inputs.tables.table_file import TableFile
from fretlife.runs.document import naming
from fretlife.runs.sweep.pool import WORKER_WAIT
from fretlife.runs.sweep.tested import KeyRoles

MAX_POINTS = 20_000
Point = dict[str, Any]  # the value of each varied key


def as_number(value: Any, reference: Any) -> float:
    """A value of a case as a number in the unit of `reference`: "2 cm" is 20 if the reference is "1 mm"."""
    if isinstance(value, str) and isinstance(reference, str):
        return units.in_unit_of(value, reference)
    if type(value) in (int, float) and type(reference) in (int, float) and math.isfinite(value):
        return value
    raise InputError(f"{value!r} and {reference!r} must both be numbers, or both have units")


def as_case_values(numbers: Array, reference: Any) -> list[Any]:
    """Numbers as a case would give them, to ten digits, and with the unit of `reference` if it has one."""
    written = [f"{x:.10g}" for x in numbers]
    return [f"{x} {units.split(reference)[1]}" if isinstance(reference, str) else float(x) for x in written]


class Range(Section):
    """Values of one key from `from` to `to`, in equal steps or equal ratios."""

    start: Any = Field(alias="from", description="The first value. Every value is written in its unit.")
    to: Any = Field(description="The last value.")
    points: Annotated[Count, Field(ge=2, le=MAX_POINTS)] = Field(
        description="The number of values, including both ends."
    )
    spacing: Annotated[Literal["linear", "log"], choice] = Field(
        "linear", description="Whether the values rise in equal steps or in equal ratios."
    )

    def values(self) -> list[Any]:
        """Every value of the range, in the unit of `from`."""
        first = as_number(self.start, self.start)
        last = as_number(self.to, self.start)
        if self.spacing == "log" and min(first, last) <= 0:
            raise InputError("a range with log spacing must lie above zero")
        return as_case_values(
            (np.geomspace if self.spacing == "log" else np.linspace)(first, last, self.points), self.start
        )


class Distribution(Section):
    """The probability distribution from which one key is sampled."""

    distribution: Annotated[Literal["uniform", "log-uniform", "normal", "lognormal"], choice] = Field(
        description="The probability distribution from which the key's values are sampled."
    )
    start: Any = Field(
        None,
        alias="from",
        description="The lower bound. For a normal or lognormal distribution it is optional, and truncates it.",
    )
    to: Any = Field(
        None, description="The upper bound. For a normal or lognormal distribution it is optional, and truncates it."
    )
    mean: Any = Field(None, description="The mean of a normal distribution.")
    deviation: Any = Field(None, description="The standard deviation of a normal distribution.")
    median: Any = Field(None, description="The median of a lognormal distribution.")
    scatter: Positive | None = Field(
        None, description="The standard deviation of the natural logarithm, for a lognormal distribution."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        keys = {"normal": ["mean", "deviation"], "lognormal": ["median", "scatter"]}.get(
            self.distribution, ["start", "to"]
        )
        self.need(f"a {self.distribution} distribution", *keys)
        self.forbid(f"a {self.distribution} distribution", *{"mean", "deviation", "median", "scatter"} - set(keys))
        return self

    def quantiles(self, probabilities: Array) -> list[Any]:
        """The value at each cumulative probability, as a case would give it."""
        from scipy.special import ndtr, ndtri

        reference = next(value for value in (self.mean, self.median, self.start) if value is not None)
        logarithmic = self.distribution.startswith("log")

        def scaled(value: Any, absent: float = 0.0) -> float:
            if value is not None and logarithmic and as_number(value, reference) <= 0:
                raise InputError(f"a {self.distribution} distribution needs values above zero")
            return absent if value is None else (math.log if logarithmic else float)(as_number(value, reference))

        low = scaled(self.start, -math.inf)
        high = scaled(self.to, math.inf)
        centre = scaled(reference)
        width = self.scatter or (1 if self.deviation is None else as_number(self.deviation, reference))
        if low >= high or width <= 0:
            raise InputError("`from` must be below `to`, and `deviation` must be above zero")
        if "uniform" in self.distribution:
            values = low + probabilities * (high - low)
        else:  # the inverse of a normal distribution that is truncated at `low` and `high`
            below, above = ndtr((np.array([low, high]) - centre) / width)
            values = centre + width * ndtri(below + probabilities * (above - below))
        return as_case_values(np.exp(values) if logarithmic else values, reference)


class RunOptions(KeyRoles):
    """The options that a sweep and a search have in common."""

    seed: Annotated[int, Field(strict=True, ge=0)] = Field(
        0, description="The seed of the random numbers. The same seed gives the same points."
    )
    time_limit: Annotated[Duration, Field(le=2e6)] = Field(
        3600.0, description="The longest time that one point may take. A point that takes longer is reported as failed."
    )
    worker_wait: Duration = Field(WORKER_WAIT, description="How long to wait while a Dask scheduler has no workers.")


class Options(RunOptions):
    """The keys of `[sweep]` that are not keys of the case."""

    points: list[dict[str, Any]] = Field(
        [], description="A list of points. Each is a table of dotted keys and their values."
    )
    table: TableFile | None = Field(
        None,
        description="Instead of `points`: a file with one row for each point, and dotted keys as its headings.",
    )
    samples: Annotated[Count, Field(ge=2, le=MAX_POINTS)] | None = Field(
        None, description="The number of Latin hypercube samples of the keys that are given a distribution."
    )
    outputs: list[str] = Field(
        [], description="The names of the results to plot and tabulate. By default, the results that vary."
    )
    fit: list[str] = Field([], description="The names of the results to which a formula is fitted.")
    fit_tolerance: Annotated[Positive, Field(le=0.5)] = Field(
        0.01, description="The relative error that a fitted formula may have, as a fraction: 0.01 is 1%."
    )


@dataclass(frozen=True)
class Plan:
    """A sweep's options, its points in order, and the keys that are sampled from distributions."""

    options: Options
    points: list[Point]
    sampled: list[str]


def plan(table: Any, folder: Path) -> Plan:
    """Validate a `[sweep]` table and list its points. Files are found from `folder`.

    The points are every combination of the given rows, the lists and ranges, and the samples. The last varies fastest.
    """
    if not isinstance(table, Mapping):
        raise InputError('sweep: should be a table of keys, such as "profile.period" = ["1 um", "2 um"]')
    reserved = {key: value for key, value in table.items() if key in Options.model_fields}
    varied = {key: value for key, value in table.items() if key not in reserved}
    keys = flatten(varied, lambda entry: bool({"to", "from", "distribution"} & set(entry)))
    with naming("sweep"):
        options = validate(Options, reserved, folder)
        options.locate(["sweep"], reserved)
        if options.table:
            options.forbid("table", "points")
        rows = read_points(options.table, MAX_POINTS) if options.table else [flatten(row) for row in options.points]
    axes = [rows] if rows else []
    samples = {}
    for key, values in keys.items():
        with naming(f'sweep "{key}"'):
            if any(key in row for row in rows):
                raise InputError("this key is also set by the table of points; give it in one place only")
            if isinstance(values, Mapping) and "distribution" in values:
                options.need("a distribution", "samples")
                samples[key] = validate(Distribution, values).quantiles(
                    _latin_hypercube_column(int(options.given("samples")), options.seed, key)
                )
                continue
            values = validate(Range, values).values() if isinstance(values, Mapping) else values
            if not isinstance(values, list) or not values:
                raise InputError("give a list of values, a range {from, to, points} or a distribution")
            axes.append([{key: value} for value in values])
    axes += [[dict(zip(samples, row, strict=True)) for row in zip(*samples.values(), strict=True)]] if samples else []
    if not axes or (options.samples and not samples):
        raise InputError(f"sweep: there is no key {'with a distribution to sample' if options.samples else 'to vary'}")
    if (count := math.prod(map(len, axes))) > MAX_POINTS:
        raise InputError(f"sweep: {count} points is more than the limit of {MAX_POINTS}")
    points = [{key: value for part in parts for key, value in part.items()} for parts in itertools.product(*axes)]
    if any(key.split(".")[0] in ("kind", "sweep", "search") for point in points for key in point):
        raise InputError("sweep: the keys kind, sweep and search cannot be varied")
    return Plan(options, points, list(samples))


def _latin_hypercube_column(count: int, seed: int, key: str) -> Array:
    """One random probability from each of `count` equal intervals of 0 to 1, in random order.

    Each key has its own random stream, so adding another key does not change its samples.
    """
    rng = np.random.default_rng([seed, zlib.crc32(key.encode())])
    return (rng.permutation(count) + rng.random(count)) / count


def describe(point: Mapping[str, Any]) -> str:
    """A point as text, such as "tubing.wall = 5 mm, surface.factor = 0.9"."""
    return ", ".join(f"{key} = {value}" for key, value in point.items())
