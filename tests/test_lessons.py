"""Each lesson runs as it is shipped, its solutions pass their checks, and mistakes do not."""

import json
import os
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

from polaraut.views import write_lessons
from polaraut.views.course import check
from polaraut.views.course.exercises import EXERCISES

# For each exercise, a slip that a student might make: a part of the solution, and its replacement.
SLIPS = {
    "erasure_of": ("reversed(range(n))", "range(n)"),
    "most_bits": (".cumsum()", ""),
    "exact_f": (" + (1 - p) * (1 - q)", ""),
    "sc": ("v ^ w", "v"),
    "misleading_llrs": ("1.0, 5.0", "5.0, 5.0"),
    "degree": (" if of_g >= 0 else -1", ""),
    "best_distance": ("-dimension", "dimension - 1"),
    "precedes": ("reversed(f), reversed(g)", "f, g"),
    "rows_that_swap": ("12, 17", "12, 13"),
    "interval_sizes": ("max(images[: i + 1])", "images[i]"),
    "block_sizes": ("return sizes", "return sizes[::-1]"),
    "counterexample": ("[1]", "[0, 1, 2]"),
    "blta_order": ("2 ** sum(profile)", "1"),
    "ensemble": ("np.argsort(table)", "table"),
    "noise_variance": ("/ 10", "/ 20"),
    "frames_needed": ("ceil", "floor"),
    "my_code": ("return", "return 'bhattacharyya:128,80,1' or"),
    "ml_need": ("distance * rate", "2 * distance * rate"),
    "crossing_codes": ("rate(code, 2)", "rate(code, 8)"),
}


def exercises(notebook):
    cells = (cell for cell in notebook.cells if "exercise" in cell.metadata.get("tags", []))
    return {re.match(r"def (\w+)", cell.source)[1]: cell for cell in cells}


def printed(cell):
    """Standard output only: where a warning falls within it varies from run to run."""
    return "".join(output.text for output in cell.outputs if output.get("name") == "stdout")


def notebooks(folder, **options):
    return [nbformat.read(path, as_version=4) for path in write_lessons(folder, **options)]


@pytest.mark.slow
@pytest.mark.parametrize("number", range(8))
def test_lesson(number, tmp_path):
    notebook, solved = notebooks(tmp_path)[number], notebooks(tmp_path, solutions=True)[number]
    nbformat.validate(notebook)
    assert re.search(r"\*\*Goals\.\*\*.*\*\*Time\.\*\*", notebook.cells[0].source, re.DOTALL)
    attempts = []
    for name, blank in exercises(notebook).items():
        solution = exercises(solved)[name].source
        right, wrong = new_code_cell(solution), new_code_cell(solution.replace(*SLIPS[name]))
        # The blank comes last, so that the rest of the lesson runs with the exercise unsolved.
        place = notebook.cells.index(blank)
        notebook.cells[place:place] = [right, wrong]
        attempts.append((name, blank, right, wrong))

    inline = {key: value for key, value in os.environ.items() if key != "MPLBACKEND"}
    client = NotebookClient(notebook, timeout=900, startup_timeout=300)
    client.execute(cwd=str(tmp_path), env=inline | {"IPYTHONDIR": str(tmp_path / "ipython")})

    for name, blank, right, wrong in attempts:
        assert printed(blank).startswith(f"○ {name} is waiting")
        assert printed(right).startswith(f"✓ {name} is right")
        assert re.match(rf"✗ Not yet: {name}\(.*\) gave ", printed(wrong))


def test_every_exercise_has_a_check_and_answers_come_only_when_asked_for(tmp_path):
    blank, solved = notebooks(tmp_path), notebooks(tmp_path, solutions=True)
    assert [name for one in blank for name in exercises(one)] == list(EXERCISES) == list(SLIPS)
    assert "**Answer.**" not in json.dumps(blank)
    assert json.dumps(solved).count("**Answer.**") == json.dumps(blank).count("**Question.**") > 5


def test_the_command_overwrites_nothing(cli, tmp_path):
    paths = list(map(Path, cli("lessons", tmp_path / "a" / "b", "--json").json))
    assert len(paths) == 8
    paths[-1].write_text("my work")
    paths[0].unlink()
    status, _, err = cli("lessons", tmp_path / "a" / "b")
    assert (status, paths[-1].read_text(), paths[0].exists()) == (2, "my work", False)
    assert "may hold your work" in err
    assert cli("lessons", paths[-1]).status == 2


def test_a_check_explains_instead_of_raising(capsys):
    def degree(values):
        return values[99]

    def most_bits(n, erasure, bler):
        pass

    for attempt, message in [(degree, "IndexError"), (most_bits, "gave None"), (2, "itself")]:
        check(attempt)
        assert message in capsys.readouterr().out
