#!/usr/bin/env python3
"""Solve cases, check each design, compare with optima.csv and print a table.

Exits with 1 if any result is wrong. See docs/commands.md.
"""

import argparse
import csv
import gzip
import json
import math
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable
from dataclasses import asdict, dataclass, fields
from pathlib import Path

SHIFT_SECONDS = 0.1
CASE_SUFFIXES = {".json", ".stp", ".gr", ".txt", ".tsp", ".gtsp", ".oplib"}
# Whole numbers are compared exactly, others as closely as `optimal` promises.
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Known:
    value: float
    optimal: bool


@dataclass(frozen=True)
class Process:
    exit_code: int
    seconds: float
    cpu_seconds: float
    mebibytes: float
    output: str
    errors: str


@dataclass
class Row:
    family: str
    case: str
    status: str = "failed"
    objective: float | None = None
    bound: float | None = None
    gap: float | None = None
    known: float | None = None
    seconds: float = 0
    cpu_seconds: float = 0
    mebibytes: float = 0
    verified_gap: float | None = None
    peer_status: str = ""
    peer_objective: float | None = None
    peer_bound: float | None = None
    peer_seconds: float | None = None
    wrong: bool = False
    note: str = ""

    def remark(self, text: str, *, wrong: bool = False) -> None:
        self.wrong |= wrong
        self.note += ("; " if self.note else "") + ("WRONG: " if wrong else "") + text


