from .blocks import plot_blocks as plot_blocks
from .curves import plot_bler as plot_bler
from .cycles import plot_cycles as plot_cycles
from .tables import latex_table as latex_table
from .tables import pgfplots_figure as pgfplots_figure
