"""Who does the work: threads on this machine, or a Dask cluster."""

import time
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Any

from ...support import InputError, missing_extra, shorten, warn, worker_count

_CONNECT_SECONDS = 10


class Threads:
    """Threads of this process. The kernels release the GIL, so they run side by side."""

    # Long enough to hide the cost of handing out a chunk, short enough for Ctrl-C.
    chunk_seconds = 0.1

    def __init__(self, count: int) -> None:
        self.count = count
        self.executor: Executor = ThreadPoolExecutor(count, "polaraut")


class Cluster:
    """The workers of a Dask scheduler, which may come and go."""

    chunk_seconds = 0.5

    def __init__(self, client: Any) -> None:
        self.executor: Executor = client.get_executor(pure=False)
        self._client, self._threads, self._asked = client, 0, -float("inf")
        if not client.nthreads():
            warn("the scheduler has no workers yet: waiting for one")

    @property
    def count(self) -> int:
        """The workers' threads, counted every few seconds."""
        if time.monotonic() > self._asked + 2:
            self._threads, self._asked = sum(self._client.nthreads().values()), time.monotonic()
        return max(1, self._threads)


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
    with ExitStack() as stack:
        if isinstance(client, str):
            client = stack.enter_context(_connect(client))
        elif not hasattr(client, "get_executor"):
            raise InputError(f"{shorten(client)} is neither a Dask client nor an address")
        try:
            yield Cluster(client)
        except CancelledError as error:
            raise ConnectionError(f"lost the Dask scheduler: {error}") from error


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("Dask", "cluster") from None
    if not address.strip():
        raise InputError("the scheduler's address is empty: write it like tcp://127.0.0.1:8786")
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {shorten(address)} ({error}): start one with "
            "`dask scheduler` and give the address that it prints"
        ) from None
