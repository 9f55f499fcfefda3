import csv
import re

import meshio
import pytest
from support import DOGLEG, SINE, run, table

import fretlife
from fretlife.postprocess import writer
from fretlife.postprocess.display import Display
from fretlife.result.figures import Chart, Series
from fretlife.result.names import Quantity
from fretlife.runs.registry import study


def test_labels_stay_text(tmp_path):
    names = ["=SUM(A1)", "<script>x</script> $a_{ {tests}"]
    file = table(
        tmp_path / "t.csv", "stress (MPa),cycles,group", [400, 350, 300] * 2, [1e4, 9e4, 1e6] * 2, sorted(names * 3)
    )
    result = run({"kind": "sn", "title": "<b>", "data": {"file": file, "baseline": names[0]}})
    report = fretlife.write(result, tmp_path / "out").read_text(encoding="utf-8")
    assert "<script>" not in report and "&lt;script&gt;x&lt;/script&gt; $a_{ {tests}" in report
    with (tmp_path / "out/groups.csv").open() as file:
        assert {row["name"] for row in csv.DictReader(file)} == {"'=SUM(A1)", names[1]}


def test_a_report_has_its_figures_and_its_field(tmp_path):
    result = run(SINE)
    assert fretlife.write(result, tmp_path).read_text(encoding="utf-8").count("data:image/png") == 6
    stress = meshio.read(tmp_path / "fields/surface.vtu").point_data["stress_ratio"]
    assert stress[:, 0].max() == pytest.approx(result.summary["kt"], rel=5e-3)


def test_an_old_report_is_removed_and_a_users_file_is_not(tmp_path):
    result = run({"kind": "endurance", "material": "HS90"})
    fretlife.write(result, tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    fretlife.write(result, tmp_path, report=False)
    assert not (tmp_path / "report.html").exists() and (tmp_path / "notes.txt").exists()
    (tmp_path / "other").mkdir()
    (tmp_path / "other/estimates.csv").write_text("mine")
    with pytest.raises(fretlife.InputError, match="not from an earlier run"):
        fretlife.write(result, tmp_path / "other", report=False)
    assert (tmp_path / "other/estimates.csv").read_text() == "mine"


@pytest.mark.parametrize(
    ("kind", "name", "value", "shown"),
    [
        ("strokes", "strokes_at_reliability", 45.83, "45.83"),
        ("strokes", "reliability", 0.95, "95%"),
        ("tubing", "max_damage", 0.18, "18%"),
        ("tubing", "added_by_a_user_m", 30.48, "100 ft"),
        ("notch", "threshold_mpa_sqrt_m", 1.0988, "1 ksi√in"),
        ("dogleg", "onset_severity_deg_per_30m", 30, "30.48°/100 ft"),
    ],
)
def test_us_units(kind, name, value, shown):
    assert Display.of(study(kind).glossary.term(name).quantity, "us").quantity(float(value)) == shown


@pytest.mark.parametrize("name", ["report.html", "result.json"])
@pytest.mark.parametrize("after_a_run", [False, True])
def test_a_users_own_file_is_never_replaced_or_removed(tmp_path, name, after_a_run):
    result = run(DOGLEG)
    if after_a_run:
        fretlife.write(result, tmp_path)
    (tmp_path / name).write_text("mine")
    with pytest.raises(fretlife.InputError, match=f"{name} .* not replaced"):
        fretlife.write(result, tmp_path)
    if name == "report.html":
        fretlife.write(result, tmp_path, report=False)
    assert (tmp_path / name).read_text() == "mine"


@pytest.mark.parametrize("manifest", ["", "report.html\nresult.json"])
def test_a_folder_with_no_digests_is_still_known_as_ours(tmp_path, manifest):
    fretlife.write(run(DOGLEG), tmp_path)
    (tmp_path / ".fretlife-files").write_text(manifest)
    fretlife.write(run(DOGLEG, {"surface.factor": 0.5}), tmp_path, report=False)
    assert fretlife.load(tmp_path).summary["surface_factor"] == 0.5 and not (tmp_path / "report.html").exists()


def test_results_are_first_written_to_a_folder_with_ordinary_access(tmp_path, monkeypatch):
    modes = []
    monkeypatch.setattr(writer, "write_csv", lambda path, _: modes.append(path.parent.stat().st_mode))
    fretlife.write(run(SINE), tmp_path / "out", report=False)
    assert set(modes) == {(tmp_path / "out").stat().st_mode}
    assert not list(tmp_path.glob("out/.writing-*"))


def test_a_figure_that_is_a_detail_is_folded_away(tmp_path):
    line = [Series("line", [0, 1], [0, 1])]
    charts = [
        Chart("Minor", Quantity("x"), Quantity("y"), line, detail=True),
        Chart("Major", Quantity("x"), Quantity("y"), line),
    ]
    report = fretlife.write(fretlife.Result("roughness", {"kt": 2.0}, visuals=lambda: charts), tmp_path)
    shown, folded = report.read_text(encoding="utf-8").split("<h2>Details</h2>")
    assert 'alt="Major"' in shown and 'alt="Minor"' not in shown
    assert 'alt="Minor"' in folded


def test_the_report_counts_a_tables_rows(tmp_path):
    result = fretlife.Result("sn", {}, {"one": [{"a": 1}], "two": [{"a": 1}] * 2})
    report = fretlife.write(result, tmp_path).read_text(encoding="utf-8")
    assert "(1 row)" in report and "(2 rows)" in report


def test_every_heading_of_a_report_starts_with_a_capital(tmp_path):
    chart = Chart("a curve", Quantity("x"), Quantity("y"), [Series("line", [0, 1], [0, 1])], detail=True)
    result = run(DOGLEG)
    result.tables["τeq_history"] = [{"a": 1}]
    result.visuals = lambda: [chart]
    report = fretlife.write(result, tmp_path).read_text(encoding="utf-8")
    headings = re.findall(r"<(?:h\d|summary|figcaption><b)>([^<]+)", report)
    assert {"A curve.", "More figures (1)", "Inputs", "τeq history (1 row)"} <= set(headings)
    assert [heading for heading in headings if re.match("[a-z]", heading)] == []
