import re
import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "examples"


def output_of(name, folder):
    return subprocess.check_output([sys.executable, EXAMPLES / name], cwd=folder, text=True)


def test_town(tmp_path):
    assert "cabinet" in output_of("town.py", tmp_path)
    assert (tmp_path / "town" / "report.html").exists()


def test_steiner_tree(tmp_path):
    approximate, exact = map(int, re.findall(r"\d+", output_of("steiner_tree.py", tmp_path)))
    assert exact < approximate


def test_cost_sweep(tmp_path):
    cabinets = [
        int(count) for count in re.findall(r"cabinets (\d+), optimal", output_of("cost_sweep.py", tmp_path))
    ]
    assert cabinets == sorted(cabinets, reverse=True)
    assert cabinets[0] > cabinets[-1]
