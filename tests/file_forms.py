"""Ways to write a list of numbers, or some curves, to a file, for the tests of the readers."""

import csv
import io
import json
from itertools import chain, zip_longest
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

from polaraut.algebra import parse_code


def read(content, name="info:f", **conventions):
    """The code of that name, after its file in the current folder got this content."""
    path = name.partition(":")[2].partition(",")[0].partition("#")[0]
    Path(path).write_bytes(content if isinstance(content, bytes) else content.encode())
    return parse_code(name, **conventions)


def joined(values, separator=" ", form="{}"):
    return separator.join(map(form.format, values))


def saved(save, *values, **options):
    file = io.BytesIO()
    save(file, *values, **options)
    return file.getvalue()


def workbook(**sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def mat73(**variables):
    """A file as MATLAB's save -v7.3 lays it out: a dict is a struct, and a tuple a cell array."""
    h5py, file = pytest.importorskip("h5py"), io.BytesIO()

    def put(group, name, value):
        if isinstance(value, dict):
            node, kind = group.create_group(name), "struct"
            for field, member in value.items():
                put(node, field, member)
        elif isinstance(value, tuple):
            hidden = group.file.require_group("#refs#")
            cells = [[put(hidden, f"r{len(hidden)}", cell).ref] for cell in value]
            node, kind = group.create_dataset(name, data=cells, dtype=h5py.ref_dtype), "cell"
        elif isinstance(value, str):
            node, kind = (
                group.create_dataset(name, data=np.uint16([list(value.encode())]).T),
                "char",
            )
        elif not np.size(value):
            node, kind = group.create_dataset(name, data=np.uint64([1, 0])), "double"
            node.attrs["MATLAB_empty"] = np.uint8(1)
        else:
            array = np.atleast_2d(value).T
            kind, dtype = ("logical", np.uint8) if array.dtype == bool else ("double", float)
            node = group.create_dataset(name, data=array.astype(dtype), compression="gzip")
        node.attrs["MATLAB_class"] = np.bytes_(kind)
        return node

    with h5py.File(file, "w", userblock_size=512) as root:
        for name, value in variables.items():
            put(root, name, value)
    return b"MATLAB 7.3 MAT-file".ljust(512) + file.getvalue()[512:]


def colon_ranges(values):
    """[0, 1, 2, 4] as 0:2 4."""
    runs = np.split(values, np.flatnonzero(np.diff(values) != 1) + 1) if values else []
    return " ".join(f"{run[0]}:{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)


def python_ranges(values):
    runs = (run.partition(":") for run in colon_ranges(values).split())
    return ", ".join(f"*range({a}, {int(b) + 1})" if b else a for a, _, b in runs)


def folded(values, width, separator):
    return separator.join(joined(values[k : k + width], ", ") for k in range(0, len(values), width))


# For each form: the extension, and the text of a list of whole numbers.
TEXTS = {
    "column": ("txt", lambda v: joined(v, "\n") + "\n"),
    "line": ("txt", lambda v: joined(v)),
    "titled": ("txt", lambda v: "My code\n\n" + joined(v, ", ")),
    "floats": ("txt", lambda v: joined(v, "\n", "{:.18e}")),
    "hex": ("txt", lambda v: joined(v, " ", "{:#x}")),
    "numbered": ("csv", lambda v: "".join(f"{k};{x}\n" for k, x in enumerate(v))),
    "pandas": ("csv", lambda v: ",x\n" + "".join(f"{k},{x}\n" for k, x in enumerate(v))),
    "notes": ("csv", lambda v: "x,note\n" + joined(v, "\n", "{},a remark")),
    "json": ("json", lambda v: f'{{"title": "mine", "code": {{"x": {v}}}}}'),
    "yaml": ("yaml", lambda v: f"title: mine\nx: {v}\n"),
    "numpy": ("txt", lambda v: np.array_repr(np.array(v, np.uint16), 30)),
    "printed": ("txt", lambda v: str(v)),
    "matlab": ("m", lambda v: f"function x = mine()\n% rows\nx = [{colon_ranges(v)}];\nend\n"),
    "column.m": ("m", lambda v: f"x = uint16([{joined(v, '; ')}])';\n"),
    "continued.m": ("m", lambda v: "x = [" + folded(v, 5, " ...\n") + "];\n"),
    "python": ("py", lambda v: f"import numpy as np\n\nx = np.array([{python_ranges(v)}])\n"),
    "tuple": ("py", lambda v: "x = (\n" + joined(v, "", "    {},\n") + ")\n"),
    "c": ("h", lambda v: f"static const int x[{len(v)}] =\n{{ {joined(v, ', ', '{:#04x}u')} }};\n"),
    "c++": ("cpp", lambda v: "std::vector<int> x{" + folded(v, 4, ",\n") + "};\n"),
    "java": (
        "java",
        lambda v: f"class A {{ long[] x = new long[] {{{joined(v, ', ', '{}L')}}}; }}",
    ),
    "rust": ("rs", lambda v: f"const X: [u16; {len(v)}] = [{joined(v, ', ', '{}u16')}];\n"),
    "r": ("R", lambda v: f"x <- c({joined(v, ', ', '{}L')})\n"),
}
BINARIES = {
    "npy": lambda v: saved(np.save, v),
    "npz": lambda v: saved(np.savez_compressed, x=v, title="mine"),
    "mat4": lambda v: saved(savemat, {"x": np.array(v, float)}, format="4"),
    "struct": lambda v: saved(savemat, {"code": {"x": v, "title": "mine"}}, do_compression=True),
    "mat73": lambda v: mat73(code={"x": v, "title": "mine"}),
    "xlsx": lambda v: workbook(Mine=[["x"], *([x] for x in v)]),
}


def _lines(points, form):
    return "".join(form.format(x=x, y=y, p=100 * y) + "\n" for x, y in points)


def _long(curves, separator):
    form = separator.join(['"{}"', "{}", "{}\n"])
    return "".join(form.format(k, *point) for k, points in curves.items() for point in points)


def _beside(curves):
    rows = zip_longest(*curves.values(), fillvalue=("", ""))
    titles = [cell for label in curves for cell in (label, "")]
    return [titles, ["Es/N0", "FER"] * len(curves), *([*chain(*row)] for row in rows)]


def _wide(curves):
    places = sorted({x for points in curves.values() for x, _ in points})
    rates = [dict(points) for points in curves.values()]
    rows = [[x, *(rate.get(x, "NaN") for rate in rates)] for x in places]
    return [["EsN0", *(f"BLER {label}" for label in curves)], *rows]


def _csv(rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue()


def _blocks(curves, head, form, foot="\n"):
    return "".join(head.format(k) + _lines(v, form) + foot.format(k) for k, v in curves.items())


def _plots(curves, head, form):
    plots = _blocks(curves, head, form, "}};\n\\addlegendentry{{{}}}\n")
    return "\\begin{axis}[xlabel={$E_s/N_0$ [dB]}, ylabel=FER]\n" + plots + "\\end{axis}\n"


def _variables(curves):
    lists = [list(map(list, zip(*points, strict=True))) for points in curves.values()]
    return {
        f"curve{k}": {"label": label, "EsN0": x, "FER": y}
        for k, (label, (x, y)) in enumerate(zip(curves, lists, strict=True))
    }


# For each form: the extension, and the content for a dict from labels to points (Es/N0, rate).
CURVES = {
    "long": ("csv", lambda c: "label,esn0_db,bler\n" + _long(c, ",")),
    "spaced": ("dat", lambda c: "# curve  Es/N0 (dB)  FER\n" + _long(c, "  ")),
    "local": ("csv", lambda c: "label;Es/N0;FER\n;dB;\n" + _long(c, ";").replace(".", ",")),
    "beside": ("csv", lambda c: _csv(_beside(c))),
    "wide": ("csv", lambda c: _csv(_wide(c))),
    "blocks": ("dat", lambda c: "% EsN0 BLER\n" + _blocks(c, "% {}\n", "{x} {y}")),
    "per cent": ("txt", lambda c: _blocks(c, "{}\nEsN0\tFER [%]\n", "{x}\t{p}")),
    "table": ("tex", lambda c: _plots(c, "\\addplot table[row sep=crcr]{{%\n", "{x} {y}\\\\")),
    "coordinates": ("tikz", lambda c: _plots(c, "\\addplot+[red] coordinates {{", "({x}, {y})")),
    "json": ("json", lambda c: json.dumps(list(_variables(c).values()))),
    "mat": ("mat", lambda c: saved(savemat, _variables(c))),
    "xlsx": ("xlsx", lambda c: workbook(Sheet=_beside(c))),
}
