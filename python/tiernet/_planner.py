"""Planning a town from map layers."""

from __future__ import annotations

import os
import time
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from tiernet import _core
from tiernet._design import Design
from tiernet._plan import Plan
from tiernet._plan_inputs import LAYERS, as_flags, as_list, as_places, as_point, layer_flags, plan_call
from tiernet._plan_process import PlanProcess
from tiernet._problem import Problem, wrap
from tiernet._program import Call
from tiernet._solving import DesignLike, OnProgress, checked_limits, design_text, edit_requests

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from shapely.geometry import Point

Layer: TypeAlias = "GeoDataFrame | str | os.PathLike[str]"
Place: TypeAlias = "str | int | tuple[float, float] | Point"
Rules: TypeAlias = "Mapping[str, Any] | str | os.PathLike[str] | None"
_EDIT_FLAGS = ("--keep-link=", "--forbid-link=", "--keep-facility=", "--forbid-facility=", "--move-facility=")


class Planner:
    """A town whose layers are read and repaired once, and which can then be solved often.

    It keeps a process of its own. A plan gets its map layers and other files from there when they are first
    wanted, so the process ends once the planner is closed or gone, and no plan still needs it.
    """

    problem: Problem
    notes: list[dict[str, Any]]
    """What was assumed. Each has a `kind`, a `text`, a `message`, and what is known of its place."""

    def __init__(
        self,
        streets: Layer | None = None,
        customers: Layer | None = None,
        source: Any = None,
        *,
        preset: str | None = None,
        rules: Rules = None,
        crs: str | None = None,
        time_limit: float | None = None,
        name: str | None = None,
        budget: float | None = None,
        coverage: float | None = None,
        max_cut_load: float | None = None,
        forbid_streets: Iterable[str] = (),
        **layers: Layer | None,
    ) -> None:
        """A layer is a GeoDataFrame or a path. A frame without an `id` column takes its ids from its index.

        `source` is a layer, a point in the streets' coordinates, or a list of them. `rules` is a TOML file,
        or a dict such as `{"drops": {"max_length": 150}}`, that overrides the preset: fibre (the default),
        power or heat. Further layers have the names of `tiernet plan`'s flags, such as `osm`, `sites`,
        `existing_ducts` and `no_go`. `crs` is for layers that state none. Preparing raises RuntimeError once
        `time_limit` seconds, and at least 2, have passed. `name` titles the report.

        The plan serves the most that `budget` builds, or at least the share `coverage` of the load. With
        `max_cut_load`, it has rings, so that no cut of its highest level loses more.
        """
        for keyword in layers:
            if keyword not in LAYERS:
                raise TypeError(f"got an unexpected keyword argument {keyword!r}")
        sources = list(source) if isinstance(source, list | tuple) and not as_point(source) else [source]
        layers = {"streets": streets, "customers": customers, **layers}
        flags = {"preset": preset, "crs": crs, "time_limit": time_limit, "name": name}
        goals = {"budget": budget, "coverage": coverage, "max_cut_load": max_cut_load}
        call = plan_call(layers, sources, rules, flags | goals)
        call.arguments += [f"--forbid-street={street}" for street in edit_requests(forbid_streets)[0]]
        process = PlanProcess(call)
        self.notes, problem = process.prepare()
        self._process: PlanProcess | None = process
        self.problem = wrap(_core.parse(problem))
        for note in self.notes:
            if note["kind"] == "misspelling":
                warnings.warn(note["message"], stacklevel=2)

    def solve(
        self,
        *,
        time_limit: float | None = 60,
        gap: float = 0,
        threads: int | None = None,
        seed: int = 0,
        start: DesignLike | None = None,
        keep_links: Iterable[str | int] = (),
        forbid_links: Iterable[str | int] = (),
        keep_facilities: Iterable[Place] = (),
        forbid_facilities: Iterable[Place] = (),
        move_facilities: Iterable[str] | Mapping[Place, Place] = (),
        forbid_radius: float = 0,
        change_within: float | None = None,
        change_cost: float = 0,
        change_area: Layer | None = None,
        edits: Layer | None = None,
        curve: int | None = None,
        phases: float | Iterable[float] | None = None,
        progress: OnProgress | None = None,
    ) -> Plan:
        """The best plan found within the limits. The arguments are those of `tiernet.solve`.

        The parts of `start` keep their names, which edits may use. A facility may also be given as a point,
        and moves as a dict. `edits` and `change_area` are layers. `curve` is a number of points, and `phases`
        the budget of each year.

        If `progress` returns True, or another thread calls `stop`,
        the search ends with its best design. Ctrl-C raises KeyboardInterrupt, and leaves the planner usable.
        """
        checked_limits(time_limit, gap, threads, seed)
        if (process := self._process) is None:
            raise RuntimeError("the planner is closed")
        arguments = as_flags({"time_limit": time_limit, "gap": gap, "threads": threads, "seed": seed})
        facilities = map(as_places, (keep_facilities, forbid_facilities, move_facilities))
        named = edit_requests(keep_links, forbid_links, *facilities)
        arguments += [flag + part for flag, parts in zip(_EDIT_FLAGS, named, strict=True) for part in parts]
        arguments += as_flags(
            {"forbid_radius": forbid_radius, "change_within": change_within, "change_cost": change_cost}
        )
        arguments += as_flags({"curve": curve, "phases": as_list(phases)})
        call = Call(arguments)
        call.arguments += layer_flags({"edits": edits, "change_area": change_area}, call)
        if isinstance(start, Design | Mapping):
            start_text = design_text(start)
        else:
            start_text = None
            call.arguments += as_flags({"start": start and os.path.abspath(start)})
        return Plan(self.problem, list(self.notes), *process.solve(call, start_text, progress))

    def stop(self) -> None:
        """Ends a solve that runs on another thread, with its best design."""
        if process := self._process:
            process.stop()

    def close(self) -> None:
        """Lets go of the prepared town. Its plans stay usable."""
        self.stop()
        self._process = None

    def __enter__(self) -> Planner:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def plan(
    streets: Layer | None = None,
    customers: Layer | None = None,
    source: Any = None,
    *,
    preset: str | None = None,
    rules: Rules = None,
    crs: str | None = None,
    time_limit: float = 60,
    gap: float = 0,
    threads: int | None = None,
    seed: int = 0,
    curve: int | None = None,
    phases: float | Iterable[float] | None = None,
    **options: Any,
) -> Plan:
    """Prepares a `Planner` and solves it once, as `tiernet plan` does. The time limit covers both.

    The `options` are the planner's further keywords, such as `budget` or `no_go`.
    """
    checked_limits(time_limit, gap, threads, seed)
    began = time.monotonic()
    with Planner(
        streets, customers, source, preset=preset, rules=rules, crs=crs, time_limit=time_limit, **options
    ) as planner:
        left = max(0, (60 if time_limit is None else time_limit) - (time.monotonic() - began))
        town = planner.solve(time_limit=left, gap=gap, threads=threads, seed=seed, curve=curve, phases=phases)
        town._fetched_files()
        return town
