import pytest
from matplotlib.figure import Figure

from fretlife.postprocess.charts import draw_chart
from fretlife.result.figures import Chart, Series
from fretlife.result.names import Quantity

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def drawn(monkeypatch):
    """Each figure that is drawn, once for each time."""
    figures = []
    draw = Figure.draw
    monkeypatch.setattr(Figure, "draw", lambda figure, renderer: figures.append(figure) or draw(figure, renderer))
    return figures


def line(x=(0, 1), y=(0, 1), **options):
    return Chart("", Quantity("x"), Quantity("y"), [Series("line", x, y)], **options)


@pytest.mark.parametrize("layout", ["plain", "polar", "equal"])
def test_a_chart_is_drawn_once(drawn, layout):
    draw_chart(line(layout=layout), "si")
    assert len(drawn) == 1


@pytest.mark.parametrize(
    "chart",
    [
        line(),
        line(y=(0, 1e9)),
        line(y=(-900_000, 0)),
        line(y=(-0.00021, -0.0002)),
        line(y=(-1.0001, -1.0003)),
        line(y=(100_001.5, 100_002.5), log="y"),
        line(x=(0, 762_000)),
        line(x=(1e-9, 1e9), y=(1e-12, 1), log="xy", x_marks={"the end": 7e9}),
        line(y_names=["a design with a long name", "another"]),
    ],
)
def test_no_label_is_cut_off(drawn, chart):
    draw_chart(chart, "si")
    inked = drawn[-1].axes[0].get_tightbbox()
    assert drawn[-1].bbox.contains(*inked.min) and drawn[-1].bbox.contains(*inked.max)
