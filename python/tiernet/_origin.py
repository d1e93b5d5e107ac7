"""A user's graph or table as the fields of a tree problem, and a design's way back to it."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any

from tiernet._core import InputError

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

Attributes = Mapping[str, Any]


@dataclass
class Origin:
    """The user's nodes and edges, in the problem's order. An edge is (from, to) or (from, to, key)."""

    nodes: dict[Hashable, Attributes]
    edges: list[tuple[tuple[Hashable, ...], Attributes]]
    graph: Any = None
    """An empty networkx graph of the user's class, with the graph's own attributes."""
    table: GeoDataFrame | None = None

    def ids(self) -> dict[Hashable, str]:
        """Each node as text, or its position if the texts would not tell the nodes apart."""
        ids = {node: str(node) for node in self.nodes}
        if len(set(ids.values())) == len(ids):
            return ids
        return {node: str(position) for position, node in enumerate(self.nodes)}


def from_graph(graph: Any) -> Origin:
    edges = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    empty = graph.__class__()
    empty.graph.update(graph.graph)
    return Origin(
        nodes={node: dict(attributes) for node, attributes in graph.nodes(data=True)},
        edges=[(edge[:-1], dict(edge[-1])) for edge in edges],
        graph=empty,
    )


def from_table(table: GeoDataFrame, ends: tuple[str, str] | None) -> Origin:
    origin = Origin({}, [], table=table.copy())
    rows = table.to_dict("records")
    named_ends = zip(*(_column(table, name) for name in ends), strict=True) if ends else None
    for label, line, row in zip(table.index, table.geometry, rows, strict=True):
        points = []
        if line is not None and line.geom_type == "LineString" and not line.is_empty:
            points = [line.coords[0][:2], line.coords[-1][:2]]
        elif not ends:
            raise InputError(
                f"row {label!r} is not a single line; GeoDataFrame.explode splits multi-part ones"
            )
        nodes = tuple(next(named_ends) if named_ends else points)
        for end, node in enumerate(nodes):
            origin.nodes.setdefault(node, dict(zip("xy", points[end], strict=True)) if points else {})
        origin.edges.append((nodes, row))
    return origin


def _column(table: GeoDataFrame, name: str) -> list[Hashable]:
    if name in table.columns:
        return list(table[name])
    if name in table.index.names:
        return list(table.index.get_level_values(name))
    raise InputError(f"ends names {name!r}, but the table has no such column or index level")


def tree_fields(
    origin: Origin,
    roots: Iterable[Hashable],
    customers: Iterable[Hashable] | Mapping[Hashable, str],
    cost: str | Sequence[str],
    levels: Sequence[str] | None,
    oneway: bool,
    attributes: Mapping[str, str],
) -> dict[str, Any]:
    """The problem in the file format's terms."""
    node_fields, edge_fields = _split_fields(attributes)
    cost_names = [cost] if isinstance(cost, str) else list(cost)
    levels = cost_names if levels is None else levels
    if not levels:
        raise InputError("cost must name an attribute for each level")
    ids = origin.ids()

    def id_of(node: Hashable, role: str) -> str:
        if node not in ids:
            raise InputError(f"{role} names {node!r}, but there is no such node")
        return ids[node]

    level_by_node = customers if isinstance(customers, Mapping) else dict.fromkeys(customers, levels[-1])
    level_by_id = {id_of(node, "customers"): level for node, level in level_by_node.items()}
    nodes = []
    for node, own in origin.nodes.items():
        entry = {"id": ids[node], **_picked(own, node_fields)}
        if all(isinstance(own.get(axis), Real) and math.isfinite(own[axis]) for axis in "xy"):
            entry |= {"x": own["x"], "y": own["y"]}
        if ids[node] in level_by_id:
            entry["level"] = level_by_id[ids[node]]
        nodes.append(entry)

    edges = []
    for edge, own in origin.edges:
        for name in cost_names:
            if name not in own:
                raise InputError(f"edge {edge!r} has no attribute {name!r}")
        costs = own[cost] if isinstance(cost, str) else [own[name] for name in cost_names]
        ends = {"from": ids[edge[0]], "to": ids[edge[1]]}
        edges.append({**ends, "cost": costs, "oneway": oneway, **_picked(own, edge_fields)})

    for field, name in attributes.items():
        if not any(field in entry for entry in (nodes if field in node_fields else edges)):
            raise InputError(f"attributes takes {field} from {name!r}, but nothing has that attribute")
    root_ids = [id_of(root, "roots") for root in roots]
    return {"problem": "tree", "levels": levels, "roots": root_ids, "nodes": nodes, "edges": edges}


def _split_fields(attributes: Mapping[str, str]) -> tuple[dict[str, str], dict[str, str]]:
    of_nodes, of_edges = ("prize", "load", "facility_cost"), ("length", "trench_cost", "oneway", "reliable")
    for field in attributes:
        if field not in of_nodes + of_edges:
            raise InputError(f"attributes names {field!r}, but may name {', '.join(of_nodes + of_edges)}")
    return (
        {field: attributes[field] for field in of_nodes if field in attributes},
        {field: attributes[field] for field in of_edges if field in attributes},
    )


def _picked(own: Attributes, names: Mapping[str, str]) -> dict[str, Any]:
    values = {field: own.get(name) for field, name in names.items()}
    return {field: value for field, value in values.items() if not _is_missing(value)}


def _is_missing(value: Any) -> bool:
    """pandas marks a missing value with NaN or, in a nullable column, with NA."""
    return (
        value is None or type(value).__name__ == "NAType" or (isinstance(value, float) and math.isnan(value))
    )


def design_graph(origin: Origin, design: Mapping[str, Any]) -> Any:
    graph = origin.graph.copy()
    node_by_id = {text: node for node, text in origin.ids().items()}
    for link in (*design["links"], *design.get("spare_links", ())):
        edge, own = origin.edges[link["edge"]]
        if not graph.has_edge(*edge):
            graph.add_nodes_from((node, origin.nodes[node]) for node in edge[:2])
            graph.add_edges_from([(*edge, {**own, "levels": []})])
        if "level" in link:
            graph.edges[edge]["levels"].append(link["level"])
        else:
            graph.edges[edge]["spare"] = True
    facilities: dict[Hashable, list[str]] = {}
    for facility in design.get("facilities", ()):
        facilities.setdefault(node_by_id[facility["node"]], []).append(facility["level"])
    graph.add_nodes_from(
        (node, {**origin.nodes[node], "facilities": fed}) for node, fed in facilities.items()
    )
    return graph
