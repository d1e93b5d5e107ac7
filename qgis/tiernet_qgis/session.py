"""Runs one plan, by the requests and replies of src/cli/plan/serve.hpp.

After a signal the program has a second to end, which is too short for a large town's map layers. After a
request to stop, it writes them all.
"""

import contextlib
import json
import os
import queue
import subprocess
import threading
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any, Protocol

from .command import Command
from .program import PlanError, environment, refuse_if_too_old

_POLL_SECONDS = 0.1
_MOST_SHOWN = 1000  # Characters of what the program said.


class Listener(Protocol):
    def is_cancelled(self) -> bool: ...
    def note(self, text: str) -> None: ...
    def progress(self, seconds: float, cost: float | None, bound: float | None) -> None: ...


def run_plan(program: str, command: Command, scratch: Path, output: Path, listener: Listener) -> Any:
    """Writes the plan to `output`, and returns its design.json. Without a design, `output` stays as it is."""
    with contextlib.closing(_Session(program, command.town, scratch, listener)) as session:
        for note in session.reply():
            listener.note(note["message"])
        number, summary = session.ask(["solve", *command.solve, "-o", str(scratch)])
        design = json.loads((scratch / "design.json").read_text(encoding="utf-8", errors="replace"))
        if design.get("objective") is None:
            cause = (
                "Cancelled before there was a design." if listener.is_cancelled() else "There is no design."
            )
            raise PlanError(f"{cause}\n{summary}")
        listener.note(summary)
        session.ask(["save", f"--plan={number}", "-o", str(output)])
        return design


class _Session:
    def __init__(self, program: str, town: list[str], scratch: Path, listener: Listener) -> None:
        self._program, self._listener, self._log = program, listener, scratch / "log"
        self._is_prepared = False
        try:
            with self._log.open("wb") as log:
                self._process = subprocess.Popen(
                    [program, "plan", *town, "-o", str(scratch), "--serve"],
                    env=environment(),
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=log,
                    start_new_session=True,  # Ctrl-C in qgis_process is for QGIS to handle.
                )
        except OSError as error:
            raise PlanError(f"{program} cannot be started: {error.strerror}") from None
        self._lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=_pass_on, args=(self._process.stdout, self._lines), daemon=True).start()

    def ask(self, request: list[str]) -> Any:
        self._send(request)
        return self.reply()

    def reply(self) -> Any:
        has_stopped = False
        while True:
            if not has_stopped and self._listener.is_cancelled():
                if not self._is_prepared:
                    raise PlanError("Cancelled before there was a design.")
                self._send(["stop"])
                has_stopped = True
            try:
                field, value = self._read(self._lines.get(timeout=_POLL_SECONDS))
            except queue.Empty:
                continue
            if field == "error":
                refuse_if_too_old(self._program, value["message"])
                raise PlanError(value["message"], value.get("file"), value.get("feature"))
            if field != "progress":
                self._is_prepared = True
                return value
            self._listener.progress(*value)

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        with contextlib.suppress(BrokenPipeError):
            if self._process.stdin:
                self._process.stdin.close()

    def _read(self, line: bytes) -> tuple[str, Any]:
        if not line:
            code = self._process.wait()
            log = self._log.read_text(encoding="utf-8", errors="replace")[-_MOST_SHOWN:].strip()
            refuse_if_too_old(self._program, log)
            raise PlanError(f"The program ended with code {code}. {log}")
        text = line.decode(errors="replace")
        try:
            ((field, value),) = json.loads(text).items()
        except (ValueError, AttributeError):
            raise PlanError(f"The program does not answer as Tiernet does: {text[:_MOST_SHOWN]}") from None
        return field, value

    def _send(self, request: Iterable[str]) -> None:
        # If the program has gone, its missing reply says so.
        with contextlib.suppress(BrokenPipeError):
            if self._process.stdin:
                self._process.stdin.write(b"".join(os.fsencode(part) + b"\0" for part in request) + b"\0")
                self._process.stdin.flush()


def _pass_on(output: IO[bytes], lines: queue.SimpleQueue[bytes]) -> None:
    with output:
        for line in output:
            lines.put(line)
    lines.put(b"")
