import pytest

from polaraut.algebra import InputError
from polaraut.decoding import read_study, simulate

GOOD = 'codes = ["rm:2,5"]\ndecoders = ["sc"]\nebn0 = "1:2:1"\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_runs_inherit_the_top_level_and_find_files_beside_the_study(tmp_path, encoding):
    (tmp_path / "rows.txt").write_text("4 6 7 8")
    text = GOOD + (
        "frames = 1e3\nseed = 3.0\n[[run]]\n[[run]]\n"
        'codes = "info:rows.txt"\nlength = 8\none_based = true\nbsc = 0.1\nrule = "min-sum"\n'
    )
    (tmp_path / "study.toml").write_text(text, encoding, newline="\r\n")
    assert read_study(tmp_path / "study.toml").run() == [
        *simulate("rm:2,5", "sc", [1, 2], frames=1000, seed=3),
        *simulate("8:3", "sc", bsc=0.1, frames=1000, seed=3, rule="min-sum"),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GOOD + "erors = 5", "unknown key 'erors': did you mean 'errors'"),
        (GOOD + 'errors = "many"', "key 'errors' cannot be 'many': write errors = 200"),
        (GOOD + "errors = true", "key 'errors'"),
        (GOOD + "frames = -1", "frames -1 is out of range"),
        (GOOD + "seconds = nan", "seconds must be"),
        (GOOD + "seed = 1.5", "seed must be a whole number"),
        (GOOD + 'rule = "fast"', "key 'rule'"),
        (GOOD + "bsc = 0.1", "exactly one of the keys"),
        (GOOD + "[run]", r"\[\[run\]\]"),
        (GOOD + '[[run]]\n[[run]]\ndecoders = ["scl"]', r"\[\[run\]\] 2: key 'decoders'.*scl:8"),
        (GOOD + "[[run]]\ncodes = [256]", "key 'codes' must list"),
        (GOOD + '[[run]]\ncodes = ["7:1"]', "key 'codes'.*power of two"),
        (GOOD + '[[run]]\nbec = [0.5, "x"]', "key 'bec'.*must be a number"),
        (GOOD + "rule = exact", "not valid TOML.*line 4"),
        ("", "key 'codes'"),
        ("codes = " + "[" * 5000, "nest too deeply"),
    ],
    ids=lambda value: value[-25:],
)
def test_errors_name_the_key_and_the_remedy(tmp_path, text, cause):
    (tmp_path / "study.toml").write_text(text)
    with pytest.raises(InputError, match=f"study.toml: .*{cause}"):
        read_study(tmp_path / "study.toml")
