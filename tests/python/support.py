"""Problems and commands that several test files use."""

import csv
import itertools
import math
import random
import subprocess
import sys
import time
from pathlib import Path

import geopandas
from shapely.geometry import LineString, Point

COMMAND = [sys.executable, "-m", "tiernet"]
CHECKOUT = Path(__file__).parents[2]
SAMPLES = CHECKOUT / "tests/samples"
KINDS = ("tree", "trunk", "sized", "ring", "protection", "mesh", "hubs")
EAST, NORTH, CRS = 690_000, 5_335_000, "EPSG:25832"


def command(*arguments):
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, check=False)


def table(folder):
    with (folder / "results.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def wait_until(condition):
    """The deadline only keeps a broken test from hanging."""
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def triangle(kind, edge, **fields):
    edges = [{"from": a, "to": b, **edge} for a, b in ("ab", "bc", "ca")]
    return {"problem": kind, "nodes": [{"id": name} for name in "abc"], "edges": edges, **fields}


def chain(cost):
    """A tree problem whose optimum is twice `cost`."""
    nodes = [{"id": "a"}, {"id": "b", "level": "pipe"}, {"id": "c", "level": "pipe"}]
    return triangle("tree", {"cost": [cost]}, tiernet=1, levels=["pipe"], roots=["a"], nodes=nodes)


def endless():
    """A Steiner problem on a hypercube, which no known method proves in hours."""
    corners = range(2**10)
    nodes = [{"id": n, **({"level": "only"} if n.bit_count() % 2 == 0 else {})} for n in corners]
    edges = [{"from": n, "to": n | 1 << d, "cost": [1]} for n in corners for d in range(10) if not n >> d & 1]
    return {"tiernet": 1, "problem": "tree", "levels": ["only"], "roots": [0], "nodes": nodes, "edges": edges}


def tour(seed, size=25):
    draw = random.Random(seed)
    places = [(draw.random(), draw.random()) for _ in range(size)]
    pairs = itertools.combinations(range(size), 2)
    edges = [{"from": a, "to": b, "cost": round(1000 * math.dist(places[a], places[b]))} for a, b in pairs]
    nodes = [{"id": node, "required": True} for node in range(size)]
    return {"tiernet": 1, "problem": "ring", "nodes": nodes, "edges": edges}


def village():
    """One street of 400 m, with two homes in each half."""
    line = LineString([(EAST, NORTH), (EAST + 400, NORTH)])
    streets = geopandas.GeoDataFrame({"highway": ["unclassified"]}, geometry=[line], crs=CRS)
    places = [Point(EAST + x, NORTH + 10) for x in (50, 150, 250, 350)]
    return streets, geopandas.GeoDataFrame(geometry=places, crs=CRS, index=["w", "x", "y", "z"])
