"""The plug-in's zip in the real QGIS. scripts/test-qgis runs these."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
PROGRAM = CHECKOUT / "build/tiernet"


def run(arguments, **options):
    return subprocess.run(list(map(str, arguments)), capture_output=True, text=True, timeout=120, **options)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A home folder with the zip and an example town."""
    home = tmp_path_factory.mktemp("home")
    run([sys.executable, CHECKOUT / "qgis/make_zip.py", home / "plugin.zip"], check=True)
    run([PROGRAM, "plan", "--example-town=200", "--preset=fibre", "--time-limit=0", "-o", home])
    return home


def environment(home, **changes):
    own = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    return own | {"HOME": str(home)} | changes


@pytest.fixture(scope="module")
def process(home):
    """Runs an algorithm on the example town."""
    with zipfile.ZipFile(home / "plugin.zip") as archive:
        archive.extractall(home / ".local/share/QGIS/QGIS3/profiles/default/python/plugins")
    offscreen = environment(home, QT_QPA_PLATFORM="offscreen")
    run(["qgis_process", "plugins", "enable", "tiernet_qgis"], env=offscreen, check=True)
    layers = {"STREETS": "streets", "CUSTOMERS": "buildings", "SOURCE": "source"}
    town = {name: f"{home}/town.gpkg|layername={layer}" for name, layer in layers.items()}

    def algorithm(name, folder=PROGRAM.parent, **values):
        values = town | {"TIME_LIMIT": 1, "THREADS": 1} | values
        path = os.pathsep.join(
            [str(folder), str(Path(shutil.which("qgis_process")).parent), "/usr/bin", "/bin"]
        )
        arguments = [f"--{key}={value}" for key, value in values.items()]
        return run(["qgis_process", "run", f"tiernet:{name}", *arguments], env=offscreen | {"PATH": path})

    return algorithm


def design_of(result, folder):
    assert result.returncode == 0, result.stdout + result.stderr
    return json.loads((folder / "design.json").read_text())


def test_rules_and_a_budget(process, tmp_path):
    (tmp_path / "my rules.toml").write_text("default_load = 2\n")
    result = process("plan", RULES=tmp_path / "my rules.toml", BUDGET=150_000, OUTPUT=tmp_path / "a plan")
    design = design_of(result, tmp_path / "a plan")
    assert 0 < design["served"] < 200
    assert design["build_cost"] <= 150_000
    assert design["results"]["served_load"] == 2 * design["served"]
    assert "BUILD_COST" in result.stdout


def test_protection_with_a_limit_of_zero(process, tmp_path):
    design = design_of(
        process("plan", PRESET="power", MAX_CUT_LOAD=0, TIME_LIMIT=3, OUTPUT=tmp_path), tmp_path
    )
    assert design["results"]["worst_cut_load"] == 0
    assert "worst_drop_percent" in design["results"]


def test_a_revision_does_not_replace_its_start(process, tmp_path):
    (tmp_path / "design.json").write_text("{}")
    result = process("revise", START=tmp_path / "design.json", OUTPUT=tmp_path)
    assert result.returncode != 0
    assert "needs another folder" in result.stderr


@pytest.mark.skipif(Path("/usr/bin/tiernet").exists(), reason="the program is installed")
def test_it_says_how_to_get_the_program(process, tmp_path):
    result = process("plan", folder=tmp_path, OUTPUT=tmp_path)
    assert result.returncode != 0
    assert "docs/install.md" in result.stderr


def test_the_desktop(home):
    script = Path(__file__).with_name("desktop.py")
    qgis = ["qgis", "--nologo", "--noversioncheck", "--profiles-path", home / "desktop", "--code", script]
    # A new profile would ask the web for news.
    (home / "desktop/profiles/default/QGIS").mkdir(parents=True)
    (home / "desktop/profiles/default/QGIS/QGIS3.ini").write_text(
        "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
    )
    settings = environment(home, QT_QPA_PLATFORM="xcb", TIERNET_BUILD=str(PROGRAM.parent))
    result = run(["xvfb-run", "-a", "-s", "-screen 0 1900x1000x24", "timeout", "90", *qgis], env=settings)
    assert "The desktop passed." in result.stdout, result.stdout + result.stderr
