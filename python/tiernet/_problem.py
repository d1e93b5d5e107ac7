"""Problems, and the ways to build one."""

from __future__ import annotations

import json
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from tiernet import _core, _json
from tiernet._origin import Origin, from_graph, from_table, tree_fields

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from networkx import Graph
    from numpy.typing import ArrayLike

_Option: TypeAlias = "str | float | bool | os.PathLike[str] | Sequence[str | float | None]"


class Problem:
    """A validated problem of any kind: tree, ring, protection, mesh or hubs. It never changes."""

    _native: _core.Problem
    _origin: Origin | None = None

    def __init__(self, fields: Mapping[str, Any]) -> None:
        """Builds it from a dict with the fields of the JSON format. `"tiernet": 1` may be left out.

        Raises InputError, naming the field and the cause.
        """
        if not isinstance(fields, Mapping):
            raise TypeError(
                f"a problem is built from a dict, not a {type(fields).__name__}; see tiernet.read"
            )
        self._native = _core.parse(_json.dumps({"tiernet": 1, **fields}))

    @staticmethod
    def from_arrays(
        edges: ArrayLike,
        cost: ArrayLike,
        *,
        roots: ArrayLike = (),
        customers: ArrayLike,
        levels: Sequence[str] | None = None,
        node_count: int | None = None,
        level: ArrayLike | None = None,
        prize: ArrayLike | None = None,
        load: ArrayLike | None = None,
        oneway: ArrayLike | None = None,
        length: ArrayLike | None = None,
        trench_cost: ArrayLike | None = None,
        xy: ArrayLike | None = None,
        facility_cost: ArrayLike | None = None,
        facility_capacity: ArrayLike | None = None,
        reach: ArrayLike | None = None,
        strict_tree: bool = False,
        sizes: Mapping[str, Any] | None = None,
        budget: float | None = None,
        min_served_load: float | None = None,
        max_cut_load: float | None = None,
        reliable: ArrayLike | None = None,
    ) -> Problem:
        """A tree problem from NumPy arrays. Nodes and levels are numbered from 0.

        `edges` has a row of two nodes per edge, and `cost` a row per edge with a column per level.
        `level` (default: the lowest), `prize` and `load` go by customer; `oneway`, `length`, `reliable`
        and `trench_cost` by edge; `xy` and `facility_cost` have a row per node. All broadcast.
        Infinity means not allowed, no limit, or, as a prize, that the customer must be served.
        Without `roots`, a tree of one level with prizes may lie anywhere.
        `sizes` holds the fields that size a tree, such as `link_types` and `max_drop`, as in the JSON format.
        """
        from tiernet._arrays import build_tree  # NumPy is slow to load, and the command has no use for it.

        given = {"edges": edges, "cost": cost, "roots": roots, "customers": customers, "level": level}
        given |= {"prize": prize, "load": load, "oneway": oneway, "length": length, "xy": xy, "reach": reach}
        given |= {"trench_cost": trench_cost, "facility_cost": facility_cost}
        given |= {"facility_capacity": facility_capacity, "reliable": reliable}
        given |= {"budget": budget, "min_served_load": min_served_load, "max_cut_load": max_cut_load}
        native = build_tree(given, levels, node_count, strict_tree)
        return wrap(_core.with_sizes(native, _json.dumps(sizes)) if sizes else native)

    @staticmethod
    def from_networkx(
        graph: Graph,
        *,
        roots: Iterable[Hashable] = (),
        customers: Iterable[Hashable] | Mapping[Hashable, str],
        cost: str | Sequence[str] = "weight",
        levels: Sequence[str] | None = None,
        oneway: bool | None = None,
        attributes: Mapping[str, str] | None = None,
        **fields: Any,
    ) -> Problem:
        """A tree problem from a networkx graph of any class, with any hashable nodes.

        `cost` names one edge attribute per level, or one that holds a list. `levels` default to those
        names. `customers` are nodes of the lowest level, or a dict from nodes to level names.
        A directed graph's edges are one-way, unless `oneway` is False. `attributes` says where further
        node and edge fields come from, such as `{"load": "homes", "length": "length"}`.
        Other keywords are fields of the problem, such as `facility_cost`.
        """
        origin = from_graph(graph)
        oneway = graph.is_directed() if oneway is None else oneway
        tree = tree_fields(origin, roots, customers, cost, levels, oneway, attributes or {})
        return wrap(Problem(tree | fields)._native, origin)

    @staticmethod
    def from_geodataframe(
        lines: GeoDataFrame,
        *,
        roots: Iterable[Hashable] = (),
        customers: Iterable[Hashable] | Mapping[Hashable, str],
        cost: str | Sequence[str],
        ends: tuple[str, str] | None = None,
        levels: Sequence[str] | None = None,
        attributes: Mapping[str, str] | None = None,
        **fields: Any,
    ) -> Problem:
        """A tree problem with one edge per row. For raw streets and buildings, use `tiernet.plan`.

        `ends` names the two columns or index levels with a row's nodes. Without it, the nodes are the
        `(x, y)` tuples at which lines end. The rest is as in `from_networkx`, with columns for attributes.
        """
        origin = from_table(lines, ends)
        tree = tree_fields(origin, roots, customers, cost, levels, False, attributes or {})
        return wrap(Problem(tree | fields)._native, origin)

    @property
    def kind(self) -> str:
        """One of "tree", "ring", "protection", "mesh" and "hubs"."""
        return self._native.describe()[0]

    def to_dict(self) -> dict[str, Any]:
        """A copy of the fields, as the JSON format has them."""
        return dict(json.loads(self._native.to_json()))

    def __repr__(self) -> str:
        kind, name, nodes, edges = self._native.describe()
        return f"<tiernet.Problem {kind}{f' {name!r}' if name else ''}: {nodes} nodes, {edges} edges>"

    def __getstate__(self) -> tuple[str, Origin | None]:
        return self._native.to_json(), self._origin

    def __setstate__(self, state: tuple[str, Origin | None]) -> None:
        self._native, self._origin = _core.parse(state[0]), state[1]


def wrap(native: _core.Problem, origin: Origin | None = None) -> Problem:
    problem = Problem.__new__(Problem)
    problem._native, problem._origin = native, origin
    return problem


def read(path: str | os.PathLike[str], **options: _Option) -> Problem:
    """Reads a problem in any format that `tiernet solve` reads.

    The options are that command's flags, such as `problem="mesh"`, `nodes="nodes.csv"` or
    `levels=["feeder", "drop"]`. Raises InputError, naming the file, the place and the cause.
    """
    flags = {name.replace("_", "-"): _as_flag(value) for name, value in options.items()}
    return wrap(_core.read(path, flags))


def _as_flag(value: _Option | None) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ",".join(map(_as_flag, value))
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)
