#!/usr/bin/env python3
"""The usual planning practice, as a baseline for a problem.json without sizes that `tiernet plan` wrote.

From the lowest level up: cluster with k-means, put a facility near each centre, give each customer the
facility nearest along the streets, and split clusters until capacity and reach hold. Each cluster gets
the cheaper of a shortest-path tree and a spanning tree. Trenches are shared and paid once. Several values
of k are tried, on all streets and on one spanning tree of trenches, and the cheapest design is kept.
Every customer is served, whatever its prize.
"""

import argparse
import heapq
import json
import math
import random
import sys
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import repeat
from pathlib import Path
from statistics import fmean
from typing import Any

Json = dict[str, Any]
Point = tuple[float, float]
Tree = dict[int, tuple[int, int]]  # For each node, its parent and the edge from there.
Weight = Callable[[int], float]

SPARE_CAPACITY = (1.0, 1.25, 1.6)  # Multiples of the fewest clusters that could hold the load.


class NoDesignError(Exception):
    """The method cannot meet the limits, which does not mean that nothing can."""


def with_infinity(values: Iterable[float | None]) -> list[float]:
    return [math.inf if value is None else value for value in values]


class Problem:
    def __init__(self, data: Json) -> None:
        self.levels: list[str] = data["levels"]
        self.nodes: list[Json] = data["nodes"]
        self.edges: list[Json] = data["edges"]
        steps = len(self.levels) - 1
        index = {node["id"]: i for i, node in enumerate(self.nodes)}
        self.roots = [index[root] for root in data["roots"]]
        self.places: list[Point] = [(node["x"], node["y"]) for node in self.nodes]
        self.capacity = with_infinity(data.get("facility_capacity", [None] * steps))
        self.reach = with_infinity(data.get("reach", [None] * (steps + 1)))
        default = data.get("facility_cost", [0] * steps)
        self.facility_cost = [with_infinity(node.get("facility_cost", default)) for node in self.nodes]
        self.cost = [with_infinity(edge["cost"]) for edge in self.edges]
        self.length: list[float] = [edge.get("length", 0) for edge in self.edges]
        self.trench: list[float] = [edge.get("trench_cost", 0) for edge in self.edges]
        self.customers = {i: self.levels.index(n["level"]) for i, n in enumerate(self.nodes) if "level" in n}
        self.arcs: list[list[tuple[int, int]]] = [[] for _ in self.nodes]
        for i, edge in enumerate(self.edges):
            self.arcs[index[edge["from"]]].append((index[edge["to"]], i))
            if not edge.get("oneway"):
                self.arcs[index[edge["to"]]].append((index[edge["from"]], i))


class Search:
    """Dijkstra's method, to which further starts can be added as a tree grows."""

    def __init__(self, problem: Problem, weight: Weight, inside: Collection[int] | None = None) -> None:
        self.arcs, self.weight, self.inside = problem.arcs, weight, inside
        self.distance: dict[int, float] = {}
        self.origin: dict[int, int] = {}
        self.parents: Tree = {}
        self.queue: list[tuple[float, int]] = []

    def start(self, nodes: Iterable[int]) -> None:
        for node in nodes:
            self.distance[node], self.origin[node] = 0, node
            heapq.heappush(self.queue, (0, node))

    def run(self, until: Collection[int] = ()) -> int | None:
        while self.queue:
            distance, node = heapq.heappop(self.queue)
            if distance > self.distance[node]:
                continue
            if node in until:
                return node
            for head, edge in self.arcs[node]:
                further = distance + self.weight(edge)
                if further < self.distance.get(head, math.inf) and (
                    self.inside is None or head in self.inside
                ):
                    self.distance[head], self.origin[head] = further, self.origin[node]
                    self.parents[head] = (node, edge)
                    heapq.heappush(self.queue, (further, head))
        return None

    @cached_property
    def cells(self) -> dict[int, set[int]]:
        """For a finished search, the nodes nearest to each start."""
        cells = defaultdict(set)
        for node, origin in self.origin.items():
            cells[origin].add(node)
        return cells

    def add_path(self, node: int, tree: Tree) -> list[int]:
        added = []
        while node in self.parents and node not in tree:
            tree[node] = self.parents[node]
            added.append(node)
            node = tree[node][0]
        return added


