import json
import pickle
import signal

import pytest

import tiernet
from support import EAST, NORTH, command, village

FLAT = {"level": {"feeder": {"cost_per_metre": 6}, "distribution": {"cost_per_metre": 2, "facility_cost": 3500}}}


@pytest.fixture(scope="module")
def planner():
    with tiernet.Planner(*village(), (EAST, NORTH), rules=FLAT) as prepared:
        yield prepared


def test_a_revision_keeps_names_and_says_what_changed(planner):
    first = pickle.loads(pickle.dumps(planner.solve()))
    second = planner.solve(start=first, forbid_facilities=["source"])
    assert second.objective > first.objective
    assert second.to_dict()["changes"]["cost_difference"] == second.objective - first.objective
    before, after = ({link["name"]: (link["edge"], link["level"]) for link in plan.links} for plan in (first, second))
    assert {name for name in before if before[name] in after.values()} == before.keys() & after.keys() != set()
    assert all(before[name] == after[name] for name in before.keys() & after.keys())
    assert [plan.to_dict()["facilities"][0]["name"] for plan in (first, second)] == ["C1", "C2"]
    assert planner.solve(start=second, time_limit=0).objective <= second.objective


def test_an_error_leaves_the_planner_usable(planner):
    with pytest.raises(tiernet.InputError, match='no node "nowhere"'):
        planner.solve(keep_facilities="nowhere")
    assert planner.solve().status == "optimal"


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

    (tmp_path / "problem.json").write_text(json.dumps({"tiernet": 1, "problem": "ring", "nodes": [{"id": []}]}))
    with pytest.raises(tiernet.InputError) as caught:
        tiernet.read(tmp_path / "problem.json")
    assert (caught.value.kind, caught.value.field, caught.value.line) == ("invalid", "nodes[0].id", None)
