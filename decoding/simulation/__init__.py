"""Measuring error rates: tasks, budgets, the workers that share them, and studies."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .budget import (
        DEFAULT_FRAMES as DEFAULT_FRAMES,
        Budget as Budget,
        check_seconds as check_seconds,
    )
    from .cluster import ClusterError as ClusterError
    from .grids import Typed as Typed
    from .scheduling import (
        Interrupted as Interrupted,
        run_errands as run_errands,
        run_tasks as run_tasks,
    )
    from .studies import (
        Study as Study,
        channels_for as channels_for,
        open_resources as open_resources,
        require_names as require_names,
        simulate as simulate,
    )
    from .study_file import read_study as read_study
    from .targets import locate as locate, run_jobs as run_jobs
    from .tasks import Chunk as Chunk, Errand as Errand, Task as Task
    from .workers import Workers as Workers, open_workers as open_workers
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
