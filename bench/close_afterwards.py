#!/usr/bin/env python3
"""Closes the best plain tree into rings, as a baseline for a problem.json with max_cut_load.

The tree is solved without protection. Its facilities and lower levels then stay where they are, and its
highest level stays paid for. Tiernet adds the cheapest links, spare links and sizes that protect it.
"""

import argparse
import json
import sys
from pathlib import Path

from route_first import Json, add_solver_arguments, on_routes, solver


def closing_problem(problem: Json, tree: Json) -> tuple[Json, float]:
    """The problem of protecting the tree, and what its highest level has cost already."""
    built = {link["edge"] for link in tree["links"] if link["level"] == problem["levels"][0]}
    closing, paid = on_routes(problem, tree), 0.0
    for index, (edge, offered) in enumerate(zip(closing["edges"], problem["edges"], strict=True)):
        edge["cost"][0] = offered["cost"][0]
        if index in built:
            paid += edge["cost"][0] + edge.pop("trench_cost", 0)
            edge["cost"][0] = 0
    return closing, paid


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path)
    add_solver_arguments(parser, "for the tree, and again for closing it")
    args = parser.parse_args()
    problem, solve = json.loads(args.problem.read_text(encoding="utf-8")), solver(args)
    tree = solve({name: value for name, value in problem.items() if name != "max_cut_load"})
    closing, paid = closing_problem(problem, tree)
    closed = solve(closing)
    if closed["objective"] is None:
        print(f"{args.problem}: no rings were found that protect the plain tree", file=sys.stderr)
        return 1
    print(json.dumps({"tree": tree["objective"], "closed": paid + closed["objective"]}))
    return 0


if __name__ == "__main__":
    sys.exit(main())
