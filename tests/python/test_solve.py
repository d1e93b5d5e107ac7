import json
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest

import tiernet
from support import chain, command, endless, tour, triangle, wait_until

DEMAND = [{"from": "a", "to": "b", "volume": 2}]
KINDS = [
    (chain(3), 6),
    (triangle("ring", {"cost": 4}, min_nodes=3), 12),
    (triangle("mesh", {"cost": 10, "unit_cost": 1}, demands=DEMAND), 12),
    (triangle("protection", {}, demands=DEMAND), 6),
    (triangle("hubs", {"cost": [5, 2]}, backbone="tree", access="star"), 4),
]


@pytest.mark.parametrize(("fields", "optimum"), KINDS, ids=[fields["problem"] for fields, _ in KINDS])
def test_every_kind_solves_checks_pickles_and_draws(fields, optimum):
    problem = pickle.loads(pickle.dumps(tiernet.Problem(fields)))
    design = pickle.loads(pickle.dumps(tiernet.solve(problem)))
    assert problem.kind == fields["problem"]
    assert (design.status, design.objective, design.bound, design.gap) == ("optimal", optimum, optimum, 0)
    assert tiernet.check(problem, design) == (True, optimum, [])
    assert design.to_networkx().number_of_edges() == len(design.links) == len(design.to_arrays()["edge"])
    assert ElementTree.fromstring(design._repr_svg_()).tag.endswith("svg")
    assert "optimal" in str(design)


def test_a_design_equals_the_command_lines(tmp_path):
    path = tmp_path / "ring.json"
    path.write_text(json.dumps(tour(1)))
    assert command("solve", path, "--threads", 1, "-o", tmp_path / "design.json").returncode == 0
    written = json.loads((tmp_path / "design.json").read_text())
    assert tiernet.solve(path, threads=1).to_dict() | {"seconds": 0} == written | {"seconds": 0}
    assert tiernet.check(path, tmp_path / "design.json").valid


def test_read_takes_the_command_lines_flags(tmp_path):
    path = tmp_path / "mesh.json"
    path.write_text(json.dumps({"tiernet": 1, **KINDS[2][0]}))
    assert tiernet.read(path, splittable=False).to_dict()["splittable"] is False
    with pytest.raises(tiernet.InputError, match="max-cycle-links"):
        tiernet.read(path, max_cycle_links=4)


def test_bad_input_has_the_command_lines_message(tmp_path):
    path = tmp_path / "bad.json"
    path.write_text(json.dumps(chain(-1)))
    with pytest.raises(tiernet.InputError) as raised:
        tiernet.read(path)
    assert command("solve", path).stderr == f"tiernet: {raised.value}\n"
    assert type(pickle.loads(pickle.dumps(raised.value))) is tiernet.InputError


@pytest.mark.parametrize("cost", [float("nan"), object()])
def test_a_value_that_json_lacks_is_named(cost):
    with pytest.raises(tiernet.InputError, match=r"edges\[0\]\.cost\[0\] is"):
        tiernet.Problem(chain(cost))


@pytest.mark.parametrize("option", [{"gap": 5}, {"time_limit": float("nan")}, {"threads": 0}, {"seed": -1}])
def test_bad_options_are_refused(option):
    with pytest.raises(tiernet.InputError, match=next(iter(option))):
        tiernet.solve(chain(1), **option)


def test_an_infeasible_problem_says_why():
    design = tiernet.solve(chain(float("inf")))
    assert (design.status, design.objective, design.links) == ("infeasible", None, [])
    assert design.to_dict()["reasons"][0] in str(design)
    assert design._repr_svg_() is None


def test_check_finds_a_missing_link():
    verdict = tiernet.check(chain(3), {"links": [{"from": "a", "to": "b", "level": "pipe"}]})
    assert not verdict
    assert [violation["rule"] for violation in verdict.violations] == ["unserved-customer"]


def test_other_threads_run_during_a_solve_and_progress_can_stop_it():
    started, answered = threading.Event(), threading.Event()

    def progress(seconds, objective, bound):
        started.set()
        return answered.is_set() and objective is not None

    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(tiernet.solve, endless(), threads=1, progress=progress)
        started.wait()
        answered.set()
        assert future.result().status == "feasible"


@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_interrupts_a_solve():
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    problem = tiernet.Problem(endless())
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        tiernet.solve(problem)
    wait_until(lambda: "tiernet" not in [thread.name for thread in threading.enumerate()])


def test_an_exception_in_progress_ends_the_solve():
    with pytest.raises(ZeroDivisionError):
        tiernet.solve(endless(), progress=lambda *_: 1 / 0)


def test_solve_many_keeps_the_order():
    problems = [chain(cost) for cost in (5, 1, 3)]
    with ThreadPoolExecutor(2) as pool:
        for executor in (None, pool):
            assert [design.objective for design in tiernet.solve_many(problems, executor=executor)] == [
                10,
                2,
                6,
            ]


def test_importing_loads_neither_the_extras_nor_gdal():
    script = "import sys, tiernet; print(*sys.modules, open('/proc/self/maps').read())"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert not {"numpy", "networkx", "geopandas", "distributed"} & set(loaded.split())
    assert "libgdal" not in loaded
