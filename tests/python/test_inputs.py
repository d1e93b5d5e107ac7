import pickle

import geopandas
import networkx
import numpy as np
import pytest
from shapely.geometry import LineString

import tiernet
from tiernet import InputError, Problem

PATH = {"edges": [[0, 1], [1, 2]], "cost": [[9, 4], [9, 4]], "roots": [0], "customers": [1, 2]}


def test_arrays_go_in_and_come_back():
    problem = Problem.from_arrays(**PATH, level=[0, 1], facility_cost=2)
    design = tiernet.solve(problem)
    assert design.objective == 9 + 2 + 4
    arrays = {name: array.tolist() for name, array in design.to_arrays().items()}
    links = zip(arrays["edge"], arrays["from"], arrays["to"], arrays["level"], strict=True)
    assert sorted(links) == [(0, 0, 1, 0), (1, 1, 2, 1)]
    assert (arrays["facility_node"], arrays["facility_level"]) == ([1], [1])


def test_every_array_reaches_its_field():
    edges = np.array([[0, 1], [1, 2]], dtype=np.int32).T  # Not contiguous.
    by_edge = {"oneway": [True, False], "length": [7, 8], "trench_cost": 3}
    by_node = {
        "prize": [np.inf, 50],
        "load": [2, 5],
        "xy": [[0, 1], [2, 3], [4, 5]],
        "facility_cost": [1, 2, 6],
    }
    limits = {"reach": [np.inf, 30], "facility_capacity": 12, "strict_tree": True}
    problem = Problem.from_arrays(
        **PATH | {"edges": edges}, levels=["a", "b"], **by_edge, **by_node, **limits
    )
    fields = problem.to_dict()
    assert fields["edges"][0] == {
        "from": "0",
        "to": "1",
        "cost": [9, 4],
        "oneway": True,
        "length": 7,
        "trench_cost": 3,
    }
    assert fields["nodes"][2] == {
        "id": "2",
        "x": 4,
        "y": 5,
        "level": "b",
        "prize": 50,
        "load": 5,
        "facility_cost": [6],
    }
    assert "prize" not in fields["nodes"][1]
    assert (fields["reach"], fields["facility_capacity"], fields["strict_tree"]) == ([None, 30], [12], True)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"edges": [0, 1, 2]}, "one row of two nodes"),
        ({"edges": [[0, 1], [1, -2]]}, "edges holds -2"),
        ({"edges": [[0, 1], [1, 1.5]]}, "edges holds 1.5"),
        ({"node_count": 2}, "from 0 to 1"),
        ({"cost": [[1, 2]] * 3}, r"needs \(2, 2\)"),
        ({"cost": [[1, 2], [np.nan, 1]]}, r"edges\[1\]: cost is nan"),
        ({"cost": "cheap"}, "array of numbers"),
        ({"customers": np.array([False, True, True])}, "not a mask"),
        ({"customers": [1, 1]}, "twice"),
        ({"level": [0, 2]}, "level holds 2"),
    ],
)
def test_bad_arrays_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        Problem.from_arrays(**PATH | change)


def street_graph():
    graph = networkx.MultiDiGraph(crs="EPSG:4326")
    graph.add_node(1, x=11.5, y=48.1)
    graph.add_edge(1, "1", key="dear", feeder=20, drop=20)
    graph.add_edge(1, "1", key="cheap", feeder=9, drop=np.int64(4), name="High Street")
    graph.add_edge((2, 3), "1", feeder=9, drop=4)
    return graph


def test_a_multigraph_with_any_nodes_comes_back():
    customers = {"1": "feeder", (2, 3): "drop"}
    problem = Problem.from_networkx(
        street_graph(),
        roots=[1],
        customers=customers,
        cost=["feeder", "drop"],
        oneway=False,
        facility_cost=[2],
    )
    design = pickle.loads(pickle.dumps(tiernet.solve(problem)))
    built = design.to_networkx()
    assert design.objective == 15
    assert (type(built), built.graph) == (networkx.MultiDiGraph, {"crs": "EPSG:4326"})
    assert built.edges[1, "1", "cheap"] == {
        "feeder": 9,
        "drop": 4,
        "name": "High Street",
        "levels": ["feeder"],
    }
    assert set(built.edges) == {(1, "1", "cheap"), ((2, 3), "1", 0)}
    assert (built.nodes[1], built.nodes["1"]) == ({"x": 11.5, "y": 48.1}, {"facilities": ["drop"]})


def test_directed_edges_are_one_way():
    problem = Problem.from_networkx(street_graph(), roots=[1], customers=[(2, 3)], cost="drop")
    assert tiernet.solve(problem).status == "infeasible"


def test_attributes_fill_further_fields():
    graph = street_graph()
    graph.nodes["1"]["worth"] = 3
    problem = Problem.from_networkx(
        graph, roots=[1], customers=["1"], cost="drop", attributes={"prize": "worth"}
    )
    assert tiernet.solve(problem).objective == 3


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cost": "weight"}, "has no attribute 'weight'"),
        ({"roots": [7]}, "roots names 7"),
        ({"attributes": {"colour": "name"}}, "may name prize"),
        ({"attributes": {"load": "homes"}}, "nothing has that attribute"),
    ],
)
def test_bad_graphs_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        Problem.from_networkx(street_graph(), **{"roots": [1], "customers": ["1"], "cost": "drop"} | change)


def test_a_geodataframes_rows_come_back():
    shapes = [LineString(ends) for ends in ([(0, 0), (1, 0)], [(1, 0), (1, 1)], [(0, 0), (1, 1)])]
    columns = {"u": [1, 2, 1], "v": [2, 3, 3], "price": [1, 1, 5]}
    lines = geopandas.GeoDataFrame(columns, geometry=shapes, crs="EPSG:25832").set_index(["u", "v"])
    by_name = Problem.from_geodataframe(lines, roots=[1], customers=[3], cost="price", ends=("u", "v"))
    by_place = Problem.from_geodataframe(lines, roots=[(0, 0)], customers=[(1, 1)], cost="price")
    for problem in (by_name, by_place):
        built = tiernet.solve(problem).to_geodataframe()
        assert (sorted(built.index), list(built["level"])) == ([(1, 2), (2, 3)], ["price"] * 2)
        assert built.crs == lines.crs
