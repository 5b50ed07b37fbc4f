from .curves import plot_bler as plot_bler
from .tables import latex_table as latex_table
from .tables import pgfplots_figure as pgfplots_figure
