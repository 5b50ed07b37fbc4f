import csv
import io
import signal
import subprocess
import sys

import pytest


def test_json_lists_what_info_gives(cli):
    codes = cli("enumerate", 128, 64, "--json").json
    assert len({code["name"] for code in codes}) == 1007
    for code in codes[::250]:
        assert code.items() <= cli("info", code["name"], "--json").json.items()


def test_counts(cli):
    assert cli("enumerate", 512, "--count", "--json").json == {"count": 284432730176}
    assert cli("enumerate", 256, 128, "--count").out == "222132\n"
    assert cli("enumerate", 8, "3:4", "--by-dimension", "--json").json == {
        "count": 3,
        "by_dimension": {"3": 1, "4": 2},
    }
    assert (
        cli("enumerate", 8, "3:4", "--by-dimension", "--csv").out == "dimension,count\n3,1\n4,2\n"
    )


@pytest.mark.parametrize(
    ("options", "keep"),
    [
        (["--profile", "2,1,3"], lambda code: code["profile"] == [2, 1, 3]),
        (["--min-profile", "1,1,1,3"], lambda code: code["profile"][-1] >= 3),
        (["--min-order", "1.5e7"], lambda code: code["affine_order"] >= 15_000_000),
        (["--min-distance", "8"], lambda code: code["min_distance"] >= 8),
        (["--generators", "1:2"], lambda code: len(code["generators"]) <= 2),
    ],
)
def test_filters(cli, options, keep):
    arguments = ["enumerate", 64, "20:44", "--sort", "name", "--json"]
    expected = list(filter(keep, cli(*arguments).json))
    assert cli(*arguments, *options).json == expected != []


def test_table_csv_and_statistics(cli):
    lines = cli("enumerate", 128, 64, "--sort", "-order", "--limit", 2).out.splitlines()
    assert len(lines) == 3 and lines[1].split() == ["64", "2.097e+16", "16", "94488", "7", "128:15"]
    rows = list(
        csv.DictReader(io.StringIO(cli("enumerate", 256, 128, "--profile", "3,5", "--csv").out))
    )
    assert (rows[0]["name"], rows[0]["profile"]) == ("256:31,57", "[3, 5]")
    rows = cli("enumerate", 128, 64, "--stats", "--json").json
    assert [row["codes"] for row in rows] == [4, 27, 141, 242, 334, 213, 45, 1]


def test_no_match(cli):
    arguments = ["enumerate", 16, 8, "--min-distance", 16]
    assert cli(*arguments) == (0, "", "There is no code to show.\n")
    assert cli(*arguments, "--json").json == []
    assert cli(*arguments, "--csv").out.startswith("name,length,")


def test_samples_follow_the_seed(cli):
    draws = [
        cli("enumerate", 128, 64, "--sample", 4, "--seed", s, "--json").json for s in (1, 1, 2)
    ]
    assert draws[0] == draws[1] != draws[2] and len(draws[0]) == 4


def test_a_limit_allows_any_size(cli):
    assert len(cli("enumerate", 1024, 512, "--limit", 3, "--json").json) == 3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("512", "284,432,730,176"),
        ("1024 512", "at least"),
        ("256 --sort order", "16,175,190"),
        ("512 256 --sort order --limit 5", "sorting reads them all"),
        ("100", "power of two"),
        ("8 9", "dimension 9"),
        ("8 half", "whole number"),
        ("8 5:3", "empty range"),
        ("8 --profile 2,2", "add up to 3"),
        ("8 --min-order nan", "--min-order"),
        ("8 --min-order 1e999999999", "--min-order"),
        ("8 --sort colour", "cannot sort"),
        ("8 --limit -1", "--limit -1"),
        ("8 --count --limit 1", "leave out"),
        ("8 --csv", "choose one"),
    ],
)
def test_a_bad_request_gets_one_message_and_status_2(cli, arguments, cause):
    status, out, err = cli("enumerate", *arguments.split(), "--json")
    assert (status, out) == (2, "")
    assert cause in err and err.count("\n") == 1


@pytest.mark.parametrize("interrupt", [False, True], ids=["head", "ctrl-c"])
def test_a_long_listing_stops_quietly(interrupt):
    with subprocess.Popen(
        [sys.executable, "-m", "polaraut.cli", "enumerate", "256"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert b"affine order" in process.stdout.readline()
        if interrupt:
            process.send_signal(signal.SIGINT)
        else:
            process.stdout.close()
        _, err = process.communicate(timeout=60)
    assert b"Traceback" not in err and b"Exception" not in err
    assert process.returncode in ((130,) if interrupt else (0, 1, 141))


def test_the_filters_for_duality(cli):
    assert cli("enumerate", 256, "--self-dual", "--count", "--json").json == {"count": 2470}
    listed = cli("enumerate", 16, 5, "--self-orthogonal", "--json").json
    assert [code["name"] for code in listed] == ["16:7", "16:11,12"]
