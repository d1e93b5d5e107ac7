"""Solving one problem or many, and checking a design."""

from __future__ import annotations

import json
import operator
import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor, Future, wait
from typing import Any, NamedTuple, TypeAlias

from tiernet import _core, _json
from tiernet._core import InputError
from tiernet._design import Design
from tiernet._problem import Problem, read, wrap

OnProgress: TypeAlias = Callable[[float, float | None, float | None], object]
ProblemLike: TypeAlias = Problem | Mapping[str, Any] | str | os.PathLike[str]
DesignLike: TypeAlias = Design | Mapping[str, Any] | str | os.PathLike[str]


class Limits(NamedTuple):
    """The options of a solve, as the library takes them."""

    time_limit: float | None
    gap: float
    threads: int
    seed: int


def checked_limits(time_limit: float | None, gap: float, threads: int | None, seed: int) -> Limits:
    """Refuses what the command line refuses, before any work starts."""
    if time_limit is not None and not 0 <= time_limit <= 1e9:
        raise InputError(f"time_limit: {time_limit} is not a number of seconds from 0 to 1e9")
    if not 0 <= gap <= 1:
        raise InputError(f"gap: {gap} is not a fraction from 0 to 1; 1% is 0.01")
    if threads is not None and not 1 <= operator.index(threads) <= 1024:
        raise InputError(f"threads: {threads} is not a number from 1 to 1024")
    if not 0 <= operator.index(seed) < 2**64:
        raise InputError(f"seed: {seed} is not a whole number from 0 to 2**64 - 1")
    return Limits(time_limit, gap, threads or 0, seed)


def _as_problem(problem: ProblemLike) -> Problem:
    if isinstance(problem, str | os.PathLike):
        return read(problem)
    return problem if isinstance(problem, Problem) else Problem(problem)


def solve(
    problem: ProblemLike,
    *,
    time_limit: float | None = None,
    gap: float = 0,
    threads: int | None = None,
    seed: int = 0,
    progress: OnProgress | None = None,
    start: DesignLike | None = None,
    keep_links: Iterable[str | int] = (),
    forbid_links: Iterable[str | int] = (),
    keep_facilities: Iterable[str | int] = (),
    forbid_facilities: Iterable[str | int] = (),
    move_facilities: Iterable[str] = (),
    forbid_radius: float = 0,
    change_within: float | None = None,
    change_cost: float = 0,
) -> Design:
    """The cheapest design found within the limits, with a proved bound. It has passed `check`.

    `problem` may also be a dict or a path. The search stops after `time_limit` seconds, or once the relative
    gap is at most `gap`. `threads` defaults to all cores. Other Python threads keep running. Ctrl-C raises
    KeyboardInterrupt. `progress(seconds, objective, bound)` is called on this thread when there is news, and
    about once a second; if it returns True, the search stops with its best design.

    A tree can be solved from an earlier design, `start`, and under edits. A link is `EDGE[:LEVEL[:TO]]`, by
    its edge's id or index, and a facility is `NODE[:LEVEL]`, as on the command line. A move is
    `NODE:TO[:LEVEL]`. A forbidden facility may not come back within `forbid_radius`, nothing further than
    `change_within` from every edit changes, and a facility added, moved or removed costs `change_cost`.
    """
    limits = checked_limits(time_limit, gap, threads, seed)
    built = _as_problem(problem)
    edits = edit_requests(keep_links, forbid_links, keep_facilities, forbid_facilities, move_facilities)
    changes = (change_within, change_cost, forbid_radius)
    if start is None and not any(edits) and changes == (None, 0, 0):
        return Design(built, _watched(lambda search: search.run(built._native, limits), progress))
    earlier = (design_text(start), None) if isinstance(start, Design | Mapping) else (None, start)
    return Design(
        built,
        _watched(lambda search: search.revise(built._native, limits, earlier, edits, changes), progress),
    )


def edit_requests(*lists: Iterable[str | int]) -> list[list[str]]:
    """One name stands for a list of it, and not of its letters."""
    return [[parts] if isinstance(parts, str) else [str(part) for part in parts] for parts in lists]


def design_text(design: Design | Mapping[str, Any]) -> str:
    """As JSON, with any changes that the user has made to its `links`."""
    if not isinstance(design, Design):
        return _json.dumps(design)
    fields = design.to_dict()
    return design._text if fields["links"] == design.links else _json.dumps(fields | {"links": design.links})


