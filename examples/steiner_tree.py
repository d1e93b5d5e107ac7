"""Finds an exact Steiner tree in a networkx graph, beside networkx's own approximation."""

import random

import networkx
from networkx.algorithms import approximation

import tiernet

draw = random.Random(1)
graph = networkx.grid_2d_graph(20, 20)
for edge in graph.edges:
    graph.edges[edge]["length"] = draw.randint(1, 20)
terminals = draw.sample(list(graph), 25)

approximate = approximation.steiner_tree(graph, terminals, weight="length")
exact = tiernet.steiner_tree(graph, terminals, weight="length")

print(f"networkx: {approximate.size('length'):.0f}")
print(f"tiernet: {exact.size('length'):.0f}")
