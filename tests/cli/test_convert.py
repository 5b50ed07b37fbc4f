import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat

from polaraut.algebra import InputError, parse_code, write_code
from polaraut.decoding import RandomEnsemble, Store, read_ensemble, write_ensemble

pytestmark = pytest.mark.usefixtures("empty_folder")


@pytest.mark.parametrize("target", ["frozen:a b.csv", "info:f.npy", "ranking:f.csv", "frozen:f"])
def test_the_printed_arguments_read_the_code_back(cli, target):
    done = cli("convert", "64:15,26", target, "--to-one-based", "--to-bit-reversed", "--json").json
    assert cli("info", *done["read_back"], "--json").json["name"] == "64:15,26"


def test_other_tools_get_their_own_forms(cli):
    for target in ("ranking:f.pc", "ranking:f.csv", "frozen:f.npy", "info:f.txt"):
        assert cli("convert", "5g:8,4", target).status == 0
    assert cli("convert", "5g:8,4", "frozen:f.mat", "--to-one-based").status == 0
    assert Path("f.pc").read_text() == "8\nawgn\n*\n7 6 5 3 4 2 1 0\n"
    assert Path("f.csv").read_text().split()[2:5] == ["2;2", "3;4", "4;3"]
    assert np.load("f.npy").tolist() == [0, 1, 2, 4]
    assert np.loadtxt("f.txt").tolist() == [3, 5, 6, 7]
    assert loadmat("f.mat")["frozen"].tolist() == [[1, 2, 3, 5]]
    assert cli("convert", "8:3", "info:-", "--mask").out.split("\n")[1:-1] == list("00010111")


@pytest.mark.parametrize(
    "name", ["5g:64,{}", "bec:64,{},0.3", "bhattacharyya:64,{},1", "ga:64,{},1"]
)
def test_a_construction_keeps_its_whole_ranking_through_two_conversions(cli, name):
    cli("convert", name.format(32), "ranking:f.pc")
    cli("convert", "ranking:f.pc,5", "ranking:f.json")
    for dimension in range(65):
        assert parse_code(f"ranking:f.json,{dimension}") == parse_code(name.format(dimension))


def test_a_set_is_written_without_ranking_all_rows(cli, monkeypatch):
    monkeypatch.setattr("polaraut.cli.commands.convert.parse_ranked_code", pytest.fail)
    assert cli("convert", "de:8,4,1", "info:-").out.split()[-4:] == ["3", "5", "6", "7"]


def test_an_existing_file_is_replaced_only_on_request(cli):
    Path("f.csv").write_text("mine")
    assert "--force" in cli("convert", "4:2", "info:f.csv").err
    assert cli("convert", "4:9", "info:f.csv", "--force").status == 2
    assert Path("f.csv").read_text() == "mine"
    assert cli("convert", "4:2", "info:f.csv", "--force").status == 0
    assert Path("f.csv").read_text() == "2\n3\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["f.txt"], "info:PATH"),
        (["info:f.pc"], "ranking:PATH"),
        (["info:f.xlsx"], ".csv"),
        (["frozen:f.vhd"], "cannot write a list of rows as .vhd"),
        (["frozen:f.YAML"], ".json"),
        (["info:f.alist"], ".txt"),
        (["parity:f.png"], ".alist"),
        (["gap:f.json"], ".g,"),
        (["sage:f.g"], ".sage or .py"),
        (["info:no/f"], "does not exist"),
        (["ranking:f,4"], "drop the K"),
        (["ranking:f", "--mask"], "a mask has no order"),
        (["info:f", "--full-group"], "gap:PATH"),
        (["info:f", "--shear-group"], "gap:PATH"),
        (["gap:f", "--shear-group", "--full-group"], "choose one"),
        (["gap:f", "--to-one-based"], "are for lists"),
        (["info:-", "--json"], "standard output"),
    ],
)
def test_a_bad_target_writes_nothing(cli, arguments, cause):
    status, out, err = cli("convert", "8:3", *arguments)
    assert (status, out) == (2, "")
    assert cause in err
    assert not list(Path().iterdir())


@pytest.mark.parametrize("extension", ["", ".txt", ".dat", ".out", ".frozen", ".5dB"])
def test_an_extension_that_promises_no_format_takes_any_content(cli, extension):
    for target in ("frozen:f", "gap:g", "sage:s"):
        assert cli("convert", "8:3", target + extension).status == 0
    assert parse_code(f"frozen:f{extension}").name == "8:3"
    write_ensemble(RandomEnsemble("8:3", 2).fixed(1), f"maps{extension}")
    assert read_ensemble(f"maps{extension}", "8:3").size == 2
    with Store(f"store{extension}") as store:
        assert store.points() == []


@pytest.mark.parametrize(
    "arguments",
    [
        "convert no-code frozen:f.vhd",
        "convert no-code parity:f.vhd",
        "convert no-code gap:f.vhd",
        "ensemble no-code --ebn0 2 --out f.vhd",
    ],
)
def test_the_extension_is_refused_before_the_code_is_even_read(cli, arguments):
    assert "as .vhd" in cli(*arguments.split()).err


@pytest.mark.parametrize(
    "write",
    [
        lambda: write_code("8:3", "f.xml", "info"),
        lambda: write_ensemble(RandomEnsemble("8:3", 2).fixed(1), "maps.csv"),
    ],
)
def test_no_function_writes_under_the_name_of_another_format(write):
    with pytest.raises(InputError, match=r"cannot write .* as \.(xml|csv): end the name in"):
        write()
    assert not list(Path().iterdir())


@pytest.mark.filterwarnings("error")
def test_a_store_of_such_a_name_warns_when_it_is_made():
    with pytest.warns(match="is an SQLite file.*--export"):
        Store("old.csv").close()
    with Store("old.csv") as store:
        assert store.points() == []


@pytest.mark.skipif(not shutil.which("gap"), reason="needs GAP")
def test_gap_computes_the_same_orders(cli):
    cases = {
        ("256:31,57",): 14091959496867840,
        ("16:6", "--full-group"): 3612672,
        ("128:27,56", "--shear-group"): 116372310683811840,
        ("mask:8,88",): 192,
        ("1:0",): 1,
    }
    program = "".join(
        cli("convert", name, "gap:-", *flags).out + "Size(G);\n" for name, *flags in cases
    )
    gap = subprocess.run(["gap", "-q", "-A"], input=program, text=True, capture_output=True)
    assert gap.stdout.split()[-5:] == list(map(str, cases.values()))


def test_the_sage_program_names_generators_and_domain(cli):
    lines = cli("convert", "4:2", "sage:-").out.splitlines()[2:]
    assert "".join(lines) == (
        'rows = [2, 3]G = PermutationGroup([  "(1,2)(3,4)",  "(2,4)",], domain=list(range(1, 5)))'
    )
