"""Matplotlib embeds Type 3 fonts by default, which publishers such as the IEEE reject."""

import logging
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure


class TrueTypeFigure(Figure):
    """A figure whose PDF and PostScript files get TrueType fonts, whoever saves them."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        logging.getLogger("fontTools").setLevel(logging.ERROR)  # it frets about timestamps
        with rc_context({"pdf.fonttype": 42, "ps.fonttype": 42}):
            super().savefig(*arguments, **options)
