"""Planning a town from map layers."""

from __future__ import annotations

import os
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from tiernet import _core, _program
from tiernet._core import InputError
from tiernet._design import Design
from tiernet._files import replace
from tiernet._plan_inputs import LAYERS, as_point, plan_call
from tiernet._problem import wrap
from tiernet._solving import checked_limits

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

Layer: TypeAlias = "GeoDataFrame | str | os.PathLike[str]"
_RESULT_LAYERS = ("links", "facilities", "customers", "sources", "unserved", "repairs")


class Plan(Design):
    """A town's design, with its map layers, bill of materials and report."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        """For the package's own use: `files` are those that `tiernet plan` wrote."""
        super().__init__(wrap(_core.parse(files["problem.json"].decode())), files["design.json"].decode())
        self._files = files

    def to_geodataframe(self, layer: str = "links") -> GeoDataFrame:
        """One of links, facilities, customers, sources, unserved and repairs, in the streets' coordinates."""
        import geopandas

        if layer not in _RESULT_LAYERS:
            raise InputError(f"layer is {layer!r}, but must be one of {', '.join(_RESULT_LAYERS)}")
        with tempfile.TemporaryDirectory(prefix="tiernet-") as scratch:
            path = Path(scratch, "network.gpkg")
            path.write_bytes(self._files[path.name])
            return geopandas.read_file(path, layer=layer)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes report.html, network.gpkg, bom.csv, problem.json and design.json."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        for name, content in self._files.items():
            replace(Path(folder, name), content)


def plan(
    streets: Layer | None = None,
    customers: Layer | None = None,
    source: Any = None,
    *,
    preset: str = "fibre",
    rules: Mapping[str, Any] | str | os.PathLike[str] | None = None,
    crs: str | None = None,
    time_limit: float = 60,
    gap: float = 0,
    threads: int | None = None,
    seed: int = 0,
    **layers: Layer | None,
) -> Plan:
    """Plans a network along streets, as `tiernet plan` does.

    A layer is a GeoDataFrame or a path. A frame without an `id` column takes its ids from its index.
    `source` is a layer, a point in the streets' coordinates, or a list of them. `rules` is a TOML file, or a
    dict such as `{"drops": {"max_length": 150}}`, that overrides the preset: fibre, power or heat.
    Further layers are `osm`, `sites`, `existing_ducts`, `existing_cables`, `existing_facilities` and `no_go`.
    `crs` is for layers that state none.
    """
    for name in layers:
        if name not in LAYERS:
            raise TypeError(f"plan() got an unexpected keyword argument {name!r}")
    checked_limits(time_limit, gap, threads, seed)
    sources = list(source) if isinstance(source, list | tuple) and not as_point(source) else [source]
    flags = {
        "preset": preset,
        "crs": crs,
        "time_limit": time_limit,
        "gap": gap,
        "threads": threads,
        "seed": seed,
    }
    call = plan_call({"streets": streets, "customers": customers, **layers}, sources, rules, flags)
    town = Plan(_program.run(call))
    for note in town.to_dict()["notes"]:
        if "did you mean" in note:
            warnings.warn(call.with_shown_names(note), stacklevel=2)
    return town
