"""Runs the compiled `tiernet` program in a scratch folder, on this machine or on a worker.

A process of its own keeps the program's GDAL apart from GeoPandas', and a crash apart from a batch.
"""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
import threading
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tiernet._core import InputError
from tiernet._errors import from_note

PROGRAM = Path(__file__).parent / "bin" / "tiernet"
RESULTS = "results"
_ERROR = "error.json"


@dataclass
class Call:
    """Arguments, and the files that they name, relative to the scratch folder."""

    arguments: list[str]
    files: dict[str, Path | bytes] = field(default_factory=dict)
    shown_names: dict[str, str] = field(default_factory=dict)
    """What the user calls each file, for messages."""

    def add_file(self, name: str, content: Path | bytes, shown_name: str) -> str:
        """Returns the name to pass to the program. Each file has a folder, so that names cannot clash."""
        name = f"input-{len(self.shown_names)}/{name}"
        self.files[name] = content.absolute() if isinstance(content, Path) else content
        self.shown_names[name] = shown_name
        return name

    def shown(self, note: Mapping[str, Any]) -> dict[str, Any]:
        """The note, with the user's own names for its files."""
        shown = dict(note)
        for part in {"file", "text", "message"} & shown.keys():
            for name, shown_name in self.shown_names.items():
                shown[part] = shown[part].replace(name, shown_name)
        return shown

    def error(self, note: Mapping[str, Any]) -> Exception:
        return from_note(self.shown(note))

    def lay_out(self, folder: Path) -> None:
        (folder / RESULTS).mkdir()
        for name, content in self.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            if isinstance(content, Path):
                (folder / name).symlink_to(content)
            else:
                (folder / name).write_bytes(content)

    def contents(self) -> dict[str, bytes]:
        try:
            return {
                name: file.read_bytes() if isinstance(file, Path) else file
                for name, file in self.files.items()
            }
        except OSError as error:
            raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from None

    def self_contained(self) -> Call:
        """The same call for a machine that cannot see this one's disk."""
        return Call(self.arguments, {**self.contents()}, self.shown_names)


def run(call: Call, stop: threading.Event | None = None) -> dict[str, bytes]:
    """The files written to RESULTS, design.json among them. Raises InputError or RuntimeError."""
    with tempfile.TemporaryDirectory(prefix="tiernet-") as scratch:
        folder = Path(scratch)
        call.lay_out(folder)
        exit_code, log = _wait_for(call.arguments, folder, stop)
        if (folder / _ERROR).exists():
            raise call.error(json.loads((folder / _ERROR).read_text(encoding="utf-8", errors="replace")))
        if exit_code in (0, 1) and any((folder / RESULTS).iterdir()):
            return {path.name: path.read_bytes() for path in (folder / RESULTS).iterdir()}
    raise RuntimeError(f"the solver ended with code {exit_code}: {log[-300:].strip()}")


def _wait_for(arguments: list[str], folder: Path, stop: threading.Event | None) -> tuple[int, str]:
    # In a session of its own, Ctrl-C does not make the program pass off an early design as finished. It keeps
    # writing progress to the pipe, and so ends by SIGPIPE if this process is killed.
    with subprocess.Popen(
        [PROGRAM, *arguments],
        cwd=folder,
        env=os.environ | {"TIERNET_ERROR_FILE": _ERROR},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        try:
            while stop is None or not stop.is_set():
                try:
                    notes = process.communicate(timeout=0.1)[1]
                except subprocess.TimeoutExpired:
                    continue
                return process.returncode, notes.decode(errors="replace")
            raise RuntimeError("stopped")
        finally:
            process.kill()
