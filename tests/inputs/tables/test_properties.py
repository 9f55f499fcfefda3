"""A table gives the same numbers however it is written, and no file gives a traceback."""

import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fretlife import InputError
from fretlife.inputs.case import units
from fretlife.inputs.case.case_file import read_case
from fretlife.inputs.job_log import read_log
from fretlife.inputs.profile import read_profile
from fretlife.inputs.sn_table import read_tests
from fretlife.inputs.survey import read_survey
from fretlife.inputs.tables.table_file import TableFile

QUICK = settings(derandomize=True, deadline=None, max_examples=150, database=None)
DEPTH = np.array([0, 100.25, 250.5, 400.75, 300.5, 120.25, 0])  # m
PRESSURE = np.array([5.5, 20.25, 21.5, 22.75, 20.5, 15.25, 6.5])  # MPa
DEPTHS = {"Depth (m)": 1, "Bit Depth [ft]": 0.3048, "CT_DEPTH_ft": 0.3048, "DBTM (m)": 1}
PRESSURES = {"Pressure (MPa)": 1, "Circ. Pressure (psi)": 0.00689475729, "SPP (kPa)": 1e-3, "pump pressure, bar": 0.1}


def read(reader, content, name="t.txt"):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_bytes(content)
        return reader(TableFile(file=Path(folder, name)))


@st.composite
def written_logs(draw):
    delimiter = draw(st.sampled_from([",", ";", "\t", "|", "   "]))
    mark = draw(st.sampled_from(".," if delimiter != "," else "."))
    depth, pressure = draw(st.sampled_from(list(DEPTHS))), draw(st.sampled_from(list(PRESSURES)))
    columns = [
        [heading, *(f"{value:.6f}".replace(".", mark) for value in values)]
        for heading, values in ((depth, DEPTH / DEPTHS[depth]), (pressure, PRESSURE / PRESSURES[pressure]))
    ]
    extras = [
        ["Row No", *"1234567"],
        ["WHP (psi)", *["300"] * 7],
        ["Note", *["ok"] * 7],
        ["Hole Depth (m)", *["900"] * 7],
    ]
    columns = draw(st.permutations(columns + draw(st.lists(st.sampled_from(extras), unique_by=id))))
    rows = [[f'"{cell}"' if delimiter in cell else cell for cell in row] for row in zip(*columns, strict=True)]
    footer = draw(st.sampled_from([[], ["", "End of job"], ["-----"]]))
    if ["Note", *["ok"] * 7] in columns and draw(st.booleans()):
        footer = [delimiter.join("Max" if column[0] == "Note" else column[4] for column in columns)]
    preamble = draw(st.sampled_from([[], ["Job 17, well A-3", ""], ["# µ gauge"], ["Depth and pressure of a job"]]))
    text = draw(st.sampled_from(["\n", "\r\n", "\r"])).join([*preamble, *map(delimiter.join, rows), *footer])
    return text.encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))


@QUICK
@given(written_logs())
def test_a_log_is_the_same_however_it_is_written(content):
    log = read(lambda source: read_log(source, 1e7), content).log
    assert log.depth == pytest.approx(1e3 * DEPTH, abs=1e-2) and log.pressure == pytest.approx(PRESSURE, abs=1e-5)


SAMPLES = [
    "Date,Time,depth (m),pressure (bar),rpm\n01/02/2024,23:00,0,10,0\n"
    "13/02/2024,01:00:05,5.5,20,3\n13/02/2024,2:00,9,5,0\n",
    "Row No   MD(m)   Inc   Azi\n1        0       0\n2        30      3     40\n3        60      9     40\n",
    "stress (MPa);Nf;comment;count\n400;22.900;;1\n360;347.000;crack;2\n300;>10^7;did not fail;1\n",
    "x (mm)\tz (um)\n" + "".join(f"{i}\t{i % 3}\n" for i in range(6)),
    "~V\nVERS. 2.0 :\nWRAP. YES :\n~W\nNULL. -9 :\n~C\nDEPT.F : d\nSPP.psi : p\n~A\n0\n10\n5\n-9\n8\n20\n",
    "<logs><log><logData><mnemonicList>DBTM,SPPA</mnemonicList><unitList>m,kPa</unitList>\n"
    "<data>1,2</data>\n<data>3,4</data></logData></log></logs>",
    '<trajectory><trajectoryStation><md uom="m">0</md><incl uom="dega">0</incl></trajectoryStation></trajectory>',
]
READERS = [
    lambda source: read_log(source, 1e7).log.depth,
    lambda source: read_survey(source).curvature,
    lambda source: read_tests(source, None, None)["cycles"],
    lambda source: read_profile(source, fewest=5)["z"],
]
PIECES = st.sampled_from([*',;"\n\t .-e#>:/%()<~^0912', "", "1e999", "nan", " psi", "Max", "\n\n", "99999999999", "\0"])


