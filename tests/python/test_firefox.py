"""Both kinds of report work in Firefox too. test_report.py tries them in depth, in Chromium."""

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

import tiernet
from support import EAST, NORTH, command, tour, village

PROGRAM = shutil.which("firefox-esr")
pytestmark = pytest.mark.skipif(not PROGRAM, reason="firefox-esr is not on PATH")
_MARK = "tiernet-result:"
# The page answers through dump(), and the browser stays off the network.
_PREFERENCES = {
    "browser.dom.window.dump.enabled": True,
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
}
_LISTENER = "<script>const failures = []; onerror = (message) => failures.push(message);</script>"


def run_in_firefox(page, script):
    """`script` is a function's body, whose value is returned. No script of the page may fail."""
    caller = f"""<script>let result = null;
      try {{ result = (() => {{ {script} }})(); }} catch (error) {{ failures.push(String(error)); }}
      dump("\\n{_MARK}" + JSON.stringify([result, failures]) + "\\n");</script>"""
    head, _, rest = page.read_text(encoding="utf-8").partition("<body>")
    with tempfile.TemporaryDirectory(prefix="tiernet-browser-", ignore_cleanup_errors=True) as profile:
        lines = (f"user_pref({json.dumps(name)}, {json.dumps(on)});\n" for name, on in _PREFERENCES.items())
        Path(profile, "user.js").write_text("".join(lines))
        copy = Path(profile, "page.html")
        copy.write_text(f"{head}<body>{_LISTENER}{rest}{caller}", encoding="utf-8")
        flags = ["--headless", "--offline", "--no-remote", "--window-size=1400,860", "--profile", profile]
        # Asked for a screenshot, Firefox ends by itself once the page has loaded.
        output = subprocess.run(
            [PROGRAM, *flags, "--screenshot", page.with_suffix(".png"), copy.as_uri()],
            env=os.environ | {"HOME": profile},
            capture_output=True,
            text=True,
            timeout=120,
            check=True,
        ).stdout
    result, failures = json.loads(output.partition(_MARK)[2].partition("\n")[0])
    assert failures == []
    return result


def test_a_plan_is_drawn_searched_and_sorted(tmp_path):
    tiernet.plan(*village(), (EAST, NORTH)).save(tmp_path)
    script = """const plain = map.canvas.toDataURL();
      Object.assign(byId("search"), { value: "z" }).oninput();
      document.querySelector("#found button").click();
      document.querySelector("#facilities th button").click();
      const order = document.querySelector("#facilities th").getAttribute("aria-sort");
      return [byId("card").innerText, order, map.canvas.toDataURL() !== plain];"""
    card, order, is_redrawn = run_in_firefox(tmp_path / "report.html", script)
    assert "Customer z" in card and order == "ascending" and is_redrawn


def test_a_ring_is_zoomed(tmp_path):
    (tmp_path / "ring.json").write_text(json.dumps(tour(1, size=6)))
    command("solve", tmp_path / "ring.json", "--report", tmp_path / "report.html")
    script = """const width = () => drawing.querySelector("rect").getBoundingClientRect().width;
      const before = width();
      byId("zoom-in").click();
      return width() / before;"""
    assert run_in_firefox(tmp_path / "report.html", script) == pytest.approx(1.5, rel=0.05)
