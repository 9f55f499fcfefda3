"""The schema of a `threaded` case, and the reading and checking of its inputs."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from fretlife.constants import KILONEWTON_METRE
from fretlife.errors import InputError
from fretlife.inputs.case.schema import Distance, Length, Number, Section, Strength, Tube
from fretlife.result.figures import Drawing
from fretlife.solvers.fem.elasticity import Elastic
from fretlife.studies.common.case import CaseWithVariants
from fretlife.studies.common.duty.case import MAX_STEPS, Drilling
from fretlife.studies.common.multiaxial.fatigue_model import Assessment
from fretlife.studies.common.surface_factor import Surface
from fretlife.studies.threaded.drawing import of_section
from fretlife.studies.threaded.inputs import Inputs
from fretlife.studies.threaded.load import ThreadedBlock, ThreadedLoad
from fretlife.studies.threaded.shape import Box, Pin, SecondShoulderTable, ThreadTable
from fretlife.surface.threads import joint
from fretlife.surface.threads.checks import checked_section
from fretlife.surface.threads.form import MEMBERS, Member

_USUAL_FRICTION = 0.03, 0.25  # of thread compounds (an assumption)
_FRICTION_FACTOR = "If it is the compound's friction factor, multiply it by 0.08."


class ThreadContact(Section):
    """The `[contact]` section of a `threaded` case."""

    friction: Annotated[Number, Field(gt=0)] = Field(
        0.08,
        description="The coefficient of friction on the flanks and the shoulders, in make-up and in service. "
        "The default is that of API RP 7G for a thread compound with a friction factor of 1.",
    )
    stab_flank_gap: Distance = Field(
        0.0, description="The gap between the stab flanks while the load flanks touch. The nominal API thread has none."
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.friction > 1:
            raise InputError(f"friction must be at most 1. {_FRICTION_FACTOR}")
        return self

    def plausibility_warnings(self) -> Iterator[str]:
        low, high = _USUAL_FRICTION
        if not low <= self.friction <= high:
            yield (f"a friction of {self.friction:g} is unusual for a thread compound. {_FRICTION_FACTOR}")


class Pipe(Tube):
    """The `[pipe]` section: the pipe between the joints, which follows a dogleg."""

    youngs_modulus: Strength | None = Field(None, description="Its Young's modulus. By default it is the pin's.")


class ThreadMesh(Section):
    """The `[mesh]` section of a `threaded` case."""

    tolerance: Annotated[Number, Field(ge=1e-3, le=0.1)] = Field(
        0.03,
        description="The model is refined until the largest root stresses change by less than this fraction. "
        "Two models are usually enough, and a third needs about 2.5 GB.",
    )


class Case(CaseWithVariants):
    """A rotary shouldered connection: a threaded pin and box, made up, and rotating under a bending moment."""

    HAS_QUICK_ESTIMATE = True

    thread: ThreadTable = Field(description='The thread: a name from "NC23" to "NC50", or a table.')
    pin: Pin = Field(description="The pin.")
    box: Box = Field(description="The box.")
    bevel_diameter: Length | None = Field(
        None, description="The outer diameter of the shoulder's contact. By default the shoulder has no bevel."
    )
    second_shoulder: SecondShoulderTable | None = Field(None, description="A second shoulder, at the end of the pin.")
    contact: ThreadContact = Field(ThreadContact(), description="The friction, and the fit of the threads.")
    load: ThreadedLoad = Field(description="The loads. With a duty, these are the defaults of its blocks.")
    duty: list[ThreadedBlock] = Field(
        [],
        max_length=MAX_STEPS,
        description="The blocks of one pass of a duty, for a life in hours. Each may override keys of `[load]`.",
    )
    drilling: Drilling | None = Field(
        None, description="A well's survey and a drilling plan, from which the duty is made. Give it instead of `duty`."
    )
    pipe: Pipe | None = Field(
        None,
        description="The pipe whose stiffness turns a dogleg into a bending moment. "
        "By default it is the more flexible of the two members, as in a string of drill collars.",
    )
    surface: Surface | None = Field(None, description="The surface factor. By default the surfaces are polished.")
    assessment: Assessment = Field(Assessment(), description="The fatigue criterion and the critical distance method.")
    mesh: ThreadMesh = Field(ThreadMesh(), description="The accuracy of the finite element solution.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.duty and self.drilling:
            raise InputError("give only one of duty, drilling")
        if self.drilling and self.load.has_bending:
            raise InputError("load: the survey gives the bending, so it cannot be given with drilling")
        if (self.duty or self.drilling) and self.load.rotary_speed is not None:
            raise InputError("load.rotary_speed cannot be used with a duty, which gives its own speeds")
        return self

    def member(self, name: Member) -> Pin | Box:
        return self.pin if name == "pin" else self.box

    @property
    def joint(self) -> joint.Joint:
        """The dimensions of the joint, with their defaults filled in."""
        thread = self.thread.dimensions
        pin = joint.Tube(self.pin.outer_diameter or self.box.outer_diameter, self.pin.bore)
        box = joint.Tube(self.box.outer_diameter, self.box.bore or self.pin.bore)
        second = None
        if table := self.second_shoulder:
            nose_diameter = table.nose_diameter or joint.nose_diameter(thread)
            second = joint.SecondShoulder(table.nose_length, nose_diameter, table.radius or thread.fillet_radius)
        return joint.Joint(
            thread,
            pin,
            box,
            bevel_diameter=self.bevel_diameter or min(pin.outer_diameter, box.outer_diameter),
            relief_groove=self.pin.relief_groove.dimensions if self.pin.relief_groove else None,
            boreback=self.box.boreback.dimensions if self.box.boreback else None,
            second_shoulder=second,
        )

    @property
    def elastic(self) -> tuple[Elastic, ...]:
        """The elastic constants of the pin and of the box."""
        materials = (self.member(name).material for name in MEMBERS)
        return tuple(Elastic(each.youngs_modulus, each.poisson_ratio) for each in materials)

    def plausibility_warnings(self) -> Iterator[str]:
        thread = self.thread.dimensions
        # Each value, the size that it is measured against, and the usual range of their ratio (assumptions).
        ratios = {
            "pin.bore": (self.pin.bore, thread.pitch_diameter, 0.1, 1),
            "thread.root_radius": (thread.root_radius, thread.pitch, 0.015, 1),
            "contact.stab_flank_gap": (self.contact.stab_flank_gap, thread.pitch, 0, 0.2),
        }
        if self.pipe:
            ratios["pipe.outer_diameter"] = (self.pipe.outer_diameter, self.box.outer_diameter, 0.3, 2)
        for key, (value, size, low, high) in ratios.items():
            if not low <= value / size <= high:
                yield f"{key} is {value:.3g} mm, which is unusual for a joint of this size; check its unit."
        if not 0.2 <= self.load.make_up_torque / thread.pitch_diameter**3 <= 200:  # in MPa; it is usually about 20
            torque = self.load.make_up_torque / KILONEWTON_METRE
            yield f"load.make_up_torque is {torque:.3g} kN m, which is unusual for this thread; check its unit."

    def model_key(self) -> object:
        return self.joint, self.elastic

    def drawing(self) -> Drawing:
        return of_section(checked_section(self.joint))

    def read(self) -> Inputs:
        """Make the section, read the files, and check that the case has all that its loads need."""
        steps = [block.step(number) for number, block in enumerate(self.duty, 1)]
        steps += self.drilling.steps(self.load.axial_force) if self.drilling else []
        inputs = Inputs(self, checked_section(self.joint), steps)
        inputs.check()
        return inputs
