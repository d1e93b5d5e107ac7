#!/usr/bin/env python3
"""Compares tiernet.steiner_tree with networkx's approximation on SteinLib's set C, in cost and CPU time.

It needs the tiernet package and networkx, and prints a Markdown table.
"""

import argparse
import csv
import sys
import time
from pathlib import Path

import networkx
from networkx.algorithms import approximation

import tiernet


def read_graph(path: Path) -> tuple[networkx.Graph, list[str]]:
    fields = tiernet.read(path).to_dict()
    graph = networkx.Graph()
    graph.add_weighted_edges_from((edge["from"], edge["to"], edge["cost"][0]) for edge in fields["edges"])
    customers = [node["id"] for node in fields["nodes"] if "level" in node]
    return graph, list(dict.fromkeys(fields["roots"] + customers))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).resolve().parents[2] / "shared" / "data" / "steinlib"
    parser.add_argument(
        "folder", nargs="?", type=Path, default=default, help="with c01.stp.gz and optima.csv"
    )
    folder = parser.parse_args().folder
    if not folder.is_dir():
        print(f"Skipped: {folder} is absent.")
        return
    with (folder / "optima.csv").open() as table:
        optima = {row["instance"]: float(row["value"]) for row in csv.DictReader(table)}

    print(f"networkx {networkx.__version__}\n")
    print(
        "| Case | Edges | Terminals | networkx: cost | CPU s | Tiernet: cost | CPU s |\n" + "|---" * 7 + "|"
    )
    for path in sorted(folder.glob("c[0-9][0-9].stp*")):
        graph, terminals = read_graph(path)
        cells = [path.name[:3], str(graph.number_of_edges()), str(len(terminals))]
        for method in (approximation.steiner_tree, tiernet.steiner_tree):
            start = time.process_time()
            tree = method(graph, terminals)
            seconds = time.process_time() - start
            cells += [f"{tree.size('weight'):.0f}", f"{seconds:.3f}"]
        print("| " + " | ".join(cells) + " |")
        if tree.size("weight") != optima[path.name]:
            sys.exit(f"{path.name}: the published optimum is {optima[path.name]}")


if __name__ == "__main__":
    main()
