"""What planning a town returns."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tiernet import _core
from tiernet._core import InputError
from tiernet._design import Design
from tiernet._plan_process import PendingFiles
from tiernet._problem import Problem

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

_RESULT_LAYERS = (
    "links",
    "facilities",
    "customers",
    "sources",
    "unserved",
    "repairs",
    "left_out",
    "trenches",
    "service_areas",
    "notes",
)
_PROTECTION_LAYERS = ("spare_links", "open_points", "rings", "reliable_streets")
_CHANGE_LAYERS = ("changed_links", "changed_facilities")


class Plan(Design):
    """A town's design, with its map layers, bill of materials and report."""

    def __init__(
        self, problem: Problem, notes: list[dict[str, Any]], text: str, summary: str, files: PendingFiles
    ) -> None:
        """For the package's own use."""
        super().__init__(problem, text)
        self._planner_notes = notes  # Unlike those in the text, they have the user's own names for the files.
        self._summary = summary
        self._files: Mapping[str, bytes] | PendingFiles = files

    def _fetched_files(self) -> Mapping[str, bytes]:
        if isinstance(self._files, PendingFiles):
            self._files = self._files.fetch()
        return self._files

    def __getstate__(self) -> dict[str, Any]:
        self._fetched_files()
        return vars(self)

    @property
    def results(self) -> dict[str, float]:
        """The figures for the whole network, such as `worst_drop_percent` or `cost_per_home`."""
        return dict(self.to_dict().get("results", {}))

    @property
    def tables(self) -> dict[str, list[dict[str, Any]]]:
        """The rows of each table that this plan has, such as `coverage`, `phases` or `rings`."""
        return dict(self.to_dict().get("tables", {}))

    @property
    def notes(self) -> list[dict[str, Any]]:
        """The planner's notes, and those on this design."""
        return [*self._planner_notes, *self.to_dict().get("note_details", [])[len(self._planner_notes) :]]

    def to_geodataframe(self, layer: str = "links") -> GeoDataFrame:
        """A layer of network.gpkg, such as links, facilities or customers, in the streets' coordinates."""
        import geopandas

        known = _RESULT_LAYERS + _PROTECTION_LAYERS * ("rings" in self.tables)
        known += _CHANGE_LAYERS * ("bill_difference" in self.tables)
        if layer not in known:
            raise InputError(f"layer is {layer!r}, but must be one of {', '.join(known)}")
        with tempfile.TemporaryDirectory(prefix="tiernet-") as scratch:
            path = Path(scratch, "network.gpkg")
            path.write_bytes(self._fetched_files()[path.name])
            return geopandas.read_file(path, layer=layer)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes the files of `tiernet plan`, all or none. Without a design, it replaces no plan with one."""
        files = dict(self._fetched_files())
        try:
            is_saved = _core.save_plan(folder, files, self.objective is not None)
        except InputError as error:
            raise OSError(str(error)) from None
        if not is_saved:
            raise FileExistsError(f"{folder}: there is no design, so the plan in it was left as it is")

    def __str__(self) -> str:
        # A plan pickled by release 0.1 has no summary of its own.
        return getattr(self, "_summary", "").rstrip("\n") or super().__str__()
