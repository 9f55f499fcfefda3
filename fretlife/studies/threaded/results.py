"""The results and warnings of a `threaded` case."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from fretlife.result import Row
from fretlife.result.names import Decision, Glossary, TableTerm, Term
from fretlife.result.notices import DECISION, NOTE, WarningKind
from fretlife.result.units import DEG_PER_30_M, FLAG, FRACTION, KN, KN_M, MM, MPA, NUMBER, TEXT
from fretlife.studies.common.duty import results as duty
from fretlife.studies.common.multiaxial import results as life
from fretlife.studies.common.results import ABOVE_YIELD, CONVERGED, NAME, NOT_CONVERGED, RANK, SURFACE_FACTOR
from fretlife.studies.common.steel.results import ESTIMATES, INFLUENCE, MOST_INFLUENTIAL
from fretlife.surface.threads.form import MEMBERS

SHOULDER_OPENS = WarningKind(
    "shoulder-opens",
    DECISION,
    "An open shoulder does not seal, and no longer shields the pin from the load. "
    "Raise the make-up torque, or lower the bending and the tension.",
)
MADE_UP_DOWNHOLE = WarningKind(
    "made-up-downhole",
    DECISION,
    "A drilling torque above the make-up torque turns the joint further, which can damage it. "
    "Raise the make-up torque.",
)
SECOND_SHOULDER_OPEN = WarningKind(
    "second-shoulder-open", NOTE, "The second shoulder carries no load after make-up. Check second_shoulder.gap."
)
BENT_AS_COLLAR = WarningKind(
    "bent-as-collar",
    NOTE,
    "The joint is taken to follow the curvature of the well. For a tool joint on a thinner pipe, give [pipe].",
)
MEMBER_NOT_ASSESSED = WarningKind(
    "member-not-assessed",
    DECISION,
    "The life is that of one member only, and the other may fail first. Give both materials their fatigue data.",
)
ELASTIC_MEAN = WarningKind(
    "elastic-mean",
    DECISION,
    "Without Neuber's rule, the mean stress at a root that yields is too high, so the life of that member is too "
    "short. Give the material's cyclic stress-strain curve and its strain-life constants.",
)
FRICTION_DECIDES = WarningKind(
    "friction-decides",
    DECISION,
    "The conclusion depends on the friction in service, which is seldom known well. Design for the worse limit.",
)
LIMIT_NOT_SOLVED = WarningKind(
    "limit-not-solved",
    NOTE,
    "The results at the stated friction are not affected. To see the effect of friction, sweep contact.friction.",
)
# The warnings that mean that the predicted life may be too long, each with its clause for the verdict.
UNSAFE = {
    NOT_CONVERGED: "the solution has not converged",
    ABOVE_YIELD: "a whole section or a shoulder yields",
    SHOULDER_OPENS: "an open shoulder can leak and work loose",
    MEMBER_NOT_ASSESSED: "one member has no fatigue data",
    FRICTION_DECIDES: "another friction would cause it",
    **duty.JOINTS_UNSAFE,
    **life.STATIC_UNCHECKED,
}

_LIMITS = {"stuck": "the contact stuck after make-up", "sliding": "the contact frictionless after make-up"}
MEMBER = Term("member", TEXT, "member", "The pin or the box.", leads=True)
X = Term("x_mm", MM, "distance from the shoulder", "The distance from the shoulder, towards the pin's nose.", True)
Y = Term("y_mm", MM, "radius", "The distance from the axis.")
_SITE = Term("site", TEXT, "site", "A root, a fillet or a relief. Roots are counted from the shoulder.", leads=True)
_SAFETY_FACTOR = Term("safety_factor", NUMBER, "safety factor", "The minimum safety factor.", leads=True)
_FACTOR = Term(
    "stress_factor",
    NUMBER,
    "stress factor",
    "The largest elastic stress amplitude at a root, divided by the nominal bending stress at the outside.",
    leads=True,
)
_FACTORS = [_FACTOR.prefixed(f"{each}_", f"{each}'s {{}}", _FACTOR.meaning, leads=True) for each in MEMBERS]
_PEAKS = [
    Term(f"{each}_peak_stress_mpa", MPA, f"{each}'s peak stress", "The highest elastic tension at a root, in service.")
    for each in MEMBERS
]
STRESS_ERRORS = [term.error().name for term in _FACTORS]


def _at_limits(term: Term, leads: bool = False) -> Iterator[Term]:
    for name, state in _LIMITS.items():
        yield term.prefixed(
            f"{name}_",
            f"{{}}, {name}",
            f"Like `{term.name}`, but with {state}. It is solved on the coarser of the last two models.",
            leads,
        )


def _life_of(prefix: str, label: str, scope: str) -> tuple[Term, Term]:
    return (
        Term(f"{prefix}_life_cycles", NUMBER, label.format("life"), f"The predicted life {scope}, in revolutions."),
        _SAFETY_FACTOR.prefixed(f"{prefix}_", label, f"The minimum safety factor {scope}."),
    )


MEMBER_LIVES = {
    member: _life_of(member, f"{member}'s {{}}", f"of the {member}'s roots and reliefs") for member in MEMBERS
}
_MEMBER_LIVES = [term for terms in MEMBER_LIVES.values() for term in terms]
_CRITICAL = Term(
    "critical_member",
    TEXT,
    "critical member",
    "The member with the shorter life. If no failure is expected, it is the weaker in fatigue.",
    leads=True,
)
MOMENT = Term("moment_kn_m", KN_M, "bending moment", "The bending moment under which the joint rotates.")
_BENDING = Term("bending_amplitude_mpa", MPA, "nominal bending stress", "M c / I at the outside of the box.", True)
_LOADS = (
    _BENDING,
    replace(MOMENT, name="bending_moment_kn_m"),
    Term("tension_kn", KN, "axial force", "The steady axial force."),
    Term("pressure_mpa", MPA, "pressure", "The pressure in the bore."),
)
_AT_LIMIT = "Its value at which failure is first expected, with the other loads unchanged."
ALLOWABLE_MOMENT = MOMENT.prefixed("predicted_allowable_", "allowable {}", _AT_LIMIT, leads=True)
ALLOWABLE_FACTOR = Term(
    "allowable_load_factor",
    NUMBER,
    "allowable load factor",
    "The factor on the stated bending at which failure is first expected. It covers every block that rotates.",
    leads=True,
)
_ALLOWABLE_DOGLEG = Term(
    "predicted_allowable_dogleg_deg_per_30m",
    DEG_PER_30_M,
    "allowable dogleg severity",
    "The dogleg that gives the allowable moment. It is reported if the case has a dogleg or a pipe.",
    leads=True,
)
TORQUE = Term("make_up_torque_kn_m", KN_M, "make-up torque", "The make-up torque, or a greater drilling torque.")
TORSIONAL_YIELD = Term(
    "torsional_yield_kn_m",
    KN_M,
    "torsional yield torque",
    "The torque that yields the weaker member, by API RP 7G. It takes no credit for a second shoulder.",
    leads=True,
)
_RATIO = Term(
    "bending_strength_ratio",
    NUMBER,
    "bending strength ratio",
    "The section modulus of the box at the end of the pin, divided by that of the pin, by API RP 7G.",
    leads=True,
)
_OPENS = Term("shoulder_opens", FLAG, "the shoulder opens", "True if its whole width lifts off, under any load.", True)
_OPENS_AT_ALLOWABLE = Term(
    "shoulder_opens_at_allowable",
    FLAG,
    "the shoulder opens at the allowable moment",
    "True if the joint would leak before it reaches the allowable moment, which is a limit of strength only.",
)
_MAKE_UP = (
    TORQUE,
    Term("make_up_force_kn", KN, "make-up force", "The axial force on the shoulders after make-up.", leads=True),
    Term("shoulder_pressure_mpa", MPA, "shoulder pressure", "The mean pressure on the shoulder after make-up.", True),
    Term("second_shoulder_force_kn", KN, "force on the second shoulder", "Its part of the make-up force.", True),
    Term("second_shoulder_pressure_mpa", MPA, "pressure on the second shoulder", "Its mean after make-up."),
    Term(
        "minimum_shoulder_pressure_mpa",
        MPA,
        "minimum shoulder pressure",
        "The mean pressure across the shoulder in service, on the side and under the load where it is smallest.",
    ),
    Term(
        "shoulder_opening_force_kn",
        KN,
        "tension that opens the shoulder",
        "The axial force at which the whole shoulder lifts off, under the highest pressure and with no bending. "
        "It is elastic, so compare it with `pin_tensile_yield_kn`.",
        leads=True,
    ),
    _OPENS,
    Term("shoulder_open_fraction", FRACTION, "open part of the shoulder", "The fraction of the sectors that lift off."),
    Term("engaged_threads", NUMBER, "engaged threads", "The number of load flanks that touch."),
    Term("largest_load_share", FRACTION, "largest load share", "The largest `load_share` of any thread."),
    TORSIONAL_YIELD,
    Term(
        "torsional_yield_member", TEXT, "member that yields first", "The member that sets the torsional yield torque."
    ),
    Term("make_up_fraction", FRACTION, "make-up torque over yield torque", "The ratio of these two torques."),
    Term(
        "pin_tensile_yield_kn", KN, "tensile yield of the pin", "The pin's yield strength times its area by API RP 7G."
    ),
    _RATIO,
)
DESIGN_COLUMNS = (
    life.PREDICTED_LIFE,
    life.LIFE_HOURS,
    ALLOWABLE_FACTOR,
    replace(ALLOWABLE_MOMENT, leads=False),
    _CRITICAL,
    *_FACTORS,
    *(replace(term, leads=False) for term in (TORQUE, TORSIONAL_YIELD, _RATIO, _OPENS, _OPENS_AT_ALLOWABLE)),
    *_MEMBER_LIVES,
    *(
        replace(term, leads=False)
        for term in life.CONCLUSION
        if term.name in ("governed_by", "governing_safety_factor", "failure_expected")
    ),
    life.PREDICTED_LIFE.error(),
)
LOAD_SHARE = Term("load_share", FRACTION, "load share", "Its part of the load flanks' axial force after make-up.", True)
THREAD = Term("thread", NUMBER, "thread", "The number of the load flank, counted from the shoulder.", leads=True)
AMPLITUDE = Term("amplitude_mpa", MPA, "stress amplitude", "The largest amplitude along its surface.", leads=True)
SHOULDER_PRESSURES = (
    Term("make_up_pressure_mpa", MPA, "after make-up", "The contact pressure after make-up."),
    Term("stretched_pressure_mpa", MPA, "stretched side", "That in service, on the side that the bending stretches."),
    Term("compressed_pressure_mpa", MPA, "compressed side", "That in service, on the opposite side."),
)

GLOSSARY = Glossary(
    (
        *life.CONCLUSION,
        life.PREDICTED_LIFE.error(),
        _CRITICAL,
        *(term.prefixed("life_", "{} of the critical point", term.meaning) for term in (X, Y)),
        *_MEMBER_LIVES,
        *(term for name, state in _LIMITS.items() for term in _life_of(name, f"{{}}, {name}", f"with {state}")),
        *life.HISTORY,
        *(term for term in duty.SUMMARY if term.name not in {each.name for each in life.HISTORY}),
        ALLOWABLE_MOMENT,
        replace(ALLOWABLE_FACTOR, leads=False),
        _BENDING.prefixed("predicted_allowable_", "allowable {}", _AT_LIMIT),
        _ALLOWABLE_DOGLEG,
        life.ALLOWABLE_GOVERNED_BY,
        _OPENS_AT_ALLOWABLE,
        life.design_allowable(MOMENT),
        *life.BEST_DESIGN,
        *_FACTORS,
        *(term for factor in _FACTORS for term in _at_limits(factor)),
        *_PEAKS,
        *(term.error() for term in (*_FACTORS, *_PEAKS)),
        *_MAKE_UP,
        *(replace(term, leads=False) for term in _LOADS),
        Term("bending_concentration", NUMBER, "concentration of bending", "The joint's curvature over the well's."),
        SURFACE_FACTOR,
        MOST_INFLUENTIAL,
        CONVERGED,
    ),
    (
        TableTerm(
            "variants",
            "designs",
            "The design and its variants, with the best first.",
            (RANK, NAME, *DESIGN_COLUMNS),
            leads=True,
        ),
        TableTerm(
            "members",
            "pin and box",
            "The critical site of each member, and its stress factor with the limits that friction gives it.",
            (MEMBER, _SITE, _SAFETY_FACTOR, life.PREDICTED_LIFE, _FACTOR, *_at_limits(_FACTOR, leads=True)),
            leads=True,
        ),
        TableTerm(
            "threads",
            "load on each thread",
            "Each pair of load flanks that touch, counted from the shoulder.",
            (
                THREAD,
                X,
                LOAD_SHARE,
                Term("force_kn", KN, "axial force", "Its axial force after make-up.", leads=True),
                Term("service_load_share", FRACTION, "load share in service", "Its part of that force in service."),
                Term("service_force_kn", KN, "axial force in service", "Its axial force in service."),
                Term("contact_width_mm", MM, "width of the contact", "The length along which the flanks touch."),
            ),
        ),
        TableTerm(
            "roots",
            "stress at each root",
            "The stress along the surface of each root, fillet and relief, in the plane of the section. "
            "It is elastic unless it is called local, and it has no residual stress.",
            (
                _SITE,
                replace(MEMBER, leads=False),
                X,
                Y,
                Term("is_root", FLAG, "is a root", "False for a fillet or a relief."),
                Term("engaged", FLAG, "engaged", "True if the load flank beside this root touches the other member."),
                AMPLITUDE,
                *_at_limits(AMPLITUDE),
                Term("mean_mpa", MPA, "mean stress", "The mean stress where the amplitude is largest.", leads=True),
                Term("local_mean_mpa", MPA, "local mean stress", "That mean by Neuber's rule, as a von Mises stress."),
                Term("make_up_stress_mpa", MPA, "stress after make-up", "The highest stress after make-up."),
                Term("peak_stress_mpa", MPA, "peak stress", "The highest stress in service."),
            ),
        ),
        TableTerm(
            "shoulder",
            "pressure on the shoulder",
            "The mean contact pressure on each element across the shoulder.",
            (Y, *SHOULDER_PRESSURES),
        ),
        TableTerm(
            "torque_curve",
            "life against the make-up torque",
            "Each member at other make-up torques, on the coarser of the last two models. "
            "Under a duty, the load is that of the most severe block.",
            (TORQUE, _OPENS, *_MEMBER_LIVES),
        ),
        replace(life.sites_table(replace(MEMBER, leads=False), X, Y), leads=False),
        *duty.tables(_LOADS),
        INFLUENCE,
        ESTIMATES,
    ),
    Decision(
        answer=(
            "predicted_life_cycles",
            "life_hours",
            "design_life_cycles",
            "design_life_hours",
            _CRITICAL.name,
            "best_design",
        ),
        margin=("governing_safety_factor", ALLOWABLE_MOMENT.name, _ALLOWABLE_DOGLEG.name, "shoulder_opening_force_kn"),
        governs=("governed_by", "costliest_block", _OPENS.name),
        trust=(*STRESS_ERRORS, "life_scatter_factor"),
        basis="The threads are rings, which are one section through the helix. "
        "A life is the median life to crack initiation. Fretting, galling and stripping are not assessed.",
    ),
    alerts=(_OPENS.name,),
)


def allowable_of(designs: Iterable[Row]) -> Term:
    """The allowable load by which these designs are compared: the factor on their bending, if they all have some."""
    return ALLOWABLE_FACTOR if all(ALLOWABLE_FACTOR.name in row for row in designs) else ALLOWABLE_MOMENT
