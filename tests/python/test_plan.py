import pickle

import pandas
import pytest

import tiernet
from support import EAST, NORTH, command, village


def test_frames_go_in_and_come_back(tmp_path):
    streets, homes = village()
    streets["name"] = [["High Street", "B 12"]]
    town = pickle.loads(pickle.dumps(tiernet.plan(streets, homes.to_crs(4326), (EAST, NORTH))))
    assert tiernet.check(town.problem, town) == (True, town.objective, [])
    assert sorted(town.to_geodataframe("customers")["id"]) == list(homes.index)
    links = town.to_geodataframe()
    assert (links.crs, len(links)) == (streets.crs, len(town.links))
    town.save(tmp_path)
    assert command("check", tmp_path / "problem.json", tmp_path / "design.json").returncode == 0


def test_files_and_rules_give_the_same_plan_as_frames(tmp_path):
    streets, homes = village()
    streets.to_file(tmp_path / "streets.shp")
    homes.to_file(tmp_path / "town.gpkg", layer="homes")
    (tmp_path / "rules.toml").write_text("level.distribution.facility_cost = 1\n")
    rules = {"level": {"distribution": {"facility_cost": 1}}}
    from_frames = tiernet.plan(streets, homes, (EAST, NORTH), rules=rules)
    layers = tmp_path / "streets.shp", f"{tmp_path}/town.gpkg:homes", f"{EAST},{NORTH}"
    assert tiernet.plan(*layers, rules=tmp_path / "rules.toml").objective == from_frames.objective
    assert tiernet.plan(*layers).objective > from_frames.objective


def test_errors_name_the_users_own_inputs(tmp_path):
    streets, homes = village()
    with pytest.raises(tiernet.InputError, match=f"^{tmp_path}/absent.gpkg"):
        tiernet.plan(tmp_path / "absent.gpkg", homes, (EAST, NORTH))
    with pytest.raises(tiernet.InputError, match=r"^rules.*trench"):
        tiernet.plan(streets, homes, (EAST, NORTH), rules={"trenhc": {"cost_per_metre": 1}})
    with pytest.raises(TypeError, match="nogo"):
        tiernet.plan(streets, homes, (EAST, NORTH), nogo=homes)


def test_a_misspelt_attribute_is_not_passed_over_in_silence():
    streets, homes = village()
    with pytest.warns(UserWarning, match='no attribute "load"; did you mean "laod"'):
        tiernet.plan(streets, homes.assign(laod=3), (EAST, NORTH))


def test_nullable_columns_and_lists_are_read():
    streets, homes = village()
    streets["highway"] = [["footway", "primary"]]
    streets["bridge"] = pandas.array([None], dtype="boolean")
    homes["id"] = pandas.array([2**60 + 1, 2, None, 4], dtype="Int64")
    homes["load"] = pandas.array([1.125, None, 0, 3], dtype="Float64")
    homes["level"] = pandas.array([None, "feeder", None, None], dtype="string")
    town = tiernet.plan(streets, homes, (EAST, NORTH))
    served = town.to_geodataframe("customers")
    assert dict(zip(served["id"], served["load"], strict=True)) == {str(2**60 + 1): 1.125, "2": 1, "4": 3}
    assert list(town.to_geodataframe("left_out")["reason"]) == ["its load is 0"]
    assert set(town.to_geodataframe("links")["kind"]) == {"primary", "drop"}


def test_a_nullable_column_may_hold_an_edges_length():
    streets, _ = village()
    lines = streets.assign(
        price=pandas.array([7], dtype="Int64"), metres=pandas.array([None], dtype="Float64")
    )
    lines = pandas.concat([lines, lines.assign(metres=5.0)])
    ends = {"roots": [(EAST, NORTH)], "customers": [(EAST + 400, NORTH)]}
    problem = tiernet.Problem.from_geodataframe(lines, cost="price", attributes={"length": "metres"}, **ends)
    assert [edge.get("length", 0) for edge in problem.to_dict()["edges"]] == [0, 5]
