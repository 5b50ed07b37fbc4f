"""``polaraut explore``: serve the explorer page on this machine."""

import sys
import warnings
from typing import Annotated

import typer

from ...algebra import ConventionWarning, parse_code
from ...algebra.codes import as_code
from ..code_options import BitReversed, Length, OneBased
from ..output import JsonFlag, note, print_json


def command(
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="[CODE]", help="The code to open, such as 256:31,57 or frozen:PATH."
        ),
    ] = None,
    port: Annotated[
        int | None, typer.Option(help="The port; 0 is any free one. By default 8157, if free.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Print the address without opening it.")
    ] = False,
    length: Length = None,
    one_based: OneBased = False,
    bit_reversed: BitReversed = False,
    as_json: JsonFlag = False,
) -> None:
    """Open a local page to grow codes, watch an ensemble, and step through the proof."""
    code = None
    if name is not None:
        read = parse_code(name, length=length, one_based=one_based, bit_reversed=bit_reversed)
        code = as_code(read)

    import threading
    import webbrowser

    from ...decoding import FewClassesWarning
    from ...views.explorer import HOST, open_server, page_query

    query = page_query(code)
    server = open_server(port)
    url = f"http://{HOST}:{server.effective_port}/{query}"
    if as_json:
        print_json({"url": url})
    else:
        print(url)
    sys.stdout.flush()
    note("The explorer is running at that address. Press Ctrl-C to stop it.")
    if not no_browser:  # in a thread, since some browsers' commands return only when they close
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
    warnings.simplefilter("ignore", FewClassesWarning)  # the page says so beside the curve
    warnings.simplefilter("ignore", ConventionWarning)  # and it shows the dimension of any code
    server.run()
