#!/usr/bin/env python3
"""Plans a town of towns.py under a budget, as a curve, with protection and as a revision, and checks each."""

import argparse
import json
import math
import subprocess
import sys
from typing import Any

from towns import DATA, ROOT, TOWNS, add_run_arguments, measure, succeeds

MOST_LOST = {"fibre": 200, "power": 1000, "heat": 1000}
CHANGE_WITHIN = 400


def plan(args: argparse.Namespace, name: str, seconds: float, *flags: object) -> Any:
    """The checked design, with its `folder` and the program's `wall` time."""
    program, folder = args.program.resolve(), args.output.resolve() / f"{args.town}-{args.preset}-{name}"
    limits = ["--time-limit", seconds, "--threads", args.threads, "--quiet"]
    command = [
        program,
        "plan",
        *TOWNS[args.town].split(),
        "--preset",
        args.preset,
        "-o",
        folder,
        *limits,
        *flags,
    ]
    code, wall, _ = measure([str(part) for part in command])
    if code != 0 or not succeeds(program, "check", folder / "problem.json", folder / "design.json"):
        raise SystemExit(f"{name}: FAILED: {subprocess.list2cmdline(map(str, command))}")
    return json.loads((folder / "design.json").read_bytes()) | {"folder": folder, "wall": wall}


def budget(args: argparse.Namespace, full: Any) -> str:
    found = plan(args, "budget", args.time_limit, "--budget", round(full["objective"] / 2))["results"]
    return (
        f"half the cost serves {found['served_load']:,.0f}, {found['served_gap_percent']:.2f}% short at most"
    )


def curve(args: argparse.Namespace, _: Any) -> str:
    points = plan(args, "curve", 2 * args.time_limit, "--curve", 10)["tables"]["coverage"]
    return "gaps of " + ", ".join(f"{point['gap_percent']:.1f}%" for point in points)


def protection(args: argparse.Namespace, full: Any) -> str:
    design = plan(args, "protection", args.time_limit, "--max-cut-load", MOST_LOST[args.preset])
    limits = ["--time-limit", args.baseline_time_limit, "--threads", args.threads, "--program", args.program]
    command = [
        sys.executable,
        ROOT / "bench" / "close_afterwards.py",
        design["folder"] / "problem.json",
        *limits,
    ]
    baseline = json.loads(subprocess.check_output([str(part) for part in command]))["closed"]
    return (
        f"costs {design['objective']:,.0f} at a gap of {design['gap']:.2%}, "
        f"{design['objective'] / full['objective'] - 1:.1%} above the plain tree and "
        f"{1 - design['objective'] / baseline:.1%} below a tree that is closed afterwards"
    )


def revision(args: argparse.Namespace, full: Any) -> str:
    vetoed = full["facilities"][len(full["facilities"]) // 2]
    edit = ["--forbid-facility", vetoed["name"], "--forbid-radius", 50, "--change-within", CHANGE_WITHIN]
    design = plan(args, "revision", 2, "--start", full["folder"] / "design.json", *edit)
    nodes = json.loads((design["folder"] / "problem.json").read_bytes())["nodes"]
    places = {node["id"]: (node["x"], node["y"]) for node in nodes}
    changes = design["changes"]
    changed = [
        link[end] for link in changes["links_added"] + changes["links_removed"] for end in ("from", "to")
    ]
    changed += [facility["node"] for facility in changes["facilities_added"]]
    furthest = max((math.dist(places[node], places[vetoed["node"]]) for node in changed), default=0)
    return (
        f"without {vetoed['name']}: {changes['cost_difference']:+,.0f} in {design['wall']:.1f} s in all; "
        f"the furthest change is {furthest:.0f} m away"
    )


def main() -> None:
    goals = {goal.__name__: goal for goal in (budget, curve, protection, revision)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--town", choices=TOWNS, default="haag")
    parser.add_argument("--preset", choices=MOST_LOST, default="fibre")
    parser.add_argument("--goals", nargs="+", choices=goals, default=list(goals))
    parser.add_argument("--time-limit", type=float, default=60, help="the curve gets twice this")
    parser.add_argument("--baseline-time-limit", type=float, default=30, help="for each of its two solves")
    add_run_arguments(parser)
    args = parser.parse_args()
    if not DATA.is_dir():
        print(f"skipped: {DATA} is absent")
        return
    full = plan(args, "full", args.time_limit)
    print(f"full: costs {full['objective']:,.0f} at a gap of {full['gap']:.2%}", flush=True)
    for name in args.goals:
        if name != "revision" or full["facilities"]:
            print(f"{name}: {goals[name](args, full)}", flush=True)


if __name__ == "__main__":
    main()
