"""A planner in a process of its own, so that its GDAL never meets GeoPandas'.

src/cli/plan/serve.hpp describes the requests and the replies.
"""

from __future__ import annotations

import contextlib
import json
import os
import queue
import shutil
import subprocess
import tempfile
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, Any

from tiernet._core import InputError
from tiernet._program import PROGRAM, RESULTS, Call

_START = "start.json"


class PendingFiles:
    """A plan's files take long to make, so that waits until they are wanted. This keeps the process alive."""

    def __init__(self, process: PlanProcess, number: int) -> None:
        self._process, self._number = process, number

    def fetch(self) -> dict[str, bytes]:
        return self._process.files(self._number)


class PlanProcess:
    """It ends when nothing refers to it any more."""

    def __init__(self, call: Call) -> None:
        self._call, self._solve_call = call, Call([])
        self._folder = Path(tempfile.mkdtemp(prefix="tiernet-"))
        try:
            call.lay_out(self._folder)
            with (self._folder / "log").open("wb") as log:
                # In a session of its own, it does not hear the terminal's Ctrl-C.
                self._process = subprocess.Popen(
                    [PROGRAM, *call.arguments, "--serve"],
                    cwd=self._folder,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=log,
                    bufsize=0,
                    start_new_session=True,
                )
        except BaseException:
            shutil.rmtree(self._folder)
            raise
        self._owner = os.getpid()
        self._end = weakref.finalize(self, _end, self._process, self._folder, self._owner)
        self._replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._busy, self._sending = threading.Lock(), threading.Lock()
        self._owes_reply = False
        self._forgotten: list[int] = []
        threading.Thread(target=_pass_on, args=(self._process.stdout, self._replies), daemon=True).start()

    def prepare(self) -> tuple[list[dict[str, Any]], str]:
        """The notes, and the problem as JSON."""
        try:
            notes = [self._call.shown(note) for note in self._result(None)]
            return notes, (self._folder / RESULTS / "problem.json").read_text(encoding="utf-8")
        except BaseException:
            self._end()
            raise

    def solve(
        self, call: Call, start: str | None, progress: Callable[..., object] | None
    ) -> tuple[str, str, PendingFiles]:
        """The design as JSON, its summary, and the way to the plan's other files."""
        with self._turn(), tempfile.TemporaryDirectory(dir=self._folder) as scratch:
            # The names of the call's files are relative, and may be those of the town's own.
            call.lay_out(Path(scratch))
            arguments = call.arguments
            for name in call.shown_names:
                arguments = [argument.replace(f"={name}", f"={scratch}/{name}") for argument in arguments]
            self._solve_call = Call(
                [], {}, {f"{scratch}/{name}": shown for name, shown in call.shown_names.items()}
            )
            if start is not None:
                (self._folder / _START).write_text(start, encoding="utf-8")
                arguments = [*arguments, "--start", _START]
            number, summary = self._ask(["solve", *arguments], progress)
            files = PendingFiles(self, number)
            weakref.finalize(files, self._forgotten.append, number)
            return (self._folder / RESULTS / "design.json").read_text(encoding="utf-8"), summary, files

    def files(self, number: int) -> dict[str, bytes]:
        with self._turn():
            self._ask(["save", f"--plan={number}"], None)
            return {path.name: path.read_bytes() for path in (self._folder / RESULTS).iterdir()}

    @contextlib.contextmanager
    def _turn(self) -> Iterator[None]:
        """Waits until the process is free, and gives it an empty folder."""
        if os.getpid() != self._owner:
            raise RuntimeError("a planner serves only the process that made it; pickle a plan to pass it on")
        with self._busy:
            if not self._end.alive:
                raise RuntimeError("the planner's process has ended")
            if self._owes_reply:
                with contextlib.suppress(InputError):
                    self._result(None)
            for path in (self._folder / RESULTS).iterdir():
                path.unlink()
            yield

    def _ask(self, request: list[str], progress: Callable[..., object] | None) -> Any:
        forgotten = [f"--forget={self._forgotten.pop()}" for _ in range(len(self._forgotten))]
        self._send([*request, *forgotten, "-o", RESULTS])
        self._owes_reply = True
        try:
            return self._result(progress)
        finally:
            if self._owes_reply:
                self.stop()

    def stop(self) -> None:
        self._send(["stop"])

    def _send(self, arguments: Iterable[str]) -> None:
        parts = [os.fsencode(argument) for argument in arguments]
        if any(b"\0" in part for part in parts):
            raise InputError("a name holds a zero byte")
        request = b"".join(part + b"\0" for part in parts) + b"\0"
        # If the process has gone, its missing reply says so.
        with self._sending, contextlib.suppress(BrokenPipeError, ValueError):
            while request and self._process.stdin:
                request = request[self._process.stdin.write(request) :]

    def _result(self, progress: Callable[..., object] | None) -> Any:
        while line := self._replies.get():
            ((field, value),) = json.loads(line.decode(errors="replace")).items()
            if field != "progress":
                self._owes_reply = False
                if field == "error":
                    raise self._call.error(self._solve_call.shown(value))
                return value
            if progress and progress(*value):
                self.stop()
        log, code = (self._folder / "log").read_text(errors="replace"), self._process.wait()
        self._end()
        raise RuntimeError(f"the planner ended with code {code}: {log[-300:].strip()}")


def _pass_on(output: IO[bytes], replies: queue.SimpleQueue[bytes]) -> None:
    with output, open(output.fileno(), "rb", closefd=False) as lines:
        for line in lines:
            replies.put(line)
    replies.put(b"")


def _end(process: subprocess.Popen[bytes], folder: Path, owner: int) -> None:
    if os.getpid() != owner:  # A fork must leave its parent's planner alone.
        return
    process.kill()
    process.wait()
    if process.stdin:
        process.stdin.close()
    shutil.rmtree(folder, ignore_errors=True)