def spanning_tree(search: Search, roots: Collection[int], terminals: Iterable[int]) -> Tree:
    """Joins the terminal nearest to the tree, again and again (Takahashi and Matsuyama)."""
    tree: Tree = {}
    waiting = set(terminals).difference(roots)
    search.start(roots)
    while waiting:
        nearest = search.run(until=waiting)
        if nearest is None:
            raise NoDesignError
        path = search.add_path(nearest, tree)
        waiting.difference_update(path)
        search.start(path)
    return tree


def k_means(points: list[Point], count: int, rng: random.Random) -> list[Point]:
    """Lloyd's method from a k-means++ start. For speed, a point moves only to a neighbouring cluster."""
    centres: list[Point] = []
    owners, squares = [0] * len(points), [1e18] * len(points)
    while len(centres) < count and any(squares):
        centre = rng.choices(points, squares)[0]
        for i, distance in enumerate(map(math.dist, points, repeat(centre))):
            if distance * distance < squares[i]:
                owners[i], squares[i] = len(centres), distance * distance
        centres.append(centre)
    groups = defaultdict(list)
    for point, owner in zip(points, owners, strict=True):
        groups[centres[owner]].append(point)
    for _ in range(12):
        moved = {(fmean(x for x, _ in g), fmean(y for _, y in g)): g for g in groups.values()}
        groups = defaultdict(list)
        for centre, members in moved.items():
            neighbours = heapq.nsmallest(10, moved, key=partial(math.dist, centre))
            for point in members:
                groups[min(neighbours, key=partial(math.dist, point))].append(point)
    return list(groups)


@dataclass
class Design:
    cost: float
    trees: dict[int, Tree]  # By level.
    facilities: dict[int, list[int]]  # By the level that they feed.


