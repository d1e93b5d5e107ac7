#!/usr/bin/env python3
"""Veto facilities of a town's design one at a time, and measure how well the revision stays put."""

import argparse
import gzip
import json
import math
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any


def solve(args: argparse.Namespace, seconds: float, *flags: str) -> Any:
    command = [args.program, "solve", args.problem, "--json", "-q", "--time-limit", seconds, *flags]
    done = subprocess.run(
        [*map(str, command), "--threads", str(args.threads)], capture_output=True, text=True
    )
    if done.returncode > 1:
        raise SystemExit(done.stderr)
    return json.loads(done.stdout)


def furthest_change(changes: Any, places: dict[str, tuple[float, float]], centre: str) -> float:
    nodes = [
        link[end] for link in changes["links_added"] + changes["links_removed"] for end in ("from", "to")
    ]
    nodes += [facility["node"] for facility in changes["facilities_added"] + changes["facilities_removed"]]
    return max(math.dist(places[node], places[centre]) for node in nodes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("problem", type=Path, help="a tree problem in JSON, with coordinates")
    add("--start", type=Path, help="its design; by default one is made in 30 s")
    add("--within", type=float, default=400)
    add("--vetoes", type=int, default=6)
    add("--time-limit", type=float, default=2)
    add("--threads", type=int, default=2)
    add("--program", type=Path, default=Path(__file__).parent.parent / "build/tiernet")
    args = parser.parse_args()

    with (gzip.open if args.problem.suffix == ".gz" else open)(args.problem, "rt") as file:
        places = {str(node["id"]): (node["x"], node["y"]) for node in json.load(file)["nodes"]}
    start = json.loads(args.start.read_text()) if args.start else solve(args, 30)
    facilities = start["facilities"]
    print(
        f"{'vetoed':>12} {'status':>10} {'difference':>12} {'gap':>8} {'seconds':>8} {'furthest change':>16}"
    )
    with tempfile.NamedTemporaryFile("w", suffix=".json") as saved:
        json.dump(start, saved)
        saved.flush()
        for facility in facilities[:: max(1, len(facilities) // args.vetoes)][: args.vetoes]:
            node, began = facility["node"], time.perf_counter()
            flags = ("--start", saved.name, "--forbid-facility", node, "--change-within", str(args.within))
            design = solve(args, args.time_limit, *flags)
            row = f"{node:>12} {design['status']:>10}"
            if changes := design.get("changes"):
                row += f" {changes['cost_difference']:>+12.0f} {design['gap']:>8.3%}"
                row += f" {time.perf_counter() - began:>8.2f} {furthest_change(changes, places, node):>16.0f}"
            print(row, flush=True)


if __name__ == "__main__":
    main()
