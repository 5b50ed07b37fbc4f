"""The type of the axes that the public plots return."""

from typing import TYPE_CHECKING, Any, Union

from matplotlib.axes import Axes
from matplotlib.figure import Figure

if TYPE_CHECKING:

    class PlotAxes(Axes):
        """Axes on which ``ax.figure.savefig`` passes the type checker.

        Their figure is a ``Figure``, unless the caller gave axes on a subfigure.
        """

        @property
        def figure(self) -> Union[Figure, Any]: ...  # noqa: UP007 (Jedi cannot read `| Any`)

else:
    PlotAxes = Axes
