"""The keys and methods that every kind of case has."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from fretlife.errors import InputError
from fretlife.inputs.case.schema import Number, Section, choice
from fretlife.result.figures import Drawing


class BaseCase(Section):
    """The base class of the schema of every kind of case."""

    HAS_QUICK_ESTIMATE: ClassVar[bool] = False  # whether its analysis is much quicker under `Context.estimate`

    kind: Annotated[str, choice] = Field(description="The kind of study, which decides what other keys the case has.")
    title: str | None = Field(None, description="The heading of the report.")
    units: Annotated[Literal["si", "us"], choice] = Field(
        "si", description="The system of units for the terminal's tables and the report."
    )

    def read(self) -> Any:
        """Read and check the case's data. `fretlife check` calls this, and solves nothing."""

    def variant_changes(self) -> dict[str, dict[str, Any]]:
        """Return the keys that each variant changes, by the variant's name."""
        return {}

    def tested_changes(self) -> dict[str, Any]:
        """Return the keys in which the tested designs differ from the designs in the case."""
        return {}

    @classmethod
    def has_tested_design(cls, content: Mapping[str, Any]) -> bool:
        """Whether this case, before validation, is calibrated on a test of a design that it also solves."""
        return False

    @classmethod
    def is_design_key(cls, key: str) -> bool:
        """Whether a dotted key belongs to the design, which an engineer can change.

        Every other key is an assumption, such as the friction, and applies to the tested design too.
        """
        return False

    @classmethod
    def symbols(cls, content: Mapping[str, Any]) -> dict[str, str]:
        """Return the dotted key for each handbook symbol of this case, before validation, as in {"r": "part.radius"}.

        A sweep accepts the symbols in a ratio, such as "r/d", and writes its formulas in them. They are case-sensitive.
        """
        return {}

    def drawing(self) -> Drawing | None:
        """Draw the part without solving anything, if the kind can. `fretlife check --draw` calls this."""
        return None

    def model_key(self) -> object:
        """Return a value that is equal for cases with the same mesh and factorised stiffness matrix.

        A sweep keeps such cases together, so that they can reuse that work.
        """
        return None


class CaseWithVariants(BaseCase):
    """A case that can compare its design with variants of it."""

    name: str = Field("base", description="The name of the base design, beside which any variants are ranked.")
    variants: list[dict[str, Any]] = Field(
        [],
        max_length=50,
        description="Other designs to compare with the base design. Each has a `name` and the keys that it changes.",
    )

    def variant_changes(self) -> dict[str, dict[str, Any]]:
        found: dict[str, dict[str, Any]] = {}
        for changes in self.variants:
            name = changes.get("name")
            if not isinstance(name, str) or name in (self.name, *found):
                raise InputError("variants: each needs a name of its own")
            found[name] = changes
        return found


class MeshTolerance(Section):
    """The `[mesh]` section of a kind whose only mesh option is the tolerance."""

    tolerance: Annotated[Number, Field(ge=1e-5, le=0.1)] = Field(
        1e-3,
        description="The target relative error. The mesh is refined until two successive meshes agree this closely.",
    )
