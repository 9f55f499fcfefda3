"""The case keys and the input checks that `fretting` and `connection` share."""

from abc import abstractmethod
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from fretlife.errors import InputError
from fretlife.inputs.case.schema import Count, Number, Section
from fretlife.inputs.residual_stress import ResidualStress
from fretlife.inputs.tables.table_file import TableFile
from fretlife.solvers.contact.load_cycle import MAX_STEPS
from fretlife.solvers.crack.model import CrackModel
from fretlife.solvers.crack.weight_function import Wall
from fretlife.studies.common.contact.map_case import MappedCase
from fretlife.studies.common.crack.case import CrackOptions
from fretlife.studies.common.multiaxial.fatigue_model import Assessment, FatigueModel
from fretlife.studies.common.multiaxial.residual import read_residual

Friction = Annotated[Number, Field(ge=0, le=3)]
ResidualFile = Annotated[
    TableFile | None,
    Field(
        description="A table of the residual stress below the surface, with the columns `depth` and `stress`. "
        "The stress acts equally in both directions along the surface."
    ),
]


class Solver(Section):
    """The `[solver]` section: how the load cycle is stepped through."""

    steps: Annotated[Count, Field(ge=8, le=MAX_STEPS)] = Field(
        20,
        description="The number of time steps in each load cycle. "
        "If you do not give it and a pad's loads are out of phase, it is increased as needed.",
    )
    max_cycles: Annotated[Count, Field(ge=2, le=500)] = Field(
        40, description="The maximum number of load cycles to solve while waiting for a stabilised cycle (shakedown)."
    )


class MeshOptions(Section):
    """The `[mesh]` section: the meshes to solve, and the accuracy at which to stop."""

    tolerance: Annotated[Number, Field(ge=1e-4, le=0.2)] = Field(
        0.01,
        description="The target relative error. The mesh is refined until two successive meshes agree this closely.",
    )
    refinements: list[Annotated[Number, Field(ge=0.3, le=25)]] | None = Field(
        None,
        min_length=2,
        max_length=8,
        description="The refinement of each mesh to try, from coarse to fine. "
        "At refinement 2 the elements are half as large as at refinement 1.",
    )

    @model_validator(mode="after")
    def _rising(self) -> Self:
        if any(finer < 1.4 * coarser for coarser, finer in pairwise(self.refinements or [])):
            raise InputError(
                "refinements: each must be at least 1.4 times the one before, because a smaller step hides the error"
            )
        return self


class ContactCase(MappedCase):
    """The base class of the `fretting` and `connection` schemas."""

    HAS_QUICK_ESTIMATE = True

    assessment: Assessment = Field(Assessment(), description="The fatigue criterion and the critical distance method.")
    crack: CrackOptions = Field(
        CrackOptions(),
        description="The initial and final depths for crack growth. The material must have `crack_growth`.",
    )
    solver: Solver = Field(Solver(), description="The settings of the contact solver.")
    mesh: MeshOptions = Field(MeshOptions(), description="The settings of the mesh refinement.")

    @property
    @abstractmethod
    def fatigue(self) -> FatigueModel:
        """The fatigue criteria of the part that is assessed."""

    @property
    @abstractmethod
    def wall(self) -> Wall:
        """The wall that a crack grows through."""

    @property
    @abstractmethod
    def residual_file(self) -> TableFile | None:
        """The table of residual stress in the part that is assessed, if the case gives one."""

    @property
    def has_map_properties(self) -> bool:
        """Whether the material has the fatigue limits and the critical distance that the stress-slip map needs."""
        return bool(self.fatigue.mwcm and self.fatigue.material.critical_distance)

    @property
    def crack_model(self) -> CrackModel | None:
        """The model of crack growth, or None if the material has no crack growth constants."""
        return self.crack.model(self.fatigue.material, self.wall)

    def read_residual(self) -> ResidualStress | None:
        """Read and check the table of residual stress, if the case has one."""
        return read_residual(self.residual_file, self.fatigue.material, self.wall.thickness)

    def contact_plausibility_warnings(self, friction: float, nominal: float, name: str) -> Iterator[str]:
        """Yield a warning for each value that looks like a mistake.

        `nominal` is the peak stress (MPa) far from the contact, and `name` is what the warning calls it.
        """
        if friction > 1.5:  # an assumption
            yield f"contact.friction is {friction:g}, but the friction coefficient of dry metals is at most about 1."
        if (strength := self.fatigue.material.stated("yield_strength")) and nominal > strength:
            yield f"The {name} reaches {nominal:.0f} MPa, past the yield strength of {strength:.0f} MPa."

    def check_fatigue(self) -> None:
        """Refuse a case whose material lacks what its criterion, its crack or its residual stress needs."""
        self.fatigue.check()
        self.crack.model(self.fatigue.material, self.wall)
        self.read_residual()
