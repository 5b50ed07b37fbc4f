import json
from functools import partial

import pytest

from polaraut.proofs import CLAIMS, Claim, Method, monomial_family
from polaraut.proofs.checks import catalog, stabilizers as stabilizer_checks


def test_json_has_one_object_for_each_claim(cli):
    verdicts = cli("verify", "--max-n", 2, "--json").json
    assert [verdict["claim"] for verdict in verdicts] == list(CLAIMS)
    for verdict in verdicts:
        assert (verdict["holds"], verdict["max_n"], verdict["counterexample"]) == (True, 2, None)
        assert verdict["cases"] > 0


def test_a_cap_and_sampling_are_said(cli):
    assert "n ≤ 5 (capped at its reach)" in cli("verify", "min-weight", "--max-n", 99).out
    assert "capped" not in cli("verify", "min-weight", "--max-n", 3).out
    assert "sampled" in cli("verify", "lta-absorbed", "--max-n", 2).out


def test_the_list_gives_each_reach(cli):
    [claim] = cli("verify", "theorem-1", "--list", "--json").json
    assert [method["reach"] for method in claim["methods"]] == [7, 10]
    assert all(name in cli("verify", "--list").out for name in CLAIMS)


def test_a_failure_shows_the_counterexample_and_gives_status_1(cli, monkeypatch):
    check = partial(stabilizer_checks.theorem_1, family=monomial_family)
    false = Claim("any-set", "Theorem 1 for any set.", (Method("all sets", check, 4, 4),))
    monkeypatch.setattr(catalog, "CLAIMS", {"any-set": false})
    status, out, _ = cli("verify")
    assert status == 1 and "FAILS" in out and "(0,2) stabilises {x1}" in out
    status, out, _ = cli("verify", "--json")
    [verdict] = json.loads(out)
    assert (status, verdict["holds"], verdict["max_n"]) == (1, False, 3)
    assert verdict["counterexample"]["permutation"] == [2, 1, 0]


@pytest.mark.parametrize(
    ("arguments", "cause"), [("corollary lemma-2", "'lemma-2'"), ("--max-n 0", "--max-n 0")]
)
def test_bad_input_is_refused_before_any_check(cli, arguments, cause):
    status, out, err = cli("verify", *arguments.split())
    assert (status, out) == (2, "") and cause in err
