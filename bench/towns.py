#!/usr/bin/env python3
"""Plans the towns of ../shared/data/geo, checks each design, and compares it with a baseline.

That is route_first.py, or with --flat, which plans without catalogues, baseline.py.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT.parent / "shared" / "data" / "geo"
FLAT_RULES = ROOT.parent / "shared" / "cases" / "rules-1"
MUSKAU = "--streets bad-muskau/streets.geojson --source bad-muskau/source.geojson --customers bad-muskau/"
TOWNS = {
    "topotherm": (
        "--streets topotherm/roads.gpkg --customers topotherm/sinks.gpkg --source topotherm/source.gpkg"
    ),
    "bad-muskau": MUSKAU + "consumers.csv",
    "bad-muskau-all": MUSKAU + "buildings-all.csv",
    "haag": "--streets haag/streets.shp --customers haag/building.shp --source 12.1764626,48.1620758",
    "monaco": "--osm monaco.osm.pbf --source 7.4210,43.7345",
    "west-oakland": "--osm West-Oakland.osm.bz2 --source -122.2995085,37.8089334",
}
PRESETS = ["fibre", "power", "heat"]
COLUMNS = [
    "town",
    "preset",
    "served",
    "unserved",
    "cost",
    "bound",
    "gap",
    "seconds",
    "MiB",
    "baseline",
    "saving",
]


def measure(command: list[str]) -> tuple[int, float, float]:
    """The exit code, the wall time, and the peak memory in MiB."""
    start = time.monotonic()
    process = subprocess.Popen(command, cwd=DATA, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, time.monotonic() - start, usage.ru_maxrss / 1024


def succeeds(*command: str | Path) -> bool:
    return subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode == 0


def plan(town: str, preset: str, args: argparse.Namespace) -> tuple[list[str], bool]:
    """A row of the table, and whether the designs passed `check`."""
    program, folder = args.program.resolve(), args.output.resolve() / f"{town}-{preset}"
    problem, ours, usual = (folder / f"{name}.json" for name in ("problem", "design", "baseline"))
    limits = ["--time-limit", str(args.time_limit), "--threads", str(args.threads)]
    rules = ["--rules", str(FLAT_RULES / f"{preset}.toml")] if args.flat else ["--preset", preset]
    code, seconds, memory = measure(
        [str(program), "plan", *TOWNS[town].split(), *rules, "-o", str(folder), *limits, "--quiet"]
    )
    if code != 0 or not succeeds(program, "check", problem, ours):
        return [town, preset, "FAILED"], False
    design = json.loads(ours.read_text(encoding="utf-8"))
    row = [town, preset, str(design["served"]), str(len(design["unserved"])), f"{design['objective']:,.0f}"]
    row += (
        ["none", "none"] if design["bound"] is None else [f"{design['bound']:,.0f}", f"{design['gap']:.2%}"]
    )
    row += [f"{seconds:.1f}", f"{memory:.0f}"]
    script, options = (
        ("baseline.py", []) if args.flat else ("route_first.py", ["--program", str(program), *limits])
    )
    found = succeeds(sys.executable, ROOT / "bench" / script, problem, "-o", usual, *options)
    if not found or not succeeds(program, "check", problem, usual):
        return [*row, "FAILED"], False
    baseline = json.loads(usual.read_text(encoding="utf-8"))["objective"]
    return [*row, f"{baseline:,.0f}", f"{1 - design['objective'] / baseline:.1%}"], True


def add_run_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "tiernet")
    parser.add_argument(
        "--output", type=Path, default=ROOT / "build" / "towns", help="where the plans are kept"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--towns", nargs="+", choices=TOWNS, default=list(TOWNS))
    parser.add_argument("--presets", nargs="+", choices=PRESETS, default=["fibre"])
    parser.add_argument("--flat", action="store_true", help="use the flat prices of release 0.1")
    parser.add_argument("--time-limit", type=float, default=60)
    add_run_arguments(parser)
    args = parser.parse_args()
    if not DATA.is_dir():
        print(f"skipped: {DATA} is absent")
        return 0
    print("|", " | ".join(COLUMNS), "|\n|" + "---|" * len(COLUMNS))
    all_passed = True
    for town in args.towns:
        for preset in args.presets:
            row, passed = plan(town, preset, args)
            print("|", " | ".join(row), "|", flush=True)
            all_passed &= passed
    return 0 if all_passed else 1


if __name__ == "__main__":
    sys.exit(main())
