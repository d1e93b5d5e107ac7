import json
import signal
import subprocess

import geopandas
import pytest
from shapely.geometry import box

from support import COMMAND, CRS, EAST, NORTH, chain, command, endless, table, triangle, village, wait_until


@pytest.fixture
def problems(tmp_path):
    folder = tmp_path / "problems"
    folder.mkdir()
    (folder / "=1+1.json").write_text(json.dumps(chain(1)))
    (folder / "bad.json").write_text("{")
    (folder / "good.json").write_text(json.dumps(chain(5)))
    return folder


def test_a_folder_survives_a_bad_file_and_keeps_text_as_text(problems, tmp_path):
    result = command("batch", "solve", problems, "-o", tmp_path / "out")
    rows = table(tmp_path / "out")
    assert result.returncode == 1
    assert "3/3" in result.stderr
    summary = [(row["name"], row["status"], row["objective"]) for row in rows]
    assert summary == [
        ("'=1+1.json", "optimal", "2"),
        ("bad.json", "error", ""),
        ("good.json", "optimal", "10"),
    ]
    assert command("solve", problems / "bad.json").stderr == f"tiernet: {rows[1]['message']}\n"
    design = tmp_path / "out" / rows[2]["folder"] / "design.json"
    assert command("check", problems / "good.json", design).returncode == 0


def test_it_resumes_and_notices_changes(problems, tmp_path):
    def rewritten(*flags):
        designs = tmp_path.glob("out/*/design.json")
        for design in designs:
            design.write_text("earlier")
        command("batch", "solve", problems, "-o", tmp_path / "out", *flags)
        return sum(design.read_text() != "earlier" for design in tmp_path.glob("out/*/design.json"))

    assert rewritten() == 2
    assert rewritten("--jobs", 1) == 0
    (problems / "good.json").write_text(json.dumps(chain(6)))
    (problems / "bad.json").write_text(json.dumps(chain(7)))
    assert rewritten() == 2
    assert [row["objective"] for row in table(tmp_path / "out")] == ["2", "14", "12"]
    assert rewritten("--seed", 1) == 3


def test_an_interrupted_job_does_not_count_as_finished(problems, tmp_path):
    (problems / "hard.json").write_text(json.dumps(endless()))
    with subprocess.Popen(
        [*COMMAND, "batch", "solve", problems, "-o", tmp_path / "out", "--jobs=1"]
    ) as batch:
        try:
            wait_until(lambda: list(tmp_path.glob("out/good*/finished.json")))
        finally:
            batch.send_signal(signal.SIGTERM)
    assert batch.returncode == 130
    assert table(tmp_path / "out")[3]["status"] == "waiting"


def test_it_sweeps_the_flags_of_solve(tmp_path):
    path = tmp_path / "hubs.json"
    path.write_text(json.dumps(triangle("hubs", {"cost": [5, 2]}, tiernet=1, backbone="tree", access="star")))
    assert (
        command("batch", "solve", path, "--sweep", "access=star,ring", "-o", tmp_path / "out").returncode == 0
    )
    assert [(row["sweep:access"], row["objective"]) for row in table(tmp_path / "out")] == [
        ("star", "4"),
        ("ring", "6"),
    ]


def test_it_plans_each_area_for_each_rule_value(tmp_path):
    streets, homes = village()
    streets.to_file(tmp_path / "streets.gpkg")
    homes.to_file(tmp_path / "homes.gpkg")
    halves = [box(EAST + x, NORTH - 50, EAST + x + 200, NORTH + 50) for x in (0, 200, 400)]
    areas = geopandas.GeoDataFrame({"name": ["west", "@east", "empty"]}, geometry=halves, crs=CRS)
    areas.to_crs(4326).to_file(tmp_path / "areas.gpkg")
    arguments = [
        "batch",
        "plan",
        "--streets",
        tmp_path / "streets.gpkg",
        "--customers",
        tmp_path / "homes.gpkg",
    ]
    arguments += ["--source", f"{EAST},{NORTH}", "--areas", tmp_path / "areas.gpkg", "-o", tmp_path / "out"]
    arguments += ["--sweep", "trench.cost_per_metre=50,100"]
    command(*arguments)
    rows = table(tmp_path / "out")
    assert [(row["name"], row["served"]) for row in rows[::2]] == [
        ("west", "2"),
        ("'@east", "2"),
        ("empty", ""),
    ]
    assert int(rows[1]["objective"]) - int(rows[0]["objective"]) == pytest.approx(150 * 50, rel=0.01)
    assert "4 kept" in command(*arguments).stdout


