"""A real scheduler and worker processes, on loopback."""

import os
import signal
import time

from polaraut.decoding import simulate


def test_a_cluster_gives_the_same_counts_though_a_worker_is_killed(dask_client, cli):
    client = dask_client
    job = {"code": "128:27,56", "decoder": "aut-sc:8", "ebn0_db": [2, 3], "seed": 3}
    expected = simulate(**job, errors=6000)
    victims = list(client.run(os.getpid).values())

    def kill_one_midway(points):
        if len(victims) == 2 and 0 < points[1].block_errors < 6000:
            os.kill(victims.pop(), signal.SIGKILL)
            time.sleep(0.2)

    assert simulate(**job, errors=6000, client=client, progress=kill_one_midway) == expected
    assert len(victims) == 1

    arguments = "simulate", "rm:2,5", "--ebn0", "1,2", "--json"
    remote, local = cli(*arguments, "--scheduler", client.scheduler.address), cli(*arguments)
    assert [p | {"seconds": 0} for p in remote.json] == [p | {"seconds": 0} for p in local.json]


def test_a_bad_address_or_too_many_choices(cli):
    arguments = "simulate", "8:3", "--ebn0", "1", "--scheduler"
    status, _, err = cli(*arguments, "nonsense://127.0.0.1:1")
    assert status == 2 and "cannot reach a Dask scheduler" in err
    status, _, err = cli(*arguments, "tcp://127.0.0.1:1", "--workers", "2")
    assert status == 2 and "not both" in err
