"""Money, protection and revisions through the Python planner."""

import pickle

import geopandas
import pytest
from shapely.geometry import LineString, Point, box

import tiernet
from support import CRS, EAST, NORTH, village

SOURCE = (EAST, NORTH)


def frame(shapes, **columns):
    return geopandas.GeoDataFrame(columns, geometry=shapes, crs=CRS)


def test_a_budget_with_its_curve_and_phases():
    plan = tiernet.plan(*village(), SOURCE, budget=20_000, curve=2, phases=[9_000, 12_000], name="Village")
    plan = pickle.loads(pickle.dumps(plan))
    assert plan.results["served_load"] == plan.results["most_served_load"] == 2
    assert [point["served_load"] for point in plan.tables["coverage"]] == [1, 2]
    assert sum(year["spent"] for year in plan.tables["phases"]) == pytest.approx(
        plan.results["build_cost"], abs=0.02
    )
    assert plan.to_geodataframe("customers").set_index("id")["year"].dropna().to_dict() == {"w": 1, "x": 2}
    joining = plan.to_geodataframe("unserved").set_index("id")["joining_cost"]
    assert 8_000 < joining["y"] < joining["z"]


def test_a_home_is_passed_whether_or_not_it_shares_its_drop():
    streets, _ = village()
    places = [Point(EAST + x, NORTH + 10) for x in (100, 100, 200)]
    plan = tiernet.plan(
        streets, frame(places, prize=[0, 0, 1e6]), SOURCE, sites=frame([Point(EAST + 20, NORTH)])
    )
    assert (plan.results["homes_connected"], plan.results["homes_passed"]) == (1, 3)


def test_another_word_for_homes_changes_no_figure():
    streets, homes = village()
    rules = {"load_unit": "Wohnungen", "revenue": {"connection_fee": 10_000}}
    results = tiernet.plan(streets, homes.assign(load=3), SOURCE, rules=rules).results
    assert (results["homes_connected"], results["revenue"]) == (12, 120_000)


def test_a_kept_site_spares_no_other_whose_id_ends_its_own():
    sites = frame([Point(EAST + x, NORTH) for x in (20, 30, 40)], id=["1", "site:1", "2"])
    veto = frame([box(EAST, NORTH - 5, EAST + 25, NORTH + 5)], action=["forbid"])
    with tiernet.Planner(*village(), SOURCE, sites=sites) as planner:
        plan = planner.solve(edits=veto, keep_facilities=["site:site:1"])
    assert plan.to_dict()["edits"]["forbid_facility"] == ["site:1"]


@pytest.mark.parametrize(("asked", "is_noted"), [("heat", True), ("power", False), (None, False)])
def test_rules_that_name_another_preset_say_so(asked, is_noted):
    with tiernet.Planner(*village(), SOURCE, preset=asked, rules={"preset": "power"}) as planner:
        assert (
            any("preset power, which is used in place" in note["text"] for note in planner.notes) == is_noted
        )


def test_edits_may_be_points_and_frames():
    def cabinet(plan):
        return round(plan.to_geodataframe("facilities").geometry.x.item() - EAST)

    with tiernet.Planner(*village(), SOURCE) as planner:
        first = planner.solve(keep_facilities=[Point(EAST + 150, NORTH + 3)], change_cost=0)
        moved = planner.solve(start=first, move_facilities={"C1": (EAST + 250, NORTH)}, change_within=300)
        arrow = frame([LineString([(EAST + 150, NORTH), (EAST + 50, NORTH)])], action=["move"])
        area = frame([box(EAST - 9, NORTH - 50, EAST + 500, NORTH + 50)])
        drawn = planner.solve(start=first, edits=arrow, change_area=area)
        assert [cabinet(plan) for plan in (first, moved, drawn)] == [150, 250, 50]
        changes = moved.to_geodataframe("changed_facilities")
        assert dict(zip(changes["name"], changes["change"], strict=True)) == {"C2": "added", "C1": "removed"}
        with pytest.raises(tiernet.InputError, match=r"^edits.*must be keep, forbid or move"):
            planner.solve(start=first, edits=arrow.assign(action="push"))


def test_the_layers_of_a_protected_plan_add_up():
    corners = [(EAST + x, NORTH + y) for x, y in ((0, 0), (900, 0), (900, 900), (0, 900), (0, 0))]
    homes = frame([Point(EAST + 910, NORTH + 880)], load=[100])
    plan = tiernet.plan(frame([LineString(corners)]), homes, SOURCE, max_cut_load=10, forbid_streets=[])
    layers = {name: plan.to_geodataframe(name) for name in ("links", "spare_links", "facilities")}
    assert sum(layer["cost"].sum() for layer in layers.values()) == pytest.approx(plan.objective)
    assert plan.to_geodataframe("trenches")["length"].sum() == pytest.approx(plan.results["route_length"])
    assert plan.to_geodataframe("rings").length.sum() == pytest.approx(3600)
    assert list(plan.to_geodataframe("open_points")["ring"]) == ["R1"]
    assert layers["links"]["cut_load"].max() == 0
