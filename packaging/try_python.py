"""try_python.py MODULE...: imports these in order, then solves and plans with the installed package."""

import importlib
import math
import sys
import tempfile
from pathlib import Path


def try_solving() -> None:
    import tiernet

    problem = tiernet.Problem.from_arrays([[0, 1], [1, 2], [0, 2]], [1, 1, 3], roots=[0], customers=[2])
    assert tiernet.solve(problem, threads=2).objective == 2
    # A ring goes through CLP, and an error through the C++ runtime.
    nodes = [{"id": node, "required": True} for node in range(12)]
    edges = [{"from": a, "to": b, "cost": (a * b + a + b) % 7 + 1} for a in range(12) for b in range(a)]
    ring = tiernet.solve(tiernet.Problem({"tiernet": 1, "problem": "ring", "nodes": nodes, "edges": edges}))
    assert ring.status == "optimal"
    try:
        tiernet.read("absent.json")
    except tiernet.InputError as error:
        assert "absent.json" in str(error)
    else:
        sys.exit("A missing file was read.")


def try_planning(folder: Path) -> None:
    """The streets are in UTM and the home in degrees, so it takes PROJ's database."""
    import geopandas

    import tiernet

    east, north, crs = 690_000, 5_335_000, "EPSG:25832"
    streets, homes = folder / "streets.csv", folder / "homes.geojson"
    streets.write_text(f"wkt\nLINESTRING ({east} {north}, {east + 400} {north})\n")
    home = geopandas.GeoDataFrame(geometry=geopandas.points_from_xy([east + 300], [north + 10]), crs=crs)
    homes.write_text(home.to_crs("EPSG:4326").to_json())
    plan = tiernet.plan(streets, homes, source=(east, north), crs=crs, preset="power", gap=0.1)
    assert math.isclose(plan.results["route_length"], 310, abs_tol=1), plan
    plan.save(folder / "plan")
    assert {"network.gpkg", "network.kml", "report.html"} <= {path.name for path in folder.glob("plan/*")}


if __name__ == "__main__":
    for module in sys.argv[1:]:
        importlib.import_module(module)
    try_solving()
    with tempfile.TemporaryDirectory() as scratch:
        try_planning(Path(scratch))
    print("Solved and planned after importing", ", then ".join(sys.argv[1:]))
