"""A real cluster, one of whose two worker processes is killed while it has work."""

import json
import os
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

import tiernet
from support import COMMAND, table, tour, wait_until

PROBLEMS = [tour(seed) for seed in range(8)]


def serial_objectives():
    return [design.objective for design in tiernet.solve_many(PROBLEMS)]


def frozen_worker(client):
    """Stops one worker, which so keeps the jobs that it is given, and returns a function to kill it."""
    address, process = next(iter(client.run(os.getpid).items()))
    os.kill(process, signal.SIGSTOP)

    def kill_once_it_has_work():
        try:
            wait_until(lambda: client.processing()[address])
        finally:
            os.kill(process, signal.SIGKILL)

    return kill_once_it_has_work


def test_solve_many_matches_a_serial_run_when_a_worker_dies(cluster):
    kill = frozen_worker(cluster)
    with ThreadPoolExecutor(1) as thread:
        killed = thread.submit(kill)
        objectives = [
            design.objective for design in tiernet.solve_many(PROBLEMS, executor=cluster.get_executor())
        ]
    killed.result()
    assert objectives == serial_objectives()


def test_a_batch_matches_a_serial_run_when_a_worker_dies(cluster, tmp_path):
    for number, problem in enumerate(PROBLEMS):
        (tmp_path / f"{number}.json").write_text(json.dumps(problem))
    (tmp_path / "bad.json").write_text("{")
    kill = frozen_worker(cluster)
    flags = ["--scheduler", cluster.scheduler.address, "-o", tmp_path / "out"]
    with subprocess.Popen([*COMMAND, "batch", "solve", tmp_path, *flags]):
        kill()
    *rows, bad = table(tmp_path / "out")
    assert [float(row["objective"]) for row in rows] == serial_objectives()
    assert bad["message"].startswith(f"{tmp_path}/bad.json: ")
