tiernet_test(graph tiernet_graph)
