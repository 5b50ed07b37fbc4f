"""Each lesson runs as it is shipped, its solutions pass their checks, and mistakes do not."""

import os
import re
import runpy
import shutil
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

FOLDER = Path(__file__).parents[1] / "docs" / "lessons"
LESSONS = sorted(FOLDER.glob("*.ipynb"))
# For each exercise, a slip that a student might make: a part of the solution, and its replacement.
SLIPS = {
    "row_of": ("not in", "in"),
    "evaluate": ("all(", "any("),
    "min_distance": ("bit_count", "bit_length"),
    "precedes": ("reversed(f), reversed(g)", "f, g"),
    "generators": ("f < g", "g < f"),
    "best_distance": ("max(", "min("),
    "is_stabilized": ("all(", "any("),
    "block_sizes": ("return sizes", "return sizes[::-1]"),
    "counterexample": ("[1]", "[0, 1, 2]"),
    "blta_order": ("2 ** sum(profile)", "1"),
    "decode_under": (".inverse", ""),
    "likeliest": ("np.abs(llrs)", "np.ones(len(llrs))"),
    "noise_variance": ("/ 10", "/ 20"),
    "frames_needed": ("ceil", "floor"),
    "my_code": ("return", "return 'bhattacharyya:128,80,1' or"),
}


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


def exercise_name(cell):
    return re.match(r"def (\w+)", cell.source)[1]


def printed(cell):
    """Standard output only: where a warning falls within it varies from run to run."""
    return "".join(output.text for output in cell.outputs if output.get("name") == "stdout")


@pytest.fixture(scope="module")
def checks():
    return runpy.run_path(str(FOLDER / "checks.py"))


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_lesson(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    attempts = []
    for blank, shown in zip(
        tagged(notebook, "exercise"), tagged(notebook, "solution"), strict=True
    ):
        name = exercise_name(blank)
        solution = re.search(r"```python\n(.*)```", shown.source, re.DOTALL)[1] + f"check({name})"
        right, wrong = new_code_cell(solution), new_code_cell(solution.replace(*SLIPS[name]))
        # The blank comes last, so that the rest of the lesson runs with the exercise unsolved.
        place = notebook.cells.index(blank)
        notebook.cells[place:place] = [right, wrong]
        attempts.append((name, blank, right, wrong))

    shutil.copy(FOLDER / "checks.py", tmp_path)
    inline = {key: value for key, value in os.environ.items() if key != "MPLBACKEND"}
    client = NotebookClient(notebook, timeout=900, startup_timeout=300)
    client.execute(cwd=str(tmp_path), env=inline | {"IPYTHONDIR": str(tmp_path / "ipython")})

    for name, blank, right, wrong in attempts:
        assert printed(blank).startswith(f"○ {name} is waiting")
        assert printed(right).startswith(f"✓ {name} is right")
        assert re.match(rf"✗ Not yet: {name}\(.*\) gave ", printed(wrong))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)


def test_every_exercise_has_a_check_and_every_lesson_a_link(checks):
    notebooks = [nbformat.read(path, as_version=4) for path in LESSONS]
    names = [exercise_name(cell) for one in notebooks for cell in tagged(one, "exercise")]
    assert names == list(checks["EXERCISES"]) == list(SLIPS)
    links = re.findall(r"\(([\w-]+\.ipynb)\)", (FOLDER / "index.md").read_text(encoding="utf-8"))
    assert links == [path.name for path in LESSONS]


def test_a_check_explains_instead_of_raising(checks, capsys):
    def row_of(indices, n):
        return indices[n]

    def evaluate(indices, n):
        pass

    for attempt, message in [(row_of, "IndexError"), (evaluate, "gave None"), (2, "itself")]:
        checks["check"](attempt)
        assert message in capsys.readouterr().out
