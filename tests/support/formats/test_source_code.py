"""Literals in programs are read as their language reads them, or refused at their line."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from file_forms import read

from polaraut.algebra import InputError, parse_code, write_code

pytestmark = pytest.mark.filterwarnings("error")

PROGRAMS = {
    "m": [
        "frozen = [0:2, 4];",
        "frozen = [0 1:1:2 4]';",
        "frozen = [4:-2:0 1].';",
        "frozen = [[0 1], [2 4]];",
        "frozen = [1 2 3 5] - 1;",
        "p = struct('N', 8, 'frozen', [0 1 2 4]);",
        "F = [1 0; 1 1]; if N == 8, frozen = [0 1 2 4]; end\nu(frozen + 1) = 0;",
        "frozen = uint8([0; 1; 2; 4]);",
        "frozen = [0 1 ... the first two, 3\n 2 4]; % 5",
        "%{\nfrozen = [0 1 2 3];\n%}\nfrozen = [0 1 2 4];",
        "frozen = logical([1 1 1 0 1 0 0 0]); disp('100 % [done');",
        "code.N = 8; code.frozen = [0 1 2 4]; snr = 0:0.5:3;",
        "x = [0 1 2 4];\nfor i = 1:4\n  fprintf('%d %d', x(i), 1, 2, 3);\nend",
    ],
    "py": [
        "frozen = [*range(3), 4]",
        "frozen: list[int] = [0b0, 0o1, 0x2, 0_4]",
        "frozen = 0, 1, 2, 4",
        "frozen = frozenset({0, 1, 2, 4})",
        "frozen = np.array([0, 1, 2, 4], dtype=np.int32)",
        "frozen = torch.tensor([1, 2, 3, 5]) - 1",
        "frozen = numpy.asarray((0, 1, 2, 4), int)",
        '"""frozen = [0, 1, 2, 3]\n"""\nfrozen = [0, 1,  # 3\n 2, 4]\nprint(f\'[{frozen}\')',
        "code = PolarCode(8, frozen=[0, 1, 2, 4])",
        "CODE = {'N': 8, 'frozen': (0, 1, 2, 4), 'snr': np.linspace(0, 4)}",
        "def rows():\n    return [0, 1, 2, 4]",
        "import os\nos.mkdir('ran')\nfrozen = [0, 1, 2, 4]",
    ],
    "h": [
        "#include <stdint.h>\n#define N 8\nconst uint8_t frozen[] = {0u, 1U, 2ul, 0x4ULL};",
        "#define N (8)\nint x[] = {0, 1, 2, 4};",
        "#define FROZEN { 0, 1, \\\n 2, 4 }",
        "const bool frozen[8] = {true, true, true, false, true, false, false, false};",
        "int f(int n) { int frozen[4]\n = { 0, /* 3, */ 1, 2, 4, }; return n % 2; }",
        "struct code c = { .N = 8, .frozen = {0, 1, 2, 4} };",
        "namespace a {\nconstexpr std::array<int, 4> frozen = {{0, 1, 2, 4}};\n}",
        "float frozen[N] = {0.0f, 1.f, 0.2e+1F, 4};",
    ],
    "rs": ["let frozen = vec![0, 1, 2, 4usize];", "const F: &[u8] = &[0, 1, 2, 4];"],
    "go": ["frozen := []int{0, 1, 2, 4}"],
    "jl": ["frozen = Int[0 1 2 4]"],
    "R": ["frozen <- c(0:2, 4L)"],
    "yaml": ["N: 8\nfrozen:\n- 0\n- 1 # a remark\n\n- 2\n- 4 \nname: mine"],
    "json": ['{"frozen": {"0": 0, "1": 1, "2": 2, "3": 4}, "crc": {"length": 16}}'],
    "toml": ["[code]\nN = 8\nfrozen = [0, 1,\n2, 4]"],
    "txt": ["Frozen rows: [0 1 2 4]", "frozen [0 1 2 4]", "frozen:\n[0, 1, 2, 4]", "[0 1]\n[2 4]"],
}


@pytest.mark.parametrize(("extension", "text"), [(e, t) for e in PROGRAMS for t in PROGRAMS[e]])
def test_spellings_of_one_frozen_set(extension, text):
    assert read(text, f"frozen:f.{extension}", length=8).name == "8:3"
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    ("extension", "text", "cause"),
    [
        ("m", "N = 8;\nfrozen = setdiff(0:7, [3 5 6 7]);", "line 2: .*cannot be evaluated"),
        ("m", "snr = [1 2];\nfrozen = find(z > 0.5);", "line 2: .*cannot be evaluated.* 2 lists"),
        ("m", "frozen = [0 1\n 2 N/2];", "line 2: .*cannot be evaluated"),
        ("m", "frozen = [0 1 2 5 - 1];", "line 1: .*cannot be evaluated"),
        ("m", "frozen = ![0 0 0 1 0 1 1 1];", "cannot be evaluated"),
        ("m", "frozen = [0:k 4];", "cannot be evaluated"),
        ("m", "frozen = 0:0:4;", "cannot be evaluated"),
        ("m", "frozen = [0 1 2] * 2;", "cannot be evaluated"),
        ("m", "x = [0 1 2];\nx(4) = 4;", "line 2: .*cannot be evaluated"),
        ("m", "x = [0 1 2];\nx(end+1) = 4;", "line 2: .*cannot be evaluated"),
        ("m", "x = [0 1 2];\nx = [x 4];", "2 lists"),
        ("m", "x = [0 1 2];\nx = x + 1;", "line 2: .*cannot be evaluated"),
        ("m", "c.x = [0 1 2];\nc.x(4) = 4;", "line 2: .*cannot be evaluated"),
        ("m", "x = zeros(1, 8);\nx([1 2 3 5]) = 1;", "line 2: .*cannot be evaluated"),
        ("m", "frozen = 0:999999999999;", "limit"),
        ("m", "frozen = [0 1] 2 4];", "line 1: nothing opens"),
        ("py", "frozen = [0, 1,\n 8//4,\n 4]", "line 2: .*cannot be evaluated"),
        ("py", "frozen = [0, 1, 2, 12 % 8,\n]", "cannot be evaluated"),
        ("py", "frozen = [0, 1, 2, 3 +1]", "cannot be evaluated"),
        ("py", "frozen = [0, 1, 2] + [4]", "cannot be evaluated"),
        ("py", "frozen = [0, 1, 2, 4][:2]", "cannot be evaluated"),
        ("py", "frozen = [i for i in (0, 1, 2, 4)]", "line 1"),
        ("py", "frozen = [0, [1, 2], 4]", "mixes numbers and lists"),
        ("py", "x = [0, 1, 2]\nx.append(4)", "line 2: .*cannot be evaluated"),
        ("py", "x = [0, 1, 2]\nx += extra", "line 2: .*cannot be evaluated"),
        ("py", "x = [0, 1, 2, 3]\nx[k] = 4", "line 2: .*cannot be evaluated"),
        ("py", "x = [0, 1, 2, 4, 3]\ndel x[4]", "line 2: .*cannot be evaluated"),
        ("py", "snr = [1, 2]\nrun(8, [0, 1, 2, 4])", "line 2: .*cannot be evaluated"),
        ("py", "frozen = [0, 1, 2, 4]\none_based = matlab()", "line 2: .*cannot be evaluated"),
        ("py", "frozen = __import__('os').mkdir('ran')", "cannot be evaluated"),
        ("py", "x = [0, 1, 2]\nfor i in (4,): x.append(i)", "line 2: .*cannot be evaluated"),
        ("py", "x = {0, 1, 2}\nif more: x.update(more)", "line 2: .*cannot be evaluated"),
        ("py", "x = [0, 1, 2]\nx, K = grown(), 4", "line 2: .*cannot be evaluated"),
        ("py", "c = {'frozen': [0, 1, 2]}\nc['frozen'].append(4)", "line 2: .*cannot be"),
        ("py", "c = {'frozen': [0, 1, 2]}\nc['frozen'] += more", "line 2: .*cannot be"),
        ("m", "x = [0 1 2];\nfor i = 4:4, x(end+1) = i; end", "line 2: .*cannot be evaluated"),
        ("m", "x = [0 1 2];\n[x, ia] = union(x, 4);", "line 2: .*cannot be evaluated"),
        ("m", "EbN0 = 0:1:4;\nF = construct(8, 4);", "line 2: .*cannot be evaluated"),
        ("h", "int x[] = {1, 1, 1, 0};\nvoid f() { for (i = 3; i < 4; i++) x[i] = 1; }", "line 2"),
        ("h", "int frozen[8] = {1, 1, 1, 0};", "4 entries .* size of 8"),
        ("h", "int frozen[] = {000, 001, 010};", "010 is octal"),
        ("h", "int frozen[] = {0, 1, 2,\n#ifdef A\n4\n#endif\n};", "line 3: .*endif"),
        ("h", "int frozen[8] = {[3] = 1};", "cannot be evaluated"),
        ("h", "int frozen[] = {0, 1, 1 << 1, 4};", "cannot be evaluated"),
        ("h", "int frozen[] = {0, 1, /* 2, 4};", "never closes"),
        ("yaml", "frozen:\n- 0\n- 1\n- 2\n- four\n", "line 5"),
        ("rs", "let frozen = [1; 4];", "cannot be evaluated"),
        ("txt", "[[0]\n [1]\n ...\n [4]]", "line 3: it mixes"),
    ],
)
def test_what_cannot_be_evaluated_is_refused(extension, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, f"frozen:f.{extension}", length=8)
    assert not Path("ran").exists()


@pytest.mark.parametrize("text", ["frozen = [0 1 2];\n4", "frozen = [0 1 2]; 4"])
def test_numbers_beside_the_list_are_reported(text):
    with pytest.warns(UserWarning, match="not used"):
        read(text, "frozen:f", length=8)


def test_a_program_without_a_list_does_not_pass_for_one():
    with pytest.warns(UserWarning, match="holds no list"):
        read("function y = count(x)\ny = 0;\nend", "frozen:f.m", length=8)


# For each extension: a program that prints N and the list, and the commands that run it.
RUNNERS = {
    "py": ("exec(open('f.py').read()); print(N, *map(int, frozen))", [[sys.executable, "main"]]),
    "m": ("f; printf('%d ', N, frozen)", [["octave", "-q", "--no-window-system", "main"]]),
    "h": (
        '#include <stdio.h>\n#include "f.h"\n#include "f.h"\nint main(void) {\n'
        'printf("%d", POLAR_N);\n#if POLAR_K < POLAR_N\n'
        'for (unsigned i = 0; i < sizeof frozen / sizeof *frozen; i++) printf(" %u", frozen[i]);\n'
        "#endif\nreturn 0; }\n",
        [["cc", "-std=c99", "-Wall", "-pedantic", "-Werror", "-xc", "main"], ["./a.out"]],
    ),
}


@pytest.mark.parametrize("extension", RUNNERS)
@pytest.mark.parametrize(("name", "mask"), [("5g:256,99", 0), ("5g:256,99", 1), ("rm:3,3", 0)])
def test_the_language_itself_accepts_what_is_written(extension, name, mask):
    program, commands = RUNNERS[extension]
    if not shutil.which(commands[0][0]):
        pytest.skip(f"needs {commands[0][0]}")
    code = parse_code(name)
    write_code(code, f"f.{extension}", "frozen", mask=bool(mask))
    Path("main").write_text(program)
    for command in commands:
        printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    expected = [int(not flag) for flag in code.information_flags] if mask else code.frozen_set
    assert list(map(int, printed.split())) == [code.length, *expected]


@pytest.mark.parametrize("extension", ["m", "h", "py"])
def test_the_plain_text_that_release_0_1_wrote_under_these_names_still_reads(extension):
    text = "# polaraut frozen: N=8 K=4 mask=false one_based=true bit_reversed=false\n1\n2\n3\n5\n"
    assert read(text, f"frozen:f.{extension}").name == "8:3"
