"""Finished work on disk, one file each. A file is complete or absent, so several runs can share the folder."""

import hashlib
import json
import time
import uuid
from dataclasses import dataclass, field
from pathlib import Path

from fretlife.result import Row


@dataclass(frozen=True)
class Store:
    """The outcomes of finished points or pieces, by key. With no folder, nothing is stored.

    For its first `delay` seconds it holds them back, so that a short run leaves no files.
    """

    folder: Path | None
    delay: float = 0.0
    _opened: float = field(default_factory=time.monotonic)
    _held: dict[str, Row] = field(default_factory=dict)

    def get(self, key: str) -> Row | None:
        """The stored outcome, or None if its file is missing or damaged."""
        try:
            stored = json.loads((self.folder / f"{key}.json").read_bytes()) if self.folder else {}
        except (OSError, ValueError):
            return None
        is_intact = isinstance(stored, dict) and stored.get("checksum") == _checksum(key, stored.get("outcome"))
        return stored["outcome"] if is_intact else None

    def put(self, key: str, outcome: Row) -> None:
        """Store an outcome. A failure is not stored, so that the next run tries that point again."""
        if self.folder is None or "failure" in outcome:
            return
        self._held[key] = outcome
        while self._held and time.monotonic() - self._opened >= self.delay:
            key, outcome = self._held.popitem()
            self.folder.mkdir(parents=True, exist_ok=True)
            aside = self.folder / f"{uuid.uuid4().hex}.part"
            aside.write_text(json.dumps({"checksum": _checksum(key, outcome), "outcome": outcome}), encoding="utf-8")
            aside.replace(self.folder / f"{key}.json")


def _checksum(key: str, outcome: Row | None) -> str:
    """A digest that shows if a file was renamed, or was damaged in a way that leaves it valid JSON."""
    return hashlib.sha256(json.dumps([key, outcome]).encode()).hexdigest()
