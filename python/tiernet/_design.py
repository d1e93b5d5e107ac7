"""What a solve returns."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any, Literal

from tiernet import _core, _origin
from tiernet._core import InputError
from tiernet._problem import Problem

if TYPE_CHECKING:
    import numpy as np
    from geopandas import GeoDataFrame
    from networkx import Graph
    from numpy.typing import NDArray


class Design:
    """A result of `solve`, `solve_many` or `plan`. `print` gives a summary, and a notebook draws it."""

    problem: Problem
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    objective: float | None
    """The cost, or None if there is no design."""
    bound: float | None
    """No design costs less."""
    gap: float | None
    """(objective - bound) over the larger of the two."""
    links: list[dict[str, Any]]
    """As in the JSON format: `edge` (an index), `from` and `to` (node ids), and `level` in a tree."""

    def __init__(self, problem: Problem, text: str) -> None:
        """For the package's own use: `text` is the solver's JSON."""
        self.problem, self._text = problem, text
        fields = self.to_dict()
        self.status, self.links = fields["status"], fields["links"]
        self.objective, self.bound, self.gap = fields["objective"], fields["bound"], fields["gap"]

    def to_dict(self) -> dict[str, Any]:
        """A copy of all fields, as `tiernet solve --json` prints them: facilities, routes and so on."""
        return dict(json.loads(self._text))

    def to_csv(self) -> str:
        """The design as one table, as `tiernet solve -o design.csv` writes it."""
        return self.problem._native.design_csv(self._text)

    def ledger(self) -> dict[str, list[dict[str, Any]]]:
        """A tree's itemised account: the type, length, load, drop and cost of each part.

        It has `links`, `facilities` and `customers`, and each is ready for `pandas.DataFrame`.
        With `max_cut_load`, it also has `spare_links` and `rings`.
        """
        return _core.ledger(self.problem._native, self._text)

    def to_arrays(self) -> dict[str, NDArray[np.int64]]:
        """The links as arrays of indices: `edge`, `from`, `to`, and `level` in a tree.

        A tree's facilities are in `facility_node` and `facility_level`, and any spare links in `spare_edge`.
        """
        import numpy as np

        problem = self.problem.to_dict()
        nodes = {node["id"]: index for index, node in enumerate(problem["nodes"])}
        columns = {end: [nodes[link[end]] for link in self.links] for end in ("from", "to")}
        columns["edge"] = [link["edge"] for link in self.links]
        if self.problem.kind == "tree":
            levels, facilities = problem["levels"], self.to_dict()["facilities"]
            columns["level"] = [levels.index(link["level"]) for link in self.links]
            columns["facility_node"] = [nodes[facility["node"]] for facility in facilities]
            columns["facility_level"] = [levels.index(facility["level"]) for facility in facilities]
        if "max_cut_load" in problem:
            columns["spare_edge"] = [link["edge"] for link in self._spare_links()]
        return {name: np.array(values, dtype=np.int64) for name, values in columns.items()}

    def to_networkx(self) -> Graph:
        """The links as a graph.

        For a problem from networkx, it is the part of that graph that is built, with its class, nodes, keys
        and attributes. Edges gain `levels`, and nodes with facilities gain `facilities`, the levels fed.
        For any other, it is a MultiGraph on the node ids, with each link's fields as attributes.
        Either way, the edge of a spare link has `spare=True`.
        """
        origin = self.problem._origin
        if origin is not None and origin.graph is not None:
            return _origin.design_graph(origin, self.to_dict())
        import networkx

        problem = self.problem.to_dict()
        graph = networkx.MultiGraph()
        graph.add_edges_from((link["from"], link["to"], link) for link in self.links)
        graph.add_edges_from(
            (link["from"], link["to"], link | {"spare": True}) for link in self._spare_links()
        )
        graph.add_nodes_from((node["id"], node) for node in problem["nodes"] if node["id"] in graph)
        return graph

    def to_geodataframe(self) -> GeoDataFrame:
        """The rows that are built, with a `level` column. A row comes once for each level that uses it.

        With `max_cut_load`, the rows of the spare links follow, and a column `spare` tells them apart.
        """
        origin = self.problem._origin
        if origin is None or origin.table is None:
            raise InputError("to_geodataframe needs a problem from Problem.from_geodataframe, or a plan")
        links, problem = self.links + self._spare_links(), self.problem.to_dict()
        rows = origin.table.iloc[[link["edge"] for link in links]]
        rows = rows.assign(level=[link.get("level", problem["levels"][0]) for link in links])
        return (
            rows.assign(spare=["level" not in link for link in links]) if "max_cut_load" in problem else rows
        )

    def _spare_links(self) -> list[dict[str, Any]]:
        return list(self.to_dict().get("spare_links", ()))

    def __str__(self) -> str:
        return self.problem._native.summary(self._text).rstrip("\n")

    def __repr__(self) -> str:
        return (
            f"<tiernet.{type(self).__name__} {self.status}: objective {self.objective}, bound {self.bound}>"
        )

    def _repr_svg_(self) -> str | None:
        return None if self.objective is None else self.problem._native.svg(self._text)
