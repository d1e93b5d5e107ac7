"""The arguments, messages and exit codes of `tiernet batch`. See docs/batch.md."""

from __future__ import annotations

import argparse
import signal
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from tiernet._batch.jobs import GOALS, Job, Sweep, Town, plan_jobs, problem_files, solve_jobs
from tiernet._batch.running import Batch, dask_workers, local_workers
from tiernet._batch.store import Store
from tiernet._core import InputError
from tiernet._plan_inputs import LAYERS
from tiernet._solving import checked_limits

_EXTRA_BY_MODULE = {"distributed": "dask", "geopandas": "geopandas"}


def _parser() -> argparse.ArgumentParser:
    common = argparse.ArgumentParser(add_help=False)
    add = common.add_argument
    add(
        "-o", "--output", required=True, type=Path, metavar="DIR", help="for results.csv and each job's files"
    )
    add("--time-limit", type=float, metavar="SECONDS", help="for each job")
    add("--gap", type=float, default=0.0, metavar="FRACTION", help="stop a job this close to the best")
    add("--threads", type=int, default=1, metavar="N", help="for each job; default 1")
    add("--seed", type=int, default=0, metavar="N")
    add("-q", "--quiet", action="store_true", help="show no progress bar")
    where = common.add_mutually_exclusive_group()
    where.add_argument(
        "--jobs", type=int, metavar="N", help="how many run at once here; default: fill the cores"
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers")

    parser = argparse.ArgumentParser(
        prog="tiernet batch", description="Runs many jobs. Run it again to resume: finished jobs are kept."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    solve = commands.add_parser("solve", parents=[common], help="solve problem files")
    solve.add_argument("problems", nargs="+", type=Path, metavar="FOLDER|FILE")
    plan = commands.add_parser("plan", parents=[common], help="plan service areas, or sweep rule values")
    for layer in LAYERS:
        plan.add_argument("--" + layer.replace("_", "-"), metavar="FILE", help="as in tiernet plan")
    plan.add_argument("--source", action="append", default=[], metavar="FILE|X,Y", help="may be repeated")
    plan.add_argument("--crs", metavar="EPSG:CODE", help="for layers that state none")
    plan.add_argument("--preset", metavar="NAME", help="fibre (default), power or heat")
    plan.add_argument("--rules", type=Path, metavar="FILE.toml")
    for goal, form in GOALS.items():
        plan.add_argument(
            "--" + goal.replace("_", "-"), metavar=form, help="as in tiernet plan, for each job"
        )
    plan.add_argument("--areas", metavar="FILE", help="polygons; each is planned by itself")
    plan.add_argument("--area-name", metavar="COLUMN", help="default: name or id")
    for command, key in (
        (solve, "a flag of solve, such as backbone"),
        (plan, "a rule, such as drops.choices, or of budget, coverage or max-cut-load"),
    ):
        hint = f"one job for each value of {key}; may be repeated"
        command.add_argument("--sweep", action="append", default=[], metavar="KEY=A,B,...", help=hint)
    return parser


def _joined_sources(arguments: list[str]) -> list[str]:
    """argparse would take a western longitude, as in `--source -122.3,37.8`, for a flag."""
    joined: list[str] = []
    for argument in arguments:
        if joined[-1:] == ["--source"]:
            joined[-1] += "=" + argument
        else:
            joined.append(argument)
    return joined


def _sweep(entries: list[str]) -> Sweep:
    sweep = {}
    for entry in entries:
        key, _, listed = entry.partition("=")
        values = [value.strip() for value in listed.split(",")]
        if not key or not all(values):
            raise InputError(f"--sweep is {entry!r}, but must be KEY=VALUE,VALUE,...")
        if key in sweep:
            raise InputError(f"--sweep names {key} twice")
        sweep[key] = list(dict.fromkeys(values))
    return sweep


def _jobs(options: argparse.Namespace) -> list[Job]:
    checked_limits(options.time_limit, options.gap, options.threads, options.seed)
    if options.jobs is not None and options.jobs < 1:
        raise InputError(f"--jobs is {options.jobs}, but must be 1 or more")
    sweep = _sweep(options.sweep)
    flags: dict[str, Any] = {
        name: getattr(options, name) for name in ("time_limit", "gap", "threads", "seed")
    }
    if options.command == "solve":
        files = problem_files(options.problems)
        if any(file.parent.resolve() == options.output.resolve() for file in files.values()):
            raise InputError(f"{options.output} holds the problems; give another folder for the results")
        unswept = {name: value for name, value in flags.items() if name.replace("_", "-") not in sweep}
        return list(solve_jobs(files, unswept, sweep))

    layers = {name: getattr(options, name) for name in LAYERS}
    towns = [Town("plan", layers, options.source)]
    if options.areas:
        from tiernet._batch.areas import split_region

        towns, outside = split_region(options.areas, options.area_name, layers, options.source, options.crs)
        if outside:
            print(f"Customers in no area, and so in no plan: {outside}.", file=sys.stderr)
    flags |= {name: getattr(options, name) for name in ("preset", "crs", *GOALS)}
    return list(plan_jobs(towns, options.rules, flags, sweep))


def _run(options: argparse.Namespace) -> int:
    jobs = _jobs(options)
    store = Store(options.output)
    store.folder.mkdir(parents=True, exist_ok=True)
    batch = Batch(jobs, store, options.quiet)
    scheduler = options.scheduler
    with dask_workers(scheduler) if scheduler else local_workers(options.jobs, options.threads) as workers:
        batch.run(workers)
    counts = Counter(row["status"] for row in batch.rows.values())
    statuses = ", ".join(f"{count} {status}" for status, count in sorted(counts.items()))
    print(f"{statuses}; {batch.resumed} kept from an earlier run. The table is {store.table}.")
    return 0 if all(row.get("objective") is not None for row in batch.rows.values()) else 1


def run_command(arguments: list[str]) -> int:
    options = _parser().parse_args(_joined_sources(arguments))
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return _run(options)
    except KeyboardInterrupt:
        print("tiernet: interrupted; run the same command to resume", file=sys.stderr)
        return 128 + signal.SIGINT
    except ModuleNotFoundError as error:
        if error.name not in _EXTRA_BY_MODULE:
            raise
        print(
            f"tiernet: this needs {error.name}: install tiernet[{_EXTRA_BY_MODULE[error.name]}]",
            file=sys.stderr,
        )
    except (InputError, OSError) as error:
        print(f"tiernet: {error}", file=sys.stderr)
    return 2
