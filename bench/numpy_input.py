#!/usr/bin/env python3
"""Times building a validated problem of a million edges from NumPy arrays."""

import time

import numpy as np

import tiernet

NODES, EDGES = 500_000, 1_000_000
draw = np.random.default_rng(1)
edges, cost = draw.integers(0, NODES, (EDGES, 2)), draw.integers(1, 100, (EDGES, 2))
customers = np.arange(1, NODES, 10)

for _ in range(5):
    wall, cpu = time.perf_counter(), time.process_time()
    problem = tiernet.Problem.from_arrays(edges, cost, roots=[0], customers=customers, node_count=NODES)
    print(f"{problem!r}: {time.perf_counter() - wall:.2f} s, {time.process_time() - cpu:.2f} s of CPU time")
    del problem
