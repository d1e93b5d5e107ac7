"""Runs the cases of tests/ordinary/cases.toml."""

import json
import re
import shlex
import shutil
import subprocess
import tomllib

import pytest

from support import CHECKOUT
from tiernet._program import PROGRAM

FOLDER = CHECKOUT / "tests/ordinary"
CASES = tomllib.loads((FOLDER / "cases.toml").read_text(encoding="utf-8"))


def run(command, folder, output):
    words = [PROGRAM, *shlex.split(command), "--json", "--threads", "1"]
    words += ["-o", output] if command.startswith("plan") else []
    return subprocess.run(words, cwd=folder, capture_output=True, encoding="utf-8", check=False)


@pytest.mark.parametrize("name", CASES)
def test_an_ordinary_input_gives_its_right_result(name, tmp_path):
    case, folder = CASES[name], shutil.copytree(FOLDER / name, tmp_path / name)
    if "first" in case:
        assert run(case["first"], folder, "first").returncode == 0
    done = run(case["run"], folder, "out")
    if "refused" in case:
        assert (done.returncode, case["refused"] in done.stderr) == (2, True)
        return
    assert done.returncode == 0, done.stderr
    design = json.loads(done.stdout)
    for field in {"objective", "served"} & case.keys():
        assert design[field] == case[field]
    assert design["objective"] >= case.get("objective_at_least", design["objective"])
    assert re.search(case.get("says", ""), json.dumps(design, ensure_ascii=False))
    if "longest_edge_at_most" in case:
        edges = json.loads((folder / "out/problem.json").read_text())["edges"]
        assert max(edge.get("length", 0) for edge in edges) <= case["longest_edge_at_most"]
    share = case.get("within", 0.01)
    if "like" in case:
        clean = json.loads(run(case["like"], folder, "clean-out").stdout)
        assert design["objective"] == pytest.approx(clean["objective"], rel=share)
        assert design.get("served") == clean.get("served")
    if "no_dearer_than" in case:
        clean = json.loads(run(case["no_dearer_than"], folder, "clean-out").stdout)
        assert design["objective"] <= clean["objective"] * (1 + share)
