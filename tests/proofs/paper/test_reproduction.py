import re
from dataclasses import replace

import pytest

from polaraut.decoding import Budget, simulate
from polaraut.proofs import CLAIMS, Reproduction
from polaraut.proofs.paper import curves, published, reproduction
from polaraut.proofs.paper.curves import compare_curves, paper_study
from polaraut.proofs.paper.values import compare_values
from polaraut.views import write_report

RATES = published.error_rates()


def made_up(code, decoder, factors, errors=10_000):
    """Points at these multiples of the published rates."""
    [blank] = simulate(code, "sc", 1, frames=1)
    return [
        replace(
            blank, decoder=decoder, value=db, block_errors=errors, frames=round(errors / rate / f)
        )
        for (db, rate), f in zip(RATES[code, decoder].items(), factors, strict=False)
    ]


def verdict(code, decoder, factors, **options):
    compared = compare_curves(made_up(code, decoder, factors, **options))
    return next(curve for curve in compared if (curve.code, curve.decoder) == (code, decoder))


def test_all_of_the_paper_is_covered():
    assert (len(RATES), sum(map(len, RATES.values()))) == (25, 181)
    assert len(paper_study(False).jobs) == 181
    assert {budget.errors for _, budget in paper_study(True).jobs} == {100}


def test_every_exact_value_agrees_but_one_count():
    [odd] = [value for value in compare_values() if value.status != "agrees"]
    assert (odd.source, odd.published, odd.computed) == ("Table I", 96, 32)
    assert odd.status == "known difference"


def test_another_value_would_be_a_difference(monkeypatch):
    monkeypatch.setitem(published.ORDER_BY_ERASURE, 0.2781, 2415919104)
    row = published.TABLES["Table I"][0]._replace(words=97)
    monkeypatch.setitem(published.TABLES, "Table I", [row])
    assert [v.published for v in compare_values() if v.status == "differs"] == [97, 2415919104]


@pytest.mark.parametrize(
    ("factors", "status"),
    [
        ([1] * 8, "agrees"),
        ([1, 1, 1.45, 1, 1, 1, 1, 1], "agrees"),
        ([1, 1, 1.6, 1, 1, 1, 1, 1], "differs"),
        ([1, 1, 1, 1, 1, 1, 1, 1.65], "agrees"),  # past the factor, but within 0.1 dB
        ([1, 1, 1, 1, 1, 1, 1, 1.8], "differs"),
        ([1.3] * 8, "differs"),  # each point is close, but all lie on one side
        ([0.75] * 8, "differs"),
        ([1.04] * 8, "agrees"),
        ([1.07] * 8, "differs"),
        ([0.93] * 8, "differs"),
        ([1] * 7, "undecided"),  # one point is left out
        ([], "not measured"),
    ],
)
def test_the_rule_of_agreement(factors, status):
    assert verdict("128:15", "aut-sc:8", factors).status == status


def test_a_known_difference_excuses_only_itself():
    assert verdict("128:27,56", "aut-sc:8", [0.78] * 7).status == "known difference"
    assert verdict("128:27,56", "aut-sc:8", [0.68] * 7).status == "differs"
    assert verdict("128:27,56", "aut-sc:8", [1.3] * 7).status == "differs"


def test_few_errors_can_refute_a_curve_but_not_confirm_it():
    assert verdict("128:15", "aut-sc:8", [1] * 8, errors=100).status == "undecided"
    assert verdict("128:15", "aut-sc:8", [0.1] * 8, errors=5).status == "differs"


@pytest.mark.parametrize("seed", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in (1, 2))])
@pytest.mark.parametrize(("rule", "status"), [("exact", "agrees"), ("min-sum", "differs")])
def test_min_sum_does_not_pass_for_the_papers_rule_at_any_seed(rule, status, seed):
    places = list(RATES["256:31,99", "sc"])
    points = simulate("256:31,99", "sc", places, errors=5000, frames=10**6, rule=rule, seed=seed)
    [curve] = [curve for curve in compare_curves(points) if curve.is_measured]
    assert curve.status == status


@pytest.mark.slow
def test_what_was_not_measured_has_no_verdict_and_no_ratio(tmp_path, monkeypatch):
    monkeypatch.setattr("polaraut.views.report.page.FORMATS", ["svg"])  # all that the page holds
    [clean] = simulate("128:15", "sc", 1, frames=1)
    clean = replace(clean, frames=900, block_errors=0, ml_errors=0, bit_errors=0)
    result = Reproduction((), tuple(compare_values()), tuple(compare_curves([clean])), True)
    as_json = result.to_dict()
    assert {(curve["status"], curve["mean_ratio"]) for curve in as_json["curves"]} == {
        ("not measured", None),
        ("differs", None),
    }
    assert not Reproduction((), (), tuple(compare_curves([]))).agrees
    page = write_report(result, tmp_path).read_text("utf-8")
    names = "<td>128:15</td><td>(128,64)</td><td>sc</td>"
    assert names + '<td></td><td></td><td></td><td class="bad">differs' in page
    assert "0 of 25 curves agree" in page


@pytest.fixture
def small_paper(monkeypatch):
    """The first two points of every curve but OSD's, and one claim."""
    rates = {
        key: dict(list(curve.items())[:2]) for key, curve in RATES.items() if "osd:4" not in key
    }
    monkeypatch.setattr(published, "error_rates", lambda: rates)
    monkeypatch.setattr(reproduction, "CLAIMS", {"sampling": CLAIMS["sampling"]})
    monkeypatch.setitem(curves._QUICK, "scl:8", Budget(frames=400))
    return rates


@pytest.mark.slow
def test_the_command_reports_resumes_and_can_fail(cli, tmp_path, small_paper, monkeypatch):
    status, out, _ = cli("reproduce", "--out", tmp_path)
    assert status == 0
    assert "published 96, computed 32" in out and "--full finishes them" in out
    page = (tmp_path / "report.html").read_text("utf-8")
    assert len(re.findall('src="data:image/svg', page)) == 6
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    assert re.findall(r"<figcaption>Figure (\d)", page) == list("123456")
    assert len([*tmp_path.glob("*.pdf")]) == len([*tmp_path.glob("*.png")]) == 6

    monkeypatch.setattr("polaraut.views.report.page.FORMATS", ["svg"])  # the rest is checked above
    small_paper["256:31,57", "sc"][1.5] /= 3
    status, out, _ = cli("reproduce", "--full", "--out", tmp_path)
    assert status == 1
    assert re.search(r"256:31,57 +\(256,128\) +sc +differs", out) and "--full finishes" not in out


def test_the_command_on_one_curve(cli, tmp_path, small_paper, monkeypatch):
    for key in small_paper.keys() - {("256:31,57", "sc")}:
        del small_paper[key]
    monkeypatch.setattr("polaraut.views.write_report", lambda *_: tmp_path / "report.html")
    status, out, _ = cli("reproduce", "--out", tmp_path)
    assert status == 0 and "published 96, computed 32" in out
    small_paper["256:31,57", "sc"][1.5] /= 3
    status, out, _ = cli("reproduce", "--out", tmp_path)
    assert status == 1 and re.search(r"256:31,57 +\(256,128\) +sc +differs", out)
