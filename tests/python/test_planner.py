import json
import pickle
import signal
import sqlite3
from contextlib import closing
from xml.etree import ElementTree

import geopandas
import pandas
import pytest

import tiernet
from support import EAST, NORTH, command, village

FLAT = {
    "level": {"feeder": {"cost_per_metre": 6}, "distribution": {"cost_per_metre": 2, "facility_cost": 3500}}
}


@pytest.fixture(scope="module")
def planner():
    with tiernet.Planner(*village(), (EAST, NORTH), rules=FLAT) as prepared:
        yield prepared


def test_a_revision_keeps_names_and_says_what_changed(planner):
    first = pickle.loads(pickle.dumps(planner.solve()))
    second = planner.solve(start=first, forbid_facilities=["source"])
    assert second.objective > first.objective
    assert second.to_dict()["changes"]["cost_difference"] == second.objective - first.objective
    before, after = (
        {link["name"]: (link["edge"], link["level"]) for link in plan.links} for plan in (first, second)
    )
    assert (
        {name for name in before if before[name] in after.values()} == before.keys() & after.keys() != set()
    )
    assert all(before[name] == after[name] for name in before.keys() & after.keys())
    assert [plan.to_dict()["facilities"][0]["name"] for plan in (first, second)] == ["C1", "C2"]
    assert planner.solve(start=second, time_limit=0).objective <= second.objective


def test_an_error_leaves_the_planner_usable(planner):
    with pytest.raises(tiernet.InputError, match='no node "nowhere"'):
        planner.solve(keep_facilities="nowhere")
    assert planner.solve().status == "optimal"


@pytest.mark.usefixtures("ctrl_c")
def test_a_search_can_be_stopped_or_interrupted(tmp_path):
    command("plan", "--example-town", 400, "--preset", "power", "--time-limit", 0, "-o", tmp_path)
    town = tmp_path / "town.gpkg"
    with tiernet.Planner(town, town, town, preset="power") as prepared:
        with pytest.raises(KeyboardInterrupt):
            prepared.solve(time_limit=None, progress=lambda *_: signal.raise_signal(signal.SIGINT))
        kept = prepared.solve(time_limit=None, progress=lambda _, objective, __: objective is not None)
    assert kept.status == "feasible"
    assert len(kept.to_geodataframe("customers")) == 400
    assert tiernet.check(kept.problem, kept)
    with pytest.raises(RuntimeError, match="closed"):
        prepared.solve()


def test_a_plan_without_a_design_replaces_none(planner, tmp_path):
    planner.solve().save(tmp_path)
    saved = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    drops = [edge["id"] for edge in planner.problem.to_dict()["edges"] if edge["to"] == "w"]
    with pytest.raises(FileExistsError):
        planner.solve(forbid_links=drops).save(tmp_path)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == saved


def test_errors_carry_their_place(tmp_path):
    (tmp_path / "rules.toml").write_text("\ncurrency = \n")
    with pytest.raises(tiernet.InputError) as caught:
        tiernet.Planner(*village(), (EAST, NORTH), rules=tmp_path / "rules.toml")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.kind, error.file, error.line) == ("syntax", str(tmp_path / "rules.toml"), 2)

    (tmp_path / "problem.json").write_text(
        json.dumps({"tiernet": 1, "problem": "ring", "nodes": [{"id": []}]})
    )
    with pytest.raises(tiernet.InputError) as caught:
        tiernet.read(tmp_path / "problem.json")
    assert (caught.value.kind, caught.value.field, caught.value.line) == ("invalid", "nodes[0].id", None)


def test_a_catalogue_may_be_a_list_a_frame_or_a_file(tmp_path):
    pipes = [
        {"name": "narrow", "inner_diameter": 20.5, "cost_per_metre": 100},
        {"name": "wide <b>", "inner_diameter": 60, "cost_per_metre": 200},
    ]
    pandas.DataFrame(pipes).to_csv(tmp_path / "pipes.csv", index=False)
    plans = [
        tiernet.plan(*village(), (EAST, NORTH), preset="heat", rules={"level": {"network": {"pipes": given}}})
        for given in (pipes, pandas.DataFrame(pipes), tmp_path / "pipes.csv")
    ]
    assert {link["type"] for link in plans[0].links} == {"narrow", "wide <b>"}
    assert plans[0].links == plans[1].links == plans[2].links


@pytest.mark.parametrize(("preset", "reading"), [("fibre", "db"), ("power", "volts"), ("heat", "bar")])
def test_every_file_of_a_plan_tells_the_same_story(preset, reading, tmp_path):
    streets, homes = village()
    town = tiernet.plan(
        streets.assign(name="High & <Low>"),
        homes.assign(Owner="=Zoë", storeys=2),
        (EAST, NORTH),
        preset=preset,
    )
    town.save(tmp_path)
    links, trenches, facilities, customers = map(
        town.to_geodataframe, ("links", "trenches", "facilities", "customers")
    )
    assert links["cost"].sum() + facilities["cost"].sum() == pytest.approx(town.objective)
    assert trenches["cost"].sum() == links["trench_cost"].sum()
    assert list(links["name"]) == [link["name"] for link in town.links]
    assert 0 < links["use_percent"].min() <= links["use_percent"].max() <= 100
    assert "High & <Low>" in set(links["street"])
    assert customers[reading].notna().all()
    assert (set(customers["Owner"]), set(customers["storeys"])) == ({"=Zoë"}, {2})
    for name, area in town.to_geodataframe("service_areas").set_index("facility").geometry.items():
        assert customers[customers["facility_name"] == name].within(area).all()

    for name in sorted(tmp_path.glob("bom*.csv")):
        *rows, total = pandas.read_csv(name)["cost"]
        assert sum(rows) == pytest.approx(total) == town.objective
    values = [
        value.text
        for value in ElementTree.parse(tmp_path / "network.kml").iter("{http://www.opengis.net/kml/2.2}value")
    ]
    assert {"High & <Low>", "=Zoë", *links["name"]} <= set(values)
    drawing = geopandas.read_file(tmp_path / "network.dxf")
    assert set(links["name"]) <= set(drawing["Text"])
    assert drawing[drawing["Layer"] == "TRENCHES"].length.sum() == pytest.approx(
        trenches["length"].sum(), rel=1e-3
    )
    with closing(sqlite3.connect(tmp_path / "network.gpkg")) as layers:
        styles = dict(layers.execute("SELECT f_table_name, styleQML FROM layer_styles WHERE useAsDefault"))
    categories = {
        category.get("value") for category in ElementTree.fromstring(styles["links"]).iter("category")
    }
    assert categories == set(links["level"] + "|" + links["type"])
