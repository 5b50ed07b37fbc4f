"""A job on which the Dask scheduler gives up ends the run with a reason, and the points so far."""

from concurrent.futures import Future
from itertools import count
from types import SimpleNamespace

import pytest
from distributed import KilledWorker
from distributed.scheduler import NoWorkerError

from polaraut import simulate
from polaraut.decoding import ClusterError, Store
from polaraut.decoding.simulation import scheduling

JOB = {"code": "64:13", "decoder": "sc", "ebn0_db": 2}


@pytest.fixture
def failing_client(monkeypatch):
    """Makes a client that runs its first jobs at once, and ends each later one with an error."""
    monkeypatch.setattr(scheduling, "wait", lambda jobs, *_: SimpleNamespace(done=[*jobs][:1]))

    def make(error):
        numbers = count()

        def submit(function, job):
            future = Future()
            if next(numbers) < 2:
                future.set_result(function(job))
            else:
                future.set_exception(error)
            return future

        return SimpleNamespace(
            status="running",
            nthreads=lambda: {"worker": 1},
            run=lambda *_, **__: {},
            get_executor=lambda **_: SimpleNamespace(submit=submit),
        )

    return make


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (
            KilledWorker("job", SimpleNamespace(address="node7"), 3),
            "dying .* at node7.*memory",
        ),
        (NoWorkerError("job", 60), "gave up on a job .*start more workers"),
    ],
)
def test_the_points_so_far_are_kept(failing_client, tmp_path, error, cause):
    store, client = tmp_path / "s.db", failing_client(error)
    with pytest.raises(ClusterError, match=cause) as stop:
        simulate(**JOB, errors=10**9, frames=10**12, client=client, store=store)
    [point] = stop.value.points
    assert stop.value.points == simulate(**JOB, frames=point.frames)
    with Store(store) as opened:
        assert opened.points() == [point]


def test_an_error_of_the_job_itself_is_not_blamed_on_the_cluster(failing_client):
    with pytest.raises(ZeroDivisionError):
        simulate(**JOB, errors=10**9, frames=10**12, client=failing_client(ZeroDivisionError()))
