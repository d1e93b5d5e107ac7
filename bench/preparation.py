#!/usr/bin/env python3
"""Measure how long towns take to prepare, and audit the drops of their plans.

bench/preparation.py [SECONDS_PER_PLAN]

It needs GeoPandas. The real towns are skipped where ../shared is absent.
"""

import json
import os
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import geopandas
from shapely.geometry import Point

CHECKOUT = Path(__file__).resolve().parents[1]
DATA = CHECKOUT.parent / "shared/data/geo"
OSM_BUILDINGS = {"layer": "multipolygons", "where": "building IS NOT NULL AND building <> 'no'"}
TOWNS = {
    "Haag": (
        "--streets haag/streets.shp --customers haag/building.shp --source 12.1764626,48.1620758",
        "haag/building.shp",
        {},
    ),
    "Bad Muskau": (
        "--streets bad-muskau/streets.geojson --customers bad-muskau/buildings-all.csv"
        " --source bad-muskau/source.geojson",
        None,
        {},
    ),
    "Monaco": ("--osm monaco.osm.pbf --source 7.4210,43.7345", "monaco.osm.pbf", OSM_BUILDINGS),
}
TOLERANCE_METRES = 0.1
# The drops do not depend on the catalogues, and without them a design is soon found.
FLAT_PRICES = """[level.feeder]
cost_per_metre = 6
[level.distribution]
cost_per_metre = 2
facility_cost = 3500
"""


def plan(flags: str, folder: Path, output: Path, seconds: float) -> str:
    """Runs it, and returns the time that preparing took and the peak memory."""
    rules = output.with_suffix(".toml")
    rules.write_text(FLAT_PRICES)
    command = [str(CHECKOUT / "build/tiernet"), "plan", *flags.split(), f"--rules={rules}", "-o", str(output)]
    with subprocess.Popen(
        [*command, "--time-limit", str(seconds)],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    ) as child:
        text = child.stdout.read() if child.stdout else ""
        peak = os.wait4(child.pid, 0)[2].ru_maxrss
    found = re.search(r"Prepared .* s", text)
    return f"{found[0] if found else 'Not prepared'}; peak {peak / 1024:.0f} MiB"


def overlapping_lines(folder: Path, count: int = 10_000) -> str:
    """Stretches of one road, each drawn a few centimetres off."""
    draw = random.Random(0)
    rows = ["wkt"]
    for _ in range(count):
        ends = sorted(draw.uniform(0, 5000) for _ in range(2))
        rows.append('"LINESTRING ({})"'.format(", ".join(f"{x} {draw.uniform(-0.05, 0.05)}" for x in ends)))
    (folder / "lines.csv").write_text("\n".join(rows))
    (folder / "homes.csv").write_text("x,y\n4000,10\n")
    return plan("--streets lines.csv --customers homes.csv --source 1000,0", folder, folder / "lines", 0)


def near_pairs(first: geopandas.GeoSeries, second: geopandas.GeoSeries) -> Iterator[tuple[Any, Any]]:
    shapes, boxes = list(second), second.bounds.to_numpy()
    for shape in first:
        near = (boxes[:, :2] <= shape.bounds[2:]).all(axis=1) & (boxes[:, 2:] >= shape.bounds[:2]).all(axis=1)
        yield from ((shape, shapes[index]) for index in near.nonzero()[0])


def audit(output: Path, outlines: str | None, options: dict[str, str]) -> str:
    design = json.loads((output / "design.json").read_text())
    if design["objective"] is None:
        return "no design to audit"
    links = geopandas.read_file(output / "network.gpkg", layer="links")
    metric = links.estimate_utm_crs()
    drops = links[links["kind"] == "drop"].drop_duplicates("id").to_crs(metric).geometry
    drops = drops[drops.length > 2 * TOLERANCE_METRES]
    crossings = sum(
        min(line.intersection(other).distance(shape.boundary) for shape in (line, other)) > TOLERANCE_METRES
        for line, other in near_pairs(drops, drops)
        if line.crosses(other)
    )
    through = 0
    if outlines:
        buildings = geopandas.read_file(DATA / outlines, **options).to_crs(metric).buffer(-TOLERANCE_METRES)
        # A street may pass through a building, and its drop then starts inside.
        through = sum(
            line.intersects(building) and not building.intersects(Point(line.coords[0]))
            for line, building in near_pairs(drops, buildings[~buildings.is_empty])
        )
    walled = sum("other buildings" in customer["reason"] for customer in design["unserved"])
    return (
        f"{crossings // 2} crossings without a joint, {through} drops through a building, "
        f"{walled} walled in ({walled / (walled + design['served']):.2%})"
    )


def main() -> None:
    seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 30
    if find_spec("fiona"):
        import fiona

        fiona.supported_drivers["OSM"] = "r"
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        print("10,000 overlapping lines:", overlapping_lines(folder), flush=True)
        for name, (flags, outlines, options) in TOWNS.items() if DATA.exists() else ():
            print(f"{name}:", plan(flags, DATA, folder / name, seconds))
            print(f"    {audit(folder / name, outlines, options)}", flush=True)
    if not DATA.exists():
        print("The real towns were skipped, as ../shared is absent.")


if __name__ == "__main__":
    main()
