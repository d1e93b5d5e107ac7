"""An exact stand-in for networkx's approximate Steiner tree."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING, Any

from tiernet._core import InputError
from tiernet._problem import Problem
from tiernet._solving import solve

if TYPE_CHECKING:
    from networkx import Graph

Weight = str | Callable[[Any, Any, dict[str, Any]], float | None] | None


def steiner_tree(
    G: Graph, terminal_nodes: Iterable[Hashable], weight: Weight = "weight", method: str | None = None
) -> Graph:
    """The lightest tree in an undirected graph or multigraph that joins the terminals.

    It takes and returns what `networkx.algorithms.approximation.steiner_tree` does: the result is a view of
    `G`, with its attributes and edge keys, and is empty for fewer than two terminals. An edge without the
    `weight` attribute weighs 1. A function `weight(u, v, attributes)` may hide an edge by returning None.
    `method` is accepted and has no effect. For a time limit, use `Problem.from_networkx` and `solve`.

    Raises networkx's NetworkXNotImplemented for a directed graph, NodeNotFound for an unknown terminal and
    NetworkXNoPath for terminals that are not connected; and InputError for a bad weight.
    """
    import networkx

    if G.is_directed():
        raise networkx.NetworkXNotImplemented("not implemented for directed type; see Problem.from_networkx")
    if method not in (None, "kou", "mehlhorn"):
        raise InputError(f"method is {method!r}, but must be 'kou', 'mehlhorn' or None")
    terminals = list(dict.fromkeys(terminal_nodes))
    for terminal in terminals:
        if terminal not in G:
            raise networkx.NodeNotFound(f"terminal {terminal!r} is not in the graph")
    if len(terminals) < 2:
        return G.edge_subgraph([])

    edges, costs = _weighted_edges(G, weight)
    index = {node: position for position, node in enumerate(G)}
    problem = Problem.from_arrays(
        [(index[edge[0]], index[edge[1]]) for edge in edges],
        costs,
        roots=index[terminals[0]],
        customers=[index[terminal] for terminal in terminals[1:]],
        node_count=len(index),
    )
    design = solve(problem)
    if design.status == "infeasible":
        usable = networkx.Graph(edge[:2] for edge in edges)
        usable.add_node(terminals[0])
        reached = networkx.node_connected_component(usable, terminals[0])
        apart = next(terminal for terminal in terminals if terminal not in reached)
        raise networkx.NetworkXNoPath(f"no path joins the terminals {terminals[0]!r} and {apart!r}")
    needed = _links_to(design.links, [str(index[terminal]) for terminal in terminals])
    return G.edge_subgraph(edges[link["edge"]] for link in needed)


def _weighted_edges(graph: Graph, weight: Weight) -> tuple[list[tuple[Any, ...]], list[float]]:
    edges, costs = [], []
    for edge in graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True):
        cost = weight(edge[0], edge[1], edge[-1]) if callable(weight) else edge[-1].get(weight, 1)
        if cost is None or cost == float("inf"):
            continue
        if isinstance(cost, str) or not cost >= 0:
            raise InputError(f"edge {edge[:-1]!r} weighs {cost!r}, but a weight must be a number, 0 or more")
        edges.append(edge[:-1])
        costs.append(cost)
    return edges, costs


def _links_to(links: list[dict[str, Any]], terminals: list[str]) -> list[dict[str, Any]]:
    """Leaves out branches without a terminal, which an optimum may have where they weigh nothing."""
    entering = {link["to"]: link for link in links}
    needed = []
    for node in terminals:
        while link := entering.pop(node, None):
            needed.append(link)
            node = link["from"]
    return needed
