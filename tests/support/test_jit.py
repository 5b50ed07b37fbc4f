"""The cache of compiled kernels, in real processes."""

import os
import subprocess
import sys

import pytest

KERNEL = """
from polaraut.support import kernel
from inner.helper import value

@kernel
def answer():
    return value()
"""
HELPER = """
from polaraut.support import inline

@inline
def value():
    return {}
"""
SCRIPT = """
import logging, sys
logging.basicConfig(stream=sys.stdout, format="%(message)s")
logging.getLogger("polaraut.compile").setLevel("INFO")
from main import answer
print(answer())
"""
COMPILED, LOADED = "compiling answer\n1\n", "1\n"


@pytest.fixture
def start(tmp_path):
    (tmp_path / "main.py").write_text(KERNEL)
    (tmp_path / "inner").mkdir()
    (tmp_path / "inner" / "helper.py").write_text(HELPER.format(1))

    def start(cache=tmp_path / "cache"):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
        command = [sys.executable, "-B", "-c", SCRIPT]
        return subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=-1, text=True)

    return start


def test_two_fill_it_at_once_and_an_edit_in_a_subfolder_is_noticed(start, tmp_path):
    assert {process.communicate()[0] for process in [start(), start()]} <= {COMPILED, LOADED}
    assert start().communicate()[0] == LOADED
    (tmp_path / "inner" / "helper.py").write_text(HELPER.format(2))
    assert start().communicate()[0] == "compiling answer\n2\n"


def test_a_damaged_cache_is_rebuilt(start, tmp_path):
    start().communicate()
    for file in tmp_path.glob("cache/**/*.nb?"):
        file.write_bytes(file.read_bytes()[:20])
    assert [start().communicate()[0] for _ in range(2)] == [COMPILED, LOADED]


def test_with_nowhere_to_write_it_compiles_and_leaves_the_sources_alone(start, tmp_path):
    assert start(cache=tmp_path / "main.py" / "no folder").communicate()[0] == COMPILED
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["helper.py", "inner", "main.py"]
