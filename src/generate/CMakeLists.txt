tiernet_library(generate PUBLIC tiernet_tree)
