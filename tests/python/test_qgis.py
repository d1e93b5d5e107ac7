"""The parts of the QGIS plug-in that need no QGIS. scripts/test-qgis tries the rest."""

import configparser
import runpy
import sys
import zipfile
from pathlib import Path

import pytest

import tiernet
from support import CHECKOUT
from tiernet._program import PROGRAM

sys.path.insert(0, str(CHECKOUT / "qgis"))
from tiernet_qgis.command import command_of, flag_of
from tiernet_qgis.log import Log
from tiernet_qgis.program import PlanError, find_program
from tiernet_qgis.session import run_plan


class Feedback:
    """Stands for Processing's dialog, where the user cancels at the first design."""

    def __init__(self):
        self.notes, self.lines, self.percent = [], [], None
        self.pushConsoleInfo, self.setProgressText = self.notes.append, self.lines.append

    def isCanceled(self):
        return bool(self.lines)

    def setProgress(self, percent):
        self.percent = percent


def plan(folder, loads, feedback):
    rows = [f"{30 * (i % 5) + 30},{40 * (i // 5)},{load}" for i, load in enumerate(loads)]
    (folder / "homes.csv").write_text("\n".join(["x,y,load", *rows]))
    town = {"customers": folder / "homes.csv", "source": "0,0", "crs": "m", "preset": "fibre"}
    command = command_of((town | {"name": "--$(a) 'b'", "time-limit": 60.0, "threads": 1}).items())
    return run_plan(str(PROGRAM), command, folder, folder / "plan", Log(feedback, 60, str))


def test_zero_is_a_value_and_text_stays_one_argument():
    values = {"MAX_CUT_LOAD": 0.0, "BUDGET": None, "RULES": "", "NAME": "-o x; y", "TIME_LIMIT": 5}
    command = command_of((flag_of(name), value) for name, value in values.items())
    assert command.town == ["--max-cut-load=0.0", "--name=-o x; y"]
    assert command.solve == ["--time-limit=5"]


def test_a_cancelled_search_leaves_a_whole_plan(tmp_path):
    feedback = Feedback()
    design = plan(tmp_path, [1 + i % 7 for i in range(40)], feedback)
    assert design["served"] == 40 and design["seconds"] < 30
    assert "objective" in feedback.lines[0]
    assert (tmp_path / "plan/network.gpkg").exists()
    assert "--$(a)" in (tmp_path / "plan/report.html").read_text()


def test_an_error_comes_with_its_file(tmp_path):
    with pytest.raises(PlanError, match='load is "-3"') as raised:
        plan(tmp_path, [1, -3], Feedback())
    assert raised.value.file == str(tmp_path / "homes.csv")
    assert not (tmp_path / "plan").exists()


def test_progress_is_shown_once_a_second_at_most():
    feedback = Feedback()
    log = Log(feedback, 10, str)
    for progress in [(5, None, 0), (5, 2000, 1900), (5.5, 1990, 1900), (7, 1950, None)]:
        log.progress(*progress)
    assert feedback.lines == ["5 s: objective 2,000, at most 5.00% above the best", "7 s: objective 1,950"]
    assert log.is_cancelled() and feedback.percent >= 50


def test_a_missing_program_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("HOME", str(tmp_path))
    with pytest.raises(PlanError, match=r"not found.*docs/install\.md"):
        find_program("")
    assert Path(find_program(str(PROGRAM))) == PROGRAM


@pytest.mark.parametrize("is_of_the_town", [True, False])
def test_a_program_that_lacks_a_flag_is_called_too_old(tmp_path, is_of_the_town):
    (tmp_path / "homes.csv").write_text("x,y\n300,400\n")
    command = command_of({"customers": tmp_path / "homes.csv", "source": "0,0", "crs": "m"}.items())
    (command.town if is_of_the_town else command.solve).append("--of-a-later-release=1")
    with pytest.raises(PlanError, match="is older than this plug-in"):
        run_plan(str(PROGRAM), command, tmp_path, tmp_path / "plan", Log(Feedback(), 60, str))


def test_the_zip_is_one_folder_with_the_version(tmp_path):
    runpy.run_path(str(CHECKOUT / "qgis/make_zip.py"))["make_zip"](tmp_path / "plugin.zip")
    metadata = configparser.ConfigParser()
    with zipfile.ZipFile(tmp_path / "plugin.zip") as archive:
        assert {name.split("/")[0] for name in archive.namelist()} == {"tiernet_qgis"}
        assert "tiernet_qgis/__init__.py" in archive.namelist()
        metadata.read_string(archive.read("tiernet_qgis/metadata.txt").decode())
    assert metadata["general"]["version"] == tiernet.__version__
