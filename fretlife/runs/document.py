"""A case as it is written, before validation: its variants, its links, and everything that its result depends on."""

import hashlib
import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from fretlife._util.digests import sha256
from fretlife.errors import AnalysisError, InputError
from fretlife.inputs.case.case_file import flatten, override, read_case
from fretlife.inputs.case.frames import refuse_frame
from fretlife.inputs.case.python_values import as_case_content, frame_digests
from fretlife.inputs.case.schema import validate
from fretlife.inputs.cautions import SUSPECT_VALUE
from fretlife.inputs.opens import recording_opens
from fretlife.result.notices import Notice
from fretlife.runs.registry import study
from fretlife.studies.common.case import BaseCase
from fretlife.version import __version__

Source = str | os.PathLike[str] | Mapping[str, Any]


@contextmanager
def naming(place: object) -> Iterator[None]:
    """Start each line of an error that is raised inside the block with `place`, such as a file or a variant."""
    try:
        yield
    except (InputError, AnalysisError) as error:
        start = str(place or "")
        lines = [line if line.startswith(start) else f"{start}: {line}" for line in str(error).split("\n")]
        raise type(error)("\n".join(lines)) from None


@cache
def build() -> str:
    """The version with a digest of the source code, since a checkout changes between versions."""
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    code = b"\n".join(line for path in sources for line in path.read_bytes().splitlines())  # any system's line ends
    return f"{__version__}+{hashlib.sha256(code).hexdigest()[:12]}"


@dataclass(frozen=True)
class Document:
    """The content of a case as nested dicts, and where it came from.

    Attributes
    ----------
    path : its file, or None for a case that was given as a dict
    trail : the files of the cases that link to it, and then its own, so that a circle of links can be found
    root : the folder that has copies of its files, as in `validate`
    """

    content: dict[str, Any]
    path: Path | None = None
    trail: tuple[Path, ...] = ()
    root: Path | None = None

    @classmethod
    def open(cls, source: Source) -> "Document":
        """Read a case file, or take a dict. A dict may have NumPy values and pandas DataFrames in it."""
        return cls(as_case_content(source)) if isinstance(source, Mapping) else cls({}).linked(Path(source))

    def linked(self, path: Path) -> "Document":
        """Read a case file to which this case refers. A circle of links is refused."""
        refuse_frame(path)
        if path.resolve() in self.trail:
            circle = [*self.trail[self.trail.index(path.resolve()) :], path]
            raise InputError(f"the cases refer to each other in a circle: {' -> '.join(each.name for each in circle)}")
        return Document(read_case(path), path, (*self.trail, path.resolve()), self.root)

    @property
    def folder(self) -> Path:
        """The folder to which the case's paths are relative."""
        return self.path.parent if self.path else Path()

    def changed(self, changes: Mapping[str, Any], *without: str) -> "Document":
        """A copy with the top-level keys `without` removed, and then the dotted keys of `changes` set."""
        return replace(self, content=override({k: v for k, v in self.content.items() if k not in without}, changes))

    def validated(self) -> tuple[BaseCase, dict[str, BaseCase]]:
        """Validate the case, and return it with its variants by name."""
        case = validate(study(self.content.get("kind")).schema, self.content, self.folder, self.root)
        variants: dict[str, BaseCase] = {}
        for name, changes in case.variant_changes().items():
            with naming(f'variant "{name}"'):
                if shared := {"kind", "map", "sweep", "search", "variants"} & {key.split(".")[0] for key in changes}:
                    raise InputError(f"{shared.pop()} is shared by all variants and cannot be changed in one")
                variants[name] = self.changed(flatten(changes), "variants", "map").validated()[0]
        return case, variants

    def tested(self, case: BaseCase) -> dict[str, BaseCase]:
        """Each design as it was tested, by name. Empty if the tests were of the designs as they are written."""
        if not (changes := flatten(case.tested_changes())):
            return {}
        with naming("map.tested"):
            if fixed := {"kind", "name", "map", "sweep", "search"} & {key.split(".")[0] for key in changes}:
                raise InputError(f"{fixed.pop()} cannot differ in the test")
            base, variants = self.changed(changes, "map").validated()
            designs = {self.content.get("name", "base"): base, **variants}
            for design in designs.values():
                design.read()
        return designs

    def follow(self, path: Path, kinds: tuple[str, ...]) -> "Document":
        """Read a linked case, which must be of one of these kinds and have no sweep or search."""
        other = self.linked(path)
        if str(other.content.get("kind")).strip().lower() not in kinds or {"sweep", "search"} & set(other.content):
            raise InputError(f"{path} must be a case of kind {' or '.join(kinds)}, with no sweep or search")
        return other


def plausibility_notices(case: BaseCase, variants: Mapping[str, BaseCase]) -> list[Notice]:
    """Warnings for values that are possible, but look like mistakes. A variant does not repeat those of its base."""
    own = list(dict.fromkeys(case.all_plausibility_warnings()))
    notices = [SUSPECT_VALUE.notice(text) for text in own]
    for name, variant in variants.items():
        notices += [
            SUSPECT_VALUE.notice(f'"{name}": {text}', name)
            for text in variant.all_plausibility_warnings()
            if text not in own
        ]
    return notices


@dataclass(frozen=True)
class Checked:
    """A case that is valid, and whose data files and linked cases could all be read."""

    case: BaseCase
    key: str  # a digest that is equal only for equal inputs, data and source code
    files: dict[Path, str]  # the SHA-256 digest of each file, including those of linked cases
    input_warnings: list[Notice]


@dataclass
class Checker:
    """Checks cases with their data and links. It reads each linked case, and hashes each file, once."""

    _digests: dict[Path, str] = field(default_factory=dict)
    _links: dict[tuple[Path, tuple[str, ...]], Checked] = field(default_factory=dict)

    def __call__(self, document: Document) -> Checked:
        case, variants = document.validated()
        files = dict[Path, str]()
        links = []
        input_warnings: list[Notice] = []
        for design in document.tested(case).values():
            files |= {file: self._digest(file) for file in design.files()}
        for name, each in {"": case, **variants}.items():
            with naming(f'variant "{name}"' if name else None):
                for link in (link for section in each.walk() for link in section.links()):
                    if link not in self._links:
                        other = document.follow(*link)
                        with naming(other.path):
                            self._links[link] = self(other)
                    files |= self._links[link].files
                    input_warnings += [
                        replace(n, text=f"{link[0].name}: {n.text}") for n in self._links[link].input_warnings
                    ]
                    links.append(self._links[link].key)
                with recording_opens() as opened:
                    each.read()
                files |= {file: self._digest(file) for file in (*each.files(), *opened)}
        inputs = [
            each.model_dump(exclude_unset=True, exclude={"title", "units"}) for each in (case, *variants.values())
        ]
        digests = [*files.values(), *frame_digests(document.content).values()]
        text = json.dumps([build(), inputs, links, digests], sort_keys=True, default=_as_json)
        return Checked(
            case,
            hashlib.sha256(text.encode()).hexdigest(),
            files,
            plausibility_notices(case, variants) + input_warnings,
        )

    def _digest(self, file: Path) -> str:
        if file not in self._digests:
            self._digests[file] = sha256(file)
        return self._digests[file]


def _as_json(value: object) -> str:
    """A value that JSON lacks, as text. A path gives only its name, so that a case can move to another folder."""
    return value.name if isinstance(value, Path) else str(value)
