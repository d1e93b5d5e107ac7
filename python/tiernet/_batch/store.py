"""A batch's output folder: one folder per job, which lets a batch resume, and the table of results."""

from __future__ import annotations

import csv
import hashlib
import io
import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tiernet._batch.jobs import Job
from tiernet._files import replace

Row = dict[str, Any]
_FIGURES = ("problem", "status", "objective", "bound", "gap", "seconds", "served", "unserved")
_RECEIPT = "finished.json"
_RESULT_FILE = re.compile(r"(design|problem)\.json|report\.html|network\.[a-z.]+|(bom|table)[a-z_]*\.csv")


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.table = folder / "results.csv"

    def _folder_of(self, job: Job) -> Path:
        # The hash keeps names apart that differ only in case, or in characters that a path cannot hold.
        slug = re.sub(r"[^A-Za-z0-9]+", "-", job.name).strip("-")[:80] or "job"
        return self.folder / f"{slug}-{hashlib.sha256(os.fsencode(job.name)).hexdigest()[:8]}"

    def finished_row(self, job: Job, fingerprint: str) -> Row | None:
        """The row of an earlier run with the same inputs and options, if its files are all there."""
        folder = self._folder_of(job)
        try:
            receipt = json.loads((folder / _RECEIPT).read_bytes())
            if receipt["fingerprint"] == fingerprint and all(
                (folder / name).exists() for name in receipt["files"]
            ):
                return dict(receipt["row"])
        except (OSError, ValueError, KeyError, TypeError):
            pass
        return None

    def forget(self, job: Job) -> None:
        """So that no file of an earlier run passes for this one's."""
        folder = self._folder_of(job)
        (folder / _RECEIPT).unlink(missing_ok=True)
        for path in folder.glob("*"):
            if _RESULT_FILE.fullmatch(path.name):
                path.unlink(missing_ok=True)

    def keep(self, job: Job, fingerprint: str, files: Mapping[str, bytes]) -> Row:
        folder = self._folder_of(job)
        folder.mkdir(exist_ok=True)
        names = sorted(filter(_RESULT_FILE.fullmatch, files))
        for name in names:
            replace(folder / name, files[name])
        design = json.loads(files["design.json"])
        if "unserved" in design:
            design["unserved"] = len(design["unserved"])
        row = {figure: design.get(figure) for figure in (*_FIGURES, "build_cost")}
        row |= {"message": "; ".join(design.get("reasons", ())), "folder": folder.name}
        receipt = json.dumps({"fingerprint": fingerprint, "files": names, "row": row})
        replace(folder / _RECEIPT, receipt.encode())
        return row

    def write_table(self, jobs: list[Job], rows: Mapping[str, Row]) -> None:
        text = io.StringIO()
        writer = csv.writer(text)
        columns = (*_FIGURES, "message", "folder", "build_cost")
        writer.writerow(map(_cell, ["name", *(f"sweep:{key}" for key in jobs[0].settings), *columns]))
        for job in jobs:
            row = rows.get(job.name, {"status": "waiting"})
            writer.writerow(map(_cell, [job.subject, *job.settings.values(), *map(row.get, columns)]))
        replace(self.table, text.getvalue().encode(errors="backslashreplace"))


def _cell(value: Any) -> Any:
    """A spreadsheet would run text that starts like a formula. An apostrophe marks it as text."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return value if re.fullmatch(r"-[0-9.]+", value) else "'" + value
    return value
