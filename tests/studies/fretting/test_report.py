"""What leads the report of a contact, and what it folds away."""

import pytest
from support import example, report_figures, run

from fretlife.result.figures import Drawing
from fretlife.runs.registry import study


def test_the_drawing_and_three_figures_lead_and_no_figure_is_lost():
    result = run(example("fretting"), {"mesh": {"refinements": [0.3, 0.45], "tolerance": 0.2}, "solver.steps": 8})
    visuals = list(result.visuals())
    figures = report_figures(result)
    assert [figure.title for figure in figures if not figure.detail] == [
        "Stress-slip map",
        "Equivalent stress along the contact",
        "Contact pressure and shear traction",
    ]
    assert sum(isinstance(visual, Drawing) for visual in visuals) == 1
    assert {"Slip in the stabilised cycle", "Stress around the contact"} < {figure.title for figure in figures}


@pytest.mark.parametrize("kind", ["fretting", "connection"])
def test_the_table_of_designs_leads_with_six_short_columns(kind):
    labels = [term.label for term in study(kind).glossary.table("variants").columns if term.leads]
    labels.remove("life in hours")  # only under a duty or a timed history
    assert len(labels) == 6 and max(map(len, labels)) < 25
