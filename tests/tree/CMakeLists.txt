tiernet_test(tree tiernet_tree)
