tiernet_library(tree PUBLIC tiernet_steiner)
