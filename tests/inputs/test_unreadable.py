"""A file that cannot be read is named, with the steps to export one that can."""

import gzip

import numpy as np
import pytest
from support import run, write

from fretlife import InputError
from fretlife.inputs.text import read_text

NOISE = np.random.default_rng(0).bytes(3000)


def refusal(case):
    with pytest.raises(InputError) as caught:
        run(case)
    return str(caught.value)


@pytest.mark.parametrize(
    ("name", "says"),
    [
        ("job.odb", "Abaqus output database. In Abaqus/CAE choose Report > Field Output"),
        ("JOB.OP2", "Nastran results. Ask for STRESS"),
        ("beam.vmap", "VMAP file. Export the six"),
        ("d3plot", "LS-DYNA"),
        ("job.inp", "input deck, which has no results"),
    ],
)
def test_a_solvers_own_format_is_named_wherever_it_is_given(tmp_path, name, says):
    (tmp_path / name).write_bytes(NOISE)
    file = str(tmp_path / name)
    assert says in refusal({"kind": "assess", "material": "AA7014", "stress": file})
    assert says in refusal({"kind": "sn", "data": file})


@pytest.mark.parametrize(
    "content",
    [
        NOISE,
        b"key: value\n" * 2000 + NOISE,
        NOISE.replace(b"\0", b""),
        b"\xff\xfe" + bytes(40) + NOISE,
        b"%PDF-1.4 \x8d",
        gzip.compress(b"1,2"),
    ],
    ids=["noise", "long header", "no zeros", "false mark", "pdf", "gzip"],
)
@pytest.mark.parametrize("encoding", [None, "utf-8"])
def test_no_binary_file_is_to_be_saved_as_text(tmp_path, content, encoding):
    (tmp_path / "a.csv").write_bytes(content)
    with pytest.raises(InputError, match="cannot be read: it is") as caught:
        read_text(tmp_path / "a.csv", encoding)
    assert "UTF-8" not in str(caught.value)


@pytest.mark.parametrize("suffix", ["vtu", "vtk", "vtkhdf", "exo", "rmed", "frd", "ply", "xlsx"])
def test_no_message_quotes_a_library(tmp_path, suffix):
    (tmp_path / f"a.{suffix}").write_bytes(NOISE)
    case = {"kind": "assess", "material": "AA7014", "load": {"factors": [[1], [-1]]}}
    message = refusal(case | {"stress": str(tmp_path / f"a.{suffix}")})
    assert f"a.{suffix}" in message
    assert not any(word in message.replace(str(tmp_path), "") for word in ("Error", "0x", ".cxx", "signature"))


@pytest.mark.parametrize("doctype", ["", '<!DOCTYPE DATA SYSTEM "data.dtd">'])
def test_other_xml_is_to_be_exported_as_a_table(tmp_path, doctype):
    file = write(tmp_path / "a.xml", f'<?xml version="1.0"?>{doctype}<DATA>1 2 3</DATA>')
    assert "heights of a profile" in refusal({"kind": "roughness", "profile": {"shape": "measured", "file": file}})