def _watched(work: Callable[[_core.Search], str], progress: OnProgress | None = None) -> str:
    """The search has a thread of its own, so Ctrl-C need not even wait for it to wind down."""
    search = _core.Search()
    design: Future[str] = Future()

    def run() -> None:
        try:
            design.set_result(work(search))
        except Exception as error:
            design.set_exception(error)

    try:
        threading.Thread(target=run, name="tiernet", daemon=False).start()
        while True:
            finished = wait([design], timeout=0.05).done
            if progress and (news := search.take_news()) and progress(*news):
                search.cancel()
            if finished:
                return design.result()
    finally:
        search.cancel()


def _solve_on_worker(problem: Problem, limits: Limits) -> str:
    return _core.Search().run(problem._native, limits)


def solve_many(
    problems: Iterable[ProblemLike],
    *,
    executor: Executor | None = None,
    time_limit: float | None = None,
    gap: float = 0,
    threads: int | None = None,
    seed: int = 0,
) -> Iterator[Design]:
    """Yields a design for each problem, in the order given. The limits apply to each, as in `solve`.

    `executor` is any `concurrent.futures` executor, such as Dask's `client.get_executor()`; `threads` then
    defaults to 1. Files are read here, so workers need no shared disk. All problems are submitted when the
    first design is asked for, and those not yet started are cancelled when the iterator is closed.
    """
    if executor is None:
        checked_limits(time_limit, gap, threads, seed)
        return (solve(one, time_limit=time_limit, gap=gap, threads=threads, seed=seed) for one in problems)
    return _solve_on(
        executor, problems, checked_limits(time_limit, gap, 1 if threads is None else threads, seed)
    )


def _solve_on(executor: Executor, problems: Iterable[ProblemLike], limits: Limits) -> Iterator[Design]:
    pending: deque[tuple[Problem, Future[str]]] = deque()
    try:
        for problem in map(_as_problem, problems):
            # The user's graph stays here: it may be large, or impossible to pickle.
            pending.append((problem, executor.submit(_solve_on_worker, wrap(problem._native), limits)))
        while pending:
            problem, future = pending[0]
            yield Design(problem, future.result())
            pending.popleft()
    finally:
        for _, future in pending:
            future.cancel()


class Verdict(NamedTuple):
    """What `check` found. It is true if the design is valid."""

    valid: bool
    objective: float
    """What the design costs, whatever it claims."""
    violations: list[dict[str, str]]
    """Each has a `rule`, which is a fixed name, and a `message`."""

    def __bool__(self) -> bool:
        return self.valid


def check(problem: ProblemLike, design: DesignLike) -> Verdict:
    """Prices a design and lists every rule that it breaks, with no code of the solver's.

    The design may be a planner's own, as a dict or a file. The result has `valid`, `objective` and
    `violations`, as `tiernet check --json` prints them.
    """
    native = _as_problem(problem)._native
    if isinstance(design, str | os.PathLike):
        objective, broken = native.check_file(design)
    else:
        objective, broken = native.check_text(design_text(design))
    return Verdict(not broken, objective, [{"rule": rule, "message": message} for rule, message in broken])


def read_design(path: str | os.PathLike[str], problem: ProblemLike) -> Design:
    """A design from a JSON or CSV file. Raises InputError unless it passes `check`."""
    built = _as_problem(problem)
    return Design(built, built._native.read_design(path))


def certify(
    design: Design, *, time_limit: float | None = None, gap: float = 0, threads: int | None = None
) -> dict[str, Any]:
    """A certificate for a tree's lower bound, with the fields that `tiernet solve --certificate` writes.

    The work ends within `gap` of the design's cost (0.1% if that is 0), or when the bound stops rising.
    """
    limits, text = checked_limits(time_limit, gap, threads, 0), design_text(design)
    return dict(json.loads(_watched(lambda search: search.certify(design.problem._native, limits, text))))


class Verification(NamedTuple):
    """What `verify` found. It is true if the certificate holds."""

    bound: float | None
    """No design costs less. None if there is any violation."""
    violations: list[dict[str, str]]

    def __bool__(self) -> bool:
        return self.bound is not None


def verify(problem: ProblemLike, certificate: Mapping[str, Any] | str | os.PathLike[str]) -> Verification:
    """Verifies a certificate, as a dict or a file, with no code of the solver's."""
    text = _json.dumps(certificate) if isinstance(certificate, Mapping) else _core.read_text(certificate)
    bound, broken = _core.verify(_as_problem(problem)._native, text)
    return Verification(bound, [{"rule": rule, "message": message} for rule, message in broken])