def mutated(samples):
    @st.composite
    def strategy(draw):
        text = list(draw(st.sampled_from(samples)))
        for _ in range(draw(st.integers(1, 4))):
            start = draw(st.integers(0, len(text)))
            text[start : start + draw(st.sampled_from([0, 1, 1, 3, 20]))] = draw(PIECES)
        return "".join(text).encode()

    return strategy()


@settings(QUICK, max_examples=400)
@given(mutated(SAMPLES) | st.binary(max_size=60))
def test_a_damaged_table_gives_numbers_or_an_error_that_names_the_file(content):
    for reader in READERS:
        try:
            assert np.isfinite(read(reader, content)).all()
        except InputError as error:
            assert "t.txt" in str(error)


@QUICK
@given(mutated(['kind = "dogleg"\n[well]\nsurvey = "a\\b.csv"\nlength = "50 ft"\n']))
def test_a_damaged_case_file_gives_a_table_or_an_error(content):
    try:
        assert isinstance(read(lambda source: read_case(source.file), content), dict)
    except InputError as error:
        assert "t.txt" in str(error)


@QUICK
@given(st.text("0123456789.,e-+ mk/*^°", max_size=12))
def test_any_text_is_a_finite_length_or_an_error(text):
    try:
        assert np.isfinite(units.parse(text, "length"))
    except InputError as error:
        assert text.strip() in str(error) or "unit" in str(error)


ROWS = [["300", "41200", "no"], ["280.5", "96400", "no"], ["260", "288000", "no"], ["240", "10000000", "yes"]]
WANTED = [(float(stress), float(cycles), stopped == "yes") for stress, cycles, stopped in ROWS]
LAYOUTS = st.fixed_dictionaries({"order": st.permutations(range(3)), "delimiter": st.sampled_from([*",;\t", "   "])})
DAMAGE = st.sampled_from(["", "x", "#REF!", "1.2.3", "***", "1e999", "4O0"])


def read_rows(rows, order, delimiter, end=None):
    lines = [delimiter.join(row[i] for i in order) for row in [["stress (MPa)", "cycles", "runout"], *rows]]
    found = read(lambda source: read_tests(source, None, None), ("\n".join(lines) + "\n")[:end].encode())
    return list(zip(*(found[name].tolist() for name in ("stress", "cycles", "run_out")), strict=True)), found.reading


@QUICK
@given(st.permutations(ROWS), LAYOUTS)
def test_rows_and_columns_in_any_order_are_the_same_tests(rows, layout):
    assert sorted(read_rows(rows, **layout)[0], reverse=True) == WANTED


@QUICK
@given(LAYOUTS, st.integers(0, 90))
def test_a_table_that_is_cut_short_gives_its_whole_rows_or_an_error(layout, end):
    """A table has no mark at its end, so nothing shows that the last row's last cell was cut."""
    try:
        found = read_rows(ROWS, **layout, end=end)[0]
    except InputError:
        return
    assert found[:-1] == WANTED[: len(found) - 1]


@QUICK
@given(LAYOUTS, st.integers(0, 3), st.integers(0, 1), DAMAGE)
def test_a_damaged_number_is_refused_or_its_row_is_named(layout, row, column, damage):
    rows = [list(each) for each in ROWS]
    rows[row][column] = damage
    try:
        found, reading = read_rows(rows, **layout)
    except InputError as error:
        assert "line" in str(error)
    else:
        assert found == WANTED[:row] + WANTED[row + 1 :]
        assert any(f"line {row + 2}" in notice.text for notice in reading.notices)


@QUICK
@given(
    st.sampled_from([("mm", 1), ("um", 1e-3), ("in", 25.4), ("ft", 304.8), ("usft", 1.2e6 / 3937)]),
    st.floats(1e-3, 1e4),
    st.sampled_from(["{0} {1}", "{0}{1}", " {0}  {1} ", "{1} {0}", "{0}", "{1}", "{0} {1}x", "{0},5 {1}", "{0} 5 {1}"]),
)
def test_a_quantity_has_its_size_or_is_refused(unit, number, form):
    text = form.format(number, unit[0])
    if "".join(form.split()) == "{0}{1}":
        assert units.parse(text, "length") == pytest.approx(number * unit[1])
    else:
        with pytest.raises(InputError):
            units.parse(text, "length")
