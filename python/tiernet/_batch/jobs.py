"""The jobs of a batch: problem files, or plans by service area, each for every value of a sweep."""

from __future__ import annotations

import copy
import hashlib
import itertools
import json
import tomllib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

from tiernet._core import VERSION, InputError
from tiernet._plan_inputs import as_flags, plan_call, with_catalogue_files
from tiernet._program import RESULTS, Call

Sweep = Mapping[str, list[str]]
GOALS = {"budget": "AMOUNT", "coverage": "FRACTION", "max_cut_load": "LOAD"}
"""The flags of a plan that may also be swept, and what each takes."""
_TABLE_FLAGS = ("nodes", "demands", "pair-revenues", "link-types", "facility-types")


@dataclass
class Job:
    subject: str
    """The file or the area."""
    settings: dict[str, str]
    """Its value of each swept key."""
    make_call: Callable[[], Call]
    """Late, since it may be large, or fail."""
    area_digest: str = ""

    @property
    def name(self) -> str:
        return " ".join([self.subject, *(f"{key}={value}" for key, value in self.settings.items())])


def fingerprint(job: Job, call: Call, file_digest: Callable[[Path], str]) -> str:
    """Changes with the version, the options and the content of the inputs, but not with where they lie."""
    files = {}
    for name, content in call.files.items():
        if isinstance(content, Path):
            files[name] = file_digest(content)
        elif not name.endswith(
            ".gpkg"
        ):  # An area's layers bear the time of writing; area_digest covers them.
            files[name] = hashlib.sha256(content).hexdigest()
    return hashlib.sha256(json.dumps([VERSION, call.arguments, files, job.area_digest]).encode()).hexdigest()


def file_digests() -> Callable[[Path], str]:
    """Reads each file once, however many jobs share it."""

    @cache
    def digest(path: Path) -> str:
        try:
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from None

    return digest


def _combinations(sweep: Sweep) -> list[dict[str, str]]:
    return [dict(zip(sweep, values, strict=True)) for values in itertools.product(*sweep.values())]


def problem_files(paths: list[Path]) -> dict[str, Path]:
    """The files named, and those directly in the folders named, by the name that the table shows."""
    files: list[Path] = []
    for path in paths:
        if path.is_dir():
            files += sorted(
                file for file in path.iterdir() if file.is_file() and not file.name.startswith(".")
            )
        elif path.exists():
            files.append(path)
        else:
            raise InputError(f"{path}: there is no such file or folder")
    if not files:
        raise InputError(f"there are no files in {', '.join(map(str, paths))}")
    by_name = {file.name: file for file in files}
    return by_name if len(by_name) == len(set(files)) else {str(file): file for file in files}


def solve_jobs(files: Mapping[str, Path], flags: Mapping[str, Any], sweep: Sweep) -> Iterator[Job]:
    def make_call(path: Path, settings: Mapping[str, str]) -> Call:
        call = Call(["solve", "-o", f"{RESULTS}/design.json", *as_flags(flags)])
        for key, value in settings.items():
            is_table = key.replace("_", "-") in _TABLE_FLAGS and value not in ("file", "uniform")
            given = call.add_file(Path(value).name, Path(value), value) if is_table else value
            call.arguments += as_flags({key: given})
        call.arguments.append(call.add_file(path.name, path, str(path)))
        return call

    for (name, path), settings in itertools.product(files.items(), _combinations(sweep)):
        yield Job(name, settings, partial(make_call, path, settings))


@dataclass
class Town:
    """What one plan covers."""

    name: str
    layers: Mapping[str, Any]
    sources: list[Any]
    digest: str = ""
    """Of the layers that are frames, not files."""


def plan_jobs(
    towns: list[Town], rules_file: Path | None, flags: Mapping[str, Any], sweep: Sweep
) -> Iterator[Job]:
    def make_call(town: Town, rules: Any, goals: Mapping[str, str]) -> Call:
        # The command wants a preset or rules, and notes a preset that the rules replace.
        preset = flags["preset"] or ("fibre" if rules is None else None)
        return plan_call(town.layers, town.sources, rules, {**flags, **goals, "preset": preset})

    # Rules that name catalogues go as a dict, so that these travel to the workers too.
    written = _read_rules(rules_file) if rules_file else {}
    base = with_catalogue_files(written, rules_file.parent.joinpath) if rules_file else {}
    for town, settings in itertools.product(towns, _combinations(sweep)):
        changes = dict(settings)
        goals = {name: changes.pop(key) for key in settings if (name := key.replace("-", "_")) in GOALS}
        rules = _with_settings(base, changes) if changes or base != written else rules_file
        yield Job(town.name, settings, partial(make_call, town, rules, goals), town.digest)


def _read_rules(path: Path) -> dict[str, Any]:
    try:
        content = path.read_bytes()
        is_wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
        try:
            text = content.decode("utf-16" if is_wide else "utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252")
        return tomllib.loads(text.replace("\u00a0", " "))
    except (OSError, UnicodeDecodeError, tomllib.TOMLDecodeError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', error)}") from None


def _with_settings(base: dict[str, Any], settings: Mapping[str, str]) -> dict[str, Any]:
    rules = copy.deepcopy(base)
    for key, text in settings.items():
        *tables, last = key.split(".")
        table = rules
        for name in tables:
            table = table.setdefault(name, {})
            if not isinstance(table, dict):
                raise InputError(f"--sweep {key}: {name} is a value, not a table")
        try:
            table[last] = tomllib.loads(f"value = {text}")["value"]
        except tomllib.TOMLDecodeError:
            table[last] = text
    return rules
