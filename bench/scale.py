#!/usr/bin/env python3
"""Solves generated three-level street networks of growing size, and times the first design and bound."""

import argparse
import json
import os
import re
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NODES_PER_EDGE = 0.7633
CUSTOMERS_PER_EDGE = 0.06
PROGRESS = re.compile(r"([\d.]+) s +cost (\S+) +bound \S+ +gap ([\d.]+)?")


def measure(program: str, problem: Path, design: Path, flags: list[str]) -> str:
    first_design = first_bound = "-"
    command = [program, "solve", str(problem), "-o", str(design), *flags]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        for line in process.stderr or ():
            if not (match := PROGRESS.search(line)):
                continue
            if first_design == "-" and match[2] != "-":
                first_design = match[1]
            if first_bound == "-" and float(match[3] or 100) < 50:
                first_bound = match[1]
        usage = os.wait4(process.pid, 0)[2]
    subprocess.run([program, "check", problem, design], check=True, stdout=subprocess.DEVNULL)
    result = json.loads(design.read_text())
    return (
        f"first design {first_design} s, gap under 50% at {first_bound} s, "
        f"gap {result['gap']:.2%} at {result['seconds']:.1f} s, {usage.ru_maxrss / 1024:.0f} MiB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edges", type=int, nargs="*", default=[100_000, 1_000_000])
    parser.add_argument("--program", default=str(ROOT / "build" / "tiernet"))
    parser.add_argument("--time-limit", default="60")
    parser.add_argument("--threads", default="2")
    parser.add_argument("--seed", default="0", help="of the network")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        problem, design = Path(folder, "problem.json"), Path(folder, "design.json")
        for edges in args.edges:
            recipe = f"--levels 3 --nodes {round(edges * NODES_PER_EDGE)} --seed {args.seed}"
            recipe += f" --customers {round(edges * CUSTOMERS_PER_EDGE)}"
            subprocess.run([args.program, "generate", "streets", *recipe.split(), "-o", problem], check=True)
            flags = ["--time-limit", args.time_limit, "--threads", args.threads]
            print(f"{edges:,} edges: {measure(args.program, problem, design, flags)}", flush=True)


if __name__ == "__main__":
    main()
