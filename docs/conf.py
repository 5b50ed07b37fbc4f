"""Sphinx's settings, and the parts of the manual that the program writes itself."""

import io
import pkgutil
import re
import shutil
from contextlib import redirect_stdout, suppress
from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml

import polaraut
from polaraut.cli import commands, main
from polaraut.views import write_lessons

project, release = "polaraut", polaraut.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx_copybutton"]
html_theme, html_title = "furo", f"polaraut {release}"
html_show_copyright = html_show_sourcelink = False
html_show_search_summary = False  # summaries need a server
html_math_renderer = "mathml"  # browsers draw it themselves, so it needs no network
myst_enable_extensions = ["deflist", "dollarmath", "html_image"]
myst_heading_anchors = 3
copybutton_exclude = ".linenos, .gp, .go"  # prompts and output
nb_execution_mode, nb_execution_timeout, nb_execution_raise_on_error = "force", 900, True
autodoc_typehints, autodoc_inherit_docstrings = "none", False
# The members by which the parts of polaraut talk to each other.
_PLUMBING = (
    "decode_in_blocks, decode_mother, moved_to, sent_code, absorbs_lta, has_branch_name, is_named, "
    "shared_blocks, draw_count, constant_tables, step_for, rounded, shares_noise, "
    "decode_blocks, decode_counting, decode_drawn, decode_permuted, decode_preferring, "
    "valid_lanes, batch_blocks, quantized, unquantized, on_blocks, fill, tables_from, options, "
    "describe_whole, description_for, word_equations, read, modifier, suffix, packed_generator"
)
autodoc_default_options = {"members": True, "exclude-members": _PLUMBING}

_COMMANDS = "<!-- the help of each command -->"
_FIELDS = {"Parameters": "param", "Raises": "raises"}


def setup(app: Any) -> None:
    """Sphinx calls this first."""
    app.add_html_math_renderer("mathml", (_mathml, None), (_mathml, None))
    app.connect("source-read", _prepare_page)
    app.connect("autodoc-process-docstring", _prepare_docstring)
    shutil.rmtree(lessons := Path(app.srcdir, "course", "lessons"), ignore_errors=True)
    write_lessons(lessons)


def _mathml(writer: Any, node: Any) -> None:
    formula = tex2mathml(node.astext(), as_block=(block := isinstance(node, nodes.math_block)))
    writer.body.append(f"<p>{formula}</p>" if block else formula)
    raise nodes.SkipNode


def _prepare_page(app: Any, name: str, source: list[str]) -> None:
    """Give a file's name to its block as a caption, and add the help of the commands."""
    titled = re.compile(r'^```(\w+) title="(.+?)"$', re.MULTILINE)
    source[0] = titled.sub(r"```{code-block} \1\n:caption: \2\n", source[0])
    if _COMMANDS in source[0]:
        names = (module.name for module in pkgutil.iter_modules(commands.__path__))
        source[0] = source[0].replace(_COMMANDS, "".join(map(_help, names)))


def _help(command: str) -> str:
    with redirect_stdout(io.StringIO()) as text, suppress(SystemExit):
        main([command, "--help"])
    return f"## {command}\n\n```text\n{text.getvalue()}```\n\n"


def _prepare_docstring(app: Any, *details: Any) -> None:
    """Turn our sections, which have one parameter to a line, into reStructuredText."""
    lines = details[-1]
    sections = re.compile(r"^(\w+)\n-{3,}\n((?:.+\n?)+)", re.MULTILINE)
    parts = re.split(r"(``.+?``|^>>> (?s:.*?)(?:\n\n|\Z))", "\n".join(lines), flags=re.MULTILINE)
    parts[::2] = [re.sub(r"[|*]|_\b", r"\\\g<0>", prose) for prose in parts[::2]]
    lines[:] = sections.sub(_as_fields, "".join(parts)).split("\n")


def _as_fields(section: re.Match[str]) -> str:
    title, body = section.groups()
    if title == "Returns":
        return ":returns: " + body.rstrip().replace("\n", "\n    ") + "\n"
    if title not in _FIELDS:
        return f".. rubric:: {title}\n\n{body}"

    def field(found: re.Match[str]) -> str:
        return f":{_FIELDS[title]} {found[1].replace(' ', '')}: "

    return re.sub(r"^(\w[\w, ]*) : ", field, body, flags=re.MULTILINE)