def test_it_sweeps_a_budget_and_keeps_every_file_of_each_plan(tmp_path):
    for name, layer in zip(("streets", "buildings"), village(), strict=True):
        layer.to_file(tmp_path / "town.gpkg", layer=name)
    arguments = ["batch", "plan", "--streets", tmp_path / "town.gpkg", "--customers", tmp_path / "town.gpkg"]
    arguments += ["--source", f"{EAST},{NORTH}", "--sweep", "budget=12000,20000", "-o", tmp_path]
    command(*arguments, "--max-cut-load", 9)
    rows = table(tmp_path)
    assert [row["served"] for row in rows] == ["1", "2"]
    assert all(float(row["build_cost"]) <= float(row["sweep:budget"]) for row in rows)
    kept = {path.name for path in (tmp_path / rows[0]["folder"]).iterdir()}
    assert kept >= {"network.kml", "network.dxf", "bom_by_facility.csv", "table_rings.csv"}


def test_areas_take_the_layers_and_ids_that_plan_takes(tmp_path):
    streets, homes = village()
    town = tmp_path / "town.gpkg"
    homes.assign(id=[11, 12, 13, 14]).to_file(town, layer="homes", index=False, FID="id")
    streets.to_file(town, layer="roads")
    area = box(EAST, NORTH - 50, EAST + 200, NORTH + 50)
    geopandas.GeoDataFrame(geometry=[area], crs=CRS).to_file(tmp_path / "areas.gpkg")
    layers = ["--streets", town, "--customers", town, "--areas", tmp_path / "areas.gpkg"]
    result = command("batch", "plan", *layers, "--source", f"{EAST},{NORTH}", "-o", tmp_path / "out")
    assert result.returncode == 0, result.stderr
    (design,) = (tmp_path / "out").glob("*/design.json")
    assert [customer["node"] for customer in json.loads(design.read_text())["customers"]] == ["11", "12"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [(["--sweep", "access"], "KEY=VALUE"), (["--jobs", "0"], "1 or more"), (["--gap", "5"], "fraction")],
)
def test_bad_flags_are_refused(problems, tmp_path, flags, message):
    result = command("batch", "solve", problems, "-o", tmp_path / "out", *flags)
    assert (result.returncode, message in result.stderr) == (2, True)


def test_results_stay_out_of_the_problems_folder(problems):
    assert "holds the problems" in command("batch", "solve", problems, "-o", problems).stderr


def test_a_sweep_may_name_tables(tmp_path):
    (tmp_path / "edges.csv").write_text("from,to,cost\na,b,2\nb,c,3\n")
    (tmp_path / "near.csv").write_text("id,root,level\na,yes,\nb,,network\nc,,\n")
    (tmp_path / "far.csv").write_text("id,root,level\na,yes,\nb,,\nc,,network\n")
    arguments = ["batch", "solve", tmp_path / "edges.csv", "-o", tmp_path / "out"]
    arguments += ["--sweep", f"nodes={tmp_path}/near.csv,{tmp_path}/far.csv"]
    assert command(*arguments).returncode == 0
    assert [row["objective"] for row in table(tmp_path / "out")] == ["2", "5"]
    (tmp_path / "near.csv").write_text((tmp_path / "far.csv").read_text())
    assert "1 kept" in command(*arguments).stdout
