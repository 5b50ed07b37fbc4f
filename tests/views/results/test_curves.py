import csv
from dataclasses import replace

import pytest

from polaraut.algebra import InputError, parse_code, weight_distribution
from polaraut.decoding import EnsembleDecoder, RandomEnsemble, Results, SCDecoder, simulate
from polaraut.views import latex_table, pgfplots_figure, plot_bler
from polaraut.views.figures.basics import new_figure, render
from polaraut.views.results.tables import csv_table

HOSTILE = r"=$\input{x}_%$ <b>"


@pytest.fixture(scope="module")
def points():
    return simulate("rm:2,5", "sc", [2, 1, 20], frames=2000)


def test_the_plot_shows_rates_intervals_and_upper_limits(points):
    ax = plot_bler(points, new_figure().add_subplot())
    *_caps, curve, limits, _legend_entry = ax.lines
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


def test_the_union_bound_beside_a_crc_uses_the_payloads_rate():
    points = simulate("rm:2,5", ["scl:2", "scl:2,crc=6"], [3, 4], frames=500)
    ax = plot_bler(points, new_figure().add_subplot(), union_bound=True)
    plain, aided = (line for line in ax.lines if "union bound" in line.get_label())
    for line, payload in [(plain, 16), (aided, 10)]:
        expected = weight_distribution("rm:2,5").union_bound([3, 4], rate=payload / 32)
        assert line.get_ydata()[[0, -1]] == pytest.approx(expected)
    assert "10 payload bits" in aided.get_label()


def test_namesakes_differ_in_the_legend_in_their_look_and_in_a_table():
    code = parse_code("rm:2,5")
    decoders = [EnsembleDecoder(SCDecoder(code), RandomEnsemble(code, 2, seed=s)) for s in (1, 2)]
    points = [point for one in decoders for point in simulate(code, one, 2, frames=200)]
    first, second = plot_bler(points, new_figure().add_subplot()).get_legend().legend_handles
    assert (first.get_label(), second.get_label()) == tuple(
        f"32:7 aut-sc:2 [seed={s}]" for s in (1, 2)
    )
    assert first.get_color() != second.get_color()
    assert "seed=2" in latex_table(points)
    assert "Mine &" in latex_table([replace(points[0], label="Mine")])


def test_a_name_outside_ascii_becomes_plain_latex(points):
    named = [replace(point, decoder="Gaußé-λ≤2 译") for point in points]
    for export in (latex_table, pgfplots_figure):
        with pytest.warns(UserWarning, match="pdflatex cannot print"):
            text = export(named)
        assert text.isascii() and r"Gau\ss{}\'{e}-$\lambda$$\le$2 (U+8BD1)" in text
