"""The declarations of results, from which the terminal, the report and the reference take labels and units."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from fretlife.result.units import ERROR, NUMBER, Unit, by_suffix


@dataclass(frozen=True)
class Quantity:
    """A label and a unit, as a chart's axis needs them."""

    label: str
    unit: Unit = NUMBER


@dataclass(frozen=True)
class Term:
    """The declaration of one result: its name, unit, label and meaning.

    `{n}` in the name and the label stands for any whole number, and `{m}` for a second one.
    `words` maps a stored text value to the form that the terminal and the report show, as in
    `words={"neuber": "Neuber"}`. Other values are shown as stored. CSV and JSON files keep the stored value.
    """

    name: str
    unit: Unit
    label: str
    meaning: str
    leads: bool = False  # shown in the terminal and at the top of the report; otherwise it is a detail
    words: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def quantity(self) -> Quantity:
        """The label and the unit, for a chart's axis."""
        return Quantity(self.label, self.unit)

    def leading(self) -> "Term":
        """A copy that leads: the terminal and the top of the report show it."""
        return replace(self, leads=True)

    def prefixed(self, prefix: str, label: str, meaning: str, leads: bool = False) -> "Term":
        """A related result with the same unit and `words`, whose name is `prefix` and this one's name.

        `{}` in the new `label` stands for this one's label.
        """
        return Term(prefix + self.name, self.unit, label.format(self.label), meaning, leads, self.words)

    def error(self, leads: bool = False) -> "Term":
        """The term for this result's estimated discretisation error, which is relative."""
        name = self.name.removesuffix(self.unit.suffix) + "_error"
        meaning = f"The relative change of `{self.name}` between the last two meshes."
        return Term(name, ERROR, f"error of {self.label}", meaning, leads)


def find(terms: Iterable[Term], name: str) -> Term | None:
    """The term that declares `name`, or None. Any `{n}` and `{m}` in it are filled in from the name."""
    for term in terms:
        if term.name == name:
            return term
        if "{" in term.name and (match := re.fullmatch(re.sub(r"\{(\w)\}", r"(?P<\1>\\d+)", term.name), name)):
            return replace(term, name=name, label=term.label.format(**match.groupdict()))
    return None


@dataclass(frozen=True)
class TableTerm:
    """The declaration of one table and its columns. The terminal and the top of the report show it if it `leads`."""

    name: str
    label: str
    meaning: str
    columns: Sequence[Term]
    leads: bool = False


@dataclass(frozen=True)
class Decision:
    """The names of the results at the top of a report, under its four headings.

    `basis` says what the answer rests on, and what it leaves out.
    """

    answer: Sequence[str] = ()
    margin: Sequence[str] = ()
    governs: Sequence[str] = ()
    trust: Sequence[str] = ()
    basis: str = ""


@dataclass(frozen=True)
class Glossary:
    """The declarations of all that one kind can report, in the order in which they are shown."""

    summary: Sequence[Term] = ()
    tables: Sequence[TableTerm] = ()
    decision: Decision = Decision()
    alerts: Sequence[str] = ()  # the names of flags that a sweep's table always shows, as its numbers would hide them

    def table(self, name: str) -> TableTerm:
        """The declaration of a table. An undeclared table is labelled by its name."""
        declared = (table for table in self.tables if table.name == name)
        return next(declared, TableTerm(name, name.replace("_", " "), "", ()))

    def term(self, name: str, table: str | None = None) -> Term:
        """The declaration of a result in the summary, or of a column of `table`.

        An undeclared name, such as one that a user added, takes its label from the name and its unit from the suffix.
        """
        if declared := find(self.table(table).columns if table else self.summary, name):
            return declared
        unit = by_suffix(name) or NUMBER
        return Term(name, unit, name.removesuffix(unit.suffix).replace("_", " "), "")

    def in_order(self, names: Iterable[str], table: str | None = None) -> list[Term]:
        """The terms for these names in their declared order, with undeclared names last."""
        declared = self.table(table).columns if table else self.summary

        def place(name: str) -> int:
            return next((i for i, term in enumerate(declared) if find([term], name)), len(declared))

        return [self.term(name, table) for name in sorted(names, key=place)]

    def undeclared(self, summary: Iterable[str], tables: Mapping[str, list[dict[str, Any]]]) -> Iterator[str]:
        """The names in a result that have no declaration. A column is given as "table/column"."""
        yield from (name for name in summary if not find(self.summary, name))
        for table, rows in tables.items():
            columns = self.table(table).columns
            yield from (f"{table}/{name}" for name in sorted(set().union(*rows)) if not find(columns, name))


class UndeclaredResultWarning(RuntimeWarning):
    """A kind reports something that its `results.py` does not declare."""
