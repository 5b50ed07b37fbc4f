import csv
from dataclasses import replace

import pytest

from polaraut.algebra import InputError, parse_code
from polaraut.decoding import Results, simulate
from polaraut.views import latex_table, pgfplots_figure, plot_bler
from polaraut.views.figures.basics import new_figure, render
from polaraut.views.results.tables import csv_table

HOSTILE = r"=$\input{x}_%$ <b>"


@pytest.fixture(scope="module")
def points():
    return simulate("rm:2,5", "sc", [2, 1, 20], frames=2000)


def test_the_plot_shows_rates_intervals_and_upper_limits(points):
    ax = plot_bler(points, new_figure().add_subplot())
    *_caps, limits, curve, _legend_entry = ax.lines
    assert curve.get_xydata().tolist() == [[1, points[1].bler], [2, points[0].bler]]
    assert limits.get_xydata().tolist() == [[20, points[2].ci_high]]
    bar = ax.collections[0].get_segments()[0]
    assert bar[:, 1] == pytest.approx([points[1].ci_low, points[1].ci_high])


def test_one_plot_has_one_axis(points):
    with pytest.raises(InputError, match="axes"):
        plot_bler([*points, *simulate("8:3", "sc", bsc=0.1, frames=10)])


def test_users_text_stays_text(points):
    named = Results(replace(point, code=HOSTILE) for point in points)
    figure = new_figure()
    plot_bler(named, figure.add_subplot())
    assert render(figure, "png").startswith(b"\x89PNG")
    assert "<b>" not in named._repr_html_()
    for text in (latex_table(named), pgfplots_figure(named)):
        assert r"=\$\textbackslash{}input\{x\}\_\%\$ \textless{}b\textgreater{}" in text
    [row] = csv.DictReader(csv_table([{"code": HOSTILE, "value": -1.5}]).splitlines())
    assert row == {"code": "'" + HOSTILE, "value": "-1.5"}


def test_a_table_of_codes():
    table = latex_table([parse_code("256:31,57"), parse_code("5g:64,32")])
    assert r"256:31,57 & 128 & 3, 5 & 14091959496867840 & 16 & 69936 \\" in table
    assert r"5g:64,32 & 32 & -- & -- & 8 & -- \\" in table
