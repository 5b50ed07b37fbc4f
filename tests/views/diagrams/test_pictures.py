"""The diagrams show the right things. Expected values come from the definitions and the paper."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, strategies as st
from matplotlib import pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from sympy.combinatorics import Permutation

from polaraut import views
from polaraut.algebra import BLTA, InputError, Monomial, MonomialCode, parse_code, paternoster
from polaraut.decoding import EnsembleDecoder, FixedEnsemble, SCDecoder, parse_decoder
from polaraut.views.diagrams.layouts import hasse_layout, rider_floors
from polaraut.views.figures.basics import new_figure, render
from polaraut.views.figures.drawing import BLUE, ORANGE

PAPER_PI = Permutation(1, 5, 2)(3, 7)(6, 10)(8, 9)
SMALL = parse_code("16:6")
PICTURES = {
    "plot_blocks": lambda: [BLTA([3, 5])],
    "plot_branches": lambda: [parse_decoder("aut-sc:2", SMALL), np.linspace(-1, 3, 16)],
    "plot_cycles": lambda: [PAPER_PI],
    "plot_hasse": lambda: [SMALL],
    "plot_paternoster": lambda: [paternoster([2, 3, 0, 1], Monomial([0], n=4))],
    "plot_tree": lambda: [SMALL],
}


def rows_marked(ax, role):
    ids = [text.get_gid().split("-") for text in ax.texts]
    return {int(row) for kind, row in ids if kind == role}


@pytest.mark.parametrize("name", PICTURES)
def test_draws_in_the_given_axes_alone(name):
    figure = new_figure()
    left, right = figure.subplots(1, 2)
    assert getattr(views, name)(*PICTURES[name](), ax=right) is right
    assert len(right.get_children()) > len(left.get_children())
    assert not pyplot.get_fignums()
    assert render(figure, "svg").startswith(b"<?xml")


@pytest.mark.parametrize("name", PICTURES)
def test_refuses_what_it_cannot_draw(name):
    first, *others = PICTURES[name]()
    with pytest.raises(InputError, match=r"^3\.5 is no"):
        getattr(views, name)(3.5, *others)
    with pytest.raises(InputError, match="not a Matplotlib axes"):
        getattr(views, name)(first, *others, ax=new_figure().subplots(1, 2))


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: views.plot_hasse("rm:3,11"), "2048 is out of range: use 1 to 1024"),
        (lambda: views.plot_hasse(SMALL, labels="names"), "use both, monomials or rows"),
        (lambda: views.plot_tree("rm:3,11"), "2048 is out of range"),
        (lambda: views.plot_cycles(Permutation(0, 40)), "41 is out of range"),
        (lambda: views.plot_branches(parse_decoder("aut-sc:2", SMALL), np.ones((2, 16))), "one fr"),
        (lambda: views.plot_branches(parse_decoder("aut-sc:2", SMALL), [np.nan] * 16), "NaN"),
        (lambda: views.plot_branches(*PICTURES["plot_branches"](), sent=[0]), "the word sent"),
        (lambda: views.plot_branches(parse_decoder("aut-bp:65x1", SMALL), [1] * 16), "1 to 64"),
    ],
)
def test_limits(draw, message):
    with pytest.raises(InputError, match=message):
        draw()
    assert not pyplot.get_fignums()


def test_degenerate_cases_draw():
    titles = [
        views.plot_hasse(MonomialCode(1, 0)).get_title(),
        views.plot_tree(MonomialCode(1, 1)).get_title(),
        views.plot_cycles([]).get_title(),
        views.plot_blocks(BLTA([])).get_title(),
        views.plot_paternoster(paternoster([0], Monomial([], n=1))).get_title(),
    ]
    assert [title.split()[-1] for title in titles] == ["0", "1", "()", "1", "()"]
    assert all(render(pyplot.figure(number), "svg") for number in pyplot.get_fignums())


def test_hasse_edges_are_the_covers():
    monomials = [Monomial.from_row(row, 5) for row in range(32)]
    covers = {
        (f.row, g.row)
        for f in monomials
        for g in monomials
        if f < g and not any(f < h < g for h in monomials)
    }
    places, edges, *_ = hasse_layout(5)
    assert set(edges) == covers
    assert len(set(places.values())) == 32
    assert all(places[g][1] == places[f][1] + 1 for f, g in edges)


def test_hasse_is_readable_at_seven_variables():
    code = parse_code("128:27,56")
    ax = views.plot_hasse(code)
    assert rows_marked(ax, "generator") == {27, 56}
    assert rows_marked(ax, "frozen") == set(code.frozen_set)
    assert "27: $x_{2} x_{5} x_{6}$" in [text.get_text() for text in ax.texts]
    FigureCanvasAgg(ax.figure).draw()
    boxes = [text.get_bbox_patch().get_window_extent() for text in ax.texts]
    assert len(boxes) == 128
    assert min(text.get_fontsize() for text in ax.texts) >= 7
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(ax.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


def test_hasse_marks_what_the_order_misses():
    ax = views.plot_hasse("5g:64,32", labels="rows")
    assert (rows_marked(ax, "missing"), rows_marked(ax, "generator")) == ({26}, set())


def test_hasse_without_room_names_only_generators():
    ax = views.plot_hasse("256:31,57", new_figure((3, 3)).add_subplot())
    assert sorted(text.get_text() for text in ax.texts) == ["31", "57"]


def test_blocks_show_zero_where_every_map_has_zero():
    group, rng = BLTA([2, 1, 3]), np.random.default_rng(0)
    used = sum(group.sample(rng).matrix.astype(int) for _ in range(60))
    zeros = {t.get_position()[::-1] for t in views.plot_blocks(group).texts if t.get_text() == "0"}
    assert zeros == set(map(tuple, np.argwhere(used == 0)))


def test_cycles_dash_only_the_parking_cycle():
    arcs = {
        (round(line.get_xdata()[0]), round(line.get_xdata()[-1])): line.is_dashed()
        for line in views.plot_cycles(PAPER_PI).lines
    }
    assert set(arcs) == {(i, PAPER_PI(i)) for i in PAPER_PI.support()}
    assert {arc for arc, dashed in arcs.items() if dashed} == {(8, 9), (9, 8)}


@given(st.permutations(range(6)), st.sets(st.integers(0, 5)), st.sets(st.integers(0, 5)))
def test_riders_follow_the_trace(images, start, wish):
    f = Monomial(start, 6)
    trace = paternoster(images, f, paternoster(images, f).target.meet(Monomial(wish, 6)))
    paths = rider_floors(trace)
    for time, g in enumerate(trace.monomials):
        assert tuple(sorted(path[time] for path in paths if time < len(path))) == g.indices
    for path in paths:
        for (before, after), step in zip(pairwise(path), trace.steps, strict=False):
            assert after == images[before] if step.kind == "pi" else after <= before


def test_paternoster_draws_each_rider():
    ax = views.plot_paternoster(paternoster([2, 3, 0, 1], Monomial([0], n=4)))
    [rider] = [line for line in ax.lines if line.get_gid() == "rider"]
    assert list(rider.get_ydata()) == [0, 2, 1, 3]
    assert [text.get_text() for text in ax.texts] == ["π", "≽", "π"]


def test_tree_stops_at_nodes_that_are_decided_at_once():
    def nodes(**options):
        # The rows, from 0 up: 0000 0001 0111 1111.
        code = MonomialCode.from_information_set(16, [7, *range(9, 16)])
        drawn = views.plot_tree(code, **options).collections[1:]
        return {one.get_label(): one.get_offsets().tolist() for one in drawn}

    assert nodes() == {"repetition": [[3.5, 3]], "parity check": [[11.5, 3]], "mixed": [[7.5, 4]]}
    whole = nodes(pruned=False)
    assert sum(map(len, whole.values())) == 31
    assert [x for x, level in whole["information"] if level == 0] == [7, *range(9, 16)]


def branch_marks(ax):
    drawn = [one for one in ax.collections if str(one.get_gid()).startswith("branch")]
    assert all(to_hex(one.get_edgecolor()[0]) == ORANGE for one in drawn)
    return [[round(path.vertices[0, 0] + 0.5) for path in one.get_paths()] for one in drawn]


def test_branches_are_those_of_permute_decode_and_permute_back():
    code, rng = parse_code("rm:2,5"), np.random.default_rng(5)
    maps = [code.affine_group.sample(rng) for _ in range(6)]
    llrs, sc = rng.normal(0.8, 2, 32), SCDecoder(code)
    words = [sc.decode(llrs[f.permutation])[f.inverse.permutation] for f in maps]
    assert len({word.tobytes() for word in words}) > 1
    ax = views.plot_branches(EnsembleDecoder(sc, FixedEnsemble(code, maps)), llrs, sent=[0] * 32)
    assert branch_marks(ax) == [np.flatnonzero(word).tolist() for word in words]
    least = min(np.abs(llrs)[word != (llrs < 0)].sum() for word in words)
    bold = {float(text.get_text()) for text in ax.texts if text.get_weight() == "bold"}
    assert list(bold) == [pytest.approx(least, rel=5e-3)]


@pytest.mark.parametrize("seed", range(4))
def test_redrawn_branches_are_the_decoders_own(seed):
    # In pure noise, other maps would hardly find the decoder's output again.
    decoder = parse_decoder("aut-sc:3", parse_code("rm:3,7"), seed=seed)
    ax = views.plot_branches(decoder, np.random.default_rng(seed).normal(size=128))
    assert branch_marks(ax).count([]) == 1
    assert [to_hex(patch.get_facecolor()) for patch in ax.patches].count(BLUE) == 1
