"""A solver's listing gives each point its own history, or an error that names the line."""

import re
from functools import partial

import numpy as np
import pytest
from listing_files import abaqus, ansys, calculix, f06, punch
from support import write

from fretlife import InputError
from fretlife.inputs.fields.stress_table import read_stress_table
from fretlife.inputs.record import recording
from fretlife.inputs.tables.table_file import TableFile

STEPS = np.random.default_rng(0).uniform(-300, 300, (3, 4, 6)).round(1)
PULL, PUSH, _ = STEPS
LAYOUTS = {
    "abaqus": abaqus,
    "ansys": ansys,
    "ansys with no headings": partial(ansys, headings=False),
    "calculix": calculix,
    "calculix in local axes": partial(calculix, axes=" OR1"),
    "f06": f06,
    "punch": punch,
}


def read(tmp_path, text, **keys):
    """The stresses (steps, points, 6), the kinds of the steps, and the codes of the warnings."""
    with recording():
        found = read_stress_table(TableFile(file=write(tmp_path / "a.txt", text), **keys), "MPa")
    return found.stress.swapaxes(0, 1), [step.kind for step in found.steps], {n.code for n in found.reading.notices}


def listing(layout):
    return "".join(LAYOUTS[layout](stress, step) for step, stress in enumerate(STEPS, 1))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_what_is_printed_is_read(tmp_path, layout):
    stress, kinds, codes = read(tmp_path, listing(layout))
    assert stress == pytest.approx(STEPS) and kinds == ["static"] * 3 and "steps-joined" not in codes


@pytest.mark.parametrize("layout", ["abaqus", "ansys", "calculix", "f06", "punch"])
def test_a_second_job_with_the_same_steps_is_further_steps(tmp_path, layout):
    steps = [0 * PULL, PULL, 0 * PULL, PUSH]
    stress, _, codes = read(tmp_path, "".join(LAYOUTS[layout](each, i % 2) for i, each in enumerate(steps)))
    assert stress == pytest.approx(np.array(steps)) and "steps-joined" in codes


def test_abaqus_jobs_of_other_names_are_joined_and_named(tmp_path):
    stress, _, codes = read(tmp_path, abaqus(PULL, job="pull.odb") + abaqus(PUSH, job="push.odb"))
    assert stress == pytest.approx(STEPS[:2]) and codes == {"steps-joined"}


@pytest.mark.parametrize(
    "text",
    [
        abaqus(PULL, face=" : SNEG, (fraction = -1.0)") + abaqus(PUSH, face=" : SPOS, (fraction = 1.0)"),
        "".join(ansys(s, remark=f"  SHELL NODAL RESULTS ARE AT {f}") for s, f in ((PULL, "TOP"), (PUSH, "BOTTOM"))),
        ansys(np.vstack([PULL, PUSH]), nodes=[1, 1, 2, 2, 3, 3, 4, 4]),
        ansys(np.vstack([PULL, PUSH]), nodes=[1, 1, 2, 2, 3, 3, 4, 4], headings=False),
    ],
    ids=["abaqus", "ansys in turn", "ansys in pairs", "ansys in pairs with no headings"],
)
def test_a_shells_faces_are_points_and_not_steps(tmp_path, text):
    assert read(tmp_path, text)[0] == pytest.approx(np.vstack([PULL, PUSH])[None])


def test_the_sources_of_one_abaqus_report_are_steps(tmp_path):
    sources = "".join(f"Source {i}\n ODB: a.odb\n Step: Load\n Frame: Increment {i}\n" for i in (1, 2))
    sources += "".join(f"Loc {i} : Nodal values from source {i}\n" for i in (1, 2))
    text = f"Field Output Report\n{sources}Node  S.S11  S.S11\nLabel  @Loc 1  @Loc 2\n7  100.  -50.\n8  20.  -10.\n"
    assert read(tmp_path, text)[0][..., 0].tolist() == [[100, 20], [-50, -10]]


def test_calculix_sets_that_overlap_are_one_step(tmp_path):
    assert read(tmp_path, calculix(PULL[:2], name="PART") + calculix(PULL))[0].shape == (1, 4, 6)
    assert read(tmp_path, calculix(PULL) + calculix(PULL[:2], name="PART"))[0].shape == (1, 4, 6)


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        (abaqus(PULL, "Infrequent-overload") + abaqus(PUSH, "Mode 1 opening") + abaqus(PULL, "Max"), "static " * 3),
        (abaqus(PULL, frame="Mode  1: Value = 1.2E+05 Freq = 55.1 (cycles/time)"), "modal"),
        (ansys(PULL) + ansys(PUSH, 2).replace("TIME", "FREQ"), "static modal"),
        (f06(PULL) + f06(PUSH, 2, "EIGENVALUE =  2.005177E+05"), "static modal"),
        ("  E I G E N V A L U E    N U M B E R  1\n" + calculix(PULL) + calculix(PUSH), "modal static"),
    ],
    ids=["names", "abaqus", "ansys", "nastran", "calculix"],
)
def test_a_mode_is_known_by_its_frame_and_not_by_a_name(tmp_path, text, kinds):
    assert read(tmp_path, text)[1] == kinds.split()


