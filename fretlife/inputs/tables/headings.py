"""What a heading says, and which of several columns is the one that is wanted."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from fretlife.inputs.case import units

_NARROW = str.maketrans("\uff08\uff09\uff3b\uff3d", "()[]")


@dataclass(frozen=True)
class Column:
    """A wanted column: its usual headings, best first and separated by |, and what it holds.

    `holds` is a dimension, "number", "unscaled", "text", "date", or "count": a whole number, perhaps a lower bound.
    `vague` headings are taken only if there is no usual one. A heading in which the pattern `akin` is found is never
    taken, but is named. In a `nullable` column a missing value is NaN. `hint` is said if the column is not found.
    """

    headings: str
    holds: str = "number"
    required: bool = True
    default_unit: str | None = None
    nullable: bool = False
    vague: str = ""
    akin: str = ""
    hint: str = ""

    @cached_property
    def _ranks(self) -> dict[str, int]:
        every = [*self.headings.split("|"), *filter(None, self.vague.split("|"))]
        return {fold(heading): rank for rank, heading in reversed(list(enumerate(every)))}

    def rank(self, labels: Sequence[str]) -> int | None:
        """Of a column with this heading and perhaps a description; the least is the best."""
        return min(
            (self._ranks[name] for label in labels for name in names(label) if name in self._ranks), default=None
        )

    def is_vague(self, rank: int) -> bool:
        return rank > self.headings.count("|")

    def resembles(self, labels: Sequence[str]) -> bool:
        return bool(self.akin) and any(re.search(self.akin, fold(label)) for label in labels)


def fold(name: str) -> str:
    """N° and N# number specimens, so they must not become N."""
    return re.sub(r"[\W_]+", " ", re.sub(r"\bn\.? ?[°º#]", "no", name.lower())).strip()


@lru_cache(maxsize=4096)
def names(cell: str) -> tuple[str, str]:
    """A heading folded whole, and without its unit."""
    return fold(cell), split_heading(cell)[0]


def split_heading(cell: str) -> tuple[str, str]:
    """The name and unit of headings such as "Depth (ft)", "MD[m]", "x in µm", "z / um" and "stress_mpa"."""
    cell = " ".join(cell[:300].translate(_NARROW).split())
    if match := re.fullmatch(r"(.*?)[(\[{]([^()\[\]]*)[)\]}]\W*", cell):
        return fold(match[1]), match[2].strip()
    if cell.endswith("%"):
        return fold(cell.removesuffix("%").removesuffix(" in ")), "%"
    for match in re.finditer(r" in |[ _/,]+", cell):
        if units.is_unit(cell[match.end() :]):
            return fold(cell[: match.start()]), cell[match.end() :]
    return fold(cell), cell if cell.lower() == "rpm" else ""
