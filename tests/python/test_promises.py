"""Files, calls and command lines of the first release. Add to these tests, but never change what they do."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

import geopandas
import networkx
import numpy as np
import pytest
from shapely.geometry import LineString

import tiernet
from support import CHECKOUT, CRS, EAST, NORTH, SAMPLES, command, village

PROMISES = CHECKOUT / "tests/promises"
TABLES = CHECKOUT / "examples/tables"
OPTIMA = {"tree": 645.5, "trunk": 15, "ring": -3.5, "protection": 22, "mesh": 89, "hubs": 117}
LIMITS = {"time_limit": 600, "gap": 0, "threads": 1, "seed": 7}


def assert_holds(opened, saved):
    """All that was saved is there, unless it is a remark."""
    if isinstance(saved, dict):
        for name in saved.keys() - {"comment"}:
            assert_holds(opened[name], saved[name])
    elif isinstance(saved, list):
        for pair in zip(opened, saved, strict=True):
            assert_holds(*pair)
    else:
        assert opened in (saved, str(saved))


@pytest.mark.parametrize(("name", "optimum"), OPTIMA.items())
def test_problems_and_designs_of_version_one_open_whole(name, optimum):
    path = SAMPLES / f"problem-json/{name}.json"
    problem = tiernet.read(path)
    assert_holds(problem.to_dict(), json.loads(path.read_bytes()))
    assert tiernet.solve(problem).objective == optimum
    designs = list(SAMPLES.glob(f"design/{name}.*"))
    assert designs
    for design in designs:
        assert tiernet.check(problem, design) == (True, optimum, [])


def test_a_plan_of_version_one_opens_whole():
    problem, design = PROMISES / "plan/problem.json", PROMISES / "plan/design.json"
    assert_holds(tiernet.read(problem).to_dict(), json.loads(problem.read_bytes()))
    assert tiernet.check(problem, design) == (True, json.loads(design.read_bytes())["objective"], [])


@pytest.mark.parametrize(("name", "bound"), [("tree", 507.3), ("trunk", 15)])
def test_certificates_of_version_one_still_verify(name, bound):
    problem, design, certificate = (
        SAMPLES / part / f"{name}.json" for part in ("problem-json", "design", "certificate")
    )
    verdict = json.loads(command("check", problem, design, "--certificate", certificate, "--json").stdout)
    assert (verdict["valid"], verdict["objective"], verdict["violations"]) == (True, OPTIMA[name], [])
    assert verdict["verified_bound"] == pytest.approx(bound)
    assert verdict["verified_gap"] == pytest.approx(1 - bound / OPTIMA[name])


@pytest.mark.parametrize(
    "line", (PROMISES / "flags.txt").read_text().splitlines()[1:], ids=lambda line: line.split(":")[0]
)
def test_every_flag_is_still_offered(line):
    name, flags = line.split(": ")
    offered = re.findall(r"--?[a-z][a-z-]*", command(*name.split(), "--help").stdout)
    assert set(flags.split()) <= set(offered)


def test_a_command_line_program(tmp_path):
    problem = [TABLES / "edges.csv", "--nodes", TABLES / "nodes.csv", "--levels", "feeder,drop"]
    limits = ["--time-limit", 600, "--gap", 0, "--threads", 1, "--seed", 7]
    solved = command("solve", *problem, *limits, "--json", "-o", tmp_path / "design.csv")
    design = json.loads(solved.stdout)
    assert (solved.returncode, design["status"], design["objective"]) == (0, "optimal", 11450.5)
    assert design.keys() >= {
        "tiernet",
        "problem",
        "bound",
        "gap",
        "seconds",
        "links",
        "facilities",
        "customers",
    }
    assert command("check", *problem, tmp_path / "design.csv").returncode == 0
    assert command("check", *problem, tmp_path / "design.csv", "--reach", "1,1").returncode == 1
    assert command("check", *problem, tmp_path / "absent.csv").returncode == 2


def test_a_python_program():
    problem = tiernet.read(
        path=TABLES / "edges.csv", nodes=TABLES / "nodes.csv", levels=["feeder", "drop"], reach=[None, 900]
    )
    design = tiernet.solve(problem=problem, progress=lambda seconds, objective, bound: None, **LIMITS)
    assert isinstance(design, tiernet.Design)
    assert (design.status, design.objective, design.problem.kind) == ("optimal", 11450.5, "tree")
    assert (design.bound, design.gap) == (pytest.approx(11450.5), pytest.approx(0, abs=1e-6))
    assert design.links == design.to_dict()["links"]
    assert design.links[0].keys() >= {"edge", "from", "to", "level"}
    verdict = tiernet.check(problem=problem, design={"links": []})
    assert not verdict and not verdict.valid and verdict.objective == 2500
    assert verdict.violations[0].keys() >= {"rule", "message"}
    with ThreadPoolExecutor() as executor:
        [again] = tiernet.solve_many(
            problems=[tiernet.Problem(fields=problem.to_dict())], executor=executor, **LIMITS
        )
    assert again.objective == design.objective
    assert issubclass(tiernet.InputError, ValueError) and tiernet.__version__


def test_a_numpy_program():
    problem = tiernet.Problem.from_arrays(
        edges=[[0, 1]],
        cost=[[np.inf, 3]],
        roots=[0],
        customers=[1],
        levels=["high", "low"],
        node_count=2,
        level=1,
        prize=99,
        load=2,
        oneway=True,
        length=4,
        trench_cost=2,
        xy=[[0, 0], [1, 0]],
        facility_cost=5,
        facility_capacity=[2],
        reach=[np.inf, 4],
        strict_tree=True,
    )
    design = tiernet.solve(problem)
    arrays = {name: list(array) for name, array in design.to_arrays().items()}
    assert design.objective == 10
    assert (
        arrays.items()
        >= {
            "edge": [0],
            "from": [0],
            "to": [1],
            "level": [1],
            "facility_node": [0],
            "facility_level": [1],
        }.items()
    )


def test_a_networkx_program():
    graph = networkx.Graph([("a", "b", {"high": 9, "low": 3, "metres": 4})])
    problem = tiernet.Problem.from_networkx(
        graph=graph,
        roots=["a"],
        customers={"b": "L"},
        cost=["high", "low"],
        levels=["H", "L"],
        oneway=False,
        attributes={"length": "metres"},
        facility_cost=[5],
    )
    built = tiernet.solve(problem).to_networkx()
    assert (built.edges["a", "b"]["levels"], built.nodes["a"]["facilities"]) == (["L"], ["L"])
    assert list(
        tiernet.steiner_tree(G=graph, terminal_nodes="ab", weight="low", method="mehlhorn").edges
    ) == [("a", "b")]


def test_a_geopandas_program(tmp_path):
    lines = geopandas.GeoDataFrame(
        {"u": ["a"], "v": ["b"], "price": [3], "metres": [4]}, geometry=[LineString([(0, 0), (1, 0)])]
    )
    problem = tiernet.Problem.from_geodataframe(
        lines=lines,
        roots=["a"],
        customers=["b"],
        cost="price",
        ends=("u", "v"),
        levels=["pipe"],
        attributes={"length": "metres"},
    )
    assert list(tiernet.solve(problem).to_geodataframe()["price"]) == [3]

    streets, homes = village()
    town = tiernet.plan(
        streets=streets,
        customers=homes,
        source=(EAST, NORTH),
        preset="fibre",
        rules={"drops": {"max_length": 150}},
        crs=CRS,
        no_go=None,
        **LIMITS,
    )
    assert isinstance(town, tiernet.Plan)
    assert sorted(town.to_geodataframe(layer="customers")["id"]) == list("wxyz")
    town.save(folder=tmp_path)
    assert {path.name for path in tmp_path.iterdir()} >= {
        "report.html",
        "network.gpkg",
        "bom.csv",
        "problem.json",
        "design.json",
    }


def test_edits_certificates_tables_and_the_ledger(tmp_path):
    problem = tiernet.read(SAMPLES / "problem-json/tree.json")
    first = tiernet.solve(problem)
    banned = first.links[-1]["edge"]
    second = tiernet.solve(problem, start=first, forbid_links=[banned], keep_links=[], keep_facilities=[])
    assert banned not in [link["edge"] for link in second.links]
    assert second.to_dict()["edits"]["forbid_link"] == [str(banned)]

    (tmp_path / "design.csv").write_text(first.to_csv(), encoding="utf-8")
    assert tiernet.read_design(tmp_path / "design.csv", problem).links == first.links
    ledger = first.ledger()
    built = sum(part["cost"] + part.get("trench_cost", 0) for part in ledger["links"] + ledger["facilities"])
    assert built == first.to_dict()["build_cost"]
    assert built + sum(customer["lost_prize"] for customer in ledger["customers"]) == first.objective

    certificate = tiernet.certify(first, time_limit=600, gap=0, threads=1)
    assert 0 < tiernet.verify(problem, certificate).bound <= first.objective
    assert not tiernet.verify(problem, certificate | {"bound": 2 * first.objective})
    assert tiernet.verify(problem, SAMPLES / "certificate/tree.json").bound == pytest.approx(507.3)


def test_a_planner():
    with tiernet.Planner(*village(), source=(EAST, NORTH), preset="fibre", rules={}, crs=None) as planner:
        first = planner.solve(**LIMITS, progress=lambda *_: None)
        second = planner.solve(start=first, keep_links=[first.links[0]["edge"]], forbid_facilities=[])
    assert tiernet.check(planner.problem, second) == (True, second.objective, [])
    assert second.objective == pytest.approx(first.objective)
    assert (second.results["homes_connected"], second.notes) == (4, planner.notes)


def test_sizes_of_version_one_open_whole():
    path = SAMPLES / "problem-json/sized.json"
    fields, problem = json.loads(path.read_bytes()), tiernet.read(path)
    assert_holds(problem.to_dict(), fields)
    assert tiernet.check(problem, SAMPLES / "design/sized.json") == (True, 59, [])
    assert [link["type"] for link in tiernet.solve(problem).links] == ["thick", "thin"]

    names = ("link_types", "facility_types", "simultaneity", "max_drop", "drop_exponent")
    from_arrays = tiernet.Problem.from_arrays(
        [[0, 1], [1, 2]],
        np.zeros((2, 2)),
        roots=[0],
        customers=[1, 2],
        load=[2, 3],
        length=[10, 4],
        facility_cost=20,
        sizes={name: fields[name] for name in names},
    )
    assert tiernet.solve(from_arrays).objective == 59


def test_money_and_protection_of_version_one_open_whole():
    path = SAMPLES / "problem-json/protected.json"
    assert_holds(tiernet.read(path).to_dict(), json.loads(path.read_bytes()))
    design = tiernet.read_design(SAMPLES / "design/protected.json", path)
    ledger = design.ledger()
    assert [(link["ring"], link["cut_load"]) for link in ledger["links"]] == [(None, 2), (0, 0), (0, 0)]
    assert (ledger["rings"][0]["load"], ledger["spare_links"][0]["cost"]) == (2, 12)
    assert list(design.to_arrays()["spare_edge"]) == [3]
    assert design.to_networkx().edges["farm", "mill", 0]["spare"]

    from_arrays = tiernet.Problem.from_arrays(
        [[0, 1], [1, 2], [1, 3], [2, 3]],
        [10, 10, 10, 15],
        roots=[0],
        customers=[2, 3],
        prize=0,
        reliable=[True, False, False, False],
        budget=100,
        min_served_load=2,
        max_cut_load=0,
    )
    assert tiernet.solve(from_arrays).objective == 45


def test_a_tree_with_no_root():
    assert tiernet.solve(SAMPLES / "problem-json/rootless.json").objective == 5
    problem = tiernet.Problem.from_arrays([[0, 1], [1, 2]], [9, 3], customers=[0, 1, 2], prize=[2, 8, 7])
    assert [link["edge"] for link in tiernet.solve(problem).links] == [1]


def test_a_revision_that_stays_put():
    problem = tiernet.Problem.from_arrays(
        [[0, 1], [1, 2], [2, 3]],
        [[2, 1]] * 3,
        roots=[0],
        customers=[3],
        xy=[[0, 0], [10, 0], [20, 0], [30, 0]],
        facility_cost=[[1], [1], [1], [np.inf]],
    )
    first = tiernet.solve(problem, move_facilities=["0:1"], start={"links": []}, change_cost=9)
    second = tiernet.solve(problem, start=first, forbid_facilities=["0"], forbid_radius=10, change_within=10)
    changes = second.to_dict()["changes"]
    assert changes["customers_moved"] == [{"node": "3", "start_facility": "1", "facility": "2"}]
    assert changes["build_cost_difference"] == 1
