#!/usr/bin/env python3
"""Builds the zip that QGIS installs the plug-in from."""

import argparse
import tomllib
import zipfile
from pathlib import Path

PLUGIN = Path(__file__).resolve().parent / "tiernet_qgis"
CHECKOUT = PLUGIN.parents[1]


def make_zip(target: Path) -> None:
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    files = {path.name: path.read_bytes() for path in [*sorted(PLUGIN.glob("*.py")), CHECKOUT / "LICENSE"]}
    files["metadata.txt"] = (
        PLUGIN / "metadata.txt"
    ).read_bytes() + f"version={project['version']}\n".encode()
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(f"{PLUGIN.name}/{name}")  # Its date is fixed, so builds repeat.
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("zip", nargs="?", type=Path, default=CHECKOUT / "dist/tiernet_qgis.zip")
    path = parser.parse_args().zip
    make_zip(path)
    print(path)