def test_columns_that_agree_with_a_listing_are_accepted_and_others_refused(tmp_path):
    columns = {"node": 1, "sxx": 2, "syy": 3, "szz": 4, "sxy": 5, "syz": 6, "szx": 7}
    assert read(tmp_path, ansys(PULL, headings=False), columns=columns)[0][0] == pytest.approx(PULL)
    with pytest.raises(InputError, match="names its own columns"):
        read(tmp_path, ansys(PULL, headings=False), columns={"sxx": 3})


def test_principal_stresses_with_no_headings_are_not_components(tmp_path):
    with pytest.raises(InputError, match=r"no components of stress\. Use PRNSOL,S,COMP"):
        read(tmp_path, ansys(PULL[:, :5], headings=False))


def test_an_exponent_of_three_digits_has_no_letter(tmp_path):
    text = calculix(np.array([[100, 1e-99, 0, 0, 0, 5]])).replace("E-99", "-120")
    assert read(tmp_path, text)[0].ravel().tolist() == [100, 1e-120, 0, 0, 0, 5]


def test_nastrans_other_elements_are_named_and_sort2_is_refused(tmp_path):
    shells = "1\n      S T R E S S E S   I N   T R I A N G U L A R   E L E M E N T S   ( T R I A 3 )\n END OF JOB\n"
    assert read(tmp_path, f06(PULL) + shells)[2] == {"elements-left-out"}
    assert read(tmp_path, punch(PULL) + punch(PULL, kind="33  QUAD4"))[2] == {"elements-left-out", "format-untried"}
    with pytest.raises(InputError, match="SORT1"):
        read(tmp_path, f06(PULL, frame="ELEMENT-ID =       1"))


@pytest.mark.parametrize("layout", [f06, punch])
def test_a_nastran_component_that_contradicts_the_principal_stresses_is_refused(tmp_path, layout):
    text = layout(PULL).replace(f"{PULL[1, 3]:.6E}", f"{PULL[1, 3] + 200:.6E}")
    with pytest.raises(InputError, match=r"line \d+: the components of stress do not agree"):
        read(tmp_path, text)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_listing_that_is_cut_short_gives_its_first_part_or_an_error(tmp_path, layout):
    text, answers = listing(layout), 0
    for end in np.random.default_rng(1).integers(len(text), size=80):
        try:
            stress = read(tmp_path, text[:end])[0]
        except InputError:
            continue
        answers += 1
        assert stress == pytest.approx(STEPS[: len(stress), : stress.shape[1]])
    assert 0 < answers < 80


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_damaged_cell_gives_the_right_answer_or_an_error(tmp_path, layout):
    text, rng = LAYOUTS[layout](PULL), np.random.default_rng(2)
    rows = [row for row in re.finditer(r".*\dE[-+].*", text) if "time" not in row[0]]
    cells = [
        (row.start() + c.start(), row.start() + c.end())
        for row in rows
        for c in re.finditer(r"-?[\w.]+([-+]\d\d)?", row[0])
    ]
    for start, end in rng.choice(cells, 80):
        try:
            stress = read(tmp_path, text[:start] + rng.choice(["", "x", "*****", "NaN", "1.2.3", " 7 7"]) + text[end:])[
                0
            ]
        except InputError as error:
            assert "a.txt" in str(error)
        else:
            assert stress == pytest.approx(PULL[None])


@pytest.mark.parametrize("layout", ["abaqus", "ansys", "calculix"])
@pytest.mark.parametrize("seed", range(3))
def test_rows_in_any_order_give_each_point_its_history(tmp_path, layout, seed):
    rng, lines = np.random.default_rng(seed), np.array(listing(layout).split("\n"))
    rows = np.flatnonzero([len(re.findall(r"\dE[-+]", line)) >= 6 for line in lines]).reshape(3, 4)
    shuffled = rng.permuted(rows, axis=1)
    lines[rows] = lines[shuffled]
    assert read(tmp_path, "\n".join(lines))[0] == pytest.approx(STEPS[:, shuffled[0] - rows[0, 0]])


def test_rows_under_no_title_are_steps_of_their_node_and_are_named(tmp_path):
    stress, _, codes = read(tmp_path, "Node Label  S.S11\n  @Loc 1\n7  150.0\n7  -150.0\n")
    assert stress[..., 0].tolist() == [[150], [-150]] and "steps-joined" in codes


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_listing_that_was_copied_from_a_screen_is_the_same(tmp_path, layout):
    coloured = "".join(f"\x1b[1m{line}\x1b[0m\n" for line in listing(layout).replace(" ", "\xa0").splitlines())
    assert read(tmp_path, coloured)[0] == pytest.approx(STEPS)


def test_a_calculix_step_under_a_damaged_heading_is_not_dropped(tmp_path):
    with pytest.raises(InputError, match="line 2 is a damaged heading"):
        read(tmp_path, calculix(PULL).replace("and time", "", 1) + calculix(PUSH, 2))
