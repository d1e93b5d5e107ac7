"""The lists in tests/promises name every flag, argument, file and column that has been offered.

Nothing may leave a list, and whatever is added to the product must be added to its list.
"""

import csv
import inspect
import json
import re
import sqlite3
from contextlib import closing

import pytest

import tiernet
from support import CHECKOUT, command

PROMISES = CHECKOUT / "tests/promises"
VILLAGE = PROMISES / "village"


def promised(list_name):
    lines = (PROMISES / list_name).read_text(encoding="utf-8").splitlines()
    pairs = (line.split(":", 1) for line in lines if not line.startswith("#"))
    return {name: parts.split() for name, parts in pairs}


@pytest.mark.parametrize("name", promised("flags.txt"))
def test_every_offered_flag_is_promised(name):
    usage = command(*name.split(), "--help").stdout
    offered = set(re.findall(r"^ +(?:-\w(?: \w+)?, *)?(--[a-z-]+)", usage, re.MULTILINE))
    assert len(offered) > 2
    assert offered - {"--help"} <= set(promised("flags.txt")[name])


def arguments_of(function):
    """Those that may be given by position come before "*", and optional ones end in "?"."""
    by_position, by_name = [], []
    for name, argument in inspect.signature(function).parameters.items():
        if name in ("self", "cls") or argument.kind == argument.VAR_KEYWORD:
            continue
        names = by_name if argument.kind == argument.KEYWORD_ONLY else by_position
        names.append(name + "?" * (argument.default is not argument.empty))
    return [*by_position, "*", *sorted(by_name)] if by_name else by_position


def python_api():
    api = {}
    for name in tiernet.__all__:
        member = getattr(tiernet, name)
        is_made_by_users = member not in (tiernet.Design, tiernet.Plan, tiernet.InputError)
        api[name] = arguments_of(member) if is_made_by_users else []
        for part in vars(member) if inspect.isclass(member) else ():
            if not part.startswith("_"):
                value = getattr(member, part)
                api[f"{name}.{part}"] = arguments_of(value) if callable(value) else []
    return api


def test_the_python_api_is_the_promised_one():
    assert python_api() == promised("python.txt")


def names_in_plan(folder):
    """Each file, with its columns or keys, and each layer with its attributes."""
    names = {path.name: [] for path in folder.iterdir()}
    for path in folder.glob("*.csv"):
        with path.open(newline="", encoding="utf-8-sig") as file:
            names[path.name] = next(csv.reader(file))
    design = json.loads((folder / "design.json").read_bytes())
    names["design.json"] = list(design)
    names["design.json results"] = list(design["results"])
    with closing(sqlite3.connect(folder / "network.gpkg")) as layers:
        for (layer,) in layers.execute("SELECT table_name FROM gpkg_geometry_columns").fetchall():
            columns = layers.execute("SELECT name FROM pragma_table_info(?)", [layer])
            names[f"network.gpkg {layer}"] = [column for (column,) in columns]
    return names


def plan_village(preset, folder, *flags):
    layers = ["--streets", VILLAGE / "streets.csv", "--customers", VILLAGE / "homes.csv"]
    layers += ["--source", "11.570,48.140", "--rules", PROMISES / f"presets/{preset}.toml"]
    planned = command("plan", *layers, "--gap", 0.05, "--threads", 1, "--quiet", "-o", folder, *flags)
    assert planned.returncode == 0, planned.stderr
    return names_in_plan(folder)


PLANS = {
    "fibre": ["--budget", 40_000, "--curve", 2, "--phases", 30_000],
    "power": ["--start", VILLAGE / "power/design.json", "--move-facility", "T1:11.574,48.140"],
    "heat": ["--max-cut-load", 0],
}


@pytest.mark.parametrize("preset", PLANS)
def test_saved_presets_give_plans_with_every_promised_file_and_column(preset, tmp_path):
    written = plan_village(preset, tmp_path, *PLANS[preset])
    for name, parts in promised(f"presets/{preset}-files.txt").items():
        assert set(parts) <= set(written[name]), name


@pytest.mark.parametrize("name", ["fibre", "power", "heat", "revised"])
def test_saved_plans_with_sizes_money_rings_and_edits_open_whole(name):
    problem, design = VILLAGE / name / "problem.json", VILLAGE / name / "design.json"
    assert tiernet.read(problem).to_dict() == json.loads(problem.read_bytes())
    saved, opened = json.loads(design.read_bytes()), tiernet.read_design(design, problem).to_dict()
    for parts in saved.keys() & {"links", "spare_links", "facilities"}:
        assert [part.get("type") for part in opened[parts]] == [part.get("type") for part in saved[parts]]
    assert tiernet.check(problem, design) == (True, pytest.approx(saved["objective"]), [])


def test_a_saved_certificate_with_prices_still_verifies():
    certificate = VILLAGE / "power/certificate.json"
    verdict = tiernet.verify(VILLAGE / "power/problem.json", certificate)
    assert verdict and verdict.bound >= json.loads(certificate.read_bytes())["bound"] > 0


def test_every_package_has_the_version_of_the_program():
    for file, pattern in [
        ("pyproject.toml", 'version = "{}"'),
        ("packaging/conda/recipe.yaml", "version: {}"),
    ]:
        assert pattern.format(tiernet.__version__) in (CHECKOUT / file).read_text(encoding="utf-8")