def measure(command: list[str | Path], kill_after: float | None = None) -> Process:
    """Run a command, timing the whole process and taking its own peak memory."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        # Popen.kill could reap the child, and its resource usage with it.
        killer = threading.Timer(kill_after or 0, os.kill, (child.pid, signal.SIGKILL))
        killer.daemon = True
        if kill_after is not None:
            killer.start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        killer.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        unit = 2**20 if sys.platform == "darwin" else 2**10
        texts = [file.read().decode(errors="replace").strip() for file in (output, errors)]
        cpu_seconds = usage.ru_utime + usage.ru_stime
        return Process(child.returncode, seconds, cpu_seconds, usage.ru_maxrss / unit, texts[0], texts[1])


def find_cases(paths: Iterable[Path], pattern: str) -> list[Path]:
    def is_case(path: Path) -> bool:
        return path.is_file() and Path(path.name.removesuffix(".gz")).suffix in CASE_SUFFIXES

    def natural(path: Path) -> list[str]:
        return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", str(path))]

    cases: list[Path] = []
    for path in paths:
        cases += sorted(filter(is_case, path.rglob("*")), key=natural) if path.is_dir() else [path]
    return [case.absolute() for case in cases if re.search(pattern, str(case))]


def known_value(case: Path) -> Known | None:
    table = case.parent / "optima.csv"
    if table.exists():
        with table.open(newline="", encoding="utf-8-sig") as file:
            for row in csv.DictReader(file):
                if row["instance"] == case.name:
                    return Known(float(row["value"] or "inf"), row["status"] in ("optimal", "infeasible"))
    return None


def with_strict_tree(case: Path, scratch: Path) -> Path:
    """A copy with strict_tree on, or the case itself where that changes nothing."""
    data = case.read_bytes()
    text = (gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data).decode("utf-8-sig")
    if not text.lstrip().startswith("{"):
        return case  # The other formats' designs are plain trees already.
    problem = json.loads(text)
    if problem.get("strict_tree") or problem.get("problem") != "tree":
        return case
    copy = scratch / "strict.json"
    copy.write_text(json.dumps(problem | {"strict_tree": True}), encoding="utf-8")
    return copy


def above(left: float | None, right: float | None) -> bool:
    if left is None or right is None:
        return False
    if math.isinf(left):
        return True
    whole = float(left).is_integer() and float(right).is_integer()
    return left > right + (0 if whole else TOLERANCE * max(abs(left), abs(right)))


def judge(row: Row, known: Known, *, relaxed: bool) -> None:
    """Compare with a known value. With `relaxed`, that value is of a problem with fewer rules."""
    row.known = known.value
    if above(known.value, row.objective):
        row.remark(f"beats the {'known optimum' if known.optimal else 'best known'}", wrong=known.optimal)
    if relaxed:
        return
    if row.status == "infeasible" and math.isfinite(known.value):
        row.remark("a design is known", wrong=True)
    elif row.status == "optimal" and above(row.objective, known.value):
        row.remark("a cheaper design is known", wrong=True)
    elif above(row.bound, known.value):
        row.remark("the bound is above a known design", wrong=True)


def solve(row: Row, problem: Path, scratch: Path, args: argparse.Namespace) -> None:
    limits = ["--time-limit", str(args.time_limit), "--threads", str(args.threads), "--seed", str(args.seed)]
    proof: list[str | Path] = ["--certificate", scratch / "certificate.json"] if args.certificate else []
    command = [args.program, "solve", problem, "--json", "--quiet", *limits, *proof]
    run = measure(command, 2 * args.time_limit + 10)
    row.seconds, row.cpu_seconds, row.mebibytes = run.seconds, run.cpu_seconds, run.mebibytes
    if run.exit_code not in (0, 1) or not run.output:
        row.remark(f"exit code {run.exit_code} {run.errors}".strip(), wrong=True)
        return
    design = json.loads(run.output)
    row.status, row.objective, row.bound, row.gap = (
        design[k] for k in ("status", "objective", "bound", "gap")
    )
    if run.seconds > args.time_limit + max(0.5, 0.05 * args.time_limit):
        row.remark("over the time limit")
    if row.objective is not None:
        design_file = scratch / "design.json"
        design_file.write_text(run.output, encoding="utf-8")
        verdict = measure([args.program, "check", problem, design_file, "--json", *proof])
        if verdict.exit_code != 0:
            row.remark((verdict.output + verdict.errors)[:300], wrong=True)
        elif proof:
            row.verified_gap = json.loads(verdict.output)["verified_gap"]
            row.remark(f"verified {row.verified_gap:.3%} in {verdict.seconds:.2f} s")


def peer_result(output: str) -> tuple[str, float | None, float | None]:
    """Status, objective and bound of the last report. Earlier ones are for the components of the graph."""
    report = output.rpartition("SCIP Status")[2]

    def reported(label: str) -> float | None:
        found = re.search(rf"^{label} Bound\s*: (\S+)", report, re.MULTILINE)
        return float(found[1]) if found and abs(float(found[1])) < 1e20 else None

    objective, bound = reported("Primal"), reported("Dual")
    if "[optimal solution found]" in report:
        return "optimal", objective, bound
    return "unknown" if objective is None else "feasible", objective, bound


def run_peer(row: Row, problem: Path, scratch: Path, args: argparse.Namespace) -> None:
    """Run SCIP-Jack on the STP export, which is not timed."""
    model = scratch / "model.stp"
    if measure([args.program, "export", problem, "-o", model]).exit_code != 0:
        row.peer_status = "no export"
        return
    script = [f"set limits time {args.time_limit}", f"read {model}", "optimize", "quit"]
    kill_after = 1.1 * args.time_limit + 2
    run = measure([args.peer, *(word for line in script for word in ("-c", line))], kill_after)
    row.peer_seconds = run.seconds
    if run.exit_code == 0:
        row.peer_status, row.peer_objective, row.peer_bound = peer_result(run.output)
    else:
        row.peer_status = "killed" if run.seconds >= kill_after else "failed"
    if above(row.bound, row.peer_objective) or above(row.peer_bound, row.objective):
        row.remark("disagrees with the peer")


def run_case(case: Path, args: argparse.Namespace) -> Row:
    row = Row(case.parent.name, case.name)
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        problem = with_strict_tree(case, scratch) if args.strict_tree else case
        solve(row, problem, scratch, args)
        if known := known_value(case):
            judge(row, known, relaxed=problem != case)
        if args.peer:
            run_peer(row, problem, scratch, args)
    return row


def shown(value: float | None, form: str = ".12g") -> str:
    return "-" if value is None else format(value, form)


def print_line(cells: list[str], width: int, *, peer: bool) -> None:
    *columns, note = cells
    forms = [f"<{width}", "<10", ">14", ">14", ">8", ">14", ">8", ">8", ">6"] + [">9", ">14", ">8"] * peer
    print(*(format(cell, form) for cell, form in zip(columns, forms, strict=False)), note, flush=True)


def cells_of(row: Row) -> list[str]:
    ours = [row.status, shown(row.objective), shown(row.bound), shown(row.gap, ".3%"), shown(row.known)]
    usage = [f"{row.seconds:.2f}", f"{row.cpu_seconds:.2f}", f"{row.mebibytes:.0f}"]
    peer = [row.peer_status, shown(row.peer_objective), shown(row.peer_seconds, ".2f")]
    return [f"{row.family}/{row.case}", *ours, *usage, *peer, row.note]


def mean_seconds(runs: list[tuple[str, float]], limit: float) -> float:
    """The shifted geometric mean of (status, seconds). A run that proves nothing counts as the limit."""
    capped = [
        min(seconds, limit) if status in ("optimal", "infeasible") else limit for status, seconds in runs
    ]
    return (
        math.exp(sum(math.log(seconds + SHIFT_SECONDS) for seconds in capped) / len(capped)) - SHIFT_SECONDS
    )


def summary(name: str, rows: list[Row], limit: float) -> str:
    proved = sum(row.status in ("optimal", "infeasible") for row in rows)
    worst = max((row.gap for row in rows if row.gap is not None), default=None)
    mean = mean_seconds([(row.status, row.seconds) for row in rows], limit)
    text = (
        f"{name}: {proved} of {len(rows)} proved, {sum(row.wrong for row in rows)} wrong, "
        f"worst gap {shown(worst, '.3%')}, mean {mean:.3f} s"
    )
    if verified := [row.verified_gap for row in rows if row.verified_gap is not None]:
        text += f", worst verified gap {max(verified):.3%}"
    if both := [row for row in rows if row.peer_seconds is not None]:
        ours = mean_seconds([(row.status, row.seconds) for row in both], limit)
        theirs = mean_seconds([(row.peer_status, row.peer_seconds or 0) for row in both], limit)
        peer_proved = sum(row.peer_status == "optimal" for row in both)
        text += f"; peer {peer_proved} of {len(both)} proved, mean {theirs:.3f} s, {theirs / ours:.2f}x ours"
    return text


def write_csv(path: Path, rows: list[Row]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, [field.name for field in fields(Row)])
        writer.writeheader()
        writer.writerows(asdict(row) for row in rows)


def parse_arguments() -> tuple[argparse.Namespace, list[Path]]:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("paths", nargs="+", type=Path, help="case files, or folders to search for them")
    add("--program", type=Path, default=Path(__file__).resolve().parent.parent / "build" / "tiernet")
    add("--time-limit", type=float, default=60, help="seconds per case (default: 60)")
    add("--threads", type=int, default=1, help="default: 1")
    add("--seed", type=int, default=0)
    add("--peer", type=Path, help="SCIP-Jack's program, to run on each case's STP export")
    add("--strict-tree", action="store_true", help="turn strict_tree on; known values are then lower bounds")
    add("--certificate", action="store_true", help="for trees: also certify a bound, and verify it")
    add("--filter", default="", metavar="REGEX", help="run only the cases whose path matches")
    add("--csv", type=Path, help="also write the rows to this file")
    args = parser.parse_args()
    for path in filter(None, [*args.paths, args.program, args.peer]):
        if not path.exists():
            parser.error(f"{path} does not exist")
    if not args.time_limit > 0:
        parser.error("--time-limit must be above 0")
    args.program, args.peer = args.program.absolute(), args.peer and args.peer.absolute()
    try:
        cases = find_cases(args.paths, args.filter)
    except re.error as error:
        parser.error(f"--filter: {error}")
    if not cases:
        parser.error("no cases were found")
    return args, cases


def main() -> int:
    args, cases = parse_arguments()
    width = max(len(f"{case.parent.name}/{case.name}") for case in cases)
    header = ["case", "status", "objective", "bound", "gap", "known", "seconds", "CPU s", "MiB"]
    print_line([*header, "peer", "objective", "seconds", ""], width, peer=bool(args.peer))
    rows: list[Row] = []
    for case in cases:
        rows.append(run_case(case, args))
        print_line(cells_of(rows[-1]), width, peer=bool(args.peer))
        if args.csv:
            write_csv(args.csv, rows)  # After each case, so that an interrupted run keeps its rows.

    print(f"\nMeans are geometric, shifted by {SHIFT_SECONDS} s and capped at {args.time_limit:g} s.")
    families = dict.fromkeys(row.family for row in rows)
    for family in families:
        print(summary(family, [row for row in rows if row.family == family], args.time_limit))
    if len(families) > 1:
        print(summary("all", rows, args.time_limit))
    return int(any(row.wrong for row in rows))


if __name__ == "__main__":
    sys.exit(main())