class Planner:
    def __init__(self, problem: Problem, usable: Collection[int], spare: float, seed: int) -> None:
        self.problem, self.usable, self.spare = problem, usable, spare
        self.rng = random.Random(seed)
        self.dug: set[int] = set()

    def plan(self) -> Design:
        problem = self.problem
        design = Design(0, {}, {})
        loads: dict[int, float] = {}
        for level in reversed(range(len(problem.levels))):
            for node in (node for node, own in problem.customers.items() if own == level):
                loads[node] = loads.get(node, 0) + problem.nodes[node].get("load", 1)
            paths = self.place_facilities(level, loads) if level else self.nearest(level, problem.roots)
            clusters = self.clusters(paths, loads)
            tree = design.trees[level] = {}
            for supply, members in clusters.items():
                tree.update(self.cheaper_tree(level, paths, supply, members))
            design.cost += sum(self.price(level, edge) for _, edge in tree.values())
            self.dug.update(edge for _, edge in tree.values())
            if level:
                design.facilities[level] = list(clusters)
                design.cost += sum(problem.facility_cost[node][level - 1] for node in clusters)
            loads = {supply: sum(loads[node] for node in members) for supply, members in clusters.items()}
        return design

    def price(self, level: int, edge: int) -> float:
        if edge not in self.usable:
            return math.inf
        return self.problem.cost[edge][level] + (0 if edge in self.dug else self.problem.trench[edge])

    def nearest(self, level: int, supplies: Iterable[int]) -> Search:
        lengths = [
            length if self.price(level, edge) < math.inf else math.inf
            for edge, length in enumerate(self.problem.length)
        ]
        search = Search(self.problem, lengths.__getitem__)
        search.start(supplies)
        search.run()
        return search

    @staticmethod
    def clusters(paths: Search, terminals: Iterable[int]) -> dict[int, list[int]]:
        clusters = defaultdict(list)
        for node in terminals:
            if node not in paths.origin:
                raise NoDesignError
            clusters[paths.origin[node]].append(node)
        return clusters

    def place_facilities(self, level: int, loads: dict[int, float]) -> Search:
        """A node has one supplier per level, so clusters are cut where the distances to facilities tie."""
        problem, places = self.problem, self.problem.places
        capacity, reach = min(problem.capacity[:level]), problem.reach[level]
        supplied = self.nearest(level - 1, problem.roots).distance
        sites = {node for node in supplied if problem.facility_cost[node][level - 1] < math.inf}

        def sites_for(terminals: Iterable[int], count: int, choices: list[int]) -> set[int]:
            centres = k_means([places[node] for node in terminals], count, self.rng)
            site_at = {places[site]: site for site in choices}
            return {site_at[min(site_at, key=partial(math.dist, centre))] for centre in centres}

        if not loads or not sites:
            return self.nearest(level, [])
        chosen = sites_for(
            loads, max(1, math.ceil(self.spare * sum(loads.values()) / capacity)), sorted(sites)
        )
        while True:
            paths = self.nearest(level, sorted(chosen))
            before = len(chosen)
            settled = True
            for facility, members in self.clusters(paths, loads).items():
                farthest = max(members, key=paths.distance.__getitem__)
                if sum(loads[node] for node in members) <= capacity and paths.distance[farthest] <= reach:
                    continue
                settled = False
                own = sorted(paths.cells[facility] & sites)
                halves = sites_for(members, 2, own)
                if len(halves) == 2:
                    chosen.remove(facility)
                    chosen |= halves
                elif others := [site for site in own if site != facility]:
                    chosen |= sites_for([farthest], 1, others)
            if settled:
                return paths
            if len(chosen) == before:
                raise NoDesignError

    def cheaper_tree(self, level: int, paths: Search, supply: int, members: list[int]) -> Tree:
        shortest: Tree = {}
        for node in members:
            paths.add_path(node, shortest)
        cell = paths.cells[supply]
        spanning = spanning_tree(
            Search(self.problem, lambda e: self.price(level, e), cell), [supply], members
        )

        def depth(tree: Tree, node: int) -> float:
            length = 0.0
            while node in tree:
                node, edge = tree[node]
                length += self.problem.length[edge]
            return length

        reach = self.problem.reach[level] + 1e-9
        valid = [tree for tree in (shortest, spanning) if all(depth(tree, node) <= reach for node in members)]
        if not valid:
            raise NoDesignError
        return min(valid, key=lambda tree: sum(self.price(level, edge) for _, edge in tree.values()))


def best_design(problem: Problem, seed: int) -> Design:
    search = Search(problem, lambda edge: problem.trench[edge] + min(problem.cost[edge]))
    trenches = {edge for _, edge in spanning_tree(search, problem.roots, problem.customers).values()}
    designs = []
    for usable in (range(len(problem.edges)), trenches):
        for spare in SPARE_CAPACITY:
            try:
                designs.append(Planner(problem, usable, spare, seed).plan())
            except NoDesignError:
                continue
    if not designs:
        raise NoDesignError
    return min(designs, key=lambda design: design.cost)


def design_json(problem: Problem, design: Design) -> Json:
    ids, names = [node["id"] for node in problem.nodes], problem.levels
    return {
        "tiernet": 1,
        "problem": "tree",
        "status": "feasible",
        "objective": design.cost,
        "links": [
            {"edge": edge, "from": ids[parent], "to": ids[node], "level": names[level]}
            for level, tree in design.trees.items()
            for node, (parent, edge) in tree.items()
        ],
        "facilities": [
            {"node": ids[node], "level": names[level]}
            for level, nodes in design.facilities.items()
            for node in nodes
        ],
        "customers": [
            {"node": ids[node], "level": names[level]} for node, level in problem.customers.items()
        ],
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True, help="the design to write")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    if args.output.resolve() == args.problem.resolve():
        parser.error("the design would overwrite the problem")
    problem = Problem(json.loads(args.problem.read_text(encoding="utf-8")))
    try:
        design = best_design(problem, args.seed)
    except NoDesignError:
        print(f"{args.problem}: the baseline finds no design within the limits", file=sys.stderr)
        return 1
    args.output.write_text(json.dumps(design_json(problem, design)), encoding="utf-8")
    print(f"baseline cost {design.cost:.0f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
