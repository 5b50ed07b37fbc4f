"""Who does the work: threads on this machine, or a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from ...support import InputError, worker_count
from .cluster import Cluster, open_cluster
from .tasks import Chunk, Task


class Threads:
    """Threads of this process. The kernels release the GIL, so they run side by side."""

    # Long enough to hide the cost of handing out a chunk, short enough for Ctrl-C.
    chunk_seconds = 0.1

    def __init__(self, count: int) -> None:
        self.count = count
        self.executor = ThreadPoolExecutor(count, "polaraut")

    def submit(self, task: Task, frames: range, enough_errors: int) -> Future[Any]:
        """Start ``task.run``."""
        return self.executor.submit(task.run, frames, enough_errors)

    def result(self, future: Future[Any]) -> Chunk:
        """What came of it."""
        return future.result()


Workers = Threads | Cluster


@contextmanager
def open_workers(workers: int | None, client: Any) -> Iterator[Workers]:
    """Threads, or the cluster behind ``client``: a Dask client or a scheduler's address."""
    if client is None:
        threads = Threads(worker_count(workers))
        try:
            yield threads
        finally:
            threads.executor.shutdown(wait=False, cancel_futures=True)
        return
    if workers is not None:
        raise InputError("a cluster has its own workers: give a scheduler or workers, not both")
    with open_cluster(client) as cluster:
        yield cluster
