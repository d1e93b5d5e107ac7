import itertools
import random

import networkx
import pytest

import tiernet


def lightest_by_enumeration(graph, terminals):
    others = [node for node in graph if node not in terminals]
    subsets = itertools.chain.from_iterable(itertools.combinations(others, n) for n in range(len(others) + 1))
    parts = (graph.subgraph([*terminals, *subset]) for subset in subsets)
    return min(
        networkx.minimum_spanning_tree(part).size("weight") for part in parts if networkx.is_connected(part)
    )


@pytest.mark.parametrize("seed", range(20))
def test_it_is_the_lightest_tree(seed):
    draw = random.Random(seed)
    graph = networkx.connected_watts_strogatz_graph(9, 4, 0.5, seed=seed)
    networkx.set_edge_attributes(graph, {edge: draw.randint(0, 5) for edge in graph.edges}, "weight")
    terminals = draw.sample(list(graph), 4)
    tree = tiernet.steiner_tree(graph, terminals)
    assert networkx.is_tree(tree)
    assert {node for node, degree in tree.degree if degree == 1} <= set(terminals) <= set(tree)
    assert tree.size("weight") == lightest_by_enumeration(graph, terminals)


def test_it_returns_what_networkx_returns_for_a_multigraph():
    graph = networkx.MultiGraph(name="town")
    graph.add_node("a", kind="exchange")
    graph.add_edges_from([("a", (1, 2), "old", {"km": 5}), ("a", (1, 2), "new", {"km": 2, "owner": "us"})])
    graph.add_edges_from([((1, 2), 3, {"km": 1}), (3, 3, {"km": 0}), (3, "a", {"km": 9})])
    ours = tiernet.steiner_tree(graph, ["a", 3], weight="km")
    theirs = networkx.algorithms.approximation.steiner_tree(graph, ["a", 3], weight="km")
    assert networkx.utils.graphs_equal(ours, theirs)
    assert (type(ours), networkx.is_frozen(ours)) == (type(theirs), networkx.is_frozen(theirs))


def test_weights_default_to_one_or_come_from_a_function():
    ring = networkx.cycle_graph(5)
    assert set(tiernet.steiner_tree(ring, iter([0, 2, 2]), method="kou")) == {0, 1, 2}
    assert set(tiernet.steiner_tree(ring, [0, 2], lambda u, v, _: None if 1 in (u, v) else 1)) == {0, 4, 3, 2}
    assert len(tiernet.steiner_tree(ring, [0])) == 0


def test_bad_input_is_named():
    graph = networkx.Graph([(0, 1), (2, 3)])
    assert set(tiernet.steiner_tree(graph, [0, 1])) == {0, 1}
    with pytest.raises(networkx.NetworkXNoPath, match="terminals 0 and 3"):
        tiernet.steiner_tree(graph, [0, 1, 3])
    with pytest.raises(networkx.NetworkXNoPath, match="terminals 0 and 1"):
        tiernet.steiner_tree(networkx.empty_graph(2), [0, 1])
    with pytest.raises(networkx.NodeNotFound, match="terminal 9"):
        tiernet.steiner_tree(graph, [0, 9])
    with pytest.raises(networkx.NetworkXNotImplemented):
        tiernet.steiner_tree(graph.to_directed(), [0, 1])
    graph.edges[0, 1]["weight"] = -1
    with pytest.raises(tiernet.InputError, match=r"edge \(0, 1\) weighs -1"):
        tiernet.steiner_tree(graph, [0, 1])
