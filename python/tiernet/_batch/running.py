"""Runs a batch's jobs on an executor. Placing them, and running them again if a worker dies, is its work."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass

from tqdm import tqdm

from tiernet import _program
from tiernet._batch.jobs import Job, file_digests, fingerprint
from tiernet._batch.store import Row, Store
from tiernet._core import InputError
from tiernet._program import Call

_SECONDS_BETWEEN_TABLES = 2


@dataclass
class Workers:
    submit: Callable[[Call], Future[dict[str, bytes]]]
    slots: Callable[[], int]
    """How many jobs can run at once just now."""


@contextmanager
def local_workers(jobs: int | None, threads: int) -> Iterator[Workers]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count = jobs or max(1, cores // threads)
    stop = threading.Event()
    pool = ThreadPoolExecutor(count)  # Each thread only waits for a process.
    try:
        yield Workers(lambda call: pool.submit(_program.run, call, stop), lambda: count)
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


@contextmanager
def dask_workers(address: str) -> Iterator[Workers]:
    from distributed import Client

    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    def slots() -> int:
        if client.status != "running":
            raise ConnectionError(f"lost the Dask scheduler at {address}; run again to resume")
        return int(sum(client.nthreads().values()))

    with client:
        executor = client.get_executor(pure=False)
        # A closure, so that Dask does not search the arguments for tasks of its own.
        yield Workers(lambda call: executor.submit(_runner(call.self_contained())), slots)


def _runner(call: Call) -> Callable[[], dict[str, bytes]]:
    def tiernet_job() -> dict[str, bytes]:
        return _program.run(call)

    return tiernet_job


class Batch:
    """One pass over the jobs. `rows` has an entry for each that has ended, by its name."""

    def __init__(self, jobs: list[Job], store: Store, quiet: bool) -> None:
        self.rows: dict[str, Row] = {}
        self.resumed = 0
        self._jobs, self._store, self._quiet = jobs, store, quiet
        self._file_digest = file_digests()
        self._running: dict[Future[dict[str, bytes]], tuple[Job, str]] = {}
        self._table_written = time.monotonic()

    def run(self, workers: Workers) -> None:
        with tqdm(total=len(self._jobs), unit="job", disable=self._quiet, file=sys.stderr) as self._bar:
            try:
                for job in self._jobs:
                    # Enough to keep every worker busy, without all inputs in memory at once.
                    while self._running and len(self._running) >= 2 * workers.slots() + 2:
                        self._collect()
                    self._start(job, workers)
                while self._running:
                    workers.slots()  # Raises if the scheduler is gone, whose futures would never end.
                    self._collect()
            finally:
                self._store.write_table(self._jobs, self.rows)

    def _start(self, job: Job, workers: Workers) -> None:
        try:
            call = job.make_call()
            inputs = fingerprint(job, call, self._file_digest)
            if row := self._store.finished_row(job, inputs):
                self.resumed += 1
                self._record(job, row)
            else:
                self._store.forget(job)
                self._running[workers.submit(call)] = job, inputs
        except InputError as error:
            self._store.forget(job)
            self._fail(job, error)

    def _collect(self) -> None:
        for future in wait(self._running, timeout=1, return_when=FIRST_COMPLETED).done:
            job, inputs = self._running.pop(future)
            try:
                files = future.result()
            except Exception as error:  # Bad input, a crash, or a job that Dask gave up on: the others go on.
                self._fail(job, error)
            else:
                self._record(job, self._store.keep(job, inputs, files))
        if time.monotonic() > self._table_written + _SECONDS_BETWEEN_TABLES:
            self._store.write_table(self._jobs, self.rows)
            self._table_written = time.monotonic()

    def _fail(self, job: Job, error: Exception) -> None:
        message = str(error) or type(error).__name__
        self._bar.write(f"{job.name!r} failed: {message}", file=sys.stderr)
        self._record(job, {"status": "error", "message": message})

    def _record(self, job: Job, row: Row) -> None:
        self.rows[job.name] = row
        self._bar.update()
