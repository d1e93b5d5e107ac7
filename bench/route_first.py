#!/usr/bin/env python3
"""Routes first and sizes afterwards, as a baseline for a sized problem.json that `tiernet plan` wrote.

The routes and sites come from a flat problem, in which each level has the price of its middle type and each
facility the capacity of its largest. The sizes are then the best that Tiernet finds on those routes alone.
If no sizes meet the limits, a planner would shorten the routes, and so does this: it tries shorter reaches on
the lowest of several levels, and shortest paths for a single level.
"""

import argparse
import heapq
import json
import math
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import fmean
from typing import Any

Json = dict[str, Any]
Solve = Callable[[Json], Json]

SIZE_FIELDS = ("link_types", "facility_types", "simultaneity", "max_drop", "drop_exponent")
REACHES = (800, 600, 450, 350, 250)
"""In metres, for a level with a limit on its drop and no reach of its own."""


def by_level(problem: Json, field: str, count: int) -> list[Any]:
    return list(problem.get(field) or [None] * count)


def plain_capacity(capacity: float, rule: Json | None, load: float) -> float:
    """The sum of equal loads that this capacity holds under simultaneity."""
    if rule is None:
        return capacity
    count = 1
    while (
        load * (rule["floor"] * (count + 1) + (1 - rule["floor"]) * (count + 1) ** (1 - rule["exponent"]))
        <= capacity
    ):
        count += 1
    return count * load


def flat_problem(problem: Json) -> Json:
    levels = len(problem["levels"])
    prices = [
        types[len(types) // 2]["cost"] if types else 0 for types in by_level(problem, "link_types", levels)
    ]
    flat = {name: value for name, value in problem.items() if name not in SIZE_FIELDS}
    flat["edges"] = [
        edge
        | {
            "cost": [
                None if cost is None else round(cost + edge.get("length", 0) * price)
                for cost, price in zip(edge["cost"], prices, strict=True)
            ]
        }
        for edge in problem["edges"]
    ]
    loads = [node.get("load", 1) for node in problem["nodes"] if node.get("level") == problem["levels"][-1]]
    flat["facility_capacity"] = by_level(problem, "facility_capacity", levels - 1)
    for step, types in enumerate(by_level(problem, "facility_types", levels - 1)):
        if types:
            rule = by_level(problem, "simultaneity", levels)[step + 1]
            largest = max(entry["capacity"] for entry in types)
            flat["facility_capacity"][step] = max(*loads, plain_capacity(largest, rule, fmean(loads)))
    return flat


def shortest_paths(problem: Json) -> Json:
    """The links of a problem with one level that bring each node its shortest way from a source."""
    leaving = defaultdict(list)
    for index, edge in enumerate(problem["edges"]):
        leaving[edge["from"]].append((edge.get("length", 0), edge["to"], index))
        if not edge.get("oneway"):
            leaving[edge["to"]].append((edge.get("length", 0), edge["from"], index))
    queue, entered = [(0.0, root, -1) for root in problem["roots"]], {}
    while queue:
        distance, node, index = heapq.heappop(queue)
        if node not in entered:
            entered[node] = index
            for length, other, edge_index in leaving[node]:
                heapq.heappush(queue, (distance + length, other, edge_index))
    links = [{"edge": index, "level": problem["levels"][0]} for index in entered.values() if index >= 0]
    return {"links": links, "facilities": []}


def routes(problem: Json, solve: Solve) -> Iterator[Json]:
    """From the cheapest routes to the shortest."""
    flat, levels = flat_problem(problem), len(problem["levels"])
    *above, reach = by_level(problem, "reach", levels)
    if levels == 1 or reach is not None:
        yield solve(flat)
    if levels == 1:
        yield shortest_paths(problem)
        return
    for shorter in REACHES:
        if shorter < (reach or math.inf):
            yield solve(flat | {"reach": [*above, shorter]})


def on_routes(problem: Json, design: Json) -> Json:
    """The problem, with nothing allowed but the design's links and facilities."""
    levels = problem["levels"]
    links = {(link["edge"], link["level"]) for link in design["links"]}
    sites = {(facility["node"], facility["level"]) for facility in design["facilities"]}

    def allowed(part: int | str, costs: list[Any], names: list[str], used: set[Any]) -> list[Any]:
        return [cost if (part, name) in used else None for cost, name in zip(costs, names, strict=True)]

    usual = problem.get("facility_cost", [0] * (len(levels) - 1))
    return problem | {
        "edges": [
            edge | {"cost": allowed(index, edge["cost"], levels, links)}
            for index, edge in enumerate(problem["edges"])
        ],
        "nodes": [
            node | {"facility_cost": allowed(node["id"], node.get("facility_cost", usual), levels[1:], sites)}
            for node in problem["nodes"]
        ],
    }


def add_solver_arguments(parser: argparse.ArgumentParser, each: str) -> None:
    parser.add_argument("--time-limit", default="30", help=each)
    parser.add_argument("--threads", default="2")
    parser.add_argument(
        "--program", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "tiernet"
    )


def solver(args: argparse.Namespace) -> Solve:
    def solve(posed: Json) -> Json:
        with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
            json.dump(posed, file)
            file.flush()
            limits = ["--time-limit", args.time_limit, "--threads", args.threads, "--gap", "0.001"]
            done = subprocess.run(
                [args.program, "solve", file.name, "--json", "-q", *limits],
                stdout=subprocess.PIPE,
                check=False,
            )
        return dict(json.loads(done.stdout))

    return solve


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True, help="the design to write")
    add_solver_arguments(parser, "for each routing and each sizing")
    args = parser.parse_args()
    if args.output.resolve() == args.problem.resolve():
        parser.error("the design would overwrite the problem")
    problem = json.loads(args.problem.read_text(encoding="utf-8"))
    solve = solver(args)
    for routed in routes(problem, solve):
        sized = solve(on_routes(problem, routed)) if routed["links"] else routed
        if sized["objective"] is not None:
            # Its bound and status held only on those routes.
            args.output.write_text(
                json.dumps(sized | {"status": "feasible", "bound": None, "gap": None}), encoding="utf-8"
            )
            print(f"baseline cost {sized['objective']:.0f}")
            return 0
    print(f"{args.problem}: no sizes on these routes meet the limits", file=sys.stderr)
    return 1


if __name__ == "__main__":
    sys.exit(main())
